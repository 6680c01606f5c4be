"""The income that lasts, the target's chance, and the remedies."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np

from core.advice.advised.wording import target_lasts
from core.advice.gap_by_drawing.model import DrawnGap
from core.advice.gap_by_drawing.remedies import Remedy
from core.advice.goal_seek.charts import GAP, REMEDIES
from core.advice.outlook import take_home
from core.household import career
from core.household.client import Client
from core.household.members import PARTNER
from core.household.plausibility import input_warnings
from core.plan import lasting
from core.plan.accounts import AccountsPlan
from core.plan_view.accounts.wording import on_unfunded_years
from core.plan_view.ages import age_axis, age_title, ages_in, shown_years
from core.plan_view.charts import target_chart
from core.presentation.charts import colours
from core.presentation.charts.chart import Axis, Chart, Line
from core.presentation.result import Presentation
from core.presentation.tables import Action, Table, column
from core.text.formatting import Formatter, round_down
from core.text.translation import marked, tr, tr_list
from core.text.units import Unit

# By the input, and whether there is a partner.
# Translators: noun phrases, listed in {ways}. A name may be "the client".
_WAYS = {
    ("contribution_rate", False): marked("paying in a further {value} of salary"),
    ("contribution_rate", True): marked("{name} paying in a further {value} of salary"),
    ("retirement_age", False): marked("retiring at {value}"),
    ("retirement_age", True): marked("{name} retiring at {value}"),
}


def record(gap: DrawnGap) -> dict[str, Any]:
    remedies = [
        {"changes": _as_json(each.changes), "chance": each.chance, "enough": each.enough}
        for each in gap.remedies or ()
    ]
    return {"lasting_income": gap.lasting_income * _index(gap), "remedies": remedies}


def _as_json(changes: dict[str, Any]) -> dict[str, Any]:
    accounts = changes.get("accounts")
    return changes | {"accounts": list(map(dict, accounts))} if accounts else changes


def present(gap: DrawnGap, formatter: Formatter) -> Presentation:
    plan, client = gap.advised.plan, gap.advised.entered
    headline = tr(
        marked("{amount} a year after tax lasts for life in {chance} of cases.")
        if client.is_taxed
        else marked("{amount} a year lasts for life in {chance} of cases."),
        amount=formatter.money(_shown_lasting(gap)),
        chance=formatter.percent(client.goal_chance),
    )
    if isinstance(plan, AccountsPlan):
        headline = " ".join([*on_unfunded_years(plan), headline])
    warnings = input_warnings(client, formatter)
    if not gap.goal:
        explanation = [
            tr("There is no goal yet. Enter the yearly income that is wanted."),
            *_on_a_survivor(gap, formatter),
        ]
        return Presentation(headline, explanation, warnings=warnings)
    return Presentation(
        headline=f"{headline} {target_lasts(plan, gap.goal, gap.chance, formatter)}",
        explanation=list(_explanation(gap, formatter)),
        warnings=warnings,
        charts=[
            replace(each, group=tr(GAP)) for each in (_by_age(gap), target_chart(plan, formatter))
        ],
        tables=[_table(gap, formatter)] if _helpful(gap) else [],
        derived={
            "goal_income": float(round_down(client.usual_goal)),
            "state_pension_age": career.state_pension_age(client),
        },
    )


def _index(gap: DrawnGap) -> float:
    return float(gap.advised.plan.price_index[gap.advised.entered.pension_year])


def _shown_lasting(gap: DrawnGap) -> float:
    """It must not round to a target that does not last."""
    income, goal = (
        float(round_down(each * _index(gap))) for each in (gap.lasting_income, gap.goal)
    )
    return income if gap.is_met or income < goal or not goal else goal * (1 - 1e-6)


def _explanation(gap: DrawnGap, formatter: Formatter) -> Iterator[str]:
    client = gap.advised.entered
    if gap.remedies is None:
        yield tr("Working out the remedies…")
    elif enough := [each for each in gap.remedies if each.enough]:
        ways = (_in_words(client, each, formatter) for each in enough)
        yield tr(
            # Translators: {ways} lists "retiring at 70" and the like; it may follow a colon.
            "For the target to last in {chance} of cases, it takes {ways}.",
            chance=formatter.percent(client.goal_chance),
            ways=reduce(lambda one, other: tr("{one}, or {other}", one=one, other=other), ways),
        )
    elif gap.remedies:
        best = gap.remedies[-1]  # The most that can be done.
        yield tr(
            # Translators: {ways} lists "retiring at 70" and the like; it may follow a colon.
            "No likely remedy closes the gap. With {ways}, {amount} a year would last.",
            ways=_in_words(client, best, formatter),
            amount=formatter.money(
                lasting.lasting_income(best.plan, gap.lasting_income) * _index(gap)
            ),
        )
    elif not gap.is_met:
        yield tr("With no more work or paying in, the target must come down.")
    years = shown_years(client)
    if (
        not (gap.is_met or client.chosen_income)
        and (ended := np.flatnonzero(gap.lasted[years] < 0.5)).size
    ):
        yield tr(
            "As things stand, the target would typically fall short from {age}. Its chance counts "
            "a death before then as lasting.",
            age=client.age + max(int(ended[0]), client.payout_year),
        )
    if not client.chosen_income:
        yield tr(
            "This tests a fixed income on the advised products. The plan's own income follows the "
            "markets, and so differs."
        )
    if client.legacy:
        yield tr("The fixed income may use up what is wished for the heirs.")
    yield from _on_a_survivor(gap, formatter)
    later = (each.plan.client for each in gap.remedies or () if each.plan.client.payout_year)
    if any(key.endswith("state_pension") for each in _helpful(gap) for key in each.changes):
        yield tr(
            "Working past the state pension age defers that pension, and raises it. The rise is "
            "our estimate: ask for an official one."
        )
    elif any(each.payout_age > career.state_pension_age(each) for each in later):
        yield tr(
            "Working on past the state pension age, the remedies count that pension as spent. "
            "Saving or deferring it would close the gap sooner."
        )
    if any(each.plan.client.usual_goal > client.usual_goal for each in gap.remedies or ()):
        yield tr(
            "A later retirement raises the last salary, and the target to at most {amount}.",
            amount=formatter.money(
                max(lasting.goal_after_tax(e.plan) for e in gap.remedies or ()) * _index(gap)
            ),
        )


def _on_a_survivor(gap: DrawnGap, formatter: Formatter) -> Iterator[str]:
    plan, client = gap.advised.plan, gap.advised.entered
    bad_case = (plan.spending.p5 / plan.price_index)[shown_years(client, client.payout_year)]
    if client.has_partner and gap.lasting_income < np.median(bad_case):
        yield tr(
            "What lasts is less than the two have even in the bad case, since {share} of it must "
            "also last for a survivor.",
            share=formatter.percent(client.survivor_need),
        )
    elif client.has_partner and gap.goal:
        yield tr(
            "The target is for the two together, and a survivor needs {share} of it.",
            share=formatter.percent(client.survivor_need),
        )


def _in_words(client: Client, remedy: Remedy, formatter: Formatter) -> str:
    ways = []
    for key, value in remedy.changes.items():
        if phrase := _WAYS.get((key.removeprefix(PARTNER), client.has_partner)):
            shown = (
                formatter.percent(value - getattr(client, key)) if key.endswith("rate") else value
            )
            ways.append(tr(phrase, name=client.names[key.startswith(PARTNER)], value=shown))
    # Translators: a noun phrase, listed in {ways}.
    return tr_list([*ways, *[tr("keeping to the advised terms")] * remedy.keeps_the_choices])


def _helpful(gap: DrawnGap) -> list[Remedy]:
    """Working longer can raise a target that follows the salary by more than it adds."""
    return [each for each in gap.remedies or () if each.chance >= gap.chance]


def _table(gap: DrawnGap, formatter: Formatter) -> Table:
    client, remedies = gap.advised.entered, _helpful(gap)
    titles = [_in_words(client, each, formatter) for each in remedies]
    rates = (
        {n: v for n, v in e.changes.items() if n.endswith("contribution_rate")} for e in remedies
    )
    costs = [take_home(client) - take_home(client.changed(**each)) for each in rates]
    return Table(
        tr("Remedies"),
        [
            column(tr("Remedy"), Unit.TEXT, (each[:1].upper() + each[1:] for each in titles)),
            column(
                tr("The target lasts"),
                Unit.NUMBER,
                (formatter.chance(each.chance) for each in remedies),
            ),
            column(
                tr("Less pay a year"),
                Unit.PROJECTED_MONEY,
                (each if each >= 1 else None for each in costs),
            ),
        ],
        tr("Each is tested on its own best plan. The pay is this year's, after tax."),
        tr(REMEDIES),
        actions=[Action(tr("Apply"), each.changes) for each in remedies],
    )


def _by_age(gap: DrawnGap) -> Chart:
    client, title = gap.advised.entered, tr("How long the target lasts")
    years = shown_years(client, client.payout_year)
    ages, label = ages_in(client, years), tr("Still paid in full")
    lasts = gap.lasted[years]
    return Chart(
        "gap_by_age",
        title,
        tr(
            marked(
                "If it is drawn every year and both live: the share of cases in which it has "
                "always been paid."
            )
            if client.has_partner
            else marked(
                "If it is drawn every year: the share of cases in which it has always been paid, "
                "for someone alive at that age."
            )
        ),
        age_axis(client, ages),
        Axis(tr("Share of cases"), Unit.PERCENT, (0, 1)),
        [Line(ages, lasts, colour=colours.BLUE)],
        Table(
            title,
            [column(age_title(client), Unit.AGE, ages), column(label, Unit.WHOLE_PERCENT, lasts)],
        ),
    )
