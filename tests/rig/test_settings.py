import pytest

from trainer.control import MagnetModel
from trainer.errors import UserError
from trainer.rig import link
from trainer.rig.emulator.whole_rig import ALIGNMENT
from trainer.rig.hardware import PAD_NEEDS_HELP, Rig
from trainer.rig.settings import RigSettings, change_rig_settings, load_rig_settings, save_magnet
from trainer.rig.status import Order


def test_changes_add_up_and_survive_a_windows_editor(home):
    assert load_rig_settings(home) == RigSettings()
    change_rig_settings(home, {"calibration": ALIGNMENT, "stage.port": "\\\\.\\COM12"})
    change_rig_settings(home, {"stage.travel_mm": "230, 140", "pad.dynamic_baseline": "true"})
    save_magnet(home, MagnetModel(moment=1.1, height_mm=25))
    path = home / "rig.toml"
    path.write_bytes(path.read_text().replace("\n", "\r\n").encode("utf-16"))

    stored = load_rig_settings(home)
    assert (stored.calibration, stored.stage.port, stored.stage.travel_mm) == (
        ALIGNMENT,
        "\\\\.\\COM12",
        (230, 140),
    )
    assert (stored.pad.dynamic_baseline, stored.magnet.model) == (True, MagnetModel(moment=1.1, height_mm=25))


@pytest.mark.parametrize(
    "change",
    [
        {"stage.speed": "301"},
        {"stage.heat_budget": "nan"},
        {"stage.travel_mm": "240"},
        {"pad.detail": "finest"},
        {"magnet.tilt_deg": "80"},
        {"magnet.height_mm": "3"},
        {"pad.port": "COM3"},
        {"stage.port": "a\0b"},
        {"pad.colour": "red"},
        {"format": "2"},
        {"calibration": "good"},
    ],
    ids=str,
)
def test_a_bad_change_is_refused_and_the_file_kept(home, change):
    before = change_rig_settings(home, {"stage.port": "COM3"})
    with pytest.raises(UserError, match=next(iter(change))):
        change_rig_settings(home, change)
    assert load_rig_settings(home) == before


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("format = 2\n[laser]\non = true", "newer MagPen Trainer"),
        ("[stage]\nheat_buget = 0.1", "heat_buget"),
        (
            "[calibration]\noffset_mm = [nan, 0]",
            "offset",
        ),
        ("[stage", "has a mistake"),
    ],
)
def test_a_faulty_file_is_explained_and_no_device_is_used_until_it_is_mended(home, monkeypatch, text, words):
    monkeypatch.setattr(link, "serial_ports", lambda: [link.Port(str(home / "pad"), 0x2C2F, 3)])
    home.mkdir()
    (home / "rig.toml").write_text(text)
    rig = Rig.of_this_computer(home)
    rig.poll(0.0)
    assert words in rig.findings()[0].text
    assert (rig.pad.path, rig.take_messages()) == ("", [PAD_NEEDS_HELP])

    (home / "rig.toml").unlink()
    rig.obey(Order.RETRY)
    rig.poll(1.0)
    assert "There is no port" in rig.findings()[0].text
