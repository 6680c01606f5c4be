"""The closing sections of a report: inputs, assumptions, and what is not promised."""

from collections.abc import Iterator, Sequence

from core.assumptions import tax
from core.assumptions.sets import AssumptionSet
from core.household import career
from core.household.client import Client
from core.household.flows import KINDS, OWNERS, Flow
from core.household.income_choices import ANNUITY_TERMS
from core.household.members import COUPLE_INPUTS
from core.inputs.base import Inputs
from core.inputs.sources import Source
from core.presentation.tables import Cell, Table
from core.report import blocks
from core.report.blocks import Block
from core.report.country_rules import rules_section
from core.text.dates import in_words
from core.text.formatting import Formatter
from core.text.translation import tr
from core.text.units import Unit

_ABOUT = (
    "country",
    "region",
    "age",
    "sex",
    "retirement_age",
    "savings",
    "free_savings",
    "fee",
    "health",
    "expected_age",
    "mortality_multiple",
)
_PAY = (
    "salary",
    "salary_growth",
    "salary_path",
    "contribution_rate",
    "voluntary_rate",
    "contribution_end_age",
    *("severance_paid_in", "membership_years", "taxable_base", "tax_free_taken"),
)
_WISHES = (
    *("risk_aversion", "payout_shape", "impatience", "product", "death_sum"),
    *("bequest_years", "bequest_threshold", "drawing", "wanted_spending"),
    *("death_sum_share", "death_sum_amount", "cover_end_age", "income_floor", "payout_years"),
    *("lump_sum_share", "min_weights", "max_weights"),
)
_STATE_AND_TARGET = (
    *("state_pension", "state_pension_age", "target", "replacement_ratio", "target_amount"),
    *("accrual_rate", "years_worked"),
)
_ITALIAN_FORMULA = (
    *("notional_capital", "state_contribution_rate", "gdp_growth", "conversion"),
    "conversion_coefficient",
)
_CALCULATION = (
    *("assumptions", "safe_rate", "annuity_price", "risky_drift", "risky_volatility"),
    *(
        "loss_discount",
        "local_tax_rate",
        "return_tax",
        "income_tax_bands",
        "money_terms",
        "paths",
        "seed",
    ),
)
_ONLY_IF_GIVEN = ("free_savings", "bequest_threshold", "partner_name")
_ADVISER = Source(citation="Your adviser")

_NOT_PROMISED = (
    "These are projections, not guarantees. One future in 20 is worse than the bad case shown, "
    "and real markets can fall further and for longer than the model allows.",
    "The plan works only if it is followed: income is adjusted every year, downwards after poor "
    "returns, and the investments are rebalanced.",
    "It assumes that an insurer offers life cover, annuities and credits for survival, and charges "
    "for them only the insurer's margin shown under Assumptions: with none, they are at cost. "
    "Real products may charge more, and some may not be on offer.",
    "Salary and state pension are taken as certain, and as keeping pace with prices. "
    "Unemployment, illness, care costs and changes in the law are left out.",
    "Amounts are rounded down to three significant figures, and are before income tax unless "
    "marked otherwise.",
    "Review the plan every year, and whenever your circumstances change.",
)


def inputs_section(client: Client, formatter: Formatter) -> list[Block]:
    def entered(names: Sequence[str]) -> list[str]:
        return [name for name in names if name not in _ONLY_IF_GIVEN or getattr(client, name)]

    purchase = ("purchase_share", "purchase_age", *ANNUITY_TERMS) if client.purchase_share else ()
    groups = [
        ("About you", _ABOUT + _PAY),
        (tr("Your partner"), COUPLE_INPUTS),
        ("Your wishes", _WISHES + purchase),
        ("State pension and target", _STATE_AND_TARGET + _ITALIAN_FORMULA),
        ("The calculation", _CALCULATION),
    ]
    return [
        blocks.heading("What the plan is based on", starts_section=True),
        blocks.pairs(
            [(title, client.described(entered(names), formatter)) for title, names in groups]
        ),
        *(
            [blocks.table(_flows_table(client), formatter)]
            if any(flow.amount for flow in client.flows)
            else []
        ),
    ]


def _flows_table(client: Client) -> Table:
    def row(flow: Flow) -> dict[str, Cell]:
        is_income = flow.kind == "income"
        once = flow.last_age == flow.from_age
        early = flow.from_age - client.owner_of(flow).age < client.payout_year > 0
        from_pay = flow.kind == "expense" and flow.from_pay and early
        return {
            "name": flow.title,
            "kind": tr("Expense, from pay until retirement") if from_pay else tr(KINDS[flow.kind]),
            "owner": tr(OWNERS[flow.owner]),
            "amount": flow.amount,
            "from_age": flow.from_age,
            "to_age": tr("For life") if flow.is_for_life else tr("Once") if once else flow.to_age,
            "indexation": None if once else flow.indexation,
            "survivor_share": flow.survivor_share if is_income else None,
            "taxable": (tr("Yes") if flow.taxable else tr("No")) if is_income else None,
        }

    hidden = ("from_pay",) if client.has_partner else ("from_pay", "owner", "survivor_share")
    shown = {name: each for name, each in Flow.declarations().items() if name not in hidden}
    headings = [(each.label, getattr(each, "unit", Unit.TEXT)) for each in shown.values()]
    rows = [[cells[name] for name in shown] for cells in map(row, client.flows) if cells["amount"]]
    return Table.of_rows(tr("Incomes and costs"), headings, rows)


def assumptions_section(client: Client, formatter: Formatter) -> list[Block]:
    assumptions = client.assumptions
    return [
        blocks.heading("Assumptions", starts_section=True),
        blocks.paragraph(f"{assumptions.description} Returns are yearly, above inflation.".strip()),
        blocks.table(_assets_table(assumptions), formatter, titled=False),
        blocks.table(_correlations_table(assumptions), formatter),
        blocks.table(_other_assumptions_table(client, formatter), formatter),
        *rules_section(client, formatter),
    ]


def caveats_section(client: Client) -> list[Block]:
    own = [] if client.country else [tax.LEFT_OUT]
    if client.has_partner:
        own.append(
            tr("The two deaths are taken to be independent, and the savings to be held as one pot.")
        )
    if client.has_partner or client.free_savings or client.flows:
        own.append(
            tr(
                "The pots are drawn in proportion. The order of drawing is not optimised, and a "
                "better one may save tax."
            )
        )
    return [
        blocks.heading("What this projection does not promise", starts_section=True),
        blocks.bullets([*_NOT_PROMISED[:-1], *own, _NOT_PROMISED[-1]]),
    ]


def _assets_table(assumptions: AssumptionSet) -> Table:
    headings = [
        ("Asset class", Unit.TEXT),
        ("Return", Unit.PERCENT),
        ("Quoted as", Unit.TEXT),
        ("Volatility", Unit.PERCENT),
        ("Source", Unit.TEXT),
    ]
    rows = [
        (asset.name, asset.expected_return, asset.quoted_as, asset.volatility, asset.source.in_full)
        for asset in assumptions.assets
    ]
    note = (
        "A compound return is the growth in the typical future. The average over all futures is "
        "higher, because a few are very good; an arithmetic return is that average."
    )
    return Table.of_rows("Asset classes", headings, rows, note)


def _correlations_table(assumptions: AssumptionSet) -> Table:
    names = assumptions.asset_names
    headings = [("Asset class", Unit.TEXT), *((name, Unit.NUMBER) for name in names)]
    rows: list[list[Cell]] = [
        [name, *row] for name, row in zip(names, assumptions.correlations, strict=True)
    ]
    return Table.of_rows(
        "Correlations", headings, rows, f"Source: {assumptions.correlations_source.in_full}."
    )


def _other_assumptions_table(client: Client, formatter: Formatter) -> Table:
    headings = [(title, Unit.TEXT) for title in ("Assumption", "Value", "Source")]
    rows = [(label, value, source.in_full) for label, value, source in _in_use(client, formatter)]
    return Table.of_rows("Other assumptions", headings, rows)


def _in_use(client: Client, formatter: Formatter) -> Iterator[tuple[str, str, Source]]:
    """The label, value and source of each assumption beyond the assets."""
    chosen, by_formula = client.assumptions, client.has_notional_account

    def assumed(part: Inputs, name: str, source: Source) -> tuple[str, str, Source]:
        own, declaration = getattr(client, name, None), part.declarations()[name]
        value = getattr(part, name) if own is None else own
        shown = declaration.show(value, formatter)
        return declaration.label, shown, source if own is None else _ADVISER

    yield assumed(chosen, "safe_rate", chosen.safe_rate_source)
    yield assumed(chosen, "inflation", chosen.inflation_source)
    yield "Mortality", client.basis.title, client.basis.source
    if client.basis.female and client.basis.male:
        yield assumed(chosen, "unisex_pricing", _ADVISER)
    label, margin, source = assumed(chosen, "insurer_margin", chosen.insurer_margin_source)
    meaning = tr("{share} fewer deaths, in its prices", share=margin)
    yield label, meaning if chosen.insurer_margin else margin, source
    for name in () if client.country else chosen.tax.declarations():
        yield assumed(chosen.tax, name, chosen.tax.source)
    rules = chosen.state_pension_rules
    if client.target == "old_rule":
        yield assumed(rules, "accrual_rate", rules.source)
    if by_formula:
        yield assumed(rules, "state_contribution_rate", rules.source)
        yield assumed(rules, "gdp_growth", rules.source)
    if by_formula and client.conversion == "statutory" and client.conversion_coefficient is None:
        table = chosen.state_pension_coefficients
        value = tr(
            "{rate}. Published until {day}; later ones move with longevity",
            rate=formatter.percent(career.conversion_rate(client), 3),
            day=in_words(table.last_day),
        )
        yield "Statutory rate", value, table.source
