"""Opens the client book for the window, and looks after its backups and passphrase."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox, QWidget

from core.book.backups import Backup, Reason, backups_in
from core.book.contents import Book
from core.book.errors import BookDamaged, BookError, PassphraseNeeded, WrongPassphrase
from core.book.folder import default_folder
from gui.desk.book_dialogs import PassphraseDialog, RestoreDialog, UnlockDialog
from gui.toolkit import widgets
from gui.toolkit.widgets import Button


class BookKeeper(QObject):
    closing = Signal()
    """The book is about to be closed or replaced: the last moment to save edits."""
    changed = Signal()
    """The book was opened, replaced or lost."""

    def __init__(self, parent: QWidget, folder: Path | None = None) -> None:
        super().__init__(parent)
        self.book: Book | None = None
        self.problem = "The client book is not open."
        """Why there is no book."""
        self._window = parent
        self._folder = folder or default_folder()
        self._passphrase: str | None = None
        """Held only while there is no book, so that a restore does not ask for it again."""

    def open(self) -> None:
        if self.book:
            return
        try:
            self._take(partial(Book.open, self._folder))
        except BookError as error:
            self.problem = str(error)
            if isinstance(error, BookDamaged):
                self._offer_recovery()
        self.changed.emit()

    def close(self) -> None:
        if not (book := self.book):
            return
        self.closing.emit()
        with _busy():
            book.close()
        self.book, self.problem = None, "The client book is closed."
        if book.backup_problem:
            self._complain(f"No backup of the client book could be made. {book.backup_problem}")
        self.changed.emit()

    def back_up_now(self) -> None:
        if not self.book:
            self._complain(self.problem)
        elif self._attempt(self.book.back_up):
            self._tell(f"The client book is backed up in {self._folder / 'backups'}.")

    def restore(self) -> None:
        if not (backup := self._choose_backup()):
            return
        if self.book:
            self.closing.emit()
            if self._attempt(partial(self.book.restore, backup)):
                self.changed.emit()
        elif self._recover(backup):
            self.changed.emit()

    def change_passphrase(self) -> None:
        if not (book := self.book):
            self._complain(self.problem)
            return
        dialog = PassphraseDialog(self._window, book.is_encrypted)
        if not _accepted(dialog):
            return
        if dialog.chosen is None and not self._agrees(
            "Remove the passphrase? Anyone who gets the files could then read the book."
        ):
            return
        if self._attempt(partial(book.set_passphrase, dialog.chosen)):
            self._tell(
                "The client book and its backups now need the new passphrase."
                if book.is_encrypted
                else "The client book and its backups no longer need a passphrase."
            )

    def _take(self, opener: Callable[[str | None], Book]) -> None:
        """Asks for the passphrase until the book opens or the user gives up."""
        while not self.book:
            try:
                with _busy():
                    self.book = opener(self._passphrase)
            except (PassphraseNeeded, WrongPassphrase) as error:
                self._passphrase = None
                dialog = UnlockDialog(self._window, str(error))
                if not _accepted(dialog):
                    raise PassphraseNeeded from None
                self._passphrase = dialog.passphrase.text()
        self.problem, self._passphrase = "", None

    def _offer_recovery(self) -> None:
        if not self._backups():
            question = "There is no backup. Put the damaged file aside and start an empty book?"
            if self._agrees(f"{self.problem} {question}"):
                self._recover(None)
        elif self._agrees(f"{self.problem} Restore it from a backup?"):
            while not self.book and (backup := self._choose_backup()):
                self._recover(backup)

    def _recover(self, backup: Backup | None) -> bool:
        try:
            self._take(partial(Book.recover, backup, self._folder))
        except BookError as error:
            self._complain(str(error))
        return self.book is not None

    def _backups(self) -> list[Backup]:
        try:
            found = backups_in(self._folder)
        except BookError:
            return []
        return [backup for backup in found if backup.reason is not Reason.DAMAGED]

    def _choose_backup(self) -> Backup | None:
        if not (backups := self._backups()):
            self._tell("No backup of the client book was found.")
            return None
        dialog = RestoreDialog(self._window, backups)
        return dialog.chosen if _accepted(dialog) else None

    def _attempt(self, action: Callable[[], object]) -> bool:
        try:
            with _busy():
                action()
        except BookError as error:
            if self.book and not self.book.is_open:
                self.book, self.problem = None, str(error)
                self.changed.emit()
            self._complain(str(error))
            return False
        return True

    def _agrees(self, question: str) -> bool:
        buttons = Button.Yes | Button.No
        return widgets.ask(self._window, question, buttons, QMessageBox.Icon.Warning) == Button.Yes

    def _tell(self, text: str) -> None:
        widgets.ask(self._window, text, Button.Ok, QMessageBox.Icon.Information)

    def _complain(self, text: str) -> None:
        widgets.complain(self._window, text)


def _accepted(dialog: QDialog) -> bool:
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted


@contextmanager
def _busy() -> Iterator[None]:
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()
