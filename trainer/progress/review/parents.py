"""A page for each child's family, in the child's language."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TextIO

from trainer.errors import UserError
from trainer.language import _, current_language
from trainer.language.loading import load_messages
from trainer.practice.checkup import CheckUp, Going, trends_of
from trainer.practice.checkup.letters import to_practise
from trainer.progress.model import Learner
from trainer.progress.review import check_up_words
from trainer.progress.review.check_up_ink import Spread, read_spread
from trainer.progress.review.check_ups import Checked, alphabetical, read_checked
from trainer.progress.review.page import template
from trainer.progress.review.svg import sample_svg, theme_colours
from trainer.progress.store import Store
from trainer.progress.teaching import read_teaching

_MOST_GAINS, _MOST_TO_PRACTISE, _MOST_PRAISED = 3, 4, 32
# The room for writing on a sheet of A4 or Letter.
_SHEET_WIDTH_MM, _SAMPLES_HEIGHT_MM, _GUTTER_MM = 176.0, 76.0, 12.0
_STACKED_SHARE = 0.4  # of that height, for each of two: the second needs room for its date


@dataclass(frozen=True)
class _Sheet:
    learner: Learner
    language: str
    say: check_up_words.Say
    shown: list[CheckUp]  # an earlier one, if there is any, and the latest
    alike: bool
    spread: Spread
    stacked: bool  # the samples are larger one under the other
    width_mm: float  # of one sample, on paper
    gains: list[str]
    well: list[str]  # letters
    to_practise: list[str]
    faults: set[str]


def write_for_parents(file: TextIO, store: Store, learners: Iterable[Learner], title: str) -> None:
    """Those who have done no check-up are left out."""
    teaching = read_teaching(store)

    def sheets() -> Iterator[_Sheet]:
        found = False
        for learner in learners:
            checked = read_checked(store, learner, teaching.catalogue_for(learner))
            if checked.check_ups:
                found = True
                own = learner.preferences.language
                yield _sheet(store, checked, teaching.language_for(learner) if own else current_language())
        if not found:
            raise UserError(_("There is no check-up to show parents yet; assign one under Check-up first."))

    page = template("parents.html.jinja").generate(
        title=title,
        language=current_language().replace("_", "-"),
        sheets=sheets(),
        colours=theme_colours(),
        sample_svg=sample_svg,
        long_date=check_up_words.long_date,
    )
    file.writelines(page)


def _speaking(language: str) -> check_up_words.Say:
    """Like `_`. The language in use stays as it is, since the window is being drawn meanwhile."""
    messages = load_messages(language)
    return lambda message, **values: messages.gettext(message).format(**values)


def _sheet(store: Store, checked: Checked, language: str) -> _Sheet:
    *earlier, latest = checked.check_ups
    alike = [one for one in earlier if one.is_like(latest)]
    shown = [*(alike[:1] or earlier[-1:]), latest]
    spread, say = read_spread(store, shown), _speaking(language)
    widest_mm = _SAMPLES_HEIGHT_MM * spread.width_mm / (sum(spread.heights_mm.values()) or spread.width_mm)
    beside_mm = min((_SHEET_WIDTH_MM + _GUTTER_MM) / len(shown) - _GUTTER_MM, widest_mm)
    stacked_mm = min(_SHEET_WIDTH_MM, _STACKED_SHARE * widest_mm)
    gains = [trend for trend in trends_of(checked.check_ups) if trend.improved][:_MOST_GAINS]
    weak = to_practise(checked.findings)[:_MOST_TO_PRACTISE]
    well = [sign for sign, finding in checked.findings.items() if finding.going is Going.WELL]
    return _Sheet(
        checked.learner,
        language.replace("_", "-"),
        say,
        shown,
        bool(alike) or not earlier,
        spread,
        stacked_mm > beside_mm,
        max(stacked_mm, beside_mm),
        [check_up_words.change(trend, latest.at, say) for trend in gains],
        sorted(well, key=alphabetical)[:_MOST_PRAISED],
        [finding.character for finding in weak],
        {finding.fault for finding in weak},
    )
