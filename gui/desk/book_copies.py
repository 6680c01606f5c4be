"""Copies of the book away from its disk: the second backup folder, and the file for a move."""

from functools import partial

from PySide6.QtWidgets import QWidget

from core.book.contents import Book
from core.book.second_folder import Missed
from core.text.translation import tr
from gui.desk import left_alone
from gui.desk.book_dialogs import PassphraseDialog, SecondFolderDialog, accepted
from gui.desk.book_keeper import BookKeeper
from gui.toolkit.file_dialogs import FileDialogs

_SUFFIX = ".pensionbook"


class BookCopies:
    def __init__(self, window: QWidget, keeper: BookKeeper, dialogs: FileDialogs) -> None:
        self._window, self._keeper, self._dialogs = window, keeper, dialogs

    def write_for_a_move(self) -> None:
        keeper = self._keeper
        if not (book := keeper.book_or_complain()):
            return
        keeper.closing.emit()
        dialog = PassphraseDialog.for_a_move(self._window)
        if not (accepted(dialog) and (passphrase := dialog.chosen)):
            return
        kind = tr("Client book")
        path = self._dialogs.to_save(tr("Write the book to a file"), kind, _SUFFIX, kind)
        if path and keeper.attempt(partial(book.write_copy, path, passphrase)):
            keeper.tell(
                tr(
                    "The book is in {path}. On the other computer, choose Practice, Move the book "
                    "to another computer, Bring it in.\n\nThe book also stays on this computer. "
                    "Later edits and erasures do not reach the file.",
                    path=path,
                )
            )

    def bring_in(self) -> None:
        keeper = self._keeper
        patterns = f"*{_SUFFIX} *.db"
        kinds = tr("Client books and backups ({patterns})", patterns=patterns)
        if not (path := self._dialogs.to_open(tr("Bring in a client book"), kinds)):
            return
        question = tr(
            "Work with the book in {name} from now on? The two books are not merged. The one on "
            "this computer is kept, and Practice, Restore a backup brings it back.",
            name=path.name,
        )
        was_encrypted = bool(keeper.book and keeper.book.is_encrypted)
        if not (keeper.agrees(question) and keeper.replace_with(path) and keeper.book):
            return
        if was_encrypted:
            keeper.tell(tr("The book was brought in. It has this computer's passphrase."))
        elif keeper.book.is_encrypted:
            keeper.tell(tr("The book was brought in. The file's passphrase now opens it."))
        else:
            keeper.tell(tr("The book was brought in. It has no passphrase."))

    def choose_second_folder(self) -> None:
        keeper = self._keeper
        if not (book := keeper.book_or_complain()):
            return
        earlier = book.second_folder.path
        dialog = SecondFolderDialog(self._window, earlier, book.is_encrypted)
        if not accepted(dialog):
            return
        place = None if dialog.stops else self._dialogs.folder(tr("A second folder for backups"))
        if not (place or dialog.stops):
            return
        keeper.attempt(partial(book.second_folder.choose, place))
        if earlier and book.second_folder.path != earlier:
            keeper.tell(
                tr(
                    "The backups in {folder} stay there. Erasures and new passphrases no longer "
                    "reach them.",
                    folder=earlier,
                )
            )
        if book.second_folder.is_there:
            self.back_up_now()

    def back_up_now(self) -> None:
        self._keeper.closing.emit()
        self._keeper.back_up_now()
        self.catch_up()

    def catch_up(self) -> None:
        """With whatever the second folder missed while it was unplugged."""
        book = self._keeper.book
        if not (book and book.second_folder.is_there):
            return
        if Missed.PASSPHRASE in book.second_folder.missed:
            self._pass_on_passphrase(book)
        if Missed.BACKUP in book.second_folder.missed:
            book.back_up_automatically()
        if Missed.ERASURE in book.second_folder.missed:
            self._pass_on_erasure(book)

    def _pass_on_passphrase(self, book: Book) -> None:
        keeper, earlier = self._keeper, None
        explanation = tr(
            "Backups in the second folder still have an earlier passphrase. Type it to bring them "
            "into line with the client book."
        )
        while left := keeper.attempt(partial(book.rewrite_second_folder, earlier)):
            is_locked = book.second_folder.has_locked(left)
            if not (is_locked and (earlier := keeper.ask_passphrase(explanation))):
                break
        if left and not left.folders:
            book.second_folder.note(Missed.PASSPHRASE, False)
        if left and left.is_anything:
            keeper.complain(*left_alone.after_new_passphrase(left))

    def _pass_on_erasure(self, book: Book) -> None:
        keeper = self._keeper
        question = tr(
            "The backups in {folder} still hold clients who were erased while it was away. Delete "
            "them? One fresh backup takes their place.",
            folder=book.second_folder.path,
        )
        if not keeper.agrees(question):
            book.second_folder.note(Missed.ERASURE, False)
        elif (left := keeper.attempt(book.replace_second_backups)) and left.is_anything:
            keeper.complain(*left_alone.after_erasure(left))
