from contextlib import closing

import pytest

from core.book import database
from core.book.contents import Book
from core.book.errors import BookError
from core.book.second_folder import Missed, SecondFolder
from core.book.shelf import LeftAlone
from tests.core.book.samples import files_holding, person


@pytest.fixture
def disk(book, tmp_path):
    (disk := tmp_path / "stick").mkdir()
    book.second_folder.choose(disk)
    book.add(person("Anna"))
    book.back_up()
    return disk


def test_backups_are_copied_and_roll(book, disk):
    made = [book.back_up() for _ in range(7)]
    copies = book.second_folder.backups()
    assert len(copies) == len(book.backups()) == 6
    assert copies[0].path.read_bytes() == made[-1].path.read_bytes()


def test_an_erasure_and_a_passphrase_reach_it(book, disk):
    book.set_passphrase("secret")
    assert files_holding(disk, "Anna") == []
    assert book.set_passphrase(None) == LeftAlone()
    assert files_holding(disk, "Anna")
    book.erase([1])
    assert book.replace_backups() == LeftAlone()
    assert (files_holding(disk, "Anna"), book.second_folder.missed) == ([], set())


def test_unplugged_it_stops_nothing_and_what_it_missed_is_remembered(book, disk, folder, tmp_path):
    away = disk.rename(tmp_path / "away")
    disk.mkdir()  # As a mount point is left.
    unreached = LeftAlone(folders=(book.second_folder.path,))
    assert book.replace_backups() == book.set_passphrase("secret") == unreached
    assert (list(disk.iterdir()), SecondFolder(folder).missed) == ([], set(Missed))
    assert "unplugged" in book.second_folder.problem

    disk.rmdir()
    away.rename(disk)
    assert book.rewrite_second_folder(None) == LeftAlone()
    assert not any(database.opens_with(path, None) for path in disk.rglob("*.db"))


def test_under_another_drive_letter_it_is_still_the_same_folder(book, disk, tmp_path):
    book.second_folder.choose(disk.rename(tmp_path / "F"))
    assert len(book.second_folder.backups()) == 2


def test_two_computers_can_share_a_disk(book, disk, tmp_path):
    with closing(Book.open(tmp_path / "colleague")) as other:
        other.second_folder.choose(disk)
        other.replace_backups()
    assert files_holding(disk, "Anna")


def test_a_folder_that_will_not_do_is_refused(book, folder, tmp_path):
    for place, reason in (
        (folder / "backups", "outside"),
        (tmp_path / "gone", "Cannot be written"),
    ):
        with pytest.raises(BookError, match=reason):
            book.second_folder.choose(place)
    assert book.second_folder.path is None


@pytest.mark.parametrize("content", ["", "[]", '{"format_version": 2}'])
def test_a_note_that_cannot_be_read_is_mentioned(book, folder, content):
    (folder / "second-folder.json").write_text(content)
    assert "Choose it again" in SecondFolder(folder).problem
