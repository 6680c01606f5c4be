"""The plan through history, in words."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np

from core.advice.history import charts
from core.advice.history.model import ThroughHistory
from core.household.plausibility import input_warnings
from core.presentation.result import Figure, Panel, Presentation
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_count, tr_list, tr_shipped
from core.text.units import Unit

_BAD_CASES_SHARE = 1 / 20
_WORST_NAMED = 3
# By whether it is the worst start, and whether there is a partner.
_LAGS = {
    (True, False): marked("The worst start, {start}, lags most at {age}, with {income} a year."),
    (False, False): marked("The start of {start} lags most at {age}, with {income} a year."),
    (True, True): marked(
        "The worst start, {start}, lags most when {client} is {age}, with {income} a year."
    ),
    (False, True): marked(
        "The start of {start} lags most when {client} is {age}, with {income} a year."
    ),
}


def record(result: ThroughHistory) -> dict[str, Any]:
    rule = result.rule
    return {
        "ages": result.plan.client.ages[: len(result.spending)],
        "starts": result.starts.years,
        "spending": result.spending.T.tolist(),
        "savings": result.savings.T.tolist(),
        "worst_start": result.worst_first[0],
        "below_bad_case": result.below_bad_case.sum(axis=1).tolist(),
        "wraps": result.starts.wraps,
        "lost_starts": result.starts.lost,
        "rule": rule
        and {
            "safe_withdrawal": rule.safe_withdrawal,
            "worst_start": rule.worst_start,
            "starts": len(rule.starts.years),
            "four_percent_lasts": rule.rule_of_thumb_lasts,
        },
    }


def present(result: ThroughHistory, formatter: Formatter) -> Presentation:
    client = result.plan.client
    return Presentation(
        headline=_on_a_start(result, formatter, result.worst_first[0]),
        explanation=list(_explanation(result, formatter)),
        panels=list(_rule_panel(result)),
        warnings=[*input_warnings(client, formatter), *_warnings(result)],
        charts=[charts.every_start(result), *charts.rule_by_start(result)],
        tables=[charts.year_by_year(result)],
        derived={"history_start": result.worst_first[0]},
    )


def _on_a_start(result: ThroughHistory, formatter: Formatter, start: int) -> str:
    """At the age where it is furthest below the plan's median."""
    if result.incomes_tie:
        return _on_what_is_left(result, formatter, start)
    client = result.plan.client
    own, fan = (
        result.spending[result.paying, result.starts.years.index(start)],
        result.plan.spending[result.paying],
    )
    year = int((own - fan.p50).argmin())
    income, bad = formatter.money(own[year]), formatter.money(fan.p5[year])
    if income == bad:
        verdict = marked("That is the plan's bad case.")
    elif own[year] < fan.p5[year]:
        verdict = marked("That is below the plan's bad case of {bad}.")
    else:
        verdict = marked("That is above the plan's bad case of {bad}.")
    sentence = tr(
        _LAGS[start == result.worst_first[0], client.has_partner],
        start=start,
        income=income,
        client=client.names[0],
        age=client.ages[result.paying][year],
    )
    return f"{sentence} {tr(verdict, bad=bad)}"


def _on_what_is_left(result: ThroughHistory, formatter: Formatter, start: int) -> str:
    client, same = result.plan.client, tr("Every start pays the same income.")
    left = tr(
        marked("The start of {start} leaves {savings} when {client} is {age}.")
        if client.has_partner
        else marked("The start of {start} leaves {savings} at {age}."),
        start=start,
        savings=formatter.money(result.savings_left[result.starts.years.index(start)]),
        client=client.names[0],
        age=client.ages[len(result.spending) - 1],
    )
    if start != result.worst_first[0]:
        return left
    return f"{same} {left} {tr('No start leaves less.')}" if _has_a_worst(result) else same


def _has_a_worst(result: ThroughHistory) -> bool:
    return not result.incomes_tie or bool(np.ptp(result.savings_left) >= 1)


def _explanation(result: ThroughHistory, formatter: Formatter) -> Iterator[str]:
    client, count = result.plan.client, len(result.starts.years)
    if result.followed != result.worst_first[0]:
        yield _on_a_start(result, formatter, result.followed)
    if (below := result.usually_below) is not None:
        yield tr_count(
            "In an average year, {below} of the {count} start is below the bad case; 1 in 20 "
            "would be {expected}.",
            "In an average year, {below} of the {count} starts are below the bad case; 1 in 20 "
            "would be {expected}.",
            count,
            below=formatter.number(below, 1),
            expected=formatter.number(count * _BAD_CASES_SHARE, 1),
        )
    if _has_a_worst(result):
        yield tr_count(
            "The worst start is {years}.",
            "The worst starts are {years}.",
            min(count, _WORST_NAMED),
            years=tr_list(list(map(str, result.worst_first[:_WORST_NAMED]))),
        )
    yield tr(
        "The starts overlap, and only a few are independent, so these are counts and not chances."
    )
    yield tr(
        marked("The returns are shifted to the assumed averages, so only their order is tested.")
        if client.history_means == "assumed"
        else marked("The returns are as they were, which may be kinder than the assumptions.")
    )
    if result.rule:
        yield tr_count(
            "The fixed rule draws equal amounts for {count} year, from {share} in stocks and the "
            "rest in bonds, after the fee and before tax, on the returns as they were.",
            "The fixed rule draws equal amounts for {count} years, from {share} in stocks and the "
            "rest in bonds, after the fee and before tax, on the returns as they were.",
            client.history_years,
            share=formatter.percent(client.current_stock_share),
        )
    known = ("stocks", "bonds", *["cash"] * bool(client.history.cash))
    chosen = client.assumptions
    if others := [
        tr_shipped(a.name)
        for a, stock in zip(chosen.assets, chosen.is_stock, strict=True)
        if not stock and a.kind not in known
    ]:
        yield tr(
            "The series has no returns for {assets}, so bonds stand in.", assets=tr_list(others)
        )
    if client.history.source.citation:
        yield tr(
            "{title}. Source: {source}.",
            title=client.history.shown_title,
            source=client.history.source,
        )


def _warnings(result: ThroughHistory) -> Iterator[str]:
    starts = result.starts
    if (result.usually_below or 0) > len(starts.years) * _BAD_CASES_SHARE:
        yield tr(
            "History fell below the bad case more often than 1 time in 20, so it may be too kind."
        )
    if starts.wraps:
        yield tr_count(
            "Few starts have {count} year of data, so the history wraps round to its beginning.",
            "Few starts have {count} years of data, so the history wraps round to its beginning.",
            len(starts.places),
        )
    if starts.lost:
        yield tr_count(
            "Gaps in the data cost the start of {years}.",
            "Gaps in the data cost the starts of {years}.",
            len(starts.lost),
            years=_in_runs(starts.lost),
        )


def _in_runs(years: list[int]) -> str:
    runs = (
        [year for _, year in run]
        for _, run in groupby(enumerate(years), lambda pair: pair[1] - pair[0])
    )
    return tr_list(
        [
            tr("{first} to {last}", first=run[0], last=run[-1]) if run[1:] else str(run[0])
            for run in runs
        ]
    )


def _rule_panel(result: ThroughHistory) -> Iterator[Panel]:
    if rule := result.rule:
        lasts = tr("{some} of {count}", some=rule.rule_of_thumb_lasts, count=len(rule.starts.years))
        yield Panel(
            tr("Alternative: a fixed rule"),
            [
                Figure(
                    tr("Safe withdrawal"),
                    math.floor(rule.safe_withdrawal * 1e4) / 1e4,
                    Unit.PERCENT,
                ),
                Figure(tr("Its worst start"), rule.worst_start, Unit.YEARS),
                Figure(tr("4% lasts in"), lasts, Unit.TEXT),
            ],
        )
