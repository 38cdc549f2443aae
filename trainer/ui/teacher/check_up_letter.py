"""One letter of the check-up: who wrote it how, in their own ink."""

from functools import partial

from pygame import FRect

from trainer.language import _
from trainer.practice.checkup import Finding, Going, Sample
from trainer.practice.checkup.letters import fault_of
from trainer.progress.review import check_up_words as said
from trainer.progress.review.check_up_ink import Cutting, letter_cutting, read_cutting
from trainer.progress.review.check_ups import Checked
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import BODY, SMALL
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.teacher.check_up_data import CheckUpData
from trainer.ui.teacher.check_up_views import draw_cutting, going_mark

_ORDER = (Going.PRACTISE, Going.WATCH, Going.WELL, Going.UNSEEN)
_CARD_HEIGHT, _CARD_WIDTH = 304, 380
_LONE_CARD_HEIGHT = 520
_MOST_SHOWN = 4  # of one learner's goes at the letter


class LetterScreen(Screen):
    def __init__(self, data: CheckUpData, character: str, joined: bool) -> None:
        super().__init__(data.class_data.app)
        self._data, self._character, self._joined = data, character, joined
        self._scroll = Scroll()
        self._ink: dict[str, Cutting | None] = {}  # by attempt id; read as a learner's card comes into view

    def _writers(self) -> list[Checked]:
        writers = [
            one
            for one in self._data.everybody or ()
            if self._character in one.findings and one.check_ups[-1].joined == self._joined
        ]
        return sorted(writers, key=lambda one: _ORDER.index(one.findings[self._character].going))

    def draw(self, ui: Ui) -> None:
        writers = self._writers()
        title = " · ".join([_("Letter {letter}", letter=self._character), said.style(self._joined)])
        button, body = ui.header(title, self.back, reserve=380)
        self._data.draw_practise(ui, button, writers, [self._character])
        note, cards = rows(body, 26, None, gap=8)
        about = _("From the latest check-up. A dot shows where a stroke began, and the large one came first.")
        ui.text(about, note, SMALL, ui.theme.soft_ink)
        if len(writers) == 1:
            self._draw_card(ui, rows(cards, _LONE_CARD_HEIGHT, None)[0], writers[0])
            return
        for index, place in ui.grid(cards, self._scroll, len(writers), _CARD_HEIGHT, _CARD_WIDTH):
            self._draw_card(ui, place, writers[index])

    def _draw_card(self, ui: Ui, rect: FRect, checked: Checked) -> None:
        finding, latest, soft = checked.findings[self._character], checked.check_ups[-1], ui.theme.soft_ink
        ui.card(rect, ui.theme.white)
        head, ink, what, state, how = rows(inset(rect, 16, 8), 36, None, 46, 24, 60, gap=2)
        mark, name = columns(head, 24, None, gap=8)
        going_mark(ui, mark.center, finding.going)
        ui.text(checked.learner.label, name, BODY - 1, bold=True)
        self._draw_ink(ui, ink, finding)
        ui.text(said.what_was_found(finding), what, SMALL, lines=2)
        ui.text(said.practice_state(checked, self._character), state, SMALL, ui.theme.accent_dark, bold=True)
        facts = " · ".join([said.date_of(latest), said.how_written(latest.samples)])
        ui.text(facts, how, SMALL - 2, soft, lines=4, top=True)

    def _draw_ink(self, ui: Ui, rect: FRect, finding: Finding) -> None:
        shown = sorted(finding.written, key=lambda pair: not fault_of(pair[1]))[:_MOST_SHOWN]
        cuttings = [
            ((sample.summary.id, letter.ink), letter_cutting(whole, sample, letter))
            for sample, letter in shown
            if letter.ink and (whole := self._ink_of(sample))
        ]
        places = columns(rect, *[None] * max(len(shown), _MOST_SHOWN - 1), gap=6)
        fits = (min(places[0].width / one.size[0], rect.height / one.size[1]) for _key, one in cuttings)
        scale = float(min(fits, default=1.0))
        for place, (key, cutting) in zip(places, cuttings, strict=False):
            draw_cutting(ui, place, key, cutting, scale, close_up=True)

    def _ink_of(self, sample: Sample) -> Cutting | None:
        key, class_data = sample.summary.id, self._data.class_data
        if key not in self._ink:
            self._ink[key] = None
            class_data.run(
                partial(read_cutting, class_data.store, sample), partial(self._ink.__setitem__, key)
            )
        return self._ink[key]
