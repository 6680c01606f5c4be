import datetime

import pytest
from PySide6.QtWidgets import QDialog

from core.book.contents import Book
from gui.practice.import_dialog import ImportDialog
from gui.toolkit.jobs import JobRunner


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
    def open_dialog(text, encoding="utf-8"):
        (tmp_path / "clients.csv").write_bytes(text.encode(encoding))
        dialog = ImportDialog(None, book, runner, tmp_path / "clients.csv")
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
    dialog = preview("Clienti\nNome;Età\nRossi;50\n")
    for chooser in dialog.columns.choosers:
        choose(chooser, "name")
    settle()
    assert "two columns" in dialog.problem.text()
    choose(dialog.columns.choosers[1], "age")
    settle()
    assert outcomes(dialog) == ["New"]
    dialog.reject()
    assert book.entries() == []
