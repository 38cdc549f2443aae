"""Words that several of the teacher's pages use."""

from pathlib import Path

from trainer.language import _, ngettext


def count_of_learners(count: int) -> str:
    return ngettext("{count} learner", "{count} learners", count)


def count_of_attempts(count: int) -> str:
    return ngettext("{count} attempt", "{count} attempts", count)


def last_drew(days_ago: int | None) -> str:
    if days_ago is None:
        return _("has not begun")
    if days_ago == 0:
        return _("last drew today")
    if days_ago == 1:
        return _("last drew yesterday")
    return ngettext("last drew {count} day ago", "last drew {count} days ago", days_ago)


def where_it_is(path: Path) -> str:
    return _("{file} is in\n{folder}", file=path.name, folder=path.parent)
