"""The File menu's work: new, open, save and export, with no edit lost on the way."""

from pathlib import Path

from PySide6.QtWidgets import QMainWindow, QMessageBox

from core.client import Client, new_client
from core.errors import UserError
from core.files import client_file
from core.progress import Progress
from gui import widgets
from gui.draft import Draft
from gui.file_dialogs import FileDialogs
from gui.jobs import Job, JobRunner
from gui.settings import Settings
from gui.widgets import Button

_MESSAGE_MS = 8000


class ClientFiles:
    def __init__(
        self, window: QMainWindow, draft: Draft[Client], runner: JobRunner, settings: Settings
    ) -> None:
        self._window, self._draft, self._runner, self._settings = window, draft, runner, settings
        self._dialogs = FileDialogs(window, settings)
        self.path: Path | None = None

    def new(self) -> None:
        if self.may_leave():
            self._load(new_client(), None)

    def open_example(self, name: str) -> None:
        if self.may_leave():
            self._load(client_file.example(name), None)

    def open(self, path: Path | None = None) -> None:
        if not self.may_leave():
            return
        path = path or self._dialogs.to_open("Open a client", "Client files (*.json)")
        if not path:
            return
        try:
            client, notes = client_file.read_client(path)
        except UserError as error:
            widgets.complain(self._window, f"{error}\n\nThe file has not been changed.")
            return
        self._load(client, path)
        self._tell(" ".join(notes))

    def save(self) -> bool:
        return self._is_complete("saved") and self._write(self.path or self._ask_for_path())

    def save_as(self) -> bool:
        return self._is_complete("saved") and self._write(self._ask_for_path())

    def export_report(self) -> None:
        if not self._is_complete("printed"):
            return
        client, locale = self._draft.inputs, self._draft.formatter.locale
        path = self._dialogs.to_save("Export the report", client.name, ".pdf", "PDF")
        if not path:
            return

        def work(progress: Progress) -> None:
            from core.report.client_report import write_report  # It loads numba and typst.

            write_report(path, client, locale, progress)

        done = f"The report is in {path}"
        job = Job(
            work,
            lambda _: self._tell(done),
            self._export_failed,
            "Exporting the report",
            writes_files=True,
        )
        self._runner.submit(("export", path), job)

    def may_leave(self) -> bool:
        """Whether the open client may be put away, after asking about unsaved changes."""
        self._draft.settle.emit()
        if self._draft.history.isClean():
            return True
        answer = widgets.ask(
            self._window,
            f"Save the changes to {self._draft.inputs.name or 'this client'}?",
            Button.Save | Button.Discard | Button.Cancel,
            QMessageBox.Icon.Question,
        )
        return self.save() if answer == Button.Save else answer == Button.Discard

    def _is_complete(self, verb: str) -> bool:
        self._draft.settle.emit()
        if errors := self._draft.errors:
            problem = self._draft.describe(errors)
            widgets.complain(self._window, f"The client cannot be {verb} yet.\n\n{problem}")
        return not errors

    def _ask_for_path(self) -> Path | None:
        return self._dialogs.to_save(
            "Save the client", self._draft.inputs.name, ".json", "Client file"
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
        self._draft.history.setClean()
        self._tell(f"Saved in {path}")
        return True

    def _load(self, client: Client, path: Path | None) -> None:
        self._remember(path)
        self._draft.load(client)

    def _remember(self, path: Path | None) -> None:
        self.path = path
        if path:
            self._settings.recent_files = [path.absolute(), *self._settings.recent_files]

    def _export_failed(self, error: Exception) -> None:
        widgets.complain(self._window, f"No report was written.\n\n{self._draft.explain(error)}")

    def _tell(self, message: str) -> None:
        self._window.statusBar().showMessage(message, _MESSAGE_MS)
