"""Database addresses with their passwords, and the teacher's PIN."""

import logging
import os
from pathlib import Path

import pytest

from trainer.errors import UserError
from trainer.progress import open_store
from trainer.progress.db.address import parse_address
from trainer.progress.pin import Pin

SECRET = "s3cr3t"


@pytest.mark.parametrize(
    "password", [SECRET, f"a@{SECRET}", f"{SECRET}/?#:x", f"1/{SECRET}@x/y", f"{SECRET} é"]
)
def test_a_password_needs_no_escaping_and_is_never_shown(password):
    server = parse_address(f" postgres://teacher:{password}@[::1]:5433/school?sslmode=require ")
    assert (server.password, server.options) == (password, {"sslmode": "require"})
    assert str(server) == "postgresql://teacher@[::1]:5433/school"
    assert SECRET not in repr(server)


@pytest.mark.parametrize(
    "address",
    [
        f"postgresql:/teacher:{SECRET}@localhost/school",
        f"postgresql://teacher:{SECRET}@localhost",
        f"postgresql://teacher:{SECRET}/school",
        f"postgresql://teacher:{SECRET}@localhost:99999/school",
        f"postgresql://teacher@localhost/school?password=x@{SECRET}",
        f"mysql://teacher:{SECRET}@localhost/school",
        f"teacher:{SECRET}@localhost/school",
        f"host=localhost password={SECRET}",
        "sqlite://",
        "sqlite:///:memory:",
    ],
)
def test_a_mistaken_address_is_not_repeated_back(address):
    with pytest.raises(UserError, match="address") as refusal:
        parse_address(address)
    assert SECRET not in str(refusal.value)


def test_a_file_is_a_path_or_a_url(tmp_path, monkeypatch, magpen):
    monkeypatch.chdir(tmp_path)
    assert (
        parse_address("a.db")
        == parse_address("sqlite:///a.db")
        == parse_address(f"sqlite:///{tmp_path}/a.db")
    )
    assert "no database" in magpen("learners", "--db", "a.db").err
    assert not Path("a.db").exists()


def test_no_command_prints_or_logs_the_password(server, magpen, home, caplog, tmp_path):
    caplog.set_level(logging.DEBUG)
    caplog.set_level(logging.DEBUG, "sqlalchemy")
    url = server.new_database()
    as_option = url.replace(f":{server.password}", "") + f"?password={server.password}"
    runs = {
        "refused the user name or password": (
            "database",
            "use",
            url.replace(server.password, server.password + "x"),
        ),
        "does not exist": ("learners", "--db", url + "x"),
        "mistaken option": ("learners", "--db", url + "?colour=red"),
        "Added 0": ("database", "move", "--to", as_option),
        "now uses": ("database", "use", url),
        f"magpen@127.0.0.1:{server.port}": ("database",),
        "Backed up": ("backup", "--out", tmp_path / "copy.sqlite"),
        "Restored": ("backup", "restore", tmp_path / "copy.sqlite"),
        "into itself": ("database", "move", "--db", url, "--to", url),
    }
    for expected, arguments in runs.items():
        result = magpen(*arguments)
        assert expected in result.out + result.err
        assert server.password not in result.out + result.err + caplog.text
    assert os.name == "nt" or (home / "settings.toml").stat().st_mode & 0o077 == 0
    assert "progress.sqlite" in magpen("database", "use", "local").out


def test_the_pin_is_salted_shared_by_stations_and_can_be_reset(store, url, magpen, tmp_path):
    def stored():
        with store.database.reading() as connection:
            return connection.exec_driver_sql("SELECT value FROM shared_settings").scalar()

    store.pin.set("24682468")
    first = stored()
    store.pin.set("24682468")
    assert first != stored()
    assert "24682468" not in first
    with open_store(url, home=tmp_path / "other") as other:
        assert (other.pin.check("1111"), other.pin.check("٢٤٦٨2468")) == (False, True)
        assert magpen("pin", "reset", "--db", url).status == 0
        assert not other.pin.is_set()
    with pytest.raises(UserError, match="4 to 12 digits"):
        store.pin.set("123")


def test_wrong_tries_are_slowed_and_restarting_does_not_help(local, home, monkeypatch):
    monkeypatch.setattr("trainer.progress.pin._ROUNDS", 10)
    local.pin.set("2468")
    now, waits = 1000.0, []
    for _ in range(10):
        pin = Pin(home, clock=lambda: now)  # noqa: B023
        now += pin.wait_s()
        assert not pin.check("0000")
        waits.append(pin.wait_s())
    assert waits == [0, 0, 5, 10, 20, 40, 80, 160, 300, 300]
    with pytest.raises(UserError, match="wait 300 seconds"):
        pin.check("2468")
    now -= 1e6  # a clock that is put back does not lock the teacher out for days
    now += pin.wait_s()
    assert pin.check("2468")
    assert pin.wait_s() == 0


def test_a_visit_to_another_database_leaves_the_remembered_pin(local, home, magpen, tmp_path):
    local.pin.set("2468")
    assert magpen("learners", "add", "Zoë", "--db", tmp_path / "other.sqlite").status == 0
    assert Pin(home).is_set()
    assert "It has no PIN" in magpen("database", "use", tmp_path / "other.sqlite").out
    assert not Pin(home).is_set()


def test_a_forgotten_pin_does_not_bar_the_way_to_mending_the_database(local, home, magpen):
    local.pin.set("2468")
    local.close()
    (home / "progress.sqlite").write_bytes(b"rubbish" * 999)
    result = magpen("pin", "reset")
    assert (result.status, "damaged" in result.err, "run this again" in result.err) == (2, True, True)
    assert not Pin(home).is_set()
