"""`python -m trainer.cli`: how the installed app starts, from a terminal or from a menu."""

import os
import sys
import traceback
from contextlib import suppress
from pathlib import Path

from trainer import folders
from trainer.cli.main import build_cli, in_terminal, main
from trainer.errors import UserError
from trainer.language import _


def start_from_menu() -> None:
    """With no terminal to read, whatever stops the app is shown in a box."""
    nowhere = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115 (it lasts as long as the process)
    sys.stdout, sys.stderr = sys.stdout or nowhere, sys.stderr or nowhere
    with in_terminal():
        try:
            build_cli()(prog_name="magpen")
        except Exception as error:
            from trainer.ui.alert import alert

            alert(str(error) if isinstance(error, UserError) else _log_failure())
            raise


def _log_failure() -> str:
    from trainer.ui.app import LOG_FILE

    path = folders.home() / LOG_FILE
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8") as log:
            traceback.print_exc(file=log)
    return _("Something went wrong inside the program; the details are in {path}.", path=path)


if __name__ == "__main__":
    if sys.stderr is None or os.environ.get("MAGPEN_NO_TERMINAL"):
        start_from_menu()
    else:
        main()
