"""A legend above the plot, clear of the data, on as many lines as it needs."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from core.presentation.charts.chart import Mark
from gui.charts.painting import mapping, paint_mark
from gui.toolkit import theme

_LINE_HEIGHT, _SWATCH_WIDTH, _SWATCH_HEIGHT, _GAP, _SPACE = 17, 16, 9, 4, 10


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.marks: Sequence[Mark] = ()
        font = self.font()
        font.setPixelSize(11)
        self.setFont(font)

    def show_marks(self, marks: Sequence[Mark]) -> None:
        unchanged = list(map(_looks, marks)) == list(map(_looks, self.marks))
        self.marks = marks
        if not unchanged:
            self._fit()
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for mark, corner in zip(self.marks, self._corners(), strict=True):
                top = corner.y() + (_LINE_HEIGHT - _SWATCH_HEIGHT) / 2
                swatch = QRectF(corner.x(), top, _SWATCH_WIDTH, _SWATCH_HEIGHT)
                paint_mark(painter, mark.sample(), mapping((0, 1), (0, 1), swatch), swatch)
                painter.setPen(theme.qt_colour(theme.MUTED))
                box = QRectF(swatch.right() + _GAP, corner.y(), self.width(), _LINE_HEIGHT)
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, mark.label)

    def _fit(self) -> None:
        corners = self._corners()
        self.setFixedHeight(round(corners[-1].y() if corners else 0) + _LINE_HEIGHT)

    def _corners(self) -> list[QPointF]:
        corners, x, y = [], 0, 0
        for mark in self.marks:
            width = _SWATCH_WIDTH + _GAP + self.fontMetrics().horizontalAdvance(mark.label)
            if x and x + width > self.width():
                x, y = 0, y + _LINE_HEIGHT
            corners.append(QPointF(x, y))
            x += width + _SPACE
        return corners


def _looks(mark: Mark) -> object:
    return type(mark), mark.label, mark.colour, mark.opacity, mark.dashes, mark.width
