"""Class lists from spreadsheets: `entries` finds the children under their `headings`; `enrol` adds them."""

from trainer.progress.roster.enrol import Enrolment, enrol
from trainer.progress.roster.entries import Entry, in_class, read_roster

__all__ = ["Enrolment", "Entry", "enrol", "in_class", "read_roster"]
