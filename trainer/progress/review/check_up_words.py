"""Plain words for what check-ups show, the same in the app and the report."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from trainer.language import N_, _, dates, ngettext
from trainer.practice.checkup import CheckUp, Finding, Going, Measure, Sample, Trend, Verdict
from trainer.practice.checkup.letters import REVERSED, STROKE_BACKWARDS, to_practise
from trainer.progress.review import trends, wording
from trainer.progress.review.check_ups import Checked, ClassLetter, Status

Say = Callable[..., str]  # `_`, or the same in another language

GOING_NAMES = {
    Going.WELL: N_("Going well"),
    Going.WATCH: N_("To watch"),
    Going.PRACTISE: N_("To practise"),
    Going.UNSEEN: N_("Not seen"),
}
CLASS_GOING_NAMES = GOING_NAMES | {Going.WATCH: N_("A few need it"), Going.PRACTISE: N_("Several need it")}
_MONTHS = (
    *(N_("January"), N_("February"), N_("March"), N_("April"), N_("May"), N_("June"), N_("July")),
    *(N_("August"), N_("September"), N_("October"), N_("November"), N_("December")),
)
_DAYS_A_MONTH_IS_CLEAR = 300  # longer ago, it needs its year


class _Words(NamedTuple):
    title: str
    value: str
    up: str
    down: str


_SHARE = N_("{value:.0%}")
_DEGREES = N_("{value:.0f}°")
_WORDS = {
    "alphabet_legible": _Words(
        N_("Alphabet: letters easy to read"),
        _SHARE,
        # Translators: {month} is such as "October", "October 2025" or "the check-up of 3 October".
        N_("More of the alphabet is easy to read than in {month}."),
        N_("Less of the alphabet is easy to read than in {month}."),
    ),
    "reversals": _Words(
        N_("Alphabet: letters written backwards"),
        N_("{value:.0f}"),
        N_("More letters face the wrong way than in {month}."),
        N_("Fewer letters face the wrong way than in {month}."),
    ),
    "sentence_legible": _Words(
        N_("Sentence: letters easy to read"),
        _SHARE,
        N_("The sentence is easier to read than in {month}."),
        N_("The sentence is harder to read than in {month}."),
    ),
    "size_spread": _Words(
        N_("How much letters differ in size"),
        _SHARE,
        N_("Letters are less even in size than in {month}."),
        N_("Letters are more even in size than in {month}."),
    ),
    "off_line": _Words(
        N_("Distance from the ruled line"),
        _SHARE,
        N_("Letters sit further from the line than in {month}."),
        N_("Letters sit closer to the line than in {month}."),
    ),
    "unevenness": _Words(
        N_("How much the row goes up and down"),
        _SHARE,
        N_("The writing goes up and down more than in {month}."),
        N_("The writing runs straighter than in {month}."),
    ),
    "letter_gap_spread": _Words(
        N_("How much gaps between letters differ"),
        _SHARE,
        N_("Letters are less evenly spaced than in {month}."),
        N_("Letters are more evenly spaced than in {month}."),
    ),
    "slant_spread_deg": _Words(
        N_("How much letters differ in slant"),
        _DEGREES,
        N_("Letters lean in more different ways than in {month}."),
        N_("Letters lean the same way more than in {month}."),
    ),
    "letters_per_minute": _Words(
        N_("Readable letters a minute"),
        N_("{value:.0f}"),
        N_("The writing is quicker than in {month}."),
        N_("The writing is slower than in {month}."),
    ),
    "size": _Words(
        N_("Size, against the ruled rows"),
        _SHARE,
        N_("Letters are larger than in {month}."),
        N_("Letters are smaller than in {month}."),
    ),
    "letter_gap": _Words(
        N_("Gap between letters"),
        _SHARE,
        N_("Letters stand further apart than in {month}."),
        N_("Letters stand closer together than in {month}."),
    ),
    "word_gap": _Words(
        N_("Gap between words"),
        _SHARE,
        N_("Words stand further apart than in {month}."),
        N_("Words stand closer together than in {month}."),
    ),
    "slant_deg": _Words(
        N_("Slant to the right"),
        _DEGREES,
        N_("The writing leans further right than in {month}."),
        N_("The writing leans further left than in {month}."),
    ),
}
_NO_COMPARISON = {
    Verdict.NOT_MEASURED: N_("Not measured this time."),
    Verdict.FIRST: N_("Measured for the first time."),
    Verdict.UNLIKE: N_("Not compared: it was written another way before."),
}


def fault_name(code: str) -> str:
    return _("A stroke drawn the other way") if code == STROKE_BACKWARDS else trends.fault_name(code)


def measure_title(measure: Measure) -> str:
    return _(_WORDS[measure.key].title)


def measure_values(trend: Trend) -> list[str]:
    """One for each check-up. A star marks one that cannot be compared with the latest."""
    form = _WORDS[trend.measure.key].value
    return [
        _("not measured")
        if value is None
        else _(form, value=_without_minus_zero(value, form)) + "*" * (not like)
        for value, like in zip(trend.values, trend.alike, strict=True)
    ]


def _without_minus_zero(value: float, form: str) -> float:
    return round(value, 2 if form == _SHARE else 0) + 0.0


def measures_note(shown: Iterable[Trend]) -> str:
    notes = [_("Distances and gaps are shares of a small letter's height.")]
    if not all(all(trend.alike) for trend in shown):
        notes.append(_("* Another device, size, style or text, and so not compared with the latest."))
    return " ".join(notes)


def change(trend: Trend, latest: datetime, say: Say = _) -> str:
    if trend.since is None:
        return say(_NO_COMPARISON[trend.verdict])
    month, words = _month(trend.since.at.astimezone(), latest.astimezone(), say), _WORDS[trend.measure.key]
    if not trend.changed:
        return say(N_("Much the same as in {month}."), month=month)
    return say(words.up if trend.verdict is Verdict.UP else words.down, month=month)


def _month(then: datetime, now: datetime, say: Say) -> str:
    month = say(_MONTHS[then.month - 1])
    if (then.year, then.month) == (now.year, now.month):
        return say(N_("the check-up of {day} {month}"), day=then.day, month=month)
    if (now - then).days > _DAYS_A_MONTH_IS_CLEAR:
        return say(N_("{month} {year}"), month=month, year=then.year)
    return month


def long_date(when: datetime, say: Say) -> str:
    local = when.astimezone()
    month = say(_MONTHS[local.month - 1])
    return say(N_("{day} {month} {year}"), day=local.day, month=month, year=local.year)


def date_of(check_up: CheckUp) -> str:
    return dates.day_and_year(check_up.at.astimezone())


def style(joined: bool) -> str:
    return _("Joined letters") if joined else _("Printed letters")


def how_written(samples: Iterable[Sample]) -> str:
    """All that decides whether two pieces may be compared. Pieces that differ are each described."""
    described = (
        [
            style(sample.conditions.joined),
            wording.device(sample.conditions.device),
            _("rows of {height:g} mm", height=sample.conditions.x_height_mm),
            _("true size") if sample.conditions.true_mm else _("not true size"),
            *[_("simulated")] * sample.summary.simulated,
        ]
        for sample in samples
    )
    return " / ".join(dict.fromkeys(" · ".join(facts) for facts in described))


def status(checked: Checked) -> str:
    if checked.status is Status.DONE:
        return date_of(checked.check_ups[-1])
    return {
        Status.NEVER: _("not assigned"),
        Status.WAITING: _("still to do"),
        Status.HALF_DONE: _("half done"),
    }[checked.status]


def how_many_done(everybody: Sequence[Checked]) -> str:
    done = sum(one.status is Status.DONE for one in everybody)
    return _("Done: {done} of {count}", done=done, count=len(everybody))


def what_was_found(finding: Finding) -> str:
    times = len(finding.written)
    if not times:
        return _("Left out, or in writing that could not be read")
    faults = (
        _("{fault}: {part} of {whole}", fault=fault_name(code), part=count, whole=times)
        for code, count in finding.faults
    )
    return " · ".join(faults) or ngettext("Written well {count} time", "Written well {count} times", times)


def practice_state(checked: Checked, character: str) -> str:
    if checked.findings[character].going is not Going.PRACTISE:
        return ""
    if all(one.lesson.text != character for one in checked.weak):
        return _("No lesson teaches it")
    if all(one.lesson.text != character for one in checked.unpractised):
        return _("Practised well since")
    return _("Not assigned yet") if checked.to_assign([character]) else _("Practice is assigned")


def own_faults(checked: Checked) -> list[tuple[str, str]]:
    """Each fault's name, and the letters to practise for it."""
    letters: dict[str, list[str]] = {}
    for finding in to_practise(checked.findings):
        letters.setdefault(finding.fault, []).append(finding.character)
    return [(fault_name(code), "  ".join(found)) for code, found in letters.items()]


class ClassFault(NamedTuple):
    character: str
    fault: str  # its name
    names: list[str]


def class_faults(letters: Iterable[ClassLetter]) -> list[ClassFault]:
    """Reversals come first, and then what the most learners share."""
    names: dict[tuple[str, str], list[str]] = {}
    for letter in letters:
        for checked, finding in letter.those(Going.PRACTISE):
            names.setdefault((letter.character, finding.fault), []).append(checked.learner.label)
    order = sorted(names, key=lambda key: (key[1] != REVERSED, -len(names[key])))
    return [ClassFault(character, fault_name(code), names[character, code]) for character, code in order]
