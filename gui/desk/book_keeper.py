"""Opens the client book for the window, replaces it, and looks after its backups and passphrase."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from core.book import location
from core.book.backups import Backup, backups_in
from core.book.contents import Book
from core.book.errors import BookDamaged, BookError, PassphraseNeeded, WrongPassphrase
from core.book.second_folder import SecondFolder
from core.book.shelf import LeftAlone
from core.book.sources import Source, is_another_book
from core.text.translation import tr
from gui.desk import left_alone
from gui.desk.book_dialogs import PassphraseDialog, RestoreDialog, UnlockDialog, accepted
from gui.toolkit import widgets
from gui.toolkit.widgets import Button

_Result = TypeVar("_Result")


class _GaveUp(PassphraseNeeded):
    """The adviser cancelled, and needs no message."""


class BookKeeper(QObject):
    closing = Signal()
    """The book is about to be closed, copied or replaced: the last moment to save edits."""
    swapped = Signal()
    """Another book has taken its place, in which the same id means another client."""
    changed = Signal()
    """The book was opened, replaced or lost."""
    attempted = Signal()
    """Something was done to the book or its backups, or was tried."""

    def __init__(self, parent: QWidget, folder: Path | None = None) -> None:
        super().__init__(parent)
        self.book: Book | None = None
        self.problem = ""
        """Why there is no book. It is empty too before the first attempt to open one."""
        self._window = parent
        self._folder = folder or location.default_folder()
        self._other_book = None if folder else location.other_book()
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
        if self._other_book:
            self.tell(
                tr(
                    "Another client book is in {path}, where an earlier version kept it when "
                    "started from Terminal. To work with it, choose Practice, Move the book to "
                    "another computer, Bring it in. Rename the file to end this message.",
                    path=self._other_book,
                )
            )

    def close(self) -> None:
        if not (book := self.book):
            return
        self.closing.emit()
        with _busy():
            book.close()
        self.book, self.problem = None, tr("The client book is closed.")
        if book.backup_problem:
            failure = tr("No backup of the client book could be made.")
            self.complain(f"{failure} {book.backup_problem}")
        self.changed.emit()

    def book_or_complain(self) -> Book | None:
        if not self.book:
            self.complain(tr("This needs the client book.\n\n{reason}", reason=self.problem))
        return self.book

    def back_up_now(self) -> None:
        if not ((book := self.book_or_complain()) and (backup := self.attempt(book.back_up))):
            return
        second, first = book.second_folder, backup.path.parent
        if second.path and not second.problem:
            both = {"first": first, "second": second.path}
            self.tell(tr("The client book is backed up in {first} and in {second}.", **both))
        else:
            self.tell(tr("The client book is backed up in {folder}.", folder=first), second.problem)

    def replace_backups(self) -> None:
        left = self.attempt(self.book.replace_backups) if self.book else None
        if left and left.is_anything:
            self.complain(*left_alone.after_erasure(left))

    def restore(self) -> None:
        if backup := self._choose_backup():
            self.replace_with(backup)

    def replace_with(self, source: Backup | Path) -> bool:
        """The present book becomes a backup."""
        if book := self.book:
            self.closing.emit()
            left = self.attempt(partial(self._replace_open_book, book, source))
        else:
            left = self.attempt(partial(self._recover, source))
        if not left:
            return False
        if is_another_book(source):
            self.swapped.emit()
        self.changed.emit()
        if left.is_anything:
            self.complain(*left_alone.after_new_passphrase(left))
        return True

    def change_passphrase(self) -> None:
        if not (book := self.book_or_complain()):
            return
        dialog = PassphraseDialog.for_book(self._window, book.is_encrypted)
        if not accepted(dialog):
            return
        if dialog.chosen is None and not self.agrees(
            tr("Remove the passphrase? Anyone who gets the files could then read the book.")
        ):
            return
        if left := self.attempt(partial(book.set_passphrase, dialog.chosen)):
            self.tell(
                tr("The client book now needs the new passphrase.")
                if book.is_encrypted
                else tr("The client book no longer needs a passphrase."),
                *left_alone.after_new_passphrase(left),
            )

    def attempt(self, action: Callable[[], _Result]) -> _Result | None:
        """None if it failed, which the adviser has then been told."""
        try:
            with _busy():
                return action()
        except _GaveUp:
            return None
        except BookError as error:
            if self.book and not self.book.is_open:
                self.book, self.problem = None, str(error)
                self.changed.emit()
            self.complain(str(error))
            return None
        finally:
            self.attempted.emit()

    def ask_passphrase(self, explanation: str) -> str | None:
        dialog = UnlockDialog(self._window, explanation)
        with _busy(Qt.CursorShape.ArrowCursor):
            return dialog.passphrase.text() if accepted(dialog) else None

    def agrees(self, question: str) -> bool:
        buttons = Button.Yes | Button.No
        return widgets.ask(self._window, question, buttons, QMessageBox.Icon.Warning) == Button.Yes

    def tell(self, *paragraphs: str) -> None:
        text = "\n\n".join(filter(None, paragraphs))
        widgets.ask(self._window, text, Button.Ok, QMessageBox.Icon.Information)

    def complain(self, *paragraphs: str) -> None:
        widgets.complain(self._window, "\n\n".join(paragraphs))

    def _unlocking(self, action: Callable[[str | None], _Result], is_the_book: bool) -> _Result:
        """Asks for the passphrase until the action succeeds or the adviser gives up."""
        was_typed = False
        while True:
            try:
                with _busy():
                    return action(self._passphrase)
            except (PassphraseNeeded, WrongPassphrase) as error:
                if is_the_book:
                    explanation = str(error)
                elif was_typed:
                    explanation = tr("That is not the passphrase of this file.")
                else:
                    explanation = tr("This file needs the passphrase that it was made with.")
                self._passphrase, was_typed = self.ask_passphrase(explanation), True
                if self._passphrase is None:
                    raise _GaveUp from None

    def _take(self, opener: Callable[[str | None], Book], is_the_book: bool = True) -> None:
        self.book = self._unlocking(opener, is_the_book)
        self.problem, self._passphrase = "", None

    def _recover(self, source: Source) -> LeftAlone:
        self._take(partial(Book.recover, source, self._folder), is_the_book=False)
        return LeftAlone()

    def _replace_open_book(self, book: Book, source: Backup | Path) -> LeftAlone:
        try:
            if isinstance(source, Path):
                return self._unlocking(partial(book.bring_in, source), is_the_book=False)
            self._unlocking(partial(book.restore, source), is_the_book=False)
            return LeftAlone()
        finally:
            self._passphrase = None

    def _offer_recovery(self) -> None:
        if not all(map(is_another_book, self._backups())):
            # Translators: "it" is the client book.
            question = tr("Restore it from a backup?")
            if self.agrees(f"{self.problem} {question}"):
                while not self.book and (backup := self._choose_backup()):
                    self.attempt(partial(self._recover, backup))
            return
        question = tr("There is no backup. Put the damaged file aside and start an empty book?")
        if second := SecondFolder(self._folder).path:
            question = tr(
                "There is no backup on this computer, but there may be in {folder}: answer No, "
                "plug in its disk, and open the book again. Or put the damaged file aside and "
                "start an empty book?",
                folder=second,
            )
        if self.agrees(f"{self.problem} {question}"):
            self.attempt(partial(self._recover, None))

    def _backups(self) -> list[Backup]:
        found = []
        with suppress(BookError):
            found = backups_in(self._folder)
        return found + SecondFolder(self._folder).backups()

    def _choose_backup(self) -> Backup | None:
        if not (backups := self._backups()):
            self.tell(tr("No backup of the client book was found."))
            return None
        dialog = RestoreDialog(self._window, backups, SecondFolder(self._folder).path)
        return dialog.chosen if accepted(dialog) else None


@contextmanager
def _busy(cursor: Qt.CursorShape = Qt.CursorShape.WaitCursor) -> Iterator[None]:
    QApplication.setOverrideCursor(cursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()
