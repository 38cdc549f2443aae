"""Which voice speaks, and the teacher's recordings that take its place."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from pygame import FRect

from trainer.errors import UserError
from trainer.language import N_, _, current_language, ngettext
from trainer.speech.phrases import Kind, Phrase, matching, phrases
from trainer.speech.recordings import ENDINGS, LONGEST_S, Recordings, file_name, key_of_file
from trainer.speech.speaker import Speaker
from trainer.speech.wording import key_of
from trainer.ui.dialogs import confirm
from trainer.ui.filepicker import FilePicker
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET, TITLE
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.teacher.widgets import button_places
from trainer.ui.voice import QUIET_NOTE

if TYPE_CHECKING:
    from trainer.ui.app import App

_KINDS = {
    Kind.LETTER: N_("The name of a letter or digit"),
    Kind.SENTENCE: N_("A sentence"),
    Kind.INTRODUCTION: N_("A letter and its word"),
    Kind.TIP: N_("A lesson's tip"),
    Kind.WORD: N_("A word or a title"),
    Kind.PART: N_("Part of a sentence"),
    Kind.LABEL: N_("A label, which may not be spoken"),
    Kind.OTHER: N_("A phrase of your own"),
}
_SIDE_UNITS = 500
_ROW_UNITS = TARGET + 8
_MOST_NOTE_UNITS = 110
_PHRASE_SIZES = (TITLE, HEADING, BODY)


class _Found(NamedTuple):
    phrases: list[Phrase]
    files: dict[str, Path]
    problems: dict[str, str]
    voice: str
    audible: bool


class VoiceScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._recordings = Recordings(app.state.home, current_language())
        self._search = TextEdit(longest=300)
        self._scroll = Scroll()
        self._only_recorded = False
        self._found: _Found | None = None
        self._chosen: Phrase | None = None
        self._listed: list[Phrase] = []
        self._listed_for: tuple[str, bool] | None = None
        self._load()

    def _load(self) -> None:
        home, code, lessons = self.app.state.home, current_language(), list(self.app.state.catalogue)

        def work(_progress: object) -> _Found:
            speaker, files = Speaker(home, code), self._recordings.files()
            listed = phrases(lessons, speaker.pronunciation, files)
            voice = speaker.problem or speaker.describe()
            return _Found(listed, files, self._recordings.problems(), voice, self.app.sounds.prepare())

        def loaded(found: _Found) -> None:
            self._found, self._listed_for = found, None

        def failed(error: Exception) -> None:
            self.app.remove(self)
            self.app.report_failure(error)

        self.app.tasks.start(work, loaded, failed)

    def _refresh_list(self, found: _Found) -> None:
        query = self._search.text.strip()
        if self._listed_for == (query, self._only_recorded):
            return
        if self._listed_for is not None:
            self._scroll.offset, self._chosen = 0, None
        self._listed_for = (query, self._only_recorded)
        self._listed = matching(found.phrases, query)
        if self._only_recorded:
            self._listed = [phrase for phrase in self._listed if phrase.key in found.files]
            self._listed.sort(key=lambda phrase: phrase.key not in found.problems)
        elif key_of(query) and not (self._listed and self._listed[0].key == key_of(query)):
            self._listed.append(Phrase(query, Kind.OTHER))  # such as a child's name
        self._chosen = self._chosen or next(iter(self._listed), None)

    def _choose(self, phrase: Phrase) -> None:
        self._chosen = phrase
        if self.app.state.settings.quiet:
            self.app.toast(_(QUIET_NOTE))
        self.app.say(phrase.text)
        if not self.app.ui.input.by_keyboard:
            self.app.ui.input.refocus_default()  # so that typing still searches

    def _change(self, work: Callable[[], object], then: Callable[[], object] = lambda: None) -> None:
        def done(_outcome: object) -> None:
            self._load()
            if self.app.screen is self:
                then()

        def failed(error: Exception) -> None:
            self._load()
            self.app.report_failure(error)

        self.app.tasks.run(work, done, failed)

    def _add(self, phrase: Phrase, path: Path) -> None:
        self._change(partial(self._recordings.add, phrase.text, path), partial(self._choose, phrase))

    def _pick(self, phrase: Phrase) -> None:
        self.app.push(FilePicker(self.app, _("Choose a recording"), ENDINGS, partial(self._add, phrase)))

    def _remove(self, phrase: Phrase) -> None:
        remove = partial(self._change, partial(self._recordings.remove, phrase.text))
        words = _("Its file is deleted, and the synthetic voice says the phrase again.")
        confirm(self.app, _("Remove this recording?"), words, _("Remove"), remove)

    def dropped(self, paths: list[Path]) -> bool:
        """One file is for the chosen phrase. Several, or a folder of them, go by their names."""
        if self._found and self._chosen and len(paths) == 1 and not paths[0].is_dir():
            self._add(self._chosen, paths[0])
        elif self._found:
            known = {phrase.key: phrase.text for phrase in self._found.phrases}
            self._change(partial(self._add_by_name, paths, known), partial(self._show_only_recorded, True))
        return True

    def _add_by_name(self, paths: list[Path], known: dict[str, str]) -> None:
        problems = []
        for dropped in paths:
            inside = (path for path in dropped.glob("[!.]*") if path.suffix.lower() in ENDINGS)
            for path in sorted(inside) if dropped.is_dir() else [dropped]:
                try:
                    self._recordings.add(_phrase_of(path, known), path)
                except UserError as error:
                    problems.append(str(error))
        if problems:
            count = ngettext("{count} file was left out.", "{count} files were left out.", len(problems))
            raise UserError("\n".join([count, *problems[:3]]))

    def _show_only_recorded(self, only: bool) -> None:
        self._only_recorded = only

    def draw(self, ui: Ui) -> None:
        _actions, body = ui.header(_("Voice and recordings"), self.back)
        found = self._found
        if found is None:
            ui.spinner(body.center)
            return
        self._refresh_list(found)
        main, side = columns(body, None, _SIDE_UNITS, gap=20)
        bar, listing = rows(main, TARGET, None, gap=16)
        search, only = columns(bar, None, ui.button_width(_("Recorded")))
        ui.field(search, _("Find or type a phrase"), self._search, icon="search", default=True)
        toggle = partial(self._show_only_recorded, not self._only_recorded)
        ui.button(only, _("Recorded"), toggle, icon="microphone", selected=self._only_recorded)
        if not self._listed:
            ui.empty(
                listing, "microphone", _("No recordings here"), _("Choose a phrase, and give it a file.")
            )
        for index, place in ui.grid(listing, self._scroll, len(self._listed), _ROW_UNITS, gap=8):
            self._draw_row(ui, place, self._listed[index], found)
        chosen = self._draw_voice(ui, side, found)
        if self._chosen:
            self._draw_chosen(ui, chosen, self._chosen, found)

    def _draw_row(self, ui: Ui, rect: FRect, phrase: Phrase, found: _Found) -> None:
        key = phrase.key
        selected = self._chosen is not None and self._chosen.key == key
        face = ui.tile(
            rect, phrase.text, partial(self._choose, phrase), key=("phrase", key), selected=selected
        )
        picture, words = columns(inset(face, 16, 2), 30, None, gap=12)
        if key in found.problems:
            ui.icon("warning", picture.center, 28, ui.theme.warning)
        elif key in found.files:
            ui.icon("microphone", picture.center, 28, ui.theme.accent)
        else:
            ui.icon("plus" if phrase.kind is Kind.OTHER else "speech", picture.center, 26, ui.theme.faint)
        fits = ui.fits_on_a_line(phrase.text, words.width, BODY)
        ui.text(phrase.text, words, BODY if fits else SMALL + 1, lines=1 if fits else 2)

    def _draw_chosen(self, ui: Ui, rect: FRect, phrase: Phrase, found: _Found) -> None:
        ui.card(rect)
        path, problem = found.files.get(phrase.key), found.problems.get(phrase.key)
        kind, words, status, first, second = rows(inset(rect, 22, 18), 26, None, 104, TARGET, TARGET, gap=10)
        ui.text(_(_KINDS[phrase.kind]), kind, SMALL + 1, ui.theme.soft_ink)
        fitting = (
            size
            for size in _PHRASE_SIZES
            if ui.text_height(phrase.text, words.width, size, bold=True) <= words.height
        )
        ui.text(phrase.text, words, next(fitting, SMALL), bold=True, lines=6, top=True)
        theme = ui.theme
        if problem:
            about, wash, colour = problem, theme.warning_wash, theme.warning
        elif path:
            about, wash, colour = (
                _("Your recording is used: {file}", file=path.name),
                theme.accent_wash,
                theme.accent_dark,
            )
        else:
            about = _("Drop a file here, or name it {file}", file=file_name(phrase.text))
            wash, colour = theme.background, theme.soft_ink
        ui.box(status, wash, 14)
        ui.text(about, inset(status, 14, 4), SMALL, colour, align="centre", lines=4)
        ui.button(first, _("Choose a file"), partial(self._pick, phrase), icon="open", style="primary")
        hear, remove = button_places(ui, second, _("Hear it"), _("Remove"))
        ui.button(hear, _("Hear it"), partial(self._choose, phrase), icon="sound", enabled=found.audible)
        ui.button(remove, _("Remove"), partial(self._remove, phrase), icon="trash", enabled=path is not None)

    def _draw_voice(self, ui: Ui, side: FRect, found: _Found) -> FRect:
        """At the foot of `side`. Returns the room that is left."""
        voice = found.voice if found.audible else _("This computer has no sound device.")
        limits = _(
            "WAV, OGG or MP3, up to {limit:g} seconds, in {folder}",
            limit=LONGEST_S,
            folder=self._recordings.folder,
        )
        width = side.width - 16
        heights = ui.text_height(voice, width, SMALL + 1, bold=True), ui.text_height(limits, width, SMALL)
        rest, first, second = rows(side, None, *(min(height, _MOST_NOTE_UNITS) for height in heights), gap=8)
        ui.text(voice, inset(first, 8, 0), SMALL + 1, bold=True, lines=4)
        ui.text(limits, inset(second, 8, 0), SMALL, ui.theme.soft_ink, lines=4)
        return rest


def _phrase_of(path: Path, known: dict[str, str]) -> str:
    if (key := key_of_file(path)) not in known:
        raise UserError(
            _("{file} is not named after a phrase; choose its phrase and drop it alone.", file=path.name)
        )
    return known[key]
