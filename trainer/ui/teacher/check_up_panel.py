"""One learner's check-ups: the samples side by side, what has changed, and their letters."""

from enum import Enum, auto
from functools import partial

from pygame import FRect

from trainer.language import N_, _, dates
from trainer.practice.checkup import CheckUp, Trend, trends_of
from trainer.progress import Learner
from trainer.progress.review import check_up_words as said
from trainer.progress.review.check_up_ink import Spread, read_spread
from trainer.progress.review.check_ups import Checked, Status, alphabetical
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.responder import SCROLL_BAR_UNITS
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.teacher.check_up_data import CheckUpData
from trainer.ui.teacher.check_up_letter import LetterScreen
from trainer.ui.teacher.check_up_views import LetterTile, draw_alphabet, draw_cutting, draw_waiting
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.reports import offer_report
from trainer.ui.teacher.widgets import panel, remark, tag_if_simulated


class _View(Enum):
    SAMPLES = auto()
    CHANGES = auto()
    LETTERS = auto()


_VIEWS = {_View.SAMPLES: N_("Samples"), _View.CHANGES: N_("Over time"), _View.LETTERS: N_("Letters")}
_SAMPLES_ACROSS, _VALUES_ACROSS = 3, 4
_VALUE_WIDTH, _TREND_HEIGHT = 124, 58


class CheckUpPanel:
    def __init__(self, class_data: ClassData) -> None:
        self._class_data = class_data
        self._app = class_data.app
        self._data = CheckUpData(class_data)
        self._view = _View.SAMPLES
        self._steps_back = 0  # from the latest check-up
        self._spread: Spread | None = None
        self._spread_of: list[str] = []  # attempt ids
        self._failure = ""
        self._trends_scroll, self._letters_scroll, self._faults_scroll = Scroll(), Scroll(), Scroll()

    def draw(self, ui: Ui, rect: FRect, learner: Learner) -> None:
        data = self._data
        data.follow([learner])
        if not data.everybody:
            draw_waiting(ui, rect, data.failure)
            return
        (checked,) = data.everybody
        bar, body = rows(rect, TARGET, None)
        views, assign, report = columns(bar, None, 400, ui.button_width(_("Report")) + 20)
        data.draw_assign(ui, assign, [learner])
        ui.button(report, _("Report"), partial(offer_report, self._app, learner, learner.label), icon="print")
        if not checked.check_ups:
            advice = _("{name} copies the alphabet and a sentence, with no help.", name=learner.name)
            ui.empty(body, "compare", _("No check-up has been done yet"), advice)
            return
        labels = {view: _(label) for view, label in _VIEWS.items()}
        ui.choices(views, labels, self._view, partial(setattr, self, "_view"))
        if self._view is _View.SAMPLES:
            self._draw_samples(ui, body, checked)
        elif self._view is _View.CHANGES:
            self._draw_changes(ui, body, checked)
        else:
            self._draw_letters(ui, body, checked)

    def _draw_foot(self, ui: Ui, rect: FRect, count: int, across: int, note: str) -> list[int]:
        """Returns the places of the check-ups to show. The latest stays in view, for comparing with."""
        most_back = max(0, count - across)
        back = self._steps_back = min(self._steps_back, most_back)
        if most_back:
            earlier, later, rect = columns(rect, 56, 56, None, gap=10)
            turn = partial(setattr, self, "_steps_back")
            for place, label, icon, to in (
                (earlier, _("Earlier check-ups"), "left", back + 1),
                (later, _("Later check-ups"), "right", back - 1),
            ):
                can = 0 <= to <= most_back
                ui.button(place, label, partial(turn, to), icon=icon, labelled="hidden", enabled=can)
        ui.text(note, rect, SMALL, ui.theme.soft_ink, lines=2)
        return [*range(most_back - back, count - 1 - back), count - 1]

    def _read_spread(self, check_ups: list[CheckUp]) -> None:
        wanted = [sample.summary.id for one in check_ups for sample in one.samples]
        if wanted == self._spread_of:
            return

        def loaded(spread: Spread) -> None:
            if wanted == self._spread_of:
                self._spread = spread

        def failed(error: Exception) -> None:
            self._failure = self._app.explain(error)

        self._spread, self._spread_of, self._failure = None, wanted, ""
        self._class_data.run(partial(read_spread, self._class_data.store, check_ups), loaded, failed)

    def _draw_samples(self, ui: Ui, rect: FRect, checked: Checked) -> None:
        cards, foot = rows(rect, None, 48, gap=12)
        notes = [_("The samples are drawn at one scale.")]
        if checked.status is not Status.DONE:
            notes.append(_("The check-up that is assigned is not finished yet."))
        places = self._draw_foot(ui, foot, len(checked.check_ups), _SAMPLES_ACROSS, " ".join(notes))
        shown = [checked.check_ups[place] for place in places]
        self._read_spread(shown)
        if self._spread is None:
            draw_waiting(ui, cards, self._failure)
            return
        for check_up, place in zip(shown, columns(cards, *[None] * len(shown)), strict=True):
            self._draw_check_up(ui, place, check_up, shown[-1], self._spread)

    def _draw_check_up(self, ui: Ui, rect: FRect, check_up: CheckUp, latest: CheckUp, spread: Spread) -> None:
        ui.card(rect, ui.theme.white)
        head, paper, foot = rows(inset(rect, 16, 10), 38, None, 100, gap=6)
        ui.text(said.date_of(check_up), tag_if_simulated(ui, head, check_up.simulated), BODY, bold=True)
        heights = spread.heights_mm
        scale = min(paper.width / spread.width_mm, (paper.height - 12) / (sum(heights.values()) or 1))
        for part, place in zip(
            heights, rows(paper, *(scale * mm for mm in heights.values()), gap=12), strict=True
        ):
            sample = check_up.parts.get(part)
            if sample and (cutting := spread.cuttings[sample.summary.id]):
                draw_cutting(ui, place, sample.summary.id, cutting, scale)
            else:
                missing = _("This drawing is damaged.") if sample else _("Not written")
                ui.text(missing, place, SMALL, ui.theme.soft_ink, align="centre")
        warning, how = rows(foot, 40, None, gap=0)
        if not check_up.is_like(latest):
            unlike = _("Written another way than the latest")
            ui.text(unlike, warning, SMALL, ui.theme.warning, bold=True, lines=2)
        elif not all(sample.reading for sample in check_up.samples):
            ui.text(_("Too little could be read to measure it"), warning, SMALL, ui.theme.warning, lines=2)
        ui.text(said.how_written(check_up.samples), how, SMALL - 1, ui.theme.soft_ink, lines=4, top=True)

    def _draw_changes(self, ui: Ui, rect: FRect, checked: Checked) -> None:
        card, foot = rows(rect, None, 48, gap=12)
        trends = sorted(trends_of(checked.check_ups), key=lambda trend: not trend.changed)
        places = self._draw_foot(ui, foot, len(checked.check_ups), _VALUES_ACROSS, said.measures_note(trends))
        ui.card(card)
        head, listing = rows(inset(card, 20, 10), 44, None, gap=2)

        def divided(line: FRect) -> list[FRect]:
            line = FRect(line.topleft, (listing.width - SCROLL_BAR_UNITS, line.height))
            return columns(line, None, *[_VALUE_WIDTH] * len(places), gap=14)

        corner, *headings = divided(head)
        about = _("Only changes too large to be chance in the measuring are named.")
        corner = tag_if_simulated(ui, corner, checked.check_ups[-1].simulated)
        ui.text(about, corner, SMALL, ui.theme.soft_ink, lines=2)
        for place, heading in zip(places, headings, strict=True):
            day = dates.day_and_year(checked.check_ups[place].at.astimezone())
            ui.text(day, heading, SMALL, bold=True, align="right", lines=2)
        for index, line in ui.grid(listing, self._trends_scroll, len(trends), _TREND_HEIGHT, gap=0):
            trend = trends[index]
            words, *cells = divided(line)
            ui.box(FRect(line.topleft, (line.width, 1.5)), ui.theme.edge, 0)
            _draw_change(ui, words, trend, checked.check_ups[-1])
            values = said.measure_values(trend)
            for place, cell in zip(places, cells, strict=True):
                if trend.values[place] is not None and trend.alike[place]:
                    ui.text(values[place], cell, BODY, align="right")
                else:
                    ui.text(values[place], cell, SMALL, ui.theme.soft_ink, align="right", lines=2)

    def _draw_letters(self, ui: Ui, rect: FRect, checked: Checked) -> None:
        latest, findings = checked.check_ups[-1], checked.findings
        main, side = columns(rect, None, 380, gap=18)
        ui.card(main)
        head, how, grid = rows(inset(main, 18, 10), 38, 44, None, gap=4)
        ui.text(said.date_of(latest), tag_if_simulated(ui, head, latest.simulated), BODY, bold=True)
        ui.text(said.how_written(latest.samples), how, SMALL, ui.theme.soft_ink, lines=2, top=True)
        tiles = [LetterTile(sign, findings[sign].going) for sign in sorted(findings, key=alphabetical)]

        def open_letter(character: str) -> None:
            self._app.push(LetterScreen(self._data, character, latest.joined))

        draw_alphabet(ui, grid, self._letters_scroll, tiles, said.GOING_NAMES, open_letter)
        listing, button = rows(panel(ui, side, _("To teach next"), "bulb"), None, TARGET + 4)
        faults = said.own_faults(checked)
        if not faults:
            remark(ui, listing, _("No letter stands out."))
        for index, place in ui.grid(listing, self._faults_scroll, len(faults), 92, gap=6):
            fault, letters = rows(place, 44, None, gap=0)
            ui.text(faults[index][0], fault, SMALL + 1, ui.theme.soft_ink, lines=2)
            ui.text(faults[index][1], letters, HEADING, ui.theme.warning, bold=True, lines=2, top=True)
        self._data.draw_practise(ui, inset(button, 0, 2), [checked])


def _draw_change(ui: Ui, rect: FRect, trend: Trend, latest: CheckUp) -> None:
    mark, words = columns(rect, 28, None, gap=8)
    title, sentence = rows(inset(words, 0, 3), 23, None, gap=0)
    if trend.improved:
        ui.icon("star", mark.center, 26, ui.theme.star)
    elif trend.changed:
        ui.icon("eye", mark.center, 24, ui.theme.soft_ink)
    ui.text(said.measure_title(trend.measure), title, SMALL - 1, ui.theme.soft_ink)
    ui.text(said.change(trend, latest.at), sentence, BODY - 2, bold=trend.changed)
