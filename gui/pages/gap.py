"""The Gap page: the advised plan's gap, and the paper's target chasing as an alternative."""

from functools import partial

from core.household.case_file import REPORT_SECTIONS
from core.household.client import Client
from core.text.translation import marked
from gui.pages.consultation import TARGET
from gui.pages.model import ModelPage
from gui.pages.tabbed import Tab, TabbedPage
from gui.toolkit.draft import Draft
from gui.toolkit.jobs import JobRunner

_OF_THE_PLAN = {
    marked("The goal"): (*TARGET, "goal_chance"),
    marked("As things stand"): (
        *("retirement_age", "contribution_rate", "savings", "accounts"),
        *("state_pension", "state_pension_age"),
    ),
    marked("The partner"): ("partner_accounts",),
    marked("The plan"): ("risk_aversion", "payout_shape", "fee"),
}


def gap_page(draft: Draft[Client], runner: JobRunner) -> TabbedPage:
    more = {marked("In place of the target"): ("goal_income",)}
    pages = {
        "goal-seek": partial(ModelPage, draft, runner, "goal-seek", _OF_THE_PLAN, more),
        "pension-gap": partial(_chasing_page, draft, runner),
    }
    return TabbedPage(
        draft, [Tab(name, REPORT_SECTIONS[name], page) for name, page in pages.items()]
    )


def _chasing_page(draft: Draft[Client], runner: JobRunner) -> ModelPage:
    sections = {
        marked("Client"): ("age", "retirement_age"),
        marked("Money"): (
            *("savings", "accounts", "salary", "salary_growth", "salary_path"),
            *("contribution_rate", "voluntary_rate"),
        ),
        marked("Target"): TARGET,
        marked("State pension"): (
            "state_pension",
            "state_pension_age",
            "notional_capital",
            "conversion",
        ),
    }
    more = {
        marked("State pension rules"): (
            *("state_contribution_rate", "gdp_growth"),
            "conversion_coefficient",
        ),
        marked("Market"): ("assumptions", "fee", "safe_rate", "risky_drift", "risky_volatility"),
        marked("Tax and inflation"): ("money_terms", "return_tax"),
        marked("Raw parameters"): ("annuity_price", "loss_discount", "paths", "seed"),
    }
    return ModelPage(draft, runner, "pension-gap", sections, more)
