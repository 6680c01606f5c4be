"""A presentation's charts and tables, on one tab for each group."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QTabWidget, QWidget

from core.presentation.charts.chart import Chart
from core.presentation.result import Presentation
from core.presentation.tables import Table
from core.text.formatting import Formatter
from gui.charts.card import ChartCard
from gui.toolkit.table_view import TableCard
from gui.toolkit.widgets import menu_text

_Item = Chart | Table
_CHARTS_THAT_FIT = 4
_LEAST_CHART_HEIGHT = 230
_ROWS_BESIDE_CHARTS = 5


class Board(QTabWidget):
    acted = Signal(object)

    def __init__(self) -> None:
        super().__init__(tabBarAutoHide=True, documentMode=True)
        self.tabBar().setDrawBase(False)
        self.tabBar().setExpanding(False)
        # Otherwise Tab stops dead here whenever the bar, which takes the focus, is hidden.
        self.setFocusProxy(None)  # type: ignore[arg-type]
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._cards: list[ChartCard | TableCard] = []
        self._plan: list[tuple[str, str]] = []

    @property
    def charts(self) -> dict[str, ChartCard]:
        cards = (card for card in self._cards if isinstance(card, ChartCard))
        return {card.key: card for card in cards if card.key}

    def show_presentation(
        self, presentation: Presentation, formatter: Formatter, *, steady: bool
    ) -> None:
        """A table without a group is for the report alone."""
        charts = presentation.charts
        tables = [_in_sight(each, charts) for each in presentation.tables if each.group]
        items: list[_Item] = [*tables, *charts] if presentation.tables_first else [*charts, *tables]
        plan = [(item.group, item.key if isinstance(item, Chart) else "") for item in items]
        if plan != self._plan:
            self._plan = plan
            self._rebuild(items)
        for card, item in zip(self._cards, items, strict=True):
            if isinstance(card, ChartCard) and isinstance(item, Chart):
                card.show_chart(item, formatter, steady=steady)
            elif isinstance(card, TableCard) and isinstance(item, Table):
                card.show_table(item, formatter)

    def _rebuild(self, items: list[_Item]) -> None:
        open_tab = self.tabText(self.currentIndex())
        if items and menu_text(items[0].group) not in map(self.tabText, range(self.count())):
            open_tab = ""  # A new first tab, such as a sweep's, is what the user just asked for.
        while old := self.widget(0):
            self.removeTab(0)
            old.deleteLater()
        self._cards = [ChartCard() if isinstance(item, Chart) else TableCard() for item in items]
        for card in self._cards:
            if isinstance(card, TableCard):
                card.acted.connect(self.acted)
        for group in dict.fromkeys(item.group for item in items):
            cards = [
                card for card, item in zip(self._cards, items, strict=True) if item.group == group
            ]
            index = self.addTab(_tab_of(cards), menu_text(group))
            if self.tabText(index) == open_tab:
                self.setCurrentIndex(index)


def _in_sight(table: Table, charts: Sequence[Chart]) -> Table:
    """A few rows to act on stand with the first charts, and not on a tab that is mostly empty."""
    is_alone = charts and all(chart.group != table.group for chart in charts)
    is_short = len(table) <= _ROWS_BESIDE_CHARTS
    return (
        replace(table, group=charts[0].group) if table.actions and is_alone and is_short else table
    )


def _tab_of(cards: list[ChartCard | TableCard]) -> QWidget:
    """It scrolls where its charts would otherwise be squeezed."""
    charts = [card for card in cards if isinstance(card, ChartCard)]
    if len(charts) == len(cards) <= _CHARTS_THAT_FIT:
        return _grid_of(cards)
    for chart in charts:
        chart.setMinimumHeight(_LEAST_CHART_HEIGHT)
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(_grid_of(cards))
    return area


def _grid_of(cards: list[ChartCard | TableCard]) -> QWidget:
    """Charts two abreast, the first alone if their number is odd; tables in full width."""
    page = QWidget()
    grid = QGridLayout(page)
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setSpacing(8)
    charts = [card for card in cards if isinstance(card, ChartCard)]
    alone = charts[: len(charts) % 2]
    cell = 0
    for card in cards:
        span = 2 if isinstance(card, TableCard) or card in alone else 1
        row, column = divmod(cell, 2)
        grid.addWidget(card, row, column, 1, span)
        grid.setRowStretch(row, 4 if isinstance(card, ChartCard) else 1)
        grid.setColumnStretch(column + span - 1, 1)
        grid.setColumnStretch(column, 1)
        cell += span
    return page
