"""The report and the store's messages, in English and in a language that shows what is not translated."""

import json
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pytest

from tests.practice.hands import LESSONS, NOW, draw, exercise_of
from tests.progress.samples import attempt, lesson
from tests.ui.languages.walking import english_in
from trainer.errors import UserError
from trainer.language import _, use_language
from trainer.practice.records import Phase
from trainer.practice.result import review
from trainer.progress import open_store
from trainer.progress.db.backup import back_up, restore
from trainer.progress.db.merge import Merged
from trainer.progress.review import trends, wording
from trainer.progress.review.chart import Label, lay_out
from trainer.progress.review.errors import error_charts
from trainer.progress.review.report import write_report

DAY = 24 * 60
PUPIL = "<Ζωή> & {Ίρις}"


class Page(HTMLParser):
    """What a person reads, or has read out to them."""

    def __init__(self, path):
        super().__init__()
        self.words, self.language, self.drawings = [], None, {}
        self._drawing = []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.language = attributes.get("lang", self.language)
        if label := attributes.get("aria-label"):
            self.words.append(label)
        if tag == "svg":
            self._drawing = self.drawings.setdefault(label, [])
        if tag == "polyline":
            points = np.array([pair.split(",") for pair in attributes["points"].split()], dtype=float)
            self._drawing.append(("model" if attributes["stroke"] == "var(--track)" else "ink", points))

    def handle_data(self, data):
        if data.strip() and self.lasttag != "style":
            self.words.append(data.strip())


def from_memory():
    exercise = exercise_of("print-a", Phase.MEMORY)
    for line in exercise.lesson.lines:
        draw(exercise, line - (40, 0))
    exercise.end()
    return exercise.record(NOW)


def with_no_ink_standing():
    exercise = exercise_of("print-l")
    draw(exercise, [(10, 10), (60, 12)])
    exercise.end()
    return exercise.record(NOW)


def interrupted():
    exercise = exercise_of("print-t")
    draw(exercise, exercise.lesson.lines[0])
    exercise.interrupt()
    return exercise.record(NOW)


def report_on(record, store, folder):
    learner = store.add_learner("Zoë")
    store.save_attempt(learner.id, record)
    write_report(folder / "r.html", store, learner)
    page = Page(folder / "r.html")
    return page, page.drawings[f"Drawing of {record.lesson.title}"]


def test_a_letter_from_memory_is_shown_over_a_model_moved_to_where_it_was_written(local, tmp_path):
    record = from_memory()
    page, drawing = report_on(record, local, tmp_path)
    model, ink = (np.vstack([line for kind, line in drawing if kind == one]) for one in ("model", "ink"))
    assert model.min(axis=0) == pytest.approx(ink.min(axis=0), abs=2)
    assert model.max(axis=0) == pytest.approx(ink.max(axis=0), abs=2)
    assert {f"{record.summary.percent:.0f}%", "Memory · unguided · mouse or stylus"} <= set(page.words)
    assert page.language == "en"


def test_an_attempt_with_no_ink_standing_shows_the_model_and_no_grade(local, tmp_path):
    record = with_no_ink_standing()
    assert record.ink
    assert not record.summary.has_drawing
    page, drawing = report_on(record, local, tmp_path)
    assert {kind for kind, _line in drawing} == {"model"}
    assert "no stroke finished" in page.words
    assert "0%" not in page.words
    assert not any(label.startswith("Distance from the line") for label in page.drawings)


def test_an_interrupted_attempt_shows_its_ink_and_no_grade(local, tmp_path):
    record = interrupted()
    page, drawing = report_on(record, local, tmp_path)
    assert {kind for kind, _line in drawing} == {"model", "ink"}
    assert "not finished" in page.words
    assert f"{record.summary.percent:.0f}%" not in page.words
    assert not any(label.startswith("Accuracy") for label in page.drawings)


@pytest.fixture
def school(local):
    """Something for every part of the report. It is made in English, whatever language it is shown in."""
    class_id = local.people.add_class("Совы").id
    pupil, other, simulated, _new = (
        local.add_learner(name, class_id) for name in (PUPIL, "Юля", "Яна", "Фёдор")
    )
    for record in (from_memory(), with_no_ink_standing(), interrupted(), attempt(simulated=True)):
        local.save_attempt(pupil.id, record)
    retired = attempt(on=lesson("wave", title="Волна"), device="tablet")
    local.save_attempt(pupil.id, retired)
    local.attempts.set_note(retired.summary.id, "Молодец")
    local.save_attempt(pupil.id, attempt(1, LESSONS["print-o"], phase=Phase.MEMORY, strength=0.0, stars=3))
    for day in range(5):
        for hard in (LESSONS["shape-circle"], LESSONS["print-b"]):
            failed = {"stars": 0, "fault": "wobbly", "device": "pad", "sparc": -2.0}
            local.save_attempt(pupil.id, attempt(100 * day * DAY, hard, **failed))
            local.save_attempt(other.id, attempt(day * DAY, hard, **failed))
    local.save_attempt(simulated.id, attempt(on=LESSONS["print-c"], simulated=True, device="touch"))
    return local


def test_a_report_in_another_language_has_no_english(school, pseudo_language, tmp_path):
    pupil = school.find_learner(PUPIL)
    for who in (school.learners(), [], *school.learners()):
        write_report(tmp_path / "r.html", school, who)
        page = Page(tmp_path / "r.html")
        assert [text for text in page.words if english_in(text)] == []
        assert page.language == "pseudo"
        if who == pupil:
            title = _("{title}: handwriting and drawing report", title=PUPIL)
            assert {title, PUPIL, "Волна", "Молодец", _("Shapes"), _("Other lessons")} <= set(page.words)


def test_a_spreadsheet_is_the_same_in_every_language(school, pseudo_language, tmp_path):
    write_report(tmp_path / "pseudo.csv", school, school.learners())
    use_language("en")
    write_report(tmp_path / "en.csv", school, school.learners())
    assert (tmp_path / "pseudo.csv").read_bytes() == (tmp_path / "en.csv").read_bytes()


def test_exported_advice_is_worded_from_its_code_or_else_kept_as_it_was_given(local, tmp_path):
    learner = local.add_learner("Zoë")
    coded = from_memory()
    local.save_attempt(learner.id, replace(coded, advice="An earlier wording."))
    local.save_attempt(learner.id, replace(attempt(DAY), advice="From before there were codes."))
    write_report(tmp_path / "r.json", local, learner)
    exported = json.loads((tmp_path / "r.json").read_bytes())["attempts"]
    assert [one["advice"] for one in exported] == [coded.advice, "From before there were codes."]


def test_long_words_on_a_narrow_chart_go_onto_more_lines(pseudo_language):
    record = attempt(simulated=True)
    for chart in (trends.grade_chart([record.summary]), *error_charts(record, review(record))):
        shapes = lay_out(chart, 240, 220, 12, lambda text: 7 * len(text))
        labels = [one for one in shapes if isinstance(one, Label) and one.anchor == "start"]
        assert all(label.x + 7 * len(label.text) <= 240 and label.y < 220 for label in labels)
        names = [series.name for series in chart.series if series.name]
        assert " ".join(label.text for label in labels) == " ".join([chart.y.title, *names])


def test_days_and_merges_are_counted_in_words():
    assert [wording.last_seen(days) for days in (None, 0, 1, 2)] == [
        "not yet",
        "today",
        "yesterday",
        "2 days ago",
    ]
    assert [wording.absence(days) for days in (None, 1, 1200)] == ["has not begun", "1 day", "1,200 days"]
    assert str(Merged(1, 2000, 0, 2, 1)) == (
        "Added 1 learner, 2,000 attempts and 0 lessons. "
        "Kept apart from somebody of the same name: 2 learners. "
        "Left out, as another has the same id: 1 lesson."
    )


def test_the_stores_refusals_are_translated(local, pseudo_language, tmp_path):
    class_id = local.people.add_class("Совы").id
    local.add_learner("Юля", class_id)
    local.add_learner("Юля")
    (junk := tmp_path / "мусор").write_bytes(b"not a database" * 100)
    mistakes = [
        lambda: local.add_learner(" "),
        lambda: local.add_learner("я" * 101),
        lambda: local.find_learner("Юля"),
        lambda: local.find_learner("Юля (3)"),
        lambda: local.people.find_class("Ежи"),
        lambda: local.people.rename("0", "Яна"),
        lambda: local.attempts.set_note("0", "я"),
        lambda: local.pin.set("1"),
        lambda: open_store(str(tmp_path)),
        lambda: open_store(str(junk)),
        lambda: back_up(local.database, junk),
        lambda: restore(local.database.address, junk, tmp_path),
    ]
    for mistake in mistakes:
        with pytest.raises(UserError) as refusal:
            mistake()
        assert english_in(str(refusal.value), [tmp_path]) == []
    assert english_in(str(Merged(1, 2, 3, 4, 5))) == []
