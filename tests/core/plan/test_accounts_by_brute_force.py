"""The plan for a couple's accounts, against a method that shares nothing with it but mortality."""

import pytest

from core import api
from tests.core.plan.brute_force import solve

COMMON = {
    "assumptions": {
        "name": "two assets",
        "safe_rate": 0.005,
        "inflation": 0.02,
        "mortality": "konicz-mulvey",
        "assets": [
            {"name": "Bonds", "kind": "bonds", "expected_return": 0.01, "volatility": 0.05},
            {"name": "Stocks", "kind": "stocks", "expected_return": 0.055, "volatility": 0.18},
        ],
        "correlations": [[1, 0.1], [0.1, 1]],
    },
    "income_tax_bands": [[0, 0], [12_000, 0.2], [50_000, 0.4]],
    "savings": 0,
    "salary": 0,
    "retirement_age": 60,
    "state_pension": 12_000,
    "state_pension_age": 67,
    "state_pension_survivor_share": 0,
    "risk_aversion": 4,
    "impatience": 0.02,
    "fee": 0.005,
    "bequest_years": 0,
    "bequest_threshold": 0,
}
PARTNER = {
    "partner_retirement_age": 60,
    "partner_state_pension": 9_000,
    "partner_state_pension_age": 67,
    "survivor_need": 0.7,
}
HEIRS = {"bequest_years": 3, "bequest_threshold": 12_000}


def household(age, free_savings, account, **others):
    accounts = [account, {"kind": "tax_free", "balance": free_savings}]
    partner = PARTNER if "partner_age" in others else {}
    return COMMON | partner | {"age": age, "accounts": accounts} | others


def instalments(balance, from_age, years):
    return {"kind": "instalments", "balance": balance, "from_age": from_age, "years": years}


def lifelong(balance, from_age, assumed_return, owner="client"):
    terms = {"from_age": from_age, "assumed_return": assumed_return, "death_share": 0}
    return {"kind": "lifelong", "balance": balance, "owner": owner} | terms


ONE_POT = {"partner_age": 62, "state_pension_age": 65, "income_tax_bands": []}
# The sure income, today's spending, the stock share and today's payment, by another brute force.
CHECK_VALUES = {
    "instalments": (
        household(67, 30_000, instalments(350_000, 67, 12)),
        (25_147, 27_771, 0.72, 29_167),
    ),
    "lifelong, not yet paying": (
        household(63, 90_000, lifelong(400_000, 67, 0.02)),
        (28_263, 23_077, 0.50, 0),
    ),
    "lifelong, with heirs": (
        household(67, 90_000, lifelong(400_000, 67, 0.01), **HEIRS),
        (31_751, 32_629, 0.63, 19_789),
    ),
    "a couple with heirs and one untaxed pot": (
        household(
            65, 500_000, instalments(0, 65, 1), state_pension_survivor_share=0.6, **ONE_POT, **HEIRS
        ),
        (40_627, 42_554, 0.765, 0),
    ),
}
COUPLES = {
    "the client's instalments": household(72, 60_000, instalments(450_000, 72, 15), partner_age=65),
    "the partner's lifelong pension, with heirs": household(
        70, 150_000, lifelong(400_000, 68, 0.015, "partner"), partner_age=64, **HEIRS
    ),
}


@pytest.mark.parametrize("case", CHECK_VALUES)
def test_the_brute_force_gives_the_check_values(case):
    inputs, (sure_income, spending, stock_share, payment) = CHECK_VALUES[case]
    best = solve(inputs)
    assert best.sure_income == pytest.approx(sure_income, rel=0.003)
    assert best.spending == pytest.approx(spending, rel=0.01)
    assert best.stock_share == pytest.approx(stock_share, abs=0.02)
    assert best.payment == pytest.approx(payment, abs=1)


@pytest.mark.parametrize("case", COUPLES)
def test_a_couples_plan_agrees_with_the_brute_force(case):
    best, plan = solve(COUPLES[case]), api.run("lifetime-plan", COUPLES[case])
    assert plan["sure_income"] == pytest.approx(best.sure_income, rel=0.01)
    assert plan["spending"]["p50"][0] == pytest.approx(best.spending, rel=0.04)
    assert plan["allocation"][0][1] == pytest.approx(best.stock_share, abs=0.05)
