"""Kinds of fault for which an adviser would not sign a report, on invented ordinary clients."""

import re

import pytest

from core import api
from core.household.client import Client
from core.plan_view.death_wording import on_death
from core.text.formatting import Formatter
from tests.core.plan.account_households import account
from tests.support import compute, plan_for, present, typed_client, what_to_do


def client(country, *accounts, **values):
    given = {"plan_date": "2026-12-21", "paths": 100, "sex": "male", "accounts": accounts}
    return dict(typed_client(country, **given | values))


def said(words, values):
    plan = plan_for(values)
    return " ".join(words(plan, Formatter(plan.client.currency)))


def steps(plan, formatter):
    return [what_to_do(plan)]


BRITON = client("uk", account("sipp", 320_000), account("isa", 45_000), age=66, retirement_age=66)
EARLY_ITALIAN = client(
    "italy",
    *(account("fondo_pensione", 180_000), account("conto_titoli", 70_000)),
    **{"age": 63, "retirement_age": 63, "state_pension": 27_000, "membership_years": 25},
)


def test_contributions_go_to_the_workplace_scheme_before_a_sipp():
    values = client("uk", account("sipp", 90_000), account("workplace_pension", 9000), age=50)
    assert [each.paid_in[0] for each in plan_for(values).statements[:2]] == [0, 3040]


@pytest.mark.parametrize("born", [None, "1966-04-02"])
def test_a_ratepensions_limit_holds_in_a_short_first_year(born):
    accounts = (account("ratepension", 1.5e6), account("livrente", 1.2e6))
    values = client("denmark", *accounts, age=60, date_of_birth=born, salary=620_000)
    text = said(steps, values | {"contribution_rate": 0.15})
    assert re.search(r"Ratepension: Contributions are taken to go here;.*? DKK 68,700", text)
    assert "DKK 16,860" in text


def test_a_fund_that_is_shut_after_work_ends_names_the_product_that_is_not():
    assert "a part moved to RITA can pay from 63" in said(steps, EARLY_ITALIAN)
    assert "can pay from" not in said(steps, EARLY_ITALIAN | {"age": 67})


def test_a_gap_that_no_pension_closes_is_closed_by_other_savings():
    levers = compute("goal-seek", EARLY_ITALIAN).levers
    more = levers["more_free_savings"].answer
    assert levers["savings"].answer is None
    assert compute("goal-seek", EARLY_ITALIAN, free_savings=more).is_met
    assert not compute("goal-seek", EARLY_ITALIAN, free_savings=0.9 * more).is_met


def test_no_remedy_pays_in_more_than_the_pay_leaves():
    values = client("italy", account("fondo_pensione", 20_000), age=63, salary=46_000)
    lever = compute("goal-seek", values, goal_income=1e5).levers["contribution_rate"]
    net = api.run("net-income", {"country": "italy", "valuation_year": 2026, "pay": 46_000})["net"]
    assert (lever.answer, max(lever.tried)) == (None, pytest.approx(net / 46_000, abs=0.001))


def test_a_self_employed_italian_is_credited_a_quarter_of_the_pay():
    values = client("italy", account("pip", 40_000), age=58, notional_capital=210_000)
    own = plan_for(values, self_employed=True).state_pension
    assert own == plan_for(values, state_contribution_rate=0.25).state_pension
    assert own < plan_for(values).state_pension


def test_the_tax_on_a_lump_sum_is_named():
    values = EARLY_ITALIAN | {"age": 67, "lump_sum_share": 0.5}
    tax = 90_000 - plan_for(values).lump_sum_after_tax
    assert f"{tax:,.0f} of that tax is on the lump sum" in said(steps, values)


@pytest.mark.parametrize(("status", "is_told"), [("unmarried", True), ("married", False)])
def test_unmarried_partners_hear_that_they_need_a_will(status, is_told):
    values = BRITON | {"partner_age": 64, "marital_status": status}
    assert ("only by a will" in said(on_death, values)) == is_told


def test_the_tax_that_begins_next_april_is_said_before_that_at_75():
    text = said(on_death, BRITON | {"home_value": 420_000})
    assert text.index("On the same savings") < text.index("On a death at 75")


def test_a_level_annuity_is_no_bargain_and_no_option_is_listed_twice():
    options = {each.name: each for each in compute("options", BRITON).options}
    level, indexed = options["level_annuity"], options["indexed_annuity"]
    assert level.annuity_rate == pytest.approx(0.08, abs=0.003)
    assert level.sure_income == pytest.approx(indexed.sure_income, rel=0.03)
    incomes = list(present("options", BRITON).tables[0].columns[-2].values)
    assert len(set(incomes)) == len(incomes)


UNMARRIED = client(
    "uk",
    *(account("drawdown_pension", 380_000), account("isa", 90_000)),
    **{"age": 72, "retirement_age": 65, "partner_age": 69, "home_value": 550_000},
    marital_status="unmarried",
)


def test_an_unmarried_survivor_is_quoted_an_income_after_the_tax_that_begins_in_april():
    def alone(**changes):
        return compute("options", UNMARRIED, **changes).options[0].survivor_spending

    assert alone() == pytest.approx(alone(plan_date="2027-04-10"), rel=0.02)


def test_the_first_deaths_tax_has_its_date_and_says_whose_the_home_is():
    text = said(on_death, UNMARRIED)
    assert "own half of the home" in text
    assert "this year, and most when the client is 73" in text


def test_an_options_worth_has_the_sign_of_its_gain():
    accounts = [account("ratepension", 1.4e6), account("ratepension", 8e5, owner="partner")]
    values = client("denmark", *accounts, age=61, partner_age=59, partner_salary=430_000)
    options = compute("options", values, partner_contribution_rate=0.12).options
    advised = next(each for each in options if each.is_advised)
    others = [each for each in options if each is not advised]
    assert others
    assert all((each.worth > 0) == (each.sure_income > advised.sure_income) for each in others)


@pytest.mark.parametrize("name", ["accounts", "country", "home_value", "partner_age"])
def test_a_change_of_another_input_keeps_what_the_partner_pays_in(name):
    couple = Client.read(UNMARRIED | {"partner_contribution_rate": 0.12})
    assert couple.changed(**{name: getattr(couple, name)}).partner_contribution_rate == 0.12


def test_an_italian_fund_waits_for_the_months_beyond_the_pension_age():
    values = client("italy", account("fondo_pensione", 95_000), age=62, date_of_birth="1964-05-20")
    assert "may not pay before 20 August 2031" in said(steps, values)


def test_a_remedy_says_that_its_share_is_without_the_tfr():
    values = client("italy", account("fondo_pensione", 30_000), age=52, notional_capital=190_000)
    assert "without the TFR, and is 3% today" in " ".join(present("goal-seek", values).explanation)


def test_the_highest_inheritance_tax_is_said():
    accounts = (account("sipp", 410_000), account("isa", 40_000))
    values = client("uk", *accounts, age=58, partner_age=57, salary=58_000, home_value=450_000)
    highest = plan_for(values).bequests.inheritance_tax.p50.max()
    assert Formatter("GBP").money(highest) in said(on_death, values)
