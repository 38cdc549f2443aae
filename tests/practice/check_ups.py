"""Simulated check-ups with known faults. Each kind is assessed once, and then only dated anew."""

import uuid
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache

from trainer.library import Catalogue, builtin_lessons
from trainer.progress.teaching import Teaching
from trainer.simulation.check_ups import Writer, simulated_check_up

NOON = datetime(2025, 10, 6, 12, tzinfo=UTC)


@cache
def catalogue():
    teaching = Teaching(library=Catalogue(builtin_lessons()))
    return teaching.catalogue_in(teaching.scheme_for(), "en")


@cache
def _assessed(mirrors, turns, unevenness):
    return simulated_check_up(catalogue(), Writer("pad", unevenness, mirrors=mirrors, turns=turns), NOON)


def check_up_records(mirrors="", turns="", at=NOON, assignments=(), unevenness=0.0, simulated=False):
    """The alphabet, and the sentence a minute later."""
    return [
        replace(
            record,
            summary=replace(
                record.summary,
                id=str(uuid.uuid4()),
                started_at=at + timedelta(minutes=minute),
                simulated=simulated,
            ),
            details=record.details | {"assignments": " ".join(assignments)},
        )
        for minute, record in enumerate(_assessed(mirrors, turns, unevenness))
    ]
