"""The list of products: entering, moving, splitting and undoing."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from core.household.accounts import MOST_ACCOUNTS, Account, usual_accounts
from core.household.holdings import into_accounts
from gui.forms.household_form import CLIENT, PARTNER
from tests.support import typed_client


def open_client(adviser, country, **inputs):
    adviser.window.files.load(typed_client(country).changed(age=58, paths=400, **inputs))
    return adviser.field("accounts")


def products(field):
    return [line.choosers["kind"].currentText() for line in field.cards if line.isVisible()]


def held(adviser):
    return [(each.owner, each.kind, each.balance) for each in adviser.client.accounts]


def asked(line):
    parts = line.editors | line.choosers
    return {name for name, part in parts.items() if part.isVisible()} - {"kind", "balance"}


@pytest.mark.parametrize(
    ("country", "usual", "added"),
    [
        ("uk", ["Workplace pension", "ISA"], "GIA"),
        ("denmark", ["Livrente", "Ratepension", "Aldersopsparing"], "Frie midler"),
        ("italy", ["Fondo pensione", "Conto titoli"], "Bank account"),
    ],
)
def test_a_new_client_has_the_usual_products_and_one_click_adds_one(adviser, country, usual, added):
    field = open_client(adviser, country)
    assert products(field) == usual
    assert not any(map(asked, field.lines))
    assert not adviser.field("savings").isVisible()
    assert not field.split_button.isVisible()
    field.add_button.click()
    assert products(field) == [*usual, added]
    assert QApplication.focusWidget() is field.lines[-1].choosers["kind"]
    adviser.press("Ctrl+Z")
    assert products(field) == usual


def test_what_is_typed_reaches_the_client(adviser):
    field = open_client(adviser, "denmark")
    lifelong, instalments, _ = field.lines
    adviser.fill(lifelong, balance="1,200,000", name="PFA <b>", assumed_return="1.5", fee="0.3")
    adviser.fill(instalments, balance="800000", years="15", from_age="68")
    assert adviser.client.accounts[:2] == (
        Account(kind="livrente", balance=1.2e6, name="PFA <b>", assumed_return=0.015, fee=0.003),
        Account(kind="ratepension", balance=8e5, years=15, from_age=68, contribution_share=0.5),
    )
    assert instalments.editors["balance"].text() == "800,000"
    assert lifelong.editors["fee"].accessibleName() == "Fee: PFA <b>"
    assert "PFA &lt;b&gt;" in lifelong.fold_button.toolTip()


def test_only_terms_with_an_effect_are_asked_for_and_the_others_are_kept(adviser):
    line = open_client(adviser, "denmark").lines[1]
    adviser.fill(line, years="15", from_age="68")
    before, always = adviser.client, {"name", "fee", "contribution_share"}
    assert asked(line) == always | {"from_age", "years", "moved_share", "death_share"}
    adviser.fill(line, kind="Livrente")
    assert asked(line) == always | {"from_age", "assumed_return", "death_share"}
    adviser.fill(line, kind="Frie midler")
    assert asked(line) == always
    adviser.fill(line, kind="Ratepension")
    assert adviser.client == before


def test_another_countrys_product_keeps_its_kind_until_another_is_picked(adviser):
    accounts = [{"kind": "sipp", "balance": 90_000}, {"kind": "gia", "balance": 5_000}]
    field = open_client(adviser, "uk", accounts=accounts)
    adviser.choose("country", "Italy")
    assert products(field) == ["Fondo pensione", "Conto titoli"]
    adviser.fill(field.lines[0], kind="Fondo pensione", balance="95000")
    adviser.fill(field.lines[1], kind="Bank account")
    adviser.choose("country", "United Kingdom")
    assert products(field) == ["SIPP", "Bank account"]
    assert held(adviser) == [("client", "sipp", 95_000), ("client", "cash", 5_000)]


def test_a_product_that_the_country_lacks_is_still_shown(adviser):
    field = open_client(adviser, "uk", accounts=[{"kind": "livrente", "balance": 90_000}])
    assert products(field) == [adviser.client.accounts[0].product("uk").shown_title]


def test_removing_keeps_the_other_lines_as_they_are_and_the_last_one_stays(adviser):
    field = open_client(adviser, "denmark")
    first, second, third = field.lines
    adviser.fill(second, years="12")
    first.fold_button.click()
    first.remove_button.click()
    assert [line.fold_button.isChecked() for line in field.lines] == [True, False]
    adviser.press("Ctrl+Z")
    assert field.lines[1:] == [second, third]
    assert products(field) == ["Livrente", "Ratepension", "Aldersopsparing"]
    for line in (field.lines[0], third, second):
        line.fold_button.setChecked(True)
        line.remove_button.click()
    assert [(each.kind, each.years) for each in adviser.client.accounts] == [("ratepension", 12)]


def test_no_more_can_be_added_than_a_client_may_have(adviser):
    accounts = [{"kind": "isa", "balance": 1}] * (MOST_ACCOUNTS - 1)
    field = open_client(adviser, "uk", accounts=accounts)
    adviser.page.form.tab_buttons[PARTNER].click()
    assert (len(adviser.client.accounts), adviser.window.draft.errors) == (MOST_ACCOUNTS, {})
    assert not field.add_button.isEnabled()


def test_a_partner_comes_and_goes_with_their_accounts_in_one_step(adviser):
    form, own = adviser.page.form, open_client(adviser, "uk")
    alone = adviser.client
    form.tab_buttons[PARTNER].click()
    assert adviser.client.accounts == alone.accounts + usual_accounts("uk", "partner")
    adviser.press("Ctrl+Z")
    assert adviser.client == alone
    form.tab_buttons[PARTNER].click()
    theirs = adviser.field("partner_accounts")
    assert (products(own), products(theirs)) == ([], ["Workplace pension", "ISA"])
    adviser.fill(theirs.lines[1], balance="20000")
    couple = adviser.client
    assert held(adviser)[3] == ("partner", "isa", 20_000)
    form.remove_button.click()
    assert (adviser.client.accounts, adviser.client.has_partner) == (alone.accounts, False)
    adviser.press("Ctrl+Z")
    assert adviser.client == couple


def test_a_client_whose_partner_held_everything_is_left_with_empty_accounts(adviser):
    accounts = [{"kind": "sipp", "owner": "partner", "balance": 90_000}]
    open_client(adviser, "uk", partner_age=55, accounts=accounts)
    adviser.page.form.open_tab(PARTNER)
    adviser.page.form.remove_button.click()
    assert adviser.client.accounts == usual_accounts("uk")


def test_an_account_follows_its_owner_and_keeps_its_place_and_terms(adviser):
    own = open_client(adviser, "denmark", partner_age=55)
    adviser.fill(own.lines[1], years="15", balance="500000", owner="Partner")
    assert [each.owner for each in adviser.client.accounts] == ["client", "partner", "client"]
    assert adviser.page.form.tab_buttons[PARTNER].isChecked()
    [line] = adviser.field("partner_accounts").lines
    assert (line.editors["years"].text(), line.editors["years"].isVisible()) == ("15", True)
    adviser.page.form.open_tab(CLIENT)
    assert products(own) == ["Livrente", "Aldersopsparing"]


def test_unreadable_text_stays_through_every_other_change(adviser):
    form, field = adviser.page.form, open_client(adviser, "denmark")
    line = field.lines[1]
    adviser.fill(line, years="ten", kind="Frie midler")
    field.add_button.click()
    form.tab_buttons[PARTNER].click()
    adviser.fill(adviser.field("partner_accounts").lines[0], balance="7000")
    adviser.choose("country", "Italy")
    form.open_tab(CLIENT)
    years = line.editors["years"]
    assert (years.text(), years.isVisible(), years.property("wrong")) == ("ten", True, True)
    assert line.problem.text() == '"ten" is not a number.'
    adviser.fill(line, years="10")
    assert adviser.window.draft.errors == {}
    assert (adviser.client.accounts[1].years, years.isVisible()) == (10, False)
    assert held(adviser)[4] == ("partner", "livrente", 7000)


def test_an_account_of_a_missing_partner_is_marked_among_the_clients(adviser):
    accounts = [*usual_accounts("uk"), {"kind": "sipp", "owner": "partner", "balance": 9000}]
    field = open_client(adviser, "uk", partner_age=55, accounts=accounts)
    adviser.window.draft.edit(partner_age=None)
    line = field.lines[2]
    assert line.problem.isVisible()
    assert line.problem.text() == "It is the partner's, but there is no partner."
    assert "owner" in asked(line)
    adviser.fill(line, owner="Client")
    assert held(adviser)[2] == ("client", "sipp", 9000)
    assert not line.problem.isVisible()


def test_one_click_splits_the_pot_and_one_undo_brings_it_back(adviser):
    pot = typed_client("denmark", age=58, savings=1_900_000, free_savings=150_000, paths=400)
    adviser.window.files.load(pot)
    field = adviser.field("accounts")
    assert (field.split_button.isVisible(), field.add_button.isVisible()) == (True, False)
    adviser.type("savings", "lots")
    assert not field.split_button.isEnabled()
    adviser.press("Ctrl+Z")
    field.split_button.click()
    assert adviser.client == pot.changed(**into_accounts(pot))
    assert [line.editors["balance"].text() for line in field.lines] == ["1,900,000", "150,000"]
    assert not adviser.field("savings").isVisible()
    adviser.press("Ctrl+Z")
    assert (adviser.client, field.lines) == (pot, [])
    assert adviser.field("savings").isVisible()


def test_a_one_pot_couple_stays_one_pot(adviser):
    adviser.window.files.load(typed_client("uk", savings=90_000, paths=400))
    adviser.page.form.tab_buttons[PARTNER].click()
    assert adviser.client.accounts == ()
    assert adviser.field("partner_savings").isVisible()
    theirs = adviser.field("partner_accounts")
    assert (theirs.isVisible(), theirs.split_button.isVisible()) == (False, False)


def test_the_use_of_a_lump_sum_is_asked_for_once_there_is_one(adviser):
    open_client(adviser, "uk", lump_sum_share=0)
    assert not adviser.field("lump_sum_use").isVisible()
    adviser.type("lump_sum_share", "25")
    assert adviser.field("lump_sum_use").isVisible()
    adviser.choose("lump_sum_use", "Spent")
    assert adviser.client.lump_sum_use == "spent"


def test_the_other_pages_have_the_list_where_the_savings_were(adviser):
    open_client(adviser, "uk")
    visits = [(adviser.go_to, "Clients"), (adviser.go_to, "Gap"), (adviser.gap, "pension-gap")]
    for balance, (visit, name) in enumerate([*visits, (adviser.compare, "what-ifs")], 1000):
        visit(name)
        field = adviser.field("accounts")
        assert products(field) == ["Workplace pension", "ISA"], name
        adviser.fill(field.lines[0], balance=str(balance))
        assert adviser.client.total_savings == balance


def test_typing_in_one_persons_list_survives_a_click_in_the_others(adviser):
    open_client(adviser, "uk", partner_age=55)
    adviser.go_to("Gap")
    adviser.type_in(adviser.field("accounts").lines[0].editors["balance"], "5000", enter=False)
    adviser.field("partner_accounts").add_button.click()
    assert held(adviser) == [
        ("client", "workplace_pension", 5000),
        ("client", "isa", 0),
        ("partner", "workplace_pension", 0),
    ]


def test_a_dane_with_three_products_scrolls_no_more_than_a_row_on_a_small_laptop(adviser):
    field = open_client(adviser, "denmark")
    adviser.wait()
    assert len(products(field)) == 3
    assert adviser.page.form.verticalScrollBar().maximum() <= field.lines[0].height()


def test_tab_goes_through_the_list_in_reading_order(adviser):
    field = open_client(adviser, "uk")
    field.add_button.click()
    first, second, third = field.lines
    second.fold_button.click()
    terms = [second.editors[name] for name in ("name", "fee", "contribution_share")]

    def stops(line):
        return [line.fold_button, line.choosers["kind"], line.editors["balance"]]

    expected = [*stops(first), *stops(second), *terms, second.remove_button, *stops(third)]
    expected += [field.add_button, adviser.field("salary").editor]
    adviser.field("health").editor.setFocus()
    reached = []
    for _ in expected:
        adviser.qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
        reached.append(QApplication.focusWidget())
    assert reached == expected
    assert all(stop.accessibleName() or stop.text() for stop in reached)
