import datetime
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication, QFileDialog

from core.assumptions.correlations import nearest_valid
from core.assumptions.sets import BUILT_IN_NAMES, built_in
from core.book.contents import Book
from core.household.client import Client
from core.mortality.basis import MortalityBasis
from gui.practice import assumption_parts
from gui.practice.assumption_editor import AssumptionEditor
from gui.practice.assumptions_dialog import AssumptionsDialog
from gui.toolkit import widgets
from gui.toolkit.file_dialogs import FileDialogs
from gui.toolkit.settings import Settings
from gui.toolkit.widgets import Button

HOUSE = built_in("prudent").changed(name="<b>House</b>")
OTHER_BASIS = MortalityBasis(title="Other lives", unisex={"law": "gompertz-makeham"})


@pytest.fixture
def user(monkeypatch, tmp_path):
    person = SimpleNamespace(answer=Button.Ok, messages=[], file=tmp_path / "set.json")

    def ask(parent, text, buttons, icon):
        person.messages.append(text)
        return person.answer

    monkeypatch.setattr(widgets, "ask", ask)
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_: (str(person.file), ""))
    return person


@pytest.fixture
def book(tmp_path):
    book = Book.open(tmp_path / "book")
    book.save_assumption_set(HOUSE)
    book.set_setting("default_assumptions", HOUSE.name)
    yield book
    book.close()


@pytest.fixture
def dialog(qtbot, book, user):
    QLocale.setDefault(QLocale("it_IT"))
    bases = [HOUSE.mortality, OTHER_BASIS]
    dialog = AssumptionsDialog(None, book, FileDialogs(None, Settings()), bases)
    qtbot.addWidget(dialog, before_close_func=lambda _: setattr(user, "answer", Button.Discard))
    dialog.show()
    yield dialog
    QLocale.setDefault(QLocale("en_GB"))


@pytest.fixture
def type_in(qtbot):
    def type_in(editor, text):
        editor.selectAll()
        qtbot.keyClick(editor, Qt.Key.Key_Delete)
        qtbot.keyClicks(editor, text)

    return type_in


def box(row, name):
    return row.fields[name].editor


def margin_box(dialog):
    return box(dialog.editor.figures["insurer_margin"], "insurer_margin")


def select(dialog, row):
    dialog.list.setCurrentRow(row)
    QApplication.processEvents()


def test_edits_in_the_users_locale_reach_the_book_and_its_clients(dialog, book, type_in, qtbot):
    client_id, editor = book.add(Client(assumptions=HOUSE)), dialog.editor
    type_in(box(editor.heading, "name"), "Renamed")
    type_in(margin_box(dialog), "7,5")
    type_in(box(editor.sources["tax"], "review_date"), "2030-01-31")
    type_in(box(editor.rates, "rates"), "4,204; 5")
    editor.mortality.chooser.setCurrentText("Other lives")
    with qtbot.waitSignal(dialog.saved) as signal:
        dialog.save_button.click()
    expected = HOUSE.changed(
        name="Renamed",
        insurer_margin=0.075,
        tax={"source": {"review_date": datetime.date(2030, 1, 31)}},
        state_pension_coefficients=HOUSE.state_pension_coefficients.changed(rates=(0.04204, 0.05)),
        mortality=OTHER_BASIS,
    )
    assert signal.args == [HOUSE, expected]
    assert book.client(client_id).assumptions == expected
    assert book.setting("default_assumptions") == "Renamed"
    assert not editor.is_modified


@pytest.mark.parametrize("name", BUILT_IN_NAMES)
def test_the_editor_holds_all_of_a_set(qtbot, name):
    editor = AssumptionEditor(built_in(name), [])
    qtbot.addWidget(editor)
    assert editor.read() == built_in(name)


def test_a_built_in_set_is_edited_only_as_a_copy(dialog, book, type_in, qtbot):
    select(dialog, 1)
    type_in(margin_box(dialog), "9")
    qtbot.keyClick(margin_box(dialog), Qt.Key.Key_Up)
    assert not dialog.editor.is_modified
    dialog.copy_button.click()
    dialog.default_button.click()
    assert built_in("konicz-mulvey").changed(name="konicz-mulvey (2)") in book.assumption_sets()
    assert book.setting("default_assumptions") == "konicz-mulvey (2)"


def test_impossible_correlations_are_refused_and_the_nearest_offered(dialog, book, type_in):
    grid = dialog.editor.assets.correlations
    for cell, text in {(1, 0): "0,9", (2, 0): "-0,9", (2, 1): "0,9"}.items():
        type_in(grid.editors[cell], text)
    dialog.save_button.click()
    assert book.assumption_sets() == [HOUSE]
    assert grid.take_button.isVisible()
    assert "Cash and Bonds: 0,9 becomes 0,499" in grid.offer.text()
    nearest = nearest_valid(grid.matrix)
    grid.take_button.click()
    dialog.save_button.click()
    assert book.assumption_sets()[0].correlations == nearest


def test_correlations_follow_their_assets(dialog, book, user, type_in):
    assets = dialog.editor.assets
    assets.add_button.click()
    type_in(assets.correlations.editors[3, 2], "x")
    assets.cards[0].remove_button.click()
    assert assets.correlations.problem.text().startswith("Stocks and Asset 4: ")
    type_in(assets.correlations.editors[2, 1], "0,5")
    dialog.save_button.click()
    (saved,) = book.assumption_sets()
    assert saved.asset_names == ["Bonds", "Stocks", "Asset 4"]
    assert saved.correlations == ((1, 0.2, 0), (0.2, 1, 0.5), (0, 0.5, 1))
    assert "keep the earlier set" in user.messages[-1]


@pytest.mark.parametrize(
    ("row_of", "name", "text", "reason"),
    [
        (lambda editor: editor.figures["inflation"], "inflation", "90", "between -2% and 20%"),
        (lambda editor: editor.sources["tax"], "review_date", "soon", "not a date"),
        (lambda editor: editor.assets.cards[1].figures, "name", "cash", "its own name"),
        (lambda editor: editor.heading, "name", "Prudent", "name of its own"),
    ],
)
def test_a_fault_is_shown_at_its_field(dialog, book, type_in, row_of, name, text, reason):
    row = row_of(dialog.editor)
    type_in(box(row, name), text)
    dialog.save_button.click()
    assert reason in row.problem.text()
    assert row.problem.isVisible()
    assert box(row, name).property("wrong")
    assert book.assumption_sets() == [HOUSE]


@pytest.mark.parametrize("leave", [lambda dialog: select(dialog, 0), AssumptionsDialog.close])
def test_no_edit_is_lost_on_leaving(dialog, book, user, type_in, leave):
    for text, user.answer in (("5", Button.Cancel), ("wrong", Button.Save)):
        type_in(margin_box(dialog), text)
        leave(dialog)
        assert dialog.isVisible()
        assert (dialog.list.currentRow(), margin_box(dialog).text()) == (len(BUILT_IN_NAMES), text)
    type_in(margin_box(dialog), "5")
    leave(dialog)
    assert book.assumption_sets()[0].insurer_margin == 0.05


def test_an_import_overwrites_nothing(dialog, book, user):
    dialog.export_button.click()
    dialog.import_button.click()
    assert book.assumption_sets() == [HOUSE, HOUSE.changed(name=f"{HOUSE.name} (2)")]
    user.file.write_text("{")
    dialog.import_button.click()
    assert "not JSON" in user.messages[-1]


def test_deleting_leaves_clients_their_copy(dialog, book, user):
    client_id = book.add(Client(assumptions=HOUSE))
    user.answer = Button.Yes
    dialog.delete_button.click()
    assert book.assumption_sets() == []
    assert book.client(client_id).assumptions == HOUSE
    assert book.setting("default_assumptions") == "prudent"


def test_a_firm_edits_a_countrys_rules_in_a_copy(dialog, book, user, type_in):
    select(dialog, BUILT_IN_NAMES.index("denmark-defaults"))
    dialog.copy_button.click()
    rows = {name: row for row in dialog.editor.rules.rows for name in row.fields}
    type_in(box(rows["middle_from"], "middle_from"), "800000")
    dialog.save_button.click()
    assert "Must be above Mellemskat from" in rows["top_from"].problem.text() == user.messages[-1]
    assert not rows["tax_year"].problem.text()
    type_in(box(rows["top_from"], "top_from"), "900000")
    type_in(box(rows["tax_year"], "tax_year"), "2027")
    dialog.save_button.click()
    changes = {"middle_from": 800_000, "top_from": 900_000, "tax_year": "2027"}
    assert book.assumption_sets()[-1].rules == built_in("denmark-defaults").rules.changed(**changes)


def test_shipped_texts_are_shown_translated_and_stay_english_in_the_set(
    qtbot, monkeypatch, type_in
):
    italian = {"Cash": "Contanti", HOUSE.description: "Rendimenti prudenti"}
    monkeypatch.setattr(assumption_parts, "tr_shipped", lambda text: italian.get(text, text))
    editor = AssumptionEditor(HOUSE, [])
    qtbot.addWidget(editor)
    name = box(editor.assets.cards[0].figures, "name")
    assert name.text() == "Contanti"
    assert box(editor.heading, "description").text() == "Rendimenti prudenti"
    assert editor.read() == HOUSE
    type_in(name, "Depositi")
    assert editor.read().asset_names[0] == "Depositi"
    type_in(name, "Contanti")
    assert not editor.is_modified
