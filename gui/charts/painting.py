"""Drawing a chart's marks with Qt."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QTransform

from core.numerics.arrays import Floats
from core.presentation.charts.chart import SOLID, Area, Bars, Labels, Line, Mark, Points, Rule
from gui.toolkit import theme

_LABEL_GAP = 5
_LONGEST_IN_PIECES = 10_000


def paint_mark(
    painter: QPainter, mark: Mark, to_pixels: QTransform, frame: QRectF, *, hasty: bool = False
) -> None:
    """`frame` is the plot in pixels, and `to_pixels` maps the mark's values into it.

    In haste, as during a drag, fills have rough edges and lines have no joins.
    """
    is_filled = isinstance(mark, Area | Bars)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, not (hasty and is_filled))
    colour = theme.qt_colour(mark.colour, mark.opacity)
    pen = _pen(colour.rgba(), mark.width, mark.dashes)
    match mark:
        case Line() if hasty and (strokes := _straight_strokes(mark, to_pixels)):
            painter.setPen(_pen(colour.rgba(), mark.width, SOLID))
            painter.drawLines(strokes)
        case Line():
            painter.strokePath(to_pixels.map(_path(mark.x, mark.y)), pen)
        case Area():
            painter.fillPath(to_pixels.map(_path(*mark.outline())), colour)
        case Bars():
            sides = (mark.left, mark.low, mark.right - mark.left, mark.high - mark.low)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour)
            painter.drawRects(
                [to_pixels.mapRect(QRectF(*bar)) for bar in np.column_stack(sides).tolist()]
            )
        case Points():
            painter.setPen(pen if mark.hollow else Qt.PenStyle.NoPen)
            painter.setBrush(theme.qt_colour(theme.SURFACE) if mark.hollow else colour)
            for x, y in zip(mark.x, mark.y, strict=True):
                painter.drawEllipse(to_pixels.map(QPointF(x, y)), mark.radius, mark.radius)
        case Labels():
            painter.setPen(colour)
            reach = painter.fontMetrics().ascent()
            for x, y, text in mark.gathered(*_in_pixels(mark, to_pixels), reach):
                _paint_label(painter, QPointF(x, y), text, frame)
        case Rule():
            at = to_pixels.map(QPointF(mark.at, mark.at))
            painter.setPen(pen)
            painter.drawLine(
                QLineF(at.x(), frame.top(), at.x(), frame.bottom())
                if mark.vertical
                else QLineF(frame.left(), at.y(), frame.right(), at.y())
            )


def mapping(
    x_limits: tuple[float, float], y_limits: tuple[float, float], frame: QRectF
) -> QTransform:
    """From values to pixels, with y upwards."""
    x_scale = frame.width() / (x_limits[1] - x_limits[0])
    y_scale = -frame.height() / (y_limits[1] - y_limits[0])
    left, bottom = frame.left() - x_limits[0] * x_scale, frame.bottom() - y_limits[0] * y_scale
    return QTransform(x_scale, 0, 0, y_scale, left, bottom)


@lru_cache(maxsize=256)
def _pen(rgba: int, width: float, dashes: tuple[float, ...]) -> QPen:
    pen = QPen(QColor.fromRgba(rgba), width, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin)
    if dashes:
        pen.setDashPattern(dashes)
    return pen


def _in_pixels(mark: Line | Labels, to_pixels: QTransform) -> tuple[Floats, Floats]:
    return mark.x * to_pixels.m11() + to_pixels.dx(), mark.y * to_pixels.m22() + to_pixels.dy()


def _straight_strokes(line: Line, to_pixels: QTransform) -> list[QLineF]:
    """Qt draws them far faster than a line that bends. One with gaps, or far too long, has none."""
    x, y = _in_pixels(line, to_pixels)
    along = np.concatenate([[0.0], np.hypot(x[1:] - x[:-1], y[1:] - y[:-1]).cumsum()])
    if not 0 < along[-1] < _LONGEST_IN_PIECES:
        return []
    if line.dashes:
        repeats = math.ceil(along[-1] / line.width / sum(line.dashes))
        places = line.width * np.cumsum([0.0, *line.dashes * repeats])
        x, y = np.interp(places, along, x), np.interp(places, along, y)
    strokes = np.array([x[:-1], y[:-1], x[1:], y[1:]]).T[:: 2 if line.dashes else 1]
    return [QLineF(*stroke) for stroke in strokes.tolist()]


def _paint_label(painter: QPainter, point: QPointF, text: str, frame: QRectF) -> None:
    metrics = painter.fontMetrics()
    width, height = metrics.horizontalAdvance(text), metrics.capHeight()
    x, y = point.x() - _LABEL_GAP - width, point.y() - _LABEL_GAP
    if x < frame.left():
        x += width + 2 * _LABEL_GAP
    if y - height < frame.top():
        y += height + 2 * _LABEL_GAP
    painter.drawText(QPointF(x, y), text)


def _path(xs: Floats, ys: Floats) -> QPainterPath:
    from pyqtgraph import functions  # Loaded by now, but not when the window opens.

    if not len(xs) or math.isnan(xs @ ys):
        return functions.arrayToQPath(xs, ys, "finite")
    corners, path = functions.create_qpolygonf(len(xs)), QPainterPath()
    functions.ndarray_from_qpolygonf(corners).T[:] = xs, ys
    path.addPolygon(corners)
    return path
