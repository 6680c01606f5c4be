import sqlite3
from contextlib import closing

import pytest

from core.book import database
from core.book.backups import Reason
from core.book.contents import Book
from core.book.errors import BookError
from tests.core.book.samples import files_holding, names, person, report_for


@pytest.fixture
def file(tmp_path, quick_keys):
    with closing(Book.open(tmp_path / "old laptop")) as old:
        old.record_advice(old.add(person("Bo")), report_for(person("Bo")))
        old.set_setting("firm", {"name": "North"})
        return old.write_copy(tmp_path / "move.pensionbook", "for the move")


@pytest.mark.parametrize("own", [None, "own"])
def test_the_whole_book_moves_and_is_never_plain_on_the_way(folder, file, own):
    with closing(Book.open(folder, own)) as book:
        book.bring_in(file, "for the move")
    assert b"North" not in file.read_bytes()
    assert files_holding(folder, "North") == []
    with closing(Book.open(folder, own or "for the move")) as book:
        assert (book.client(1), book.firm.name) == (person("Bo"), "North")
        assert book.advice_pdf(1) == b"%PDF-1.7"
        assert not book.replace_backups().is_anything


def test_the_book_that_was_there_is_kept_for_good(book, file):
    book.add(person("Anna"))
    for _ in range(7):
        book.bring_in(file, "for the move")
    kept = [backup for backup in book.backups() if backup.reason is Reason.MOVE][-1]
    assert kept.path in book.replace_backups().files
    book.restore(kept)
    assert names(book) == ["Anna"]


def another_programs_database(path):
    path.unlink()
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript("CREATE TABLE clients (a); PRAGMA user_version = 1")


def from_a_newer_release(path):
    with closing(database.connect(path, "for the move")) as connection:
        connection.execute("PRAGMA user_version = 99")


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:20_000]), "incomplete"),
        (lambda path: path.write_bytes(b""), "not a client book"),
        (lambda path: path.write_text("name,age\n" * 1000), "not a client book"),
        (another_programs_database, "not a client book"),
        (from_a_newer_release, "newer version"),
    ],
)
def test_a_bad_file_changes_nothing(book, file, spoil, reason):
    book.add(person("Anna"))
    spoil(file)
    before = book.backups(), file.read_bytes()
    with pytest.raises(BookError, match=reason):
        book.bring_in(file, "for the move")
    assert (names(book), book.is_encrypted) == (["Anna"], False)
    assert (book.backups(), file.read_bytes()) == before


def test_the_file_cannot_replace_the_book_or_go_to_a_missing_folder(book, folder, tmp_path):
    with pytest.raises(BookError, match="outside"):
        book.write_copy(folder / "book.db", "secret")
    with pytest.raises(BookError, match=r"unplugged.*Cannot be written"):
        book.write_copy(tmp_path / "unplugged" / "move.pensionbook", "secret")
