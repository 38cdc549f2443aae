import pytest
from hypothesis import given
from hypothesis import strategies as st

from trainer.errors import UserError
from trainer.files import decode_text, read_bytes, replacing, safe_file_name, unused_path
from trainer.settings import Settings, load_settings, save_settings


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path):
    path = tmp_path / "report.html"
    path.write_text("old")
    with pytest.raises(UserError, match="No space"), replacing(path) as draft:
        draft.write_text("half")
        raise OSError(28, "No space left on device")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("report.html", "old")]


@given(st.text(max_size=300))
def test_any_text_names_one_file(text):
    name = safe_file_name(text)
    assert 0 < len(name.encode()) < 200
    assert not set(name) & set('/\\:*?"<>|\0') and name[0] != "." and name[-1] not in ". "


def test_names_are_kept_where_they_can_be(tmp_path):
    assert [safe_file_name(name) for name in ("Zoë 李", "NUL", "../x")] == ["Zoë 李", "_NUL", "_x"]
    (tmp_path / "a.png").touch()
    assert unused_path(tmp_path, "a", ".png").name == "a (2).png"


def test_a_code_page_that_cannot_be_told_is_refused_unless_named():
    data = "Привет".encode("cp1251")
    with pytest.raises(UserError, match="UTF-8"):
        decode_text(data, "words.txt")
    assert decode_text(data, "words.txt", "cp1251") == "Привет"


def test_utf8_with_a_stray_byte_is_not_misread_as_another_encoding():
    with pytest.raises(UserError, match="UTF-8"):
        decode_text("café\n".encode() + b"na\xefve", "words.txt")


def test_a_file_past_the_limit_is_refused(tmp_path):
    (tmp_path / "big").write_bytes(bytes(1001))
    with pytest.raises(UserError, match="limit"):
        read_bytes(tmp_path / "big", 0.001)


def test_settings_of_format_1_read_whole(tmp_path):
    text = 'format = 1\ndatabase_url = "class.sqlite"\nprofile = "paper"\nstrategy = "open-loop"\n'
    (tmp_path / "settings.toml").write_text(text)
    found = load_settings(tmp_path)
    assert (found.database_url, found.profile, found.strategy) == ("class.sqlite", "paper", "open-loop")


def test_settings_are_kept_and_mistakes_named(home):
    assert load_settings(home) == Settings()
    save_settings(home, Settings(profile="paper", strategy="mpc"))
    assert load_settings(home) == Settings(profile="paper", strategy="mpc")
    (home / "settings.toml").write_text('profile = "fast"')
    with pytest.raises(UserError, match=r"settings\.toml.*fast"):
        load_settings(home)
