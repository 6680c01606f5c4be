"""What a file cannot say for itself: its code page, decimal mark and order of dates."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from core.errors import quoted
from core.files.client_table import ClientTable, Reading
from gui.toolkit.widgets import label

_CODE_PAGES = {
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp850": "Western European (DOS)",
    "cp852": "Central European (DOS)",
    "mac_roman": "Western European (Mac)",
}
_UNANSWERED = "Choose…"


class Question(QWidget):
    """Hidden until the file raises it."""

    def __init__(self, title: str, unanswered: str, options: Mapping[str, str]) -> None:
        super().__init__()
        self.chooser = QComboBox()
        self.chooser.setAccessibleName(title)
        self.chooser.addItem(unanswered, None)
        for value, text in options.items():
            self.chooser.addItem(text, value)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 16, 0)
        layout.addWidget(label(title))
        layout.addWidget(self.chooser)
        self.hide()


class ImportQuestions(QWidget):
    encoding_changed = Signal()
    meaning_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.encoding = Question("Encoding", "Western European", _CODE_PAGES)
        self.decimal_mark = Question(
            "Decimal mark", _UNANSWERED, {",": "Comma: 1.234,50", ".": "Point: 1,234.50"}
        )
        self.date_order = Question(
            "Date order",
            _UNANSWERED,
            {"day-first": "Day first", "month-first": "Month first"},
        )
        self.encoding.chooser.currentIndexChanged.connect(lambda: self.encoding_changed.emit())
        for question in (self.decimal_mark, self.date_order):
            question.chooser.currentIndexChanged.connect(lambda: self.meaning_changed.emit())
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for question in (self.encoding, self.decimal_mark, self.date_order):
            layout.addWidget(question)
        layout.addStretch()

    @property
    def reading(self) -> Reading:
        questions = (self.encoding, self.decimal_mark, self.date_order)
        return Reading(*(question.chooser.currentData() for question in questions))

    def ask_about(self, table: ClientTable) -> list[str]:
        """Shows the questions that the table leaves open, and returns those still unanswered."""
        self.encoding.setVisible(table.needs_code_page)
        self.decimal_mark.setVisible(bool(table.doubtful_number))
        self.date_order.setVisible(bool(table.doubtful_date))
        unanswered = []
        if table.doubtful_number and not table.decimal_mark:
            number = quoted(table.doubtful_number)
            unanswered.append(f"{number} can be read in two ways. Choose the decimal mark.")
        if table.doubtful_date and not table.reading.date_order:
            date = quoted(table.doubtful_date)
            unanswered.append(f"{date} can be read in two ways. Choose the date order.")
        return unanswered
