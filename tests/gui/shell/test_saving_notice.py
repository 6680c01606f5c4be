import sqlite3
from contextlib import closing

from tests.core.book.samples import names


def test_every_page_says_that_a_newer_book_saves_nothing(adviser):
    window, folder = adviser.window, adviser.book.folder
    assert not window.saving_notice.isVisible()
    window.desk.keeper.close()
    with closing(sqlite3.connect(folder / "book.db")) as connection:
        connection.execute("PRAGMA user_version = 99")
    window.desk.keeper.open()
    for name in window.page_names:
        window.go_to(name)
        assert window.saving_notice.isVisible()
    assert (
        "not being saved. The client book was saved by a newer" in window.saving_notice.text.text()
    )


def test_refused_edits_are_announced_until_they_are_saved(adviser):
    desk, notice = adviser.window.desk, adviser.window.saving_notice
    for draft in (desk.draft, desk.firm):
        adviser.book._connection.execute("PRAGMA query_only = ON")
        draft.edit(name="Anna")
        desk.current.flush()
        assert (notice.isVisible(), "read-only" in notice.text.text()) == (True, True)
        adviser.book._connection.execute("PRAGMA query_only = OFF")
        notice.button.click()
        assert not notice.isVisible()
    assert (names(adviser.book), adviser.book.firm.name) == (["Anna"], "Anna")


def test_a_wrong_input_that_holds_up_saving_is_named(adviser):
    adviser.type("savings", "lots")
    assert "Savings" in adviser.window.saving_notice.wrong_input.text()
    adviser.type("savings", "1000")
    assert adviser.window.saving_notice.wrong_input.text() == ""
