"""The Plan and Gap pages: which inputs each asks for, and in what order."""

from core.household.client import Client
from gui.pages.model import ModelPage
from gui.toolkit.draft import Draft
from gui.toolkit.jobs import JobRunner

_TARGET = ("target", "replacement_ratio", "target_amount", "years_worked", "accrual_rate")
_ITALIAN_FORMULA = (
    *("notional_capital", "state_contribution_rate", "gdp_growth", "conversion"),
    "conversion_coefficient",
)
TAX = ("money_terms", "return_tax", "income_tax_bands")
PLAN_SECTIONS = {
    "Client": ("name", "age", "retirement_age", "health", "expected_age"),
    "Money": ("savings", "salary", "contribution_rate", "state_pension"),
    "Wishes": (
        *("risk_aversion", "payout_shape", "death_sum", "bequest_years", "death_sum_share"),
        *("death_sum_amount", "cover_end_age", *_TARGET),
    ),
    "Basis": ("fee", "assumptions"),
}
PLAN_MORE = {
    "Lifetime": ("sex", "mortality"),
    "Tax and inflation": TAX,
    "Paying in and out": (
        *("salary_growth", "salary_path", "voluntary_rate"),
        *("income_floor", "payout_years", "lump_sum_share"),
    ),
    "Limits on holdings": ("min_weights", "max_weights"),
    "State pension": ("state_pension_age", *_ITALIAN_FORMULA, "notional_capital_date"),
    "Raw parameters": ("impatience", "mortality_multiple", "safe_rate", "paths", "seed"),
    "Record": ("date_of_birth", "savings_date", "currency", "notes"),
}


def plan_page(draft: Draft[Client], runner: JobRunner) -> ModelPage:
    return ModelPage(draft, runner, "lifetime-plan", PLAN_SECTIONS, PLAN_MORE)


def gap_page(draft: Draft[Client], runner: JobRunner) -> ModelPage:
    sections = {
        "Client": ("age", "retirement_age"),
        "Money": (
            *("savings", "salary", "salary_growth", "salary_path"),
            *("contribution_rate", "voluntary_rate"),
        ),
        "Target": _TARGET,
        "State pension": ("state_pension", "notional_capital", "conversion"),
    }
    more = {
        "State pension rules": (
            *("state_pension_age", "state_contribution_rate", "gdp_growth"),
            "conversion_coefficient",
        ),
        "Market": ("assumptions", "fee", "safe_rate", "risky_drift", "risky_volatility"),
        "Tax and inflation": ("money_terms", "return_tax"),
        "Raw parameters": ("annuity_price", "loss_discount", "paths", "seed"),
    }
    return ModelPage(draft, runner, "pension-gap", sections, more)
