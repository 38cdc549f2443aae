"""Starts MagPen Trainer from a checkout; the same as the `magpen` command.

Any Python must be able to read this file, so that an old one can say that it is too old.
"""

import platform
import sys

if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.stderr.write(
            "This is Python " + platform.python_version() + ", which is too old; use Python 3.11 or later.\n"
        )
        sys.exit(2)

    from trainer.cli.main import main

    main()
