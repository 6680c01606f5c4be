import numpy as np
import pytest
from scipy.optimize import linprog

from core.assumptions.market import Market
from core.assumptions.sets import built_in
from core.tree.moment_matching import Arbitrage, admits_arbitrage, match_moments, moment_errors

MARKET = built_in("konicz-mulvey").market


def best_free_gain(returns):
    """Arbitrage by its definition: the most that a portfolio costing 0 pays without ever losing."""
    branches, assets = returns.shape
    return -linprog(
        -returns.sum(axis=0), -returns, np.zeros(branches), np.ones((1, assets)), [0], (-1, 1)
    ).fun


@pytest.mark.parametrize(("years", "count"), [(1, 10), (3, 8), (5, 5), (5, 9), (12, 8), (20, 8)])
def test_means_and_covariances_are_exact_and_free_of_arbitrage(years, count):
    branches = match_moments(MARKET, years, count, np.random.default_rng(count))
    chances = branches.probabilities
    covariance = np.cov(np.log(branches.returns).T, aweights=chances, ddof=0)
    assert chances.min() > 0
    assert chances.sum() == pytest.approx(1)
    assert chances @ branches.returns == pytest.approx(np.exp(years * np.array(MARKET.drifts)))
    assert covariance == pytest.approx(years * MARKET.covariance)
    assert best_free_gain(branches.returns) < 1e-9


@pytest.mark.parametrize("count", [5, 8, 10])
def test_higher_moments_are_matched_where_there_is_room_and_always_reported(count):
    branches = match_moments(MARKET, 3, count, np.random.default_rng(1))
    chances, logs = branches.probabilities, np.log(branches.returns)
    scores = (logs - chances @ logs) / (np.sqrt(3) * np.array(MARKET.volatilities))
    skewness, kurtosis = np.abs(chances @ scores**3).max(), np.abs(chances @ scores**4 - 3).max()
    errors = moment_errors(branches, MARKET, 3)
    assert (errors["skewness"], errors["kurtosis"]) == pytest.approx((skewness, kurtosis), abs=1e-9)
    assert count == 5 or max(skewness, kurtosis) < 0.05


def test_arbitrage_check_agrees_with_the_definition():
    samples = np.exp(0.1 * np.random.default_rng(0).standard_normal((60, 5, 3)))
    found = [admits_arbitrage(returns) for returns in samples]
    assert found == [best_free_gain(returns) > 1e-9 for returns in samples]
    assert 5 < sum(found) < 55


def test_two_riskless_rates_have_no_tree():
    market = Market((0.01, 0.02), (0.0, 0.0), ((1.0, 0.0), (0.0, 1.0)))
    with pytest.raises(Arbitrage):
        match_moments(market, 1, 4, np.random.default_rng(0))
