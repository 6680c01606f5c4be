"""Importing a table of clients, after a preview of what each column and row will become."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QModelIndex, Slot
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from core.assumptions.countries.catalogue import shipped_rules
from core.book.contents import Book
from core.book.import_columns import remember_names, remembered_names
from core.book.importing import ImportPlan, Outcome, plan_import
from core.errors import quoted
from core.files.client_table import ClientTable, read_client_table
from core.files.decoding import WrongEncoding
from core.numerics.progress import Progress
from core.presentation.tables import Table
from core.text.formatting import Formatter, plain_number
from core.text.translation import marked, tr, tr_count
from core.text.units import Unit
from gui.practice.import_columns import ImportColumns
from gui.practice.import_questions import ImportQuestions
from gui.toolkit import log
from gui.toolkit.jobs import Job, JobRunner
from gui.toolkit.table_view import TableView
from gui.toolkit.widgets import Card, label

_CHANNEL = "import"
_HEADINGS = (marked("Row"), marked("Client"), marked("Outcome"), marked("Remark"))
_MOST_COLUMNS_NAMED = 5
_LONGEST_NAME = 28


class ImportDialog(QDialog):
    def __init__(
        self,
        parent: QWidget | None,
        book: Book,
        runner: JobRunner,
        path: Path,
        country: str | None = None,
    ) -> None:
        super().__init__(parent)
        self.summary = ""
        """What was done, once the dialog is accepted."""
        self._book, self._runner, self._path, self._country = book, runner, path, country
        self._table: ClientTable | None = None
        self._remembered: list[str | None] | None = None
        self._plan = ImportPlan([])
        self._storing = False

        self.questions, self.columns, self.rows = ImportQuestions(), ImportColumns(), TableView()
        self.problem, self.notes = label("", "error", wrap=True), label("", "warning", wrap=True)
        self.status, self.only_errors = label(), QCheckBox(tr("Only errors"))
        self.remark = label(wrap=True)
        self._bar = QProgressBar(textVisible=False)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = self._buttons.addButton(
            tr("Import"), QDialogButtonBox.ButtonRole.AcceptRole
        )
        self._lay_out()

        self.questions.encoding_changed.connect(self._read)
        self.questions.meaning_changed.connect(self._check)
        self.columns.changed.connect(self._check)
        self.only_errors.toggled.connect(self._show_rows)
        self.rows.selectionModel().currentRowChanged.connect(self._show_remark)
        self._buttons.accepted.connect(self._store)
        self._buttons.rejected.connect(self.reject)
        runner.changed.connect(self._show_progress)
        self._read()

    def reject(self) -> None:
        if not self._storing:  # One transaction is under way, and its outcome must be told.
            self._runner.drop(_CHANNEL)
            super().reject()

    def _lay_out(self) -> None:
        self.setWindowTitle(tr("Import clients"))
        self.resize(1160, 620)
        self._bar.setFixedSize(140, 8)
        self.notes.hide()
        self.rows.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        tables, footer = QHBoxLayout(), QHBoxLayout()
        for parts, share in (([self.columns], 2), ([self.rows, self.remark], 3)):
            card = Card()
            inside = QVBoxLayout(card)
            for part in parts:
                inside.addWidget(part)
            tables.addWidget(card, share)
        footer.addWidget(self.status)
        footer.addWidget(self._bar)
        footer.addStretch()
        footer.addWidget(self.only_errors)
        footer.addWidget(self._buttons)
        layout = QVBoxLayout(self)
        title = label(self._path.name, "headline", wrap=True)
        for widget in (title, self.problem, self.notes, self.questions):
            layout.addWidget(widget)
        layout.addLayout(tables, 1)
        layout.addLayout(footer)

    def _start(self, activity: str, job: Job) -> None:
        self.status.setText(activity)
        self.problem.hide()
        self.import_button.setEnabled(False)
        self._runner.submit(_CHANNEL, job)

    def _read(self) -> None:
        self._table = None
        path, book, reading = self._path, self._book, self.questions.reading

        def work(progress: Progress) -> tuple[ClientTable, list[str | None] | None]:
            table = read_client_table(path, reading, progress)
            return table, remembered_names(book, table)

        self._start(tr("Reading the file…"), Job(work, self._show_columns, self._fail))

    def _show_columns(self, found: tuple[ClientTable, list[str | None] | None]) -> None:
        self._table, self._remembered = found
        self.columns.show_table(*found)
        self._check()

    def _check(self) -> None:
        if self._table is None:
            return
        home = shipped_rules(self._country).currency if self._country else None
        reading = replace(self.questions.reading, home_currency=home)
        table = self._table.understood_as(self.columns.names, reading)
        work, preview = (
            partial(plan_import, self._book, table, country=self._country),
            partial(self._preview, table),
        )
        self._start(tr("Checking the rows…"), Job(work, preview, self._fail))

    def _preview(self, table: ClientTable, plan: ImportPlan) -> None:
        self._plan = plan
        unanswered = self.questions.ask_about(table)
        notes = [*table.notes, *_note_on_ignored(table)]
        if self._remembered == self.columns.names:
            notes.insert(
                0, tr("The columns are read as you chose for the last file like this one.")
            )
        for widget, sentences in ((self.problem, unanswered), (self.notes, notes)):
            widget.setText("\n".join(sentences))
            widget.setVisible(bool(sentences))
        self._show_rows()
        counted = [each for each in Outcome if each is not Outcome.SKIPPED or plan.count(each)]
        counts = (f"{tr(each.value)}: {plain_number(plan.count(each))}" for each in counted)
        self.status.setText(" · ".join(counts))
        has_work = plan.count(Outcome.NEW, Outcome.UPDATE) > 0
        self.import_button.setEnabled(has_work and not unanswered)

    def _show_rows(self) -> None:
        every = not self.only_errors.isChecked()
        rows = [
            (str(row.number), _shortened(row.name), tr(row.outcome.value), row.remark)
            for row in self._plan.rows
            if every or row.outcome is Outcome.ERROR
        ]
        headings = [(tr(title), Unit.TEXT) for title in _HEADINGS]
        self.rows.show_table(Table.of_rows(tr("Rows"), headings, rows), Formatter())
        self.remark.clear()

    def _show_remark(self, index: QModelIndex) -> None:
        """In full, since the table has one line for it."""
        self.remark.setText(index.siblingAtColumn(len(_HEADINGS) - 1).data() or "")

    def _store(self) -> None:
        plan, book, table, names = self._plan, self._book, self._table, self.columns.names

        def work(_: Progress) -> str:
            assert table
            remember_names(book, table, names)
            return plan.store(book)

        self._set_storing(True)
        job = Job(work, self._stored, self._not_stored, writes_files=True)
        self._start(tr("Importing…"), job)

    def _stored(self, summary: str) -> None:
        self.summary, self._storing = summary, False
        self.accept()

    def _not_stored(self, error: Exception) -> None:
        self._set_storing(False)
        self._show_problem(error)
        self.import_button.setEnabled(True)

    def _set_storing(self, storing: bool) -> None:
        self._storing = storing
        for widget in (self.questions, self.columns, self._buttons):
            widget.setEnabled(not storing)

    def _fail(self, error: Exception) -> None:
        if isinstance(error, WrongEncoding):
            self.questions.encoding.show()
        self._plan = ImportPlan([])
        self._show_rows()
        self._show_problem(error)

    def _show_problem(self, error: Exception) -> None:
        self.problem.setText(log.explain(error).removeprefix(f"{self._path}: "))
        self.problem.show()
        self.status.setText(tr("Nothing has been imported."))

    @Slot()
    def _show_progress(self) -> None:
        job = self._runner.jobs.get(_CHANNEL)
        self._bar.setVisible(job is not None)
        if job:
            self._bar.setMaximum(100 if job.share_done else 0)
            self._bar.setValue(round(100 * job.share_done))


def _note_on_ignored(table: ClientTable) -> list[str]:
    ignored = list(map(quoted, table.ignored))
    listed = ", ".join(ignored[:_MOST_COLUMNS_NAMED])
    if (unlisted := len(ignored) - _MOST_COLUMNS_NAMED) > 0:
        # Translators: more columns.
        listed = tr_count(
            "{columns} and {count} more", "{columns} and {count} more", unlisted, columns=listed
        )
    note = tr("Ignored columns: {listed}. To use one, choose what it is read as.", listed=listed)
    return [note] if ignored else []


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
