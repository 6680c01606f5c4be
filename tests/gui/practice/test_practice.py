import datetime

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage

from core.book.contents import Book
from core.household.client import Client
from gui.practice.client_list import HIDDEN
from gui.shell.main_window import MainWindow
from gui.toolkit.settings import Settings
from gui.toolkit.widgets import Button
from tests.support import pdf_pages


@pytest.fixture
def clients(adviser):
    for name, age in (("Carla Verdi", 61), ("Anna Rossi", 52), ("<b>Émile</b>", 38)):
        adviser.book.add(Client(name=name, age=age, savings=1000 * age, paths=200))
    adviser.go_to("Clients")
    return adviser.page


def names(page):
    return [page.clients.index(row, 0).data() for row in range(page.clients.rowCount())]


def select(page, name):
    page.table.selectRow(names(page).index(name))


def test_an_edit_is_saved_unasked_and_the_example_only_once_edited(adviser, qtbot):
    adviser.window.desk.current.flush()
    assert adviser.book.entries() == []
    adviser.type("savings", "222000", enter=False)
    qtbot.waitUntil(lambda: [entry.savings for entry in adviser.book.entries()] == [222_000])
    assert adviser.client.savings_date == datetime.date.today()


def test_closing_saves_the_field_that_has_the_focus(adviser):
    adviser.type("name", "Anna", enter=False)
    assert adviser.window.close()
    book = Book.open()
    assert ([entry.name for entry in book.entries()], adviser.messages) == (["Anna"], [])
    book.close()


def test_one_wrong_field_does_not_lose_the_others(adviser):
    adviser.type("savings", "lots")
    adviser.type("salary", "61000")
    adviser.answer = Button.Yes
    adviser.press("Ctrl+N")
    assert adviser.book.client(adviser.book.entries()[0].id).salary == 61_000


def test_search_sort_and_open(adviser, clients):
    clients.table.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    assert names(clients) == ["Carla Verdi", "Anna Rossi", "<b>Émile</b>"]
    adviser.type_in(clients.search, "emile")
    assert adviser.client.name == "<b>Émile</b>"


def test_duplicate_archive_and_erase(adviser, clients):
    select(clients, "Anna Rossi")
    clients.buttons["duplicate"].click()
    assert len(names(clients)) == 4
    select(clients, "Carla Verdi")
    clients.buttons["archive"].click()
    clients.archived.click()
    assert names(clients) == ["Carla Verdi"]
    select(clients, "Carla Verdi")
    clients.buttons["open"].click()
    for adviser.answer, left in ((Button.No, 1), (Button.Yes, 0)):
        clients.buttons["erase"].click()
        assert len(names(clients)) == left
    assert "Backups" in adviser.messages[0]
    assert len(adviser.book.backups()) == 1
    assert adviser.client.name == "Example saver"


def test_a_date_of_birth_sets_the_age(adviser, clients):
    adviser.type("date_of_birth", f"{datetime.date.today().year - 50}-01-01")
    assert (adviser.client.age, adviser.field("age").isEnabled()) == (50, False)


def test_presentation_mode_hides_all_but_the_open_client(adviser, clients):
    adviser.type_in(clients.search, "anna")
    adviser.press("Ctrl+Shift+P")
    assert sorted(names(clients)) == ["Anna Rossi", HIDDEN, HIDDEN]
    assert not adviser.window.menus.recent.isEnabled()


def test_advice_is_kept_reopened_unchanged_and_reviewed(adviser, clients, tmp_path):
    adviser.file = given = tmp_path / "given.pdf"
    adviser.press("Ctrl+E")
    adviser.wait()
    adviser.type("savings", "150000")

    def review(dialog):
        shown = dialog.view.presentation
        assert "gives the same figures" in shown.explanation[1]
        changes = shown.tables[1]
        assert ["Savings", "€130,000", "€150,000"] in [
            changes.row_text(row, adviser.window.draft.formatter) for row in range(len(changes))
        ]
        adviser.file = tmp_path / "again.pdf"
        dialog.pdf_button.click()
        dialog.inputs_button.click()

    adviser.in_dialog = review
    clients.record.review_button.click()
    assert adviser.file.read_bytes() == given.read_bytes()
    assert adviser.client.savings == 130_000


def test_a_yearly_review_goes_past_a_bad_client_and_namesakes(adviser, clients, tmp_path):
    adviser.book.add(Client(name="Anna Rossi", paths=200))
    adviser.book.add(Client(name="Bad", income_floor=1e7))
    clients.refresh()
    adviser.file = tmp_path / "reports"
    adviser.file.mkdir()
    clients.buttons["reports"].click()
    adviser.wait()
    assert len(list(adviser.file.iterdir())) == 4
    assert "Bad: income_floor" in adviser.messages[0]
    assert sum(entry.last_advice is not None for entry in adviser.book.entries()) == 4


def test_the_book_and_a_result_are_exported(adviser, clients, tmp_path):
    adviser.file = tmp_path / "book.csv"
    adviser.window.desk.exports.book()
    adviser.wait()
    assert "Carla Verdi" in adviser.file.read_text(encoding="utf-8")
    adviser.go_to("Plan")
    adviser.file = tmp_path / "plan.csv"
    adviser.press("Ctrl+Shift+E")
    adviser.wait()
    assert adviser.headline in adviser.file.read_text(encoding="utf-8")


def test_the_questionnaire_offers_an_aversion_and_a_floor(adviser):
    def answer(dialog):
        for group, takes_sure in zip(dialog.choices, (1, 0, 1, 1, 1, 0), strict=True):
            group.buttons()[1 - takes_sure].click()
        assert "risk aversion of 6 to 8.9" in dialog.verdict.text()
        assert "a ceiling of 34% on stocks" in dialog.verdict.text()
        dialog.use_aversion.click()
        assert adviser.client.stock_ceiling == 0.335
        dialog.choices[2].buttons()[1].click()
        assert "do not fit together" in dialog.verdict.text()
        adviser.type_in(dialog.spending.editor, "12000")
        dialog.use_floor.click()

    adviser.in_dialog = answer
    adviser.press("Ctrl+R")
    assert (adviser.client.risk_aversion, adviser.client.income_floor) == (7.3, 12_000)


def test_the_preview_and_the_pdf_follow_the_choices_and_the_firm(adviser, qtbot, tmp_path):
    adviser.go_to("Report")
    page, pages = adviser.page, len(adviser.page.pages)
    adviser.field("report_sections").boxes["plan-by-age"].click()
    qtbot.waitUntil(lambda: len(page.pages) > pages, timeout=60_000)
    page.tabs.setCurrentWidget(page.firm_form)
    adviser.file = tmp_path / "logo.jpg"
    QImage(3000, 2000, QImage.Format.Format_RGB32).save(str(adviser.file))
    page.branding.logo_button.click()
    adviser.type_in(page.firm_form.field("name").editor, "North & South", enter=False)
    adviser.file = tmp_path / "report.pdf"
    adviser.press("Ctrl+E")
    adviser.wait()
    assert "Prepared by North & South" in pdf_pages(adviser.file)[0]
    assert adviser.book.firm.logo


def test_a_second_copy_works_without_the_book_and_asks_before_losing_edits(adviser):
    second = MainWindow(Settings())
    second.desk.keeper.open()
    assert second.desk.keeper.book is None
    second.draft.edit(savings=1.0)
    adviser.answer = Button.Cancel
    assert not second.files.may_leave()
    assert "not in the client book" in adviser.messages[0]
    second.runner.shut_down()
    second.deleteLater()
