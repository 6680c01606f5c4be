"""The app never deletes what it could not read, or did not put there."""

import errno
import os
import shutil
import sys
from contextlib import closing
from pathlib import Path

import pytest

from core.book import database
from core.book.backups import backups_in
from core.book.contents import Book
from core.book.errors import BookError, PassphraseNeeded, WrongPassphrase
from core.book.shelf import LeftAlone
from tests.core.book.samples import files_holding, names, person

needs_links = pytest.mark.skipif(sys.platform == "win32", reason="Links need a privilege.")


def book_of(name, folder, passphrase=None):
    with closing(Book.open(folder, passphrase)) as book:
        book.add(person(name))
    return folder / "book.db"


def do_all_that_deletes(book):
    for _ in range(7):
        book.restore(book.back_up())
    return [book.replace_backups(), book.set_passphrase("new"), book.set_passphrase(None)]


@pytest.mark.parametrize("own", [None, "own"])
def test_a_book_copied_in_asks_for_its_passphrase(folder, tmp_path, own):
    shutil.copy(book_of("Bo", tmp_path / "laptop", "theirs"), book_of("Anna", folder, own))
    with pytest.raises(PassphraseNeeded):
        Book.open(folder)
    with pytest.raises(WrongPassphrase, match="opens the backups" if own else "not the passphrase"):
        Book.open(folder, "own")
    with closing(Book.open(folder, "theirs")) as book:
        assert names(book) == ["Bo"]


def test_books_that_could_not_be_read_outlive_everything(folder, tmp_path):
    path = book_of("Anna", folder)
    sound = backups_in(folder)[0]
    unread = [
        book_of("Bo", tmp_path / "laptop", "theirs").read_bytes(),
        *(b"%d" % n for n in range(6)),
    ]
    for content in unread:
        path.write_bytes(content)
        Book.recover(sound, folder).close()
    with closing(Book.open(folder)) as book:
        for left in do_all_that_deletes(book):
            assert [file.read_bytes() for file in left.files] == unread


def test_other_files_among_the_backups_are_named_and_never_deleted(book, folder, tmp_path):
    book.add(person("Anna"))
    locked, cut, newer = (book.back_up().path for _ in range(3))
    renamed = book.back_up().path.rename(folder / "backups" / "March.db")
    copy = Path(shutil.copy(folder / "book.db", folder / "book - Copy.db"))
    shutil.copy(book_of("Bo", tmp_path / "laptop", "earlier"), locked)
    cut.write_bytes(cut.read_bytes()[:9000])
    with closing(database.connect(newer, None)) as connection:
        connection.execute("PRAGMA user_version = 99")
    (notes := folder / "backups" / "notes.txt").write_text("Mine")
    before = {path: path.read_bytes() for path in (locked, cut, newer, renamed, copy, notes)}
    for left in do_all_that_deletes(book):
        assert {path: path.read_bytes() for path in left.files} == before


def test_a_backup_under_an_earlier_passphrase_is_restored_with_it(book, folder):
    book.add(person("Anna"))
    book.set_passphrase("earlier")
    backup = book.back_up()
    content = backup.path.read_bytes()
    book.set_passphrase("later")
    book.add(person("Bo"))
    backup.path.write_bytes(content)
    with pytest.raises(WrongPassphrase):
        book.restore(backup)
    book.restore(backup, "earlier")
    assert names(book) == ["Anna"]
    assert database.opens_with(folder / "book.db", "later")


@pytest.fixture
def other_disk(tmp_path, monkeypatch):
    """No file can be renamed onto it, and as on Windows a read-only one cannot be removed."""
    disk, replace, unlink = tmp_path / "synced", os.replace, os.unlink

    def refuse_if_read_only(path):
        if Path(path).is_file() and not Path(path).stat().st_mode & 0o200:
            raise PermissionError(errno.EACCES, "Access is denied")

    def replace_within(source, target):
        if len({Path(path).resolve().is_relative_to(disk) for path in (source, target)}) > 1:
            raise OSError(errno.EXDEV, "Invalid cross-device link")
        refuse_if_read_only(target)
        replace(source, target)

    monkeypatch.setattr(os, "replace", replace_within)
    monkeypatch.setattr(
        os, "unlink", lambda path, **at: refuse_if_read_only(path) or unlink(path, **at)
    )
    disk.mkdir()
    return disk


@needs_links
@pytest.mark.parametrize("linked", ["backups", "book.db"])
def test_a_link_to_another_disk_stays_and_is_covered(folder, other_disk, linked):
    book_of("Anna", folder)
    (folder / linked).symlink_to(shutil.move(folder / linked, other_disk))
    with closing(Book.open(folder)) as book:
        for covering in (lambda: book.set_passphrase("secret"), book.replace_backups):
            for backup in book.backups():
                backup.path.chmod(0o400)
            assert covering() == LeftAlone()
            assert files_holding(folder.parent, "Anna") == []
        book.restore(book.back_up())
        assert (names(book), (folder / linked).is_symlink()) == (["Anna"], True)


@needs_links
def test_a_link_that_leads_nowhere_is_named(folder, tmp_path):
    path = book_of("Anna", folder)
    shutil.rmtree(folder / "backups")
    (folder / "backups").symlink_to(tmp_path / "unplugged")
    with closing(Book.open(folder)) as book:
        assert book.set_passphrase("secret").folders == (folder / "backups",)
    path.unlink()
    path.symlink_to(tmp_path / "unplugged" / "book.db")
    with pytest.raises(BookError, match="is a link to"):
        Book.open(folder)


def test_a_backup_that_cannot_be_replaced_does_not_keep_the_book_shut(book, monkeypatch):
    book.add(person("Anna"))
    [held], replace = book.backups(), os.replace

    def replace_unless_held(source, target):
        if target == held.path:
            raise PermissionError(errno.EACCES, "In use by another process")
        replace(source, target)

    monkeypatch.setattr(os, "replace", replace_unless_held)
    assert book.set_passphrase("secret").files == (held.path,)
    assert (names(book), book.is_encrypted) == (["Anna"], True)
