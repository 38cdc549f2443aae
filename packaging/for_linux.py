"""The Linux archive, around a copy of the Python that runs this."""

import os
import platform
import re
import shutil
import sys
import sysconfig
from pathlib import Path

from bundle import HERE, RUNTIME, install_app, precompile, remove, run, write_notices
from icon import write_icon

from trainer import __version__
from trainer.errors import UserError

_PYTHON = f"python{sysconfig.get_python_version()}"
_UNUSED_STANDARD = (
    "__pycache__", "site-packages", "dist-packages", "sitecustomize.py", "config-*", "test", "_test*",
    "xx*", "idlelib", "tkinter", "_tkinter*", "turtle*", "lib2to3", "ensurepip", "distutils", "pydoc_data",
    "curses", "_curses*", "readline*", "_dbm*", "_gdbm*", "nis.*", "_crypt.*", "_uuid.*",
)  # fmt: skip
# Every desktop Linux has these, and its graphics drivers need its own copies.
_SYSTEM_LIBRARY = re.compile(r"lib(c|m|dl|rt|util|pthread|z|gcc_s|stdc\+\+)\.so")
_COMPRESSOR = "xz --threads=0 --block-size=64MiB --x86 --lzma2=preset=5,dict=16MiB"
_OLDEST_GLIBC_MINOR = 5  # the first that wheels were made for


def build(scratch: Path, dist: Path) -> Path:
    if sys.platform != "linux" or not shutil.which("xz"):
        raise UserError("The Linux app is built on Linux, with xz; on Debian, apt-get install xz-utils.")
    top = scratch / "magpen-trainer"
    runtime = top / RUNTIME
    site = runtime / "packages"
    notices = _copy_python(runtime)
    install_app(site, scratch, _platforms(), {})
    _strip(list(site.glob("fontTools/**/*.so")))
    precompile(runtime)
    write_notices(top, site, notices)
    write_icon(top / "magpen-trainer.png")
    shutil.copytree(HERE / "linux", top, dirs_exist_ok=True)
    archive = scratch / f"magpen-trainer-{__version__}-linux-{platform.machine()}.tar.xz"
    run(
        "tar",
        "-cf",
        archive,
        "-I",
        _COMPRESSOR,
        "--sort=name",
        "--owner=0",
        "--group=0",
        "-C",
        scratch,
        top.name,
    )
    return Path(shutil.move(archive, dist / archive.name))


def _platforms() -> list[str]:
    """Wheels that this machine's C library can run, the most widely usable first."""
    newest = int(platform.libc_ver()[1].split(".")[1])
    tags = ["2014", *(f"_2_{minor}" for minor in range(_OLDEST_GLIBC_MINOR, newest + 1))]
    return [f"manylinux{tag}_{platform.machine()}" for tag in tags]


def _copy_python(runtime: Path) -> dict[str, Path]:
    """Copies it with the libraries that it needs, and returns their notices."""
    standard, libraries = Path(sysconfig.get_path("stdlib")), runtime / "lib"
    shutil.copytree(standard, libraries / _PYTHON, ignore=shutil.ignore_patterns(*_UNUSED_STANDARD))
    python = Path(shutil.copy(Path(sys.executable).resolve(), runtime / "python"))
    # This file shuts out every other Python, and the variables that name one.
    (runtime / "python._pth").write_text(f"lib/{_PYTHON}\nlib/{_PYTHON}/lib-dynload\npackages\n")
    originals = [Path(sys.executable).resolve()]
    originals += [standard / one.relative_to(libraries / _PYTHON) for one in libraries.rglob("*.so")]
    notices = {"Python": standard / "LICENSE.txt"}
    for name, found in sorted(set(re.findall(r"(\S+) => (/.*) \(", run("ldd", *originals)))):
        if not _SYSTEM_LIBRARY.match(name):
            shutil.copy(found, libraries / name)
            if not name.startswith("libpython"):
                notices[name] = _debian_notice(name)
    binaries = [python, *libraries.rglob("*.so*")]
    _strip(binaries)
    for binary in binaries:  # LD_LIBRARY_PATH would reach the system's programs too, such as its voice
        way = os.path.relpath(libraries, binary.parent)
        run(Path(sysconfig.get_path("scripts")) / "patchelf", "--set-rpath", f"$ORIGIN/{way}", binary)
    remove(libraries.rglob("*.a"))
    return notices


def _debian_notice(library: str) -> Path:
    owners = run("dpkg", "--search", f"*/{library}").splitlines() if shutil.which("dpkg") else []
    for owner in owners:
        if (notice := Path("/usr/share/doc", owner.partition(":")[0], "copyright")).is_file():
            return notice
    raise UserError(f"The licence of {library} was not found; build on Debian or Ubuntu.")


def _strip(binaries: list[Path]) -> None:
    if binaries and shutil.which("strip"):
        run("strip", "--strip-unneeded", *binaries)
