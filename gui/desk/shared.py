"""What the pages and menus share: the open client, the book, the firm and the job runner."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMainWindow

from core.advice.firm import Firm
from core.book.contents import Book
from core.book.errors import BookError
from core.mortality.basis import MortalityBasis
from gui.desk.book_copies import BookCopies
from gui.desk.book_keeper import BookKeeper
from gui.desk.client_files import ClientFiles, first_client, offered_assumptions
from gui.desk.exports import Exports
from gui.desk.open_client import OpenClient
from gui.forms.form import Form
from gui.toolkit.draft import Draft
from gui.toolkit.file_dialogs import FileDialogs
from gui.toolkit.jobs import JobRunner
from gui.toolkit.settings import Settings

_RECENT = "recent_places"


class Desk(QObject):
    presenting_changed = Signal()
    saving_changed = Signal()

    def __init__(self, window: QMainWindow, settings: Settings, book_folder: Path | None) -> None:
        super().__init__(window)
        self.window, self.settings = window, settings
        self.runner = JobRunner(self)
        self.dialogs = FileDialogs(window, settings)
        self.keeper = BookKeeper(window, book_folder)
        self.copies = BookCopies(window, self.keeper, self.dialogs)
        self.draft = Draft(first_client(settings), self)
        self.firm = Draft(Firm(), self)
        self.current = OpenClient(window, self.draft, self.keeper)
        self.files = ClientFiles(window, self.current, settings, self.dialogs)
        self.exports = Exports(
            window, self.current, self.files, self.runner, self.dialogs, lambda: self.firm.inputs
        )
        self._firm_problem = ""
        self.draft.settle.connect(self.firm.settle)
        self.firm.changed.connect(self._save_firm)
        self.keeper.changed.connect(self._read_practice)
        self.keeper.changed.connect(self.copies.catch_up)
        self.keeper.changed.connect(self.saving_changed)
        self.current.failed.connect(self.saving_changed)
        self.current.stored.connect(self.saving_changed)
        settings.recent.changed.connect(self._save_recent_places)

    @property
    def why_not_saving(self) -> str:
        if not self.keeper.book:
            return self.keeper.problem
        return self.current.problem or self._firm_problem

    @property
    def is_presenting(self) -> bool:
        """A client is looking at the screen, and must not see who the others are."""
        return self.settings.text("presenting") == "yes"

    @property
    def draft_in_focus(self) -> Draft[Any]:
        """What Undo acts on: the inputs of the form in sight, which are usually the client's."""
        in_sight = (form.draft for form in self.window.findChildren(Form) if form.isVisible())
        return next(in_sight, self.draft)

    def switch_presenting(self) -> None:
        self.settings.set_text("presenting", "no" if self.is_presenting else "yes")
        self.presenting_changed.emit()

    def book_or_complain(self) -> Book | None:
        self.current.flush()
        return self.keeper.book_or_complain()

    def save_again(self) -> None:
        self.keeper.open()
        self.current.flush()
        self._save_firm()

    @property
    def saved_bases(self) -> list[MortalityBasis]:
        stored = self.keeper.book.setting("mortality_bases") if self.keeper.book else None
        return [MortalityBasis.read(each) for each in stored or ()]

    def save_basis(self, basis: MortalityBasis) -> None:
        """It replaces one of its title. Sets and clients keep their own copies of that."""
        if book := self.keeper.book:
            bases = [*(each for each in self.saved_bases if each.title != basis.title), basis]
            book.set_setting("mortality_bases", [each.model_dump(mode="json") for each in bases])
            self.offer_assumptions()

    def offer_assumptions(self) -> None:
        self.draft.offers["mortality"] = self.saved_bases
        self.draft.offers["assumptions"] = offered_assumptions(self.keeper.book)
        self.draft.changed.emit()

    def _read_practice(self) -> None:
        if book := self.keeper.book:
            self.firm.load(book.firm)
            self.settings.recent.add_older(book.setting(_RECENT) or self.settings.recent.stored)
        self.offer_assumptions()

    def _save_firm(self) -> None:
        try:
            if (book := self.keeper.book) and book.firm != self.firm.inputs:
                book.firm = self.firm.inputs
            self._firm_problem = ""
        except BookError as error:
            self._firm_problem = str(error)
        self.saving_changed.emit()

    def _save_recent_places(self) -> None:
        if not (book := self.keeper.book):
            return
        self.settings.drop_places_of_first_release()
        places = self.settings.recent.stored
        with suppress(BookError):  # They are a convenience, and no edit.
            if book.setting(_RECENT) != (wanted := places if any(places.values()) else None):
                book.set_setting(_RECENT, wanted)
