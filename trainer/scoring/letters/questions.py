"""What is found in a letter, and how many stars it leaves."""

from dataclasses import dataclass
from enum import StrEnum

from trainer.scoring.advice.sayings import Advice


class Question(StrEnum):
    """What a teacher asks of a letter, the most important first."""

    LETTER = "letter"  # is it this letter?
    FORMATION = "formation"  # was it formed well?
    SITTING = "sitting"  # does it sit well on the lines?


@dataclass(frozen=True)
class Finding:
    question: Question
    most_stars: int
    advice: Advice
