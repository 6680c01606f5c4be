import math

import numpy as np
import pytest

from core import api
from core.advice.current import current_weights
from core.errors import InputError
from core.household.client import Client
from tests.support import RETIREE, SAVER, compute, market_of, ordinary_household, plan_for, present

DEAR_FUND = SAVER | {
    "bequest_years": 0,
    "current_stock_share": 0.3,
    "current_fee": 0.015,
    "paths": 2000,
}
RISKLESS = {"assumptions": market_of((0, 0), (0, 0), safe_rate=0), "paths": 100}


def compare(base, **changes):
    return api.run("comparison", base | changes)


@pytest.mark.parametrize("drawing", ["annuity", "percentage"])
def test_the_gain_makes_the_current_arrangement_as_good(drawing):
    before = compare(DEAR_FUND, current_drawing=drawing)
    after = compare(DEAR_FUND, current_drawing=drawing, savings=130_000 + before["gain"])
    assert 0 < before["gain_from_fee"] < before["gain"]
    assert after["current"]["sure_income"] == pytest.approx(
        before["optimal"]["sure_income"], rel=1e-3
    )


@pytest.mark.parametrize("seed", range(4))
def test_it_is_the_advised_plan_that_is_valued_and_the_causes_add_up(seed):
    drawing = ("amount", "percentage", "four_percent", "annuity")[seed]
    client = ordinary_household(seed) | {
        "current_drawing": drawing,
        "current_fee": 0.015,
        "purchase_share": 0.3,
    }
    result, plan = compare(client), plan_for(client)
    assert result["optimal"]["spending"]["p50"] == plan.spending.p50.tolist()
    gains, current = result["yearly_gains"], result["current"]["sure_income"]
    assert sum(gains.values()) == pytest.approx(plan.sure_income - current)
    at_the_plans_fee = compare(client, current_fee=client["fee"])["current"]["sure_income"]
    assert gains["fee"] == pytest.approx(at_the_plans_fee - current)


def test_the_worth_is_what_the_plan_could_do_without():
    result = compare(DEAR_FUND, current_drawing="percentage", savings=600_000)
    poorer = plan_for(DEAR_FUND, savings=600_000 - result["worth"])
    assert poorer.sure_income == pytest.approx(result["current"]["sure_income"], rel=5e-4)


def test_no_gain_is_claimed_against_an_arrangement_that_nobody_entered():
    assert present("comparison", RETIREE).headline == "Today's arrangement has not been entered."
    assert compare(RETIREE)["entered"] is False


def test_a_fixed_amount_runs_out_when_arithmetic_says():
    current = compare(RETIREE | RISKLESS, current_amount=65_000)["current"]
    assert current["income"]["p50"][:11] == pytest.approx([69_000] * 10 + [4000])
    assert current["run_out_age"] == 75
    assert current["run_out_chance"] == pytest.approx(
        plan_for(RETIREE).ledger.own.people[0].survival[10]
    )


def test_the_four_percent_rule_lasts_25_years_without_returns():
    current = compare(RETIREE | RISKLESS, current_drawing="four_percent")["current"]
    assert (current["income"]["p50"][0], current["run_out_age"]) == (pytest.approx(30_000), 90)
    later = compare(SAVER | RISKLESS, current_drawing="four_percent", contribution_rate=0)[
        "current"
    ]
    assert later["income"]["p50"][20:40] == pytest.approx([4000 + 5200] * 20)


def test_a_fee_costs_what_it_takes_from_the_savings():
    client = SAVER | RISKLESS | {"contribution_rate": 0, "current_fee": 0.01, "bequest_years": 0}
    assert compare(client)["gain_from_fee"] == pytest.approx(130_000 * (0.99**-20 - 1), rel=1e-4)


def test_a_quoted_annuity_pays_its_rate_and_a_level_income_is_its_own_worth():
    current = compare(RETIREE, current_annuity_rate=0.05, bequest_years=0)["current"]
    assert current["income"]["p5"] == pytest.approx([36_500] * 55)
    assert current["sure_income"] == pytest.approx(36_500)


def test_running_out_with_no_state_pension_has_no_finite_price():
    client = RETIREE | {"state_pension": 0, "current_drawing": "four_percent", "bequest_years": 0}
    assert compare(client)["gain"] is None
    assert "with no income" in present("comparison", client).explanation[0]


def test_a_generous_quote_beats_the_plan_and_is_said_to():
    client = RETIREE | {"current_annuity_rate": 0.08, "bequest_years": 0}
    assert compare(client)["gain"] < 0
    assert "arrangement is better" in present("comparison", client).headline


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
        "paths": 100,
        "product": "pooled" if drawing == "annuity" else "drawdown",
        "bequest_threshold": None,
    }
    if drawing == "annuity":  # The plan can match it only with an asset that is as safe.
        client |= {"fee": 0, "assumptions": market_of((0.007, 0), (0.02, 0.07), (0.05, 0.2))}
        client |= {"max_weights": None}
    result = compute("comparison", client)
    assert result.within_limits
    assert result.advised.sure_income > result.current.sure_income
    assert (gain := result.extra_savings("annuity")) is None or 0 < gain < math.inf
