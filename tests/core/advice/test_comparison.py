import math

import numpy as np
import pytest

from core.advice.comparison.current import current_weights
from core.errors import InputError
from core.household.client import Client
from tests.support import RETIREE, SAVER, compute, market_of, plan_for, present

DEAR_FUND = SAVER | {"current_stock_share": 0.3, "current_fee": 0.015, "paths": 2000}
RISKLESS = {"assumptions": market_of((0, 0), (0, 0), safe_rate=0), "paths": 100}


def compare(base, **changes):
    return compute("comparison", base, **changes)


@pytest.mark.parametrize("drawing", ["annuity", "percentage"])
def test_the_gain_makes_the_current_arrangement_as_good(drawing):
    before = compare(DEAR_FUND, current_drawing=drawing)
    after = compare(DEAR_FUND, current_drawing=drawing, savings=130_000 + before.gain)
    assert 0 < before.gain_from_fee < before.gain
    assert after.current.sure_income == pytest.approx(before.optimal.sure_income, rel=1e-4)


@pytest.mark.parametrize(("drawing", "rule"), [("annuity", "none"), ("amount", "savings")])
def test_the_optimum_is_the_plan_under_the_same_rule_for_heirs(drawing, rule):
    optimal = compare(DEAR_FUND, current_drawing=drawing).optimal
    plan = plan_for(DEAR_FUND, death_sum=rule)
    assert optimal.income.p50 == pytest.approx(plan.income.p50, rel=1e-4)
    assert optimal.death_sum.mean == pytest.approx(plan.death_sum.mean)


def test_a_fixed_amount_runs_out_when_arithmetic_says():
    result = compare(RETIREE | RISKLESS, current_amount=65_000)
    assert result.current.income.p50[:11] == pytest.approx([69_000] * 10 + [4000])
    assert result.current.run_out_age == 75
    assert result.current.run_out_chance == pytest.approx(
        plan_for(RETIREE).problem.own.survival[10]
    )


def test_the_four_percent_rule_lasts_25_years_without_returns():
    current = compare(RETIREE | RISKLESS, current_drawing="four_percent").current
    assert (current.income.p50[0], current.run_out_age) == (30_000, 90)


def test_a_fee_costs_what_it_takes_from_the_savings():
    client = SAVER | RISKLESS | {"contribution_rate": 0, "current_fee": 0.01}
    assert compare(client).gain_from_fee == pytest.approx(130_000 * (0.99**-20 - 1), rel=1e-4)


def test_a_quoted_annuity_pays_its_rate_and_a_level_income_is_its_own_worth():
    current = compare(RETIREE, current_annuity_rate=0.05).current
    assert current.income.p5 == pytest.approx(36_500)
    assert current.sure_income == pytest.approx(36_500)


def test_running_out_with_no_state_pension_has_no_finite_price():
    client = RETIREE | {"state_pension": 0, "current_drawing": "four_percent"}
    assert compare(client).gain is None
    assert present("comparison", client).headline.startswith("No amount of extra savings")


def test_a_generous_quote_beats_the_plan_and_is_said_to():
    client = RETIREE | {"current_annuity_rate": 0.08}
    assert compare(client).gain < 0
    assert "current arrangement is better" in present("comparison", client).headline


def test_a_glide_path_ends_at_retirement():
    client = Client.read(SAVER | {"current_stock_share": 0.8, "current_final_stock_share": 0.2})
    weights = current_weights(client)
    assert weights[0] == pytest.approx([0, 0.2, 0.4, 0.4])
    assert weights[[10, 20, 40], 1] == pytest.approx([0.5, 0.8, 0.8])


def test_a_full_mix_must_add_up():
    with pytest.raises(InputError, match=r"current_weights.*100%"):
        compare(SAVER, current_weights=[0.1, 0.2, 0.3, 0.1])


@pytest.mark.parametrize("seed", range(24))
def test_no_rule_beats_the_optimum_under_the_same_limits_and_fee(seed):
    random = np.random.default_rng(seed)
    drawing = ("amount", "percentage", "four_percent", "annuity")[seed % 4]
    client = {
        "age": int(random.integers(25, 85)),
        "savings": random.uniform(1e4, 1e6),
        "state_pension": random.uniform(1000, 20_000),
        "risk_aversion": (1, *random.uniform(1, 12, 2))[seed % 3],
        "mortality_multiple": random.uniform(0.6, 4),
        "fee": random.uniform(0, 0.02),
        "current_mix": ("fixed", "glide")[seed // 4 % 2],
        "current_stock_share": random.uniform(0, 0.7),
        "max_weights": [1, 1, 0.7],
        "current_drawing": drawing,
        "current_percentage": random.uniform(0.03, 0.09),
        "paths": 2000,
    }
    if drawing == "annuity":  # The plan can match it only with an asset that is as safe.
        client |= {"fee": 0, "assumptions": market_of((0.007, 0), (0.02, 0.07), (0.05, 0.2))}
        client |= {"max_weights": None}
    result = compare(client)
    assert result.within_limits
    assert result.optimal.sure_income > result.current.sure_income
    assert result.gain is None or 0 < result.gain < math.inf
