"""The inside of a plot: its grid and marks."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from core.presentation.charts.chart import Chart
from core.presentation.charts.scales import Limits
from gui.charts.painting import mapping, paint_mark
from gui.toolkit import theme

_OVERHANG = 5


class Canvas(QWidget):
    """It is opaque, so a new result repaints neither the axes nor anything behind them."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.chart: Chart | None = None
        self.limits: tuple[Limits, Limits] = ((0, 1), (0, 1))
        self.grid_lines: list[float] = []
        self.hasty = False
        self._frame = QRectF()

    def place_over(self, frame: QRectF) -> None:
        self.setGeometry(frame.adjusted(-_OVERHANG, -_OVERHANG, _OVERHANG, _OVERHANG).toRect())
        self._frame = frame.translated(-self.pos())

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.qt_colour(theme.SURFACE))
            if not self.chart:
                return
            frame = self._frame
            to_pixels = mapping(*self.limits, frame)
            left, right, scale, zero = frame.left(), frame.right(), to_pixels.m22(), to_pixels.dy()
            heights = (zero + scale * value for value in self.grid_lines)
            painter.setPen(theme.qt_colour(theme.GRID))
            painter.drawLines([QLineF(left, y, right, y) for y in heights])
            painter.setPen(theme.qt_colour(theme.BORDER))
            painter.drawLine(frame.bottomLeft(), frame.bottomRight())
            for mark in self.chart.marks:
                paint_mark(painter, mark, to_pixels, frame, hasty=self.hasty)
