"""The Plan page while the app recommends."""

import pytest

from core.household.new_clients import new_client
from core.recommendation import model
from gui.toolkit.table_view import TableCard


@pytest.fixture
def briton(adviser):
    accounts = [{"kind": "sipp", "balance": 300_000}, {"kind": "isa", "balance": 40_000}]
    adviser.window.files.load(new_client("uk", age=67, sex="female", accounts=accounts))
    adviser.wait()
    return adviser


def explanation(adviser):
    return " ".join(adviser.page.result.presentation.explanation)


def test_a_drag_holds_the_choices_and_its_end_seeks_them_and_says_what_changed(briton, monkeypatch):
    lead, searches, search = briton.page.result.presentation.lead, [], model.search
    monkeypatch.setattr(model, "search", lambda *given: searches.append(1) or search(*given))
    slider, before = briton.field("legacy").slider, briton.headline
    slider.setSliderDown(True)
    for position in (10, 20, 31):
        slider.setSliderPosition(position)
        briton.wait()
    assert briton.headline != before
    assert briton.headline.startswith(lead)
    assert "These are the earlier choices" in explanation(briton)
    assert not searches
    slider.setSliderDown(False)
    assert briton.headline.startswith("We advise drawing as needed from the SIPP")
    assert explanation(briton).startswith(f"The advice has changed. Before: {lead}")
    assert briton.page.result.is_current


def test_an_empty_field_shows_the_apps_choice_and_an_override_its_cost(briton):
    editor, lead = briton.field("purchase_share").editor, briton.page.result.presentation.lead
    share = editor.placeholderText().removeprefix("Auto: ")
    assert (editor.text(), f"{share}% of the SIPP" in lead) == ("", True)
    briton.type("purchase_share", "0")
    assert "annuity" not in briton.headline
    assert briton.page.form.problem("purchase_share").startswith("Overriding it costs as much as £")
    briton.type("purchase_share", "")
    assert briton.headline.startswith(lead)
    assert briton.page.form.problem("purchase_share") == ""


def test_a_typed_plan_is_handed_to_the_app_by_one_click_which_can_be_undone(briton):
    briton.field("recommend").editor.click()
    typed = briton.client
    assert "We advise" not in briton.headline
    briton.page.result.summary.action_button.click()
    assert briton.headline.startswith("We advise buying")
    briton.window.draft.undo()
    assert briton.client == typed


def test_a_remedy_is_applied_from_its_row(adviser):
    accounts = [{"kind": "fondo_pensione", "balance": 30_000}]
    adviser.window.files.load(
        new_client(
            "italy",
            age=52,
            sex="female",
            salary=42_000,
            notional_capital=190_000,
            accounts=accounts,
        )
    )
    adviser.gap("goal-seek")
    result = adviser.page.result
    assert result.board.count() == 1
    assert result.findChild(TableCard).isVisible()
    result.board.acted.emit(result.presentation.tables[0].actions[0])
    adviser.wait()
    assert adviser.client.contribution_rate > 0.03
    assert not result.presentation.tables
