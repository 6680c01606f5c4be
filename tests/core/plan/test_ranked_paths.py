"""The paths that are dealt their markets by rank, against plain simulation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import norm

from core.files.client_file import example
from core.numerics.distribution import PERCENTS, Distribution
from core.numerics.lattice import even_shocks, normal_scores
from core.plan.solver.paths import Paths
from tests.support import plan_for

SAVER = dict(example("saver").changed(impatience=None))
BUYER = SAVER | {"product": "drawdown", "purchase_share": 0.5, "purchase_age": 72}


@pytest.mark.parametrize("client", [SAVER, BUYER], ids=["pooled", "later purchase"])
def test_percentiles_and_whole_lives_are_those_of_independent_paths(client):
    plan, years, random = plan_for(client), 45, np.random.default_rng(5)
    shocks = random.standard_normal((years, 60_000, len(plan.problem.market.drifts)), np.float32)
    returns = plan.problem.market.gross_returns(shocks)
    plain = Paths.from_today(plan.strategy, returns, years, by_rank=False)
    ranked = Paths.from_today(plan.strategy, plan.returns, years)
    expected = np.percentile(plain.taken(), PERCENTS, axis=1).T
    assert_allclose(plan.spreads.taken.percentiles[20:years:6], expected[20::6], rtol=0.015)

    def falls_twice(paths):
        taken = paths.by_life(paths.taken())
        return np.mean((taken[30] < taken[20]) & (taken[40] < taken[30]))

    assert falls_twice(ranked) == pytest.approx(falls_twice(plain), abs=0.015)


def test_the_bad_case_hardly_moves_with_the_seed():
    bad = np.array([plan_for(SAVER, seed=seed).income.p5[20:55] for seed in range(10)])
    assert 0 < (np.ptp(bad, axis=0) / bad.mean(axis=0)).max() < 0.008


def test_a_small_edit_moves_the_bad_case_a_little():
    before, after = (plan_for(SAVER, risk_aversion=a).income.p5[20:] for a in (5, 5.001))
    assert_allclose(after, before, rtol=3e-4)


@pytest.mark.parametrize("count", [250, 377, 1009, 2500])
def test_shocks_are_standard_and_unrelated_to_each_other_and_to_the_rank(count):
    shocks = even_shocks(count, 4, np.random.default_rng(count))
    together = np.column_stack([normal_scores(count), shocks])
    assert_allclose(shocks.mean(axis=0), 0, atol=1e-6)
    assert_allclose(shocks.std(axis=0), 1, rtol=1e-6)
    correlations = np.corrcoef(together.T)[np.triu_indices(5, 1)]
    assert np.sqrt(np.mean(correlations**2)) < 0.5 / np.sqrt(count)  # Half that of random draws.


def test_smoothed_percentiles_are_exact_for_a_normal_and_for_a_sure_amount():
    found = Distribution.of_even(normal_scores(2500)).percentiles
    assert_allclose(found, norm.ppf(np.array(PERCENTS) / 100), atol=1e-12)
    assert set(Distribution.of_even(np.full(250, 0.1)).percentiles) == {0.1}
