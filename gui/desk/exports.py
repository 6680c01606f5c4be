"""What leaves the app: reports, which are put on record, and tables."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QMainWindow

from core.advice.firm import Firm
from core.advice.record import Report
from core.book.contents import Entry
from core.errors import UserError
from core.numerics.progress import Progress
from core.studies.inputs import StudyInputs
from core.studies.study import Study
from core.text.translation import tr, tr_count
from gui.desk.client_files import ClientFiles
from gui.desk.open_client import OpenClient
from gui.results.live import LiveResult
from gui.toolkit import widgets
from gui.toolkit.file_dialogs import FileDialogs
from gui.toolkit.jobs import Job, JobRunner

_FAILURES_LISTED = 12


class Exports:
    """Its jobs import their writers, which load numba, typst or openpyxl."""

    def __init__(
        self,
        window: QMainWindow,
        current: OpenClient,
        files: ClientFiles,
        runner: JobRunner,
        dialogs: FileDialogs,
        firm: Callable[[], Firm],
    ) -> None:
        self._window, self._current, self._files = window, current, files
        self._runner, self._dialogs, self._firm = runner, dialogs, firm
        self._draft = current.draft

    def report(self) -> None:
        if not self._files.is_complete(tr("The client cannot be printed yet.")):
            return
        client, locale, firm = self._draft.inputs, self._draft.formatter.locale, self._firm()
        path = self._dialogs.to_save(tr("Export the report"), client.name, ".pdf", "PDF")
        if not path:
            return
        client_id, book = self._current.ensure_in_book(), self._current.keeper.book

        def work(progress: Progress) -> str:
            from core.report.client import write_report

            report = write_report(path, client, locale, progress, firm)
            if not book or client_id is None:
                return tr("The client book is not available.")
            try:
                book.record_advice(client_id, report)
            except UserError as error:
                return str(error)
            return ""

        def done(why_unrecorded: str) -> None:
            widgets.tell(self._window, tr("The report is in {path}", path=path))
            if why_unrecorded:
                message = tr("The report was written, but is not on record.")
                widgets.complain(self._window, f"{message}\n\n{why_unrecorded}")

        self._start(path, tr("Exporting the report"), work, done, tr("No report was written."))

    def reports(self, entries: Sequence[Entry]) -> None:
        self._current.flush()
        book, locale, firm = self._current.keeper.book, self._draft.formatter.locale, self._firm()
        if not book or not (folder := self._dialogs.folder(tr("A folder for the reports"))):
            return

        def record(entry: Entry, _: Path, report: Report) -> None:
            book.record_advice(entry.id, report)

        def work(progress: Progress) -> list[tuple[Entry, str]]:
            from core.report.batch import write_reports

            return write_reports(
                entries, lambda entry: book.client(entry.id), folder, locale, progress, firm, record
            )

        def done(failures: list[tuple[Entry, str]]) -> None:
            written = tr(
                "Reports written: {written} of {total}, in {folder}",
                written=len(entries) - len(failures),
                total=len(entries),
                folder=folder,
            )
            widgets.tell(self._window, written)
            if failures:
                nameless = tr("No name")
                lines = [f"{entry.name or nameless}: {reason}" for entry, reason in failures]
                if (unlisted := len(lines) - _FAILURES_LISTED) > 0:
                    lines[_FAILURES_LISTED:] = [
                        tr_count(
                            "And {count} more: sort by the last report.",
                            "And {count} more: sort by the last report.",
                            unlisted,
                        )
                    ]
                widgets.complain(self._window, "\n".join([written, "", *lines]))

        self._start(folder, tr("Writing the reports"), work, done, tr("The reports stopped."))

    def study(self, study: Study, inputs: StudyInputs) -> None:
        locale, firm = self._draft.formatter.locale, self._firm()
        if not (path := self._dialogs.to_save(tr("Print the study"), study.title, ".pdf", "PDF")):
            return

        def work(progress: Progress) -> None:
            from core.report.study import write_study_report

            write_study_report(path, study, inputs, locale, progress, firm)

        self._write(path, tr("Printing the study"), work)

    def book(self) -> None:
        self._current.flush()
        book, locale = self._current.keeper.book, self._draft.formatter.locale
        if not book or not (
            path := self._dialogs.to_save_table(tr("Export the book"), tr("Clients"))
        ):
            return

        def work(progress: Progress) -> None:
            from core.files.client_export import write_clients

            clients = (book.client(entry.id) for entry in book.entries(archived=None))
            write_clients(path, clients, locale, progress)

        self._write(path, tr("Exporting the book"), work)

    def result(self) -> None:
        """Whichever is in sight."""
        shown = [view for view in self._window.findChildren(LiveResult) if view.isVisible()]
        if not (shown and shown[0].is_current and (presentation := shown[0].presentation)):
            widgets.complain(self._window, tr("This page has no finished result to export."))
            return
        inputs, formatter = shown[0].described_inputs(), shown[0].draft.formatter
        if not (path := self._dialogs.to_save_table(tr("Export this result"), tr("Result"))):
            return

        def work(_: Progress) -> None:
            from core.report.workbook import write_result

            write_result(path, presentation, inputs, formatter)

        self._write(path, tr("Exporting the result"), work)

    def _write(self, path: Path, title: str, work: Callable[[Progress], None]) -> None:
        def done(_: None) -> None:
            widgets.tell(self._window, tr("Saved in {path}", path=path))

        self._start(path, title, work, done, tr("Nothing was written."))

    def _start(
        self,
        path: Path,
        title: str,
        work: Callable[[Progress], Any],
        done: Callable[[Any], None],
        failure: str,
    ) -> None:
        def succeeded(result: Any) -> None:
            self._current.stored.emit()
            done(result)

        def failed(error: Exception) -> None:
            self._current.stored.emit()
            widgets.complain(self._window, f"{failure}\n\n{self._draft.explain(error)}")

        job = Job(work, succeeded, failed, title, self._current.stored.emit, writes_files=True)
        self._runner.submit(("export", path), job)
