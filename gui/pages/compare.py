"""The Compare page: a tab for each way of testing the advice."""

from dataclasses import dataclass

from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from core.client import REPORT_SECTIONS, Client
from core.plan.compare.inputs import CURRENT_INPUTS, STRESS_INPUTS
from gui.draft import Draft
from gui.forms.form import Sections
from gui.jobs import JobRunner
from gui.pages.consultation import PLAN_MORE, PLAN_SECTIONS
from gui.pages.model_page import ModelPage
from gui.pages.report_tick import ReportTick


@dataclass(frozen=True)
class _Tab:
    model: str
    sections: Sections
    more: Sections | None = None
    job_title: str = ""


_THE_PLAN = ("risk_aversion", "payout_shape", "fee")
_TABS = (
    _Tab(
        "comparison",
        {
            "What the client does today": [n for n in CURRENT_INPUTS if n != "current_weights"],
            "The optimal plan": _THE_PLAN,
        },
        {"Holdings": ("current_weights",)},
    ),
    _Tab("stress-tests", {"The bad news": STRESS_INPUTS, "The plan": _THE_PLAN}),
    _Tab("what-ifs", {"Variants": ("variants",), **PLAN_SECTIONS}, PLAN_MORE),
    _Tab("sensitivity", PLAN_SECTIONS, PLAN_MORE),
    _Tab(
        "goal-seek",
        {
            "The goal": ("goal_income", "goal_chance"),
            "As things stand": ("contribution_rate", "retirement_age", "savings"),
            "The plan": _THE_PLAN,
        },
    ),
    _Tab(
        "tree-program",
        {
            "Floors": ("income_floor", "savings_floor"),
            "Trading": ("holdings", "transaction_cost"),
            "The trees": ("stage_years", "branching", "trees", "seed"),
        },
        job_title="Solving the scenario trees",
    ),
)


class ComparePage(QTabWidget):
    def __init__(self, draft: Draft[Client], runner: JobRunner) -> None:
        super().__init__(documentMode=True)
        self._draft, self._runner = draft, runner
        self._pages: dict[int, ModelPage] = {}
        self.tabBar().setDrawBase(False)
        self.tabBar().setExpanding(False)
        self.report_tick = ReportTick(draft, _TABS[0].model)
        self.setCornerWidget(self.report_tick)
        self.currentChanged.connect(self._open)
        for tab in _TABS:
            holder = QWidget()
            QVBoxLayout(holder).setContentsMargins(0, 0, 0, 0)
            self.addTab(holder, REPORT_SECTIONS[tab.model])

    def go_to(self, model: str) -> ModelPage:
        self.setCurrentIndex([tab.model for tab in _TABS].index(model))
        return self._pages[self.currentIndex()]

    def _open(self, index: int) -> None:
        """A tab is built on its first visit."""
        self._draft.settle.emit()
        tab, holder = _TABS[index], self.widget(index)
        self.report_tick.follow(tab.model)
        if index not in self._pages and holder and (layout := holder.layout()):
            self._pages[index] = ModelPage(self._draft, self._runner, **vars(tab))
            layout.addWidget(self._pages[index])
            self._pages[index].show()
