import json
from dataclasses import replace

import numpy as np
import pytest

from core.errors import InputError
from core.mortality.fitting import engine
from core.mortality.fitting.family import FAMILY
from core.mortality.fitting.forecast_charts import death_chance_fans
from core.mortality.fitting.indicators import Indicators
from core.mortality.fitting.inputs import FittingInputs
from core.mortality.fitting.presenter import present, record
from core.mortality.synthetic import synthetic_experience
from core.numerics.progress import Progress
from core.registry import model_named
from core.text.formatting import Formatter

SAMPLE = synthetic_experience("male")


def spoiled(measure, age, year, value):
    values = getattr(SAMPLE, measure).copy()
    values[age, SAMPLE.years.index(year) if year else slice(None)] = value
    return replace(SAMPLE, **{measure: values})


def shown(result):
    """Whatever the data, the result must be valid JSON and every chart must have a range."""
    json.dumps(record(result), allow_nan=False)
    answer = present(result, Formatter())
    assert all(np.isfinite(chart.extent(horizontal=False)).all() for chart in answer.charts)
    return answer


def test_a_file_goes_through_the_registry(tmp_path):
    rows = [
        f"{year},{age},{SAMPLE.deaths[age, year - 1933]},{SAMPLE.exposures[age, year - 1933]}"
        for year in range(2000, 2020)
        for age in range(60, 80)
    ]
    (path := tmp_path / "fund.csv").write_text("\n".join(["year,age,deaths,exposure", *rows]))
    model = model_named("mortality-fitting")
    inputs = model.inputs.read({"data": path, "model": "cbd", "compared_models": "lc; Full Plat"})
    values = model.record(model.compute(inputs, Progress()))
    assert (values["parameters"], values["synthetic"]) == (40, False)
    assert values["aic"] == pytest.approx(80 - 2 * values["log_likelihood"])
    assert list(values["models"]) == ["lc", "cbd", "plat_full"]


def test_the_sample_says_that_it_is_synthetic(run):
    answer = shown(run(birth_rates=[0.05] * 30))
    assert "synthetic" in answer.warnings[0]
    assert "Total fertility is 1.5 children" in answer.explanation[-1]


@pytest.mark.parametrize(
    ("data", "given", "expected"),
    [
        ((0, 110, 1933, 2019), {}, (55, 89, 1961, 2011, 65, 90)),
        ((60, 80, 1995, 2019), {}, (60, 80, 1995, 2019, 65, 81)),
        ((20, 50, 1950, 1980), {}, (20, 50, 1950, 1980, 20, 51)),
        (
            (0, 110, 1933, 2019),
            {"first_year": 2005, "first_age": 85},
            (85, 110, 2005, 2019, 85, 90),
        ),
        ((0, 110, 1933, 2019), {"last_year": 1960}, (55, 89, 1933, 1960, 65, 90)),
    ],
)
def test_the_window_fits_itself_to_the_data(run, data, given, expected):
    assert tuple(shown(run(SAMPLE.window(*data), **given)).derived.values()) == expected


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"first_age": 60, "last_age": 65}, "last_age"),
        ({"first_year": 2015}, "first_year"),
        ({"last_year": 2030}, "last_year"),
        ({"annuity_age": 40}, "annuity_age"),
        ({"annuity_end_age": 91}, "annuity_end_age"),
        ({"annuity_age": 80, "annuity_end_age": 70}, "annuity_end_age"),
        ({"first_year": 2002, "clipped_cohorts": 10}, "clipped_cohorts"),
        ({"first_age": 80, "clipped_cohorts": 8}, "model"),
        ({"cohort_arima": [1, 1]}, "cohort_arima"),
        ({"cohort_arima": "1,3,0"}, "cohort_arima"),
    ],
)
def test_a_wrong_input_is_named(run, values, field):
    with pytest.raises(InputError) as refusal:
        run(**values)
    assert refusal.value.field == field


@pytest.mark.parametrize("orders", ["2,0,1", "(2, 0, 1)", "2; 0; 1", [2, 0, 1]])
def test_the_orders_as_people_write_them(orders):
    assert FittingInputs.read({"cohort_arima": orders}).cohort_arima == (2, 0, 1)


@pytest.mark.parametrize(
    ("measure", "value", "word"),
    [("deaths", np.nan, "missing"), ("exposures", 0, "zero"), ("deaths", 1e7, "impossible")],
)
def test_a_flawed_cell_is_named_and_left_out(run, measure, value, word):
    result = run(spoiled(measure, 70, 1990, value))
    assert any(word in text and "1990 at age 70" in text for text in shown(result).warnings)
    assert len(result.chosen.fit.cells) == 1772
    assert result.chosen.annuity.central == pytest.approx(run().chosen.annuity.central, abs=0.01)


def test_a_missing_age_is_refused(run):
    with pytest.raises(InputError, match="no usable cell at age 70"):
        run(spoiled("exposures", 70, None, 0))


def test_an_age_without_deaths_is_named(run):
    answer = shown(run(spoiled("deaths", 70, None, 0), model="apc"))
    assert "did not converge" in answer.headline
    assert any("no deaths at age 70" in text for text in answer.warnings)


def test_a_fit_that_did_not_converge_is_neither_ranked_nor_kept(run, monkeypatch):
    monkeypatch.setattr(engine, "MOST_ROUNDS", 1)
    result = run(model="rh", compared_models=["m7"])
    answer = shown(result)
    assert "did not converge" in answer.headline
    assert (answer.keepable, result.ranking("bic"), record(result)["converged"]) == (
        None,
        ["m7"],
        False,
    )


def test_annuities_fall_as_interest_rises(run):
    prices = [run(interest_rate=rate).chosen.annuity.central for rate in (-0.02, 0, 0.03, 0.1)]
    assert np.all(np.diff(prices) < 0)


def test_the_exact_fan_agrees_with_the_simulation(run):
    result = run(annuity_age=55, annuity_end_age=56, paths=100_000)
    fan = death_chance_fans(result)[55]
    exact = fan.percentiles[[0, 1, 4, 7, 8], fan.places.tolist().index(2012)]
    assert 1 - result.chosen.annuity.percentiles[::-1] == pytest.approx(exact, rel=2e-3)


def test_indicators_of_a_constant_rate_with_an_empty_top_age():
    exposures = np.ones_like(SAMPLE.exposures) * (np.arange(111) < 105)[:, None]
    indicators = Indicators.of(replace(SAMPLE, deaths=exposures / 50, exposures=exposures))
    assert indicators.life_expectancy_at_birth == pytest.approx(50)
    assert indicators.dependency_ratio == pytest.approx(40 / 50)


@pytest.mark.parametrize("seed", range(8))
def test_any_small_fund_gets_a_sound_answer(run, seed):
    random = np.random.default_rng(seed)
    age, year = int(random.integers(20, 90)), int(random.integers(1933, 2000))
    data = SAMPLE.window(age, age + int(random.integers(9, 16)), year, year + 12)
    exposures = data.exposures * 10 ** random.uniform(-3, 0)
    deaths = random.poisson(exposures * data.rates).astype(float)
    deaths[random.random(deaths.shape) < 0.03] = np.nan
    result = run(
        replace(data, deaths=deaths, exposures=exposures),
        model="cbd",
        compared_models=list(FAMILY),
        link=random.choice(["log", "logit"]),
        cohort_arima=random.integers(0, 3, 3).tolist(),
        clipped_cohorts=int(random.integers(0, 5)),
    )
    shown(result)
    for forecast in result.forecasts.values():
        assert 0 <= forecast.annuity.central <= len(result.annuity_ages)
        assert np.all(np.diff(forecast.annuity.percentiles) >= 0)
