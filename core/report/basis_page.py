"""Page 4: what was entered and assumed, and what is left out."""

from collections.abc import Iterator, Sequence

import numpy as np

from core.assumptions.countries.catalogue import COUNTRIES
from core.household import career
from core.household.client import Client
from core.household.flows import KINDS, Flow
from core.household.health import own_lifetime
from core.household.holdings import POTS
from core.household.income_choices import ANNUITY_TERMS
from core.household.members import COUPLE_INPUTS, PARTNER
from core.household.plausibility import input_warnings
from core.household.settings.advice import CURRENT_INPUTS
from core.plan.accounts import AccountsPlan
from core.plan.result import LifetimePlan
from core.plan_view.accounts.names import owners
from core.presentation.tables import Cell, Table
from core.report import blocks
from core.report.accounts_table import accounts_table
from core.report.blocks import Block
from core.report.caveats import left_out
from core.text.formatting import Formatter
from core.text.translation import marked, tr
from core.text.units import Unit

_ABOUT = (
    *("age", "date_of_birth", "sex", "retirement_age", "savings", "free_savings", "fee"),
    *("health", "expected_age", "mortality_multiple"),
)
_PAY = (
    *("salary", "self_employed", "salary_growth", "contribution_rate", "voluntary_rate"),
    *("contribution_end_age", "severance_paid_in", "membership_years", "taxable_base"),
    "tax_free_taken",
)
_STATE_PENSION = (
    *("state_pension", "state_pension_age", "notional_capital", "state_contribution_rate"),
    *("gdp_growth", "conversion_coefficient"),
)
_LIMITS = ("stock_ceiling", "cash_reserve")
_WISHES = (
    *("risk_aversion", "payout_shape", "product", "death_sum", "legacy", "bequest_years"),
    *(*_LIMITS, "wanted_spending", "death_sum_share", "death_sum_amount", "cover_end_age"),
    *("income_floor", "payout_years", "lump_sum_share", "lump_sum_use", "benefit_age"),
    *("min_weights", "max_weights"),
)
_TARGET = ("target", "replacement_ratio", "target_amount", "accrual_rate", "years_worked")
_ESTATE_AND_TAX = (
    *("marital_status", "home_value", "other_estate", "heirs", "heirs_tax_rate"),
    *("region", "local_tax_rate", "return_tax", "income_tax_bands"),
)
_ONLY_IF_GIVEN = (
    *("self_employed", "partner_self_employed", "free_savings", "voluntary_rate", "income_floor"),
    *("lump_sum_share", "purchase_guarantee_years", "tax_free_taken", "partner_tax_free_taken"),
    *("other_estate", "salary", "partner_salary"),
)
_LICENSED = "Human Mortality Database"


def basis_page(client: Client, plan: LifetimePlan, formatter: Formatter) -> list[Block]:
    """The `client` is as entered."""
    settled = plan.client
    has_flows = any(flow.amount for flow in client.flows)
    return [
        blocks.heading(tr("What the plan is based on")),
        blocks.facts(_entered(client, settled, formatter)),
        *(
            [blocks.table(accounts_table(plan), formatter)]
            if isinstance(plan, AccountsPlan)
            else []
        ),
        *([blocks.table(_flows_table(client), formatter)] if has_flows else []),
        blocks.warnings(input_warnings(settled, formatter)),
        blocks.heading(tr("What is assumed")),
        blocks.paragraph(" ".join(_assumed(settled, formatter))),
        blocks.heading(tr("What is left out")),
        blocks.fine_print(list(left_out(settled))),
    ]


def _entered(
    client: Client, settled: Client, formatter: Formatter
) -> list[tuple[str, list[tuple[str, str]]]]:
    """With the limits that bind the plan. The app's own choices are the advice, and not here."""
    unset = [*["target_amount"] * (not client.has_target), *_past_ages(client)]
    if not client.working_years and "salary" not in client.model_fields_set:
        unset.append("salary")
    if settled.accounts:  # Their table has each one's.
        unset.append("fee")
    if client.chosen_income or not client.has_target:
        unset += _TARGET
    changes = {name: getattr(settled, name) for name in _LIMITS}
    changes |= {name: getattr(settled, name) for name in POTS if settled.accounts}
    for whose, person in zip(("", PARTNER), client.people, strict=False):
        if career.state_pension(person):  # Its age is printed even where it follows from the rest.
            changes[whose + "state_pension_age"] = career.state_pension_age(person)
    client = client.model_copy(update=changes | {"accounts": settled.accounts})

    declared = Client.declarations()
    own_labels = {
        tr(each.label): tr(declared[name.removeprefix(PARTNER)].label)
        for name, each in declared.items()
        if name.removeprefix(PARTNER) in declared
    }

    if settled.ceiling_in(0) != settled.ceiling_in(settled.payout_year):
        own_labels[tr(declared["stock_ceiling"].label)] = tr("Most in stocks, once retired")

    def described(names: Sequence[str]) -> list[tuple[str, str]]:
        given = (name for name in names if name not in _ONLY_IF_GIVEN or getattr(client, name))
        rows = client.described((name for name in given if name not in unset), formatter)
        return [(own_labels.get(label, label), value) for label, value in rows]

    purchase = ("purchase_share", "purchase_age", *ANNUITY_TERMS) if client.purchase_share else ()
    own, partners = owners(client)
    groups = [
        (own if client.has_partner else tr("About you"), _ABOUT + _PAY + _STATE_PENSION),
        (partners, tuple(name for name in COUPLE_INPUTS if name != "partner_name")),
        (tr("Your wishes"), _WISHES + purchase + _TARGET),
        (tr("Today's arrangement"), CURRENT_INPUTS * (client.recommend and client.current_entered)),
        (tr("Home, heirs and tax"), _ESTATE_AND_TAX),
    ]
    return [(title, described(names)) for title, names in groups]


def _past_ages(client: Client) -> Iterator[str]:
    """They have no effect, and are seldom more than a default."""
    for whose, person in zip(("", PARTNER), client.people, strict=False):
        if not person.has_notional_account:
            ages = {
                "retirement_age": person.retirement_age,
                "state_pension_age": career.state_pension_age(person),
            }
            yield from (whose + name for name, age in ages.items() if age < person.age)


def _flows_table(client: Client) -> Table:
    def row(flow: Flow) -> dict[str, Cell]:
        is_income = flow.kind == "income"
        once = flow.last_age == flow.from_age
        early = flow.from_age - client.owner_of(flow).age < client.payout_year > 0
        from_pay = flow.kind == "expense" and flow.from_pay and early
        return {
            "name": flow.title,
            "kind": tr("Expense, from pay until retirement") if from_pay else tr(KINDS[flow.kind]),
            "owner": owners(client)[flow.owner == "partner"],
            "amount": flow.amount,
            "from_age": flow.from_age,
            "to_age": tr("For life") if flow.is_for_life else tr("Once") if once else flow.to_age,
            "indexation": None if once else flow.indexation,
            "survivor_share": flow.survivor_share if is_income else None,
            "taxable": (tr("Yes") if flow.taxable else tr("No")) if is_income else None,
        }

    hidden = ("from_pay",) if client.has_partner else ("from_pay", "owner", "survivor_share")
    shown = {name: each for name, each in Flow.declarations().items() if name not in hidden}
    headings = [(tr(each.label), getattr(each, "unit", Unit.TEXT)) for each in shown.values()]
    rows = [[cells[name] for name in shown] for cells in map(row, client.flows) if cells["amount"]]
    return Table.of_rows(tr("Incomes and costs"), headings, rows)


def _assumed(client: Client, formatter: Formatter) -> Iterator[str]:
    chosen, percent = client.assumptions, formatter.percent
    market = chosen.market
    growth = np.expm1(np.array(market.drifts) - np.diag(market.covariance) / 2)
    returns = (
        f"{name} {percent(rate, 1)}" for name, rate in zip(chosen.asset_titles, growth, strict=True)
    )
    yield tr(
        "Typical growth a year, above inflation of {inflation} and before fees and tax: {returns}. "
        "The average over all futures is higher.",
        inflation=percent(chosen.inflation, 1),
        returns="; ".join(returns),
    )
    for name, person in zip(client.names, client.people, strict=False):
        yield tr(
            # Translators: a name may be "the client", so make it a subject.
            marked("The plan expects {name} to live to about {age}, and allows for a longer life.")
            if client.has_partner
            else marked("The plan expects a life to about {age}, and allows for a longer one."),
            name=name,
            age=round(own_lifetime(person).expected_age),
        )
    if client.country and client.has_full_rules and client.heirs is None:
        yield tr("The heirs are taken to be children or grandchildren.")
    if client.country:
        yield tr(
            "{country}: the rules of {year}.",
            country=tr(COUNTRIES[client.country].title),
            year=client.rules.tax_year,
        )
    if _LICENSED in client.basis.source.citation:
        yield tr(
            "Mortality is computed from the Human Mortality Database (mortality.org, CC BY 4.0)."
        )
    yield tr("Projections are rounded down to three significant figures.")
