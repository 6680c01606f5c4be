"""The Compare page: four ways of testing the advice in sight, and the others in a menu."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from core.household.case_file import REPORT_SECTIONS
from core.household.client import Client
from core.household.income_choices import ANNUITY_TERMS
from core.household.settings.advice import CURRENT_INPUTS, STRESS_INPUTS
from core.household.settings.history import HISTORY_INPUTS
from core.text.translation import marked
from gui.forms.form import Sections
from gui.pages.consultation import HOUSEHOLD, PLAN_MORE, PLAN_SECTIONS
from gui.pages.model import ModelPage
from gui.pages.tabbed import Tab, TabbedPage
from gui.toolkit.draft import Draft
from gui.toolkit.jobs import JobRunner


@dataclass(frozen=True)
class _Tab:
    model: str
    sections: Sections
    more: Sections | None = None
    job_title: str = ""
    household: Sequence[Sections] = ()


_THE_PLAN = ("risk_aversion", "payout_shape", "fee")
_WISHES = ("risk_aversion", "payout_shape", "legacy", "bequest_years", "bequest_threshold", "fee")
_ANNUITY = {
    marked("The annuity on offer"): ("purchase_age", *ANNUITY_TERMS),
    marked("The plan"): _WISHES,
}
_TABS = (
    _Tab(
        "options",
        {marked("A chosen income"): ("wanted_spending",), **_ANNUITY},
        {marked("Basis"): ("assumptions", "safe_rate")},
    ),
    _Tab("annuity-choice", _ANNUITY, {marked("Basis"): ("assumptions", "safe_rate")}),
    _Tab(
        "comparison",
        {
            marked("What the client does today"): [
                "current_entered",
                *(n for n in CURRENT_INPUTS if n != "current_weights"),
            ],
            marked("The plan"): _WISHES,
        },
        {marked("Holdings"): ("current_weights",)},
    ),
    _Tab("stress-tests", {marked("The bad news"): STRESS_INPUTS, marked("The plan"): _THE_PLAN}),
    _Tab(
        "history",
        {
            marked("History"): HISTORY_INPUTS,
            marked("The plan"): _THE_PLAN,
            marked("The fixed rule"): ("current_stock_share",),
        },
    ),
    _Tab(
        "what-ifs",
        {marked("Variants"): ("variants",), **PLAN_SECTIONS},
        PLAN_MORE,
        household=HOUSEHOLD,
    ),
    _Tab("sensitivity", PLAN_SECTIONS, PLAN_MORE, household=HOUSEHOLD),
    _Tab(
        "tree-program",
        {
            marked("Floors"): ("income_floor", "savings_floor"),
            marked("Trading"): ("holdings", "transaction_cost"),
            marked("The trees"): ("stage_years", "branching", "trees", "seed"),
        },
        job_title=marked("Solving the scenario trees"),
    ),
)
_IN_SIGHT = ("options", "stress-tests", "history", "what-ifs")


def compare_page(draft: Draft[Client], runner: JobRunner) -> TabbedPage:
    tabs = [
        Tab(tab.model, REPORT_SECTIONS[tab.model], partial(ModelPage, draft, runner, **vars(tab)))
        for tab in _TABS
    ]
    further = [tab for tab in tabs if tab.model not in _IN_SIGHT]
    return TabbedPage(draft, [tab for tab in tabs if tab not in further], further)
