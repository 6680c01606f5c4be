"""The gap by age and in its leanest year, and the income against each lever."""

from dataclasses import replace
from typing import Any

import numpy as np

from core.advice.goal_seek.model import GoalSeek, Lever
from core.plan_view.ages import age_axis
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, Axis, Chart, Line, Mark, Points, Rule
from core.presentation.tables import Table, column
from core.text.formatting import Formatter
from core.text.translation import marked, tr
from core.text.units import Unit

GAP, REMEDIES = marked("The gap"), marked("Remedies")
LEVERS = {
    "contribution_rate": (marked("Paid in"), Unit.PERCENT, marked("Income by contribution")),
    "retirement_age": (marked("Retirement age"), Unit.AGE, marked("Income by retirement age")),
    "savings": (marked("Savings"), Unit.MONEY, marked("Income by savings")),
    "more_free_savings": (
        marked("More outside it"),
        Unit.MONEY,
        marked("Income by other savings"),
    ),
}
"""Each one's label, its unit and the title of its chart."""


def gap_charts(result: GoalSeek, formatter: Formatter) -> list[Chart]:
    if np.ptp(result.binding_incomes) < 1:  # A histogram of one bar says less than the words.
        return [_gap_by_age(result)]
    return [_gap_by_age(result), _binding_year(result, formatter)]


def _gap_by_age(result: GoalSeek) -> Chart:
    ages = np.array(result.reach.ages, float)
    chart = builders.fan_chart(
        "gap_by_age",
        tr("The gap by age"),
        tr("How far the advised plan falls short of the goal. Below zero, it gives more."),
        age_axis(result.client, ages),
        Axis(tr("Gap a year"), Unit.MONEY),
        ages,
        result.gap,
        [Rule(0, colour=colours.ORANGE, dashes=DASHED, label=tr("Goal reached"))],
        tr(GAP),
    )
    gap, money = result.gap, Unit.PROJECTED_MONEY
    columns = [
        chart.table.columns[0],
        column(tr("Gap, median"), money, gap.p50),
        column(tr("Gap, 1 in 20 above"), money, gap.p95),
        column(tr("Goal reached"), Unit.WHOLE_PERCENT, result.reach.chances),
    ]
    return replace(chart, table=replace(chart.table, columns=columns))


def _binding_year(result: GoalSeek, formatter: Formatter) -> Chart:
    title = tr("Income at {age} against the goal", age=result.age)
    return builders.pension_histogram(
        "binding_year", title, result.binding_incomes, result.goal, 0, formatter, tr(GAP)
    )


def lever_chart(result: GoalSeek, name: str, lever: Lever, formatter: Formatter) -> Chart:
    label, unit, title = LEVERS[name]
    # The search may have overshot by far, and that would squeeze the chart.
    further = [value for value in lever.tried if value > lever.today]
    end = max(lever.today, max(further[:2], default=0) if lever.answer is None else lever.answer)
    tried = {value: income for value, income in lever.tried.items() if value <= end}
    values, incomes = np.array(list(tried), dtype=float), np.array(list(tried.values()))

    def point(value: float) -> tuple[Any, Any]:
        return np.array([value]), np.array([tried[value]])

    marks: list[Mark] = [
        Rule(result.goal, colour=colours.ORANGE, dashes=DASHED, label=tr("Goal")),
        Line(values, incomes, colour=colours.BLUE),
        Points(*point(lever.today), colour=colours.BLUE, label=tr("Today")),
    ]
    if lever.answer is not None:
        needed = tr("Needed: {value}", value=formatter.show(lever.answer, unit))
        marks.append(Points(*point(lever.answer), colour=colours.GREEN, hollow=True, label=needed))
    margin = 0.05 * (values[-1] - values[0])
    table = [column(tr(label), unit, values), column(tr("Income"), Unit.PROJECTED_MONEY, incomes)]
    return Chart(
        name,
        tr(title),
        tr(
            "What the leanest year reaches in {chance} of cases. Straight lines join the values "
            "that were tried, and the scale does not start at zero.",
            chance=formatter.percent(result.client.goal_chance),
        ),
        Axis(tr(label), unit, (values[0] - margin, values[-1] + margin)),
        Axis(tr("Income a year"), Unit.MONEY, from_zero=False),
        marks,
        Table(tr(title), table),
        tr(REMEDIES),
    )
