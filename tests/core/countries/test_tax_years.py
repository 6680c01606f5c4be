"""Figures by tax year, and a firm's edits through the change."""

import datetime

import pytest

from core import api
from core.assumptions.countries.catalogue import COUNTRIES, read_rules, rules_in, shipped_rules
from core.assumptions.sets import AssumptionSet, national_set
from tests.formats.samples import VERSION_2, stored

NEW_YEAR = datetime.date(2027, 1, 2)
DENMARK = shipped_rules("denmark")


def as_last_released(country):
    """A firm's unedited copy: the topics of version 2, with the review dates they had."""
    name = "assumptions.json" if country == "denmark" else f"assumptions-{country}.json"
    sample, shipped = stored(name, VERSION_2)["rules"], COUNTRIES[country].rules
    review = {} if country == "uk" else {"review_date": "2026-12-31"}
    topics = [
        topic | {"source": topic["source"] | review}
        for topic in shipped["topics"]
        if topic["figures"][0] in sample
    ]
    figures = {name: shipped.get(name) for name in sample}
    return read_rules(figures | {"country": country, "topics": topics})


def test_denmarks_figures_of_2027():
    rules = rules_in(DENMARK, 2027)
    thresholds = (rules.personal_allowance, rules.middle_from, rules.top_from, rules.top_top_from)
    assert thresholds == (55_700, 659_900, 800_500, 2_668_200)
    limits = (rules.term_limit, rules.old_age_limit, rules.late_old_age_limit)
    assert limits == (70_700, 10_200, 66_000)
    assert "Folkepension" in rules.carried_forward(2027)
    assert "Income tax" not in rules.carried_forward(2027)
    given = {"country": "denmark", "valuation_year": 2027}
    assert api.run("net-income", given)["tax"] == pytest.approx(0.37059 * (195_276 - 55_700))


@pytest.mark.parametrize("country", [*COUNTRIES, None])
@pytest.mark.parametrize("year", [1990, 2026])
def test_an_earlier_plan_does_not_move(country, year):
    assert rules_in(shipped_rules(country), year) == shipped_rules(country)
    assert shipped_rules(country).carried_forward(year) == []


@pytest.mark.parametrize("country", COUNTRIES)
def test_a_year_without_figures_carries_the_latest_forward(country):
    known, later = (rules_in(shipped_rules(country), year) for year in (2027, 2031))
    assert later == known.changed(tax_year="2031/32" if country == "uk" else "2031")
    assert len(later.carried_forward(2031)) == len(later.topics)
    assert rules_in(later, 2027) == later


@pytest.mark.parametrize("country", COUNTRIES)
@pytest.mark.parametrize("year", [2026, 2027])
@pytest.mark.parametrize("rules_of", [shipped_rules, as_last_released])
def test_nothing_is_overdue_in_the_new_year(country, year, rules_of):
    assert rules_in(rules_of(country), year).overdue(NEW_YEAR) == []
    assert rules_in(rules_of(country), year).overdue(datetime.date(2029, 1, 1))


def test_a_firms_own_figure_and_source_survive():
    first, *others = DENMARK.topics
    own = first.changed(source={"citation": "Our tax desk", "review_date": "2026-12-31"})
    rules = rules_in(DENMARK.changed(personal_allowance=60_000, topics=(own, *others)), 2027)
    assert (rules.personal_allowance, rules.middle_from) == (60_000, 659_900)
    assert rules.overdue(NEW_YEAR) == ["Income tax"]


def test_in_a_stored_set_only_the_firms_own_source_falls_due():
    """It also has a topic under a heading of its own, whose source is as it shipped."""
    rules = read_rules(stored("assumptions-italy.json", VERSION_2)["rules"])
    assert rules_in(rules, 2027).overdue(NEW_YEAR) == ["Income tax"]


def test_rules_that_a_firm_has_moved_itself_stay():
    own = DENMARK.changed(tax_year="2027")
    assert rules_in(own, 2027) == own


def test_a_topic_whose_new_figures_do_not_fit_the_edits_is_carried_forward():
    rules = rules_in(DENMARK.changed(top_from=650_000), 2027)
    assert (rules.middle_from, rules.top_from, rules.term_limit) == (641_200, 650_000, 70_700)
    assert "Income tax" in rules.carried_forward(2027)


@pytest.mark.parametrize("country", COUNTRIES)
@pytest.mark.parametrize("rules_of", [shipped_rules, as_last_released])
def test_moved_rules_are_stored_and_read_back_equal(country, rules_of):
    house = national_set(country).changed(rules=rules_in(rules_of(country), 2027))
    assert AssumptionSet.read(house.model_dump(mode="json")) == house


@pytest.mark.parametrize("country", COUNTRIES)
def test_a_later_year_names_only_figures_and_topics_that_exist(country):
    topics = shipped_rules(country).topics
    for news in COUNTRIES[country].later_years.values():
        confirmed = [topic for topic in topics if topic.title in news["sources"]]
        assert len(confirmed) == len(news["sources"])
        assert news["figures"].keys() <= {name for topic in confirmed for name in topic.figures}


def test_the_british_tax_year_begins_on_6_april():
    days = [datetime.date(2027, 4, day) for day in (5, 6)]
    assert [shipped_rules("uk").tax_year_on(day) for day in days] == [2026, 2027]
    assert DENMARK.tax_year_on(NEW_YEAR) == 2027
