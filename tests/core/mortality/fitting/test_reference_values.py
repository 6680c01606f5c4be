"""England and Wales males, against StMoMo's vignette and an independent implementation."""

import pytest

from core.mortality.fitting.family import FAMILY

WINDOW_B = {"last_age": 95, "first_year": 1980, "link": "log", "annuity_end_age": 95}
# Log-likelihood and central annuity, on the default window and then on window B.
COMPUTED = {
    "lc": (-14814.161, 18.0416, -10471.856, 19.5468),
    "cbd": (-17246.912, 18.0184, -13480.770, 19.6131),
    "apc": (-12072.618, 18.2934, -8258.220, 20.2486),
    "m6": (-11116.134, 18.2043, -7824.604, 19.9111),
    "m7": (-10474.092, 18.3942, -7525.369, 19.4002),
    "plat": (-10600.966, 17.5913, -7601.167, 19.1175),
    "plat_full": (-10401.566, 17.7053, -7458.110, 19.2300),
    "rh": (-10692.472, 19.2737, -7475.421, 14.7678),
    "rh_full": (-10507.323, 16.6498, -7412.364, 16.5811),
}
PUBLISHED = {
    "lc": (119, 29866, 30518),
    "cbd": (102, 34698, 35257),
    "apc": (162, 24469, 25357),
    "rh": (197, 21779, 22859),
    "m7": (229, 21406, 22661),
    "plat": (211, 21624, 22780),
}


@pytest.mark.parametrize(("window", "place"), [({}, 0), (WINDOW_B, 2)], ids=["A", "B"])
def test_likelihoods_and_annuities(run, england, window, place):
    result = run(england, compared_models=list(FAMILY), zero_cohort_trend=False, **window)
    for name, values in COMPUTED.items():
        forecast = result.converged[name]
        assert forecast.fit.log_likelihood == pytest.approx(values[place], abs=0.01)
        assert forecast.annuity.central == pytest.approx(values[place + 1], abs=0.002)


@pytest.mark.parametrize(
    ("window", "likelihood", "annuity"), [({}, -10692.954, 19.3313), (WINDOW_B, -7485.984, 22.2345)]
)
def test_renshaw_haberman_without_a_cohort_trend(run, england, window, likelihood, annuity):
    chosen = run(england, model="rh", **window).chosen
    assert chosen.fit.log_likelihood == pytest.approx(likelihood, abs=0.01)
    assert chosen.annuity.central == pytest.approx(annuity, abs=0.02)


def test_the_published_criteria_and_their_ranking(run, england):
    result = run(england, compared_models=list(PUBLISHED), zero_cohort_trend=False)
    for name, expected in PUBLISHED.items():
        fit = result.forecasts[name].fit
        assert (fit.free_parameters, fit.aic, fit.bic) == pytest.approx(expected, abs=0.5)
    assert result.ranking("bic") == ["m7", "plat", "rh", "apc", "lc", "cbd"]


def test_the_parameter_counts_of_the_thesis(run):
    counts = {"lc": 115, "rh": 183, "apc": 142, "cbd": 70, "m6": 137, "m7": 171, "plat": 175}
    window = {"last_age": 95, "first_year": 1980, "last_year": 2014}
    result = run(compared_models=list(counts), zero_cohort_trend=False, **window)
    assert len(result.chosen.fit.cells) == 1423
    assert {name: each.fit.free_parameters for name, each in result.forecasts.items()} == counts


def test_the_spread_of_the_lee_carter_annuity(run, england):
    percentiles = run(england, model="lc", paths=100_000).chosen.annuity.percentiles
    assert percentiles[::2] == pytest.approx([17.38, 18.04, 18.65], abs=0.02)


def test_the_indicators_of_2011(run, england):
    indicators = run(england).indicators
    assert indicators.dependency_ratio[-1] == pytest.approx(0.22652, abs=5e-6)
    assert indicators.life_expectancy_at_birth[-1] == pytest.approx(79.047, abs=5e-4)
    assert indicators.life_expectancy_at_65[-1] == pytest.approx(18.431, abs=5e-4)
