"""Plain words for stored values, the same in the app, the report and the terminal."""

from trainer.language import N_, _, ngettext
from trainer.practice.records import AttemptSummary
from trainer.practice.words import PHASE_NAMES
from trainer.progress.overview import Cell, Trouble

_DEVICE_NAMES = {
    "mouse": N_("mouse or stylus"),
    "touch": N_("touch screen"),
    "stylus": N_("stylus"),
    "pad": N_("pad"),
    "tablet": N_("tablet"),
}


def last_seen(days: int | None) -> str:
    """A label that stands alone. `days` is None for a learner who has never drawn."""
    if days is None:
        return _("not yet")
    if days == 0:
        return _("today")
    if days == 1:
        return _("yesterday")
    return ngettext("{count} day ago", "{count} days ago", days)


def absence(days: int | None) -> str:
    return _("has not begun") if days is None else ngettext("{count:,} day", "{count:,} days", days)


def device(name: str) -> str:
    return _(_DEVICE_NAMES[name]) if name in _DEVICE_NAMES else name


def guidance(attempt: AttemptSummary) -> str:
    return _("guided {strength:.0%}", strength=attempt.strength) if attempt.guided else _("unguided")


def conditions(attempt: AttemptSummary, *, say_simulated: bool = True) -> str:
    facts = [_(PHASE_NAMES[attempt.phase]), guidance(attempt), device(attempt.device)]
    if attempt.simulated and say_simulated:
        facts.append(_("simulated"))
    return " · ".join(facts)


def outcome(attempt: AttemptSummary) -> str:
    """The grade, or why there is none to speak of."""
    if attempt.interrupted:
        return _("not finished")
    if not attempt.has_drawing:
        return _("no stroke finished")
    return _("{percent:.0f}%", percent=attempt.percent)


def titles(cells: list[Cell]) -> str:
    """For the cells of `Overview.stuck`, whose titles are ready to show."""
    first, *others = cells
    if not others:
        return first.title
    return ngettext("{title} and {count} more", "{title} and {count} more", len(others), title=first.title)


def trouble(lesson: Trouble) -> str:
    if lesson.stuck:
        return ngettext(
            "{count} of {tried} stuck", "{count} of {tried} stuck", lesson.stuck, tried=lesson.tried
        )
    return _("{share:.0%} under 2 stars", share=lesson.missed_share)
