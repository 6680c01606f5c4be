import datetime

import pytest
from PySide6.QtWidgets import QDialog

from core.book.contents import Book
from gui.practice.import_dialog import ImportDialog
from gui.toolkit.jobs import JobRunner
from tests.core.files.office_exports import EXPORTS, assert_are_the_clients_of


@pytest.fixture
def book(tmp_path):
    book = Book.open(tmp_path / "book")
    yield book
    book.close()


@pytest.fixture
def runner(qapp):
    runner = JobRunner()
    yield runner
    runner.shut_down()


@pytest.fixture
def settle(qtbot, runner):
    return lambda: qtbot.waitUntil(lambda: not runner.jobs, timeout=20_000)


@pytest.fixture
def preview(qtbot, book, runner, settle, tmp_path):
    def open_dialog(text, encoding="utf-8", name="clients.csv", country=None):
        (tmp_path / name).write_bytes(text.encode(encoding) if isinstance(text, str) else text)
        dialog = ImportDialog(None, book, runner, tmp_path / name, country)
        qtbot.addWidget(dialog)
        dialog.show()
        settle()
        return dialog

    return open_dialog


def choose(chooser, value):
    chooser.setCurrentIndex(chooser.findData(value))


def outcomes(dialog):
    return dialog.rows.contents.table.columns[2].values


def test_open_questions_are_asked_before_anything_is_imported(preview, settle, book):
    dialog = preview("Name\tDOB\tKapitał\nŠťastný\t03/04/1970\t130.000\n", "cp1250")
    assert "encoding" in dialog.problem.text()
    assert dialog.questions.encoding.isVisible()
    choose(dialog.questions.encoding.chooser, "cp1250")
    settle()
    assert '"Kapitał"' in dialog.notes.text()
    choose(dialog.columns.choosers[2], "savings")
    for question, answer in (("date_order", "month-first"), ("decimal_mark", ",")):
        settle()
        assert not dialog.import_button.isEnabled()
        assert getattr(dialog.questions, question).isVisible()
        choose(getattr(dialog.questions, question).chooser, answer)
    settle()
    dialog.import_button.click()
    settle()
    assert dialog.result() == QDialog.DialogCode.Accepted
    assert "1 new" in dialog.summary
    (entry,) = book.entries()
    assert (entry.name, entry.savings) == ("Šťastný", 130_000)
    assert entry.date_of_birth == datetime.date(1970, 3, 4)


def test_errors_are_shown_by_row_and_a_second_import_has_nothing_to_do(preview, settle, book):
    text = "name,age\nRossi,50\nChild,3\n"
    dialog = preview(text)
    assert outcomes(dialog) == ["New", "Error"]
    dialog.rows.selectRow(1)
    assert dialog.remark.text() == "Age: Must be between 18 and 100."
    dialog.only_errors.click()
    assert [column.values for column in dialog.rows.contents.table.columns] == [
        ["3"],
        ["Child"],
        ["Error"],
        ["Age: Must be between 18 and 100."],
    ]
    dialog.import_button.click()
    settle()
    again = preview(text)
    assert outcomes(again) == ["Already imported", "Error"]
    assert not again.import_button.isEnabled()
    assert len(book.entries()) == 1


def test_foreign_headings_can_be_assigned_and_cancel_stores_nothing(preview, settle, book):
    dialog = preview("Kunden\nMandant;Lebensalter\nRossi;50\n")
    assert dialog.columns.item(0, 1).text() == "Rossi"
    for chooser in dialog.columns.choosers:
        choose(chooser, "age")
    settle()
    assert "two columns" in dialog.problem.text()
    choose(dialog.columns.choosers[0], "name")
    settle()
    assert outcomes(dialog) == ["New"]
    dialog.reject()
    assert book.entries() == []


@pytest.mark.parametrize("name", EXPORTS)
def test_an_offices_export_imports_without_a_question(preview, settle, book, name):
    dialog = preview(EXPORTS[name][0], name=name)
    assert set(outcomes(dialog)) == {"New", "Not a client"}
    dialog.import_button.click()
    settle()
    assert_are_the_clients_of(name, [book.client(entry.id) for entry in book.entries()])


@pytest.mark.parametrize(
    ("home", "last_columns", "last_cells", "expected"),
    [
        ("uk", "Savings", "9000", ("GBP", "uk")),
        ("uk", "Savings", "€9000", ("EUR", None)),
        ("uk", "Savings,assumptions", "9000,prudent", ("EUR", None)),
        ("italy", "Savings,country", "9000,uk", ("GBP", "uk")),
        ("denmark", "Savings", "9000", ("DKK", "denmark")),
        ("denmark", "Savings", "9000 kr", ("DKK", "denmark")),
        (None, "Savings", "9000", ("EUR", None)),
    ],
)
def test_plain_amounts_are_in_the_practices_own_currency(
    preview, settle, book, home, last_columns, last_cells, expected
):
    dialog = preview(f"Name,Age,{last_columns}\nAl,50,{last_cells}\n", country=home)
    dialog.import_button.click()
    settle()
    [client] = [book.client(entry.id) for entry in book.entries()]
    assert (client.currency, client.country, client.savings) == (*expected, 9000)


def test_the_unit_of_a_doubtful_column_and_the_currency_are_asked_once(preview, settle, book):
    dialog = preview("Name,Savings,Fee\nAnn,5,0.10\nBob,7,0.05\n")
    assert not dialog.import_button.isEnabled()
    choose(dialog.questions.shares["Fee"].chooser, True)
    choose(dialog.questions.currency.chooser, "GBP")
    settle()
    dialog.import_button.click()
    settle()
    clients = [book.client(entry.id) for entry in book.entries()]
    assert [(each.fee, each.currency) for each in clients] == [(0.001, "GBP"), (0.0005, "GBP")]


def test_the_choice_of_columns_is_remembered_for_the_same_shape(preview, settle, book):
    dialog = preview("Name,Age,Depot A 2025,Depot B 2025\nAnn,50,5,7\n")
    for chooser, name in zip(
        dialog.columns.choosers[1:], (None, "savings", "savings"), strict=True
    ):
        choose(chooser, name)
    settle()
    dialog.import_button.click()
    settle()
    assert [entry.savings for entry in book.entries()] == [12]
    again = preview("NAME;Age;Depot A 2026;Depot B 2026\nBob;60;1;2\n")
    assert again.columns.names == ["name", None, "savings", "savings"]
    assert "as you chose" in again.notes.text()
    assert preview("Name,Age,Depot A 2026\nBob,60,1\n").columns.names == ["name", "age", None]
