"""The quick parts of building the installers. packaging/try-linux tries a built one."""

import importlib
import shlex
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from trainer import folders
from trainer.authoring import japanese
from trainer.cli import __main__ as installed
from trainer.cli.main import main
from trainer.errors import UserError
from trainer.ui import alert

PACKAGING = Path(__file__).parents[1] / "packaging"
MINOR = sys.version_info.minor
AMD64, ARM64 = 0x8664, 0xAA64


@pytest.fixture
def script(monkeypatch):
    monkeypatch.setattr(sys, "path", [str(PACKAGING), *sys.path])
    return importlib.import_module


def embeddable(path, minor=MINOR, machine=AMD64):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("python.exe", b"MZ".ljust(60) + b"\x40\0\0\0PE\0\0" + machine.to_bytes(2, "little"))
        for name in (
            "pythonw.exe",
            "python3.dll",
            f"python3{minor}.dll",
            f"python3{minor}.zip",
            "LICENSE.txt",
        ):
            archive.writestr(name, "")
    return str(path)


def test_the_embeddable_python_may_be_packed_or_unpacked(script, tmp_path):
    unpack = script("for_windows").unpack_python
    unpack(embeddable(tmp_path / "python.zip"), tmp_path / "first")
    unpack(str(tmp_path / "first"), tmp_path / "second")
    assert (tmp_path / "second" / "pythonw.exe").is_file()


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (lambda path: "", "WINDOWS_PYTHON=FILE"),
        (str, "There is no"),
        (lambda path: __file__, "is not python.org's"),
        (lambda path: str(path.parent), "is not python.org's"),
        (lambda path: embeddable(path, minor=9), r"is Python 3\.9"),
        (lambda path: embeddable(path, machine=ARM64), "another kind of processor"),
    ],
)
def test_any_other_python_is_refused_with_the_one_that_is_needed(script, tmp_path, given, cause):
    with pytest.raises(UserError, match=cause) as refusal:
        script("for_windows").unpack_python(given(tmp_path / "python.zip"), tmp_path / "runtime")
    assert f"of Python 3.{MINOR}" in str(refusal.value)


def test_dependencies_are_those_of_the_system_built_for(script, tmp_path):
    packages = {
        "app": ["Data_Base[fast]; extra == 'school'", "lint; extra == 'dev'", "tty; os_name != 'nt'"],
        "data_base": ["zones; os_name == 'nt'", "engine; extra == 'fast'", "app"],
    }
    for name, needs in packages.items():
        folder = tmp_path / f"{name}-1.dist-info"
        folder.mkdir()
        lines = [f"Name: {name}", "Version: 1", *(f"Requires-Dist: {need}" for need in needs)]
        (folder / "METADATA").write_text("\n".join(lines))
    lacking = script("bundle").lacking(tmp_path, Requirement("app[school]"), {"os_name": "nt"})
    assert set(lacking) == {"zones", "engine"}


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
def test_the_menu_entry_names_the_app_wherever_it_is_and_can_be_removed(tmp_path):
    app, home = shutil.copytree(PACKAGING / "linux", tmp_path / 'Zoë\'s "best" app'), tmp_path / "user"
    (app / "magpen-trainer.png").touch()
    settings = {"HOME": str(home), "PATH": "/usr/bin:/bin"}
    subprocess.run([app / "add-to-menu"], env=settings, check=True)
    entry = (home / ".local/share/applications/magpen-trainer.desktop").read_text()
    (command,) = (line for line in entry.splitlines() if line.startswith("Exec="))
    assert shlex.split(command.replace("\\\\", "\\"))[-1] == str(app / "magpen")
    assert (home / ".local/bin/magpen").resolve() == app / "magpen"
    subprocess.run([app / "add-to-menu", "--remove"], env=settings, check=True)
    assert all(path.is_dir() for path in home.rglob("*"))


def test_what_is_left_out_says_so_and_does_not_send_people_to_pip(monkeypatch, capsys):
    monkeypatch.setattr(folders, "BUNDLE_MARK", "py.typed")  # a file that is there
    monkeypatch.setattr(japanese, "_data_folder", lambda: None)
    assert "left out" in japanese.why_no_japanese()
    with pytest.raises(SystemExit) as ending:
        main(["bench", "speed"])
    assert ending.value.code == 2 and "speed is left out" in capsys.readouterr().err


@pytest.mark.parametrize("error", [UserError("The disk is full."), KeyError("a fault")])
def test_with_no_terminal_what_stops_the_app_is_shown(monkeypatch, home, error):
    def fail(**options):
        raise error

    shown = []
    monkeypatch.setattr("trainer.ui.start.run_app", fail)
    monkeypatch.setattr(alert, "alert", shown.append)
    for name, value in (("argv", ["magpen"]), ("stdout", None), ("stderr", None)):
        monkeypatch.setattr(sys, name, value)
    with pytest.raises((SystemExit, KeyError)):
        installed.start_from_menu()
    if isinstance(error, UserError):
        assert shown == ["The disk is full."]
    else:
        assert "magpen.log" in shown[0] and "a fault" in (home / "magpen.log").read_text(encoding="utf-8")
