import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import poisson

from core.errors import InputError
from core.mortality.experience import Experience
from core.mortality.saint.inputs import SaintInputs, published_basis
from core.mortality.saint.model import compute
from core.mortality.saint.presenter import present, record
from core.mortality.saint.spread import regressors
from core.numerics.progress import Progress
from core.registry import model_named
from core.text.formatting import Formatter

WOMEN, MEN = published_basis().female, published_basis().male
POOL, LATER_POOL, DENMARK = "pool19-1933-2005.csv", "pool19-1933-2019.csv", "hmd/DNK.Deaths_1x1.txt"
TO_2019 = {"reference": LATER_POOL, "data": DENMARK, "last_year": 2019, "valuation_year": 2026}
QUICK = {"paths": 1000, "back_test": False}


@pytest.fixture
def fitted(shared_data):
    def fit(**values):
        paths = {name: shared_data / values[name] for name in {"reference", "data"} & set(values)}
        return model_named("saint").compute(SaintInputs.read(QUICK | values | paths), Progress())

    return fit


def population(trend=WOMEN.trend, spread=(0, 0, 0), years=range(1950, 1990), lives=1e5, seed=None):
    ages = np.arange(20, 101)
    exposures = np.full((len(ages), len(years)), float(lives))
    ratios = np.exp(regressors(ages) @ spread)[:, None]
    deaths = exposures * trend.rate(np.array(years), ages[:, None]) * ratios
    if seed is not None:
        deaths = np.random.default_rng(seed).poisson(deaths).astype(float)
    return Experience("Scheme", range(20, 101), years, deaths, exposures, "female")


def computed(files, **values):
    return compute(SaintInputs.read(QUICK | values), files, Progress())


@pytest.mark.parametrize(
    ("sex", "deviance", "years"), [("female", 638_422, 27.234), ("male", 1_906_722, 21.191)]
)
def test_the_trend_of_19_countries(fitted, sex, deviance, years):
    result = fitted(reference=POOL, sex=sex, age=60, valuation_year=2005)
    assert result.fit.trend_fit.deviance == pytest.approx(deviance, abs=20)
    assert result.life.cohort_life_expectancy == pytest.approx(years, abs=0.01)
    assert not result.basis.has_range


@pytest.mark.parametrize(("sex", "years"), [("female", 25.41), ("male", 20.73)])
def test_denmark_brought_up_to_2019(fitted, sex, years):
    result = fitted(**TO_2019, sex=sex)
    assert result.life.cohort_life_expectancy == pytest.approx(years, abs=0.02)


def test_the_higher_of_two_peaks_is_kept_and_the_other_mentioned(fitted):
    best, nearest = (fitted(**TO_2019, sex="male", trend_search=s) for s in ("best", "published"))
    pool = best.samples["reference"]
    likelihoods = [
        poisson.logpmf(
            pool.deaths.round(),
            pool.exposures * fit.curve.trend.rate(pool.years, pool.ages[:, None]),
        ).sum()
        for fit in (best, nearest)
    ]
    assert likelihoods[0] > likelihoods[1] + 5000
    assert best.life.cohort_life_expectancy == pytest.approx(20.98, abs=0.02)
    assert "Another trend fits" in " ".join(present(best, Formatter()).warnings)


@pytest.mark.parametrize(("sex", "printed"), [("female", WOMEN), ("male", MEN)])
def test_danish_deaths_return_the_published_spread(fitted, sex, printed):
    result = fitted(data=DENMARK, sex=sex)
    curve = result.curve
    assert curve.last_spread == pytest.approx(printed.last_spread, abs=0.005)
    assert curve.spread_autoregression == pytest.approx(printed.spread_autoregression, abs=0.01)
    assert curve.spread_covariance == pytest.approx(printed.spread_covariance, abs=0.0002)
    assert "fit to 2021" in present(result, Formatter()).warnings[0]


def test_tables_4_3_to_4_5(fitted):
    result = fitted(reference=POOL, data=DENMARK, back_test=True)
    assert [test.last_year for test in result.back_tests] == [1950, 1970, 1990, 2005]
    saint, lee_carter = result.back_tests[1].saint.errors, result.back_tests[1].lee_carter.errors
    assert saint[0].bias == pytest.approx(0, abs=1e-8)
    assert saint[0].absolute_error == pytest.approx(0.0502, abs=0.001)
    assert lee_carter[0].absolute_error == pytest.approx(0.0555, abs=0.001)
    assert lee_carter[35].squared_error == pytest.approx(15.7e6, abs=0.15e6)
    assert lee_carter[35].bias == pytest.approx(0.0253, abs=0.001)
    tabs = Counter(chart.group for chart in present(result, Formatter()).charts)
    assert tabs == {"Forecast": 4, "Spread": 4, "Fit": 2, "Back-test": 2}


@pytest.mark.parametrize(
    "trend",
    [WOMEN.trend, MEN.trend, MEN.trend._replace(frailty_sd=0, background_trend=0.01)],
)
def test_noise_free_deaths_return_their_parameters(trend):
    files = {"reference": population(trend), "data": population(trend, (0.1, -0.2, 0.05))}
    result = computed(files)
    assert result.curve.trend[1:] == pytest.approx(trend[1:], rel=1e-5)
    assert result.curve.frailty_sd**2 == pytest.approx(trend.frailty_sd**2, abs=1e-7)
    assert result.curve.last_spread == pytest.approx((0.1, -0.2, 0.05), abs=1e-6)
    warnings = " ".join(present(result, Formatter()).warnings)
    assert ("rise every year" in warnings) == (trend.background_trend > 0)
    json.dumps(record(result), allow_nan=False)


def test_standard_errors_measure_the_scatter_of_fits():
    samples = [population(years=range(1950, 1965), lives=1e6, seed=seed) for seed in range(15)]
    fits = [computed({"reference": sample}).fit.trend_fit for sample in samples]
    scores = [np.subtract(fit.trend, WOMEN.trend) / fit.standard_errors for fit in fits]
    assert np.sqrt(np.mean(np.square(scores))) == pytest.approx(1, abs=0.3)


def test_a_scheme_may_stay_apart_from_the_trend():
    files = {"data": population(spread=(-0.3, 0, 0), seed=1)}
    for fades_to, ratio in (("trend", 1), ("mean", np.exp(-0.3))):
        curve = computed(files, spread_fades_to=fades_to).curve
        assert curve.rate(2200, 70) / curve.trend.rate(2200, 70) == pytest.approx(ratio, rel=0.01)


def test_a_back_test_sees_nothing_after_its_window():
    files = {"reference": population(seed=1), "data": population(lives=1e4, seed=2)}
    later = np.where(np.array(files["data"].years) > 1970, 0.7, 1)
    changed = {name: replace(file, deaths=file.deaths * later) for name, file in files.items()}
    one, other = (
        computed(each, back_test=True, back_test_years=[1970]).back_tests[0]
        for each in (files, changed)
    )
    assert (one.saint.rates == other.saint.rates).all()
    assert (one.lee_carter.rates == other.lee_carter.rates).all()
    assert other.saint.errors[19].bias == pytest.approx(1 - 1 / 0.7, abs=0.03)


def test_a_tiny_recent_scheme_with_empty_cells():
    scheme = population(years=range(2005, 2023), lives=300, seed=4)
    scheme.deaths[-1, 3] = scheme.exposures[-1, 3] = 0
    result = computed({"data": scheme}, back_test=True)
    assert result.curve.last_data_year == 2022
    assert "no exposure in 2008 at age 100" in " ".join(present(result, Formatter()).warnings)
    json.dumps(record(result), allow_nan=False)


@pytest.mark.parametrize(
    ("measure", "value", "reason"),
    [
        ("deaths", np.nan, "deaths are missing"),
        ("exposures", np.nan, "exposure is missing"),
        ("deaths", -1, "negative"),
        ("exposures", 0, "no exposure"),
        ("deaths", 1e5, "impossibly high"),
    ],
)
def test_a_bad_cell_is_named(measure, value, reason):
    scheme = population()
    getattr(scheme, measure)[25, 10] = value
    with pytest.raises(InputError, match=f"data: Scheme: .*{reason} in 1960 at age 45"):
        computed({"data": scheme})
    assert computed({"data": scheme}, first_year=1961).fit.sample.years[0] == 1961


@pytest.mark.parametrize(("last_age_deaths", "reason"), [(0, "dies in 1960"), (1, "1960 at ages")])
def test_a_year_with_too_few_deaths_is_named(last_age_deaths, reason):
    scheme = population()
    scheme.deaths[:, 10] = [0] * 80 + [last_age_deaths]
    with pytest.raises(InputError, match=reason):
        computed({"data": scheme})


@pytest.mark.parametrize(
    ("years", "values", "reason"),
    [
        (range(1995, 2020), {}, "data: .*1950 to 1989 and .*1995 to 2019"),
        (range(1960, 1990), {"first_year": 1955}, "first_year: There is no data for 1955"),
        (range(1950, 1990), {"first_year": 1985}, "first_year: A fit needs 7 years"),
        (range(1950, 1990), {"last_age": 105}, "last_age: There is no data for age 105"),
        (range(1950, 1990), {"back_test": True, "back_test_years": 1989}, "back_test_years: 1989"),
    ],
)
def test_a_window_must_lie_in_both_files(years, values, reason):
    with pytest.raises(InputError, match=reason):
        computed({"reference": population(), "data": population(years=years)}, **values)


def test_an_unreadable_file_is_marked_at_its_input(tmp_path):
    with pytest.raises(InputError, match=r"reference: .*absent\.csv"):
        model_named("saint").compute(SaintInputs(reference=tmp_path / "absent.csv"), Progress())
