"""A sentence about a figure names the right person and age, and agrees with the result."""

import re

import numpy as np
import pytest

from core import api
from core.advice.history import presenter as history
from core.advice.stress_tests import presenter as stress_tests
from core.files.client_file import client_from
from core.household.client import Client
from core.household.holdings import into_accounts
from core.plan_view.estate_wording import on_the_tax
from core.text.formatting import Formatter
from tests.support import compute, plan_for, present

FORMATTER = Formatter()
money = FORMATTER.money
BRITON = {"country": "uk", "sex": "male", "retirement_age": 66, "paths": 100}
BRITON |= {"plan_date": "2026-12-21"}
DRAWING = BRITON | {"age": 66, "savings": 500_000, "drawing": "amount", "wanted_spending": 25_000}
NAMES = {"name": "Tom", "partner_name": "Ann", "partner_sex": "female"}


@pytest.fixture(params=[(70, 60, False), (60, 70, False), (70, 60, True), (60, 70, True)], ids=str)
def couple(request):
    his, hers, in_accounts = request.param
    ages = {"age": his, "partner_age": hers, "retirement_age": 60, "partner_retirement_age": 60}
    client = Client.read(BRITON | NAMES | ages | {"savings": 100_000, "partner_savings": 300_000})
    if in_accounts:
        client = client.changed(accounts=into_accounts(client)["accounts"])
        client = client.changed(savings=0, partner_savings=0)
    return dict(client)


def test_starts_that_tie_on_income_are_ranked_by_the_savings_left():
    result = compute("history", DRAWING)
    assert result.worst_first[:3] == [1966, 1965, 1964]
    assert result.savings[-1, result.starts.years.index(1964)] == pytest.approx(29_201, abs=1)
    assert "The worst starts are 1966, 1965 and 1964." in present("history", DRAWING).explanation


@pytest.mark.parametrize("partner", [{}, NAMES | {"partner_age": 72, "partner_salary": 0}])
def test_if_no_start_fails_the_worst_leaves_least(partner):
    result = compute("history", DRAWING | partner, savings=1_500_000, wanted_spending=30_000)
    shown, left = history.present(result, FORMATTER), result.savings[-1]
    worst, age = result.starts.years[left.argmin()], 66 + len(result.savings) - 1
    assert result.followed == worst != 1871
    when = f"when Tom is {age}" if partner else f"at {age}"
    assert f"The start of {worst} leaves {money(left.min())} {when}." in shown.headline


def test_without_savings_no_start_is_called_the_worst():
    shown = present("history", BRITON | {"age": 70, "savings": 0})
    assert shown.headline == "Every start pays the same income."
    assert not any("worst" in each for each in shown.explanation)


def test_the_worst_starts_income_is_that_at_the_age_named(couple):
    result = compute("history", couple)
    start, age, income = re.match(
        r"The worst start, (\d+), lags most when Tom is (\d+), with (\S+) a year",
        history.present(result, FORMATTER).headline,
    ).groups()
    place = result.spending.mean(axis=0).argmin()
    assert int(start) == result.starts.years[place]
    assert income == money(result.spending[int(age) - couple["age"], place])


def test_the_tax_on_a_death_is_that_at_the_ages_named(couple):
    plan = plan_for(couple)
    said = re.findall(
        r"when Tom is (\d+) and Ann is (\d+), tax takes about (\d+)%",
        " ".join(on_the_tax(plan, FORMATTER)),
    )
    assert said
    for his, hers, rate in np.array(said, dtype=int):
        year = his - couple["age"]
        assert hers == couple["partner_age"] + year
        kept = plan.inheritance.p50[year] / plan.death_sum.p50[year]
        assert rate == round(100 * (1 - kept))


def test_a_couples_tax_is_said_at_both_its_steps():
    hers = {"partner_age": 60, "partner_retirement_age": 60, "partner_savings": 300_000}
    plan = plan_for(BRITON | NAMES | hers | {"age": 70, "savings": 100_000})
    assert list(on_the_tax(plan, FORMATTER)) == [
        "If both die when Tom is 75 and Ann is 65, tax takes about 5% of the savings.",
        "If both die when Tom is 85 and Ann is 75, tax takes about 20% of the savings.",
    ]


def test_the_stress_tests_give_each_survivor_their_own_income(couple):
    result = compute("stress-tests", couple, partner_state_pension=3000)
    text = " ".join(stress_tests.present(result, FORMATTER).explanation)
    his, hers = (
        money(result.stresses[name].spending.p50[1]) for name in ("partner_dies", "client_dies")
    )
    assert his != hers
    assert f"Tom alone would retire on about {his}, and Ann on {hers}." in text
    age, chance, income = re.search(
        r"both live until (?:Tom|the client) is (\d+) is (.+?); the income then is about (\S+)\.",
        text,
    ).groups()
    year = int(age) - couple["age"]
    assert income == money(result.plan.spending.p50[year])
    assert chance == FORMATTER.chance(result.plan.ledger.own.chances[0, year])


def test_the_hardest_tests_incomes_are_those_at_the_clients_ages(couple):
    result = compute("stress-tests", couple)
    hardest = min(result.stresses.values(), key=lambda each: each.lifelong)
    said = re.findall(
        r"(€[\d,]+) (?:at|when Tom is) (\d+) instead of (€[\d,]*\d)",
        stress_tests.present(result, FORMATTER).headline,
    )
    assert said
    for after, age, before in said:
        year = int(age) - couple["age"]
        assert after == money(hardest.spending.p50[year])
        assert before == money(result.plan.spending.p50[year])


@pytest.mark.parametrize("whose", ["", "partner_"])
def test_the_age_follows_the_day_of_the_plan(whose):
    values = BRITON | {whose + "date_of_birth": "1964-03-01", "savings": 100_000}
    for day, age in (("2027-02-28", 62), ("2027-03-02", 63)):
        client = client_from(values | {"plan_date": day})
        assert getattr(client, whose + "age") == age
        assert Client.consequences({"salary": 1.0}, dict(client))[whose + "age"] == age
        assert api.run("lifetime-plan", values | {"plan_date": day})["ages"][0] == client.age


@pytest.mark.parametrize(
    ("whose", "has_had", "other", "free"),
    [("", "Tom", "Ann", 25_000), ("partner_", "Ann", "Tom", 75_000)],
)
def test_a_couples_warning_says_whose_cash_is_tax_free(whose, has_had, other, free):
    values = BRITON | NAMES | {"age": 68, "savings": 300_000, "lump_sum_share": 0.25}
    values |= {"partner_age": 66, "partner_retirement_age": 66, "partner_savings": 100_000}
    values |= {whose + "tax_free_taken": True}
    query = present("lifetime-plan", values).queries["lump_sum_share"]
    assert f"For {has_had}: The tax-free cash has been taken" in query
    assert f"For {other}: The lump sum of {money(free)} is tax-free." in query
    # The rest is taxed at between the basic and the higher rate.
    taxed, tax = 100_000 - free, 100_000 - plan_for(values).lump_sum_after_tax
    assert 0.2 * taxed <= tax + 1 <= 0.4 * taxed


def test_the_limit_on_tax_free_cash_names_the_one_who_meets_it():
    accounts = [
        {"kind": "sipp", "balance": 100_000},
        {"kind": "sipp", "balance": 2_000_000, "owner": "partner"},
    ]
    values = BRITON | NAMES | {"age": 68, "partner_age": 60, "partner_retirement_age": 60}
    shown = present("lifetime-plan", values, accounts=accounts, lump_sum_share=0.25)
    assert shown.queries["lump_sum_share"].startswith("For Ann: A person's tax-free cash is")
