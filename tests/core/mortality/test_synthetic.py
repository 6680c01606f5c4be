import numpy as np
import pytest

from core.errors import InputError
from core.mortality.expectancy.survival import Survival
from core.mortality.synthetic import synthetic_experience


@pytest.mark.parametrize("sex", ["female", "male", None])
def test_it_is_labelled_repeatable_and_sound_below_100(sex):
    sample = synthetic_experience(sex)
    assert (sample.ages, sample.years, sample.sex) == (range(111), range(1933, 2020), sex)
    assert sample.is_synthetic
    assert "synthetic" in sample.notes[0]
    assert np.array_equal(sample.deaths, synthetic_experience.__wrapped__(sex).deaths)
    assert sample.window(0, 100, 1933, 2019).flaws() == []


def test_it_lives_like_a_western_country():
    women, men = (
        Survival(synthetic_experience(sex).rates[:100]).remaining[0] for sex in ("female", "male")
    )
    assert 50 < men[0] < women[0] < 66
    assert 78 < men[-1] < women[-1] < 86


def test_those_born_around_1931_are_favoured():
    log_rates = np.log(synthetic_experience(None).window(50, 75, 1960, 2019).rates)
    residuals = log_rates - log_rates.mean(axis=0) - log_rates.mean(axis=1)[:, None]
    born = np.arange(1960, 2020) - np.arange(50, 76)[:, None]
    by_cohort = {year: residuals[born == year].mean() for year in range(1915, 1946)}
    assert abs(min(by_cohort, key=by_cohort.get) - 1931) <= 3


@pytest.mark.parametrize(
    ("ends", "field"),
    [
        ((0, 111, 1950, 1960), "last_age"),
        ((0, 90, 1900, 1960), "first_year"),
        ((0, 90, 1961, 1960), "last_year"),
    ],
)
def test_a_window_must_lie_in_the_data(ends, field):
    with pytest.raises(InputError, match=field):
        synthetic_experience("male").window(*ends)
