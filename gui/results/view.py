"""A model's answer: summary, charts and warnings, dimmed when it no longer fits the inputs."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QStackedLayout, QVBoxLayout, QWidget

from core.presentation.result import Presentation
from core.text.formatting import Formatter
from gui.results.board import Board
from gui.results.summary import Summary
from gui.toolkit import theme
from gui.toolkit.widgets import label


class _Veiled(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.veil = _Veil(self)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.veil.setGeometry(self.rect())


class _Veil(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.qt_colour(theme.WINDOW, 0.68))


class ResultView(QWidget):
    acted = Signal(object)
    """The user has chosen an `Action`."""

    def __init__(self) -> None:
        super().__init__()
        self.presentation: Presentation | None = None
        self.summary, self.board = Summary(), Board()
        self.summary.acted.connect(self.acted)
        self.board.acted.connect(self.acted)
        self.error, self.warnings = label("", "error", wrap=True), label("", "warning", wrap=True)
        self.waiting = label(style="muted", wrap=True)
        self.waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)

        self._result = _Veiled()
        result_layout = QVBoxLayout(self._result)
        result_layout.setContentsMargins(0, 0, 0, 0)
        result_layout.setSpacing(8)
        result_layout.addWidget(self.summary)
        result_layout.addWidget(self.board, 1)
        self._faces = QStackedLayout()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 8, 10, 0)
        layout.addLayout(self._faces, 1)
        self._faces.addWidget(self.waiting)
        self._faces.addWidget(self._result)
        layout.addWidget(self.warnings)
        layout.addWidget(self.error)
        self.clear()

    @property
    def is_dimmed(self) -> bool:
        return not self._result.veil.isHidden()

    def clear(self) -> None:
        self.presentation = None
        self._faces.setCurrentWidget(self.waiting)
        self.warnings.hide()
        self.error.hide()

    def show_presentation(
        self, presentation: Presentation, formatter: Formatter, *, steady: bool = False
    ) -> None:
        self.presentation = presentation
        self.summary.show_presentation(presentation, formatter, steady=steady)
        self.board.show_presentation(presentation, formatter, steady=steady)
        self._faces.setCurrentWidget(self._result)
        self._result.veil.hide()
        self.error.hide()
        if not steady:
            self.warnings.setText("\n".join(presentation.warnings))
            self.warnings.setVisible(bool(presentation.warnings))

    def show_error(self, message: str) -> None:
        self.error.setText(message)
        self.error.show()
        self.warnings.hide()
        self.waiting.setText("")
        self.dim()

    def dim(self) -> None:
        self._result.veil.raise_()
        self._result.veil.show()
