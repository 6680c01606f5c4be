"""The closing sections of a report: inputs, assumptions, and what is not promised."""

from collections.abc import Iterator, Sequence
from itertools import combinations, groupby

from core.assumptions import tax
from core.assumptions.sets import AssumptionSet
from core.household import career
from core.household.client import Client
from core.household.flows import KINDS, OWNERS, Flow
from core.household.income_choices import ANNUITY_TERMS
from core.household.members import COUPLE_INPUTS, PARTNER
from core.household.settings.advice import CURRENT_INPUTS
from core.inputs.base import Inputs
from core.inputs.sources import Source
from core.mortality.basis import shown_title
from core.presentation.tables import Cell, Table
from core.report import blocks
from core.report.accounts_table import accounts_table
from core.report.blocks import Block
from core.report.country_rules import rules_section
from core.text.dates import in_words
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_list, tr_shipped
from core.text.units import Unit

_ABOUT = (
    "country",
    "region",
    "age",
    "date_of_birth",
    "sex",
    "retirement_age",
    "savings",
    "free_savings",
    "fee",
    "health",
    "expected_age",
    "mortality_multiple",
    *("marital_status", "home_value", "other_estate", "heirs", "heirs_tax_rate"),
)
_PAY = (
    "salary",
    "self_employed",
    "salary_growth",
    "salary_path",
    "contribution_rate",
    "voluntary_rate",
    "contribution_end_age",
    *("severance_paid_in", "membership_years", "taxable_base", "tax_free_taken"),
)
_WISHES = (
    *("risk_aversion", "payout_shape", "impatience", "product", "death_sum"),
    *("legacy", "bequest_years", "bequest_threshold", "stock_ceiling", "cash_reserve"),
    *("drawing", "wanted_spending"),
    *("death_sum_share", "death_sum_amount", "cover_end_age", "income_floor", "payout_years"),
    *("lump_sum_share", "lump_sum_use", "benefit_age", "min_weights", "max_weights"),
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
    "assumptions",
    "local_tax_rate",
    "return_tax",
    "income_tax_bands",
    "money_terms",
    "paths",
    "seed",
)
_OF_TARGET_CHASING = ("annuity_price", "risky_drift", "risky_volatility", "loss_discount")
_ONLY_IF_GIVEN = (
    *("self_employed", "partner_self_employed", "benefit_age"),
    *("free_savings", "bequest_threshold", "partner_name", "voluntary_rate", "income_floor"),
    *("lump_sum_share", "purchase_guarantee_years", "tax_free_taken", "partner_tax_free_taken"),
)

_RETURNS = {
    "compound": marked("{name} {expected} compound, with a volatility of {volatility}"),
    "arithmetic": marked("{name} {expected} arithmetic, with a volatility of {volatility}"),
}
_ON_RETURNS = marked(
    "Returns are yearly, above inflation. A compound return is the growth in the typical future; "
    "an arithmetic one is the average over all futures, which is higher."
)
_ADJUSTED = marked(
    "The plan works only if it is followed: income is adjusted every year, downwards after "
    "poor returns, and the investments are rebalanced."
)
_NOT_PROMISED = (
    marked(
        "These are projections, not guarantees. One future in 20 is worse than the bad case shown, "
        "and real markets can fall further and for longer than the model allows."
    ),
    marked(
        "The bad case may be too kind. Near retirement, plans like this one fell below it up to "
        "half as often again in the history of US markets, and three times as often in Sweden's."
    ),
    _ADJUSTED,
    marked(
        "It assumes that an insurer offers life cover, annuities and credits for survival, and "
        "charges for them only the insurer's margin shown under Assumptions: with none, they are "
        "at cost. Real products may charge more, and some may not be on offer."
    ),
    marked(
        "Salary and state pension are taken as certain, and as keeping pace with prices. "
        "Unemployment, illness, care costs and changes in the law are left out."
    ),
    marked(
        "The median is the middle outcome: half of the simulated futures are better, and half are "
        "worse. Projections are rounded down to three significant figures."
    ),
    marked("Review the plan every year, and whenever your circumstances change."),
)


def inputs_section(client: Client, settled: Client, formatter: Formatter) -> list[Block]:
    """The `client` as entered, with the choices and the limits that were `settled` for them."""
    raw = {
        name: getattr(client, name) for name in ("impatience", "bequest_years", "bequest_threshold")
    }
    client = settled.model_copy(update=raw)
    unset = [*["target_amount"] * (not client.has_target), *_past_ages(client)]

    def entered(names: Sequence[str]) -> list[str]:
        given = (name for name in names if name not in _ONLY_IF_GIVEN or getattr(client, name))
        return [name for name in given if name not in unset]

    if client.state_pension:  # Its age is printed even where it follows from the rest.
        client = client.model_copy(update={"state_pension_age": career.state_pension_age(client)})
    chasing = _OF_TARGET_CHASING * ("pension-gap" in client.report_sections)
    purchase = ("purchase_share", "purchase_age", *ANNUITY_TERMS) if client.purchase_share else ()
    groups = [
        (tr("About you"), _ABOUT + _PAY),
        (tr("Your partner"), COUPLE_INPUTS),
        (tr("Your wishes"), _WISHES + purchase),
        (tr("State pension and target"), _STATE_AND_TARGET + _ITALIAN_FORMULA),
        (tr("Today's arrangement"), CURRENT_INPUTS * (client.recommend and client.current_entered)),
        (tr("The calculation"), _CALCULATION + chasing),
    ]
    return [
        blocks.heading(tr("What the plan is based on")),
        blocks.facts(
            [(title, client.described(entered(names), formatter)) for title, names in groups]
        ),
        *([blocks.table(accounts_table(settled), formatter)] if client.accounts else []),
        *(
            [blocks.table(_flows_table(client), formatter)]
            if any(flow.amount for flow in client.flows)
            else []
        ),
    ]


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
    headings = [(tr(each.label), getattr(each, "unit", Unit.TEXT)) for each in shown.values()]
    rows = [[cells[name] for name in shown] for cells in map(row, client.flows) if cells["amount"]]
    return Table.of_rows(tr("Incomes and costs"), headings, rows)


def assumptions_section(client: Client, formatter: Formatter) -> list[Block]:
    chosen = client.assumptions
    lines = [
        f"{tr_shipped(chosen.description)} {tr(_ON_RETURNS)}".strip(),
        *(
            _cited(label, value, source)
            for label, value, source in _of_the_market(chosen, formatter)
        ),
        *(_cited(label, value, source) for label, value, source in _in_use(client, formatter)),
    ]
    return [
        blocks.heading(tr("Assumptions")),
        blocks.fine_print(lines),
        *rules_section(client),
    ]


def caveats_section(client: Client) -> list[Block]:
    own = [] if client.country else [tr(tax.LEFT_OUT)]
    if client.has_partner:
        own.append(
            tr("The two deaths are taken to be independent.")
            if client.accounts
            else tr(
                "The two deaths are taken to be independent, and the savings to be held as one pot."
            )
        )
    if client.accounts:
        own.append(
            tr(
                "Any unused tax allowance is filled from a pension first. Beyond that, pensions "
                "that can be drawn freely and other savings are drawn in proportion."
            )
        )
    elif client.has_partner or client.free_savings or client.flows:
        own.append(
            tr(
                "The pots are drawn in proportion. The order of drawing is not optimised, and a "
                "better one may save tax."
            )
        )
    adjusts = not client.chosen_income
    *general, last = (tr(each) for each in _NOT_PROMISED if adjusts or each != _ADJUSTED)
    return [
        blocks.heading(tr("What this projection does not promise")),
        blocks.fine_print([*general, *own, last]),
    ]


def _cited(label: str, value: str, source: Source) -> str:
    if not source.citation:
        return tr("{label}: {value}.", label=label, value=value)
    return tr(
        "{label}: {value}. Source: {source}.", label=label, value=value, source=source.in_full
    )


def _of_the_market(
    chosen: AssumptionSet, formatter: Formatter
) -> Iterator[tuple[str, str, Source]]:
    """Assets that share a source share a line."""
    for source, group in groupby(chosen.assets, lambda asset: asset.source):
        figures = (
            tr(
                _RETURNS[asset.quoted_as],
                name=tr_shipped(asset.name),
                expected=formatter.percent(asset.expected_return, 2),
                volatility=formatter.percent(asset.volatility, 2),
            )
            for asset in group
        )
        yield tr("Returns"), "; ".join(figures), source
    if cautious := [
        f"{tr_shipped(each.name)} {formatter.percent(each.cautious_return, 2)}"
        for each in chosen.assets
        if each.cautious_return is not None
    ]:
        yield tr("The cautious returns"), "; ".join(cautious), Source()
    names, matrix = chosen.asset_titles, chosen.correlations
    pairs = (
        f"{tr_list([names[one], names[other]])} {formatter.number(matrix[one][other], 3)}"
        for one, other in combinations(range(len(names)), 2)
    )
    yield tr("Correlations"), "; ".join(pairs), chosen.correlations_source


def _in_use(client: Client, formatter: Formatter) -> Iterator[tuple[str, str, Source]]:
    """The label, value and source of each assumption beyond the assets."""
    chosen, by_formula = client.assumptions, client.has_notional_account

    def assumed(part: Inputs, name: str, source: Source) -> tuple[str, str, Source]:
        own, declaration = getattr(client, name, None), part.declarations()[name]
        value = getattr(part, name) if own is None else own
        shown = declaration.show(value, formatter)
        return (
            tr(declaration.label),
            shown,
            source if own is None else Source(citation=tr("Your adviser")),
        )

    yield assumed(chosen, "safe_rate", chosen.safe_rate_source)
    yield assumed(chosen, "inflation", chosen.inflation_source)
    if chosen.priced_inflation is not None:
        yield assumed(chosen, "priced_inflation", Source())
    yield tr("Mortality"), shown_title(client.basis.title), client.basis.source
    if client.basis.female and client.basis.male:
        yield assumed(
            chosen,
            "unisex_pricing",
            Source(citation=tr("The set “{name}”", name=tr_shipped(chosen.name))),
        )
    label, margin, source = assumed(chosen, "insurer_margin", chosen.insurer_margin_source)
    meaning = tr("{share} fewer deaths, in its prices", share=margin)
    yield label, meaning if chosen.insurer_margin else margin, source
    for name in () if client.country else chosen.tax.declarations():
        yield assumed(chosen.tax, name, chosen.tax.source)
    rules = chosen.state_pension_rules
    if client.target == "old_rule":
        yield assumed(rules, "accrual_rate", rules.source)
    if by_formula:
        if not all(each.self_employed for each in client.people if each.has_notional_account):
            yield assumed(rules, "state_contribution_rate", rules.source)
        yield assumed(rules, "gdp_growth", rules.source)
    if by_formula and client.conversion == "statutory" and client.conversion_coefficient is None:
        table = chosen.state_pension_coefficients
        value = tr(
            "{rate}. Published until {day}; later ones move with longevity",
            rate=formatter.percent(career.conversion_rate(client), 3),
            day=in_words(table.last_day),
        )
        yield tr("Statutory rate"), value, table.source
