import sqlite3
from contextlib import closing

import pytest

from core.book import schema
from core.book.backups import Reason, backups_in
from core.book.contents import Book
from core.book.errors import BookError, BookTooNew
from tests.core.book.samples import names, person, report_for
from tests.formats.samples import VERSION_1


def run(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def version_and_tables(path):
    with closing(sqlite3.connect(path)) as connection:
        tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
        return connection.execute("PRAGMA user_version").fetchone()[0], tables


@pytest.fixture
def first_release(folder):
    folder.mkdir()
    run(folder / "book.db", (VERSION_1 / "book.sql").read_text("utf-8"))
    return folder


def test_a_book_of_the_first_release_is_searched_and_added_to(first_release):
    with closing(Book.open(first_release)) as book:
        assert names(book, "soren 007") == ["Søren Ås"]
        assert book.assumption_sets() == [book.client(1).assumptions]
        assert book.add(person("Next")) == 3


def test_a_failed_migration_is_undone_whole_and_follows_a_backup(first_release, monkeypatch):
    steps = [("CREATE TABLE second (a)",), ("CREATE TABLE third (a)", "DROP TABLE absent")]
    monkeypatch.setattr(schema, "MIGRATIONS", [schema.MIGRATIONS[0], *steps])
    with pytest.raises(BookError):
        Book.open(first_release)
    [backup] = backups_in(first_release)
    version, tables = version_and_tables(backup.path)
    assert (backup.reason, version) == (Reason.UPGRADE, 1)
    assert version_and_tables(first_release / "book.db") == (2, tables | {"second"})


def test_an_older_backup_is_upgraded_when_restored(first_release, monkeypatch):
    monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, ("CREATE TABLE new (a)",)])
    with closing(Book.open(first_release)) as book:
        book.restore(book.backups()[0])
        assert names(book) == ["Søren Ås"]
    assert "new" in version_and_tables(first_release / "book.db")[1]


def test_a_newer_book_is_refused_and_left_alone(first_release):
    path = first_release / "book.db"
    run(path, "PRAGMA user_version = 99")
    before = path.read_bytes()
    with pytest.raises(BookTooNew, match="format 99"):
        Book.open(first_release)
    with pytest.raises(BookTooNew):
        Book.recover(None, first_release)
    assert path.read_bytes() == before


def test_the_file_itself_refuses_a_change_to_advice(folder):
    with closing(Book.open(folder)) as book:
        book.record_advice(book.add(person("Anna")), report_for(person("Anna")))
    with pytest.raises(sqlite3.IntegrityError, match="never changes"):
        run(folder / "book.db", "UPDATE advice SET headline = ''")
