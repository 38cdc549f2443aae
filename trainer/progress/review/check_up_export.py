"""Check-ups as plain values, for the CSV and the JSON. Nothing here is translated."""

from collections.abc import Sequence

from trainer.practice.checkup import CheckUp, Going, Sample, findings_of, trends_of
from trainer.practice.checkup.letters import REVERSED, UNREAD, fault_of
from trainer.practice.checkup.measures import share_legible

_CONDITIONS = ("text", "language", "joined", "true_mm")
_MEASURES = (
    *("completeness", "x_height_mm", "size", "size_spread", "off_line", "unevenness", "letter_gap"),
    *("letter_gap_spread", "word_gap", "slant_deg", "slant_spread_deg", "letters_per_minute"),
)
_LETTERS = ("letters_well", "letters_reversed", "letters_unread", "letters_left_out", "letter_faults")
_OF_THE_CHECK_UP = ("check_up", "letters_to_practise", "letters_to_watch")
COLUMNS = (
    "check_up_part",
    *_CONDITIONS,
    "row_x_height_mm",
    "legibility",
    "reversals",
    *_MEASURES,
    *_LETTERS,
    *_OF_THE_CHECK_UP,
)


def sample_values(sample: Sample) -> dict[str, object]:
    """What was not measured is None."""
    values: dict[str, object] = dict.fromkeys(name for name in COLUMNS if name not in _OF_THE_CHECK_UP)
    values |= {name: getattr(sample.conditions, name) for name in _CONDITIONS}
    values |= {
        "check_up_part": sample.part.value,
        "text": " ".join(sample.conditions.text.split()),
        "row_x_height_mm": sample.conditions.x_height_mm,
        "legibility": share_legible(sample.report) if sample.report else None,
    }
    if (report := sample.reading) is None:
        return values
    letters = [one for one in report.letters if one.character[0].isalnum()]
    judged = [(one.character, fault_of(one)) for one in letters if one.written and one.legible is not None]
    values |= {name: getattr(report, name) for name in _MEASURES}
    return values | {
        "reversals": len(report.reversals),
        "letters_well": " ".join(sign for sign, fault in judged if not fault),
        "letters_reversed": " ".join(sign for sign, fault in judged if fault == REVERSED),
        "letters_unread": " ".join(sign for sign, fault in judged if fault == UNREAD),
        "letters_left_out": " ".join(one.character for one in letters if one.written is False),
        "letter_faults": " ".join(f"{sign}:{fault}" for sign, fault in judged if fault),
    }


def rows_by_attempt(samples: Sequence[Sample], check_ups: Sequence[CheckUp]) -> dict[str, dict[str, object]]:
    """A sample that counts toward no check-up has only its own values."""
    rows = {sample.summary.id: sample_values(sample) for sample in samples}
    for number, check_up in enumerate(check_ups, start=1):
        findings = findings_of(check_ups[:number]).values()
        for sample in check_up.samples:
            rows[sample.summary.id] |= {
                "check_up": number,
                "letters_to_practise": " ".join(
                    one.character for one in findings if one.going is Going.PRACTISE
                ),
                "letters_to_watch": " ".join(one.character for one in findings if one.going is Going.WATCH),
            }
    return rows


def plain_check_up(so_far: Sequence[CheckUp]) -> dict[str, object]:
    """The last of one learner's check-ups, seen against those before it."""
    latest = so_far[-1]
    return {
        "check_up": len(so_far),
        "at": latest.at,
        "simulated": latest.simulated,
        "samples": [
            {"attempt_id": one.summary.id, "device": one.conditions.device} | sample_values(one)
            for one in latest.samples
        ],
        "letters": {
            sign: {"going": one.going, "written": len(one.written), "faults": dict(one.faults)}
            for sign, one in findings_of(so_far).items()
        },
        "changes": {
            one.measure.key: {"verdict": one.verdict, "since": one.since and one.since.summary.id}
            for one in trends_of(so_far)
        },
    }
