import json
from collections import Counter

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from core.errors import InputError
from core.files.client_file import example
from core.household.new_clients import new_client
from core.inputs.declarations import Numbers
from core.numerics.progress import Progress
from core.presentation.charts.scales import limits, ticks
from core.studies.objectives.inputs import OBJECTIVES, ObjectivesInputs
from core.studies.objectives.model import compute, constant_share_value, key_figures
from core.studies.objectives.presenter import present, record
from core.text.formatting import Formatter

COLLECTIVES = {
    "exponential_collective": "absolute_aversions",
    "mean_variance_collective": "variance_aversions",
    "power_collective": "relative_aversions",
}
THREE = {"stakes": [0.5, 0.3, 0.2]}
POWER = {"objective": "power_collective"}
POOLED = {
    "stock_amount": 0.818731,
    "ce_group": [0.622810, 0.540937],
    "ce_alone": [0.663746, 0.554582],
    "loss_share": [0.25, 0.25],
}


def solved(**values):
    return compute(ObjectivesInputs.read(values), Progress())


def answer(**values):
    return record(solved(**values))


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({}, {"stock_amount": 0.409365, "mean": 1.421403, "sd": 0.316228, "value": 1.321403}),
        ({"precommit": True}, {"stock_amount": 0.610701, "mean": 1.467315, "sd": 0.350651}),
        ({"precommit": True}, {"target": 1.967315, "value": 1.344359}),
        ({"precommit": True}, {"negative_wealth_probability": 0.006531}),
        ({"objective": "mean_standard_deviation"}, {"stock_share": 0, "sd": 0, "value": 1.221403}),
        (
            {"objective": "habit", "horizon_years": 10},
            {"stock_share": 0.172482, "mean": 1.266857, "sd": 0.083528},
        ),
        ({"objective": "habit"}, {"stock_share": 0.360253, "mean": 4.622563, "sd": 1.934481}),
        ({"objective": "habit"}, {"long_run_share": 0.366025, "committed_share": 1.718282}),
        ({"objective": "exponential_collective"}, POOLED),
        ({"objective": "exponential_collective", "precommit": True}, POOLED),
        ({"objective": "mean_variance_collective"}, POOLED),
        (
            THREE | {"absolute_aversions": [1, 2, 6]},
            {"stock_amount": 1.221986, "loss_share": [0.064380, 0.010916, 0.625752]},
        ),
        (
            {"objective": "mean_variance_collective", "precommit": True},
            {
                "stock_amount": 1.221403,
                "ce_group": [0.651002, 0.550334],
                "ce_alone": [0.701336, 0.567112],
            },
        ),
        (POWER, {"effective_aversion": 1.641635, "stock_share": 0.609149}),
        (POWER, {"ce_group": [1.222673, 1.027594], "ce_alone": [1.491825, 1.068939]}),
        (POWER, {"preferred_share": [2, 1 / 3]}),
        (
            POWER | {"horizon_years": 50},
            {"stock_share": 0.967727, "ce_group": [3.213496, 0.871489]},
        ),
        (
            THREE | {"horizon_years": 30, "relative_aversions": [1, 3, 6]},
            {"stock_share": 0.442351, "ce_group": [1.480194, 1.207375, 0.889462]},
        ),
    ],
)
def test_check_values(values, expected):
    found = answer(**values)
    for key, value in expected.items():
        assert found[key] == pytest.approx(value, abs=1e-5), key


def test_a_fixed_share_beats_the_time_consistent_zero():
    assert constant_share_value(ObjectivesInputs(), 0.5) == pytest.approx(1.3467, abs=1e-4)


@pytest.mark.parametrize("values", [{}, {"precommit": True}, {"objective": "habit"}, POWER])
def test_trading_by_the_rule_gives_the_stated_distribution(values):
    strategy = solved(**values, horizon_years=10).strategy
    years, paths, step = strategy.setting.years, 20_000, 0.05
    # Each rule is linear in wealth, so two of its points give all of it.
    (low, high), (few, many) = (
        [rule(score)[1:] for score in (-1, 1)] for rule in (strategy.wealth, strategy.stock)
    )
    slopes = (many - few) / (high - low)
    random, wealth = np.random.default_rng(1), np.ones(paths)
    for year in np.arange(step / 2, 10, step):
        slope, level = (np.interp(year, years[1:], part) for part in (slopes, few - slopes * low))
        excess = 0.04 * step + 0.2 * step**0.5 * random.standard_normal(paths)
        wealth = wealth * np.exp(0.02 * step) + (level + slope * wealth) * excess
    assert wealth.mean() == pytest.approx(strategy.mean, abs=4 * strategy.sd / paths**0.5)
    assert wealth.std() == pytest.approx(strategy.sd, rel=0.04)
    percentiles, chances = strategy.spread[-1].percentiles, [0.05, 0.25, 0.5, 0.75, 0.95]
    assert (wealth[:, None] < percentiles).mean(axis=0) == pytest.approx(chances, abs=0.015)
    assert strategy.chance_below(percentiles) == pytest.approx(chances)


def test_the_habit_agrees_with_optimising_backwards_step_by_step():
    step, log_mean, log_square = 0.02, 0.0, 0.0

    def moments(share):
        growth = (0.02 + 0.04 * share) * step
        return log_mean + growth, log_square + 2 * growth + (0.2 * share) ** 2 * step

    def loss(share, years_left):
        first, second = moments(share)
        return np.exp(second) - 2 * np.exp(first + 0.04 * years_left)

    for years_left in step * np.arange(1, 501):
        share = minimize_scalar(loss, (0, 1), args=(years_left,)).x
        log_mean, log_square = moments(share)
    found = answer(objective="habit", horizon_years=10)
    assert (found["stock_share"], found["mean"]) == pytest.approx(
        (share, np.exp(log_mean)), abs=1e-3
    )


def test_the_habit_ignores_the_safe_rate_and_wealth_and_ends_at_zero():
    shares = answer(objective="habit")["glide_path"]["stock_share"]
    other = answer(objective="habit", interest_rate=0.1, initial_wealth=1e6)
    assert other["glide_path"]["stock_share"] == pytest.approx(shares)
    assert shares[-1] == 0
    assert np.diff(shares).max() < 0


def test_a_required_mean_or_a_target_sets_the_aversion():
    for precommit in (False, True):
        assert answer(required_mean=1.5, precommit=precommit)["mean"] == pytest.approx(1.5)
    assert answer(target_wealth=2.5, precommit=True)["target"] == pytest.approx(2.5)


def test_aversion_times_savings_is_free_of_the_currency():
    scaled = {"initial_wealth": 1e5, "aversion_unit": "times_wealth"}
    assert answer(**scaled)["mean"] == pytest.approx(1e5 * answer()["mean"])
    pooled = answer(**scaled, absolute_aversions=[0.5, 1.5])
    assert pooled["ce_group"] == pytest.approx(1e5 * np.array(POOLED["ce_group"]), abs=0.1)


@pytest.mark.parametrize(("objective", "name"), COLLECTIVES.items())
def test_invariants_of_random_funds(objective, name):
    random = np.random.default_rng(2)
    for count in (1, 2, 3, 5, 12):
        stakes, aversions = random.dirichlet(np.ones(count)), random.uniform(0.5, 9, count)
        found, turned, alike = (
            answer(objective=objective, stakes=list(each), **{name: list(averse)})
            for each, averse in (
                (stakes, aversions),
                (stakes[::-1], aversions[::-1]),
                ([1 / count] * count, [aversions[0]] * count),
            )
        )
        assert np.all(np.array(found["ce_group"]) <= found["ce_alone"])
        assert turned["ce_group"][::-1] == pytest.approx(found["ce_group"])
        assert alike["loss_share"] == pytest.approx([0] * count, abs=1e-9)
        if objective == "power_collective":
            fund_aversion = 1 / np.array(found["glide_path"]["stock_share"])
            assert fund_aversion[-1] == pytest.approx(stakes @ aversions)
            assert np.diff(fund_aversion).min() >= -1e-12
        else:
            assert found["value"] == pytest.approx(np.exp(0.2) + 0.2 / (stakes**2 @ aversions))


def random_values(random):
    """Across the declared ranges, evenly or by order of magnitude, and often at an end."""

    def draw(number):
        low, high = number.minimum, number.maximum
        by_magnitude = np.exp(random.uniform(np.log(max(low, 1e-12)), np.log(high)))
        return random.choice([low, high, random.uniform(low, high), by_magnitude])

    count, values = random.integers(1, 5), {}
    for name, declaration in ObjectivesInputs.declarations().items():
        if isinstance(declaration, Numbers):
            values[name] = [draw(declaration) for _ in range(count)]
        elif name in ObjectivesInputs.sweepable():
            if not declaration.overrides or random.random() < 0.2:
                values[name] = draw(declaration)
        elif hasattr(declaration, "options"):
            values[name] = random.choice(list(declaration.options))
    stakes = np.maximum(np.array(values["stakes"]) / sum(values["stakes"]), 1e-6)
    return values | {"stakes": list(stakes), "precommit": bool(random.integers(2))}


def test_any_input_in_range_is_answered_or_refused_by_name():
    random, refused, answered = np.random.default_rng(3), set(), Counter()
    for _ in range(300):
        try:
            solution = solved(**random_values(random))
        except InputError as error:
            refused.add(error.field)
            continue
        answered[solution.inputs.objective] += 1
        figures = [figure.value for figure in key_figures(solution.inputs, Progress())]
        json.dumps([record(solution), figures], allow_nan=False)
        shown, formatter = present(solution, Formatter()), Formatter()
        for table in [*shown.tables, *(chart.table for chart in shown.charts)]:
            assert all(table.row_text(0, formatter) + table.row_text(-1, formatter))
        for chart in shown.charts:
            assert ticks(chart.x, limits(chart, horizontal=True), 6, formatter)
            assert ticks(chart.y, limits(chart, horizontal=False), 6, formatter)
    assert refused <= set(ObjectivesInputs.declarations())
    assert all(answered[objective] >= 10 for objective in OBJECTIVES)


@pytest.mark.parametrize("name", ["saver", "retiree", "fast-career", "steady-career", None])
def test_clients_get_a_sensible_answer_under_every_objective(name):
    client = example(name) if name else new_client()
    facts, held = ObjectivesInputs.for_client(client)
    assert not held
    assert ObjectivesInputs.read(facts).initial_wealth == (client.savings or 4000)
    for objective in OBJECTIVES:
        found = answer(**facts, objective=objective)
        assert 0 <= found["stock_share"] < 1
        assert found["negative_wealth_probability"] < 0.01


@pytest.mark.parametrize(
    ("values", "field"),
    [
        (POWER | {"stakes": [0.5, 0.4]}, "stakes"),
        (POWER | THREE, "relative_aversions"),
        ({"relative_aversions": [0.01, 3], "horizon_years": 100}, "relative_aversions"),
        ({"precommit": True, "market_price_of_risk": 1, "horizon_years": 60}, "variance_aversion"),
        ({"interest_rate": 0.5, "horizon_years": 100}, "horizon_years"),
        ({"required_mean": 1.2}, "required_mean"),
        ({"target_wealth": 2}, "precommit"),
        ({"target_wealth": 2, "required_mean": 1.5, "precommit": True}, "target_wealth"),
    ],
)
def test_a_broken_condition_names_its_input(values, field):
    with pytest.raises(InputError) as raised:
        solved(**values)
    assert raised.value.field == field


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"objective": "mean_standard_deviation"}, "zero by construction"),
        ({"excess_target_return": 0}, "zero by construction"),
        ({"variance_aversion": 0.5}, "The plan borrows"),
        ({"precommit": True}, "can never pass €1.96"),
        ({"precommit": True, "horizon_years": 50}, "multiplies today's stocks by 7.389"),
        ({}, "end in debt"),
        ({"initial_wealth": 1e5}, "per unit of money"),
        (POWER | {"horizon_years": 50}, "Member 2 would rather"),
    ],
)
def test_warnings(values, words):
    assert words in " ".join(present(solved(**values), Formatter()).warnings)
    assert not present(solved(objective="habit"), Formatter()).warnings


def test_the_habit_share_never_passes_its_long_run_level():
    found = answer(objective="habit", excess_target_return=0.5)
    shares = found["glide_path"]["stock_share"]
    assert shares == sorted(shares, reverse=True)
    assert shares[0] <= found["long_run_share"] == pytest.approx((2.04**0.5 - 0.2) / 0.4)
