"""The book's clients as a table that can be sorted, and can hide who they are."""

import datetime
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtGui import QFont

from core.book.contents import Entry
from core.household.client import is_stale
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_list
from gui.toolkit import theme
from gui.toolkit.table_view import Index

Role = Qt.ItemDataRole
HIDDEN = "••••••"
_ROOT = QModelIndex()
_NEVER = datetime.date.min
# Each column's title, and what it sorts by. The book hands its entries over sorted by name.
_COLUMNS: dict[str, Callable[[Entry], Any]] = {
    marked("Name"): lambda entry: 0,
    # Translators: the client's number.
    marked("Number"): lambda entry: (len(entry.reference), entry.reference),
    marked("Age"): lambda entry: entry.age,
    marked("Savings"): lambda entry: entry.savings,
    # Translators: heads a column with the date of each balance.
    marked("Balance of"): lambda entry: entry.balance_date or _NEVER,
    marked("Last report"): lambda entry: entry.last_advice or _NEVER,
}
_NUMBERS, _BALANCE = (2, 3), 4


class ClientList(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Entry] = []
        self._by_name: list[Entry] = []
        self._order = (0, Qt.SortOrder.AscendingOrder)
        self._open_id: int | None = None
        self._hides_others, self._locale = False, ""

    def show_entries(
        self, entries: list[Entry], open_id: int | None, locale: str, *, hide_others: bool
    ) -> None:
        self._by_name, self._open_id = entries, open_id
        self._locale, self._hides_others = locale, hide_others
        self.sort(*self._order)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.beginResetModel()
        self._order = (column, order)
        self.entries = sorted(self._by_name, key=list(_COLUMNS.values())[column])
        if order == Qt.SortOrder.DescendingOrder:
            self.entries.reverse()
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.entries)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(_COLUMNS)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role == Role.TextAlignmentRole:
            return _alignment(section)
        horizontal = orientation == Qt.Orientation.Horizontal
        return tr(list(_COLUMNS)[section]) if horizontal and role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        entry, column = self.entries[index.row()], index.column()
        if role == Role.DisplayRole:
            hidden = self._hides_others and entry.id != self._open_id
            return HIDDEN if hidden else self._texts(entry)[column]
        if role == Role.FontRole and entry.id == self._open_id:
            font = QFont()
            font.setWeight(QFont.Weight.DemiBold)
            return font
        if role == Role.ForegroundRole and column == _BALANCE and _is_stale(entry):
            return theme.qt_colour(theme.ERROR)
        return _alignment(column) if role == Role.TextAlignmentRole else None

    def widest_words(self, column: int) -> str:
        """What a column must have room for in this language, whoever the clients are."""
        return _as_old(datetime.date.max) if column == _BALANCE else ""

    def _texts(self, entry: Entry) -> tuple[str, ...]:
        return (
            tr_list([name for name in (entry.name, entry.partner_name) if name]) or tr("No name"),
            entry.reference,
            str(entry.age),
            Formatter(entry.currency, self._locale).exact_money(round(entry.savings)),
            _as_old(entry.balance_date) if _is_stale(entry) else str(entry.balance_date or ""),
            str(entry.last_advice or ""),
        )


def _as_old(date: datetime.date | None) -> str:
    # Translators: the date of a balance that needs updating.
    return tr("{date} (old)", date=date)


def _is_stale(entry: Entry) -> bool:
    return bool(entry.balance_date and is_stale(entry.balance_date, datetime.date.today()))


def _alignment(column: int) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if column in _NUMBERS else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter
