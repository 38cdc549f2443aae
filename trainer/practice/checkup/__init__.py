"""What a learner's check-ups show. Everything here is pure. docs/checkup.md has the rules."""

from trainer.practice.checkup.letters import Finding, Going, findings_of, in_class, weak_letters
from trainer.practice.checkup.measures import MEASURES, Measure, Trend, Verdict, trends_of
from trainer.practice.checkup.samples import CheckUp, Part, Sample, check_ups_of, sample_of

__all__ = [
    "MEASURES",
    "CheckUp",
    "Finding",
    "Going",
    "Measure",
    "Part",
    "Sample",
    "Trend",
    "Verdict",
    "check_ups_of",
    "findings_of",
    "in_class",
    "sample_of",
    "trends_of",
    "weak_letters",
]
