"""What it takes to reach the goal, in words and a chart for each lever."""

from typing import Any

import numpy as np

from core.advice.goal_seek.model import LATEST_RETIREMENT, GoalSeek, Lever
from core.household import career
from core.household.plausibility import input_warnings
from core.presentation.charts import colours
from core.presentation.charts.chart import DASHED, Axis, Chart, Line, Mark, Points, Rule
from core.presentation.result import Figure, Panel, Presentation
from core.presentation.tables import Table, column
from core.text.formatting import Formatter, round_down
from core.text.translation import tr
from core.text.units import Unit

# Each lever's label and unit, how to pull it, and what to say when that is not enough.
_LEVERS = {
    "contribution_rate": (
        "Paid in",
        Unit.PERCENT,
        "paying in {} of salary",
        "No contribution reaches it, not even the whole salary.",
    ),
    "retirement_age": (
        "Retirement age",
        Unit.AGE,
        "retiring at {}",
        f"No retirement age up to {LATEST_RETIREMENT} reaches it.",
    ),
    "savings": ("Savings", Unit.MONEY, "savings of {} today", "No amount of savings reaches it."),
}


def record(result: GoalSeek) -> dict[str, Any]:
    answers = dict.fromkeys(_LEVERS) | {name: lever.answer for name, lever in result.levers.items()}
    return {"age": result.age, "goal": result.goal, "chance_today": result.chance_today} | answers


def present(result: GoalSeek, formatter: Formatter) -> Presentation:
    client = result.client
    if not result.goal:
        return Presentation("There is no goal yet. Enter the yearly income that is wanted.")
    ways, refusals, figures = [], [], []
    for name, lever in result.levers.items():
        label, unit, way, refusal = _LEVERS[name]
        figures.append(
            Figure(label, "Out of reach" if lever.answer is None else lever.answer, unit)
        )
        if lever.answer is None:
            refusals.append(refusal)
        else:
            ways.append(way.format(formatter.show(lever.answer, unit)))
    goal = (
        f"{formatter.money(result.goal)} a year in {formatter.percent(client.goal_chance)} of cases"
    )
    warnings = input_warnings(client, formatter)
    if (
        client.working_years
        and client.state_pension
        and not (client.state_pension_age or client.country)
    ):
        warnings.append("The state pension is taken to be the same at every retirement age.")
    today = (
        f"As things stand, the goal is reached at {result.age} in "
        f"{formatter.chance(result.chance_today)} of cases."
    )
    explanation, options = [today, *refusals], ", or ".join(ways)
    if client.has_partner:
        explanation.append(
            tr("The goal is for the two together. Only the client's own figures are moved.")
        )
    if client.is_taxed:
        explanation.append(
            tr("The goal and the incomes here are after tax.")
            if client.goal_is_after_tax
            else tr("The goal and the incomes here are before tax.")
        )
    is_met = result.chance_today >= client.goal_chance
    if is_met:
        headline = f"The plan already gives {goal}."
        if ways:
            explanation.append(f"It would still do so with just one of these: {options}.")
    else:
        headline = f"For {goal}, it takes {options}." if ways else f"No single change gives {goal}."
    return Presentation(
        headline=headline,
        explanation=explanation,
        panels=[Panel("The least needed" if is_met else "Any one of", figures)],
        warnings=warnings,
        charts=[_chart(result, name, lever, formatter) for name, lever in result.levers.items()],
        derived={"goal_income": float(round_down(career.household_target(client)))},
    )


def _chart(result: GoalSeek, name: str, lever: Lever, formatter: Formatter) -> Chart:
    label, unit, *_ = _LEVERS[name]
    # The search may have overshot by far, and that would squeeze the chart.
    end = np.inf if lever.answer is None else max(lever.answer, lever.today)
    tried = {value: income for value, income in lever.tried.items() if value <= end}
    values, incomes = np.array(list(tried), dtype=float), np.array(list(tried.values()))

    def point(value: float) -> tuple[Any, Any]:
        return np.array([value]), np.array([tried[value]])

    marks: list[Mark] = [
        Rule(result.goal, colour=colours.ORANGE, dashes=DASHED, label="Goal"),
        Line(values, incomes, colour=colours.BLUE),
        Points(*point(lever.today), colour=colours.BLUE, label="Today"),
    ]
    if lever.answer is not None:
        needed = f"Needed: {formatter.show(lever.answer, unit)}"
        marks.append(Points(*point(lever.answer), colour=colours.GREEN, hollow=True, label=needed))
    margin = 0.05 * (values[-1] - values[0])
    title = (
        f"Income by {label.lower()}" if name != "contribution_rate" else "Income by contribution"
    )
    table = [column(label, unit, values), column("Income", Unit.PROJECTED_MONEY, incomes)]
    return Chart(
        name,
        title,
        f"The income that is reached in {formatter.percent(result.client.goal_chance)} of cases. "
        "Straight lines join the values that were tried.",
        Axis(label, unit, (values[0] - margin, values[-1] + margin)),
        Axis("Income a year", Unit.MONEY),
        marks,
        Table(title, table),
    )
