"""What check-ups show, and what the coach makes of it."""

from dataclasses import replace
from datetime import timedelta

import msgspec
import pytest

from tests.practice.check_ups import NOON, catalogue, check_up_records
from tests.progress.samples import attempt
from trainer.practice.checkup import (
    Finding,
    Going,
    Verdict,
    check_ups_of,
    findings_of,
    in_class,
    sample_of,
    trends_of,
    weak_letters,
)
from trainer.practice.coach import afresh, plan_attempt, recommend
from trainer.practice.preferences import Preferences
from trainer.practice.records import Phase

MONTH = timedelta(days=35)


def samples(*arguments, **options):
    return [sample_of(record) for record in check_up_records(*arguments, **options)]


def reporting(sample, **changes):
    return replace(sample, report=msgspec.structs.replace(sample.report, **changes))


def unread(sample, characters):
    letters = (
        msgspec.structs.replace(one, legible=False) if one.character in characters else one
        for one in sample.report.letters
    )
    return reporting(sample, letters=tuple(letters))


def verdicts(*pieces):
    return {one.measure.key: one.verdict for one in trends_of(check_ups_of(pieces))}


def test_exactly_the_letters_that_were_spoilt_are_to_be_practised():
    findings = findings_of(check_ups_of(samples("bd", "o")))
    weak = {sign: one.fault for sign, one in findings.items() if one.going is not Going.WELL}
    assert weak == {"b": "mirrored", "d": "mirrored", "o": "wrong-way-round"}
    assert len(findings["b"].written) == 3  # a b c, big, bed


def test_a_letter_that_is_not_read_once_is_only_watched():
    first, later = (unread(samples(at=at)[0], "q") for at in (NOON, NOON + MONTH))
    assert findings_of(check_ups_of([later]))["q"].going is Going.WATCH
    assert findings_of(check_ups_of([first, later]))["q"].going is Going.PRACTISE


def test_a_scribble_blames_no_letter_and_does_not_replace_a_good_go():
    scribble = unread(samples(at=NOON + timedelta(hours=1))[0], "abcdefghijklmnopqrstuvw")
    assert {one.going for one in findings_of(check_ups_of([scribble])).values()} == {Going.UNSEEN}
    assert verdicts(scribble)["reversals"] is Verdict.NOT_MEASURED
    (only,) = check_ups_of([*samples(), scribble])
    assert scribble not in only.samples


def test_parts_of_one_assignment_belong_together_across_days():
    later = NOON + timedelta(days=3)
    assert len(check_ups_of([samples(assignments=["1"])[0], samples(at=later, assignments=["1"])[1]])) == 1
    assert len(check_ups_of([samples(assignments=["1"])[0], samples(at=later, assignments=["2"])[1]])) == 2


def test_writing_that_grew_even_is_noticed_and_the_same_writing_is_not():
    grown = verdicts(*samples(unevenness=0.25), *samples(at=NOON + MONTH))
    assert grown["size_spread"] is grown["unevenness"] is Verdict.DOWN
    assert set(verdicts(*samples(), *samples(at=NOON + MONTH)).values()) == {Verdict.STEADY}


def test_slow_growth_shows_against_the_first_check_up():
    spreads = enumerate((0.25, 0.18, 0.11))
    steps = [reporting(samples(at=NOON + step * MONTH)[1], size_spread=value) for step, value in spreads]
    assert verdicts(*steps[:2])["size_spread"] is Verdict.STEADY
    assert verdicts(*steps)["size_spread"] is Verdict.DOWN


@pytest.mark.parametrize(
    "other",
    [{"device": "touch"}, {"x_height_mm": 10.0}, {"true_mm": False}, {"joined": True}, {"text": "Hi"}],
)
def test_unlike_samples_are_never_compared(other):
    first = samples(unevenness=0.25)[1]
    first = replace(first, conditions=replace(first.conditions, **other))
    assert verdicts(first, *samples(at=NOON + MONTH))["size_spread"] is Verdict.UNLIKE


@pytest.mark.parametrize(
    ("weak", "well", "going"),
    [
        (0, 0, Going.UNSEEN),
        (0, 9, Going.WELL),
        (1, 3, Going.WATCH),
        (3, 27, Going.WATCH),
        (6, 24, Going.PRACTISE),
    ],
)
def test_a_letter_in_a_class(weak, well, going):
    assert in_class([Finding("b", Going.PRACTISE)] * weak + [Finding("b", Going.WELL)] * well) is going


def drawn(lesson_id, minutes, **changes):
    changes = {"stars": 3, "strength": 0.0, "phase": Phase.MEMORY} | changes
    return attempt(
        0, catalogue().get(lesson_id), started_at=NOON + timedelta(minutes=minutes), **changes
    ).summary


@pytest.mark.parametrize("assigned", [[], ["print-b"]])
def test_a_mastered_letter_comes_up_until_it_has_gone_well_since(assigned):
    weak = weak_letters(check_ups_of(samples("bd", "o")), catalogue())[:1]
    history, now = [drawn("print-b", -10)], NOON + timedelta(hours=1)

    def onward():
        return recommend(catalogue(), history, now, assigned, weak=weak)

    assert recommend(catalogue(), history, now, assigned).lesson.id != "print-b"
    assert (onward().lesson.id, onward().reason) == ("print-b", "It faced the other way in your check-up.")
    assert plan_attempt(weak[0].lesson, afresh(history, weak), Preferences(), now).phase is Phase.WATCH
    history.append(drawn("print-b", 10, phase=Phase.TRACE, strength=0.6))
    assert onward().lesson.id == "print-b"
    history.append(drawn("print-b", 11))
    assert onward().lesson.id != "print-b"
    assert afresh(history, weak) == history


def test_a_joined_check_up_leads_to_joined_letters():
    joined = [replace(one, conditions=replace(one.conditions, joined=True)) for one in samples("bd", "o")]
    weak = weak_letters(check_ups_of(joined), catalogue())
    assert [one.lesson.id for one in weak] == ["cursive-b", "cursive-d", "cursive-o"]


def test_letters_from_the_check_up_take_turns_with_other_work():
    weak = weak_letters(check_ups_of(samples("bd", "o")), catalogue())
    history = [drawn("print-b", 10 + minute, phase=Phase.TRACE, strength=0.6) for minute in range(3)]
    onward = recommend(catalogue(), history, NOON + timedelta(hours=1), weak=weak)
    assert onward.lesson not in [one.lesson for one in weak]
