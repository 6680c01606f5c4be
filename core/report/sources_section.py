"""An appendix: every assumption and rule with its source, and how the plan was calculated."""

from collections.abc import Iterator
from itertools import combinations, groupby

from core.assumptions.sets import AssumptionSet
from core.household import career
from core.household.client import Client
from core.inputs.base import Inputs
from core.inputs.sources import Source
from core.mortality.basis import shown_title
from core.report import blocks
from core.report.blocks import Block
from core.text.dates import in_words
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_list, tr_shipped

_RETURNS = {
    "compound": marked("{name} {expected} compound, with a volatility of {volatility}"),
    "arithmetic": marked("{name} {expected} arithmetic, with a volatility of {volatility}"),
}
_ON_RETURNS = marked(
    "Returns are yearly, above inflation. A compound return is the growth in the typical future; "
    "an arithmetic one is the average over all futures, which is higher."
)
_OF_THE_METHOD = ("assumptions", "impatience", "bequest_threshold", "paths", "seed")


def sources_section(title: str, client: Client, formatter: Formatter) -> list[Block]:
    chosen = client.assumptions
    assumed = (*_of_the_market(chosen, formatter), *_in_use(client, formatter))
    method = client.described(_OF_THE_METHOD, formatter)
    lines = [
        f"{tr_shipped(chosen.description)} {tr(_ON_RETURNS)}".strip(),
        *(_cited(*each) for each in assumed),
        *(
            tr(
                "{topic}. Source: {source}.",
                topic=tr_shipped(each.title),
                source=each.source.in_full,
            )
            for each in client.rules.topics
        ),
        *(_cited(label, value, Source()) for label, value in method),
    ]
    return [blocks.heading(title), blocks.fine_print(lines)]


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
