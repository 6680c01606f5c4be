import json
import math

import numpy as np
import pytest

from core.errors import InputError
from core.files.client_file import example
from core.household.new_clients import new_client
from core.numerics.progress import Progress
from core.studies.payg_mix.inputs import PaygMixInputs as Inputs
from core.studies.payg_mix.model import compute, key_figures
from core.studies.payg_mix.presenter import present, record
from core.studies.payg_mix.simulation import Paths
from core.studies.payg_mix.valuation import Plan, Prices
from core.text.formatting import Formatter

RANDOM_RATES = {
    "rate_volatility": 0.01,
    "rate_risk_price": -0.15,
    "payg_volatility": 0.008,
    "payg_risk_price": 0.05,
}
MOVING_RATES = RANDOM_RATES | {"rate_mean": 0.035, "payg_mean": 0.005, "time_preference": 0.04}
MONEY = [name for name, kind in Inputs.sweepable().items() if kind.unit.is_money]


def solved(**changes):
    return compute(Inputs.read(changes), Progress())


def planned(**changes):
    return Plan.of(Inputs.read(changes))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, (0.8737159, -62777.93, -583589.1, 26.42060, 703486.4, 38626.43, 175871.6)),
        (
            {"payg_rate": 0.03},
            (1.309964, 144474.4, -625039.5, 26.42060, 779836.7, 41516.23, 194959.2),
        ),
        (
            {"time_preference": 0.04},
            (0.8737159, -62777.93, -583589.1, 24.42893, 703486.4, 40797.26, 175871.6),
        ),
        (RANDOM_RATES, (0.7380104, -142469.2, -540662.0, 24.42584, 649702.9, 38598.99, 162425.7)),
    ],
)
def test_reference_values(changes, expected):
    found = record(solved(**changes))
    keys = ["payg_unit_value", "payg_gain", "floor_reserve", "annuity_factor", "surplus"]
    keys += ["consumption", "stock_amount"]
    assert [found[key] for key in keys] == pytest.approx(expected, rel=1e-6)
    assert found["best_contribution_rate"] == (0.5 if expected[1] > 0 else 0)


def test_reference_exposures_and_wealth():
    plan, found = planned(**RANDOM_RATES), record(solved())
    assert (plan.rate_exposure, plan.payg_exposure) == pytest.approx((-19_169.9, 319.0), abs=0.1)
    keys = ("payg_lump_sum", "median_total_wealth", "total_wealth_5_percent")
    assert [found[key] for key in keys] == pytest.approx([463_210.4, 607_123.9, 448_153.7], abs=0.1)


def test_the_value_solves_the_bellman_equation():
    values = MOVING_RATES | {"riskless_rate": 0.02, "payg_rate": 0.015}
    values |= {"funded_wealth": 50_000, "payg_wealth": 80_000, "current_age": 40, "salary": 40_000}
    plan = planned(**values)

    def value(direction, step):
        moved = {name: values[name] + step * size for name, size in direction.items()}
        return planned(**values | moved).value

    force = math.exp(-4.8) / 10
    premia = 0.04 * plan.stock_amount - 0.15 * plan.rate_exposure + 0.05 * plan.payg_exposure
    drift = {
        "funded_wealth": (0.02 + force) * 50_000 + premia + 32_000 - plan.consumption,
        "payg_wealth": (0.015 + force) * 80_000 + 8_000,
        "riskless_rate": 0.2 * (0.035 - 0.02),
        "payg_rate": 0.1 * (0.005 - 0.015),
        "current_age": 1,
        "salary": 400,
    }
    shocks = [
        {"funded_wealth": 0.2 * plan.stock_amount},
        {"funded_wealth": plan.rate_exposure, "riskless_rate": 0.01},
        {"funded_wealth": plan.payg_exposure, "payg_rate": 0.008},
    ]
    step = 3e-3
    change = (value(drift, step) - value(drift, -step)) / (2 * step)
    change += sum(value(s, step) + value(s, -step) - 2 * plan.value for s in shocks) / step**2 / 2
    residual = (plan.consumption - 12_000) ** -3 / -3 + change - (0.04 + force) * plan.value
    assert abs(residual / plan.value) < 1e-8


@pytest.mark.parametrize("changes", [{}, MOVING_RATES])
def test_the_paths_agree_with_the_exact_figures(changes):
    result = solved(**changes, paths=20_000)
    plan, futures = result.plan, result.futures
    accounts = futures.final_funded + futures.payg_shares * futures.final_total
    assert accounts == pytest.approx(futures.final_total)
    simulated = np.percentile(accounts, [5, 25, 50, 75, 95])
    assert simulated == pytest.approx(plan.total_wealth.percentiles, rel=0.01)
    assert accounts.mean() == pytest.approx(plan.total_wealth.mean, rel=0.002)
    assert futures.payg_account.mean[-1] == pytest.approx(plan.payg_lump_sum, rel=0.002)
    in_debt = np.mean(futures.final_funded < 0)
    assert in_debt == pytest.approx(result.chance_funded_negative, abs=0.005)


def test_the_funded_account_first_moves_by_the_plans_exposures():
    plan = planned(**MOVING_RATES, paths=20_000)
    paths = Paths(plan)
    assert paths.funded_account() == pytest.approx(50_000, rel=1e-6)
    paths.advance_to(0.01)
    risk = math.hypot(0.2 * plan.stock_amount, plan.rate_exposure, plan.payg_exposure)
    assert paths.funded_account().std() == pytest.approx(0.1 * risk, rel=0.02)


def test_equal_rates_make_the_mix_irrelevant():
    little, much = (solved(payg_rate=0.02, payg_contribution_rate=rate) for rate in (0, 0.5))
    assert little.unit_values == pytest.approx(1)
    assert little.plan.consumption == pytest.approx(much.plan.consumption)
    assert much.best_contribution_rate is None
    assert "does not matter" in present(much, Formatter()).headline


def test_the_break_even_rate_and_the_line_of_surpluses():
    assert solved().break_even_payg_rate == pytest.approx(0.02)
    result = solved(**MOVING_RATES | {"payg_mean": 0.045})
    inputs = result.plan.inputs
    level = Plan.of(inputs.changed(payg_rate=result.break_even_payg_rate))
    assert level.payg_gain == pytest.approx(0, abs=1e-4)
    assert (np.diff(result.advantages) > 0).all()
    most = Plan.of(inputs.changed(payg_contribution_rate=0.5))
    assert result.surpluses[-1] == pytest.approx(most.surplus)
    assert solved(payg_mean=-0.02, payg_reversion=2).break_even_payg_rate is None


def test_money_scales_and_prices_end_at_their_limits():
    plan = planned(**RANDOM_RATES)
    large = planned(**RANDOM_RATES, **{name: 7 * getattr(plan.inputs, name) for name in MONEY})
    for name in ("surplus", "consumption", "stock_amount", "rate_exposure", "payg_exposure"):
        assert getattr(large, name) == pytest.approx(7 * getattr(plan, name))
    last = Prices.at(plan.inputs, 27)
    ends = (last.payg_unit.value, last.floor_reserve.value, last.annuity_factor.value)
    assert ends == pytest.approx((1, 150_000, 15))


def test_logarithmic_utility_has_a_plan_but_no_value():
    plan = planned(risk_aversion=1)
    assert plan.value is None
    assert plan.consumption == pytest.approx(planned(risk_aversion=1 + 1e-9).consumption)


def test_unaffordable_floors_give_the_shortfall_and_no_plan():
    with pytest.raises(InputError, match=r"funded_wealth: .*€514 short"):
        solved(funded_wealth=50_000 - 704_000)


def test_the_default_plan_warns_of_its_debt():
    warnings = " ".join(present(solved(), Formatter()).warnings)
    assert "borrows against future pay" in warnings
    assert "In 7% of cases the savings end in debt" in warnings


def test_clients_fill_the_study_in():
    for client in (new_client(), *map(example, ("saver", "fast-career", "steady-career"))):
        inputs = Inputs.read(Inputs.for_client(client.changed(state_pension=None))[0])
        figures = {figure.label: figure.value for figure in key_figures(inputs, Progress())}
        assert client.salary / 2 < figures["Spending this year"] < 3 * client.salary
    assert "still earns a salary" in Inputs.why_not_for(example("retiree"))


def test_any_inputs_give_finite_results_or_name_an_input():
    random, refused = np.random.default_rng(7), []
    for _ in range(50):
        values = {
            name: random.choice([low, high, *random.uniform(low, high, 2)])
            for name, kind in Inputs.sweepable().items()
            for low, high in [(kind.minimum, kind.maximum)]
        }
        scale = random.choice([1e-5, 4e4, 1e13])
        values |= {name: scale * random.choice([0, 1e-300, 1, random.random()]) for name in MONEY}
        values["funded_wealth"] = random.choice([-scale, 0, scale, 1e13])
        age = values["current_age"]
        values["retirement_age"] = random.choice([80, random.uniform(age, 80)])
        values["current_age"] = min(age, values["retirement_age"] - 1e-9)
        try:
            result = solved(**values | {"paths": 101, "seed": 1})
        except InputError as refusal:
            refused.append(refusal.field)
            continue
        json.dumps(record(result), allow_nan=False)
        for chart in present(result, Formatter()).charts:
            assert np.isfinite(chart.extent(horizontal=False)).all()
        assert (result.futures.consumption.p5 >= values["subsistence_consumption"]).all()
    assert len(refused) < 25
    assert set(refused) <= set(Inputs.model_fields)
