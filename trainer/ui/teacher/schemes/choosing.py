"""The schemes side by side, who is taught which, and what can be done with each."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from msgspec.structs import replace
from pygame import FRect

from trainer.authoring.naming import one_line
from trainer.authoring.schemes import Scheme
from trainer.authoring.schemes.correcting import own_copy
from trainer.authoring.schemes.offer import shipped_ids
from trainer.authoring.schemes.reviewing import LONGEST_TITLE, unused_title
from trainer.authoring.schemes.wording import scheme_about, scheme_title
from trainer.language import _, ngettext
from trainer.library.rulings import lines_name
from trainer.progress import Learner
from trainer.progress.teaching import Who
from trainer.ui.dialogs import Prompt, confirm
from trainer.ui.filepicker import FilePicker
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import BODY, GAP, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.studio.drafts import Draft, DraftFile, read_drafts
from trainer.ui.studio.scheme_files import export_scheme, import_schemes
from trainer.ui.studio.toolbar import IconButton, draw_icon_buttons
from trainer.ui.studio.widgets import draw_draft
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.dialogs import Chooser, Option
from trainer.ui.teacher.schemes.alphabet import AlphabetScreen, copy_title
from trainer.ui.teacher.schemes.from_font import FontScreen
from trainer.ui.teacher.specimens import Specimens
from trainer.ui.teacher.widgets import dropdown

_TILE_HEIGHT, _TILE_WIDTH, _TILE_GAP = 164, 350, 12
_MOST_NAMED = 5


class SchemesScreen(Screen):
    def __init__(self, class_data: ClassData, who: Who = None) -> None:
        super().__init__(class_data.app)
        self._class_data = class_data
        self._who_id = who.id if who else None
        self._selected_id = class_data.teaching.scheme_for(who).id
        self._reveal = True  # the selected scheme is still to be scrolled into view
        self._specimens = Specimens(self.app)
        self._scroll = Scroll()
        self._drafts: dict[Path, Draft] = {}
        self._drafts_stale = True

    @property
    def _who(self) -> Who:
        """As last read, and so with their latest choice."""
        everybody: list[Who] = [*self._class_data.classes, *self._class_data.learners]
        return next((one for one in everybody if one and one.id == self._who_id), None)

    @property
    def _selected(self) -> Scheme:
        teaching = self._class_data.teaching
        known = self._selected_id in teaching.schemes
        return teaching.schemes.get(self._selected_id) if known else teaching.scheme_for(self._who)

    def shown(self) -> None:
        self._drafts = {}
        self._drafts_stale = True

    def update(self, now: float) -> None:
        if self._drafts_stale:  # not in `shown`, which comes before a closing screen removes its draft
            self._drafts_stale = False
            self.app.tasks.run(
                partial(read_drafts, self.app, schemes=True), partial(setattr, self, "_drafts")
            )

    def dropped(self, paths: list[Path]) -> bool:
        if all(path.suffix.lower() == ".toml" for path in paths):
            import_schemes(self.app, paths, self._imported)
        else:
            self._from_font().dropped(paths)
        return True

    def _imported(self, scheme: Scheme) -> None:
        self._class_data.refresh()
        self._show(scheme)

    def _show(self, scheme: Scheme) -> None:
        self._selected_id = scheme.id
        self._reveal = True

    def _import(self) -> None:
        heading = _("Choose a handwriting file")
        self.app.push(FilePicker(self.app, heading, [".toml"], lambda path: self.dropped([path])))

    def _from_font(self) -> Screen:
        self.app.push(screen := FontScreen(self.app, partial(self._open, stored=False)))
        return screen

    def _open(self, scheme: Scheme, stored: bool = True, draft: Path | None = None) -> None:
        self.app.push(AlphabetScreen(self._class_data, scheme, self._show, stored=stored, draft=draft))

    def _carry_on(self, path: Path, draft: Draft) -> None:
        if draft.scheme:
            self._open(draft.scheme, draft.revises, path)

    def _discard(self, path: Path) -> None:
        remove = partial(DraftFile(self.app, path).keep, None)
        words = _("What learners are taught stays as it is.")
        confirm(self.app, _("Discard the unsaved work?"), words, _("Discard"), remove)

    def _choose_who(self) -> None:
        class_data = self._class_data

        def chosen(who: Who) -> None:
            self._who_id = who.id if who else None

        everybody: list[Who] = [None, *class_data.classes, *class_data.members(None)]
        choices = [
            Option(one, _name(one), scheme_title(class_data.teaching.scheme_for(one))) for one in everybody
        ]
        self.app.push(Chooser(self.app, _("For whom?"), choices, chosen, lambda one: one == self._who))

    def _teach(self, scheme_id: str) -> None:
        def told(_nothing: None) -> None:
            scheme = self._class_data.teaching.scheme_for(self._who)
            self._show(scheme)
            if who := self._who:
                words = _("{name} is now taught {scheme}.", name=_name(who), scheme=scheme_title(scheme))
            else:
                words = _("The school now teaches {scheme}.", scheme=scheme_title(scheme))
            self.app.toast(words)

        self._change(partial(self._class_data.store.schemes.choose, scheme_id, self._who), told)

    def _change(self, work: Callable[[], None], done: Callable[[None], object] | None = None) -> None:
        self._class_data.change_teaching(work, done)

    def _rename(self, scheme: Scheme) -> None:
        def typed(text: str) -> None:
            others = (scheme_title(one) for one in self._class_data.teaching.schemes if one.id != scheme.id)
            title = unused_title(one_line(text) or scheme.title, others)
            schemes = self._class_data.store.schemes
            # Read afresh, so that corrections made at another station meanwhile are kept.
            self._change(lambda: schemes.save(replace(schemes.offered().get(scheme.id), title=title)))

        self.app.push(Prompt(self.app, _("New name"), typed, scheme.title, longest=LONGEST_TITLE))

    def _remove(self, scheme: Scheme) -> None:
        if names := self._chosen_for(scheme):
            words = _(
                "It is chosen for: {names}. They go back to their class's handwriting, the school's or the "
                "usual one. Every attempt is kept.",
                names=names,
            )
        else:
            words = _("Nobody is taught it. Earlier attempts are kept.")
        remove = partial(self._change, partial(self._class_data.store.schemes.remove, scheme.id))
        confirm(self.app, _('Remove "{title}"?', title=scheme.title), words, _("Remove"), remove)

    def _chosen_for(self, scheme: Scheme) -> str:
        class_data = self._class_data
        everybody: list[Who] = [*class_data.classes, *class_data.members(None)]
        names = [_name(None)] if class_data.teaching.scheme_for().id == scheme.id else []
        names += [_name(one) for one in everybody if _own_choice(one) == scheme.id]
        if (more := len(names) - _MOST_NAMED) > 0:
            names[_MOST_NAMED:] = [ngettext("{count} more", "{count} more", more)]
        return ", ".join(names)

    def draw(self, ui: Ui) -> None:
        font_label, import_label = _("Make one from a font"), _("Import")
        widths = [ui.button_width(font_label), ui.button_width(import_label)]
        actions, body = ui.header(_("Handwriting"), self.back, reserve=sum(widths) + GAP)
        font, file = columns(actions, *widths)
        ui.button(font, font_label, self._from_font, icon="text")
        ui.button(file, import_label, self._import, icon="open")
        main, side = columns(body, None, 420, gap=18)
        if self._drafts:
            banner, main = rows(main, TARGET + 20, None)
            path, draft = next(reversed(self._drafts.items()))
            draw_draft(ui, banner, draft, partial(self._carry_on, path, draft), partial(self._discard, path))
        if problems := self._class_data.teaching.schemes.problems:
            banner, main = rows(main, 48, None)
            ui.text(problems[0], banner, SMALL, ui.theme.warning, lines=2)
        self._draw_list(ui, main)
        ui.card(side)
        self._draw_selected(ui, inset(side, 20, 16), self._selected)

    def _draw_list(self, ui: Ui, rect: FRect) -> None:
        schemes = sorted(self._class_data.teaching.schemes, key=lambda one: one.id in shipped_ids())
        places = []
        for index, place in ui.grid(rect, self._scroll, len(schemes), _TILE_HEIGHT, _TILE_WIDTH, _TILE_GAP):
            self._draw_scheme(ui, place, schemes[index])
            places.append(place)
        ids = [one.id for one in schemes]
        if self._reveal and self._selected_id in ids:
            self._reveal = False
            row = ids.index(self._selected_id) // len({place.left for place in places})
            top = row * (_TILE_HEIGHT + _TILE_GAP)
            self._scroll.offset = min(top, max(self._scroll.offset, top + _TILE_HEIGHT + 4 - rect.height))
            ui.animate()

    def _draw_scheme(self, ui: Ui, rect: FRect, scheme: Scheme) -> None:
        title = scheme_title(scheme)
        select = partial(setattr, self, "_selected_id", scheme.id)
        face = ui.tile(rect, title, select, key=scheme.id, selected=scheme.id == self._selected.id)
        heading, picture, users = rows(inset(face, 14, 8), 30, None, 24, gap=2)
        words, tick = columns(heading, None, 28, gap=4)
        ui.text(title, words, BODY - 1, bold=True)
        if scheme.id == self._class_data.teaching.scheme_for(self._who).id:
            ui.circle(tick.center, 14, ui.theme.accent)
            ui.icon("check", tick.center, 18, ui.theme.on_accent)
        self._specimens.draw(ui, picture, scheme, slot=scheme.id)
        if names := self._chosen_for(scheme):
            ui.text(names, users, SMALL - 1, ui.theme.accent_dark, bold=True)

    def _draw_selected(self, ui: Ui, rect: FRect, scheme: Scheme) -> None:
        title, about, letters, tools, _gap, whom, teach, follow = rows(
            rect, 64, None, TARGET, 68, 0, TARGET, TARGET, 48, gap=10
        )
        ui.text(scheme_title(scheme), title, HEADING - 2, bold=True, lines=2)
        ui.text("\n".join(self._facts(scheme)), about, SMALL, ui.theme.soft_ink, lines=9, top=True)
        ui.button(letters, _("See and correct the letters"), partial(self._open, scheme), icon="eye")
        own = scheme.id not in shipped_ids()
        copy = partial(self._copy, scheme)
        buttons = [
            IconButton(_("Copy"), "plus", copy),
            IconButton(_("Export"), "archive", partial(export_scheme, self.app, scheme)),
            IconButton(_("Rename"), "pencil", partial(self._rename, scheme), own),
            IconButton(_("Remove"), "trash", partial(self._remove, scheme), own),
        ]
        draw_icon_buttons(ui, tools, buttons, 6)
        who = self._who
        dropdown(ui, whom, _("For whom"), _("For: {name}", name=_name(who)), self._choose_who)
        chosen = _own_choice(who) if who else self._class_data.teaching.scheme_for().id
        label = _("Chosen") if chosen == scheme.id else _("Teach this one")
        choose = partial(self._teach, scheme.id)
        ui.button(
            teach, label, choose, icon="check", style="primary", enabled=chosen != scheme.id, key="teach"
        )
        if who and chosen:
            in_a_class = isinstance(who, Learner) and who.class_id
            label = _("Follow their class") if in_a_class else _("Follow the school")
            ui.button(follow, label, partial(self._teach, ""), icon="undo", size=BODY - 2)
        else:
            words = _("Mastery carries over where a letter is unchanged.")
            ui.text(words, follow, SMALL - 1, ui.theme.soft_ink, align="centre", lines=2)

    def _copy(self, scheme: Scheme) -> None:
        self._open(own_copy(scheme, copy_title(scheme)), stored=False)

    def _facts(self, scheme: Scheme) -> list[str]:
        class_data = self._class_data
        count = len(class_data.teaching.users_of(scheme.id, class_data.members(None)))
        users = ngettext("Taught to {count} learner", "Taught to {count} learners", count)
        facts = [scheme_about(scheme) or scheme.credit, f"{lines_name(scheme.lines.style)} · {users}"]
        if doubts := sum(bool(glyph.doubtful) for glyph in scheme.glyphs.values()):
            facts.append(ngettext("{count} letter to check", "{count} letters to check", doubts))
        return list(filter(None, facts))


def _name(who: Who) -> str:
    if who is None:
        return _("The whole school")
    return who.label if isinstance(who, Learner) else who.name


def _own_choice(who: Who) -> str:
    if who is None:
        return ""
    return who.preferences.scheme if isinstance(who, Learner) else who.scheme
