"""The rules of the accounts, each by example."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from core.errors import InputError
from core.plan.solver.accounts import layout_kernels as at
from tests.core.plan.account_households import account
from tests.support import plan_for, present

RETIRED = {"age": 68, "retirement_age": 66, "valuation_year": 2026, "paths": 100, "fee": 0.005}
RETIRED |= {"bequest_years": 1, "bequest_threshold": None}
BRITON, DANE = RETIRED | {"country": "uk"}, RETIRED | {"country": "denmark"}
YOUNGER_DANE = DANE | {"age": 50, "retirement_age": 70}
ITALIAN = RETIRED | {"country": "italy", "age": 67, "state_pension": 16_000}


def flow(kind, amount, from_age, **terms):
    return {"kind": kind, "amount": amount, "from_age": from_age} | terms


@pytest.mark.parametrize(
    ("client", "kind", "first_age"),
    [
        (BRITON | {"age": 50}, "sipp", 57),
        (BRITON | {"age": 54}, "sipp", 55),
        (DANE | {"age": 50}, "ratepension", 67),
        (DANE | {"age": 50}, "aldersopsparing", 67),
        (ITALIAN | {"age": 60}, "pip", 67),
    ],
)
def test_a_pension_waits_for_the_laws_age_while_other_money_pays(client, kind, first_age):
    accounts = [account(kind, 300_000), account("taxable", 400_000)]
    plan = plan_for(client, retirement_age=client["age"], accounts=accounts)
    (_, _, payments), *_ = plan.by_account()
    shut = first_age - client["age"]
    assert plan.statements[0].contract.opens == shut
    assert not payments.p95[:shut].any()
    assert plan.spending.p5[:shut].min() > 0


@pytest.mark.parametrize(
    ("client", "kind", "limit"),
    [(BRITON, "sipp", 57), (DANE, "livrente", 67), (ITALIAN, "pip", 67)],
)
def test_too_early_an_age_is_held_and_queried_with_the_laws(client, kind, limit):
    accounts = [account("cash", 9000), account(kind, 300_000, from_age=52)]
    values = client | {"age": 45, "retirement_age": 52, "accounts": accounts}
    assert plan_for(values).statements[1].payment[7] > 0
    assert f"is {limit}." in present("lifetime-plan", values).queries["accounts.1.from_age"]


@pytest.mark.parametrize(
    ("client", "kind", "terms", "field", "limit"),
    [
        (DANE, "ratepension", {"years": 9}, "years", "at least 10"),
        (
            YOUNGER_DANE,
            "ratepension",
            {"years": 28},
            "years",
            "end by 97. So the longest term is 27",
        ),
        (YOUNGER_DANE, "ratepension", {"from_age": 88}, "from_age", "by 87"),
        (ITALIAN, "durata_definita", {"years": 12}, "years", "19 years"),
        (ITALIAN, "erogazione_frazionata", {"years": 4}, "years", "5 years"),
        (ITALIAN | {"age": 63}, "rita", {"from_age": 63, "years": 9}, "years", "age of 67"),
    ],
)
def test_an_unlawful_term_is_an_error_that_names_the_limit(client, kind, terms, field, limit):
    with pytest.raises(InputError, match=limit) as refusal:
        plan_for(client, accounts=[account("cash", 9000), account(kind, 300_000, **terms)])
    assert refusal.value.field == f"accounts.1.{field}"


def test_instalments_that_have_begun_may_have_few_years_left():
    plan = plan_for(DANE, accounts=[account("ratepension", 300_000, from_age=65, years=3)])
    assert plan.statements[0].payment[0] == pytest.approx(100_000)
    assert not plan.statements[0].balance[3:].any()


def test_years_that_nothing_can_fund_lead_the_headline_and_leave_the_yardstick():
    values = BRITON | {"age": 50, "retirement_age": 50, "accounts": [account("sipp", 400_000)]}
    headline = present("lifetime-plan", values).headline
    assert headline.startswith("From 50 to 56 there is too little to live on")
    assert plan_for(values).sure_income > 12_000


def test_a_pension_that_opens_after_unfunded_years_is_spent_at_once():
    values = DANE | {"age": 48, "retirement_age": 50, "accounts": [account("livrente", 2e6)]}
    assert present("lifetime-plan", values).headline.startswith("From 50 to 66 there is too")
    plan = plan_for(values)
    assert plan.spending.p50[19] > plan.statements[0].payment[19] / 2


def test_a_payment_that_is_not_needed_fills_the_isa_and_the_rest_is_taxable():
    plan = plan_for(BRITON, accounts=[account("instalments", 600_000, years=3)])
    saved = {each.contract.kind: -each.payment[0] for each in plan.statements}
    assert saved["tax_free"] == pytest.approx(20_000)
    assert saved["taxable"] == pytest.approx(-saved["instalments"] - plan.draw.p50[0] - 20_000)
    assert plan.spending.p50[3] == pytest.approx(plan.spending.p50[2], rel=0.05)


def test_a_lump_sum_is_saved_unless_it_is_said_to_be_spent():
    values = BRITON | {"lump_sum_share": 0.25, "accounts": [account("sipp", 400_000)]}
    saved, spent = plan_for(values), plan_for(values, lump_sum_use="spent")
    rest = plan_for(BRITON, accounts=[account("crystallised", 300_000)])
    assert saved.lump_sum.p50 == spent.lump_sum.p50 == 100_000
    assert spent.sure_income == pytest.approx(rest.sure_income, rel=0.002)
    assert saved.sure_income > 1.1 * spent.sure_income


def test_tax_free_cash_stops_at_the_allowance():
    plan = plan_for(BRITON, lump_sum_share=0.25, accounts=[account("sipp", 1e6)] * 2)
    assert plan.lump_sum.p50 == plan.lump_sum_after_tax == 268_275


def test_care_from_85_is_met_and_only_what_nothing_can_meet_is_refused():
    values = BRITON | {"accounts": [account("sipp", 300_000)]}
    plan = plan_for(values, flows=[flow("expense", 10_000, 85, to_age=119)])
    assert plan.paths.of(at.UNMET).max() < 1e-6
    assert 0 < plan.sure_income < plan_for(values).sure_income
    with pytest.raises(InputError, match=r"flows\.0\.amount.*at most") as refusal:
        plan_for(values, flows=[flow("expense", 400_000, 68)])
    most = float(refusal.value.reason.split("at most ")[1].split()[0])
    assert 200_000 < most < 312_548
    assert plan_for(values, flows=[flow("expense", most, 68)]).paths.of(at.UNMET).max() < 1e-6


def test_a_windfall_meets_an_expense_of_the_same_year():
    values = BRITON | {"accounts": [account("sipp", 50_000)], "impatience": 0.02}
    plan = plan_for(values, flows=[flow("windfall", 2e5, 75), flow("expense", 2e5, 75)])
    # The windfall stretches the grid.
    assert plan.sure_income == pytest.approx(plan_for(values).sure_income, rel=1e-4)


def test_whoever_may_not_draw_yet_buys_no_annuity():
    accounts = [account("sipp", 200_000), account("sipp", 300_000, owner="partner")]
    values = BRITON | {"partner_age": 50, "purchase_share": 0.5, "accounts": accounts}
    plan = plan_for(values)
    assert (plan.lump_sum.p50, plan.purchase_price.p50) == (25_000, 75_000)
    assert not plan.statements[1].for_annuities.any()
    assert "may not draw" in present("lifetime-plan", values).queries["purchase_age"]
    both = plan_for(values, partner_age=66, partner_retirement_age=66)
    assert [each.for_annuities[0] for each in both.statements[:2]] == [75_000, 112_500]


def test_a_floor_is_bought_with_a_pension_and_the_refusal_says_so():
    plan = plan_for(BRITON, income_floor=16_000, accounts=[account("sipp", 200_000)])
    assert_allclose(plan.secure_income, 16_000)
    with pytest.raises(InputError, match=r"income_floor.*12500.*only with a pension"):
        plan_for(BRITON, income_floor=16_000, accounts=[account("isa", 200_000)])


def test_each_allowance_is_filled_from_its_owners_pension_first():
    accounts = [account("crystallised", 40_000, owner=each) for each in ("client", "partner")]
    ages = {"age": 60, "retirement_age": 60, "partner_age": 60, "partner_retirement_age": 60}
    plan = plan_for(
        BRITON | ages,
        accounts=[*accounts, account("isa", 600_000)],
        flows=[flow("income", 5000, 60)],
    )
    assert [each.payment[0] for each in plan.statements[:2]] == pytest.approx([7570, 12_570])
    assert plan.tax.p50[0] == pytest.approx(0, abs=1e-6)


def test_a_pension_beyond_the_allowance_is_drawn_in_proportion_with_the_free_savings():
    accounts = [account("crystallised", 300_000), account("isa", 100_000)]
    pension, isa = plan_for(BRITON, state_pension=13_000, accounts=accounts).statements[:2]
    assert pension.payment[0] == pytest.approx(3 * isa.payment[0])
    assert isa.payment[0] > 0


def test_a_ratepension_takes_its_limit_and_the_livrente_the_rest():
    accounts = [account("ratepension", 0), account("livrente", 0)]
    plan = plan_for(DANE, age=50, salary=1e6, contribution_rate=0.15, accounts=accounts)
    assert [each.paid_in[0] for each in plan.statements[:2]] == pytest.approx(
        [68_700, 0.92 * 150_000 - 68_700]
    )


@pytest.mark.parametrize(
    ("age", "aversion", "cover"), [(50, 5, 0), (68, 2, 0), (68, 10, 0), (75, 5, 0.5)]
)
def test_the_usual_assumed_return_keeps_the_median_payment_about_level(age, aversion, cover):
    accounts = [account("livrente", 2e6, death_share=cover)]
    own = plan_for(DANE, age=age, risk_aversion=aversion, accounts=accounts).statements[0]
    first, later = own.payment[own.contract.opens + np.array([0, 20])]
    assert abs(np.log(later / first)) / 20 < 0.005
