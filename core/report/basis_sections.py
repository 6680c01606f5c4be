"""The closing sections of a report: inputs, assumptions, and what is not promised."""

from core import tax
from core.assumptions import AssumptionSet
from core.client import Client
from core.formatting import Formatter
from core.report import blocks
from core.report.blocks import Block
from core.tables import Cell, Table
from core.units import Unit

_ABOUT = ("age", "retirement_age", "savings", "fee", "health", "expected_age", "mortality_multiple")
_PAY = ("salary", "salary_growth", "salary_path", "contribution_rate", "voluntary_rate")
_WISHES = (
    *("risk_aversion", "payout_shape", "impatience", "death_sum", "bequest_years"),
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
    *("loss_discount", "return_tax", "income_tax_bands", "money_terms", "paths", "seed"),
)

_NOT_PROMISED = (
    "These are projections, not guarantees. One future in 20 is worse than the bad case shown, "
    "and real markets can fall further and for longer than the model allows.",
    "The plan works only if it is followed: income is adjusted every year, downwards after poor "
    "returns, and the investments are rebalanced.",
    "It assumes that an insurer offers life cover, annuities and credits for survival at cost. "
    "Real products charge more, and some may not be on offer.",
    "Salary and state pension are taken as certain, and as keeping pace with prices. "
    "Unemployment, illness, care costs and changes in the law are left out.",
    "Amounts are rounded down to three significant figures, and are before income tax unless "
    "marked otherwise.",
    tax.LEFT_OUT,
    "Review the plan every year, and whenever your circumstances change.",
)


def inputs_section(client: Client, formatter: Formatter) -> list[Block]:
    groups = [
        ("About you", _ABOUT + (_PAY if client.working_years else ())),
        ("Your wishes", _WISHES),
        (
            "State pension and target",
            _STATE_AND_TARGET + (_ITALIAN_FORMULA if client.state_pension is None else ()),
        ),
        ("The calculation", _CALCULATION),
    ]
    return [
        blocks.heading("What the plan is based on", new_page=True),
        blocks.pairs([(title, client.described(names, formatter)) for title, names in groups]),
    ]


def assumptions_section(client: Client, formatter: Formatter) -> list[Block]:
    assumptions = client.assumptions
    return [
        blocks.heading("Assumptions", new_page=True),
        blocks.paragraph(f"{assumptions.description} Returns are yearly, above inflation.".strip()),
        blocks.table(_assets_table(assumptions), formatter, titled=False),
        blocks.table(_correlations_table(assumptions), formatter),
        blocks.table(_other_assumptions_table(client, formatter), formatter),
    ]


def caveats_section() -> list[Block]:
    return [blocks.heading("What this projection does not promise"), blocks.bullets(_NOT_PROMISED)]


def _assets_table(assumptions: AssumptionSet) -> Table:
    headings = [
        ("Asset class", Unit.TEXT),
        ("Return", Unit.PERCENT),
        ("Quoted as", Unit.TEXT),
        ("Volatility", Unit.PERCENT),
        ("Source", Unit.TEXT),
    ]
    rows = [
        (asset.name, asset.expected_return, asset.quoted_as, asset.volatility, str(asset.source))
        for asset in assumptions.assets
    ]
    return Table.of_rows("Asset classes", headings, rows)


def _correlations_table(assumptions: AssumptionSet) -> Table:
    names = assumptions.asset_names
    headings = [("Asset class", Unit.TEXT), *((name, Unit.NUMBER) for name in names)]
    rows: list[list[Cell]] = [
        [name, *row] for name, row in zip(names, assumptions.correlations, strict=True)
    ]
    return Table.of_rows(
        "Correlations", headings, rows, f"Source: {assumptions.correlations_source}."
    )


def _other_assumptions_table(client: Client, formatter: Formatter) -> Table:
    assumptions = client.assumptions
    safe_rate_source = assumptions.safe_rate_source if client.safe_rate is None else "Your adviser"
    rows = [
        ("Safe rate", formatter.percent(client.riskless_rate, 2), str(safe_rate_source)),
        (
            "Inflation",
            formatter.percent(assumptions.inflation, 2),
            str(assumptions.inflation_source),
        ),
        ("Mortality", assumptions.mortality.title, str(assumptions.mortality.source)),
    ]
    rules = assumptions.tax
    if rules.return_tax or rules.income_tax_bands:
        taxes = rules.described(("return_tax", "income_tax_bands"), formatter)
        rows += [(label, value, str(rules.source)) for label, value in taxes]
    if client.state_pension is None and client.conversion == "statutory":
        table = assumptions.state_pension_coefficients
        rows.append(("Statutory rates", f"Valid until {table.valid_until}", str(table.source)))
    headings = [(title, Unit.TEXT) for title in ("Assumption", "Value", "Source")]
    return Table.of_rows("Other assumptions", headings, rows)
