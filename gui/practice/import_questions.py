"""What a file cannot say for itself: its code page, decimal mark, order of dates and units."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from core.errors import quoted
from core.files.client_columns.units import USUAL_CURRENCIES
from core.files.client_table import ClientTable, Reading
from core.text.translation import marked, tr
from gui.toolkit.widgets import label

_CODE_PAGES = {
    "cp1250": marked("Central European"),
    "cp1257": marked("Baltic"),
    "cp1251": marked("Cyrillic"),
    "cp1253": marked("Greek"),
    "cp1254": marked("Turkish"),
    "cp850": marked("Western European (DOS)"),
    "cp852": marked("Central European (DOS)"),
    "mac_roman": marked("Western European (Mac)"),
}
_UNANSWERED = marked("Choose…")
_LONGEST_TITLE = 20


class Question(QWidget):
    """Hidden until the file raises it."""

    def __init__(self, title: str, unanswered: str, options: Mapping[Any, str]) -> None:
        super().__init__()
        self.chooser = QComboBox()
        self.chooser.setAccessibleName(title)
        self.chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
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
        code_pages = {code: tr(title) for code, title in _CODE_PAGES.items()}
        self.encoding = Question(tr("Encoding"), tr("Western European"), code_pages)
        self.decimal_mark = Question(
            tr("Decimal mark"),
            tr(_UNANSWERED),
            {",": tr("Comma: 1.234,50"), ".": tr("Point: 1,234.50")},
        )
        self.date_order = Question(
            tr("Date order"),
            tr(_UNANSWERED),
            {"day-first": tr("Day first"), "month-first": tr("Month first")},
        )
        self.currency = Question(tr("Currency"), "", {code: code for code in USUAL_CURRENCIES})
        self.shares: dict[str, Question] = {}
        """By the heading of each column that may hold fractions or percentages."""
        self._of_file, self._of_columns = QHBoxLayout(), QHBoxLayout()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for line in (self._of_file, self._of_columns):
            line.setAlignment(Qt.AlignmentFlag.AlignLeft)
            layout.addLayout(line)
        self._of_file.addWidget(self.encoding)
        self.encoding.chooser.currentIndexChanged.connect(lambda: self.encoding_changed.emit())
        for question in (self.decimal_mark, self.date_order, self.currency):
            self._add(question, self._of_file)

    @property
    def reading(self) -> Reading:
        encoding, decimal_mark, date_order, currency = (
            question.chooser.currentData()
            for question in (self.encoding, self.decimal_mark, self.date_order, self.currency)
        )
        answers = {heading: each.chooser.currentData() for heading, each in self.shares.items()}
        in_points = {heading: answer for heading, answer in answers.items() if answer is not None}
        return Reading(encoding, decimal_mark, date_order, currency, in_points)

    def ask_about(self, table: ClientTable) -> list[str]:
        """Shows the questions that the table leaves open, and returns those still unanswered."""
        self.encoding.setVisible(table.needs_code_page)
        self.decimal_mark.setVisible(bool(table.doubtful_number))
        self.date_order.setVisible(bool(table.doubtful_date))
        self.currency.setVisible(bool(table.open_currency))
        if table.open_currency:
            assumed = tr("{code}, assumed", code=table.open_currency.code)
            self.currency.chooser.setItemText(0, assumed)
        unanswered = []
        if table.doubtful_number and not table.decimal_mark:
            number = quoted(table.doubtful_number)
            unanswered.append(
                tr("{number} can be read in two ways. Choose the decimal mark.", number=number)
            )
        if table.doubtful_date and not table.reading.date_order:
            date = quoted(table.doubtful_date)
            unanswered.append(
                tr("{date} can be read in two ways. Choose the date order.", date=date)
            )
        return unanswered + self._ask_about_shares(table)

    def _ask_about_shares(self, table: ClientTable) -> list[str]:
        doubts = {column.heading.text: column.doubtful for column in table.doubtful_shares}
        for heading in doubts:
            if heading not in self.shares:
                options = {True: tr("Percentages: 0.1 is 0.1%"), False: tr("Fractions: 0.1 is 10%")}
                title = " ".join(heading.split())[:_LONGEST_TITLE]
                self.shares[heading] = Question(title, tr(_UNANSWERED), options)
                self._add(self.shares[heading], self._of_columns)
        for heading, question in self.shares.items():
            question.setVisible(heading in doubts)
        return [
            tr(
                "{number} under {heading} can be read in two ways. Choose what the column holds.",
                number=quoted(number),
                heading=quoted(heading),
            )
            for heading, number in doubts.items()
            if heading not in table.reading.in_points
        ]

    def _add(self, question: Question, line: QHBoxLayout) -> None:
        question.chooser.currentIndexChanged.connect(lambda: self.meaning_changed.emit())
        line.addWidget(question)
