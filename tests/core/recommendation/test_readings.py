"""Kinds of fault that a sceptical reading of the four pages found."""

import re

import pytest

from core import api
from core.advice.advised.model import briefly
from core.advice.advised.openings import openings
from core.advice.advised.wording import we_advise, why
from core.advice.gap_by_drawing.remedies import remedies
from core.advice.options.presenter import is_as_good
from core.household import career
from core.household.client import Client
from core.numerics.progress import Progress
from core.plan import benefit
from core.plan_view.accounts.rises_and_falls import on_steps_in_the_income
from core.plan_view.accounts.wording import better_paid_into
from core.plan_view.choices import ways
from core.plan_view.security import on_security
from core.text.formatting import Formatter
from tests.core.recommendation.test_cases import CASES, instructions, words
from tests.support import compute, plan_for, present

NEW = {"recommend": True, "valuation_year": 2026, "sex": "female"}


def client(country, age, values=(), **balances):
    accounts = [{"kind": kind, "balance": balance} for kind, balance in balances.items()]
    return NEW | {"country": country, "age": age, "accounts": accounts} | dict(values)


@pytest.mark.parametrize(("age", "others"), [(67, 0), (66, 8000)])
def test_a_small_italian_pot_is_not_locked_up_for_nothing(age, others):
    values = {"state_pension": 11_000, "salary": 17_000}
    plan = plan_for(client("italy", age, values, fondo_pensione=24_000, cash=others))
    assert plan.client.lump_sum_share == 1
    assert plan.client.cash_reserve > 5000


def test_capital_fills_the_reserve_of_an_italian_with_no_other_savings():
    plan = plan_for(client("italy", 67, {"state_pension": 20_000}, fondo_pensione=200_000))
    assert plan.client.cash_reserve > 10_000
    assert plan.lump_sum_after_tax >= plan.client.cash_reserve


def test_with_a_chosen_income_no_option_that_pays_it_is_better():
    case = client("uk", 58, {"retirement_age": 60, "wanted_spending": 32_000}, sipp=480e3, isa=8e4)
    result = compute("options", case)
    paying = [each for each in result.options if each.client.chosen_income]
    assert is_as_good(max(paying, key=lambda each: each.sure_income), result)


def test_a_later_draw_is_quoted_year_by_year():
    case = client("uk", 64, {"retirement_age": 65, "lump_sum_share": 0.25}, sipp=1.5e6, isa=3e5)
    case |= {"purchase_share": 0}
    first, second = map(Formatter("GBP").money, plan_for(case).statements[0].payment[1:3])
    assert f"about {first} in the first year and {second} in the next" in instructions(case)


def test_the_window_before_the_minimum_age_rises_is_named():
    case = client("uk", 54, {"retirement_age": 56, "plan_date": "2026-12-21"}, sipp=5e5, isa=9e4)
    case |= {"purchase_share": 0}
    assert "and 5 April 2028" in instructions(case, date_of_birth="1972-06-10")


def test_no_annuity_is_bought_to_replace_pension_credit():
    plan = plan_for(client("uk", 66, {"state_pension": 11_200}, workplace_pension=22_000))
    assert not plan.ledger.annuity


def test_no_two_options_have_the_same_words():
    rows = compute("options", client("denmark", 67, ratepension=1.8e6, frie_midler=4e5)).options
    named = [tuple(ways(each.plan, Formatter("DKK"))) for each in rows]
    assert len(set(named)) == len(named)


def test_a_move_leaves_no_pension_too_small_to_run():
    plan = plan_for(client("denmark", 67, ratepension=420_000, cash=50_000))
    left = 420_000 * (1 - plan.client.accounts[0].moved_share)
    assert left == 0 or left > 80_000


def test_an_account_for_stocks_alone_is_not_told_to_hold_bonds():
    text = instructions(client("denmark", 70, livrente=9e5, aktiesparekonto=15e4, cash=3e5))
    assert "It may hold no bonds" in text
    assert "same mix" not in text


def test_a_fall_after_instalments_end_names_them():
    case = CASES["dk-ratepension"] | {"payout_years": 10, "benefit_age": 67, "savings": 8e5}
    assert re.search(r"falls .*Ratepension", words(case))


def test_a_search_ends_when_an_entered_move_ties_money_up():
    case = client("denmark", 66, ratepension=1e6, livrente=5e5)
    case["accounts"][0]["moved_share"] = 0.5
    assert plan_for(case).client.accounts[0].moved_share == 0.5


def test_the_step_at_which_the_state_pension_begins_is_not_taken_for_a_shape():
    values = {"retirement_age": 65, "salary": 420_000, "risk_aversion": 7}
    case = client("denmark", 64, values, ratepension=95e4, livrente=5e5, aldersopsparing=11e4)
    assert abs(plan_for(case).impatience) < 0.06


def test_next_years_inheritance_tax_is_on_the_savings_before_an_annuity():
    case = client("uk", 59, {"retirement_age": 60, "home_value": 330_000}, sipp=4e5)
    plan = plan_for(case, purchase_share=0.6, purchase_age=60)
    estate = plan.death_sum.p50[0] + 330_000
    # The bands are frozen in cash, so a year of inflation wears them down.
    assert plan.next_years_inheritance_tax == pytest.approx(0.4 * (estate - 500_000 / 1.02))


def test_the_year_of_the_tax_free_cash_still_uses_the_low_tax_bands():
    case = client("uk", 66, {"lump_sum_share": 0.25, "purchase_share": 0}, sipp=1e6)
    plan = plan_for(case)
    assert plan.tax.p50[0] > 0.7 * plan.tax.p50[1]
    assert plan.spending.p50[0] == pytest.approx(plan.spending.p50[1], rel=0.02)


def test_a_dane_in_the_taper_hears_of_the_aldersopsparing():
    assert "an aldersopsparing does not" in words(client("denmark", 48, ratepension=1.2e6))


def said(part, case):
    plan = plan_for(case)
    return " ".join(part(plan, Formatter(plan.client.currency)))


def test_a_high_fee_is_priced_and_high_relief_is_named():
    case = client("uk", 55, {"salary": 120_000, "purchase_share": 0}, sipp=3e5)
    assert "each £100 costs only £40" in said(openings, case)
    assert "fee" not in said(openings, case)
    gain = plan_for(case).spending.p50[12] - plan_for(case, fee=0.02).spending.p50[12]
    [quoted] = re.findall(r"add about £([\d,]+)", said(openings, case | {"fee": 0.02}))
    assert float(quoted.replace(",", "")) == pytest.approx(gain, rel=0.15)


def test_a_projected_state_pension_is_not_passed_off_as_secure():
    case = client("italy", 33, {"notional_capital": 60_000}, fondo_pensione=2e4)
    stagnant = Formatter().money(plan_for(case, gdp_growth=0).state_pension)
    assert f"but {stagnant} if it does not" in said(on_security, case)


def test_a_fund_that_is_taken_whole_is_not_also_paid_in_instalments():
    case = client("italy", 67, {"state_pension": 2e4, "lump_sum_share": 1}, fondo_pensione=3e5)
    case["accounts"].append({"kind": "pip", "balance": 3e4, "owner": "partner"})
    case |= {"partner_age": 67, "partner_state_pension": 1e4, "purchase_share": 0}
    assert "PIP paid in instalments" not in words(case)
    assert "only from a small pot" in instructions(case)


def test_a_change_does_not_turn_a_retirees_default_salary_into_a_target():
    retiree = Client.read(client("italy", 78, {"state_pension": 2e4}, conto_titoli=9e4))
    assert not retiree.changed(language="it").has_target
    assert retiree.changed(salary=30_000).has_target


def test_remedies_together_ask_for_no_more_than_is_needed():
    case = client("uk", 60, {"salary": 40_000, "target_amount": 29_000}, sipp=15e4)
    case |= {"purchase_share": 0, "lump_sum_share": 0, "target": "amount"}
    together = api.run("goal-seek", case)["remedies"][-1]
    assert together["enough"]
    for name, step in (("contribution_rate", 0.01), ("retirement_age", 1)):
        fewer = together["changes"] | {name: together["changes"][name] - step}
        assert compute("goal-seek", case | fewer | {"goal_chance": 0.01}).chance < 0.75


def test_a_legacy_does_not_turn_a_level_income_into_a_rising_one():
    case = client("uk", 79, {"legacy": 50_000, "purchase_share": 0}, sipp=15e4, cash=3e4)
    spending = plan_for(case).spending.p50
    assert spending[8] == pytest.approx(spending[0], rel=0.03)


def test_what_is_left_after_running_out_is_that_of_the_cases_that_do():
    values = {"wanted_spending": 27_000, "purchase_share": 0.8, "purchase_age": 67}
    result = api.run("lifetime-plan", client("uk", 55, values, sipp=15e4))
    year = result["run_out_age"] + 1 - 55
    assert result["chosen_income"]["income_after"] < 27_000
    assert result["chosen_income"]["income_after"] == pytest.approx(
        result["spending"]["p5"][year], rel=0.12
    )


def test_unmarried_partners_hear_that_filling_the_others_isa_is_a_gift():
    case = client("uk", 67, {"partner_age": 67, "lump_sum_share": 0.25}, sipp=5e5)
    case |= {"purchase_share": 0}
    assert "is a gift" in instructions(case, marital_status="unmarried")
    assert "is a gift" not in instructions(case)


@pytest.mark.parametrize(
    ("country", "kind", "values", "after_a_year"),
    [
        # By the coefficients of 2027: 11,500 × 5.707 / 5.514 + 19,000 × 33% × 5.707%.
        ("italy", "fondo_pensione", {"state_pension": 11_500}, 12_260),
        ("uk", "sipp", {"state_pension": 11_500}, 11_500 * 1.0578),
    ],
)
def test_working_past_the_state_pension_age_defers_it(country, kind, values, after_a_year):
    values = values | {"state_pension_age": 67}
    values |= {"salary": 19_000, "retirement_age": 67, "target": "amount", "target_amount": 15_000}
    case = client(country, 66, values, **{kind: 22_000})
    entered = Client(**case)
    assert career.deferred_pension(entered, 68) == pytest.approx(after_a_year, rel=0.005)
    assert career.deferred_pension(entered, 67) is None
    later = [e.changes for e in remedies(entered, Progress()) if "retirement_age" in e.changes]
    assert later
    for changes in later:
        assert changes["state_pension_age"] == changes["retirement_age"]
        assert changes["state_pension"] > 12_000


def test_a_dane_is_not_told_to_pay_into_two_products_first():
    values = {"salary": 480_000, "contribution_rate": 0.15}
    plan = plan_for(client("denmark", 34, values, ratepension=300_000))
    assert "first into Aldersopsparing" in we_advise(plan, Formatter())


def test_the_wealth_limit_does_not_bind_long_before_the_cheque_is_due():
    atp = {"name": "ATP", "kind": "income", "amount": 23_000, "from_age": 67}
    values = {"sex": "male", "health": "poor", "retirement_age": 65, "flows": [atp]}
    values |= {"salary": 410_000, "contribution_rate": 0.12, "free_savings": 100_000}
    plan = plan_for(client("denmark", 64, values, ratepension=1.1e6, aldersopsparing=1.2e5))
    due = 64 + (benefit.paid(plan) > 0).argmax()
    assert 72 < plan.client.benefit_age <= due == 75  # After a fall it is due a little sooner.


def test_all_as_capital_in_years_to_come_names_its_condition():
    values = {"salary": 33_000, "state_pension": 24_000, "lump_sum_share": 1}
    plan = plan_for(client("italy", 58, values, fondo_pensione=65_000))
    assert "limit for a small pot" in " ".join(ways(plan, Formatter()))


def test_a_lump_sum_for_the_reserve_is_not_called_the_usual_terms():
    values = {"salary": 29_000, "contribution_rate": 0.025, "state_pension": 21_000}
    values |= {"retirement_age": 68, "membership_years": 5, "free_savings": 9000}
    case = client("italy", 33, values, fondo_pensione=12_000)
    advised = briefly(Client(**case), Progress())
    assert 0 < advised.runner_up.client.lump_sum_share < advised.plan.client.lump_sum_share
    assert "usual terms" not in next(why(advised, Formatter()))


def test_a_taper_that_begins_after_the_first_years_counts_for_where_to_pay_in():
    values = {"salary": 460_000, "contribution_rate": 0.14, "wanted_spending": 270_000}
    case = client("denmark", 62, values, ratepension=7e5, livrente=12e5, aldersopsparing=1e5)
    assert better_paid_into(plan_for(case | {"free_savings": 2e5})) == "aldersopsparing"


def test_a_fall_names_the_instalments_that_end_before_the_wealth_limit():
    term = {"kind": "ratepension", "balance": 1.1e6, "from_age": 65, "years": 10}
    values = {"retirement_age": 65, "benefit_age": 75, "accounts": [term], "free_savings": 1e5}
    said = " ".join(on_steps_in_the_income(plan_for(client("denmark", 65, values)), 0, Formatter()))
    assert re.search(r"At 75 the income falls to .*?, with nothing left in: Ratepension", said)


def test_a_deferred_state_pension_is_not_also_said_to_be_spent():
    values = {"salary": 19_000, "state_pension": 11_500, "retirement_age": 68}
    values |= {"target": "amount", "target_amount": 17_000}
    shown = present("goal-seek", client("italy", 65, values, fondo_pensione=22_000))
    said = " ".join(shown.explanation)
    assert "defers that pension" in said
    assert "as spent" not in said
