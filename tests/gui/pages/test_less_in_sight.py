"""What the window shows at first, and that the rest is one step away."""

import datetime

import pytest
from PySide6.QtCore import Qt

from core.assumptions.countries.catalogue import COUNTRIES
from core.household.new_clients import new_client
from gui.forms.fields import Field
from gui.pages.compare import compare_page


def test_one_person_with_one_pension_has_ten_fields_in_every_country(adviser):
    form = adviser.page.form
    for country in (*COUNTRIES, None):
        adviser.window.files.load(new_client(country))
        in_sight = {each.name for each in form.findChildren(Field) if each.isVisible()}
        pension = "accounts" if country else "savings"
        assert in_sight == {
            *("name", "age", "retirement_age", "health", pension, "salary"),
            *("contribution_rate", "state_pension", "risk_aversion", "legacy"),
        }


def test_health_is_read_out_as_an_age(adviser):
    line = adviser.page.form.expected_ages["expected_age"]
    adviser.type("expected_age", "79")
    adviser.wait()
    assert (line.isVisible(), line.text()) == (True, "Expects to live to 79")


def test_only_the_advice_is_bold(adviser):
    adviser.window.files.load(new_client("italy", age=64, paths=200))
    adviser.wait()
    result = adviser.page.result
    summary, shown = result.summary, result.presentation
    assert (summary.headline.text(), summary.outcome.text()) == (shown.lead, shown.headline)
    assert summary.headline.font().weight() > summary.outcome.font().weight()


@pytest.fixture
def compare(adviser, monkeypatch):
    """Without the models' work, which other tests look at."""
    monkeypatch.setattr(adviser.window.runner, "submit", lambda *_: None)
    page = compare_page(adviser.window.draft, adviser.window.runner)
    adviser.qtbot.addWidget(page)
    page.show()
    return page


def tabs_in_sight(page):
    return [page.tabText(index) for index in range(page.count()) if page.isTabVisible(index)]


def test_compare_has_four_tabs_and_a_menu_that_names_what_it_opened(compare):
    four, button = ["Options", "Stress tests", "History", "What-ifs"], compare.further_button
    further = {
        "Best annuity": "annuity-choice",
        "Against today": "comparison",
        "What matters most": "sensitivity",
        "Second opinion": "tree-program",
    }
    assert [action.text() for action in button.menu().actions()] == list(further)
    for action in button.menu().actions():
        action.trigger()
        opened = compare.currentWidget()
        assert (tabs_in_sight(compare), button.text()) == (four, action.text())
        assert compare.go_to(further[action.text()]).parent() is opened
    bar = compare.tabBar()
    assert button.x() >= bar.tabRect(3).right()


def test_the_keys_lead_back_from_a_further_page(compare, qtbot):
    compare.go_to("sensitivity")
    qtbot.keyClick(compare.tabBar(), Qt.Key.Key_Left)
    assert compare.tabText(compare.currentIndex()) == "What-ifs"
    assert compare.further_button.text() == "More comparisons"


def test_an_edit_keeps_the_age_on_the_day_of_the_plan(adviser):
    born, day = datetime.date(1964, 3, 1), datetime.date(2024, 3, 2)
    adviser.window.files.load(new_client(date_of_birth=born, plan_date=day).on(day))
    adviser.type("salary", "41000")
    assert (adviser.client.age, adviser.client.salary) == (60, 41_000)
