"""The plan with accounts: its check values, its invariants, and the law on every path."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import api
from tests.core.plan.account_households import (
    account,
    as_one_account,
    ordinary_accounts,
    varied_accounts,
)
from tests.core.plan.audit import audit
from tests.core.plan.simulated_utility import simulated_sure_income
from tests.core.plan.test_accounts_by_brute_force import HEIRS, household, instalments, lifelong
from tests.fuzz.any_input import seeds
from tests.support import ordinary_household, plan_for

DANISH = {"country": "denmark", "income_tax_bands": None, "state_pension": None}
DANISH |= {"valuation_year": 2026, "return_tax": 0}
# The sure income, today's spending, today's payment and the stock share, by value iteration.
CHECK_VALUES = [
    (household(67, 30_000, instalments(350_000, 67, 12)), (25_147, 27_771, 29_167, 0.72)),
    (household(63, 90_000, lifelong(400_000, 67, 0.02)), (28_263, 23_077, 0, 0.50)),
    (
        household(62, 200_000, instalments(400_000, 65, 20), risk_aversion=7),
        (26_858, 29_098, 0, 0.41),
    ),
    (household(67, 90_000, lifelong(400_000, 67, 0.01), **HEIRS), (31_751, 32_629, 19_789, 0.63)),
    (household(68, 300_000, instalments(2.5e6, 68, 15), **DANISH), (223_831, 241_220, 166_667, 1)),
    (
        household(57, 400_000, account("pension", 120_000), retirement_age=57),
        (26_203, 28_503, 12_000, 0.59),
    ),
]


@pytest.mark.parametrize(("inputs", "expected"), CHECK_VALUES)
def test_the_check_values(inputs, expected):
    plan, (sure_income, spending, payment, stocks) = api.run("lifetime-plan", inputs), expected
    assert plan["sure_income"] == pytest.approx(sure_income, rel=0.01)
    assert plan["spending"]["p50"][0] == pytest.approx(spending, rel=0.04)
    first = plan["accounts"][0]
    slack = 0.01 * payment if first["kind"] == "pension" else 1  # The law fixes the others.
    assert first["payment"]["p50"][0] == pytest.approx(payment, abs=slack)
    assert plan["allocation"][0][1] == pytest.approx(stocks, abs=0.05)


@pytest.mark.parametrize("seed", seeds(32))
def test_every_budget_and_the_law_hold_on_every_path_and_in_every_state(seed):
    audit(plan_for(varied_accounts(seed)), death_years=(0, 9))


# From 11 on, long savers whose accounts bear different taxes and fees.
@pytest.mark.parametrize("seed", [*range(6), 11, 23, 115, 146])
def test_the_sure_income_is_that_of_the_simulated_utility(seed):
    plan = plan_for(ordinary_accounts(seed))
    assert plan.sure_income_today == pytest.approx(simulated_sure_income(plan), rel=0.005)


def assert_same(one, other):
    assert other.sure_income == pytest.approx(one.sure_income, rel=1e-6)
    for name in ("spending", "savings", "inheritance"):
        for percentile in ("p5", "p50"):
            own, others = (getattr(getattr(each, name), percentile) for each in (one, other))
            assert_allclose(others[:25], own[:25], 1e-5, 0.01)


def halved(values):
    first, *rest = values["accounts"]
    half = first | {
        name: first[name] / 2 for name in ("balance", "contribution_share") if first.get(name)
    }
    return values | {"accounts": [half, half, *rest]}


def swapped(values):
    def the_others(each):
        return each | {"owner": "client" if each.get("owner") == "partner" else "partner"}

    changes = {name: list(map(the_others, values[name])) for name in ("accounts", "flows")}
    for name in (each.removeprefix("partner_") for each in values if each.startswith("partner_")):
        changes |= {name: values[f"partner_{name}"], f"partner_{name}": values[name]}
    if values["purchase_age"]:
        changes["purchase_age"] = values["purchase_age"] + values["partner_age"] - values["age"]
    return values | changes


@pytest.mark.parametrize("seed", seeds(8))
def test_splitting_an_account_in_halves_changes_nothing(seed):
    assert_same(plan_for(varied_accounts(seed)), plan_for(halved(varied_accounts(seed))))


def test_halves_of_an_italian_fund_are_not_small_pots():
    values = {"country": "italy", "age": 67, "retirement_age": 67, "lump_sum_share": 1}
    values |= {"accounts": [account("fondo_pensione", 120_000)]}
    assert plan_for(values, accounts=[account("fondo_pensione", 60_000)]).lump_sum.p50 == 60_000
    assert plan_for(values).lump_sum.p50 == plan_for(halved(values)).lump_sum.p50 == 60_000


@pytest.mark.parametrize("seed", [4, 5, 6, 7, 12, 13, 14, 15])
def test_swapping_the_two_people_changes_no_amount(seed):
    assert_same(plan_for(varied_accounts(seed)), plan_for(swapped(varied_accounts(seed))))


@pytest.mark.parametrize("seed", [0, 2, 4, 6])
def test_one_pension_without_a_country_is_the_one_pot_in_drawdown(seed):
    values = ordinary_household(seed)
    pot, plan = plan_for(values), plan_for(as_one_account(values))
    first = pot.client.payout_year
    assert plan.sure_income == pytest.approx(pot.sure_income, rel=0.005)
    assert plan.spending.p50[first] == pytest.approx(pot.spending.p50[first], rel=0.04)


@pytest.mark.parametrize("seed", seeds(8))
def test_a_further_thousand_never_lowers_the_sure_income(seed):
    values = ordinary_accounts(seed) | {"impatience": 0.02}
    before = plan_for(values).sure_income
    for place in np.unique([0, len(values["accounts"]) - 1]):
        accounts = list(values["accounts"])
        accounts[place] = accounts[place] | {"balance": accounts[place]["balance"] + 1000}
        assert plan_for(values, accounts=accounts).sure_income > before
