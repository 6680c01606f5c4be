from contextlib import closing

from PySide6.QtCore import QSettings

from core.book.contents import Book
from gui.toolkit.settings import Settings
from gui.toolkit.widgets import Button
from tests.core.book.samples import files_holding, names, person


def test_a_client_files_name_is_kept_only_in_the_book_and_goes_with_an_erasure(adviser, tmp_path):
    (tmp_path / "Zebedee").mkdir()
    adviser.type("name", "Zebedee")
    adviser.file = tmp_path / "Zebedee" / "Zebedee.json"
    adviser.press("Ctrl+S")
    adviser.window.desk.keeper.close()
    adviser.window.desk.settings.recent.forget()
    adviser.window.desk.keeper.open()
    assert adviser.window.desk.settings.recent.files == [adviser.file]

    adviser.go_to("Clients")
    adviser.page.table.selectRow(0)
    adviser.answer = Button.Yes
    adviser.page.buttons["erase"].click()
    assert adviser.window.close()
    adviser.window.desk.settings._store.sync()
    assert files_holding(tmp_path, "Zebedee") == ["Zebedee.json"]


def test_the_first_releases_recent_files_move_into_the_book(adviser, tmp_path):
    desk, ini = adviser.window.desk, tmp_path / "user-config" / "settings.ini"
    desk.keeper.close()
    old = QSettings(str(ini), QSettings.Format.IniFormat)
    old.setValue("recent_files", f"{tmp_path / 'Anna.json'}\n{tmp_path / 'Bo.json'}")
    old.setValue("folder", str(tmp_path / "Anna"))
    old.sync()
    desk.settings.recent.add_older(Settings().recent.stored)
    desk.keeper.open()
    assert [path.name for path in desk.settings.recent.files] == ["Anna.json", "Bo.json"]
    assert files_holding(tmp_path, "Anna") == ["book.db"]


def test_the_open_client_is_not_saved_over_one_of_a_book_that_was_brought_in(adviser, tmp_path):
    with closing(Book.open(tmp_path / "laptop")) as other:
        other.add(person("Bo"))
    adviser.type("name", "Anna")
    adviser.window.desk.keeper.replace_with(other.folder / "book.db")
    adviser.type("savings", "1000")
    adviser.window.desk.current.flush()
    assert names(adviser.book) == ["Anna", "Bo"]
