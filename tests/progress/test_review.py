"""The class view, the charts and the exported files."""

import csv
import json
import random
import re
from dataclasses import replace
from datetime import datetime, timedelta
from html.parser import HTMLParser

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.progress.samples import START, attempt, lesson
from trainer.library import builtin_lessons
from trainer.practice.coach import Level, masteries
from trainer.practice.records import InkStroke, Phase
from trainer.practice.result import answers, review
from trainer.progress import standings
from trainer.progress.overview import make_overview
from trainer.progress.review import trends
from trainer.progress.review.chart import Label, lay_out, value_axis
from trainer.progress.review.errors import error_charts
from trainer.progress.review.report import write_report
from trainer.progress.review.svg import chart_svg, drawing_svg, theme_colours
from trainer.simulation.classroom import fill_demo_class

DAY = 24 * 60
NAMES = ["<b>Zoë</b>", "=1+1", '[red]a";b,c[/red] :smile:', "@{{ 7*7 }}"]


def overview(store, lessons, now):
    learners = store.learners()
    return make_overview(learners, store.attempts.standings([one.id for one in learners]), lessons, now)


def test_the_class_view_agrees_with_the_coach_whatever_the_order_of_arrival(store, monkeypatch):
    chance, lessons = random.Random(1), [lesson(name) for name in "abcd"]
    learner = store.add_learner("Learner 01")
    for count, day in enumerate(chance.sample(range(90), 50)):
        on = chance.choice(lessons)
        changes = {
            "stars": chance.choice([0, 0, 3] if on.id < "c" else [2, 3]),
            "strength": chance.choice([0.0, 0.5]),
        }
        simulated = count < 5 or count % 9 == 0
        store.save_attempt(
            learner.id, attempt(day * DAY, on, phase=Phase.CUES, simulated=simulated, **changes)
        )
        cells = store.attempts.standings([learner.id])[learner.id].cells
        expected = masteries(lessons, store.history(learner.id), START)
        assert {key: (cell.level, cell.attempts, cell.review_at) for key, cell in cells.items()} == {
            key: (known.level, known.attempts, known.review_at)
            for key, known in expected.items()
            if known.attempts
        }
    monkeypatch.setattr(standings, "RULES", standings.RULES + 1)
    monkeypatch.setattr(standings.coach, "mastery", lambda *_: replace(expected["a"], level=Level.STUCK))
    assert len(store.attempts.standings([learner.id])[learner.id].at(Level.STUCK)) == 4


def test_who_is_stuck_who_is_away_and_what_is_hard(local):
    easy, hard = lesson("easy"), lesson("hard")
    first, second, absent, new = (local.add_learner(f"Learner {number}") for number in range(4))
    for learner in (first, second):
        local.save_attempt(learner.id, attempt(9 * DAY, easy, stars=3))
        for minute in range(12):
            local.save_attempt(learner.id, attempt(9 * DAY + minute, hard, stars=0))
    local.save_attempt(absent.id, attempt(0, lesson("retired")))
    view = overview(local, [hard, easy, lesson("untried")], START + timedelta(days=10))
    assert [(learner, [cell.title for cell in cells]) for learner, cells in view.stuck] == [
        (first, ["Hard"]),
        (second, ["Hard"]),
    ]
    assert view.away == [(absent, 10), (new, None)]
    assert [(one.column.title, one.stuck, one.missed_share) for one in view.trouble] == [("Hard", 2, 1.0)]
    assert [column.title for column in view.columns] == ["Hard", "Easy", "Retired"]
    assert view.rows[0][1].practice_s == 26


def test_guided_unguided_devices_and_simulations_are_never_averaged_together():
    kinds = [{}, {"strength": 0.0}, {"device": "touch"}, {"simulated": True}]
    history = [
        attempt(day * DAY, percent=10 * place + extra, **kind).summary
        for day in range(3)
        for place, kind in enumerate(kinds)
        for extra in (day, day + 2)
    ]
    assert {series.name: series.points[:, 1].tolist() for series in trends.grade_chart(history).series} == {
        "Guided, mouse or stylus": [1, 2, 3],
        "Unguided, mouse or stylus": [11, 12, 13],
        "Guided, touch screen": [21, 22, 23],
        "Guided, mouse or stylus (simulated)": [31, 32, 33],
    }
    assert trends.practice_chart(history, START).series[0].points[:, 1] == pytest.approx([12 / 60] * 3)
    assert "pad or a pen tablet" in trends.smoothness_chart(history).empty


@given(st.lists(st.floats(-1e4, 1e4).map(lambda value: round(value, 4)), max_size=5))
def test_an_axis_holds_its_values_and_zero(values):
    axis = value_axis("mm", values)
    assert all(axis.low - 1e-9 <= value <= axis.high + 1e-9 for value in [0, *values])
    assert 1 <= len(axis.ticks(5)) <= 6


@pytest.mark.parametrize("days", [[0], [0, 1, 2], [0, 50, 400], [-20_000, 0, 9_000]])
def test_a_chart_fits_its_box_and_names_its_axes(days):
    history = [attempt(day * DAY).summary for day in days]
    for chart in (
        trends.grade_chart(history),
        trends.error_chart(history),
        trends.practice_chart(history, START),
    ):
        shapes = lay_out(chart, 300, 200, 12, lambda text: 6 * len(text))
        assert {chart.x.title, chart.y.title} < {shape.text for shape in shapes if isinstance(shape, Label)}
        points = np.vstack([[(one.x, one.y)] if isinstance(one, Label) else one.points for one in shapes])
        assert ((points >= 0) & (points <= (300, 200))).all()


def test_error_charts_of_a_known_line():
    x = np.concatenate([np.linspace(20, 120, 1001), np.full(500, 120)])  # with a long pause at the end
    samples = np.column_stack([x, 60 + (x - 20) * 0.03, 5 + np.arange(len(x)) / 500])
    record = replace(attempt(), ink=(InkStroke(samples, 0, "ok"),))
    along, over_time, histogram = error_charts(record, review(record))
    distance, error = along.series[-1].points.T
    assert error == pytest.approx(distance * 0.03, abs=0.06)
    assert over_time.x.high == pytest.approx(3)
    bars = np.vstack([series.points for series in histogram.series])
    assert bars[:, 1].sum() == pytest.approx(100)
    assert bars[:, 0] @ bars[:, 1] / 100 == pytest.approx(1.5, abs=0.1)


@pytest.mark.parametrize(
    "samples", [[], [[[20, 60, 0]]], [[[20, 60], [90, 61]]], [[[20, 60, 0], [np.nan] * 3]]]
)
def test_attempts_with_little_or_odd_ink_can_be_shown(samples):
    record = replace(attempt(), ink=tuple(InkStroke(np.array(rows, float), 0, "ok") for rows in samples))
    assert "nan" not in drawing_svg(record, review(record))
    for chart in error_charts(record, review(record)):
        assert lay_out(chart, 300, 200, 12, len) if chart.series else chart.empty


@pytest.fixture
def awkward(store):
    class_id = store.people.add_class("<i>3B</i>").id
    for name in NAMES:
        record = attempt(on=lesson(title="</svg><script>x</script>"), sparc=-1.5)
        store.save_attempt(store.add_learner(name, class_id).id, record)
        store.attempts.set_note(record.summary.id, "-2+3\n<img src=x>")
    store.add_learner("Outsider")


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts, self.attributes = set(), set(), set()
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, data):
        self.texts.add(data)


def test_names_stay_text_in_every_form(awkward, url, magpen, tmp_path):
    for ending in ("html", "csv", "json"):
        assert (
            magpen("report", "--class", "<I>3b</i>", "--out", tmp_path / f"r.{ending}", "--db", url).status
            == 0
        )
    page = Page(tmp_path / "r.html")
    assert {*NAMES, "<i>3B</i>", "-2+3\n<img src=x>", "Grade (%)"} <= page.texts
    assert "Outsider" not in page.texts
    assert "svg" in page.tags
    assert not page.tags & {"script", "img", "i", "link"}
    assert not page.attributes & {"src", "href"}

    assert (tmp_path / "r.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    with (tmp_path / "r.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["learner"] for row in rows} == {NAMES[0], "'=1+1", NAMES[2], "'" + NAMES[3]}
    assert {(row["note"], row["sparc"], row["guided"]) for row in rows} == {
        ("'-2+3\n<img src=x>", "-1.5", "yes")
    }

    exported = json.loads((tmp_path / "r.json").read_bytes())
    assert {one["learner"] for one in exported["attempts"]} == set(NAMES)
    first = exported["attempts"][0]
    assert first["ink"][0]["samples"] == attempt().ink[0].samples.tolist()
    assert exported["lessons"][first["lesson_revision"]]["points"] == [[[20, 60], [120, 60]]]
    assert all(name in magpen("learners", "--db", url).out for name in NAMES)


def test_reports_of_nobody_of_one_and_with_decimal_commas(local, magpen, tmp_path):
    for ending in ("html", "csv", "json"):
        assert magpen("report", "--out", tmp_path / f"r.{ending}").status == 0
    assert json.loads((tmp_path / "r.json").read_bytes())["attempts"] == []
    learner = local.add_learner("Zoë")
    magpen("report", "--learner", "zoë", "--out", tmp_path / "r.HTML")
    assert "Has not drawn a lesson yet." in Page(tmp_path / "r.HTML").texts
    local.save_attempt(learner.id, attempt(strength=0.0, percent=100.0))
    magpen("report", "--learner", "zoë", "--out", tmp_path / "r.csv", "--decimal-comma")
    assert '"100";"2";"0,64";"mouse";"0"' in (tmp_path / "r.csv").read_text("utf-8")
    assert json.loads(magpen("history", "--learner", "ZOË", "--json").out)[0]["percent"] == 100
    assert re.search(r"Line +100% +2 +0.6 mm +Trace · unguided", magpen("history", "--learner", "Zoë").out)
    for mistake in (
        ["--out", "r.pdf"],
        ["--out", tmp_path / "r.csv", "--class", "9Z"],
        ["--out", tmp_path / "r.csv" / "r.csv"],
    ):
        assert magpen("report", *mistake).status == 2


def test_a_cancelled_report_leaves_the_old_file(local, tmp_path):
    def cancel(share):
        raise KeyboardInterrupt

    (path := tmp_path / "out" / "r.html").parent.mkdir()
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_report(path, local, [local.add_learner("Learner 01")], progress=cancel)
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]


def test_the_demo_class_is_marked_simulated_everywhere(local, tmp_path):
    for _ in range(2):
        fill_demo_class(local, learners=1)
    (learner,) = local.learners()
    history = local.history(learner.id)
    assert len(history) > 20
    assert all(one.simulated for one in history)
    write_report(tmp_path / "r.html", local, learner)
    assert sum(one.is_check_up for one in history) == 4
    assert any("holds simulated attempts" in text for text in Page(tmp_path / "r.html").texts)


def test_the_demo_class_is_marked_by_the_real_rules_and_has_its_troubles(local):
    fill_demo_class(local, learners=4)
    view = overview(local, builtin_lessons(), datetime.now().astimezone())
    assert all(standing.at(Level.MASTERED) for _, standing in view.rows)
    assert 0 < len(view.stuck) < 4
    assert [learner.name for learner, _ in view.away] == ["Learner 04"]
    records = [record for learner, _ in view.rows for record, _ in local.attempts.each_record(learner.id)]
    assert any(record.summary.misses for record in records)
    assert all(bool(answers(record)) == (record.summary.phase is Phase.MEMORY) for record in records)
    assert {one.summary.device for one in records if one.summary.sparc is not None} == {"pad"}


@pytest.mark.parametrize(("off", "name"), [(0.2, "near"), (0.55, "astray"), (1.1, "far")])
def test_the_report_colours_ink_and_histogram_as_the_replay_does(off, name):
    record = attempt()
    graded = review(record)
    errors = [np.full_like(one, off * graded.tolerance_mm) for one in graded.errors_mm]
    graded = replace(graded, errors_mm=errors)
    colour = theme_colours()[name]
    assert set(re.findall(r"#\w{6}", drawing_svg(record, graded))) == {colour}
    (bar,) = re.findall(r"#(\w{6})", chart_svg(error_charts(record, graded)[2]))
    assert list(bytes.fromhex(bar)) == pytest.approx(list(bytes.fromhex(colour[1:])), abs=30)  # a bar is wide


def test_two_styles_of_one_letter_have_different_headings(local):
    learner = local.add_learner("Zoë")
    letters = [one for one in builtin_lessons() if one.id in ("print-a", "cursive-a")]
    for minute, letter in enumerate(letters):
        local.save_attempt(learner.id, attempt(minute, letter))
    overview = make_overview([learner], local.attempts.standings([learner.id]), letters, START)
    assert [column.short_title for column in overview.columns] == ["a", "Cursive a"]
