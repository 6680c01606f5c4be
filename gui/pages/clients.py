"""The Clients page: the book on the right, and the open client's record on the left."""

from functools import partial

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from core.book.contents import Entry
from core.text.translation import marked, tr, tr_count
from gui.desk.client_files import first_client
from gui.desk.shared import Desk
from gui.forms.form import Form
from gui.practice import tasks
from gui.practice.advice_record import AdviceRecord
from gui.practice.client_list import ClientList
from gui.toolkit import widgets
from gui.toolkit.widgets import Card, label, push_button, row_of

_RECORD = {
    marked("The open client"): (
        *("name", "reference", "date_of_birth", "age", "sex"),
        *("savings", "accounts", "savings_date", "currency", "notes"),
    )
}
_CELL_MARGINS = 16
_LEAST_COLUMN_WIDTHS = (0, 100, 60, 130, 150, 110)


class ClientsPage(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.form, self.record = Form(desk.draft, _RECORD), AdviceRecord(desk)
        self.form.append(
            push_button(tr("Risk questionnaire…"), partial(tasks.ask_about_risk, desk))
        )
        self.form.append(self.record)
        self.search = QLineEdit(
            placeholderText=tr("Search by name or number"), clearButtonEnabled=True
        )
        self.search.setAccessibleName(tr("Search"))
        self.search.textChanged.connect(self.refresh)
        self.search.returnPressed.connect(self._open_first)
        # Translators: a check box that lists the archived clients.
        self.archived = QCheckBox(tr("Archived"))
        self.archived.toggled.connect(self.refresh)
        self.clients = ClientList()
        self.table = self._make_table()
        self.status = label(style="muted", wrap=True)
        self.backup_problem = label(style="warning", wrap=True)
        self.buttons = {
            "new": push_button(tr("New client"), self._new),
            "import": push_button(tr("Import…"), partial(tasks.import_clients, desk)),
            "open": push_button(tr("Open"), self._open_first),
            "duplicate": push_button(tr("Duplicate"), self._duplicate),
            # Translators: a verb.
            "archive": push_button(tr("Archive"), self._archive),
            "erase": push_button(tr("Erase…"), self._erase),
            "reports": push_button("", self._write_reports),
        }
        self._lay_out()
        desk.current.stored.connect(self.refresh)
        desk.keeper.attempted.connect(self.refresh)
        desk.presenting_changed.connect(self.refresh)

    @property
    def selected(self) -> list[Entry]:
        spans = self.table.selectionModel().selection().toList()
        rows = sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})
        return [self.clients.entries[row] for row in rows]

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        desk, book = self._desk, self._desk.keeper.book
        chosen = {entry.id for entry in self.selected}
        entries = book.entries(self.search.text(), self.archived.isChecked()) if book else []
        self.clients.show_entries(
            entries, desk.current.id, desk.draft.formatter.locale, hide_others=desk.is_presenting
        )
        self._select(chosen)
        self.record.refresh()
        self.status.setText(self._status(len(entries)) if book else "")
        problem = book.second_folder.problem if book else ""
        self.backup_problem.setText(problem)
        self.backup_problem.setVisible(bool(problem))

    def _status(self, count: int) -> str:
        if not (count or self.search.text() or self.archived.isChecked()):
            return tr(
                "No clients yet. Start one, or import a table. Every edit is saved here unasked."
            )
        shown = self._desk.draft.formatter.number(count)
        sentences = [tr_count("{count} client.", "{count} clients.", count, count=shown)]
        if self._desk.is_presenting:
            sentences.append(tr("Presentation mode hides the others."))
        return " ".join(sentences)

    def _make_table(self) -> QTableView:
        table = QTableView(showGrid=False, sortingEnabled=True, wordWrap=False)
        table.setAccessibleName(tr("Clients"))
        table.setModel(self.clients)
        table.setAlternatingRowColors(True)
        table.setTabKeyNavigation(False)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(26)
        table.horizontalHeader().setHighlightSections(False)
        for column, least in enumerate(_LEAST_COLUMN_WIDTHS):
            text = table.fontMetrics().horizontalAdvance(self.clients.widest_words(column))
            heading = table.horizontalHeader().sectionSizeHint(column)
            table.setColumnWidth(column, max(least, heading, text + _CELL_MARGINS))
        table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        table.activated.connect(lambda index: self._open(self.clients.entries[index.row()]))
        table.selectionModel().selectionChanged.connect(self._offer_actions)
        self.clients.modelReset.connect(self._offer_actions)
        return table

    def _lay_out(self) -> None:
        new, importing, *on_selection, reports = self.buttons.values()
        card = Card()
        book_layout = QVBoxLayout(card)
        book_layout.addWidget(row_of(self.search, self.archived, new, importing))
        book_layout.addWidget(self.table, 1)
        book_layout.addWidget(self.status)
        book_layout.addWidget(self.backup_problem)
        book_layout.addWidget(row_of(*on_selection, None, reports))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 8, 10, 0)
        layout.setSpacing(4)
        layout.addWidget(self.form)
        layout.addWidget(card, 1)

    def _select(self, ids: set[int]) -> None:
        selection, last = QItemSelection(), self.clients.columnCount() - 1
        for row, entry in enumerate(self.clients.entries):
            if entry.id in ids:
                selection.select(self.clients.index(row, 0), self.clients.index(row, last))
        flag = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.table.selectionModel().select(selection, flag)

    def _offer_actions(self) -> None:
        count, buttons, alone = len(self.selected), self.buttons, not self._desk.is_presenting
        for name, enabled in (
            ("import", alone),
            ("open", count == 1),
            ("duplicate", count == 1),
            ("archive", count > 0),
            ("erase", count > 0 and alone),
            ("reports", bool(self.clients.entries) and alone),
        ):
            buttons[name].setEnabled(enabled)
        buttons["archive"].setText(tr("Bring back") if self.archived.isChecked() else tr("Archive"))
        buttons["reports"].setText(
            tr_count("Reports for {count} selected…", "Reports for {count} selected…", count)
            if count
            else tr("Reports for all…")
        )

    def _new(self) -> None:
        self._desk.files.new()
        if field := self.form.field("name"):
            field.setFocus()

    def _open_first(self) -> None:
        if entries := self.selected or self.clients.entries:
            self._open(entries[0])

    def _open(self, entry: Entry) -> None:
        if self._desk.files.open_from_book(entry.id):
            self.search.clear()  # The next client to sit here must not read this one's name.

    def _duplicate(self) -> None:
        self._desk.current.flush()
        if book := self._desk.keeper.book:
            self._desk.files.open_from_book(book.duplicate(self.selected[0].id))

    def _archive(self) -> None:
        if book := self._desk.keeper.book:
            book.set_archived([entry.id for entry in self.selected], not self.archived.isChecked())
            self.refresh()

    def _erase(self) -> None:
        desk, entries = self._desk, self.selected
        if desk.keeper.book and widgets.confirm(self, _question_before_erasing(entries)):
            desk.current.flush()
            ids = [entry.id for entry in entries]
            desk.settings.recent.forget()  # Any of them may be named after the client.
            desk.keeper.book.erase(ids)
            if desk.current.id in ids:
                desk.files.load(first_client(desk.settings))
            self.refresh()
            question = tr(
                "Delete the earlier backups too? One fresh backup takes their place, and the book "
                "can no longer be restored to an earlier day."
            )
            if widgets.confirm(self, question):
                desk.keeper.replace_backups()

    def _write_reports(self) -> None:
        self._desk.exports.reports(self.selected or self.clients.entries)


def _question_before_erasing(entries: list[Entry]) -> str:
    if len(entries) > 1:
        question = tr(
            "Erase {count} clients for good, with the record of advice?", count=len(entries)
        )
    elif name := entries[0].name:
        question = tr("Erase {name} for good, with the record of advice?", name=name)
    else:
        question = tr("Erase this client for good, with the record of advice?")
    warning = tr(
        "Backups made before now still hold this data until they are replaced or deleted, and so "
        "do files that were exported."
    )
    return f"{question}\n\n{warning}"
