import shutil

from core.book import database
from gui.toolkit.widgets import Button
from tests.core.book.samples import files_holding, names, person


def test_the_book_goes_out_to_a_file_and_comes_back_in(user, tmp_path):
    user.has_a_book()
    user.keeper.open()
    user.file = tmp_path / "Move"
    user.steps = [user.enters(first="for the move", second="for the move")]
    user.copies.write_for_a_move()
    user.keeper.book.add(person("Bo"))

    user.file = tmp_path / "Move.pensionbook"
    user.steps = [lambda dialog: dialog.reject()]
    user.copies.bring_in()
    assert (names(user.keeper.book), user.keeper.book.is_encrypted) == (["Anna", "Bo"], False)
    user.steps = [user.enters(passphrase="wrong"), user.enters(passphrase="for the move")]
    user.copies.bring_in()
    assert names(user.keeper.book) == ["Anna"]
    assert "The file's passphrase now opens it" in user.messages[-1]


def with_second_folder(user, disk, passphrase=None):
    user.has_a_book(passphrase)
    disk.mkdir()
    user.file = disk
    user.steps = [user.enters(passphrase=passphrase)] * bool(passphrase) + [user.enters()]
    user.keeper.open()
    user.copies.choose_second_folder()
    assert str(disk) in user.messages.pop()


def test_a_second_folder_that_comes_back_catches_up(user, tmp_path):
    with_second_folder(user, disk := tmp_path / "stick", "the first")
    away = disk.rename(tmp_path / "away")
    user.keeper.book.erase([1])
    user.keeper.replace_backups()
    user.steps = [user.enters(first="the second", second="the second")]
    user.keeper.change_passphrase()
    assert ["could not be reached" in message for message in user.messages] == [True, True]

    away.rename(disk)
    user.steps = [user.enters(passphrase="wrong"), user.enters(passphrase="the first")]
    user.copies.catch_up()
    [backup] = disk.rglob("*.db")
    assert database.opens_with(backup, "the second")
    assert (len(user.messages), user.keeper.book.second_folder.missed) == (3, set())


def test_backups_that_missed_an_erasure_are_not_deleted_unasked(user, tmp_path):
    with_second_folder(user, disk := tmp_path / "stick")
    away = disk.rename(tmp_path / "away")
    user.keeper.book.erase([1])
    user.keeper.replace_backups()
    away.rename(disk)
    user.answer = Button.No
    user.copies.catch_up()
    assert files_holding(disk, "Anna")


def test_a_lost_book_is_restored_from_the_second_folder(user, tmp_path):
    with_second_folder(user, tmp_path / "stick")
    user.keeper.close()
    for path in user.folder.rglob("*.db"):
        path.unlink()
    user.steps = [user.enters()]
    user.keeper.open()
    assert names(user.keeper.book) == ["Anna"]


def test_stopping_the_copies_keeps_those_made(user, tmp_path):
    with_second_folder(user, disk := tmp_path / "stick")
    user.steps = [lambda dialog: dialog.stop.click()]
    user.copies.choose_second_folder()
    user.keeper.book.back_up()
    assert "stay there" in user.messages[0]
    assert len(files_holding(disk, "Anna")) == 1


def test_a_second_folder_that_was_wiped_is_filled_when_chosen_again(user, tmp_path):
    with_second_folder(user, disk := tmp_path / "stick")
    shutil.rmtree(user.keeper.book.second_folder.path)
    user.steps = [user.enters()]
    user.copies.choose_second_folder()
    assert files_holding(disk, "Anna")
