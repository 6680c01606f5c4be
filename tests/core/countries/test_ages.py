"""The state pension's day, the earliest ages, and annuities in poor health."""

import datetime

import pytest

from core.assumptions.countries.catalogue import product_in, shipped_rules
from core.assumptions.countries.facts import Payout
from core.household.person import HEALTH_MULTIPLES

day = datetime.date.fromisoformat


@pytest.mark.parametrize(
    ("country", "born", "due"),
    [
        ("uk", "1960-04-05", "2026-04-05"),
        ("uk", "1960-04-06", "2026-05-06"),
        ("uk", "1960-07-31", "2026-11-30"),
        ("uk", "1960-11-20", "2027-07-20"),
        ("uk", "1961-03-05", "2028-02-05"),
        ("uk", "1961-03-06", "2028-03-06"),
        ("uk", "1964-02-29", "2031-03-01"),
        ("uk", "1977-04-05", "2044-04-05"),
        ("uk", "1977-04-06", "2044-05-06"),
        ("uk", "1977-07-20", "2044-11-06"),
        ("uk", "1978-04-05", "2046-03-06"),
        ("uk", "1978-04-06", "2046-04-06"),
        ("denmark", "1962-12-31", "2029-12-31"),
        ("denmark", "1963-01-01", "2031-01-01"),
        ("italy", "1959-12-31", "2026-12-31"),
        ("italy", "1960-03-10", "2027-04-10"),
        ("italy", "1960-12-15", "2028-03-15"),
        ("italy", "1975-05-20", "2042-08-20"),
    ],
)
def test_the_state_pensions_day(country, born, due):
    assert shipped_rules(country).pension_day(day(born)) == day(due)


def test_the_day_follows_a_firms_ages():
    rules = shipped_rules("uk").changed(birth_years=(1961, 1971))
    assert rules.pension_day(day("1974-07-20")) == day("2042-07-20")


def payout(country, born, on, *, is_exact=True):
    born, on = day(born), day(on)
    age = shipped_rules(country).pension_age(born.year)
    dates = (born, on) if is_exact else ()
    product = product_in(country, "pension")
    return Payout(product, on.year - born.year, on.year, False, None, age, age, *dates)


@pytest.mark.parametrize(
    ("country", "born", "on", "exact", "by_the_year"),
    [
        ("uk", "1971-04-05", "2030-01-01", 55, 55),
        ("uk", "1972-06-01", "2027-06-01", 55, 55),
        ("uk", "1973-04-05", "2028-04-05", 55, 57),
        ("uk", "1973-04-05", "2028-04-06", 57, 57),
        ("uk", "1973-04-06", "2027-01-01", 57, 55),
        ("uk", "1974-01-01", "2026-12-01", 57, 57),
        ("denmark", "1950-07-01", "2026-12-01", 60, 60),
        ("denmark", "1958-12-31", "2026-12-01", 60, 60),
        ("denmark", "1959-01-01", "2026-12-01", 61, 61),
        ("denmark", "1959-12-31", "2026-12-01", 61, 61),
        ("denmark", "1960-06-30", "2026-12-01", 62, 62),
        ("denmark", "1960-07-01", "2026-12-01", 64, 62),
        ("denmark", "1971-01-01", "2026-12-01", 67, 67),
    ],
)
def test_the_earliest_age(country, born, on, exact, by_the_year):
    rules = shipped_rules(country)
    assert rules.earliest_age(payout(country, born, on)) == exact
    assert rules.earliest_age(payout(country, born, on, is_exact=False)) == by_the_year


def test_a_ratepensions_latest_start_and_end_count_from_the_earliest_age():
    rules, older = shipped_rules("denmark"), payout("denmark", "1956-03-01", "2026-03-01")
    assert (rules.latest_age(older), rules.instalment_years(older)) == (80, 20)


def test_the_uplift_for_poor_health():
    rules = shipped_rules("uk")
    uplifts = [rules.health_uplift(each) for each in (*HEALTH_MULTIPLES.values(), 4, 50)]
    assert uplifts == pytest.approx([0, 0, 0.07, 0.14, 0.25, 0.195, 0.25])
    assert shipped_rules("italy").health_uplift(5) == 0
