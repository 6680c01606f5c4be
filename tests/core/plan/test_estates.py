"""Tax at a death in the plan, against the model `estate` and sums worked by hand."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import api
from core.household.client import Client
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.lives import ALL, PARTNER_ALONE
from tests.core.plan.account_households import account
from tests.core.plan.either_way import either_way, saved
from tests.support import plan_for, present

BRITON = {"country": "uk", "age": 80, "valuation_year": 2027, "paths": 100}
COUPLE = BRITON | {"age": 70, "partner_age": 70, "home_value": 600_000}


def said(values):
    return " ".join(present("lifetime-plan", values).explanation)


@either_way
@pytest.mark.parametrize(("country", "unit"), [("uk", 1), ("denmark", 9), ("italy", 4)])
@pytest.mark.parametrize(("status", "heirs"), [("unmarried", "descendants"), ("widowed", "others")])
def test_this_years_figures_are_the_estate_models(in_accounts, country, unit, status, heirs):
    given = {"country": country, "age": 80, "valuation_year": 2027, "heirs": heirs}
    given |= {"marital_status": status, "home_value": 4e5 * unit, "other_estate": 5e4 * unit}
    plan = plan_for(saved(6e5 * unit, in_accounts) | given, paths=100)
    left = plan.death_sum.p50[0]
    # What a product must pay out and is not spent has left the pension.
    free = left * (1 - plan._pensions_left[0][0])
    model = api.run("estate", given | {"savings": left - free, "free_savings": free})
    on_the_rest = model["inheritance_tax"] - model["on_pension"]
    taxes = model["on_pension"] + model["income_tax"] + on_the_rest * free / (free + 4.5e5 * unit)
    assert plan.bequests.estate.p50[0] == pytest.approx(model["estate"])
    assert plan.bequests.inheritance_tax.p50[0] == pytest.approx(model["inheritance_tax"])
    assert plan.inheritance.p50[0] == pytest.approx(left - taxes)
    assert model["inheritance_tax"] > 0


@either_way
def test_the_bands_shrink_while_they_are_frozen(in_accounts):
    values = BRITON | saved(6e5, in_accounts) | {"home_value": 4e5, "heirs_tax_rate": 0.4}
    result = api.run("lifetime-plan", values)
    prices = (1 + Client.read(values).assumptions.inflation) ** np.arange(4)
    for percentile in ("p5", "p50", "p95"):
        left = np.array(result["death_sum"][percentile][:4])
        tax = 0.4 * (left + 4e5 - 500_000 / prices)
        assert_allclose(result["estate"][percentile][:4], left + 4e5)
        assert_allclose(result["inheritance_tax"][percentile][:4], tax)
        kept = left * (1 - tax / (left + 4e5)) * 0.6
        assert_allclose(result["death_sum_after_tax"][percentile][:4], kept)


@either_way
@pytest.mark.parametrize(
    ("day", "is_taxed"),
    [("2026-12-21", False), ("2027-01-02", False), ("2027-04-05", False), ("2027-04-06", True)],
)
def test_pensions_join_the_estate_on_6_april_2027(in_accounts, day, is_taxed):
    values = BRITON | saved(6e5, in_accounts) | {"valuation_year": None, "plan_date": day}
    tax = plan_for(values, home_value=4e5).bequests.inheritance_tax.p50
    assert (tax[0] > 0, tax[1] > 0) == (is_taxed, True)


@either_way
def test_the_plan_values_what_the_heirs_keep(in_accounts):
    values = BRITON | saved(2e5, in_accounts) | {"bequest_years": 3, "heirs_tax_rate": 0.25}
    free, taxed = (plan_for(values, other_estate=rest) for rest in (0, 1e9))
    for plan, share in ((free, 0.75), (taxed, 0.75 * 0.6)):
        problem = plan.ledger.problem
        kept = (
            problem.books.terms[..., at.FIRST_ACCOUNT, at.HEIRS_KEEP]
            if in_accounts
            else problem.heirs.kept
        )
        assert kept[ALL, 0] == pytest.approx(share, abs=1e-3)
        assert plan.heirs_keep[0] == pytest.approx(share, abs=1e-3)
    assert taxed.sure_income < free.sure_income


def test_between_unmarried_partners_the_first_death_is_taxed():
    values = COUPLE | saved(6e5, in_accounts=True)
    married, unmarried = (
        plan_for(values, marital_status=status) for status in ("married", "unmarried")
    )
    left = married.invested_for(PARTNER_ALONE).p50[0]
    assert left == pytest.approx(married.death_sum.p50[0], rel=0.03)
    pension = unmarried.death_sum.p50[0]
    tax = 0.4 * (pension + 300_000 - 325_000)
    passed = unmarried.ledger.problem.books.terms[
        ALL, 0, at.FIRST_ACCOUNT, at.PASSED + PARTNER_ALONE
    ]
    assert passed == pytest.approx(1 - tax / pension, abs=0.005)
    assert unmarried.alone(PARTNER_ALONE, 0).p50[0] < married.alone(PARTNER_ALONE, 0).p50[0]
    assert "the survivor's inheritance tax" in said(values | {"marital_status": "unmarried"})
    assert "the survivor's inheritance tax" not in said(values | {"marital_status": "married"})


def test_one_pot_says_that_it_leaves_the_first_death_out():
    values = COUPLE | saved(6e5, in_accounts=False) | {"marital_status": "unmarried"}
    assert "One pot leaves that out" in said(values)


@pytest.mark.parametrize(("age", "is_taxed"), [(74, False), (75, True)])
def test_a_survivor_draws_untaxed_after_a_death_before_75(age, is_taxed):
    values = COUPLE | {"accounts": [account("crystallised", 6e5)], "partner_state_pension": 0}
    survivor = plan_for(values, age=age, marital_status="married").left_alone(PARTNER_ALONE)
    assert (survivor.income.p50[0] - survivor.spending.p50[0] > 1) == is_taxed


@either_way
def test_a_home_that_was_not_entered_is_mentioned(in_accounts):
    values = BRITON | saved(6e5, in_accounts)
    assert "No home was entered" in said(values)
    assert "No home was entered" not in said(values | {"home_value": 0})
