"""Writes a report in the form that its file's ending asks for."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from trainer.errors import UserError
from trainer.files import replacing
from trainer.language import _
from trainer.progress.model import Learner
from trainer.progress.review.export import write_csv, write_json
from trainer.progress.store import Store

_PAGE_ENDINGS = (".html", ".htm")
ENDINGS = (*_PAGE_ENDINGS, ".csv", ".json")


def write_report(
    path: Path,
    store: Store,
    who: Learner | Sequence[Learner],
    title: str | None = None,
    *,
    decimal_comma: bool = False,
    parents: bool = False,
    progress: Callable[[float], None] = lambda share: None,
) -> None:
    """For one learner, or a group under its title. `progress` may raise to cancel, which leaves no file."""
    ending = path.suffix.lower()
    if ending not in ENDINGS:
        raise UserError(
            _("A report cannot be written as {name}; end its name with .html, .csv or .json.", name=path.name)
        )
    if parents and ending not in _PAGE_ENDINGS:
        raise UserError(
            _("The page for parents cannot be written as {name}; end its name with .html.", name=path.name)
        )
    learners = [who] if isinstance(who, Learner) else list(who)
    if isinstance(who, Learner):
        title = who.label
    elif title is None:
        title = _("All learners")

    def in_turn() -> Iterator[Learner]:
        for done, learner in enumerate(learners):
            progress(done / len(learners))
            yield learner

    with replacing(path) as draft:
        if ending == ".json":
            with draft.open("wb") as binary:
                write_json(binary, store, in_turn())
            return
        with draft.open("w", encoding="utf-8", newline="") as file:
            if ending == ".csv":
                write_csv(file, store, in_turn(), decimal_comma=decimal_comma)
            elif parents:
                from trainer.progress.review.parents import write_for_parents

                write_for_parents(file, store, in_turn(), title)
            else:
                from trainer.progress.review.page import write_page  # only a page needs to load Jinja

                write_page(file, store, learners, in_turn(), title, isinstance(who, Learner))
