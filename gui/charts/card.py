"""A chart with its title and legend, and the table behind it."""

from PySide6.QtWidgets import QHBoxLayout, QStackedLayout, QVBoxLayout

from core.presentation.charts.chart import Chart
from core.text.formatting import Formatter
from gui.charts.legend import Legend
from gui.toolkit.table_view import TableView
from gui.toolkit.widgets import Card, label, link_button, tool_tip


class ChartCard(Card):
    def __init__(self) -> None:
        # pyqtgraph takes long to import, and the window appears before any chart.
        from gui.charts.plot import Plot

        super().__init__()
        self.chart: Chart | None = None
        self._formatter = Formatter()
        self._title = label(style="title")
        self._title.setMinimumWidth(1)
        self.table_button = link_button("Table")
        self.table_button.setCheckable(True)
        self.table_button.toggled.connect(self._turn_over)
        self.legend, self.plot, self.table = Legend(), Plot(), TableView()
        self.plot.setMinimumSize(180, 110)

        top = QHBoxLayout()
        top.addWidget(self._title, 1)
        top.addWidget(self.table_button)
        self._faces = QStackedLayout()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 6, 6, 4)
        layout.setSpacing(0)
        layout.addLayout(top)
        layout.addWidget(self.legend)
        layout.addLayout(self._faces, 1)
        # Only now: a stack without a parent shows its first widget as a window of its own.
        self._faces.addWidget(self.plot)
        self._faces.addWidget(self.table)

    def show_chart(self, chart: Chart, formatter: Formatter, *, steady: bool) -> None:
        self.chart, self._formatter = chart, formatter
        self._title.setText(chart.title)
        self._title.setToolTip(tool_tip(f"{chart.title}. {chart.description}"))
        self.plot.setAccessibleName(chart.title)
        self.plot.setAccessibleDescription(chart.description)
        self.table_button.setAccessibleName(f"{chart.title} as a table")
        self.legend.show_marks(chart.legend)
        self.plot.show_chart(chart, formatter, steady=steady)
        if self.table_button.isChecked():
            self.table.show_table(chart.table, formatter)

    def _turn_over(self, to_table: bool) -> None:
        if to_table and self.chart:
            self.table.show_table(self.chart.table, self._formatter)
        self.table_button.setText("Chart" if to_table else "Table")
        self.legend.setVisible(not to_table)
        self._faces.setCurrentIndex(int(to_table))
