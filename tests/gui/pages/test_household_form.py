import pytest
from PySide6.QtWidgets import QApplication

from gui.forms.household_form import MONEY, PARTNER
from tests.support import pdf_pages, typed_client


@pytest.fixture
def form(adviser):
    client = typed_client().changed(
        name="John Smith", age=60, savings=300_000, state_pension=11_000, paths=400
    )
    adviser.window.files.load(client)
    return adviser.page.form


def test_a_couple_with_a_pension_and_a_mortgage_from_typing_to_the_pdf(adviser, form, tmp_path):
    form.tab_buttons[PARTNER].click()
    assert (adviser.client.partner_age, adviser.client.partner_retirement_age) == (60, 67)
    for name, text in {"name": "Mary Jones", "age": "58", "state_pension": "9000"}.items():
        adviser.type(f"partner_{name}", text)
    form.tab_buttons[MONEY].click()
    flows = adviser.field("flows")
    adviser.fill(
        flows.cards[0],
        name="Teacher <b>",
        amount="7,500",
        owner="Partner",
        survivor_share="50",
    )
    flows.add_button.click()
    adviser.fill(flows.cards[1], kind="Expense", name="Mortgage", amount="6000", to_age="72")
    pension, mortgage = adviser.client.flows
    assert (pension.amount, pension.owner, pension.survivor_share) == (7500, "partner", 0.5)
    assert (mortgage.kind, mortgage.from_age, mortgage.to_age) == ("expense", 67, 72)
    assert "Alone, John Smith would start on" in adviser.headline

    adviser.file = tmp_path / "couple.pdf"
    adviser.window.desk.exports.report()
    adviser.wait()
    pages = pdf_pages(adviser.file)
    assert adviser.headline in pages[0]
    assert "John Smith and Mary Jones" in pages[0]
    for words in (
        "Teacher <b>",
        "Mortgage",
        "If one dies at 80",
        "order of drawing is not optimised",
    ):
        assert words in " ".join(pages)
    [entry] = adviser.book.entries("jones")
    assert (entry.name, entry.partner_name) == ("John Smith", "Mary Jones")
    assert "partner_alone" in adviser.book.advice_of(entry.id)[0][1].figures


def test_a_wrong_flow_is_marked_at_its_row_and_nothing_typed_is_lost(adviser, form):
    form.tab_buttons[MONEY].click()
    flows = adviser.field("flows")
    adviser.fill(flows.cards[0], amount="5000", to_age="61")
    flows.add_button.click()
    first, second = flows.cards
    assert (first.problem.text(), second.problem.text()) == (
        "It ends at 61, before it starts at 67.",
        "",
    )
    assert first.editors["to_age"].text() == "61"
    adviser.fill(first, to_age="")
    adviser.fill(second, kind="Expense", amount="9,000,000")
    adviser.wait()
    assert "can meet at most" in second.problem.text()
    assert adviser.page.result.is_dimmed
    second.remove_button.click()
    adviser.wait()
    assert [flow.amount for flow in adviser.client.flows] == [5000]
    assert not adviser.page.result.is_dimmed


def test_removing_a_partner_marks_their_flow_and_can_be_undone(adviser, form):
    flow = {"kind": "income", "owner": "partner", "amount": 4000, "from_age": 65}
    couple = adviser.client.changed(partner_age=57, partner_savings=80_000, flows=[flow])
    adviser.window.files.load(couple)
    form.tab_buttons[PARTNER].click()
    form.remove_button.click()
    assert form.tab_buttons[PARTNER].text() == "+ Partner"
    adviser.wait()
    QApplication.processEvents()
    [card] = adviser.field("flows").cards
    assert (card.isVisible(), card.problem.text()) == (
        True,
        "It is the partner's, but there is no partner.",
    )
    adviser.press("Ctrl+Z")
    assert (adviser.client, card.problem.text()) == (couple, "")


def test_emptying_the_partners_age_does_not_remove_them(adviser, form):
    form.tab_buttons[PARTNER].click()
    adviser.type("partner_age", "")
    assert (form.problem("partner_age"), adviser.client.partner_age) == ("Needs a value.", 60)


def test_the_income_chart_keeps_its_view_while_inputs_change(adviser, form):
    form.tab_buttons[PARTNER].click()
    adviser.wait()
    card = adviser.page.result.board.charts["income"]
    card.view_buttons["Survivor"].click()
    adviser.type("first_death_age", "72")
    adviser.wait()
    assert card.chart.title == "If one dies at 72"
    card.view_buttons["Sources"].click()
    assert card.chart.title == "Income by source"
