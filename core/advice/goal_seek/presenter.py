"""The advised plan's gap, and what would close it."""

from collections.abc import Iterator
from functools import reduce
from typing import Any

from core.advice.goal_seek import charts
from core.advice.goal_seek.model import LATEST_RETIREMENT, GoalSeek
from core.household import career
from core.household.plausibility import input_warnings
from core.presentation.result import Figure, Panel, Presentation
from core.text.formatting import Formatter, round_down
from core.text.translation import marked, tr

_MANY_YEARS = 10
_NOTABLY_WIDER = 1.25
# How to pull each lever, and what to say when that is not enough.
_WAYS = {
    "contribution_rate": (
        # Translators: a noun phrase, listed in {ways}.
        marked("paying in {value} of salary"),
        marked("No contribution reaches it, not even all the pay."),
    ),
    "retirement_age": (
        # Translators: a noun phrase, listed in {ways}.
        marked("retiring at {value}"),
        marked("No retirement age up to {latest} reaches it."),
    ),
    # Translators: a noun phrase, listed in {ways}.
    "savings": (marked("savings of {value} today"), marked("No amount in the pension reaches it.")),
    "more_free_savings": (
        # Translators: a noun phrase, listed in {ways}.
        marked("{value} more outside the pension"),
        marked("Nor does any amount of other savings."),
    ),
}


def record(result: GoalSeek) -> dict[str, Any]:
    answers = dict.fromkeys(_WAYS) | {name: lever.answer for name, lever in result.levers.items()}
    reach = result.reach
    return answers | {
        "age": result.age,
        "goal": result.goal,
        "chance_today": reach.chance,
        "ages": reach.ages,
        "chances": reach.chances.tolist(),
        "missed_ages": reach.missed_ages(result.client.goal_chance),
        "contribution_cost": result.contribution_cost,
        "gap": result.gap.record(),
    }


def present(result: GoalSeek, formatter: Formatter) -> Presentation:
    client, warnings = result.client, input_warnings(result.client, formatter)
    if not result.goal or not client.has_goal:
        headline = tr("There is no goal yet. Enter the yearly income that is wanted.")
        return Presentation(headline, warnings=warnings)
    figures = [
        Figure(tr(label), tr("Out of reach") if lever.answer is None else lever.answer, unit)
        for name, lever in result.levers.items()
        for label, unit, _ in [charts.LEVERS[name]]
    ]
    return Presentation(
        headline=_headline(result, formatter),
        explanation=list(_explanation(result, formatter)),
        panels=[Panel(tr("The least needed") if result.is_met else tr("Any one of"), figures)],
        warnings=warnings,
        charts=[
            *charts.gap_charts(result, formatter),
            *(charts.lever_chart(result, *each, formatter) for each in result.levers.items()),
        ],
        derived={
            "goal_income": float(round_down(client.usual_goal)),
            "state_pension_age": career.state_pension_age(client),
        },
    )


def _headline(result: GoalSeek, formatter: Formatter) -> str:
    values = {
        "goal": formatter.money(result.goal),
        "chance": formatter.percent(result.client.goal_chance),
        "last": result.reach.ages[-1],
        "ways": _ways(result, formatter),
    }
    if result.is_met:
        return tr(
            "The plan gives {goal} a year until {last}, in {chance} of cases or more.", **values
        )
    if values["ways"]:
        # Translators: {ways} lists "retiring at 70" and the like; it may follow a colon.
        return tr(
            "For {goal} a year until {last}, in {chance} of cases, it takes {ways}.", **values
        )
    return tr("No single change gives {goal} a year until {last}, in {chance} of cases.", **values)


def _ways(result: GoalSeek, formatter: Formatter) -> str:
    ways = [
        tr(_WAYS[name][0], value=formatter.show(lever.answer, charts.LEVERS[name][1]))
        for name, lever in result.levers.items()
        if lever.answer is not None
    ]
    return reduce(_either, ways) if ways else ""


def _either(one: str, other: str) -> str:
    return tr("{one}, or {other}", one=one, other=other)


def _explanation(result: GoalSeek, formatter: Formatter) -> Iterator[str]:
    client, reach = result.client, result.reach
    missed = reach.missed_ages(client.goal_chance)
    if outlasts_the_term := missed and missed[-1] - client.age >= client.account_years:
        yield tr(
            "The savings make their last payment at {age}, so more of them would not help "
            "after that. A longer term or an annuity would pay in those years.",
            age=client.ages[client.account_years - 1],
        )
    rate, more = client.own_contribution_rate, result.contribution_cost
    if more and client.total_contribution_rate > rate:
        yield tr(
            "That share is without the TFR, and is {today} today.", today=formatter.percent(rate, 1)
        )
    if result.contribution_cost and client.is_taxed:
        yield tr(
            "Paying in that much lowers this year's pay by {cost}, after tax.",
            cost=formatter.money(result.contribution_cost),
        )
    if missed:
        yield _on_the_missed_years(missed, reach.ages[-1])
    if reach.chance < 1:
        yield tr(
            "As things stand, its chance is lowest at {age}: {chance}.",
            age=result.age,
            chance=formatter.chance(reach.chance),
        )
    gap = result.gap[reach.ages.index(result.age)]
    if gap.p50 == gap.p95 > 0:
        yield tr("The gap then is {gap} a year.", gap=formatter.money(float(gap.p50)))
    elif gap.p95 > 0:
        yield tr(
            marked("The gap then is about {median} a year; in 1 case in 20, over {bad}.")
            if gap.p50 > 0
            else marked("There is usually no gap then; in 1 case in 20, it is over {bad} a year."),
            median=formatter.money(float(gap.p50)),
            bad=formatter.money(float(gap.p95)),
        )
    widest = int((result.gap.p50 / client.price_index(range(len(reach.ages)))).argmax())
    if result.gap.p50[widest] > _NOTABLY_WIDER * max(float(gap.p50), 0.0) and reach.chance < 0.5:
        yield tr(
            "The gap is widest at {age}: about {gap} a year.",
            age=reach.ages[widest],
            gap=formatter.money(result.gap.p50[widest]),
        )
    for name, lever in result.levers.items():
        if lever.answer is None and not outlasts_the_term:
            yield tr(_WAYS[name][1], latest=LATEST_RETIREMENT)
    falls = client.payout_shape == "falling" and client.impatience is None
    is_missed_late = reach.ages[-1] in missed and len(reach.ages) > _MANY_YEARS
    if falls and is_missed_late and not client.chosen_income:
        yield tr(
            "The income is planned to fall with age, so it must start above the goal. A level one "
            "may need less saving."
        )
    if (target := _target_on_retiring_later(result)) is not None:
        yield tr(
            "That retirement age is for today's goal. The later salary would raise the target to "
            "{target}, which can take longer.",
            target=formatter.money(target),
        )
    paying = result.levers.get("contribution_rate")
    if result.is_met and paying and paying.answer == 0:
        yield tr(
            "No further contributions are needed for it, if pay and the state pension turn out "
            "as assumed. Saving is the margin in case they do not."
        )
    elif result.is_met and (ways := _ways(result, formatter)):
        # Translators: {ways} lists "retiring at 70" and the like; it may follow a colon.
        yield tr("The least that would do is {ways}.", ways=ways)
        yield tr("That is no advice to save less: it leaves no margin for lower pay or pensions.")
    has_others = (
        client.total_savings > client.pension_savings if client.accounts else client.free_savings
    )
    if has_others and result.levers["savings"].answer and not result.is_met:
        yield tr(
            "The savings named are those in the pension, now {savings}. The other savings come "
            "on top.",
            savings=formatter.exact_money(client.pension_savings),
        )
    follows = client.has_notional_account and not client.state_pension_age
    if client.working_years and client.state_pension != 0 and not follows:
        yield tr(
            marked("Whatever the retirement age, the state pension stays as stated, from {age}.")
            if client.state_pension
            else marked("Whatever the retirement age, the state pension starts at {age}."),
            age=career.state_pension_age(client),
        )
    if client.has_partner:
        yield tr("The goal is for the two together. Only the client's own figures are moved.")
    if client.is_taxed:
        yield tr(
            marked("The goal and the incomes here are after tax.")
            if client.goal_is_after_tax
            else marked("The goal and the incomes here are before tax.")
        )


def _target_on_retiring_later(result: GoalSeek) -> float | None:
    """None unless the goal is a target that rises with the retirement age that is needed."""
    client, lever = result.client, result.levers.get("retirement_age")
    if not lever or lever.answer is None or client.goal_income is not None:
        return None
    later = career.retiring_at(client, int(lever.answer)).usual_goal
    return client.shown_at(result.age, later) if later > client.usual_goal else None


def _on_the_missed_years(missed: list[int], last: int) -> str:
    first, final = missed[0], missed[-1]
    if final - first >= len(missed):
        sentence = marked("The goal is missed in {count} of the years from {first} to {final}.")
    elif final == last:
        sentence = marked("The goal is missed from {first} on.")
    elif first == final:
        sentence = marked("The goal is missed at {first}.")
    else:
        sentence = marked("The goal is missed for {count} years, from {first} to {final}.")
    return tr(sentence, count=len(missed), first=first, final=final)
