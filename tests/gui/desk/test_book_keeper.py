import shutil
from contextlib import closing

import pytest
from PySide6.QtCore import Qt

from core.book.contents import Book
from gui.toolkit.widgets import Button
from tests.core.book.samples import files_holding, names, person


def test_the_book_opens_and_closes_without_a_word(user):
    user.keeper.open()
    assert (names(user.keeper.book), user.keeper.problem) == ([], "")
    user.keeper.closing.connect(lambda: user.keeper.book.add(person("Last edit")))
    user.keeper.close()
    assert (user.signals, user.messages) == (["changed", "closing", "changed"], [])
    assert "book.db" in files_holding(user.folder, "Last edit")


def test_a_wrong_passphrase_is_asked_for_again(user):
    user.has_a_book("right")
    user.steps = [user.enters(passphrase="wrong"), user.enters(passphrase="right")]
    user.keeper.open()
    assert names(user.keeper.book) == ["Anna"]


def test_giving_up_on_the_passphrase_leaves_a_reason(user):
    user.has_a_book("right")
    user.steps = [lambda dialog: dialog.reject()]
    user.keeper.open()
    assert (user.keeper.book, user.messages) == (None, [])
    assert "locked" in user.keeper.problem


def test_a_second_copy_gets_a_reason_and_no_dialog(user):
    with closing(Book.open(user.folder)):
        user.keeper.open()
    assert (user.keeper.book, user.messages) == (None, [])
    assert "another copy" in user.keeper.problem


def test_a_damaged_book_is_restored_with_one_passphrase(user):
    user.has_a_book("right")
    (user.folder / "book.db").write_bytes(b"x" * 8192)
    user.steps = [user.enters(), user.enters(passphrase="right")]
    user.keeper.open()
    assert names(user.keeper.book) == ["Anna"]
    assert user.messages == ["The client book is damaged. Restore it from a backup?"]


@pytest.mark.parametrize("answer", [Button.Yes, Button.No])
def test_a_damaged_book_without_backups_is_never_thrown_away(user, answer):
    user.folder.mkdir()
    (user.folder / "book.db").write_bytes(b"remains")
    user.answer = answer
    user.keeper.open()
    assert (user.keeper.book is not None) == (answer == Button.Yes)
    assert len(files_holding(user.folder, "remains")) == 1


def test_backing_up_and_restoring(user):
    user.has_a_book()
    user.keeper.open()
    user.keeper.back_up_now()
    user.keeper.book.add(person("Bo"))
    user.steps = [user.enters()]
    user.keeper.restore()
    assert names(user.keeper.book) == ["Anna"]
    assert user.signals == ["changed", "closing", "changed"]


def test_a_passphrase_is_typed_twice_and_can_be_removed(user):
    user.has_a_book()
    user.keeper.open()
    for first, second, is_set in [
        ("short", "short", False),
        ("long enough", "long enougj", False),
        ("long enough", "long enough", True),
    ]:
        user.steps = [user.enters(first=first, second=second)]
        user.keeper.change_passphrase()
        assert user.keeper.book.is_encrypted == is_set
    assert files_holding(user.folder, "Anna") == []
    user.steps = [lambda dialog: dialog.remove.click()]
    user.keeper.change_passphrase()
    assert not user.keeper.book.is_encrypted


def test_a_failed_automatic_backup_stops_no_work_and_is_mentioned(user):
    user.keeper.open()
    (user.folder / "backups").write_text("In the way")
    user.keeper.book.add(person("Anna"))
    user.keeper.close()
    [message] = user.messages
    assert message.startswith("No backup")
    assert "book.db" in files_holding(user.folder, "Anna")


def test_an_encrypted_book_copied_over_a_plain_one_asks_for_its_passphrase(user, tmp_path):
    user.has_a_book()
    with closing(Book.open(tmp_path / "laptop", "theirs")) as other:
        other.add(person("Bo"))
    shutil.copy(other.folder / "book.db", user.folder)
    user.steps = [user.enters(passphrase="mistyped"), user.enters(passphrase="theirs")]
    user.keeper.open()
    assert (names(user.keeper.book), user.messages) == (["Bo"], [])


def test_a_locked_book_that_a_restore_put_aside_can_be_brought_back(user, tmp_path):
    user.has_a_book()
    with closing(Book.open(tmp_path / "laptop", "theirs")) as other:
        other.add(person("Bo"))
    shutil.copy(other.folder / "book.db", user.folder)
    user.steps = [lambda dialog: dialog.reject(), user.enters()]
    user.keeper.open()
    user.keeper.restore()
    user.steps = [user.enters(first="long enough", second="long enough")]
    user.keeper.change_passphrase()
    assert "-damaged.db" in user.messages[0]

    def choose_it(dialog):
        [row] = dialog.list.findItems("A book that could not be read", Qt.MatchFlag.MatchExactly, 1)
        dialog.list.setCurrentItem(row)
        dialog.accept()

    user.steps = [choose_it, user.enters(passphrase="wrong"), user.enters(passphrase="theirs")]
    user.keeper.restore()
    assert names(user.keeper.book) == ["Bo"]


def test_the_adviser_is_told_of_files_that_may_still_hold_an_erased_client(user):
    user.has_a_book()
    user.keeper.open()
    copy = shutil.copy(user.keeper.book.backups()[0].path, user.folder / "backups" / "March.db")
    user.keeper.replace_backups()
    [message] = user.messages
    assert "may still hold erased clients" in message
    assert str(copy) in message
