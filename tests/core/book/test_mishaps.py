"""Crashes, full disks, read-only folders, damage and second copies."""

import itertools
import os
import random
import shutil
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

import pytest

from core.book import database
from core.book.backups import Reason, backups_in
from core.book.contents import Book
from core.book.errors import BookDamaged, BookError, BookInUse, WrongPassphrase
from tests.core.book import children
from tests.core.book.samples import files_holding, names, person

KILLS = int(os.environ.get("KILLS", 100))
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="Needs POSIX limits and users.")
with_and_without_passphrase = pytest.mark.parametrize("passphrase", [None, "secret"])


def make_book(folder, passphrase=None):
    with closing(Book.open(folder, passphrase)) as book:
        book.add(person("Anna"))


@with_and_without_passphrase
def test_kills_in_mid_write_lose_nothing(folder, passphrase):
    with closing(Book.open(folder, passphrase)) as book:
        book.store_imported([(None, children.edition(0), "key")] * 3)
    chance, in_mid_write = random.Random(1), 0
    journal = folder / "book.db-journal"
    while in_mid_write < KILLS:
        journal.unlink(missing_ok=True)  # One that was never completed is left lying.
        process, receiver = children.start(children.write_for_ever, folder, passphrase)
        confirmed = [receiver.recv()]
        while not journal.exists() and process.is_alive():
            time.sleep(0)
        time.sleep(chance.uniform(0, 0.001))
        process.kill()
        process.join()
        confirmed += children.messages(receiver)
        in_mid_write += journal.exists()
        with closing(Book.open(folder, passphrase)) as book:
            number = int(book.client(1).savings)
            assert number - confirmed[-1] in (0, 1)
            assert [book.client(each) for each in (1, 2, 3)] == [children.edition(number)] * 3
            assert names(book) == [f"Edition {number}"] * 3


def after_each_crash(folder, passphrase, method, argument):
    """Copies of the folder, in which the method was cut short one step later each time."""
    for step in itertools.count():
        copy = shutil.copytree(folder, folder.with_name(f"crash {step}"))
        code, _ = children.finish(children.crash_at_step, copy, passphrase, step, method, argument)
        assert code in (0, children.CRASHED)
        yield copy
        if code == 0:
            return


@pytest.mark.parametrize("old", [None, "old"])
def test_a_crash_leaves_all_files_under_one_passphrase(folder, old):
    make_book(folder, old)
    outcomes = []
    for copy in after_each_crash(folder, old, "set_passphrase", "new"):
        try:
            book = Book.open(copy, "new")
        except WrongPassphrase:
            book = Book.open(copy, old)
        with closing(book):
            assert (names(book), len(book.backups())) == (["Anna"], 2)
        files = list(copy.rglob("*.db"))
        [still_old] = {database.opens_with(path, old) for path in files}
        assert len(files) == 3
        assert still_old or not files_holding(copy, "Anna")
        outcomes.append(still_old)
    assert outcomes == sorted(outcomes, reverse=True)
    assert outcomes.count(True) > 1 < outcomes.count(False)


def test_a_crash_during_a_restore_keeps_the_replaced_book(folder):
    make_book(folder)
    with closing(Book.open(folder)) as book:
        backup = book.backups()[0]
        book.add(person("Bo"))
    seen = set()
    for copy in after_each_crash(folder, None, "restore", backup):
        with closing(Book.open(copy)) as book:
            seen.add(tuple(names(book)))
            assert "Bo" in names(book) or book.backups()[0].reason is Reason.RESTORE
    assert seen == {("Anna", "Bo"), ("Anna",)}


def test_a_crash_while_a_book_is_brought_in_keeps_both(folder, tmp_path):
    make_book(folder)
    with closing(Book.open(tmp_path / "other")) as other:
        other.add(person("Bo"))
    seen = set()
    for copy in after_each_crash(folder, None, "bring_in", other.folder / "book.db"):
        with closing(Book.open(copy)) as book:
            seen.add(tuple(names(book)))
            assert names(book) == ["Anna"] or book.backups()[0].reason is Reason.MOVE
    assert seen == {("Anna",), ("Bo",)}


@posix_only
def test_a_disk_that_takes_no_more_loses_nothing(folder):
    make_book(folder)
    before = backups_in(folder)
    code, (*failures, listed) = children.finish(children.work_on_a_full_disk, folder)
    assert (code, listed) == (0, ["Anna"])
    assert ["full" in failure for failure in failures] == [True] * 4
    with closing(Book.open(folder)) as book:
        assert (names(book), book.backups()) == (["Anna", "Later"], before)


def test_a_full_book_says_so_and_can_still_erase(book):
    anna = book.add(person("Anna"))
    book._connection.execute("PRAGMA max_page_count = 1")
    with pytest.raises(BookError, match="disk is full"):
        book.save(anna, children.edition(1))
    assert book.client(anna) == person("Anna")
    book.erase([anna])
    assert names(book) == []


@pytest.fixture
def public_folder():
    """Root may write anywhere, so the child becomes nobody, who cannot reach `tmp_path`."""
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


def make_read_only(folder):
    for path in (folder, *folder.rglob("*")):
        if os.getuid() == 0:
            os.chown(path, children.NOBODY, -1)
        if path.is_dir():
            path.chmod(0o500)


@posix_only
def test_a_book_in_a_read_only_folder_can_be_read(public_folder):
    make_book(public_folder)
    make_read_only(public_folder)
    code, (*failures, listed) = children.finish(children.work_without_privileges, public_folder)
    assert (code, listed) == (0, ["Anna"])
    assert ["read-only" in failure for failure in failures] == [True] * 4


@posix_only
def test_a_first_start_in_a_read_only_folder_says_why_it_fails(public_folder):
    make_read_only(public_folder)
    _, [failure] = children.finish(children.work_without_privileges, public_folder)
    assert "read-only" in failure


DAMAGE = {
    "emptied": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "header": lambda content: b"x" * 100 + content[100:],
    "zeroed": lambda content: bytes(len(content)),
    "pages": lambda content: content[:8192] + b"\xff" * 16384 + content[24576:],
}


@with_and_without_passphrase
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_book_is_restored_and_kept(folder, passphrase, damage):
    make_book(folder, passphrase)
    path = folder / "book.db"
    path.write_bytes(damaged := DAMAGE[damage](path.read_bytes()))
    with pytest.raises(BookDamaged):
        Book.open(folder, passphrase)
    with closing(Book.recover(backups_in(folder)[0], folder, passphrase)) as book:
        assert (names(book), book.is_encrypted) == (["Anna"], passphrase is not None)
        assert book.backups()[0].path.read_bytes() == damaged


def test_a_missing_book_is_not_silently_replaced_by_an_empty_one(folder):
    make_book(folder)
    (folder / "book.db").unlink()
    with pytest.raises(BookDamaged, match="missing"):
        Book.open(folder)


@with_and_without_passphrase
def test_random_damage_ends_in_a_book_error_or_goes_unnoticed(folder, passphrase):
    make_book(folder, passphrase)
    path, chance, noticed = folder / "book.db", random.Random(2), 0
    sound = path.read_bytes()
    in_use = [place for place, byte in enumerate(sound) if byte]
    for place in chance.sample(in_use, 150):
        path.write_bytes(sound[:place] + chance.randbytes(1) + sound[place + 1 :])
        try:
            with closing(Book.open(folder, passphrase)) as book:
                found = [book.client(entry.id) for entry in book.entries()]
        except BookError:
            noticed += 1
        else:
            assert found == [person("Anna")]
    assert noticed > 50


def test_a_second_copy_is_refused_until_the_first_has_gone(folder):
    make_book(folder)
    process, receiver = children.start(children.hold_open, folder)
    assert receiver.recv() == ["Anna"]
    with pytest.raises(BookInUse):
        Book.open(folder)
    with pytest.raises(BookInUse):
        Book.recover(None, folder)
    process.kill()
    process.join()
    with closing(Book.open(folder)):
        with pytest.raises(BookInUse):
            Book.open(folder)
        # The refusal within this process must not have let go of the lock.
        assert children.finish(children.try_to_open, folder) == (0, [str(BookInUse())])
