"""A table of results."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView, QToolButton, QVBoxLayout

from core.presentation.tables import Action, Column, Table
from core.text.formatting import Formatter
from core.text.units import Unit
from gui.toolkit.widgets import Card, label, link_button, tool_tip

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_ROW_HEIGHT = 24
_ROWS_WITHOUT_SCROLLING = 10
_MOST_EVEN_COLUMNS = 8
_NARROWEST_WRAPPED = 80
_CLOSER = "QTableView::item { padding: 0 2px; } QHeaderView::section { padding: 4px; }"


class TableModel(QAbstractTableModel):
    """Formats only the cells that are looked at."""

    table: Table | None = None
    formatter = Formatter()

    def show_table(self, table: Table, formatter: Formatter) -> None:
        self.beginResetModel()
        self.table, self.formatter = table, formatter
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.table) if self.table else 0

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.table.columns) if self.table is not None else 0

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        assert self.table is not None
        column = self.table.columns[index.column()]
        if role == Qt.ItemDataRole.DisplayRole:
            return self.formatter.show(column.values[index.row()], column.unit)
        if role == Qt.ItemDataRole.ToolTipRole and isinstance(
            text := column.values[index.row()], str
        ):
            return tool_tip(text)
        return _alignment(column.unit) if role == Qt.ItemDataRole.TextAlignmentRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if self.table is None or orientation != Qt.Orientation.Horizontal:
            return None
        column = self.table.columns[section]
        if role == Qt.ItemDataRole.DisplayRole:
            return _on_two_lines(column.title)
        return _alignment(column.unit) if role == Qt.ItemDataRole.TextAlignmentRole else None


def _on_two_lines(title: str) -> str:
    spaces = [index for index, letter in enumerate(title) if letter == " "]
    if not spaces:
        return title
    middle = min(spaces, key=lambda index: abs(2 * index - len(title)))
    return f"{title[:middle]}\n{title[middle + 1 :]}"


def _alignment(unit: Unit) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignLeft if unit is Unit.TEXT else Qt.AlignmentFlag.AlignRight
    return side | Qt.AlignmentFlag.AlignVCenter


class TableView(QTableView):
    rows_fitted = Signal()

    def __init__(self) -> None:
        super().__init__(showGrid=False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.contents = TableModel(self)
        self.setModel(self.contents)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        self.verticalHeader().setMinimumSectionSize(_ROW_HEIGHT)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(0)
        self.horizontalHeader().sectionResized.connect(self._fit_rows)

    def show_table(self, table: Table, formatter: Formatter) -> None:
        self.contents.show_table(table, formatter)
        self.setAccessibleName(table.title)
        mode = QHeaderView.ResizeMode
        # A wide table is set closer, and its first column wraps in the room that is left.
        is_wide = len(table.columns) - (table.columns[0].unit is Unit.AGE) > _MOST_EVEN_COLUMNS
        self.setStyleSheet(_CLOSER * is_wide)
        self.setWordWrap(is_wide and table.columns[0].unit is Unit.TEXT)
        ends_in_text = table.columns[-1].unit is Unit.TEXT
        for index, column in enumerate(table.columns):
            fitted = column.unit in (Unit.TEXT, Unit.AGE)
            if is_wide:
                fitted = index > 0 or column.unit is not Unit.TEXT
            elif ends_in_text:
                fitted = index < len(table.columns) - 1
            otherwise = mode.Fixed if self.wordWrap() else mode.Stretch
            self.horizontalHeader().setSectionResizeMode(
                index, mode.ResizeToContents if fitted else otherwise
            )
        self._fit_rows()

    def sizeHint(self) -> QSize:
        """Once its card has fitted it to its rows, it asks for no blank room below them."""
        usual = super().sizeHint()
        return QSize(usual.width(), self.minimumHeight() or usual.height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()

    def _fit_rows(self) -> None:
        """In a narrow window the table scrolls, rather than squeeze its first column further."""
        if self.wordWrap():
            header = self.horizontalHeader()
            room = self.viewport().width() - header.length() + header.sectionSize(0)
            header.resizeSection(0, max(room, _NARROWEST_WRAPPED))
            self.resizeRowsToContents()
            self.rows_fitted.emit()


class TableCard(Card):
    acted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._title, self._note = label(style="title"), label(style="muted", wrap=True)
        self.table = TableView()
        self.table.rows_fitted.connect(self._fit_height)
        self.table.horizontalScrollBar().rangeChanged.connect(self._fit_height)
        self.buttons: dict[int, QToolButton] = {}
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 8, 10, 6)
        layout.setSpacing(2)
        for widget in (self._title, self.table, self._note):
            layout.addWidget(widget)

    def show_table(self, table: Table, formatter: Formatter) -> None:
        table = table.compact(formatter)
        self._title.setText(table.title)
        self._note.setText(table.note)
        self._note.setVisible(bool(table.note))
        rooms = [
            "\N{FIGURE SPACE}" * (len(each.label) + 1) if each else "" for each in table.actions
        ]
        for_buttons = [Column("", Unit.AGE, rooms)] if rooms else []
        self.table.show_table(replace(table, columns=[*table.columns, *for_buttons]), formatter)
        self.buttons = {
            row: self._button(action) for row, action in enumerate(table.actions) if action
        }
        for row, button in self.buttons.items():
            self.table.setIndexWidget(self.table.contents.index(row, len(table.columns)), button)
        self._fit_height()

    def _fit_height(self) -> None:
        rows = range(min(self.table.contents.rowCount(), _ROWS_WITHOUT_SCROLLING))
        rows_height = sum(map(self.table.rowHeight, rows)) + 2 * self.table.frameWidth()
        if (bar := self.table.horizontalScrollBar()).maximum():
            rows_height += bar.sizeHint().height()
        self.table.setMinimumHeight(self.table.horizontalHeader().sizeHint().height() + rows_height)

    def _button(self, action: Action) -> QToolButton:
        button = link_button(action.label)
        button.clicked.connect(lambda: self.acted.emit(action), Qt.ConnectionType.QueuedConnection)
        return button
