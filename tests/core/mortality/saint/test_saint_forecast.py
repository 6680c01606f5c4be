import json

import numpy as np
import pytest
from scipy.integrate import quad

from core.errors import InputError
from core.mortality.basis import MortalityBasis
from core.mortality.saint.inputs import SaintInputs, published_basis
from core.mortality.saint.spread import regressors
from core.mortality.saint.trend import Trend
from core.mortality.saint.valuation import Life
from core.numerics.progress import Cancelled, Progress
from core.registry import model_named
from core.text.formatting import Formatter

MODEL = model_named("saint")
WOMEN, MEN = published_basis().female, published_basis().male
AGES = np.arange(20, 121)


def run(**values):
    return MODEL.run(SaintInputs.read({"paths": 1000} | values))


def test_the_trend_and_band_at_known_points():
    assert WOMEN.trend.force(2000, 60) == pytest.approx(0.00537757, rel=1e-5)
    assert WOMEN.trend.rate(2005, 80) == pytest.approx(0.0447504, rel=1e-5)
    assert WOMEN.trend.mean_frailty(2005, 100) == pytest.approx(0.471781, rel=1e-5)
    band = WOMEN.rate(2025, 70, [-1.96, 0, 1.96])
    assert band == pytest.approx([0.00823596, 0.0102655, 0.0127952], rel=1e-5)


@pytest.mark.parametrize(
    ("kind", "year", "international", "danish"),
    [
        ("cohort", 2005, [71.67, 27.37, 17.88, 10.17], [71.67, 27.05, 17.41, 9.66]),
        ("cohort", 2025, [74.96, 30.27, 20.36, 11.98], [74.96, 30.26, 20.34, 11.96]),
        ("period", 2005, [62.92, 24.85, 16.54, 9.64], [60.89, 23.10, 15.11, 8.68]),
        ("period", 2105, [77.27, 37.70, 28.15, 19.13], [77.27, 37.70, 28.15, 19.13]),
    ],
)
def test_table_4_2(kind, year, international, danish):
    for curve, printed in ((WOMEN.changed(last_spread=[0, 0, 0]), international), (WOMEN, danish)):
        lives = [Life(curve, age, year) for age in (20, 60, 70, 80)]
        found = [getattr(life, f"{kind}_life_expectancy") for life in lives]
        assert found == pytest.approx(printed, abs=0.01)


@pytest.mark.parametrize(
    ("sex", "years", "annuity", "in_2019"),
    [("female", 25.301, 19.792, "22.08"), ("male", 19.319, 15.949, "17.78")],
)
def test_a_dane_of_65_in_2026(sex, years, annuity, in_2019):
    record = run(sex=sex, valuation_year=2026)
    assert record["cohort_life_expectancy"] == pytest.approx(years, abs=0.002)
    assert record["annuity_due"] == pytest.approx(annuity, abs=0.002)
    assert in_2019 in record["warnings"][0]
    lifetime = MortalityBasis.read(record["basis"]).lifetime(65, 2026, sex)
    assert lifetime.expected_age == pytest.approx(65 + years, abs=0.002)


def test_the_simulated_woman_of_60():
    found = run(age=60, valuation_year=2005, paths=100_000)["simulated"]
    assert found["cohort_life_expectancy"]["mean"] == pytest.approx(27.03, abs=0.01)
    assert found["cohort_life_expectancy"]["sd"] == pytest.approx(0.385, abs=0.01)
    assert found["period_life_expectancy"]["sd"] == pytest.approx(0, abs=1e-12)


def test_the_simulation_agrees_with_stepping_from_the_last_year_of_data():
    random, spread, paths = np.random.default_rng(3), MEN.spread, 20_000
    spreads = [np.tile(spread.last_spread, (paths, 1))]
    for _ in range(45):
        shocks = random.multivariate_normal(np.zeros(3), spread.covariance, paths)
        spreads.append(spreads[-1] @ spread.autoregression.T + shocks)
    ages, found = np.arange(80, 121), Life(MEN, 80, 2010).futures(0.0, paths, 1, Progress())
    for ahead, values in ((ages - 75, found[0]), (0 * ages + 5, found[1])):
        logs = np.einsum("jpi,ji->pj", np.array(spreads)[ahead], regressors(ages))
        rates = MEN.trend.rate(2005 + ahead, ages) * np.exp(logs)
        years = (np.exp(rates - rates.cumsum(axis=1)) * (1 - np.exp(-rates)) / rates).sum(axis=1)
        assert values.mean() == pytest.approx(years.mean(), abs=4 * years.std() / paths**0.5)
        assert values.std() == pytest.approx(years.std(), rel=0.03)


def test_without_shocks_every_future_is_the_point_forecast():
    record = run(spread_covariance=[[0] * 3] * 3, paths=1001)
    for name, found in record["simulated"].items():
        assert found["interval"] == pytest.approx([record[name]] * 2, rel=1e-12)


def test_without_slopes_the_trend_is_gamma_makeham():
    trend, growth = Trend(0.4, 0.11, 0, 0, -11, 0, -7, 0), np.exp(0.11 * AGES)
    expected = np.exp(-11) * growth / (1 + 0.16 * np.exp(-11) * (growth - 1) / 0.11) + np.exp(-7)
    assert trend.force(2040, AGES) == pytest.approx(expected, rel=1e-12)
    assert (trend._replace(frailty_sd=0).mean_frailty(2040, AGES) == 1).all()


@pytest.mark.parametrize("trend", [WOMEN.trend, MEN.trend])
def test_the_trend_against_numerical_calculus(trend):
    ageing = trend._replace(background_log_level=-np.inf)
    fall = np.log(ageing.force(2019.999, AGES) / ageing.force(2020.001, AGES)) / 0.002
    assert trend.improvement(2020, AGES) == pytest.approx(fall, abs=1e-9)
    # Under gamma frailty, the survivors' mean frailty is their survival to the power S².
    hazard = quad(lambda age: ageing.force(1930 + age, age), 0, 105)[0]
    assert trend.mean_frailty(2035, 105) == pytest.approx(np.exp(-hazard * trend.frailty_sd**2))
    slopes = trend.force_and_slopes(np.array(1950.0), AGES)[1:]
    slopes[0] *= 2 * trend.frailty_sd
    for slope, step in zip(slopes, 1e-7 * np.eye(8), strict=True):
        up, down = (Trend(*(trend + side * step)).force(1950, AGES) for side in (1, -1))
        assert slope == pytest.approx((up - down) / 2e-7, rel=1e-5, abs=1e-7)


@pytest.mark.parametrize("curve", [WOMEN, MEN])
def test_the_published_curves_are_sound(curve):
    rates = curve.trend.rate(np.arange(1933, 2106), AGES[:81, None])
    assert (np.diff(rates, axis=0) > 0).all()
    assert (np.diff(rates, axis=1) < 0).all()
    far, persistence = curve.spread.forecast(2500)[1], curve.spread.autoregression
    assert far == pytest.approx(persistence @ far @ persistence.T + curve.spread.covariance)
    assert curve.has_range
    for age in (18, 65, 100):
        for year in (1900, 2005, 2200):
            low, middle, high = (curve.yearly_force(age, year, side) for side in (-2, 0, 2))
            assert len(middle) == 120 - age
            assert ((low > 0) & (low <= middle) & (middle <= high) & (high <= 5)).all()


def test_the_regressors_are_orthogonal():
    products = regressors(AGES[:81]).T @ regressors(AGES[:81])
    assert products == pytest.approx(np.diag(np.diag(products)), abs=1e-10)


@pytest.mark.parametrize("seed", range(12))
def test_any_parameters_in_range_give_a_finite_answer(seed):
    random, declarations = np.random.default_rng(seed), SaintInputs.declarations()
    values = {"age": [20, 70, 120][seed % 3], "valuation_year": [2005, 2200][seed % 2]}
    for name in Trend._fields:
        low, high = declarations[name].minimum, declarations[name].maximum
        values[name] = random.choice([low, high, random.uniform(low, high)])
    values["last_spread"] = random.uniform(-20, 20, 3).tolist()
    values["spread_covariance"] = (np.eye(3) * 10.0 ** random.integers(-9, 4)).tolist()
    record = json.loads(json.dumps(run(**values), allow_nan=False))
    assert 0 <= record["cohort_life_expectancy"] <= 121.000001 - values["age"]


@pytest.mark.parametrize(
    "matrix",
    [
        [[0.5, 0.1, 0], [0, 0.5, 0], [0, 0, 0.5]],
        [0.5, 0.1, 0, 0, 0.5, 0, 0, 0, 0.5],
        "0,5; 0,1; 0; 0; 0,5; 0; 0; 0; 0,5",
        "[[0.5, 0.1, 0], [0, 0.5, 0], [0, 0, 0.5]]",
    ],
)
def test_a_matrix_is_read_nested_flat_or_as_text(matrix):
    inputs = SaintInputs.read({"spread_autoregression": matrix})
    assert inputs.spread_autoregression == (0.5, 0.1, 0, 0, 0.5, 0, 0, 0, 0.5)


@pytest.mark.parametrize(
    ("name", "value", "reason"),
    [
        ("spread_autoregression", np.eye(3).tolist(), "never fade"),
        ("spread_autoregression", [[0] * 4, [0] * 2, [0] * 3], "three rows"),
        ("spread_covariance", [1, 2, 0, 2, 1, 0, 0, 0, 1], "negative eigenvalue"),
        ("spread_covariance", [1, 0.1, 0, 0, 1, 0, 0, 0, 1], "symmetric"),
        ("last_spread", [0, 0], "3 numbers"),
        ("valuation_year", 2004, "2005"),
    ],
)
def test_wrong_inputs_are_named(name, value, reason):
    with pytest.raises(InputError, match=f"{name}: .*{reason}"):
        run(**{name: value})


def test_the_form_is_told_the_values_used():
    inputs = SaintInputs(sex="male", frailty_sd=0.3, paths=1000)
    answer = MODEL.answer(inputs, Formatter(), Progress())
    assert answer.derived["last_spread"] == MEN.last_spread
    assert "frailty_sd" not in answer.derived
    assert (answer.keepable.male, answer.keepable.female) == (MEN.changed(frailty_sd=0.3), None)


def test_it_can_be_cancelled():
    progress = Progress(lambda *_: progress.cancel())
    with pytest.raises(Cancelled):
        MODEL.compute(SaintInputs(), progress)
