"""What both installers hold beside a Python: the app, its libraries, and their notices."""

import compileall
import os
import pickle
import py_compile
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from trainer.errors import UserError
from trainer.folders import BUNDLE_MARK

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parent
RUNTIME = "magpen-runtime"  # the one folder that an upgrade replaces, so no user's folder may be called so
_EXTRAS = "postgres"

# Of CasADi's 280 MB, guidance needs only these. The Linux plug-ins load the library by its versioned name.
_CASADI_KEPT = (
    "*.py", "_casadi.*", "libcasadi.so.*", "libcasadi.dll", "libdaqp.so", "libdaqp.dll",
    "libcasadi_conic_daqp.so", "libcasadi_conic_daqp.dll", "libcasadi_linsol_ldl.so",
    "libcasadi_linsol_ldl.dll", "libstdc++-6.dll", "libgcc_s_seh-1.dll", "libwinpthread-1.dll",
)  # fmt: skip
_CASADI_NOTICES = ("casadi", "casadi-sundials", "daqp-external", "ghc-external", "libz-external",
                   "libzip-external", "tinyxml2-*", "FMI-*")  # fmt: skip
_UNUSED = (
    "bin", "dummy.txt", "**/__pycache__", "**/tests", "**/*.pyi", "**/*.c", "**/*.h", "**/*.a", "**/*.lib",
    "**/*.pyx", "**/*.pxd", "*.dist-info/direct_url.json", "numpy/f2py", "numpy/distutils", "pygame/docs",
    "pygame/examples", "matplotlib/mpl-data/sample_data", "pygame_gui/data/*Italic.ttf",
    "pygame_gui/core", "pygame_gui/elements", "pygame_gui/windows", "PIL/_avif.*", "pillow.libs/libavif*",
    "sqlalchemy/testing", "alembic/testing", "mpl_toolkits/axisartist", "matplotlib/backends/web_backend",
)  # fmt: skip
# A school may add any language, so each keeps its name, plurals, numbers and dates. These are the bulk.
_BABEL_UNUSED = (
    "unit_patterns", "unit_display_names", "compound_unit_patterns", "currency_names",
    "currency_names_plural", "time_zones", "meta_zones", "date_fields", "interval_formats",
)  # fmt: skip
_SELDOM_IMPORTED = re.compile(r"matplotlib|mpl_toolkits|pygments.(lexers|styles)|pydantic.v1")
_NOTICE_NAMES = ("licen", "copying", "notice", "lgpl", "ofl")


def run(*command: str | Path) -> str:
    """The command's output. If it fails, so does the build, with its last words."""
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        cause = (done.stderr or done.stdout).strip().rpartition("\n")[2]
        raise UserError(f"The build stopped, because {Path(command[0]).name} failed: {cause}")
    return done.stdout


def remove(paths: Iterable[Path]) -> None:
    for path in list(paths):
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def install_app(site: Path, scratch: Path, platforms: Iterable[str], markers: Mapping[str, str]) -> None:
    """Fills `site` from wheels for these platforms, at the versions that the tests here have run with."""
    run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", scratch)
    (wheel,) = scratch.glob("*.whl")
    tested: dict[str, str] = {canonicalize_name(one.name): one.version for one in metadata.distributions()}
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-compile"]
    pip += ["--only-binary=:all:", f"--target={site}", *(f"--platform={name}" for name in platforms)]
    wanted = [str(wheel)]
    while wanted:  # pip would choose dependencies for this system, whichever platform it is given
        run(*pip, *wanted)
        wanted = [
            f"{name}=={tested[name]}" if name in tested else f"{name}{need.specifier}"
            for name, need in lacking(site, Requirement(f"magpen-trainer[{_EXTRAS}]"), markers).items()
        ]
    _trim(site)
    (site / "trainer" / BUNDLE_MARK).touch()


def lacking(site: Path, root: Requirement, markers: Mapping[str, str]) -> dict[str, Requirement]:
    """What `root` needs on the system that `markers` describes, as far as `site` shows, and is not there."""
    present = {canonicalize_name(one.name): one for one in metadata.distributions(path=[str(site)])}
    missing: dict[str, Requirement] = {}
    waiting, seen = [root], {root}
    while waiting:
        need = waiting.pop()
        name = canonicalize_name(need.name)
        if name not in present:
            missing[name] = need
            continue
        systems = [{**markers, "extra": extra} for extra in ("", *need.extras)]
        for other in map(Requirement, present[name].requires or ()):
            if other not in seen and (not other.marker or any(map(other.marker.evaluate, systems))):
                seen.add(other)
                waiting.append(other)
    return missing


def _trim(site: Path) -> None:
    casadi = site / "casadi"
    (casadi / "licenses").mkdir()
    for pattern in _CASADI_NOTICES:
        for folder in casadi.glob(f"include/licenses/{pattern}"):
            folder.rename(casadi / "licenses" / folder.name)
    remove(one for one in casadi.iterdir() if not any(map(one.match, (*_CASADI_KEPT, "licenses", "tools"))))
    for licence in site.glob("pygame/docs/generated/LGPL.txt"):
        licence.rename(site / "pygame" / licence.name)
    for pattern in _UNUSED:
        remove(site.glob(pattern))
    for path in site.glob("babel/locale-data/*.dat"):
        locale = pickle.loads(path.read_bytes())
        path.write_bytes(pickle.dumps(locale | {key: {} for key in _BABEL_UNUSED if key in locale}))


def precompile(folder: Path) -> None:
    """The app's folder may be read-only, and unpacking changes the times that bytecode is checked by."""
    compileall.compile_dir(
        folder,
        quiet=2,
        rx=_SELDOM_IMPORTED,
        workers=os.cpu_count() or 1,
        stripdir=str(folder),
        invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH,
    )


def write_notices(top: Path, site: Path, others: Mapping[str, Path]) -> None:
    """NOTICES.txt: every package with its licence, then the texts. `others` are those that no wheel has."""
    packages = sorted(metadata.distributions(path=[str(site)]), key=lambda one: one.name.lower())
    parts = [(HERE / "notices.txt").read_text(encoding="utf-8")]
    parts += [_credit(one) for one in packages if one.name != "magpen-trainer"]
    texts = dict(others)
    for path in sorted(site.rglob("*")):
        name = path.relative_to(site).as_posix()
        is_notice = any(part.startswith(_NOTICE_NAMES) for part in name.lower().split("/"))
        if is_notice and path.is_file() and path.suffix not in (".py", ".pyc"):
            texts[name] = path
    for name, path in texts.items():
        parts.append(f"\n{'=' * 78}\n{name}\n{'=' * 78}\n{path.read_text('utf-8', errors='replace')}")
    (top / "NOTICES.txt").write_text("\n".join(parts), encoding="utf-8")


def _credit(package: metadata.Distribution) -> str:
    def values(*fields: str) -> list[str]:
        return [value for field in fields for value in package.metadata.get_all(field) or ()]

    classified = [one.rpartition(" :: ")[2] for one in values("Classifier") if one.startswith("License ::")]
    licences = [*values("License-Expression"), *classified, *values("License"), "see its text below"]
    licence = next(one for one in licences if one not in ("", "OSI Approved"))
    links = sorted(
        values("Project-URL"), key=lambda link: not link.lower().startswith(("source", "home", "repo"))
    )
    address = [*values("Home-page"), *links, ""][0].rpartition(" ")[2]
    return f"{package.name} {package.version}: {licence.splitlines()[0]}  {address}".rstrip()
