"""What a teacher is shown of an attempt that is not an ordinary tracing."""

import pytest

from tests.ui.teacher import attempts
from trainer.progress import open_store


@pytest.fixture
def show(start):
    """Gives the driver at a record's screen, and what its row in the list said."""

    def open_attempt(record):
        with open_store() as store:
            store.save_attempt(store.add_learner("Zoë").id, record)
        driver = start()
        for name in ("Teacher", "Zoë", "Attempts"):
            driver.press(name)
        listed = list(driver.app.ui.texts)
        driver.press(record.lesson.title)
        assert driver.app.ui.clipped_texts == []
        return driver, listed

    return open_attempt


def any_has(texts, words):
    return any(words in text for text in texts)


def test_a_letter_from_memory_shows_its_three_answers_and_what_was_marked(show):
    driver, _listed = show(attempts.from_memory())
    texts = driver.app.ui.texts
    assert {"Easy to read", "Well formed", "Mind the lines", "Error over time"} <= set(texts)
    assert any_has(texts, "Marked as writing")
    driver.press("Replay")
    assert driver.find("Stop")


@pytest.mark.parametrize(
    ("make", "setback"),
    [(attempts.all_refused, "2 refused strokes"), (attempts.all_skipped, "2 skipped strokes")],
)
def test_with_no_stroke_finished_there_is_no_error_chart_or_replay(show, make, setback):
    record = make()
    assert not record.summary.has_drawing
    driver, listed = show(record)
    texts = driver.app.ui.texts
    assert any_has(texts, "No stroke was finished") and any_has(texts, setback)
    assert not any_has(listed + texts, " mm")
    assert {"Replay", "Error over time"}.isdisjoint(texts)


def test_an_attempt_cut_short_has_no_grade_and_blames_nobody(show):
    record = attempts.cut_short()
    assert record.summary.interrupted and record.summary.skips
    driver, listed = show(record)
    texts = driver.app.ui.texts
    assert "Not graded" in listed and "Not graded" in texts
    assert f"{record.summary.percent:.0f}%" not in listed + texts
    assert any_has(texts, "The window was closed")
    assert not any_has(texts, "skipped") and not any_has(texts, "Advice given")
