"""The options in a table, and as a chart of income against what the heirs get."""

import math
from collections.abc import Iterator
from dataclasses import replace
from string import ascii_uppercase
from typing import Any

import numpy as np

from core.advice import yardstick
from core.advice.options.model import Option, Options
from core.household.plausibility import input_warnings
from core.plan.ledger.contracts import given_contracts
from core.plan_view import annuity_wording, cautions
from core.plan_view.choices import for_empty_fields, takes_it_all, ways
from core.presentation.charts import colours
from core.presentation.charts.chart import Axis, Chart, Labels, Mark, Points
from core.presentation.result import Presentation
from core.presentation.tables import Action, Table, column
from core.text.formatting import Formatter
from core.text.translation import ENGLISH, in_language, marked, tr, tr_list
from core.text.units import Unit

_MONEY = Unit.PROJECTED_MONEY
_GROUP = marked("Options")
_AS_GOOD, _NOTABLY_LESS, _SEARCH_ERROR = 0.005, 0.95, 1.1
APART = ("estimate", "best_income")
"""The one needs a quote, and the other is not what the client chose."""
_NAMED_BY_THEIR_PLACE = ("apps_own", "top", "next_best")
_TITLES = {
    "advised": marked("The advised plan"),
    "apps_own": marked("The app's choice"),
    "top": marked("Highest worth"),
    "next_best": marked("The alternative"),
    "best_income": marked("A varying income"),
    "estimate": marked("Annuity, estimated"),
    "capital": marked("Largest lump sum"),
    "drawdown": marked("Drawdown"),
    "best_annuity": marked("{share} annuity at {age}"),
    "indexed_annuity": marked("Annuity, indexed"),
    "level_annuity": marked("Annuity, level"),
    "chosen_income": marked("{wanted} a year"),
    "pooled": marked("Pooled, where sold"),
    "current": marked("Today's arrangement"),
}


def record(result: Options) -> dict[str, Any]:
    def of(option: Option) -> dict[str, Any]:
        figures = {name: value for name, value in vars(option).items() if name != "plan"}
        if accounts := (option.changes or {}).get("accounts"):
            figures["changes"] = figures["changes"] | {"accounts": list(map(dict, accounts))}
        with in_language(ENGLISH):
            return figures | {"title": title_of(option, Formatter(result.client.currency))}

    return {
        "late_age": result.late_age,
        "expected_age": result.expected_age,
        "options": list(map(of, result.options)),
    }


def present(result: Options, formatter: Formatter) -> Presentation:
    client, purchase = result.client, result.purchase
    result = on_offer(result)
    queries = annuity_wording.queries(client, purchase.offer, formatter) if purchase else {}
    unvalued = not all(option.sure_income for option in result.options)
    return Presentation(
        headline=_headline(result, formatter),
        explanation=list(_explanation(result, formatter)),
        warnings=[*input_warnings(client, formatter), *queries.values()],
        queries=queries,
        tables=[_table(result, formatter)],
        charts=[_chart(result, formatter)] if any(o.heirs_later for o in result.options) else [],
        action=yardstick.way_to_a_worth(client) if unvalued else None,
        derived=for_empty_fields(client) if client.recommend else {},
        tables_first=True,
    )


def on_offer(result: Options) -> Options:
    if result.client.country:
        result = replace(result, options=[o for o in result.options if o.on_sale or o.is_advised])
    return replace(result, options=[o for o in result.options if not _repeats(o, result)])


def _repeats(option: Option, result: Options) -> bool:
    """The best purchase may be all the pensions, at once: the row of the indexed annuity."""
    return option.name == "best_annuity" and any(
        each.name == "indexed_annuity"
        and each.is_advised >= option.is_advised
        and math.isclose(each.sure_income, option.sure_income)
        for each in result.options
    )


def title_of(option: Option, formatter: Formatter) -> str:
    client = option.client
    if client.accounts and option.name in ("term", "pooled", "drawdown"):
        return _of_the_accounts(option)
    if option.name == "capital" and takes_it_all(option.plan):
        return tr("All as capital")
    if option.name == "term":
        return client.rules.term_name(client.payout_years or client.account_years)
    return tr(
        client.rules.product_names.get(option.name) or _TITLES[option.name],
        share=formatter.percent(client.purchase_share),
        age=option.purchase_age,
        wanted=formatter.exact_money(client.wanted_spending or 0),
    )


def _of_the_accounts(option: Option) -> str:
    client = option.client
    if option.name == "pooled":
        return tr(client.rules.product_names.get("pooled") or _TITLES["pooled"])
    contracts = list(given_contracts(client))
    if option.name == "drawdown":
        is_free = not any(each.pays_by_rule and each.balance for each in contracts)
        return tr("Drawdown") if is_free else tr("No annuity")
    if client.recommend:
        return tr("The usual terms")
    terms = {
        (each.product.key, each.payout.years or 0)
        for each in contracts
        if each.kind == "instalments"
    }
    years = {years for _, years in terms}
    is_usual = all(key not in ("rita", "erogazione_frazionata") for key, _ in terms)
    return (
        client.rules.term_name(years.pop()) if len(years) == 1 and is_usual else tr("Instalments")
    )


def _lettered(options: list[Option], formatter: Formatter) -> list[str]:
    """The chart has room for the letters alone."""
    pairs = zip(ascii_uppercase, options, strict=False)
    return [f"{letter}\N{EN SPACE}{title_of(option, formatter)}" for letter, option in pairs]


def _best_and_advised(result: Options) -> tuple[Option, Option]:
    """They are the same unless the first is clearly better."""
    on_sale = (o for o in result.options if (o.on_sale and o.name not in APART) or o.is_advised)
    best = max(on_sale, key=lambda option: option.sure_income)
    advised = next(option for option in result.options if option.is_advised)
    return advised if is_as_good(best, result) else best, advised


def is_as_good(option: Option, result: Options) -> bool:
    """As the advised one, and neither clearly better nor clearly worse."""
    advised = next(each for each in result.options if each.is_advised)
    if result.tie and option.worth is not None:
        return (
            abs(option.worth) <= result.tie * _SEARCH_ERROR
            or 0 <= _gain(option, advised) <= _AS_GOOD
        )
    return abs(_gain(option, advised)) <= _AS_GOOD


def _gain(option: Option, advised: Option) -> float:
    return (option.sure_income - advised.sure_income) / max(advised.sure_income, 1e-9)


def verdict(result: Options, formatter: Formatter) -> str:
    best, advised = _best_and_advised(result)
    if not best.sure_income:
        return tr("The options cannot be ranked.")
    if best is advised:
        return tr(
            marked("Nothing on sale is clearly better than the advised plan.")
            if result.client.country or result.tie
            else marked("No drawdown or annuity is clearly better than the advised plan.")
        )
    title = title_of(best, formatter)
    said = tr(
        marked("Best on sale: {option}.")
        if result.client.country
        else marked("Best without pooling: {option}."),
        option=title,
    )
    if best.name == "level_annuity":
        said += " " + tr(
            "That holds if prices rise {inflation} a year; it has no cover against more.",
            inflation=formatter.percent(result.client.assumptions.annuities_inflation, 1),
        )
    if best.first_spending < _NOTABLY_LESS * advised.first_spending:
        said += " " + tr(
            "It starts at {income} a year, not {advised}.",
            income=formatter.money(best.first_spending),
            advised=formatter.money(advised.first_spending),
        )
    return said


def _headline(result: Options, formatter: Formatter) -> str:
    if not result.purchase and result.tie is None:
        return tr("Working out the options…")
    (best, advised), said = _best_and_advised(result), verdict(result, formatter)
    if best is advised:
        return said
    if not best.worth:
        gain = formatter.money(best.sure_income - advised.sure_income)
        higher = tr("Its sure income is {gain} a year higher.", gain=gain)
        return f"{said} {higher}" if advised.sure_income else said
    worth = tr("It is as good as {worth} more in savings.", worth=formatter.money(best.worth))
    return f"{said} {worth}"


def _explanation(result: Options, formatter: Formatter) -> Iterator[str]:
    sells = result.client.rules.sells
    if (purchase := result.purchase) and purchase.is_possible and sells("best_annuity"):
        yield annuity_wording.on_the_price(result.client, purchase.offer, formatter)
        if purchase.break_even_rate:
            yield tr(
                marked("The best purchase beats plain drawdown at a quote above {rate}.")
                if purchase.share
                else marked(
                    "No annuity improves drawdown at that price; it would take a quote above "
                    "{rate}."
                ),
                rate=annuity_wording.rounded_up(purchase.break_even_rate, formatter),
            )
    if result.tie:
        yield tr(
            "Plans within about {tie} of the highest worth count as equal. Of those, the app "
            "chooses the one that ties up least money for life.",
            tie=formatter.money(result.tie),
        )
    for option in (each for each in result.options if each.name in _NAMED_BY_THEIR_PLACE):
        chosen = tr_list(ways(option.plan, formatter))
        # Translators: {ways} lists "buying an annuity" and the like; it may follow a colon.
        yield tr("“{option}” is {ways}.", option=title_of(option, formatter), ways=chosen)
    yield from on_the_terms(result, formatter)
    yield yardstick.meaning()
    yield tr(
        marked(
            "It weighs the worst outcomes most: lean years after the savings end, and leaving the "
            "heirs nothing."
        )
        if result.client.wanted_bequest_years
        else marked("It weighs the worst outcomes most, such as lean years after the savings end.")
    )
    if not all(option.sure_income for option in result.options):
        yield yardstick.why_no_worth(result.client)
    if any(option.sure_income and option.worth is None for option in result.options):
        yield tr("Where the worth is a dash, no change in the savings makes up the difference.")


def on_the_terms(result: Options, formatter: Formatter) -> Iterator[str]:
    """On which the annuities and the pooled contract are shown."""
    purchase, sells = result.purchase, result.client.rules.sells
    ill_buy = [option for option in result.options if cautions.has_an_ill_buyer(option.plan)]
    if (
        ill_buy or (purchase and cautions.is_anyone_ill(result.client))
    ) and not result.client.purchase_rate:
        yield cautions.on_underwriting(result.client, formatter)
        if result.client.has_partner:
            yield tr("That concerns only an annuity on the life of whoever is in poorer health.")
    rates = {option.name: option.annuity_rate for option in result.options}
    if (indexed := rates.get("indexed_annuity")) and (level := rates.get("level_annuity")):
        yield tr(
            marked(
                "For all the pensions at {age}, an indexed annuity is taken to pay {indexed} a "
                "year, and a level one {level}."
            )
            if result.client.accounts
            else marked(
                "For all the savings at {age}, an indexed annuity is taken to pay {indexed} a "
                "year, and a level one {level}."
            ),
            age=next(each.purchase_age for each in result.options if each.name == "level_annuity"),
            indexed=formatter.percent(indexed, 2),
            level=formatter.percent(level, 2),
        )
        if (priced := result.client.assumptions.priced_inflation) is not None:
            yield tr(
                "The level one is taken to lose {priced} of its buying power a year, as its price "
                "allows for.",
                priced=formatter.percent(priced, 1),
            )
        if not sells("best_annuity"):
            yield tr("A real quote may differ.")
    buying = [o.client for o in result.options if o.name in ("indexed_annuity", "estimate")]
    if result.client.has_partner and sells("indexed_annuity") and (buying or not result.tie):
        share = formatter.percent((*buying, result.client)[0].purchase_survivor_share)
        yield tr(
            marked("The annuities for all the pensions leave the survivor {share}.")
            if result.client.recommend
            else marked(
                "Each annuity is on its owner's life, with {share} for the survivor afterwards."
            )
            if result.client.accounts
            else marked(
                "The annuities are on the client's life, with {share} for the partner afterwards."
            ),
            share=share,
        )
    if not result.client.country:
        yield tr(
            "A pooled contract, which pays credits for survival on invested savings, is not on "
            "sale everywhere."
        )


def _table(result: Options, formatter: Formatter) -> Table:
    options, client = result.options, result.client

    def of(title: str, name: str) -> Any:
        return column(title, _MONEY, (getattr(option, name) for option in options))

    return Table(
        tr("The options side by side"),
        [
            column(tr("Option"), Unit.TEXT, _lettered(options, formatter)),
            of(tr("Income at {age}", age=client.ages[client.pension_year]), "first_spending"),
            of(tr("Bad case at {age}", age=result.late_age), "late_bad_case"),
            *([of(tr("One alone"), "survivor_spending")] if client.has_partner else []),
            column(
                tr("Savings end"),
                Unit.NUMBER,
                (formatter.chance(o.run_out_chance) for o in options),
            ),
            of(tr("Heirs now"), "heirs_now"),
            of(tr("Heirs at {age}", age=result.expected_age), "heirs_later"),
            of(tr("Most forfeited"), "forfeit"),
            column(tr("Sure income"), _MONEY, (option.sure_income or None for option in options)),
            column(
                tr("Worth in savings"),
                _MONEY,
                (tr("Advised") if o.is_advised else o.worth for o in options),
            ),
        ],
        tr(
            "Amounts are after any tax. “Savings end” is the chance of that while someone lives. "
            "“Most forfeited” is the most that a death leaves with the insurer. The worth is "
            "beside the advised plan."
        ),
        tr(_GROUP),
        [Action(tr("Advise"), option.changes) if option.changes else None for option in options],
    )


def _chart(result: Options, formatter: Formatter) -> Chart:
    options, title = result.options, tr("Income against what the heirs get")
    heirs = np.array([option.heirs_later for option in options])
    incomes = np.array([option.first_spending for option in options])
    advised = np.array([option.is_advised for option in options])
    names = _lettered(options, formatter)
    marks: list[Mark] = [
        Points(
            heirs[~advised],
            incomes[~advised],
            colour=colours.BLUE,
            hollow=True,
            label=tr("Other options"),
        ),
        Points(
            heirs[advised], incomes[advised], colour=colours.ORANGE, radius=5, label=tr("Advised")
        ),
        Labels(heirs, incomes, list(ascii_uppercase[: len(options)]), colour=colours.INK),
    ]
    across = tr("Heirs get at {age}", age=result.expected_age)
    upwards = tr("Income at {age}", age=result.client.ages[result.client.pension_year])
    table = [
        column(tr("Option"), Unit.TEXT, names),
        column(across, _MONEY, heirs),
        column(upwards, _MONEY, incomes),
    ]
    return Chart(
        "options",
        title,
        tr(
            "Medians. A high first income may not last, so read it with the bad case. The scale "
            "does not start at zero."
        ),
        Axis(across, Unit.MONEY),
        Axis(upwards, Unit.MONEY, from_zero=False),
        marks,
        Table(title, table),
        tr(_GROUP),
        (heirs, incomes),
    )
