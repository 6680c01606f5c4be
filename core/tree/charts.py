"""The tree program's charts: the paper's box plots (Figures 4 and 5) and its tree (Figure 2)."""

import numpy as np

from core.numerics.arrays import Floats, Integers
from core.plan_view.ages import shown_years
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, DOTTED, Axis, Bars, Chart, Line, Mark, Points
from core.presentation.tables import Table, column
from core.text.translation import tr
from core.text.units import Unit
from core.tree.end_effect import Beyond
from core.tree.model import TreeProgram
from core.tree.summary import Series
from core.tree.tables import (
    BEYOND,
    SECOND_OPINION,
    TREE,
    beyond_table,
    fragment_table,
    middle_path,
    plan_means,
)


def income_chart(result: TreeProgram) -> Chart:
    paid = np.flatnonzero(result.paying)
    floor = result.client.income_floor * result.price_index[paid]
    marks, table = _boxes(result, result.income, plan_means(result, result.plan.income), paid)
    if floor.any():
        marks.append(_floor(paid, floor))
    return Chart(
        "tree_income",
        tr("Income on the trees"),
        tr(
            "Yearly income, state pension included, over the scenarios of all the trees. Where "
            "the two methods agree, the dot and the ring are level."
        ),
        _stage_axis(result, paid),
        Axis(tr("Income a year"), Unit.MONEY),
        marks,
        table,
        tr(SECOND_OPINION),
    )


def savings_chart(result: TreeProgram) -> Chart:
    dates = np.arange(len(result.ages))
    marks, table = _boxes(result, result.savings, plan_means(result, result.plan.savings), dates)
    if floor := result.client.savings_floor:
        marks.append(_floor(dates[-1:], floor * result.price_index[-1:]))
    return Chart(
        "tree_savings",
        tr("Savings on the trees"),
        tr(
            "Savings before each stage's payments, over the scenarios of all the trees. A floor "
            "on savings applies at the last age only."
        ),
        _stage_axis(result, dates),
        Axis(tr("Savings"), Unit.MONEY),
        marks,
        table,
        tr(SECOND_OPINION),
    )


def allocation_chart(result: TreeProgram) -> Chart:
    dates, weights = np.arange(len(result.ages) - 1), result.allocation[:-1]
    names = result.client.assumptions.asset_titles
    title = tr("Allocation by stage")
    shares = [column(name, Unit.WHOLE_PERCENT, w) for name, w in zip(names, weights.T, strict=True)]
    tops = np.cumsum(weights[:, ::-1], axis=1)[:, ::-1]
    return Chart(
        "tree_allocation",
        title,
        tr("How the savings are invested at the start of each stage, on average."),
        _stage_axis(result, dates),
        Axis(tr("Share of savings"), Unit.PERCENT, (0, 1)),
        [
            Bars(dates - 0.35, dates + 0.35, top - share, top, colour=colour, label=name)
            for top, share, name, colour in zip(
                tops.T, weights.T, names, colours.ramp(len(names)), strict=True
            )
        ],
        Table(title, [column(tr("Age"), Unit.AGE, result.ages[:-1]), *shares]),
        tr(TREE),
    )


def fragment_chart(result: TreeProgram) -> Chart:
    savings = [
        index * amounts
        for index, amounts in zip(result.price_index, result.first_tree.savings, strict=True)
    ]
    path, dates = middle_path(result), np.arange(len(result.ages), dtype=float)
    along = np.array([amounts[node] for amounts, node in zip(savings, path, strict=True)])
    fans = [
        amounts[nodes.parents == parent]
        for amounts, nodes, parent in zip(
            savings[1:], result.first_tree.tree.nodes[1:], path, strict=False
        )
    ]
    starts, ends = dates[:-1].repeat(result.shape.branching), np.concatenate(fans)
    strokes = builders.segments(
        starts, along[:-1].repeat(result.shape.branching), starts + 1.0, ends
    )
    return Chart(
        "tree_fragment",
        tr("A fragment of one tree"),
        tr(
            "Each stage branches into a few market outcomes, and each outcome has its own "
            "decisions. Only the branches from a middling outcome are drawn."
        ),
        _stage_axis(result, dates.astype(int)),
        Axis(tr("Savings"), Unit.MONEY),
        [
            Line(*strokes, colour=colours.GREY, width=1, label=tr("Branches")),
            Points(starts + 1.0, ends, colour=colours.GREY, hollow=True),
            Line(dates, along, colour=colours.BLUE, label=tr("A middling scenario")),
            Points(dates, along, colour=colours.BLUE),
        ],
        fragment_table(result),
        tr(TREE),
    )


def beyond_charts(result: TreeProgram, beyond: Beyond) -> list[Chart]:
    shown = slice(max(shown_years(result.client).stop - result.schedule.horizon, 2))
    later_ages, stage_ages = np.array(beyond.ages[shown], float), np.array(result.ages, float)

    def chart(name: str, title: str, axis: str, later: Floats, dates: slice) -> Chart:
        series, planned = getattr(result, name), getattr(result.plan, name)
        first_age = result.client.payout_age if name == "income" else result.client.age
        ages = np.arange(first_age, max(later_ages[-1], first_age) + 1).astype(int)
        years, after = ages - result.client.age, later_ages >= first_age
        plan = planned.mean[years] * result.client.price_index(years)
        return Chart(
            f"tree_beyond_{name}",
            title,
            tr(
                "Means. After the last stage the closed form takes over, with no floors and no "
                "limits on weights."
            ),
            builders.age_axis(ages.astype(float)),
            Axis(axis, Unit.MONEY),
            [
                Points(
                    stage_ages[dates], series.mean[dates], colour=colours.BLUE, label=tr("Trees")
                ),
                Line(
                    later_ages[after],
                    later[shown][after],
                    colour=colours.BLUE,
                    label=tr("Closed form"),
                ),
                Line(
                    ages * 1.0,
                    plan,
                    colour=colours.ORANGE,
                    dashes=DASHED,
                    label=tr("Lifetime plan"),
                ),
            ],
            beyond_table(result, beyond, shown),
            tr(BEYOND),
        )

    paid = slice(result.paying.count(False), None)
    return [
        chart(
            "income", tr("Mean income beyond the horizon"), tr("Income a year"), beyond.income, paid
        ),
        chart(
            "savings",
            tr("Mean savings beyond the horizon"),
            tr("Savings"),
            beyond.savings,
            slice(None),
        ),
    ]


def _stage_axis(result: TreeProgram, dates: Integers) -> Axis:
    """Stages are evenly spaced, or a one-year stage would have no room for its box."""
    ticks = [(float(date), str(result.ages[date])) for date in dates]
    return Axis(tr("Age"), Unit.AGE, (dates[0] - 0.6, dates[-1] + 0.6), ticks)


def _boxes(
    result: TreeProgram, series: Series, planned: Floats, dates: Integers
) -> tuple[list[Mark], Table]:
    x, spread = dates * 1.0, series.spread.map(lambda values: values[dates])
    lowest, money = series.lowest[dates], Unit.PROJECTED_MONEY
    marks = [
        *builders.boxes(x, spread, min(0.5, 0.25 * len(dates))),
        Line(
            *builders.segments(x, lowest, x, spread.p5),
            colour=colours.GREY,
            dashes=DOTTED,
            width=1.5,
            label=tr("To the worst case"),
        ),
        Points(x - 0.04, spread.mean, colour=colours.INK, label=tr("Mean")),
        Points(
            x + 0.04, planned[dates], colour=colours.ORANGE, hollow=True, label=tr("Plan's mean")
        ),
    ]
    columns = [
        column(tr("Age"), Unit.AGE, np.array(result.ages)[dates]),
        column(tr("Worst case"), money, lowest),
        *builders.spread_columns(spread, money),
        column(tr("Mean"), money, spread.mean),
        column(tr("Lifetime plan's mean"), money, planned[dates]),
    ]
    return marks, Table(tr("The spread over the scenarios"), columns)


def _floor(dates: Integers, amounts: Floats) -> Line:
    strokes = builders.segments(dates - 0.5, amounts, dates + 0.5, amounts)
    return Line(*strokes, colour=colours.PURPLE, dashes=DASHED, label=tr("Floor"))
