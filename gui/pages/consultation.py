"""The Plan page: which inputs it asks for, and in what order."""

from core.household.client import Client
from core.household.income_choices import ANNUITY_TERMS
from core.text.translation import marked
from gui.forms.form import Sections
from gui.pages.model import ModelPage
from gui.toolkit.draft import Draft
from gui.toolkit.jobs import JobRunner

TARGET = ("target", "replacement_ratio", "target_amount", "years_worked", "accrual_rate")
_ITALIAN_FORMULA = ("state_contribution_rate", "gdp_growth", "conversion", "conversion_coefficient")
_PERSON = ("name", "age", "retirement_age", "health")
_MONEY = ("savings", "accounts", "salary", "contribution_rate", "state_pension")
_DETAILS = (
    *("sex", "date_of_birth", "expected_age", "state_pension_age", "notional_capital"),
    *("severance_paid_in", "membership_years", "taxable_base", "tax_free_taken", "self_employed"),
)
TAX = ("money_terms", "return_tax", "income_tax_bands")
_DEATH_SUM = ("death_sum", "death_sum_share", "death_sum_amount", "cover_end_age")


def _partners(*names: str) -> tuple[str, ...]:
    return tuple(f"partner_{name}" for name in names)


HOUSEHOLD: tuple[Sections, ...] = (
    {"": _PERSON, marked("Money"): _MONEY},
    {
        "": _partners(*_PERSON),
        marked("Money"): _partners(*_MONEY),
        marked("After a death"): ("survivor_need", "first_death_age"),
    },
    {"": ("free_savings", "home_value", "flows")},
)
PLAN_SECTIONS = {marked("Wishes"): ("risk_aversion", "legacy", "bequest_years")}
"""With the client's tab, ten fields for one person with one pension."""
PLAN_MORE = {
    marked("Client"): (*_DETAILS, "region", "fee"),
    marked("The partner"): _partners(
        *_DETAILS,
        *("mortality_multiple", "salary_growth", "contribution_end_age", "state_contribution_rate"),
    ),
    marked("Income and target"): ("payout_shape", *TARGET),
    marked("Product"): ("product", *_DEATH_SUM),
    marked("Choices"): (
        *("recommend", "lump_sum_share", "purchase_share", "purchase_age"),
        *(*ANNUITY_TERMS, "benefit_age", "override_reason"),
    ),
    marked("Limits on holdings"): ("stock_ceiling", "cash_reserve", "min_weights", "max_weights"),
    marked("Basis"): ("country", "assumptions", "mortality"),
    marked("The estate"): ("marital_status", "other_estate", "heirs", "heirs_tax_rate"),
    marked("Tax and inflation"): (*TAX, "local_tax_rate"),
    marked("Paying in and out"): (
        *("salary_growth", "salary_path", "voluntary_rate", "contribution_end_age"),
        *("drawing", "wanted_spending", "income_floor", "payout_years"),
        *("lump_sum_use", "bequest_threshold"),
    ),
    marked("State pension"): (
        "state_pension_survivor_share",
        *(*_ITALIAN_FORMULA, "notional_capital_date"),
    ),
    marked("Raw parameters"): ("impatience", "mortality_multiple", "safe_rate", "paths", "seed"),
    marked("On file"): ("savings_date", "currency", "notes"),
}


def plan_page(draft: Draft[Client], runner: JobRunner) -> ModelPage:
    return ModelPage(draft, runner, "lifetime-plan", PLAN_SECTIONS, PLAN_MORE, household=HOUSEHOLD)
