"""A table's columns, each with the input that it is read as."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableWidget, QTableWidgetItem

from core.files.client_table import ClientTable
from core.household.client import Client
from core.text.translation import tr
from gui.toolkit import theme
from gui.toolkit.widgets import tool_tip

_ROW_HEIGHT, _ARROW_WIDTH = 28, 40
_NARROWEST_CHOOSER, _WIDEST_CHOOSER = 180, 260


class _InputChooser(QComboBox):
    def __init__(self, heading: str, name: str | None) -> None:
        super().__init__()
        self.setAccessibleName(tr("Read {heading} as", heading=heading))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.addItem(tr("Ignore"), None)
        declarations = Client.declarations()
        for key in sorted(declarations, key=lambda key: tr(declarations[key].label)):
            self.addItem(tr(declarations[key].label), key)
            tip = tool_tip(tr(declarations[key].help))
            self.setItemData(self.count() - 1, tip, Qt.ItemDataRole.ToolTipRole)
        self.setCurrentIndex(self.findData(name) if name else 0)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + _ARROW_WIDTH)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling through the columns must not change what they mean.


class ImportColumns(QTableWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__(0, 3)
        self.choosers: list[QComboBox] = []
        self.setAccessibleName(tr("Columns"))
        self.setHorizontalHeaderLabels([tr("Column"), tr("First value"), tr("Read as")])
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(2, QHeaderView.ResizeMode.Fixed)
        header.resizeSection(2, _NARROWEST_CHOOSER)

    @property
    def names(self) -> list[str | None]:
        return [chooser.currentData() for chooser in self.choosers]

    def show_table(self, table: ClientTable, remembered: list[str | None] | None) -> None:
        """The user's choices stand when the same columns are read again in another encoding."""
        names = remembered or [heading.name for heading in table.headings]
        if len(names) == len(self.choosers):
            names = self.names
        self.choosers = []
        self.setRowCount(len(names))
        for place, (heading, name) in enumerate(zip(table.headings, names, strict=True)):
            example = table.first_text(place)
            for column, text in enumerate((heading.text, example)):
                item = QTableWidgetItem(" ".join(text.split()))
                item.setToolTip(tool_tip(text))
                self.setItem(place, column, item)
            chooser = _InputChooser(heading.text, name)
            chooser.currentIndexChanged.connect(self._chosen)
            self.setCellWidget(place, 2, chooser)
            self.choosers.append(chooser)
            self.setRowHidden(place, not (heading.text or example))
        self._flag_ignored()
        self._fit_choosers()

    def _chosen(self) -> None:
        self._flag_ignored()
        self._fit_choosers()
        self.changed.emit()

    def _fit_choosers(self) -> None:
        width_of = self.fontMetrics().horizontalAdvance
        needed = [width_of(chooser.currentText()) + _ARROW_WIDTH for chooser in self.choosers]
        self.setColumnWidth(2, min(max([_NARROWEST_CHOOSER, *needed]), _WIDEST_CHOOSER))

    def _flag_ignored(self) -> None:
        for place, name in enumerate(self.names):
            fill = theme.qt_colour(theme.SURFACE if name else theme.WARNING_FILL)
            for item in filter(None, (self.item(place, 0), self.item(place, 1))):
                item.setBackground(fill)
