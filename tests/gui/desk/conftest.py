from contextlib import closing

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFileDialog, QWidget

from core.book.contents import Book
from gui.desk import book_dialogs
from gui.desk.book_copies import BookCopies
from gui.desk.book_keeper import BookKeeper
from gui.toolkit.file_dialogs import FileDialogs
from gui.toolkit.settings import Settings
from gui.toolkit.widgets import Button
from tests.core.book.fixtures import folder, quick_keys  # noqa: F401
from tests.core.book.samples import person


class User:
    """Takes one of `steps` in each dialog that opens, and gives `answer` to each question."""

    def __init__(self, qtbot, monkeypatch, place):
        self.qtbot, self.folder = qtbot, place
        self.steps, self.messages, self.signals, self.answer = [], [], [], Button.Yes
        self.window = QWidget()
        qtbot.addWidget(self.window)
        self.keeper = BookKeeper(self.window, place)
        self.copies = BookCopies(self.window, self.keeper, FileDialogs(self.window, Settings()))
        self.file = None
        for dialog in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, dialog, lambda *_: (str(self.file), ""))
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(self.file))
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
