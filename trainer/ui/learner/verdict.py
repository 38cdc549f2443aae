"""The result's card: stars and one sentence, and for an older learner the figures too."""

from collections.abc import Iterator
from dataclasses import dataclass

from pygame import FRect

from trainer.language import _, ngettext
from trainer.language.dates import day_and_time
from trainer.practice.praise import HEADLINES
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.practice.result import answers
from trainer.ui.kit.layout import centred, clamp, columns, fitted_columns, inset, rows
from trainer.ui.kit.painter import mix
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TITLE
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.celebration import draw_stars

_GOLD_WASH = 0.82  # of paper, in the card's colour on mastery
_STARS_HEIGHT, _HEADLINE_HEIGHT, _FIGURES_HEIGHT = 98, 50, 76


def percent(summary: AttemptSummary) -> str:
    return _("{grade:.0f}%", grade=summary.percent)


@dataclass(frozen=True)
class Verdict:
    record: AttemptRecord
    storage_note: str
    figures: bool
    fresh: bool
    mastered: bool

    def draw(self, ui: Ui, card: FRect, advice: str, age_s: float) -> tuple[float, float]:
        """Returns where the stars are."""
        theme, summary = ui.theme, self.record.summary
        ui.card(card, mix(theme.star, theme.paper, _GOLD_WASH) if self.mastered else None)
        content = inset(card, 18, 14)
        height = _STARS_HEIGHT + _HEADLINE_HEIGHT + (_FIGURES_HEIGHT if self.figures else 0)
        if ui.upright:
            grade, words = columns(content, 320, None)
        else:
            grade, words = rows(content, height if self.figures else content.height / 2, None, gap=4)
        stars, headline, figures = rows(
            centred(grade, grade.width, height), _STARS_HEIGHT, _HEADLINE_HEIGHT, None, gap=0
        )
        draw_stars(ui, stars.center, summary.stars, age_s if self.fresh else None)
        praise = _("You learnt it!") if self.mastered else _(HEADLINES[summary.stars])
        ui.text(praise, headline, TITLE, bold=True, align="centre")
        if self.figures:
            self._draw_figures(ui, figures)
        if note := self.storage_note or (self._small_print() if self.figures else ""):
            note_height = clamp(ui.text_height(note, words.width, SMALL - 1), 56, words.height * 0.44)
            words, notes = rows(words, None, note_height, gap=6)
            colour = theme.warning if self.storage_note else theme.soft_ink
            ui.text(note, notes, SMALL - 1, colour, align="centre", lines=7)
        ui.box(words, theme.white if self.mastered else theme.accent_wash)
        picture, sentence = columns(inset(words, 14, 6), 36, None, gap=10)
        ui.icon("bulb" if summary.fault else "heart", picture.center, 34, theme.accent_dark)
        roomy = ui.text_height(advice, sentence.width, HEADING - 1, bold=True) <= sentence.height - 24
        ui.text(advice, sentence, HEADING - 1 if roomy else BODY, theme.accent_dark, bold=True, lines=8)
        return stars.center

    def _draw_figures(self, ui: Ui, rect: FRect) -> None:
        summary = self.record.summary
        figures = [(percent(summary), _("grade"))]
        if summary.has_error and not answers(self.record):
            figures.append((_("{distance:.1f} mm", distance=summary.mean_error_mm), _("off, on average")))
        needs = [
            max(ui.text_width(figure, TITLE - 2, bold=True), ui.text_width(meaning, SMALL))
            for figure, meaning in figures
        ]
        for place, (figure, meaning) in zip(fitted_columns(rect, needs), figures, strict=True):
            number, label = rows(place, 46, None, gap=0)
            ui.text(figure, number, TITLE - 2, ui.theme.accent, bold=True, align="centre")
            ui.text(meaning, label, SMALL, ui.theme.soft_ink, align="centre", top=True)

    def _small_print(self) -> str:
        summary = self.record.summary
        if summary.guided:
            conditions = [_("With help")]
        else:
            conditions = [_("With a hint") if summary.hints else _("Without help")]
        if summary.simulated:
            conditions.append(_("simulated"))
        if not self.fresh:
            conditions.append(day_and_time(summary.started_at))
        unbroken = [fact.replace(" ", "\N{NO-BREAK SPACE}") for fact in _measures(self.record)]
        return " · ".join(conditions) + "\n" + " · ".join(unbroken)


def _measures(record: AttemptRecord) -> Iterator[str]:
    """Only what the device could measure."""
    summary, details = record.summary, record.details
    if summary.pace_mm_s is not None:
        yield _("{pace:.0f} mm a second", pace=summary.pace_mm_s)
    if summary.velocity_peaks and summary.velocity_peaks >= 1:
        # Translators: how often the pen sped up in each stroke.
        yield ngettext("{count} spurt a line", "{count} spurts a line", round(summary.velocity_peaks))
    if lifts := details.get("lifts"):
        yield ngettext("{count} pen lift", "{count} pen lifts", int(lifts))
    if air_time_s := details.get("air_time_s"):
        yield _("{seconds:.1f} s in the air", seconds=air_time_s)
    if (pressure := details.get("mean_pressure")) is not None:
        yield _("pressed {pressure:.0%} hard", pressure=pressure)
