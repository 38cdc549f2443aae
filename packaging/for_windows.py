"""The Windows installer, around the official embeddable Python. It can be built on any system."""

import re
import shutil
import sys
import sysconfig
import zipfile
from pathlib import Path

from bundle import HERE, RUNTIME, install_app, precompile, run, write_notices
from icon import write_icon

from trainer import __version__
from trainer.errors import UserError

_MARKERS = {
    "sys_platform": "win32",
    "platform_system": "Windows",
    "os_name": "nt",
    "platform_machine": "AMD64",
}
_VERSION = sysconfig.get_python_version()  # bytecode is compiled here, so the two must agree
_STEM = f"python{_VERSION.replace('.', '')}"
_NEEDED = ("python.exe", "pythonw.exe", f"{_STEM}.dll", f"{_STEM}.zip", "LICENSE.txt")
_WANTED = f'python.org\'s "Windows embeddable package (64-bit)" of Python {_VERSION}'
_HEADER_PLACE = slice(0x3C, 0x40)  # where a Windows program says where its header is
_AMD64_HEADER = b"PE\0\0\x64\x86"


def build(scratch: Path, dist: Path, embeddable: str) -> Path:
    top = scratch / "app"
    runtime = top / RUNTIME
    site = runtime / "packages"
    unpack_python(embeddable, runtime)
    if not shutil.which("makensis"):
        raise UserError("The installer is made by NSIS; install it (on Debian, apt-get install nsis).")
    (runtime / f"{_STEM}._pth").write_text(f"{_STEM}.zip\n.\npackages\n")
    install_app(site, scratch, ["win_amd64"], _MARKERS)
    precompile(site)
    write_notices(top, site, {"Python": runtime / "LICENSE.txt"})
    write_icon(runtime / "magpen.ico")
    (top / "magpen.cmd").write_text(f'@"%~dp0{RUNTIME}\\python.exe" -m trainer.cli %*\n', newline="\r\n")
    installer = scratch / f"magpen-trainer-{__version__}-windows-setup.exe"
    size_kb = sum(path.stat().st_size for path in top.rglob("*")) // 1024
    values = {"APP": top, "RUNTIME": RUNTIME, "OUT": installer, "VERSION": __version__, "SIZE_KB": size_kb}
    options = ["-V2", "-INPUTCHARSET", "UTF8", *(f"-D{name}={value}" for name, value in values.items())]
    run("makensis", *options, HERE / "installer.nsi")
    return Path(shutil.move(installer, dist / installer.name))


def unpack_python(embeddable: str, runtime: Path) -> None:
    """Takes the .zip as it is downloaded, or the folder that it was unpacked into."""
    source = Path(embeddable).expanduser()
    if not embeddable:
        raise UserError(f"Download {_WANTED}, and name it: make app-windows WINDOWS_PYTHON=FILE.")
    if not source.exists():
        raise UserError(f"There is no {source}; WINDOWS_PYTHON must name {_WANTED}.")
    not_it = UserError(f"{source} is not {_WANTED}; download that and name it.")
    try:
        if not source.is_dir():
            with zipfile.ZipFile(source) as archive:
                archive.extractall(runtime)
        elif (source / "python.exe").is_file():
            shutil.copytree(source, runtime)
    except (zipfile.BadZipFile, OSError):
        raise not_it from None
    for library in runtime.glob("python3*.dll"):
        minor = re.fullmatch(r"python3(\d+)", library.stem)
        if minor and int(minor[1]) != sys.version_info.minor:
            raise UserError(f"{source} is Python 3.{minor[1]}, but this build needs {_WANTED}.")
    if not all((runtime / name).is_file() for name in _NEEDED):
        raise not_it
    program = (runtime / "python.exe").read_bytes()
    if not program.startswith(_AMD64_HEADER, int.from_bytes(program[_HEADER_PLACE], "little")):
        raise UserError(f"{source} is for another kind of processor; this build needs {_WANTED}.")
