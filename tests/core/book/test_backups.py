import datetime
import shutil
import sys
from pathlib import Path

import pytest

from core.book import database
from core.book.backups import Backup, Reason, expired
from core.book.contents import Book
from core.book.errors import BookDamaged, BookError, PassphraseNeeded, WrongPassphrase
from tests.core.book.samples import files_holding, names, person, report_for


def test_a_session_with_changes_ends_in_a_backup(book, folder):
    book.add(person("Anna"))
    book.close()
    before = book.backups()
    assert before[0].path.name in files_holding(folder, "Anna")
    Book.open(folder).close()
    assert book.backups() == before


def test_backups_roll(book):
    made = [book.back_up() for _ in range(8)]
    assert book.backups() == made[:2:-1]


def test_a_busy_day_does_not_push_out_earlier_days_and_months():
    noon = datetime.datetime(2026, 6, 10, 12)
    times = [noon - datetime.timedelta(days=days) for days in range(200, 0, -1)]
    times += [noon + datetime.timedelta(minutes=minutes) for minutes in range(30)]
    backups = [Backup(number, made, Reason.AUTOMATIC, Path()) for number, made in enumerate(times)]
    kept = [f"{backup.made:%m-%d}" for backup in sorted(set(backups) - expired(backups))]
    assert kept == ["04-30", "05-31", *(f"06-0{day}" for day in range(4, 10)), *["06-10"] * 5]


def test_a_restore_can_be_undone_and_reuses_no_id(book):
    book.add(person("Anna"))
    backup = book.back_up()
    bo = book.add(person("Bo"))
    book.restore(backup)
    assert names(book) == ["Anna"]
    assert book.add(person("Cy")) > bo
    book.restore(book.backups()[0])
    assert names(book) == ["Anna", "Bo"]


@pytest.mark.parametrize("spoil", [lambda path: path.write_bytes(b"junk"), Path.unlink])
def test_a_spoilt_backup_replaces_nothing(book, spoil):
    backup = book.back_up()
    book.add(person("Anna"))
    spoil(backup.path)
    with pytest.raises(BookDamaged, match="That backup"):
        book.restore(backup)
    assert names(book) == ["Anna"]


@pytest.mark.skipif(sys.platform == "win32", reason="The user's profile folder sets the rights.")
def test_only_the_owner_can_read_the_files(book, folder):
    book.add(person("Anna"))
    book.restore(book.back_up())
    book.set_passphrase("secret")
    assert {path.stat().st_mode & 0o077 for path in (folder, *folder.rglob("*"))} == {0}
    book.close()
    (folder / "book.db").chmod(0o644)
    Book.open(folder, "secret").close()
    assert (folder / "book.db").stat().st_mode & 0o777 == 0o600


def test_a_passphrase_covers_every_backup(book, folder):
    anna = book.add(person("Anna"))
    advice = book.record_advice(anna, report_for(person("Anna")))
    first = book.back_up()
    book.set_passphrase("old")
    book.back_up()
    book.set_passphrase('it\'s "né"; --')
    assert book.is_encrypted
    assert files_holding(folder, "Anna") == []
    assert len(book.backups()) == 3
    assert not any(database.opens_with(path, "old") for path in folder.rglob("*.db"))
    book.close()

    with pytest.raises(PassphraseNeeded):
        Book.open(folder)
    with pytest.raises(WrongPassphrase):
        Book.open(folder, "old")
    book = Book.open(folder, 'it\'s "ne\u0301"; --')
    book.restore(first)
    assert (names(book), files_holding(folder, "Anna")) == (["Anna"], [])
    book.set_passphrase(None)
    book.close()
    book = Book.open(folder, "not needed")
    assert (book.is_encrypted, book.advice_pdf(advice)) == (False, b"%PDF-1.7")
    book.close()


def test_a_plain_backup_from_elsewhere_is_encrypted_when_restored(book, folder, tmp_path):
    book.add(person("Anna"))
    backup = book.back_up()
    shutil.copy(backup.path, tmp_path / "kept")
    book.set_passphrase("secret")
    shutil.copy(tmp_path / "kept", backup.path)
    book.restore(backup)
    assert files_holding(folder, "Anna") == [backup.path.name]


def test_an_empty_passphrase_is_refused(book):
    with pytest.raises(BookError, match="empty"):
        book.set_passphrase("")
