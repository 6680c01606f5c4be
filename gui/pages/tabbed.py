"""A page of tabs, each built on its first visit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QTabWidget, QToolButton, QVBoxLayout, QWidget

from core.household.case_file import REPORT_SECTIONS
from core.household.client import Client
from core.text.translation import tr
from gui.pages.model import ModelPage
from gui.pages.report_tick import ReportTick
from gui.toolkit.draft import Draft
from gui.toolkit.widgets import add_action


@dataclass(frozen=True)
class Tab:
    model: str
    title: str
    """In English, `marked`."""
    build: Callable[[], ModelPage]


class TabbedPage(QTabWidget):
    def __init__(
        self, client: Draft[Client], tabs: Sequence[Tab], further: Sequence[Tab] = ()
    ) -> None:
        """The `further` ones are in a menu at the end of the row."""
        super().__init__(documentMode=True)
        self._client, self._tabs, self._in_sight = client, [*tabs, *further], len(tabs)
        self._pages: dict[int, ModelPage] = {}
        self.tabBar().setDrawBase(False)
        self.tabBar().setExpanding(False)
        self.report_tick = ReportTick(client, tabs[0].model)
        self.setCornerWidget(self.report_tick)
        self.further_button = self._menu_of(further)
        self.currentChanged.connect(self._open)
        for tab in self._tabs:
            holder = QWidget()
            QVBoxLayout(holder).setContentsMargins(0, 0, 0, 0)
            self.setTabVisible(self.addTab(holder, tr(tab.title)), tab in tabs)

    def go_to(self, model: str) -> ModelPage:
        self.setCurrentIndex([tab.model for tab in self._tabs].index(model))
        return self._pages[self.currentIndex()]

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._mark_the_menu()

    def _menu_of(self, further: Sequence[Tab]) -> QToolButton:
        button = QToolButton(self, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setObjectName("further")
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.setVisible(bool(further))
        menu = QMenu(button)
        for tab in further:
            add_action(menu, tr(tab.title), partial(self.go_to, tab.model))
        button.setMenu(menu)
        self.setTabOrder(self.tabBar(), button)
        return button

    def _mark_the_menu(self) -> None:
        """It stands in for the tab of a further page that is open."""
        button, index = self.further_button, self.currentIndex()
        is_open = index >= self._in_sight
        button.setText(self.tabText(index) if is_open else tr("More comparisons"))
        button.setProperty("open", is_open)
        button.style().polish(button)
        button.adjustSize()
        button.move(self.tabBar().tabRect(self._in_sight - 1).right(), 0)

    def _open(self, index: int) -> None:
        self._client.settle.emit()
        self._mark_the_menu()
        tab, holder = self._tabs[index], self.widget(index)
        self.report_tick.follow(tab.model)
        self.report_tick.setVisible(tab.model in REPORT_SECTIONS)
        if index not in self._pages and holder and (layout := holder.layout()):
            self._pages[index] = tab.build()
            layout.addWidget(self._pages[index])
            self._pages[index].show()
