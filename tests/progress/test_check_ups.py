"""Check-ups in the store and in reports."""

import csv
import json
from datetime import timedelta

import pytest

from tests.practice.check_ups import NOON, catalogue, check_up_records
from tests.progress.samples import attempt
from trainer.errors import UserError
from trainer.language import current_language
from trainer.practice.preferences import Preferences
from trainer.progress import Assignment
from trainer.progress.check_ups import assign_check_up
from trainer.progress.review.check_ups import Status, assign_practice, letters_for_the_coach, read_checked
from trainer.progress.review.report import write_report

MARKUP = "=Zoë <i>&</i>"
DECEMBER = NOON + timedelta(days=65)


def save(store, learner, records):
    for record in records:
        store.save_attempt(learner.id, record)
    return learner


@pytest.fixture
def zoe(local):
    learner = save(local, local.add_learner(MARKUP), check_up_records(unevenness=0.25))
    return save(local, learner, check_up_records("bd", "o", DECEMBER))


def test_who_has_done_it_is_known_without_reading_ink(store, monkeypatch):
    owls = store.people.add_class("Owls")
    learner = store.add_learner("Zoë", owls.id)
    monkeypatch.setattr("trainer.progress.packed.unpack_ink", None)
    seen = [read_checked(store, learner, catalogue()).status]
    for at in (NOON, DECEMBER):
        assign_check_up(store, owls)
        seen.append(read_checked(store, learner, catalogue()).status)
        for record in check_up_records(at=at, assignments=store.assignments(learner.id)[0].ids):
            seen.append(read_checked(store, save(store, learner, [record]), catalogue()).status)
    assert seen == [Status.NEVER, *[Status.WAITING, Status.HALF_DONE, Status.DONE] * 2]
    save(store, learner, check_up_records(at=DECEMBER + timedelta(hours=1)))  # another go, unasked
    assert read_checked(store, learner, catalogue()).status is Status.DONE


def test_each_learner_is_set_their_own_letters_once(local):
    owls = local.people.add_class("Owls")
    local.people.assign(owls, [Assignment("print-d")])
    weak = save(local, local.add_learner("Zoë", owls.id), check_up_records("bd", "o"))
    well = save(local, local.add_learner("Sam", owls.id), check_up_records())
    for _press in range(2):
        assign_practice(local, [read_checked(local, one, catalogue()) for one in (weak, well)])
    assert local.people.assigned_to(weak) == [Assignment("print-b"), Assignment("print-o")]
    assert local.people.assigned_to(well) == []


def test_a_demonstration_is_not_a_real_learners_check_up(local):
    learner = save(local, local.add_learner("Zoë"), check_up_records("bd", "o", simulated=True))
    assert len(letters_for_the_coach(local, local.history(learner.id), catalogue())) == 3
    local.save_attempt(learner.id, attempt())
    assert read_checked(local, learner, catalogue()).check_ups == []
    assert letters_for_the_coach(local, local.history(learner.id), catalogue()) == []


def test_the_spreadsheet_and_the_json_hold_measures_and_letters(local, zoe, tmp_path):
    local.save_attempt(zoe.id, attempt(started_at=DECEMBER + timedelta(days=1)))
    for ending in ("csv", "json"):
        write_report(tmp_path / f"r.{ending}", local, zoe)
    with (tmp_path / "r.csv").open(encoding="utf-8-sig", newline="") as file:
        _alphabet, before, alphabet, after, traced = csv.DictReader(file)
    assert (alphabet["learner"], alphabet["letters_reversed"]) == (f"'{MARKUP}", "b d")
    assert (after["check_up"], after["letters_to_practise"], after["true_mm"]) == ("2", "b d o", "yes")
    assert float(before["size_spread"]) > float(after["size_spread"])
    assert alphabet["letter_gap"] == traced["check_up"] == traced["legibility"] == ""
    _first, latest = json.loads((tmp_path / "r.json").read_bytes())["check_ups"]
    assert latest["letters"]["b"] == {"going": "practise", "written": 3, "faults": {"mirrored": 3}}
    assert latest["changes"]["size_spread"] == {"verdict": "down", "since": before["attempt_id"]}


@pytest.mark.parametrize("parents", [False, True])
def test_pages_say_what_changed_and_keep_names_as_text(local, zoe, tmp_path, parents):
    write_report(tmp_path / "r.html", local, [zoe, local.add_learner("Sam")], parents=parents)
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "Letters are more even in size than in October." in page
    assert "<i>" not in page and "&lt;i&gt;" in page
    assert ("Sam" in page) != parents


def test_parents_read_the_childs_language_and_the_app_keeps_its_own(local, zoe, home, tmp_path):
    (folder := home / "languages" / "nl").mkdir(parents=True)
    messages = {
        "": "Content-Type: text/plain; charset=utf-8\\n",
        "October": "oktober",
        "Ideas for home": "Thuis",
    }
    (folder / "messages.po").write_text(
        "".join(f'msgid "{a}"\nmsgstr "{b}"\n\n' for a, b in messages.items())
    )
    local.save_preferences(zoe.id, Preferences(language="nl"))
    save(local, local.add_learner("Sam"), check_up_records())
    write_report(tmp_path / "r.html", local, local.learners(), parents=True)
    _head, dutch, english = (tmp_path / "r.html").read_text("utf-8").split("<article")
    assert all(words in dutch for words in ('lang="nl"', "Thuis", "than in oktober"))
    assert "Ideas for home" in english and current_language() == "en"


@pytest.mark.parametrize(("name", "cause"), [("r.html", "no check-up"), ("r.csv", "end its name with .html")])
def test_a_page_for_parents_that_cannot_be_made_leaves_no_file(local, tmp_path, name, cause):
    with pytest.raises(UserError, match=cause):
        write_report(tmp_path / name, local, local.add_learner("Sam"), parents=True)
    assert not (tmp_path / name).exists()


def test_the_command_writes_the_page_for_parents(zoe, magpen, tmp_path):
    assert magpen("report", "--out", tmp_path / "r.html", "--parents").status == 0
    assert "To be proud of" in (tmp_path / "r.html").read_text("utf-8")
