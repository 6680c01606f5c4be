"""Ordinary clients whose advice was once wrong or misleading, each for a kind of fault."""

import datetime

import numpy as np
import pytest

from core import api
from core.advice.record import Advice, inputs_in_full
from core.advice.review import review
from core.household import career
from core.household.client import Client
from core.numerics.progress import Progress
from core.text.formatting import Formatter
from tests.support import ONE, compute, plan_for, present

QUICK = {"paths": 1000}
RETIRING = QUICK | {"age": 67, "retirement_age": 67, "fee": 0.005, "bequest_years": 1}
RETIRING |= {"state_pension": 12_000, "target_amount": 18_000}
EMPLOYEE = QUICK | {"age": 55, "retirement_age": 67, "savings": 90_000, "salary": 38_000}
EMPLOYEE |= {"contribution_rate": 0.08, "state_pension": 12_000, "target": "replacement_ratio"}
EMPLOYEE |= {"fee": 0.005, "bequest_years": 1}
SIX_DAYS = QUICK | {"age": 64, "date_of_birth": "1961-12-25", "plan_date": "2026-12-19"}
SIX_DAYS |= {"savings": 20_000, "salary": 60_000, "contribution_rate": 0.2, "death_sum": "savings"}
SIX_DAYS |= {"state_pension": 10_000, "impatience": 0.02}


def said(client, **changes):
    shown = present("lifetime-plan", client, **changes)
    return " ".join([*shown.explanation, *shown.warnings])


def test_a_goal_must_hold_in_the_years_before_the_state_pension():
    client = QUICK | {"age": 60, "retirement_age": 60, "savings": 50_000, "death_sum": "none"}
    client |= {"state_pension": 20_000, "state_pension_age": 67, "target_amount": 20_000}
    result = api.run("goal-seek", client)
    assert (result["age"], result["chance_today"]) == (60, 0)
    assert result["missed_ages"] == list(range(60, 67))
    assert 136_146 < result["savings"] < 1.15 * 136_146


def test_a_goal_must_outlast_a_term():
    client = QUICK | {"age": 64, "savings": 150_000, "state_pension": 10_000, "payout_years": 10}
    shown = present("goal-seek", client, target_amount=20_000, death_sum="savings")
    assert "last payment at 74" in shown.explanation[0]
    assert shown.explanation[1] == "The goal is missed from 75 on."
    assert "binding_year" not in [chart.key for chart in shown.charts]


def test_a_statements_pension_stays_at_its_age():
    young = QUICK | {"age": 40, "retirement_age": 67, "savings": 100_000, "salary": 40_000}
    young |= {"state_pension": 20_000, "target_amount": 20_000}
    assert api.run("goal-seek", young)["retirement_age"] == 58
    variants = [{"name": "At 60", "inputs": {"retirement_age": 60, "state_pension_age": None}}]
    [(_, early)] = compute("what-ifs", EMPLOYEE, variants=variants).variants
    assert early.plan.spending.p50[5] == pytest.approx(14_300, rel=0.02)
    values = dict(Client.read(EMPLOYEE))
    assert Client.consequences({"retirement_age": 60}, values) == {"state_pension_age": 67}


def test_a_lump_sum_is_not_spent_twice():
    client = {"age": 65, "savings": 200_000, "state_pension": 10_000, "target_amount": 19_000}
    whole, half = (
        api.run("pension-gap", client | {"lump_sum_share": share})["total_pension"]["p50"] - 10_000
        for share in (0, 0.5)
    )
    assert half == pytest.approx(whole / 2)


@pytest.mark.parametrize(
    "more",
    [{"income_floor": 20_000}, {"flows": [{"kind": "expense", "amount": 9000, "from_age": 70}]}],
)
def test_the_lump_sum_is_a_share_of_all_the_savings(more):
    plan = plan_for(RETIRING | more, savings=250_000, lump_sum_share=0.25)
    assert plan.lump_sum.p50 == pytest.approx(62_500)
    guarantees = plan.ledger.guarantees
    spent = 62_500 + guarantees.price + guarantees.reserve + plan.draw.p50[0]
    assert spent + plan.kept_today == pytest.approx(250_000)


def test_an_annuity_has_one_price():
    client = {"age": 85, "savings": 100_000, "state_pension": 12_000, "target_amount": 25_000}
    chased = api.run("pension-gap", client)["total_pension"]["p50"]
    bought = plan_for(client | QUICK, purchase_share=1).income.p50[0]
    assert (chased, bought) == pytest.approx((23_608, 23_608), abs=1)


def test_a_target_has_one_set_of_remedies():
    goal = api.run("goal-seek", EMPLOYEE)
    remedies = api.run("pension-gap", EMPLOYEE)["remedies"]
    assert remedies == {name: goal[name] for name in ("contribution_rate", "retirement_age")}
    assert "%" not in " ".join(present("pension-gap", EMPLOYEE).explanation)


def test_a_retirees_capital_was_converted_once():
    client = Client(age=80, retirement_age=67, notional_capital=300_000)
    assert career.state_pension(client) == pytest.approx(15_040, abs=1)


def test_the_time_to_retirement_follows_the_date_of_birth():
    plan = plan_for(SIX_DAYS)
    assert plan.savings.p50[1] == pytest.approx(20_200, rel=0.005)
    retired = plan_for(SIX_DAYS | {"age": 65, "plan_date": "2026-12-25", "savings": 20_200})
    assert plan.sure_income == pytest.approx(retired.sure_income, rel=0.002)
    whole_year = plan_for(SIX_DAYS | {"plan_date": "2025-12-25"})
    assert whole_year.savings.p50[1] == plan_for(SIX_DAYS | {"date_of_birth": None}).savings.p50[1]


def test_a_record_keeps_its_day():
    assert inputs_in_full(Client())["plan_date"] == datetime.date.today().isoformat()


def test_the_hardest_test_is_the_one_that_costs_most_over_a_lifetime():
    early = {"age": 58, "retirement_age": 58, "savings": 300_000, "state_pension_age": 67}
    headline = present("stress-tests", RETIRING | early).headline
    assert "Returns 2 points lower" in headline
    assert " at 90 instead of " in headline


def test_a_stresss_loss_is_that_of_the_sure_income():
    result = compute("stress-tests", ONE)
    dearer = plan_for(ONE, fee=ONE["fee"] + result.client.stress_fee)
    exact = 1 - dearer.sure_income / result.plan.sure_income
    assert result.loss(result.stresses["higher_fee"]) == pytest.approx(exact, abs=0.002)


def test_someone_ill_is_told_what_a_death_forfeits_and_what_that_buys():
    ill = {"age": 66, "retirement_age": 66, "savings": 200_000, "health": "very_poor"}
    assert "A death this year forfeits €154,000, and that buys €8" in said(RETIRING | ill)


def test_life_cover_is_not_promised_to_someone_ill():
    client = QUICK | {"age": 67, "savings": 200_000, "state_pension": 12_000}
    assert "No insurer sells it" in said(client, expected_age=71)
    assert "No insurer sells it" not in said(client, bequest_years=30)


@pytest.mark.parametrize("age", [30, 66, 90])
def test_a_prognosis_of_one_year_is_accepted(age):
    plan = plan_for(RETIRING, age=age, retirement_age=age, savings=200_000, expected_age=age + 1)
    assert plan.ledger.own.people[0].expected_age == pytest.approx(age + 1)
    assert np.isfinite(plan.spending.p50).all()


def test_an_older_file_is_warned_when_the_heirs_eat_a_small_pot():
    shown = present("lifetime-plan", RETIRING, savings=20_000)
    assert "kept for the heirs" in shown.warnings[-1]
    assert "kept for the heirs" not in said(RETIRING | shown.action.changes, savings=20_000)


def test_the_cautious_are_told_why_they_hold_stocks_and_what_a_bad_year_costs():
    text = said(RETIRING, savings=30_000, state_pension=15_000, risk_aversion=10)
    for words in (
        "because the other pensions are safe",
        "is invested falls by €",
        "A ceiling of 20%",
    ):
        assert words in text


def test_a_retirees_extra_zero_is_queried_at_its_field():
    shown = present("lifetime-plan", QUICK, age=70, salary=30_000, state_pension=200_000)
    assert "above the salary" in shown.queries["state_pension"]


def test_no_default_amount_is_used_in_silence():
    shown = present("goal-seek", QUICK, currency="JPY", age=65, savings=3e7, target="amount")
    assert shown.headline.startswith("There is no goal yet")
    assert "No target amount was given" in shown.warnings[0]


def test_the_card_is_next_years_plan_with_those_savings():
    card = api.run("lifetime-plan", ONE)["next_year"]
    for savings, draw, stocks in zip(
        card["savings"], card["draw"], card["stock_share"], strict=True
    ):
        later = plan_for(ONE, age=66, savings=savings / 1.02, paths=100)
        assert later.draw.p50[0] * 1.02 == pytest.approx(draw, rel=0.003)
        assert later.stock_shares[0] == pytest.approx(stocks, abs=0.01)


def test_the_card_counts_an_annuity_that_is_bought_next_year():
    result = api.run("lifetime-plan", ONE | {"purchase_share": 0.4, "purchase_age": 66})
    planned = [1.02 * result["spending"][part][1] for part in ("p5", "p25", "p50", "p75", "p95")]
    assert result["next_year"]["spending"] == pytest.approx(planned, rel=1e-4)


@pytest.mark.parametrize(("part", "words"), [("p25", "above 25% of"), ("p5", "below the bad case")])
def test_the_review_says_where_the_savings_landed(part, words):
    then, given = Client.read(ONE | QUICK), datetime.datetime(2025, 6, 1)
    savings = getattr(plan_for(dict(then)).savings, part)[1] * 1.02 - 50
    advice = Advice(given, "1", "en_GB", inputs_in_full(then), "", {})
    now = then.changed(age=66, savings=savings, savings_date="2026-06-01")
    shown = review(advice, now, Formatter(), Progress())
    assert words in shown.explanation[0]
    assert shown.charts[0].marks[-1].y[0] == savings
    assert not review(advice, then, Formatter(), Progress()).charts


def test_a_chosen_income_is_its_own_goal():
    client = ONE | QUICK | {"wanted_spending": 34_000, "target_amount": 50_000}
    result = api.run("goal-seek", client)
    assert result["goal"] == 34_000
    assert result["savings"] > ONE["savings"]


def test_a_later_retirement_says_when_it_would_raise_the_target():
    client = QUICK | {"age": 55, "savings": 90_000, "salary": 38_000, "state_pension": 12_000}
    by_salary = present("goal-seek", client, target="replacement_ratio")
    by_amount = present("goal-seek", client, target_amount=26_000)
    assert "would raise the target to" in " ".join(by_salary.explanation)
    assert "would raise the target to" not in " ".join(by_amount.explanation)
