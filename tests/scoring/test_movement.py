import numpy as np
import pytest

from trainer.scoring import Fluency, fluency
from trainer.scoring.movement import sparc


def reach(submovements=1, rate_hz=200, seconds=2.0, start_s=0.0):
    """100 mm in a straight line, as so many minimum-jerk movements one after another."""
    times = np.arange(0, seconds + 1e-9, 1 / rate_hz)
    share = np.clip(times[:, None] / seconds * submovements - np.arange(submovements), 0, 1)
    x = 100 * (10 * share**3 - 15 * share**4 + 6 * share**5).mean(axis=1)
    return np.c_[x, np.zeros_like(x), start_s + times]


def test_sparc_gives_its_authors_check_value():
    times = np.arange(-1, 1, 0.01)
    assert sparc(np.exp(-5 * times**2), 100.0) == pytest.approx(-1.41403, abs=1e-5)


@pytest.mark.parametrize("rate_hz", [60, 125, 500])
def test_sparc_from_ink_agrees_with_sparc_of_its_true_speed(rate_hz):
    times = np.arange(-1, 1, 1 / rate_hz)
    x = 100 * np.cumsum(np.exp(-5 * times**2)) / rate_hz
    assert fluency([np.c_[0.6 * x, 0.8 * x, times]]).sparc == pytest.approx(-1.41403, abs=0.01)


def test_each_hesitation_adds_a_peak_and_lowers_sparc():
    measures = [fluency([reach(count)]) for count in (1, 2, 3, 5)]
    assert [measure.velocity_peaks for measure in measures] == [1, 2, 3, 5]
    assert (np.diff([measure.sparc for measure in measures]) < 0).all()


def test_sensor_noise_and_uneven_sampling_add_no_peaks():
    rng = np.random.default_rng(0)
    ink = reach(3, rate_hz=500)
    ink[:, :2] += rng.normal(0, 0.05, (len(ink), 2))
    measure = fluency([ink[rng.random(len(ink)) < 0.6]])
    assert measure.velocity_peaks == 3
    assert measure.pace_mm_s == pytest.approx(50, rel=0.03)


def test_pace_lifts_and_air_time():
    dot = [[5.0, 5.0, 6.0]]
    measure = fluency([reach(), reach(start_s=2.5, seconds=3), dot])
    assert (measure.pace_mm_s, measure.lifts, measure.air_time_s) == pytest.approx((40, 2, 1.0))


def test_smoothness_is_withheld_where_the_sampling_cannot_show_it():
    dropout = np.delete(reach(), slice(150, 250), axis=0)
    for measure in (fluency([reach()], timed=False), fluency([reach(rate_hz=20)]), fluency([dropout])):
        assert (measure.sparc, measure.velocity_peaks) == (None, None)
        assert measure.pace_mm_s == pytest.approx(50)


@pytest.mark.parametrize("times", [np.nan, 0.0, np.linspace(2, 0, 401)])
def test_a_broken_clock_gives_no_timed_measure(times):
    ink = reach()
    ink[:, 2] = times
    measure = fluency([ink])
    assert (measure.sparc, measure.velocity_peaks, measure.pace_mm_s, measure.lifts) == (None, None, None, 0)


def test_air_time_needs_one_clock_for_all_strokes():
    measure = fluency([reach(), reach()])
    assert (measure.air_time_s, measure.velocity_peaks) == (None, 1)


def test_without_times_only_lifts_are_counted():
    assert fluency([reach()[:, :2]] * 3) == Fluency(lifts=2)
    assert fluency([]) == fluency([[]]) == Fluency()


def test_pressure_is_given_only_where_it_is_sensed():
    ink = reach()
    assert fluency([np.c_[ink, np.linspace(0.2, 0.6, len(ink))]]).mean_pressure == pytest.approx(0.4)
    assert fluency([np.c_[ink, np.ones(len(ink))]]).mean_pressure is None
    assert fluency([ink]).mean_pressure is None
