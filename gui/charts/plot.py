"""A chart's axes and marks in pyqtgraph, with a read-out under the mouse."""

import html

import pyqtgraph
from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QFontMetrics, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QToolTip

from core.presentation.charts import scales
from core.presentation.charts.chart import Chart
from core.presentation.charts.scales import Limits
from core.text.formatting import Formatter
from gui.charts.canvas import Canvas
from gui.toolkit import theme

_PIXELS_PER_X_TICK, _PIXELS_PER_Y_TICK = 52, 26
_ROOM_FOR_TITLE = 28


class Plot(pyqtgraph.PlotWidget):
    def __init__(self) -> None:
        super().__init__(background=theme.code(theme.SURFACE), enableMenu=False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.plotItem.setContentsMargins(0, 8, 14, 0)
        self._marks = Canvas(self.viewport())
        self.plotItem.getViewBox().geometryChanged.connect(self._place_marks)
        self._formatter = Formatter()
        self._axis_state: dict[str, object] = {}
        font = self.font()
        font.setPixelSize(11)
        for side in ("left", "bottom"):
            self.getAxis(side).setStyle(
                tickFont=font, tickLength=0, tickAlpha=0, hideOverlappingLabels=False
            )
            self.getAxis(side).setStyle(tickTextOffset=5)
            self.getAxis(side).enableAutoSIPrefix(False)
            self.getAxis(side).label.setFont(font)
            self.getAxis(side).setPen((0, 0, 0, 0))
        self.getAxis("bottom").setHeight(36)

    @property
    def limits(self) -> tuple[Limits, Limits]:
        return self._marks.limits

    def sizeHint(self) -> QSize:
        return self.minimumSize()  # pyqtgraph asks for more than a scrolling tab should give.

    def show_chart(self, chart: Chart, formatter: Formatter, *, steady: bool) -> None:
        """While `steady`, as during a drag, the axes may grow but never shrink."""
        x, y = (scales.limits(chart, horizontal=side) for side in (True, False))
        if steady and self._marks.chart:
            old_x, old_y = self.limits
            x, y = (min(*x, *old_x), max(*x, *old_x)), (min(*y, *old_y), max(*y, *old_y))
        self._marks.chart, self._marks.limits, self._formatter = chart, (x, y), formatter
        self._marks.hasty = steady
        self._draw_axes()
        self._marks.update()

    def read_out(self, x: float, y: float) -> str:
        chart = self._marks.chart
        row = chart.row_near(x, y) if chart else None
        if not chart or row is None:
            return ""
        texts = chart.table.row_text(row, self._formatter)
        lines = (
            f"<tr><td>{html.escape(column.title)}&nbsp;&nbsp;</td>"
            f"<td align=right><b>{html.escape(text)}</b></td></tr>"
            for column, text in zip(chart.table.columns, texts, strict=True)
        )
        return f"<table style='white-space:pre'>{''.join(lines)}</table>"

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        view_box, point = self.plotItem.getViewBox(), self.mapToScene(event.position().toPoint())
        text = ""
        if view_box.sceneBoundingRect().contains(point):
            values = view_box.mapSceneToView(point)
            text = self.read_out(values.x(), values.y())
        QToolTip.showText(event.globalPosition().toPoint(), text, self)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        self._draw_axes()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and "_marks" in vars(self):
            self.setBackground(theme.code(theme.SURFACE))
            self._draw_axes()

    def _place_marks(self) -> None:
        view_box = self.plotItem.getViewBox()
        self._marks.place_over(view_box.mapRectToScene(view_box.rect()))

    def _draw_axes(self) -> None:
        # pyqtgraph sends events while it is still being built.
        if "_axis_state" not in vars(self) or not (chart := self._marks.chart):
            return
        x, y = self.limits
        for side, axis, span, most in (
            ("bottom", chart.x, x, (self.width() - 70) // _PIXELS_PER_X_TICK),
            ("left", chart.y, y, (self.height() - 20) // _PIXELS_PER_Y_TICK),
        ):
            state = (
                axis.title,
                axis.unit,
                axis.named_ticks,
                span,
                most,
                self._formatter,
                theme.code(theme.MUTED),
            )
            if self._axis_state.get(side) == state:
                continue
            self._axis_state[side] = state
            ticks = scales.ticks(axis, span, most, self._formatter)
            item = self.getAxis(side)
            item.setTextPen(theme.qt_colour(theme.MUTED))
            title = html.escape(scales.axis_title(axis, self._formatter))
            item.setLabel(title, color=theme.code(theme.MUTED))
            item.setTicks([ticks])
            if side == "left":
                metrics = QFontMetrics(item.style["tickFont"])
                widest = max(metrics.horizontalAdvance(text) for _, text in [(0, "100%"), *ticks])
                item.setWidth(widest + _ROOM_FOR_TITLE)
                self._marks.grid_lines = [value for value, _ in ticks]
            self.setRange(xRange=x, yRange=y, padding=0)
