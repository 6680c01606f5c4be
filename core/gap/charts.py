"""The pension gap's charts and its table of retirement ages."""

from dataclasses import replace

import numpy as np

from core.gap.break_even import BreakEven
from core.gap.model import PensionGap
from core.household import career
from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, DOTTED, Axis, Chart, Line, Mark, Points, Rule
from core.presentation.tables import Table, column
from core.text.formatting import Formatter
from core.text.units import Unit

CLOSING, AGES, BREAK_EVEN = "Closing the gap", "Retirement age", "Break-even points"
_MARGIN = 0.025
_BREAK_EVEN_NAMES = {
    "conversion_rate": ("Gap by conversion rate", "Conversion rate"),
    "gdp_growth": ("Gap by GDP growth", "GDP growth a year"),
    "salary_growth": ("Gap by salary growth", "Salary growth a year"),
}


def charts(result: PensionGap, formatter: Formatter) -> list[Chart]:
    pension = _sure_pension_chart(result) if is_certain(result) else _histogram(result, formatter)
    if not result.shortfall.client.working_years:
        return [pension]
    curves = [_break_even_chart(curve, result.gap, formatter) for curve in result.break_evens]
    return [
        pension,
        _fund_chart(result),
        _risky_share_chart(result),
        _ages_chart(result),
        *curves,
    ]


def is_certain(result: PensionGap) -> bool:
    """Whether no risk is taken, so that every future gives the same pension."""
    return bool(np.isclose(result.total_pensions[0], result.total_pensions[-1]))


def retirement_age_table(result: PensionGap) -> Table:
    money = Unit.PROJECTED_MONEY
    rows = []
    for outcome in result.by_retirement_age:
        shortfall, total = outcome.shortfall, outcome.total_pension
        salary = career.final_salary(shortfall.client)
        rows.append(
            [
                shortfall.client.payout_age,
                round(shortfall.annuity_price, 2),
                outcome.target,
                shortfall.target / salary if salary else None,
                outcome.state_pension,
                shortfall.state_pension / salary if salary else None,
                float(total.p50),
                float(total.p5),
            ]
        )
    note = ""
    if not result.shortfall.client.has_notional_account:
        note = "The state pension stays at its own age. Any years before it are left out."
    headings = [
        ("Retires at", Unit.AGE),
        ("Annuity price", Unit.NUMBER),
        ("Target", money),
        ("Target, % of salary", Unit.WHOLE_PERCENT),
        ("State pension", money),
        ("State, % of salary", Unit.WHOLE_PERCENT),
        ("Total, median", money),
        ("Total, 1 in 20 below", money),
    ]
    return Table.of_rows("The gap by retirement age", headings, rows, note, AGES)


def _histogram(result: PensionGap, formatter: Formatter) -> Chart:
    return builders.pension_histogram(
        "total_pension",
        f"Pension at {result.shortfall.client.payout_age} against the target (target chasing)",
        result.total_pensions,
        result.target,
        result.state_pension,
        formatter,
        CLOSING,
    )


def _sure_pension_chart(result: PensionGap) -> Chart:
    total = float(result.total_pension.p50)
    amounts = {
        "State pension": result.state_pension,
        "Annuity": total - result.state_pension,
        "Together": total,
    }
    axis, places = builders.name_axis(list(amounts))
    title = f"Pension at {result.shortfall.client.payout_age} against the target (no risk taken)"
    headings = [("Pension", Unit.TEXT), ("A year", Unit.PROJECTED_MONEY)]
    return Chart(
        "total_pension",
        title,
        "The savings buy a fixed life annuity, and the pension is the same in every future.",
        Axis("Pension a year", Unit.MONEY),
        axis,
        [
            builders.level_bars(places, np.array([*amounts.values()]), colours.BLUE, "", 0.5),
            Rule(
                result.target, vertical=True, colour=colours.ORANGE, dashes=DASHED, label="Target"
            ),
        ],
        Table.of_rows(title, headings, [*amounts.items(), ("Target", result.target)]),
        CLOSING,
    )


def _ages_until_retirement(result: PensionGap) -> Floats:
    client = result.shortfall.client
    return np.arange(client.age, client.payout_age + 1.0)


def _fund_chart(result: PensionGap) -> Chart:
    ages, targets = _ages_until_retirement(result), result.fund_target
    title, money = "The fund against its targets", Unit.PROJECTED_MONEY
    table = [
        column("Age", Unit.AGE, ages),
        column("Target", money, targets),
        *builders.spread_columns(result.fund, money),
    ]
    return Chart(
        "fund",
        title,
        "The dashed line is the path that would close the gap exactly. The strategy steers "
        "towards it from below and rarely passes it.",
        builders.age_axis(ages),
        Axis("Fund", Unit.MONEY),
        [
            *builders.fan(ages, result.fund),
            Line(ages, targets, colour=colours.ORANGE, dashes=DASHED, label="Target"),
        ],
        Table(title, table),
        CLOSING,
    )


def _risky_share_chart(result: PensionGap) -> Chart:
    ages, title = _ages_until_retirement(result), "Share in the risky asset"
    shares = builders.spread_columns(result.risky_share, Unit.WHOLE_PERCENT)
    return Chart(
        "risky_share",
        title,
        "The further the fund is below its target, the more risk this strategy takes.",
        builders.age_axis(ages),
        Axis("Share of the fund", Unit.PERCENT, (-0.02, 1.02)),
        builders.fan(ages, result.risky_share),
        Table(title, [column("Age", Unit.AGE, ages), *shares]),
        CLOSING,
    )


def _ages_chart(result: PensionGap) -> Chart:
    shortfalls = [outcome.shortfall for outcome in result.by_retirement_age]
    ages = np.array([float(shortfall.client.payout_age) for shortfall in shortfalls])
    totals = Distribution.stacked([outcome.total_pension for outcome in result.by_retirement_age])
    targets = np.array([outcome.target for outcome in result.by_retirement_age])
    pensions = np.array([outcome.state_pension for outcome in result.by_retirement_age])
    title = "Pension by retirement age (target chasing)"
    spread = builders.spread_columns(totals, Unit.PROJECTED_MONEY)
    return Chart(
        "retirement_ages",
        title,
        "The total pension for earlier and later retirement, each with its own target.",
        Axis(
            "Retirement age", Unit.AGE, (ages[0] - 1, ages[-1] + 1), [(a, f"{a:.0f}") for a in ages]
        ),
        Axis("Pension a year", Unit.MONEY),
        [
            *builders.boxes(ages, totals, 0.8),
            Line(ages, targets, colour=colours.ORANGE, dashes=DASHED, label="Target"),
            Line(ages, pensions, colour=colours.GREY, dashes=DOTTED, label="State pension"),
        ],
        Table(title, [column("Retires at", Unit.AGE, ages), *spread]),
        AGES,
    )


def _break_even_chart(curve: BreakEven, gap_today: float, formatter: Formatter) -> Chart:
    title, axis_title = _BREAK_EVEN_NAMES[curve.name]
    # Over a long career the far ends run to millions, and would flatten the part that matters.
    marked = [curve.today] if curve.point is None else [curve.today, curve.point]
    near = (curve.values >= min(marked) - _MARGIN) & (curve.values <= max(marked) + _MARGIN)
    if near.sum() > 1:
        curve = replace(curve, values=curve.values[near], gaps=curve.gaps[near])
    assumed = f"Assumed: {formatter.percent(curve.today, 1)}"
    marks: list[Mark] = [
        Rule(0, colour=colours.GREY, width=1),
        Line(curve.values, curve.gaps, colour=colours.BLUE),
        Points(np.array([curve.today]), np.array([gap_today]), colour=colours.BLUE, label=assumed),
    ]
    description = "The target less the state pension. No value in this range makes them equal."
    if curve.point is not None:
        point = formatter.percent(curve.point, 1)
        description = f"The target less the state pension. They are equal at {point}."
        where = (np.array([curve.point]), np.zeros(1))
        marks.append(Points(*where, colour=colours.ORANGE, hollow=True, label=f"No gap: {point}"))
    table = [
        column(axis_title, Unit.PERCENT, curve.values),
        column("Gap a year", Unit.PROJECTED_MONEY, curve.gaps),
    ]
    return Chart(
        f"break_even_{curve.name}",
        title,
        description,
        Axis(axis_title, Unit.PERCENT, (curve.values[0], curve.values[-1])),
        Axis("Gap a year", Unit.MONEY),
        marks,
        Table(title, table),
        BREAK_EVEN,
    )
