import json
import runpy
from pathlib import Path

import numpy as np
import pytest

from core.errors import InputError
from core.files.experience_file import read_experience
from core.mortality.basis import MortalityBasis, built_in_basis
from core.mortality.curve import LEAST_FORCE, MOST_FORCE
from core.mortality.experience import SEXES
from core.mortality.fitting.curve import FittedCurve
from core.mortality.fitting.family import FAMILY
from core.mortality.fitting.indicators import period_life_expectancy
from core.mortality.fitting.kept_basis import kept_basis

SCRIPT = runpy.run_path(str(Path(__file__).parents[4] / "packaging" / "fit_bases.py"))
COUNTRIES = SCRIPT["COUNTRIES"]


@pytest.fixture(scope="module")
def result(run):
    return run(compared_models=list(FAMILY))


@pytest.mark.parametrize("name", FAMILY)
def test_a_stored_curve_gives_the_models_own_annuity(result, name):
    forecast = result.forecasts[name]
    stored = FittedCurve.read(json.loads(forecast.curve().model_dump_json()))
    survival = np.exp(-np.cumsum(stored.yearly_force(65, 2012)[:25]))
    assert survival.sum() == pytest.approx(forecast.annuity.central, abs=1e-4)


@pytest.mark.parametrize("name", FAMILY)
def test_a_curve_is_sound_for_any_age_and_year(result, name):
    curve = result.forecasts[name].curve()
    for age in (18, 54, 65, 90, 100):
        for year in (1900, 1990, 2026, 2200):
            low, central, high = (curve.yearly_force(age, year, shift) for shift in (-2, 0, 2))
            assert len(central) == 120 - age
            assert np.all(np.diff([0 * low + LEAST_FORCE, low, central, high], axis=0) >= 0)
            assert high.max() <= MOST_FORCE
            assert year < 2012 or high.sum() > low.sum()
            assert curve.yearly_force(age + 1, year + 1) == pytest.approx(central[1:])


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"age_effect": [1, 2]}, "age_effect"),
        ({"period_effects": [[0] * 51]}, "period_effects"),
        ({"cohort_effect": None}, "cohort_effect"),
        ({"period_loading": [1] * 35}, "period_loading"),
        ({"cohort_spread": [0] * 500}, "cohort_spread"),
        ({"last_year": 1961}, "last_year"),
    ],
)
def test_a_damaged_curve_is_refused(result, change, field):
    with pytest.raises(InputError) as refusal:
        result.forecasts["plat"].curve().changed(**change)
    assert refusal.value.field == field


def test_the_kept_basis_carries_the_other_models(result):
    basis = kept_basis(result)
    assert basis.title == "Synthetic sample, male, M7 (data to 2011)"
    assert (basis.male.model, basis.unisex, len(basis.alternatives)) == ("m7", None, 8)
    assert MortalityBasis.read(json.loads(basis.model_dump_json())) == basis


@pytest.mark.parametrize("country", COUNTRIES)
def test_a_national_basis_is_plausible_at_every_age(country):
    basis = built_in_basis(country)
    assert "Human Mortality Database" in basis.source.citation
    for each in (basis, *basis.alternatives):
        for age in range(18, 101):
            woman, man = (each.lifetime(age, 2026, sex).expected_age for sex in SEXES)
            assert max(80, age + 1.5) < min(woman, man) <= max(woman, man) < max(99, age + 6)
            # The sexes converge with age, and an alternative's lines may just cross there.
            assert woman > man or (each is not basis and age > 95)
        for sex in SEXES:
            chances = each.lifetime(18, 2026, sex).death_chance
            assert 2e-5 < chances[:12].min() <= chances[:12].max() < 2e-3
            # Accidents keep mortality level in the twenties. From 30 it rises with every decade.
            assert np.all(np.diff(chances[12::10]) > 0)


@pytest.mark.parametrize("country", COUNTRIES)
@pytest.mark.parametrize("sex", SEXES)
def test_a_national_basis_starts_from_the_observed_life_expectancy(shared_data, country, sex):
    data = read_experience(shared_data / "hmd" / f"{COUNTRIES[country][0]}.Deaths_1x1.txt", sex)
    observed = period_life_expectancy(data, 65)[data.years.index(2019)]
    basis = built_in_basis(country)
    for each in (basis, *basis.alternatives):
        assert SCRIPT["expectancy_at_65"](getattr(each, sex)) == pytest.approx(observed, abs=0.3)
