"""Where the shipped data and the user's own files are."""

import importlib.util
import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent
BUNDLE_MARK = "_bundled"  # a file that the installers put in the package


def is_bundled() -> bool:
    """True in the app that an installer made, to which pip can add nothing."""
    return (_PACKAGE / BUNDLE_MARK).exists()


def shipped(name: str) -> Path:
    """The read-only folder `lessons`, `assets` or `firmware`, in a wheel or in a checkout."""
    installed = _PACKAGE / "_data" / name
    return installed if installed.is_dir() else _PACKAGE.parent / name


def noto_fonts() -> Path:
    """The fonts that come with pygame_gui. Importing that package is slow, so it is only looked up."""
    package = importlib.util.find_spec("pygame_gui")
    assert package is not None and package.origin is not None
    return Path(package.origin).parent / "data"


def home() -> Path:
    """The folder for everything users make. It may not exist yet."""
    chosen = os.environ.get("MAGPEN_HOME")
    if chosen:
        return Path(chosen).expanduser().absolute()
    return platformdirs.user_data_path("magpen-trainer", appauthor=False)


def export_folder() -> Path:
    """Where the app puts pictures, reports and worksheets, so that people find them."""
    if os.environ.get("MAGPEN_HOME"):
        return home() / "exports"
    return platformdirs.user_documents_path() / "MagPen Trainer"
