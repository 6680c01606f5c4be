import sys
from contextlib import closing
from pathlib import Path

import pytest

from core.book import location
from core.book.contents import Book
from tests.core.book.samples import names, person

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Links need a privilege.")


class Mac:
    def __init__(self, home, monkeypatch):
        self.usual = home / "Library" / "Application Support" / "pension-desk"
        self.xdg = home / "data" / "pension-desk"
        self.monkeypatch = monkeypatch
        monkeypatch.setattr(location, "sys", type("sys", (), {"platform": "darwin"}))
        monkeypatch.setattr(Path, "home", lambda: home)

    def names_from(self, program):
        is_terminal = program == "Terminal"
        self.monkeypatch.setenv("XDG_DATA_HOME", str(self.xdg.parent) if is_terminal else "")
        folder = self.xdg if is_terminal else self.usual
        self.monkeypatch.setattr("platformdirs.user_data_path", lambda *_: folder)
        with closing(Book.open()) as book:
            assert book.folder == self.usual
            return names(book)


@pytest.mark.parametrize("places", [[], ["usual"], ["xdg"], ["usual", "xdg"]])
def test_terminal_and_finder_open_the_same_book_and_none_is_lost(tmp_path, monkeypatch, places):
    mac = Mac(tmp_path, monkeypatch)
    for place in places:
        with closing(Book.open(getattr(mac, place))) as book:
            book.add(person(place))
    assert mac.names_from("Terminal") == places[:1]
    assert location.other_book() == (mac.xdg / "book.db" if len(places) == 2 else None)
    assert mac.names_from("Finder") == places[:1]
