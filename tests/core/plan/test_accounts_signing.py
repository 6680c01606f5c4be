"""Invented clients whose plans no adviser would sign as one pot, and would as accounts."""

import pytest

from core.errors import InputError
from core.household.client import Client
from core.household.holdings import into_accounts
from tests.support import compute, plan_for, present

_COMMON = {"bequest_years": 1, "bequest_threshold": None, "fee": 0.005, "valuation_year": 2026}
_COMMON |= {"sex": "male", "paths": 100}
_BRITON = _COMMON | {"country": "uk", "age": 66, "retirement_age": 66}
_DANE = _COMMON | {"country": "denmark", "age": 67, "retirement_age": 67}
CASES = {
    "uk-mortgage": _BRITON
    | {"savings": 320_000, "lump_sum_share": 0.25}
    | {"flows": [{"kind": "expense", "amount": 60_000, "from_age": 66, "name": "Mortgage"}]},
    "uk-annuity-from-isa": _BRITON
    | {"sex": "female", "age": 68, "savings": 60_000, "free_savings": 240_000}
    | {"purchase_share": 0.8},
    "uk-young-partner": _BRITON
    | {"partner_sex": "female", "partner_age": 48, "partner_retirement_age": 65}
    | {"partner_salary": 30_000, "partner_savings": 400_000, "lump_sum_share": 0.25},
    "uk-care-from-income": _BRITON
    | {"age": 70, "savings": 20_000}
    | {
        "flows": [
            {"kind": "income", "amount": 40_000, "from_age": 65},
            {"kind": "expense", "amount": 3000, "from_age": 70, "to_age": 85},
        ]
    },
    "dk-free-savings": _DANE
    | {"sex": "female", "age": 68, "savings": 1.2e6, "free_savings": 1.1e6, "salary": 450_000},
    "dk-ratepension": _DANE
    | {"savings": 2.4e6, "product": "drawdown", "payout_years": 15, "salary": 520_000},
    "it-term": _DANE
    | {"country": "italy", "savings": 90_000, "free_savings": 260_000, "state_pension": 16_000}
    | {"membership_years": 20, "payout_years": 19, "salary": 30_000},
    "one-has-taken-cash": _BRITON
    | {"age": 68, "savings": 300_000, "tax_free_taken": True, "lump_sum_share": 0.25}
    | {"partner_sex": "female", "partner_age": 66, "partner_retirement_age": 66}
    | {"partner_savings": 100_000},
}
ONE_POT_WARNINGS = {
    "uk-mortgage": "counts the lump sum as spent",
    "uk-annuity-from-isa": "Only its owner's pension can buy one",
    # The minimum age rises from 55 before she reaches it.
    "uk-young-partner": "the partner at 48. It may not be drawn before 57",
    "dk-free-savings": "ties up the other savings",
    "dk-ratepension": "the balance over the years left",
    "it-term": "ties up the other savings",
    "one-has-taken-cash": "has had the tax-free cash",
}


def split(case):
    client = Client.read(CASES[case])
    return dict(client.changed(**into_accounts(client)))


@pytest.mark.parametrize("case", ONE_POT_WARNINGS)
def test_as_one_pot_it_is_warned_of_and_one_action_splits_it(case):
    shown = present("lifetime-plan", CASES[case])
    assert ONE_POT_WARNINGS[case] in shown.warnings[0]
    assert shown.action.label == "Split into products"
    after = present("lifetime-plan", dict(Client.read(CASES[case]).changed(**shown.action.changes)))
    assert not any("one pot" in each for each in after.warnings)
    assert not set(after.queries.values()) & set(after.warnings)
    assert after.lead.startswith("We advise")


def test_the_tax_free_cash_pays_the_mortgage():
    plan, without = plan_for(split("uk-mortgage")), plan_for(split("uk-mortgage"), lump_sum_share=0)
    assert plan.lump_sum.p50 == pytest.approx(80_000)
    assert plan.statements[0].payment[0] <= plan.statements[0].payment[1]  # None is for the debt.
    assert plan.spending.p50[0] >= without.spending.p50[0]
    assert plan.sure_income >= without.sure_income


def test_only_the_pension_buys_an_annuity():
    plan = plan_for(split("uk-annuity-from-isa"))
    assert [each.for_annuities.sum() for each in plan.statements[:2]] == [36_000, 0]
    assert (plan.lump_sum.p50, plan.purchase_price.p50) == (12_000, 36_000)


def test_a_young_partners_pension_pays_nothing_until_she_may_draw():
    plan = plan_for(split("uk-young-partner"))
    hers, payments = plan.statements[1], plan.by_account()[1][2]
    assert payments.p95[:17].max() <= 0
    assert hers.lump_sum[17] == pytest.approx(hers.balance[17] / 4)


def test_care_is_paid_from_the_income():
    with pytest.raises(InputError, match="split into products"):
        plan_for(CASES["uk-care-from-income"])
    plan = plan_for(split("uk-care-from-income"))
    left = plan.secure_income_after_tax[0] - 3000
    assert plan.spending.p50[0] == pytest.approx(left, rel=0.02)
    assert plan.savings.p50[5] > 15_000


def test_a_danes_free_savings_stay_free():
    plan = plan_for(split("dk-free-savings"))
    livrente, free = plan.statements[:2]
    assert (livrente.contract.kind, livrente.balance[0]) == ("lifelong", 1.2e6)
    left = 1.1e6 - free.payment[0]
    assert plan.death_sum.p50[0] == pytest.approx(left)
    assert plan.inheritance.p50[0] == pytest.approx(left - 0.15 * (left - 392_300))


def test_a_ratepension_pays_the_laws_instalment_and_a_crash_lowers_the_income():
    tests = compute("stress-tests", split("dk-ratepension"))
    assert tests.plan.statements[0].payment[0] == pytest.approx(160_000)
    assert tests.loss(tests.stresses["crash"]) > 0.02


def test_an_italians_free_savings_outlast_the_funds_term():
    plan = plan_for(split("it-term"))
    fund, free = plan.statements[:2]
    assert fund.payment[0] == pytest.approx(90_000 / 19)
    assert fund.balance[19] == 0 < free.payment[19]
    assert plan.spending.p50[19] == pytest.approx(plan.spending.p50[18], rel=0.03)


def test_one_partners_cash_is_tax_free_though_the_other_has_had_his():
    plan = plan_for(split("one-has-taken-cash"))
    assert [each.lump_sum[0] for each in plan.statements[:2]] == [0, 25_000]
    assert plan.lump_sum_after_tax == 25_000
    assert present("lifetime-plan", split("one-has-taken-cash")).queries == {}
