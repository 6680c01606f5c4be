"""A chart with its title and legend, and the table behind it."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QStackedLayout, QToolButton, QVBoxLayout

from core.presentation.charts.chart import Chart
from core.text.formatting import Formatter
from core.text.translation import tr
from gui.charts.legend import Legend
from gui.toolkit.table_view import TableView
from gui.toolkit.widgets import Card, label, link_button, toggle_button, tool_tip


class ChartCard(Card):
    def __init__(self) -> None:
        # pyqtgraph takes long to import, and the window appears before any chart.
        from gui.charts.plot import Plot

        super().__init__()
        self.chart: Chart | None = None
        self._subject: Chart | None = None
        self._view = ""
        self._words: tuple[str, ...] = ()
        self.view_buttons: dict[str, QToolButton] = {}
        self._formatter = Formatter()
        self._title = label(style="title")
        self._title.setMinimumWidth(1)
        self.table_button = toggle_button(tr("Table"), tr("Chart"))
        self.table_button.toggled.connect(self._turn_over)
        self.legend, self.plot, self.table = Legend(), Plot(), TableView()
        self.plot.setMinimumSize(180, 110)

        top = QHBoxLayout()
        top.addWidget(self._title, 1)
        self._views = QHBoxLayout()
        top.addLayout(self._views)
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
        self._subject, views = chart, {each.view: each for each in (chart, *chart.other_views)}
        chart = views.get(self._view, chart)
        self.chart, self._formatter = chart, formatter
        words = (chart.title, chart.description, chart.view, *views)
        if words != self._words or not steady:
            self._words = words
            self._name(chart)
            self._offer_views(list(views) if len(views) > 1 else [], chart.view)
        self.legend.show_marks(chart.legend)
        self.plot.show_chart(chart, formatter, steady=steady)
        if self.table_button.isChecked():
            self.table.show_table(chart.table, formatter)

    def _name(self, chart: Chart) -> None:
        self._title.setText(chart.title)
        self._title.setToolTip(tool_tip(f"{chart.title}. {chart.description}"))
        self.plot.setAccessibleName(chart.title)
        self.plot.setAccessibleDescription(chart.description)
        self.table_button.setAccessibleName(tr("{title} as a table", title=chart.title))

    def _offer_views(self, views: list[str], shown: str) -> None:
        for view in views:
            if view not in self.view_buttons:
                button = self.view_buttons[view] = link_button(view)
                button.setObjectName("tab")
                button.setCheckable(True)
                button.clicked.connect(partial(self._switch, view))
                self._views.addWidget(button)
        for view, button in self.view_buttons.items():
            button.setVisible(view in views)
            button.setChecked(view == shown)

    def _switch(self, view: str, *_: object) -> None:
        self._view = view
        if self._subject:
            self.show_chart(self._subject, self._formatter, steady=False)

    @property
    def key(self) -> str:
        """The same in every view."""
        return self._subject.key if self._subject else ""

    def _turn_over(self, to_table: bool) -> None:
        if to_table and self.chart:
            self.table.show_table(self.chart.table, self._formatter)
        self.legend.setVisible(not to_table)
        self._faces.setCurrentIndex(int(to_table))
