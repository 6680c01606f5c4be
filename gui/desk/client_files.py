"""Changing which client is open, and client files, with no edit lost on the way."""

from pathlib import Path

from PySide6.QtWidgets import QMainWindow, QMessageBox

from core.assumptions.sets import BUILT_IN_NAMES, AssumptionSet, built_in
from core.book.contents import Book
from core.errors import UserError
from core.files import client_file
from core.household.client import Client
from core.household.new_clients import national_example, new_client, opening_example
from core.text.translation import tr
from gui.desk.open_client import OpenClient
from gui.toolkit import widgets
from gui.toolkit.file_dialogs import FileDialogs
from gui.toolkit.settings import Settings
from gui.toolkit.widgets import Button


class ClientFiles:
    def __init__(
        self, window: QMainWindow, current: OpenClient, settings: Settings, dialogs: FileDialogs
    ) -> None:
        self._window, self._current, self._settings = window, current, settings
        self._draft = current.draft
        self._dialogs = dialogs
        self.path: Path | None = None

    def new(self) -> None:
        client, book = new_client(self._settings.country), self._current.keeper.book
        usual = book.usual_assumptions if book else None
        self.show(client.changed(assumptions=usual) if usual else client)

    def open_example(self, name: str) -> None:
        self.show(client_file.example(name))

    def open_national_example(self, country: str, title: str) -> None:
        self.show(national_example(country, title))

    def open_from_book(self, client_id: int) -> bool:
        if not ((book := self._current.keeper.book) and self.may_leave()):
            return False
        self.load(book.client(client_id), client_id=client_id)
        return True

    def show(self, client: Client) -> None:
        if self.may_leave():
            self.load(client)

    def open(self, path: Path | None = None) -> None:
        if not self.may_leave():
            return
        kinds = tr("Client files ({patterns})", patterns="*.json")
        path = path or self._dialogs.to_open(tr("Open a client file"), kinds)
        if not path:
            return
        try:
            client, notes = client_file.read_client(path)
        except UserError as error:
            unchanged = tr("The file has not been changed.")
            widgets.complain(self._window, f"{error}\n\n{unchanged}")
            return
        self.load(client, path)
        widgets.tell(self._window, " ".join(notes))

    def save(self) -> bool:
        return self._can_be_saved() and self._write(self.path or self._ask_for_path())

    def save_as(self) -> bool:
        return self._can_be_saved() and self._write(self._ask_for_path())

    def may_leave(self) -> bool:
        """Whether the open client may be put away. It asks only about what is not in the book."""
        self._current.flush()
        if errors := self._draft.errors:
            question = tr("This cannot be saved. Go on without it?")
            if not widgets.confirm(self._window, f"{self._draft.describe(errors)}\n\n{question}"):
                return False
        if self._current.is_saved:
            return True
        if name := self._draft.inputs.name:
            question = tr(
                "The changes to {name} are not in the client book. Save them as a client file?",
                name=name,
            )
        else:
            question = tr(
                "The changes to this client are not in the client book. Save them as a client file?"
            )
        answer = widgets.ask(
            self._window,
            question,
            Button.Save | Button.Discard | Button.Cancel,
            QMessageBox.Icon.Question,
        )
        if answer == Button.Save:
            return self._write(self.path or self._ask_for_path())
        return answer == Button.Discard

    def is_complete(self, refusal: str) -> bool:
        self._current.flush()
        if errors := self._draft.errors:
            problem = self._draft.describe(errors)
            widgets.complain(self._window, f"{refusal}\n\n{problem}")
        return not errors

    def load(self, client: Client, path: Path | None = None, client_id: int | None = None) -> None:
        self._remember(path)
        self._current.load(client, client_id)

    def _can_be_saved(self) -> bool:
        return self.is_complete(tr("The client cannot be saved yet."))

    def _ask_for_path(self) -> Path | None:
        return self._dialogs.to_save(
            tr("Save the client"), self._draft.inputs.name, ".json", tr("Client file")
        )

    def _write(self, path: Path | None) -> bool:
        if not path:
            return False
        try:
            client_file.write_client(path, self._draft.inputs)
        except UserError as error:
            widgets.complain(self._window, str(error))
            return False
        self._remember(path)
        self._current.note_saved_elsewhere()
        widgets.tell(self._window, tr("Saved in {path}", path=path))
        return True

    def _remember(self, path: Path | None) -> None:
        self.path = path
        if path:
            self._settings.recent.note_file(path)


def first_client(settings: Settings) -> Client:
    """Whom the window shows until another is opened."""
    return (
        opening_example(settings.country)
        if settings.knows_country
        else client_file.example("saver")
    )


def offered_assumptions(book: Book | None) -> list[AssumptionSet]:
    return [*map(built_in, BUILT_IN_NAMES), *(book.assumption_sets() if book else ())]
