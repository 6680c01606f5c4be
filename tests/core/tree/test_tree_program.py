import json
import re

import numpy as np
import pytest
from scipy.optimize import minimize

from core.errors import InputError
from core.household.client import Client
from core.numerics.progress import Cancelled, Progress
from core.report.svg import chart_svg
from core.text.formatting import Formatter
from core.tree import model as tree_program
from core.tree import program
from core.tree.presenter import present, record
from core.tree.shape import Shape
from tests.support import RETIREE, SAVER, market_of, random_client

SMALL = {"branching": [8, 8], "trees": 1}


def solve(base, **changes):
    return tree_program.compute(Client.read(base | changes), Progress())


def refusal(base, **changes):
    with pytest.raises(InputError) as caught:
        solve(base, **changes)
    return caught.value


@pytest.mark.parametrize(
    ("client", "income", "death_sum", "final_savings", "weights"),
    [
        (RETIREE | {"death_sum": "none"}, 42.91, 0, 553.1, None),
        (RETIREE | {"death_sum": "savings"}, 36.44, 650, 594.0, None),
        (RETIREE, 37.27, 186.4, 618.5, [0, 0.545, 0.315, 0.14]),
        (RETIREE | {"mortality_multiple": 5}, 42.53, 293.0, 538.0, None),
        (SAVER | {"death_sum": "none"}, 0, 0, 655.5, None),
        (SAVER, 0, 233.2, 647.1, [0, 0.29, 0.486, 0.224]),
        (SAVER | {"mortality_multiple": 5}, 0, 364.1, 642.5, None),
    ],
)
def test_default_shape_meets_the_exact_values(client, income, death_sum, final_savings, weights):
    result = solve(client)
    assert result.ages in ([65, 66, 69, 72, 75], [45, 50, 55, 60, 65])
    assert result.income.mean[0] == pytest.approx(1000 * income, rel=0.015)
    assert result.death_sum.mean[0] == pytest.approx(1000 * death_sum, rel=0.015)
    assert result.savings.mean[-1] == pytest.approx(1000 * final_savings, rel=0.03)
    if weights:
        assert result.allocation[0] == pytest.approx(weights, abs=0.03)


@pytest.mark.parametrize("aversion", [1, 3])
def test_a_general_optimiser_finds_the_same_decisions(aversion):
    """Eq. 1 as the paper writes it, with k = n^a, on two stages of three branches."""
    result = solve(
        RETIREE,
        assumptions=market_of((0.01, 0.02), (0.03, 0.2)),
        branching=[3, 3],
        trees=1,
        risk_aversion=aversion,
        mortality_multiple=2,
        transaction_cost=0.01,
    )
    ledger, end = result.schedule.ledger, result.schedule.end
    first, second = result.first_tree.tree.branches

    def utility(amounts):
        return np.log(amounts) if aversion == 1 else amounts ** (1 - aversion) / (1 - aversion)

    def stage(start, years, arriving, income, death_sum, stocks):
        lives = (*ledger.insured.people, *ledger.own.people)
        q, own = (1 - life.survival[start + years] / life.survival[start] for life in lives)
        cost = 0.01 * np.abs(stocks - arriving[..., 1])
        cash = arriving.sum(-1) * (1 + q) - years * (income - 0.04) - q * death_sum - stocks - cost
        gain = years * utility(income) + own * 5**aversion * utility(death_sum)
        return np.stack([cash, stocks], axis=-1), gain

    def loss(logs):  # In units of 100,000.
        choices = np.exp(logs)
        held, today = stage(0, 1, np.array([6.5, 0]), *choices[:3])
        held, later = stage(1, 3, held * first.returns, *choices[3:].reshape(3, 3))
        wealth = np.maximum(held @ second.returns.T + end.future_income / 1e5, 0.1)
        final = end.annuity_factor**aversion * utility(wealth) @ second.probabilities
        alive = ledger.own.people[0].survival * np.exp(-0.04 * np.arange(55))
        total = today + first.probabilities @ (alive[1] * later + alive[4] * final)
        return -total * 0.4 ** (aversion - 1)

    start = np.log([0.3, 2, 2, *[0.3] * 3, *[2] * 3, 1, 1, 1])
    bounds = [(guess - 1.5, guess + 1.5) for guess in start]
    options = {"ftol": 1e-14, "maxiter": 1000}
    best = 1e5 * np.exp(
        minimize(loss, start, method="SLSQP", jac="3-point", bounds=bounds, options=options).x
    )
    ours = result.first_tree
    assert [ours.income[0][0], ours.death_sum[0][0]] == pytest.approx(best[:2], rel=1e-3)
    assert ours.income[1] == pytest.approx(best[3:6], rel=5e-3)
    assert ours.holdings[0][0, 1] == pytest.approx(best[2], rel=0.02)


def test_floors_hold_and_cost_income():
    free = solve(RETIREE, **SMALL)
    floored = solve(RETIREE, income_floor=28_000, savings_floor=370_000)
    assert floored.income.lowest.min() == pytest.approx(28_000)
    assert floored.savings.lowest[-1] >= 370_000
    assert floored.allocation[0, 0] > free.allocation[0, 0] + 0.1
    assert floored.income.mean[0] < 0.97 * free.income.mean[0]
    warnings = " ".join(present(floored, Formatter()).warnings)
    assert "not a guarantee" in warnings
    assert ("leave out" in warnings) == (floored.trees_left_out > 0)


@pytest.mark.parametrize("base", [RETIREE, SAVER], ids=["retiree", "saver"])
@pytest.mark.parametrize("field", ["income_floor", "savings_floor"])
def test_an_infeasible_floor_gets_the_highest_that_works(base, field):
    base = base | SMALL | {"trees": 3}
    error = refusal(base, **{field: 5e6})
    highest = float(re.search(r"highest floor that works is (\d+)", error.reason)[1])
    assert error.field == field
    series = getattr(solve(base, **{field: highest}), field.removesuffix("_floor"))
    assert series.lowest[-1] >= highest > 0
    assert refusal(base, **{field: 1.011 * highest}).field == field


def test_trading_costs_keep_the_client_near_todays_holdings():
    held = [0, 0.8, 0.1, 0.1]
    free, dear = (solve(RETIREE, **SMALL, holdings=held, transaction_cost=c) for c in (0, 0.1))
    assert free.allocation[0] == pytest.approx(solve(RETIREE, **SMALL).allocation[0], abs=1e-4)
    assert abs(dear.allocation[0, 1] - 0.8) < 0.5 * abs(free.allocation[0, 1] - 0.8)
    assert dear.income.mean[0] < free.income.mean[0]


def test_voluntary_premiums_are_paid_like_the_others():
    split = solve(SAVER, **SMALL, voluntary_rate=0.05)
    whole = solve(SAVER, **SMALL, contribution_rate=0.15)
    assert split.savings.mean == pytest.approx(whole.savings.mean)


@pytest.mark.parametrize(
    "changes",
    [
        {"fee": 0.02},
        {"return_tax": 0.3},
        {"state_pension": 15_000, "state_pension_age": 70},
        {"lump_sum_share": 0.4},
        {"payout_years": 20},
        {"death_sum": "fixed", "death_sum_amount": 200_000},
        {"death_sum": "share", "death_sum_share": 0.5},
        {"impatience": None, "payout_shape": "falling"},
    ],
    ids=str,
)
def test_first_income_is_close_to_the_lifetime_plans(changes):
    result = solve(RETIREE | SMALL | changes)
    assert result.income.mean[0] == pytest.approx(result.plan.income.mean[0], rel=0.04)


def test_a_short_payout_spends_everything():
    result = solve(RETIREE, trees=1, payout_years=3, death_sum="none")
    assert result.ages == [65, 66, 68]
    assert result.beyond is None
    assert (result.savings.mean[-1], result.income.mean[-1]) == pytest.approx((0, 4000), abs=1)


def test_no_savings_leave_the_state_pension():
    result = solve(RETIREE, **SMALL, savings=0, death_sum="none")
    assert result.income.mean == pytest.approx(4000, rel=0.3)
    assert result.income.mean[:-1] == pytest.approx(4000)
    assert not result.savings.mean.any()


@pytest.mark.parametrize("scale", [1e-4, 1e6])
def test_scaling_all_money_scales_the_result(scale):
    scaled = solve(RETIREE, **SMALL, savings=650_000 * scale, state_pension=4000 * scale)
    assert scaled.income.mean / scale == pytest.approx(solve(RETIREE, **SMALL).income.mean)


def test_future_money_adds_inflation():
    today, future = (solve(RETIREE, **SMALL, money_terms=terms) for terms in ("today", "future"))
    assert future.savings.mean == pytest.approx(today.savings.mean * 1.02 ** np.array([0, 1, 4]))
    assert future.beyond.income[6] == pytest.approx(today.beyond.income[6] * 1.02**10)


def test_the_seed_decides_the_trees():
    first, again, other = (record(solve(SAVER | SMALL, trees=3, seed=seed)) for seed in (1, 1, 2))
    assert first == again
    assert first["savings"] != other["savings"]
    assert first["standard_errors"]["savings"][-1] > 0


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"branching": [64, 64, 64]}, "branching", "limit is 50000"),
        ({"branching": [10, 10, 10, 10], "trees": 100}, "trees", "50 trees"),
        ({"branching": [4]}, "branching", "at least 5"),
        ({"branching": [8, 8], "stage_years": [1, 2, 3]}, "branching", "each stage"),
        ({"stage_years": [30, 30]}, "stage_years", "spent by 120"),
        ({"holdings": [0.5, 0.2, 0, 0]}, "holdings", "70%"),
        ({"holdings": [0.5, 0.5]}, "holdings", "one value for each"),
        ({"assumptions": market_of((0.01, 0), (0.03, 0))}, "branching", "arbitrage"),
    ],
)
def test_bad_input_names_its_cause(changes, field, words):
    error = refusal(RETIREE | changes)
    assert error.field == field
    assert words in error.reason


@pytest.mark.parametrize("assets", range(2, 9))
def test_every_age_has_an_automatic_shape(assets):
    market = market_of(*[(0.03, 0.1)] * assets)
    for age in range(18, 101):
        shape = Shape.of(Client.read({"age": age, "assumptions": market}))
        assert sum(shape.stage_years) == (65 - age if age < 65 else 10)
        assert min(shape.branching) > assets


def test_newton_settles_when_rich_and_poor_scenarios_lie_far_apart():
    result = solve(SAVER, age=18, retirement_age=100, branching=[8] * 4, trees=1)
    assert result.ages == [18, 38, 58, 79, 100]
    assert result.savings.spread.p95[-1] > 10 * result.savings.spread.p5[-1] > 0


def test_a_market_near_arbitrage_gets_its_very_rare_branches():
    values = random_client(98)
    assets = len(values["assumptions"]["assets"])
    result = solve(values, branching=[2 * assets + 2, 2 * assets], trees=1)
    assert max(stage["correlation"] for stage in result.moment_errors) < 1e-6


def test_cancelling_stops_the_solver():
    progress = Progress(lambda _, activity: activity == "Solving the trees" and progress.cancel())
    with pytest.raises(Cancelled):
        tree_program.compute(Client.read(RETIREE), progress)


def test_a_stalled_solver_is_retried_and_never_averaged(monkeypatch):
    expected = solve(RETIREE, **SMALL).income.mean
    monkeypatch.setattr(program, "_ATTEMPTS", ({"max_iter": 1}, {}))
    assert solve(RETIREE, **SMALL).income.mean == pytest.approx(expected, rel=1e-5)
    monkeypatch.setattr(program, "_ATTEMPTS", ({"max_iter": 1},))
    assert "no reliable answer" in refusal(RETIREE, **SMALL).reason


@pytest.mark.parametrize("seed", range(24))
def test_random_clients_keep_the_budget_and_the_limits(seed):
    values = random_client(seed)
    assets = len(values["assumptions"]["assets"])
    market = market_of(*((0.01 + 0.005 * i, 0.03 + 0.03 * i) for i in range(assets)))
    values |= {"assumptions": market, "branching": [2 * assets + 2] * 2, "trees": 1}
    try:
        result = solve(values)
    except InputError as error:
        if error.field not in ("income_floor", "death_sum_amount"):
            raise
        result = solve(values, income_floor=0, death_sum_amount=0)

    tree, schedule = result.first_tree, result.schedule
    for date, stage in enumerate(schedule.stages):
        kept = tree.savings[date] * (1 - stage.lump_sum_share)
        drawn = stage.retired_years * (tree.income[date] - stage.state_pension)
        credit = stage.death_chance * (kept - tree.death_sum[date])
        assert tree.holdings[date].sum(axis=1) == pytest.approx(
            kept + stage.premiums - drawn + credit, rel=1e-5, abs=1e-5 * schedule.money_unit
        )
    lowest, highest = result.client.weight_limits
    assert result.allocation.sum(axis=1) == pytest.approx(1, abs=1e-3)
    assert np.all((lowest - 1e-9 <= result.allocation) & (result.allocation <= highest + 1e-9))
    json.dumps(record(result), allow_nan=False)
    for chart in present(result, Formatter()).charts:
        assert "nan" not in chart_svg(chart, Formatter(), 400, 200)


def test_the_headline_says_how_well_the_methods_agree():
    assert present(solve(RETIREE, **SMALL), Formatter()).headline.startswith(
        "The two methods agree closely. Income this year: €37,"
    )
    floored = solve(RETIREE, **SMALL, income_floor=28_000)
    assert present(floored, Formatter()).headline.startswith("The two methods differ.")
