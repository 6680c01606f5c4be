"""A page of tabs, each built on its first visit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from core.household.case_file import REPORT_SECTIONS
from core.household.client import Client
from core.text.translation import tr
from gui.pages.model import ModelPage
from gui.pages.report_tick import ReportTick
from gui.toolkit.draft import Draft


@dataclass(frozen=True)
class Tab:
    model: str
    title: str
    """In English, `marked`."""
    build: Callable[[], ModelPage]


class TabbedPage(QTabWidget):
    def __init__(self, client: Draft[Client], tabs: Sequence[Tab]) -> None:
        super().__init__(documentMode=True)
        self._client, self._tabs = client, tabs
        self._pages: dict[int, ModelPage] = {}
        self.tabBar().setDrawBase(False)
        self.tabBar().setExpanding(False)
        self.report_tick = ReportTick(client, tabs[0].model)
        self.setCornerWidget(self.report_tick)
        self.currentChanged.connect(self._open)
        for tab in tabs:
            holder = QWidget()
            QVBoxLayout(holder).setContentsMargins(0, 0, 0, 0)
            self.addTab(holder, tr(tab.title))

    def go_to(self, model: str) -> ModelPage:
        self.setCurrentIndex([tab.model for tab in self._tabs].index(model))
        return self._pages[self.currentIndex()]

    def _open(self, index: int) -> None:
        self._client.settle.emit()
        tab, holder = self._tabs[index], self.widget(index)
        self.report_tick.follow(tab.model)
        self.report_tick.setVisible(tab.model in REPORT_SECTIONS)
        if index not in self._pages and holder and (layout := holder.layout()):
            self._pages[index] = tab.build()
            layout.addWidget(self._pages[index])
            self._pages[index].show()
