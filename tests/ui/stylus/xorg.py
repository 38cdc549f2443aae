"""A real X server with no screen, whose input devices a test moves. See inputtest(4)."""

import os
import shutil
import socket
import struct
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tests.tools import require

SIZE = (1280, 720)
_SERVER = Path("/usr/lib/xorg/Xorg")  # not the wrapper, which wants a console
_DRIVERS = [
    _SERVER.with_name("modules") / name for name in ("drivers/dummy_drv.so", "input/inputtest_drv.so")
]
_PEN = 'Option "DeviceType" "PointerAbsoluteProximity"\nOption "PointerHasPressure" "true"'
_DEVICES = {
    "pen": _PEN,
    "eraser": _PEN,
    "mouse": 'Option "DeviceType" "PointerAbsolute"',
    "glass": 'Option "DeviceType" "Touch"',
}
_SCREEN = """
Section "ServerFlags"
Option "AutoAddDevices" "false"
Option "AutoAddGPU" "false"
EndSection
Section "Device"
Identifier "card"
Driver "dummy"
VideoRam 16000
EndSection
Section "Monitor"
Identifier "monitor"
HorizSync 5-200
VertRefresh 5-200
Modeline "only" 74.25 1280 1390 1430 1650 720 725 730 750
EndSection
Section "Screen"
Identifier "screen"
Device "card"
Monitor "monitor"
DefaultDepth 24
SubSection "Display"
Depth 24
Modes "only"
Virtual 1280 720
EndSubSection
EndSection
"""
_VERSION, _SYNC, _MOTION, _PROXIMITY, _BUTTON, _KEY, _TOUCH = range(7)
_TOUCHES = {"down": 18, "move": 19, "up": 20}
_AXES, _AXIS_STEPS, _PRESSURE_AXIS, _FULL_PRESSURE = 64, 0x10000, 4, 1000
_PATIENCE_S = 120


def _valuators(values):
    mask = sum(1 << axis for axis in values)
    return struct.pack(
        f"=I8s4x{_AXES}d{8 * _AXES}x",
        0,
        mask.to_bytes(8, "little"),
        *(values.get(n, 0) for n in range(_AXES)),
    )


def _place(at):
    return {axis: at[axis] * _AXIS_STEPS / SIZE[axis] for axis in (0, 1)}


class Device:
    """Each call returns once the server has dealt with the event. Places are pixels on the screen."""

    def __init__(self, connection):
        self._connection = connection
        self._send(_VERSION, struct.pack("=HH", 1, 1))
        connection.recv(12, socket.MSG_WAITALL)

    def _send(self, kind, body=b""):
        self._connection.sendall(struct.pack("=II", 8 + len(body), kind) + body)

    def _do(self, kind, body):
        self._send(kind, body)
        self._send(_SYNC)
        assert self._connection.recv(8, socket.MSG_WAITALL)

    def move(self, at, pressure=None):
        pressed = {} if pressure is None else {_PRESSURE_AXIS: pressure * _FULL_PRESSURE}
        self._do(_MOTION, struct.pack("=I4x", 1) + _valuators(_place(at) | pressed))

    def button(self, down, number=1):
        self._do(_BUTTON, struct.pack("=iiI4x", 1, number, down) + _valuators({}))

    def touch(self, action, at):
        self._do(_TOUCH, struct.pack("=II", 1, _TOUCHES[action]) + _valuators(_place(at)))

    def stroke(self, places, pressures=None, lift=True):
        pressures = [None] * len(places) if pressures is None else pressures
        self.move(places[0], pressures[0])
        self.button(True)
        for at, pressure in zip(places[1:], pressures[1:], strict=True):
            self.move(at, pressure)
        if lift:
            self.button(False)


class Server:
    def __init__(self, display, folder, stack):
        self.display, self._folder, self._stack = display, folder, stack

    def device(self, name):
        connection = self._stack.enter_context(socket.socket(socket.AF_UNIX))
        connection.settimeout(_PATIENCE_S)
        connection.connect(str(self._folder / name))
        return Device(connection)

    def plug(self, name, plugged):
        self._xinput("enable" if plugged else "disable", name)

    def flush(self):
        """By the time that it has served another client, the server has sent what it owed the app."""
        self._xinput("list")

    def _xinput(self, *words):
        environment = os.environ | {"DISPLAY": self.display}
        subprocess.run(
            ["xinput", *words], env=environment, capture_output=True, check=True, timeout=_PATIENCE_S
        )


def _configuration(folder):
    devices = "".join(
        f'Section "InputDevice"\nIdentifier "{name}"\nDriver "inputtest"\n{options}\n'
        f'Option "SocketPath" "{folder / name}"\nEndSection\n'
        for name, options in _DEVICES.items()
    )
    used = "".join(f'InputDevice "{name}"\n' for name in _DEVICES)
    return f'{_SCREEN}{devices}Section "ServerLayout"\nIdentifier "all"\nScreen "screen"\n{used}EndSection\n'


@contextmanager
def xorg():
    present = all(path.exists() for path in (_SERVER, *_DRIVERS)) and shutil.which("xinput")
    require(present, "xserver-xorg-core xserver-xorg-video-dummy xinput libxi6")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))  # a socket's path must be short
        (folder / "xorg.conf").write_text(_configuration(folder))
        (folder / "none").mkdir()
        command = [_SERVER, "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-novtswitch", "-sharevts"]
        command += [
            "-config",
            folder / "xorg.conf",
            "-configdir",
            folder / "none",
            "-logfile",
            folder / "log",
        ]
        process = stack.enter_context(
            subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        )
        stack.callback(process.terminate)
        number = process.stdout.readline().strip()
        assert number, (folder / "log").read_text()
        yield Server(f":{number}", folder, stack)
