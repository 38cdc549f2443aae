"""Help, the version, and the one sentence that a mistyped command gets, in English and not."""

import os
import re
import subprocess
import sys

import pytest
from typer.main import get_command

import trainer
from tests.ui.languages.walking import english_in
from trainer.cli.main import build_cli

MISTAKES = {
    "lesons": 'magpen has no command "lesons"; did you mean lessons?',
    "xyz": 'magpen has no command "xyz"; `magpen --help` lists them.',
    "backup restor": 'magpen backup has no command "restor"; did you mean restore?',
    "-- --xyz": 'magpen has no command "--xyz"; `magpen --help` lists them.',
    "--windowd": "magpen has no option --windowd; did you mean --windowed?",
    "demo -z": "magpen demo has no option -z; `magpen demo --help` lists them.",
    "rig fit-magnet --sav": "magpen rig fit-magnet has no option --sav; did you mean --save?",
    "demo --lesson": "--lesson needs a value; put one after it.",
    "demo --json=yes": "--json takes no value; give it alone.",
    "history": "magpen history needs --learner; add it, or see `magpen history --help`.",
    "lessons remove": "magpen lessons remove needs ID; add it, or see `magpen lessons remove --help`.",
    "backup restore": "magpen backup restore needs FILE; add it, or see `magpen backup restore --help`.",
    "pin": "magpen pin needs a command; `magpen pin reset` removes a forgotten PIN.",
    "learners add Ada King": (
        'magpen learners add has no use for "King"; '
        "leave it out, or put quotes round a value that has spaces."
    ),
    "demo --strength 2": '--strength cannot be "2"; give a number from 0 to 1.',
    "demo --seed 1.5": '--seed cannot be "1.5"; give a whole number.',
    "demo --rig real": '--rig cannot be "real"; choose from virtual, emulated.',
    "author a --height tall": '--height cannot be "tall"; give a number, such as 2.5.',
    "author a --show all": '--show cannot be "all"; choose from full, sparse, start.',
    "bench --seed -1": '--seed cannot be "-1"; give a whole number, 0 or more.',
    "bench storage-scale --attempts 0": '--attempts cannot be "0"; give a whole number, 1 or more.',
    "bench force --kills 3": (
        "--kills changes nothing in these benchmarks; leave it out, or name storage-kills, app-kills."
    ),
}


def every_command(command=None, path=()):
    command = command or get_command(build_cli())
    yield path, command
    for name, inner in getattr(command, "commands", {}).items():
        yield from every_command(inner, (*path, name))


@pytest.mark.parametrize("typed", MISTAKES)
def test_a_mistake_gets_one_sentence(magpen, typed):
    run = magpen(*typed.split())
    assert (run.status, run.out, run.err) == (2, "", MISTAKES[typed] + "\n")


def test_only_the_wrong_name_in_a_list_is_blamed(magpen):
    assert magpen("bench", "force", "forse").err.startswith('NAME cannot be "forse"; choose from force, ')


def test_a_file_that_may_not_be_read_is_named(magpen, tmp_path, monkeypatch):
    (tmp_path / "copy").touch()
    monkeypatch.setattr(os, "access", lambda *_arguments: False)  # the tests may run as root
    run = magpen("backup", "restore", tmp_path / "copy")
    assert (run.status, run.err) == (2, f"{tmp_path / 'copy'} cannot be read; check its permissions.\n")


def test_every_command_refuses_an_unknown_option_in_one_sentence(magpen):
    for path, _command in every_command():
        if path != ("rig", "set"):  # whose values may begin with a hyphen
            run = magpen(*path, "--xyz")
            assert (run.status, run.err.count("\n"), "has no option --xyz" in run.err) == (2, 1, True), path


def test_the_version_is_shown_and_nothing_is_started(magpen, home):
    run = magpen("--version")
    assert (run.status, run.out) == (0, f"MagPen Trainer {trainer.__version__}\n")
    assert not home.exists()


def test_an_unknown_language_gets_one_sentence(magpen, monkeypatch):
    monkeypatch.setenv("MAGPEN_LANGUAGE", "xx")
    run = magpen("lessons")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)


def test_help_imports_nothing_heavy():
    program = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr));"
        "from trainer.cli.main import main; main(['--help'])"
    )
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    imported = set(run.stderr.split())
    assert "typer" in imported
    assert not imported & {"numpy", "pygame", "sqlalchemy", "matplotlib", "casadi", "babel"}


@pytest.mark.usefixtures("pseudo_language")
class TestInAnotherLanguage:
    def test_every_help_text_is_translated(self):
        for path, command in every_command():
            assert command.help, path
            panels = [one.rich_help_panel for one in command.params]
            texts = [command.help, *panels, *(one.help for one in command.params)]
            assert [text for text in texts if english_in(text or "")] == []

    def test_the_frame_of_the_help_is_translated(self, magpen):
        shown = "".join(magpen(*path, "--help").out for path in ([], ["demo"], ["backup", "restore"]))
        assert "--headless" in shown
        assert re.findall("Usage|Options|Arguments|Commands|default|required|Show this", shown) == []

    @pytest.mark.parametrize("typed", MISTAKES)
    def test_mistakes_are_translated(self, magpen, typed):
        run = magpen(*typed.split())
        assert run.status == 2
        assert re.findall(r"\b(?:has|needs|cannot|takes|changes)\b", run.err) == []

    def test_what_the_commands_print_is_translated(self, magpen, tmp_path):
        (tmp_path / "1.csv").write_text("Name\nΖωή\n", "utf-8")
        same_in_any_language = [tmp_path, "home", "backups", "progress", "sqlite", "toml", "pdf", "csv"]
        for command in (
            ["learners"],
            ["learners", "import", tmp_path / "1.csv", "--dry-run"],
            ["learners", "add", "Ада"],
            ["history", "--learner", "Ада"],
            ["demo", "--headless", "--fast", "--learner", "Ада", "--lesson", "shape-circle"],
            ["history", "--learner", "Ада"],
            ["learners"],
            ["report", "--out", tmp_path / "2.csv"],
            ["author", "7", "--id", "7"],
            ["lessons", "export", "7", "--out", tmp_path / "7.toml"],
            ["lessons", "import", tmp_path / "7.toml"],
            ["worksheet", "7", "--out", tmp_path / "7.pdf"],
            ["lessons", "remove", "7"],
            ["backup", "list"],
            ["backup", "--out", tmp_path / "3.sqlite"],
            ["database"],
            ["pin", "reset"],
            ["learners", "erase", "Ада", "--yes"],
        ):
            run = magpen(*command)
            assert run.status == 0 and run.out, command
            assert english_in(run.out + run.err, same_in_any_language) == [], command
