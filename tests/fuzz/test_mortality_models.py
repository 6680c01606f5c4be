"""Any input to a mortality model gives a finite answer that keeps its invariants, or is named."""

import math

import numpy as np
import pytest

from core.mortality.fitting.family import FAMILY
from core.mortality.saint.inputs import SaintInputs
from tests.fuzz.any_input import draw_number, seeds
from tests.fuzz.first_answer import are_chances, first_answer, is_a_fan, never_falls

SAMPLE_YEARS = (1933, 2019)
NESTED_MODELS = (("cbd", "m6", "m7"), ("lc", "rh", "rh_full"))


def years_in_the_sample(values, random):
    """In order, and mostly where the sample has data; a drawn year seldom is."""
    years = sorted(random.integers(SAMPLE_YEARS[0] - 2, SAMPLE_YEARS[1] + 3, 3).tolist())
    drawn = {"first_year": years[0], "period_breaks": years[1:2], "last_year": years[2]}
    drawn["second_year"] = years[1]
    return {name: value for name, value in drawn.items() if name in values}


def a_window_to_fit(values, random):
    """Two models are enough to compare, and take a fraction of the time of nine."""
    model, other = random.choice(list(FAMILY), 2).tolist()
    changes = {"model": model, "compared_models": [other]} | years_in_the_sample(values, random)
    names = ("first_age", "annuity_age", "annuity_end_age", "last_age")
    ages = sorted(random.integers(0, 102, 4).tolist())
    if any(name in values for name in names):
        changes |= dict(zip(names, ages, strict=True))
    if "cohort_arima" in values:
        changes["cohort_arima"] = random.integers(0, 3, 3).tolist()
    return changes


@pytest.mark.parametrize("seed", seeds(3))
def test_mortality_fitting(seed):
    inputs, found = first_answer("mortality-fitting", seed, {"paths": 100}, a_window_to_fit)
    discounts = (1 + inputs.interest_rate) ** -np.arange(
        found["annuity_end_age"] - found["annuity_age"] + 1.0
    )
    for fit in found["models"].values():
        assert fit["deviance"] >= 0
        assert fit["parameters"] <= found["cells"]
        assert fit["aic"] == pytest.approx(2 * fit["parameters"] - 2 * fit["log_likelihood"])
        assert never_falls([0, fit["central_annuity"], discounts.sum()])
        assert never_falls([0, *fit["annuity_percentiles"].values(), discounts.sum()])
    fits = {name: fit for name, fit in found["models"].items() if fit["converged"]}
    for chain in NESTED_MODELS:
        assert never_falls([fits[name]["log_likelihood"] for name in chain if name in fits])
    for fan in found["death_chance_fans"].values():
        assert are_chances([chance for chance in fan["p50"] if chance is not None])


def a_spread_that_fades(values, random):
    """Lists of the right length, with a stable autoregression and a true covariance."""
    size = 10 ** random.uniform(-3, 1)
    matrix, root = random.normal(size=(2, 3, 3))
    persistence = random.choice([0, 0.9999, random.random()])
    drawn = {
        name: [draw_number(SaintInputs.declarations()[name], random) * size / 10 for _ in range(3)]
        for name in ("last_spread", "long_run_spread")
    }
    radius = np.abs(np.linalg.eigvals(matrix)).max()
    drawn["spread_autoregression"] = (matrix * persistence / radius).tolist()
    drawn["spread_covariance"] = (size**2 * root @ root.T).tolist()
    return {name: value for name, value in drawn.items() if name in values}


@pytest.mark.parametrize("seed", seeds(9))
def test_saint(seed):
    inputs, found = first_answer("saint", seed, {"paths": 1000}, a_spread_that_fades)
    table = found["life_table"]
    assert are_chances(table["cohort_q"], table["period_q"])
    assert never_falls([table[f"cohort_rate{end}"] for end in ("_low", "", "_high")])
    for key in ("cohort_life_expectancy", "period_life_expectancy"):
        assert 0 < found[key] <= 121 - inputs.age
    alive = np.cumprod([1, *(1 - np.array(table["cohort_q"][:-1]))])
    discounts = (1 + inputs.interest_rate) ** -np.arange(float(len(alive)))
    assert found["annuity_due"] == pytest.approx(alive @ discounts)
    assert all(is_a_fan(simulated) for simulated in found["simulated"].values())


def rates_to_compare(values, random):
    changes = years_in_the_sample(values, random)
    if "relative_cut" in values:
        changes["relative_cut"] = values["relative_cut"][:1]
    return changes


@pytest.mark.parametrize("seed", seeds(12))
def test_life_expectancy(seed):
    _, found = first_answer("life-expectancy", seed, adjust=rates_to_compare)
    for table in found["tables"]:
        assert table["life_expectancy"] > 0
        assert never_falls([*table["age_at_death"], found["closing_age"]])
        assert min(table["kernel"]) >= 0
        assert table["exact_gain"] >= table["first_order_gain"] - 1e-12
        assert never_falls([1, *table["chance_of_reaching"].values(), 0][::-1])
    if len(found["tables"]) == 2:
        first, last = (table["life_expectancy"] for table in found["tables"])
        assert found["gain"] == pytest.approx(last - first, abs=1e-12)
        for gain in (found, *found.get("periods", ())):
            assert math.fsum(gain["by_age"]) == pytest.approx(gain["gain"], abs=1e-9)
            assert math.fsum(gain["by_group"]) == pytest.approx(gain["gain"], abs=1e-9)


def a_year_of_the_sample(values, random):
    return {"year": str(random.integers(SAMPLE_YEARS[0] - 2, SAMPLE_YEARS[1] + 3))}


@pytest.mark.parametrize("seed", seeds(8))
def test_life_table(seed):
    inputs, found = first_answer("life-table", seed, adjust=a_year_of_the_sample)
    assert found["year"] == inputs.year
    assert found["ages"] == list(range(len(found["q"])))
    assert are_chances(found["q"])


@pytest.mark.parametrize("seed", seeds(12))
def test_mortality_law(seed):
    _, found = first_answer("mortality-law", seed)
    assert never_falls([0, *found["q"], 1])
    alive = np.cumprod(1 - np.array(found["q"][65:]))
    assert alive.sum() < found["expected_age"] - 65 < 1 + alive.sum()
