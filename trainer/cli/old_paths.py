"""Runs a benchmark that was started by its old module path, with the arguments that it took then."""

import argparse
from typing import Any, NoReturn

from trainer.bench.catalogue import Experiment, run_experiment
from trainer.bench.results import BenchRun
from trainer.cli.main import in_terminal
from trainer.errors import UserError
from trainer.language import _
from trainer.moved import MOVED


def count(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


# How each argument in `MOVED` is read. Its name is a field of `BenchRun`.
_ARGUMENTS: dict[str, dict[str, Any]] = {
    "fonts": {"nargs": "*"},
    "cases": {"nargs": "*"},
    "kills": {"nargs": "?", "type": count},
    "--kills": {"type": count},
    "--attempts": {"nargs": "+", "type": count, "default": ()},
    "--learners": {"type": count},
    "--stations": {"type": count},
    "--postgres": {"action": "store_true"},
    "--window": {"action": "store_true"},
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UserError(
            _("The arguments are wrong ({cause}); see `{command} --help`.", cause=message, command=self.prog)
        )


def run_old_path(path: str) -> None:
    """Prints the tables, and writes no report."""
    move = MOVED[path]
    with in_terminal():
        about = _("This is now `magpen bench {name}`.", name=move.experiment)
        parser = _Parser(prog=f"python -m {path}", description=about)
        for argument in move.arguments:
            parser.add_argument(argument, **_ARGUMENTS[argument])
        parser.add_argument("--quick", action="store_true", help=_("Fewer trials, for a first look."))
        run = BenchRun(**vars(parser.parse_args()))

        from trainer.bench.report import print_results

        print_results(run_experiment(Experiment(move.experiment), run))
