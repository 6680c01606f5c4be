"""A plan of 2 January 2027, and the assumptions that new clients get."""

import datetime
from types import SimpleNamespace

import pytest

from core import api
from core.advice.outlook import take_home
from core.assumptions.countries.catalogue import COUNTRIES, current_tax_year
from core.assumptions.sets import built_in, national_set
from core.files.assumption_file import read_assumptions, write_assumptions
from core.files.client_file import client_from, read_client, stored_client
from core.household.plausibility import input_warnings
from core.report.caveats import left_out
from core.text.formatting import Formatter
from tests.formats.samples import VERSION_2, VERSION_3
from tests.support import typed_client, typed_example

OLD_YEAR, NEW_YEAR = datetime.date(2026, 12, 21), datetime.date(2027, 1, 2)


def set_the_clock(monkeypatch, module, day):
    clock = SimpleNamespace(date=SimpleNamespace(today=lambda: day))
    monkeypatch.setattr(f"{module}.datetime", clock)


def clients_of(country):
    yield typed_client(country)
    yield from (typed_example(country, title) for title in COUNTRIES[country].examples)
    for version in (VERSION_2, VERSION_3):
        yield read_client(version / f"client-{country}.json")[0]


@pytest.mark.parametrize("country", COUNTRIES)
def test_the_new_year_brings_no_warning(country):
    for client in clients_of(country):
        before, after = (
            input_warnings(client.changed(plan_date=day).on(day), Formatter(), day)
            for day in (OLD_YEAR, NEW_YEAR)
        )
        assert after == before
        assert "overdue" not in str(after)


@pytest.mark.parametrize("country", COUNTRIES)
@pytest.mark.parametrize(("day", "is_due"), [(NEW_YEAR, False), (datetime.date(2029, 1, 2), True)])
def test_the_plan_warns_only_once_a_review_is_due(monkeypatch, country, day, is_due):
    values = stored_client(typed_client(country, age=70, savings=1e5, paths=100, plan_date=day))
    set_the_clock(monkeypatch, "core.household.plausibility", day)
    assert ("overdue" in str(api.run("lifetime-plan", values)["warnings"])) == is_due


@pytest.mark.parametrize(("country", "times"), [("denmark", 1), ("italy", 1), ("uk", 0)])
def test_the_basis_says_once_what_is_carried_forward(country, times):
    for day, expected in ((OLD_YEAR, 0), (NEW_YEAR, times)):  # The British year turns in April.
        basis = " ".join(left_out(typed_client(country, plan_date=day)))
        assert basis.count("figures are carried forward") == expected


@pytest.mark.parametrize("day", [OLD_YEAR, NEW_YEAR])
def test_a_plan_is_taxed_by_the_figures_of_its_year(day):
    given = {"country": "denmark", "age": 50}
    client = typed_client(**given, salary=7.5e5, contribution_rate=0, plan_date=day)
    nets = {
        year: api.run("net-income", given | {"pay": 7.5e5, "valuation_year": year})["net"]
        for year in (2026, 2027)
    }
    assert nets[2027] > nets[2026] + 500
    assert take_home(client) == pytest.approx(nets[day.year], abs=1)


def test_a_firms_figure_survives_the_new_year():
    usual = national_set("denmark")
    house = usual.changed(name="House", rules=usual.rules.changed(local_tax_rate=0.2))
    rules = typed_client("denmark", assumptions=house, plan_date=NEW_YEAR).rules
    assert (rules.local_tax_rate, rules.personal_allowance) == (0.2, 55_700)


def test_the_tax_year_turns_while_the_app_is_open(monkeypatch):
    for day in (OLD_YEAR, NEW_YEAR):
        set_the_clock(monkeypatch, "core.assumptions.countries.catalogue", day)
        assert current_tax_year("denmark") == day.year


def test_only_new_british_clients_get_the_long_run_set():
    assert client_from(stored_client(typed_client("uk"))).assumptions.name == "uk-long-run"
    assert read_client(VERSION_2 / "client-uk.json")[0].assumptions.name == "uk-defaults"
    assert client_from({"country": "uk"}).assumptions.name == "uk-defaults"


def test_the_long_run_set_survives_an_export(tmp_path):
    chosen = built_in("uk-long-run").changed(name="House")
    write_assumptions(tmp_path / "set.json", chosen)
    opened, _ = read_assumptions(tmp_path / "set.json")
    assert opened == chosen
    assert (opened.priced_inflation, opened.assets[-1].cautious_return) == (0.034, 0.029)


def test_its_level_annuity_is_a_little_below_the_markets_best():
    client = typed_client(
        "uk", age=65, retirement_age=65, savings=1e5, paths=100, plan_date=OLD_YEAR
    )
    options = api.run("options", stored_client(client))["options"]
    [yearly] = (each["annuity_rate"] for each in options if each["name"] == "level_annuity")
    monthly = 1 / (1 / yearly - 11 / 24)  # Quotes are for monthly payments; the plan's are yearly.
    assert 0.95 * 0.08211 < monthly <= 0.08211


def test_the_cautious_returns_are_those_of_the_older_set():
    assert built_in("uk-long-run").cautious_market == built_in("uk-defaults").market
    values = stored_client(typed_client("uk", age=67, savings=3e5, paths=100))
    assert api.run("stress-tests", values)["stresses"]["cautious_returns"]["loss"] > 0
    older = api.run("stress-tests", values | {"assumptions": "uk-defaults"})
    assert "cautious_returns" not in older["stresses"]
