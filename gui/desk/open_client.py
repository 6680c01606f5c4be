"""The client on the screen, and keeping them in the book: every edit is saved unasked."""

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from core.assumptions.sets import AssumptionSet
from core.errors import UserError
from core.household.client import Client
from gui.desk.book_keeper import BookKeeper
from gui.toolkit.draft import Draft

_SAVE_AFTER_MS = 400


class OpenClient(QObject):
    """An example, a new client or a file's client enters the book with its first edit."""

    stored = Signal()
    """The book has changed, or another of its clients is open."""
    failed = Signal()

    def __init__(self, window: QWidget, draft: Draft[Client], keeper: BookKeeper) -> None:
        super().__init__(window)
        self.draft, self.keeper = draft, keeper
        self.id: int | None = None
        self._saved = draft.inputs
        self.problem = ""
        """Why the book refused the latest edits."""
        self._timer = QTimer(self, interval=_SAVE_AFTER_MS, singleShot=True)
        self._timer.timeout.connect(self._save_edits)
        draft.changed.connect(self._timer.start)
        keeper.closing.connect(self.flush)
        keeper.swapped.connect(self._forget_id)
        keeper.changed.connect(self._follow_book)

    @property
    def is_saved(self) -> bool:
        return self.draft.inputs == self._saved

    def load(self, client: Client, client_id: int | None = None) -> None:
        self.id, self._saved, self.problem = client_id, client, ""
        self.draft.load(client)
        self.stored.emit()

    def reload(self) -> None:
        """After something else has changed the book."""
        if self.id is not None and self.keeper.book and self.is_saved:
            client = self.keeper.book.client(self.id)
            if client != self._saved:
                self.load(client, self.id)
        self.stored.emit()

    def follow_house_set(self, earlier: AssumptionSet | None, revised: AssumptionSet) -> None:
        """The book passes a revision on to its own clients, but this one may not be in it yet."""
        if self.id is None and self.draft.inputs.assumptions == earlier:
            self.draft.edit(assumptions=revised)
        self.reload()

    def note_saved_elsewhere(self) -> None:
        """Without a book that takes them, a client file is what keeps the edits."""
        if self.problem or not self.keeper.book:
            self._saved = self.draft.inputs
            self.stored.emit()

    def flush(self) -> None:
        """Save now, the field that has the focus included."""
        self.draft.settle.emit()
        self._save_edits()

    def ensure_in_book(self) -> int | None:
        self.flush()
        if self.id is None:
            self._save()
        return self.id

    def _save_edits(self) -> None:
        if (self.problem or not self.is_saved) and not self.draft.dragging:
            self._save()

    def _save(self) -> None:
        book, client = self.keeper.book, self.draft.inputs
        if not book:
            return
        try:
            if self.id is None:
                self.id = book.add(client)
            else:
                book.save(self.id, client)
        except UserError as error:
            self.problem = str(error)
            self.failed.emit()
        else:
            self._saved, self.problem = client, ""
            self.stored.emit()

    def _forget_id(self) -> None:
        self.id = None

    def _follow_book(self) -> None:
        """In a restored book the client may be missing, or be as they were then.

        Edits that no book has taken yet become a new client, so that they overwrite nobody.
        """
        book = self.keeper.book if self.is_saved else None
        if not (book and any(entry.id == self.id for entry in book.entries(archived=None))):
            self.id = None
        self.reload()
        self._timer.start()
