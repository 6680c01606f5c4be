"""What holds for every plan, checked path by path from the policy's own tables."""

import json

import numpy as np
from numpy.testing import assert_allclose

from core.plan.solver.lives import ALL
from core.plan.solver.paths import Paths
from core.plan.solver.policy_kernels import (
    DEATH_SUM,
    DRAW,
    FOR_SURVIVORS,
    HOLDINGS,
    INVESTED,
    SPENDING,
)
from core.plan_view import presenter
from core.text.formatting import Formatter


def assert_invariants(plan):
    client, ledger, problem = plan.client, plan.ledger, plan.problem
    json.dumps(presenter.record(plan), allow_nan=False)
    assert "nan" not in presenter.present(plan, Formatter()).headline.lower()

    lowest, highest = client.weight_limits
    assert_allclose(plan.allocation.sum(axis=1), 1, rtol=1e-8)
    assert (plan.allocation >= lowest - 1e-8).all()
    assert (plan.allocation <= highest + 1e-8).all()

    together, small = Paths.from_today(plan.strategy, plan.returns), 1e-9 * problem.resources
    assert_budget_balances(plan, together)
    for survivor in problem.own.states[1:]:
        alone = together.after_death(survivor, 0, problem.own.years_in(survivor) - 1)
        assert_budget_balances(plan, alone)

    income = together.decided(DRAW) + ledger.secure_income[ALL, : problem.years, None]
    assert not income[: problem.payout_year].any()
    assert_allclose(plan.income.mean, income.mean(axis=1), 1e-8, small)
    assert_is_percentile(plan.income.p5, income, 5, small)
    spending = together.spending(together.taken())
    assert_allclose(plan.spending.mean, spending.mean(axis=1), 1e-7, 100 * small)
    insured = together.decided(DEATH_SUM) + ledger.guarantees.death_sum[: problem.years, None]
    assert_is_percentile(plan.death_sum.p75, insured, 75, small)


def assert_is_percentile(found, samples, percent, small):
    """It is a mean over the paths within two points."""
    low, high = np.percentile(samples, [percent - 2.5, percent + 2.5], axis=1)
    assert (low * (1 - 1e-8) - small <= found).all()
    assert (found <= high * (1 + 1e-8) + small).all()


def assert_budget_balances(plan, paths):
    client, problem, state = plan.client, plan.problem, paths.state
    years, small = slice(paths.start, paths.start + len(paths.savings)), 1e-9 * problem.resources
    draw, death_sum, invested = map(paths.decided, (DRAW, DEATH_SUM, INVESTED))
    cash = paths.savings * problem.share_kept[years, None] + problem.inflows[state, years, None]
    if client.keeps_the_pot:
        assert_allclose(death_sum, invested, 1e-8, small)
        kept = invested
    else:
        amounts = (invested, *(paths.decided(FOR_SURVIVORS + other) for other in (0, 1)))
        chances = problem.insured.moves[state, years].T[:, :, None]
        kept = (chances * amounts).sum(axis=0) + problem.insured.last_death[
            state, years, None
        ] * death_sum
    assert_allclose(draw + kept, cash, 1e-8, small)
    assert min(draw.min(), death_sum.min(), invested.min()) >= -small
    assert_allclose(paths.decided(SPENDING), paths.spending(draw), 1e-7, 100 * small)

    returns = plan.returns[years, : cash.shape[1]]
    grown = sum(
        paths.decided(HOLDINGS + asset) * returns[:, :, asset] for asset in range(returns.shape[2])
    )
    later, grown = paths.by_life(paths.savings)[1:], paths.by_life(grown)[:-1]
    assert_allclose(later, grown * (1 - client.fee), 1e-8, small)
    income = (draw + plan.ledger.secure_income[state, years, None])[problem.paying[years]]
    assert (income >= client.income_floor * problem.needs[state] * (1 - 1e-12)).all()
