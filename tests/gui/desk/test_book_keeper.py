from contextlib import closing

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QWidget

from core.book.contents import Book
from gui.desk import book_dialogs
from gui.desk.book_keeper import BookKeeper
from gui.toolkit.widgets import Button
from tests.core.book.fixtures import folder, quick_keys  # noqa: F401
from tests.core.book.samples import files_holding, names, person


class User:
    """Takes one of `steps` in each dialog that opens, and gives `answer` to each question."""

    def __init__(self, qtbot, monkeypatch, place):
        self.qtbot, self.folder = qtbot, place
        self.steps, self.messages, self.signals, self.answer = [], [], [], Button.Yes
        self.window = QWidget()
        qtbot.addWidget(self.window)
        self.keeper = BookKeeper(self.window, place)
        self.keeper.closing.connect(lambda: self.signals.append("closing"))
        self.keeper.changed.connect(lambda: self.signals.append("changed"))
        monkeypatch.setattr("gui.toolkit.widgets.ask", self._read)
        monkeypatch.setattr(book_dialogs._BookDialog, "showEvent", self._meeting())

    def _read(self, parent, text, *_):
        self.messages.append(text)
        return self.answer

    def _meeting(self):
        def act(dialog):
            try:
                self.steps.pop(0)(dialog)
            finally:
                if dialog.isVisible():
                    dialog.reject()

        return lambda dialog, _: QTimer.singleShot(0, lambda: act(dialog))

    def enters(self, **texts):
        def step(dialog):
            for name, text in texts.items():
                getattr(dialog, name).setText(text)
            self.qtbot.keyClick(dialog, Qt.Key.Key_Return)

        return step

    def has_a_book(self, passphrase=None):
        with closing(Book.open(self.folder, passphrase)) as book:
            book.add(person("Anna"))


@pytest.fixture
def user(qtbot, monkeypatch, folder):  # noqa: F811
    user = User(qtbot, monkeypatch, folder)
    yield user
    user.keeper.close()
    assert user.steps == []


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
    user.steps = [user.enters(passphrase="right"), user.enters()]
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
