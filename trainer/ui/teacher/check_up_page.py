"""The class's check-up: who has done it, how each letter is going, and what to teach next."""

from collections.abc import Sequence
from functools import partial

from pygame import FRect

from trainer.language import _
from trainer.practice.checkup import Going
from trainer.progress import Learner, SchoolClass
from trainer.progress.review import check_up_words as said
from trainer.progress.review.check_ups import Checked, ClassLetter, Status, class_letters, styles_of
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.teacher.check_up_data import CheckUpData
from trainer.ui.teacher.check_up_letter import LetterScreen
from trainer.ui.teacher.check_up_views import LetterTile, draw_alphabet, draw_waiting
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.learner import LearnerScreen
from trainer.ui.teacher.reports import offer_report
from trainer.ui.teacher.widgets import dropdown, label_and_detail, panel, remark, row, tag_if_simulated

_SIDE_WIDTH = 380
_LINE_HEIGHT = 44


class CheckUpPage:
    def __init__(self, class_data: ClassData) -> None:
        self._class_data = class_data
        self._app = class_data.app
        self._data = CheckUpData(class_data)
        self._joined = False
        self._letters_scroll, self._names_scroll, self._faults_scroll = Scroll(), Scroll(), Scroll()

    def draw(self, ui: Ui, rect: FRect) -> None:
        class_data, data = self._class_data, self._data
        members = class_data.members(class_data.school_class)
        data.follow(members)
        bar, body = rows(rect, TARGET, None)
        which, assign, report = columns(bar, None, 420, ui.button_width(_("Report")) + 20)
        dropdown(ui, which, _("Which class"), class_data.title, class_data.choose_class)
        data.draw_assign(ui, assign, self._to_assign_to(members))
        write = partial(offer_report, self._app, members, class_data.title)
        ui.button(report, _("Report"), write, icon="print", enabled=bool(members))
        if not members:
            advice = _("Add them under Learners, or import your class list there.")
            ui.empty(body, "people", _("No learners here yet"), advice)
        elif data.everybody is None:
            draw_waiting(ui, body, data.failure)
        else:
            main, side = columns(body, None, _SIDE_WIDTH, gap=18)
            self._draw_letters(ui, main, data.everybody)
            self._draw_names(ui, side, data.everybody)

    def _to_assign_to(self, members: Sequence[Learner]) -> list[Learner | SchoolClass]:
        if chosen := self._class_data.school_class:
            return [chosen]
        return [*self._class_data.classes, *(one for one in members if one.class_id is None)]

    def _draw_letters(self, ui: Ui, rect: FRect, everybody: Sequence[Checked]) -> None:
        styles = styles_of(everybody)
        if not styles:
            ui.card(rect)
            advice = _(
                "Each learner copies the alphabet and a sentence, with no help. You then see which letters "
                "to teach next. Assign it again in a few weeks to see what has changed."
            )
            ui.empty(rect, "compare", _("No check-up has been done yet"), advice)
            return
        joined = self._joined if self._joined in styles else styles[0]
        letters = class_letters(everybody, joined)
        writers = [one for one in everybody if one.check_ups and one.check_ups[-1].joined == joined]
        upper, lower = rows(rect, 0.64 * rect.height, None)
        ui.card(upper)
        head, grid = rows(inset(upper, 18, 8), 46, None, gap=6)
        head = tag_if_simulated(ui, head, any(one.check_ups[-1].simulated for one in writers))
        if len(styles) > 1:
            labels = {style: said.style(style) for style in styles}
            ui.choices(columns(head, 480, None)[0], labels, joined, partial(setattr, self, "_joined"))
        else:
            ui.text(said.style(joined), head, BODY, bold=True)
        tiles = [LetterTile(one.character, one.going, len(one.those(Going.PRACTISE))) for one in letters]
        open_letter = partial(self._open_letter, joined)
        draw_alphabet(ui, grid, self._letters_scroll, tiles, said.CLASS_GOING_NAMES, open_letter)
        button = FRect(lower.right - 14 - 340, lower.top + 8, 340, 46)
        room = panel(ui, lower, _("To teach next"), "bulb", reserve=button.width)
        self._data.draw_practise(ui, button, writers)
        self._draw_faults(ui, rows(room, 8, None, gap=0)[1], letters, joined)

    def _draw_faults(self, ui: Ui, rect: FRect, letters: Sequence[ClassLetter], joined: bool) -> None:
        faults = said.class_faults(letters)
        if not faults:
            remark(ui, rect, _("No letter stands out."))
        for index, place in ui.grid(rect, self._faults_scroll, len(faults), _LINE_HEIGHT, gap=0):
            found = faults[index]
            line = row(ui, place, found.fault, partial(self._open_letter, joined, found.character), index)
            letter, fault, names = columns(line, 32, 320, None, gap=10)
            ui.label(found.character, letter.center, HEADING, ui.theme.warning)
            ui.text(found.fault, fault, SMALL + 1, lines=2)
            ui.text(_some_of(ui, found.names, names.width), names, SMALL, ui.theme.soft_ink, lines=2)

    def _open_letter(self, joined: bool, character: str) -> None:
        self._app.push(LetterScreen(self._data, character, joined))

    def _draw_names(self, ui: Ui, rect: FRect, everybody: Sequence[Checked]) -> None:
        room = panel(ui, rect, said.how_many_done(everybody), "people").inflate(16, 0)
        for index, place in ui.grid(room, self._names_scroll, len(everybody), _LINE_HEIGHT, gap=0):
            checked = everybody[index]
            learner, status = checked.learner, said.status(checked)
            line = row(ui, place, learner.label, partial(self._open, learner), learner.id)
            mark, words = columns(line, 22, None, gap=8)
            if checked.status is Status.DONE:
                ui.icon("check", mark.center, 20, ui.theme.accent)
            elif checked.status is not Status.NEVER:
                ui.icon("clock", mark.center, 20, ui.theme.warning)
            name, detail = label_and_detail(ui, words, status)
            ui.text(learner.label, name, BODY - 2, lines=2)
            ui.text(status, detail, SMALL, ui.theme.soft_ink, align="right", lines=2)

    def _open(self, learner: Learner) -> None:
        self._app.push(LearnerScreen(self._class_data, learner, check_up=True))


def _some_of(ui: Ui, names: Sequence[str], width: float) -> str:
    """As many names as fit on a line, and how many more there are."""
    words = " · ".join(names)
    for shown in range(len(names) - 1, 0, -1):
        if ui.fits_on_a_line(words, width, SMALL):
            break
        words = _("{names} and {count} more", names=" · ".join(names[:shown]), count=len(names) - shown)
    return words
