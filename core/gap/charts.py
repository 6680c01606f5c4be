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
from core.text.translation import marked, tr
from core.text.units import Unit

CLOSING, AGES, BREAK_EVEN = (
    marked("Closing the gap"),
    marked("Retirement age"),
    marked("Break-even points"),
)
_MARGIN = 0.025
_BREAK_EVEN_NAMES = {
    "conversion_rate": (marked("Gap by conversion rate"), marked("Conversion rate")),
    "gdp_growth": (marked("Gap by GDP growth"), marked("GDP growth a year")),
    "salary_growth": (marked("Gap by salary growth"), marked("Salary growth a year")),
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
        note = tr("The state pension stays at its own age. Any years before it are left out.")
    headings = [
        (tr("Retires at"), Unit.AGE),
        (tr("Annuity price"), Unit.NUMBER),
        (tr("Target"), money),
        (tr("Target, % of salary"), Unit.WHOLE_PERCENT),
        (tr("State pension"), money),
        (tr("State, % of salary"), Unit.WHOLE_PERCENT),
        (tr("Total, median"), money),
        (tr("Total, 1 in 20 below"), money),
    ]
    return Table.of_rows(tr("The gap by retirement age"), headings, rows, note, tr(AGES))


def _histogram(result: PensionGap, formatter: Formatter) -> Chart:
    return builders.pension_histogram(
        "total_pension",
        tr(
            "Pension at {age} against the target (target chasing)",
            age=result.shortfall.client.payout_age,
        ),
        result.total_pensions,
        result.target,
        result.state_pension,
        formatter,
        tr(CLOSING),
    )


def _sure_pension_chart(result: PensionGap) -> Chart:
    total = float(result.total_pension.p50)
    amounts = {
        tr("State pension"): result.state_pension,
        tr("Annuity"): total - result.state_pension,
        tr("Together"): total,
    }
    axis, places = builders.name_axis(list(amounts))
    title = tr(
        "Pension at {age} against the target (no risk taken)",
        age=result.shortfall.client.payout_age,
    )
    headings = [(tr("Pension"), Unit.TEXT), (tr("A year"), Unit.PROJECTED_MONEY)]
    return Chart(
        "total_pension",
        title,
        tr("The savings buy a fixed life annuity, and the pension is the same in every future."),
        Axis(tr("Pension a year"), Unit.MONEY),
        axis,
        [
            builders.level_bars(places, np.array([*amounts.values()]), colours.BLUE, "", 0.5),
            Rule(
                result.target,
                vertical=True,
                colour=colours.ORANGE,
                dashes=DASHED,
                label=tr("Target"),
            ),
        ],
        Table.of_rows(title, headings, [*amounts.items(), (tr("Target"), result.target)]),
        tr(CLOSING),
    )


def _ages_until_retirement(result: PensionGap) -> Floats:
    client = result.shortfall.client
    return np.arange(client.age, client.payout_age + 1.0)


def _fund_chart(result: PensionGap) -> Chart:
    ages, targets = _ages_until_retirement(result), result.fund_target
    title, money = tr("The fund against its targets"), Unit.PROJECTED_MONEY
    table = [
        column(tr("Age"), Unit.AGE, ages),
        column(tr("Target"), money, targets),
        *builders.spread_columns(result.fund, money),
    ]
    return Chart(
        "fund",
        title,
        tr(
            "The dashed line is the path that would close the gap exactly. The strategy steers "
            "towards it from below and rarely passes it."
        ),
        builders.age_axis(ages),
        Axis(tr("Fund"), Unit.MONEY),
        [
            *builders.fan(ages, result.fund),
            Line(ages, targets, colour=colours.ORANGE, dashes=DASHED, label=tr("Target")),
        ],
        Table(title, table),
        tr(CLOSING),
    )


def _risky_share_chart(result: PensionGap) -> Chart:
    ages, title = _ages_until_retirement(result), tr("Share in the risky asset")
    shares = builders.spread_columns(result.risky_share, Unit.WHOLE_PERCENT)
    return Chart(
        "risky_share",
        title,
        tr("The further the fund is below its target, the more risk this strategy takes."),
        builders.age_axis(ages),
        Axis(tr("Share of the fund"), Unit.PERCENT, (-0.02, 1.02)),
        builders.fan(ages, result.risky_share),
        Table(title, [column(tr("Age"), Unit.AGE, ages), *shares]),
        tr(CLOSING),
    )


def _ages_chart(result: PensionGap) -> Chart:
    shortfalls = [outcome.shortfall for outcome in result.by_retirement_age]
    ages = np.array([float(shortfall.client.payout_age) for shortfall in shortfalls])
    totals = Distribution.stacked([outcome.total_pension for outcome in result.by_retirement_age])
    targets = np.array([outcome.target for outcome in result.by_retirement_age])
    pensions = np.array([outcome.state_pension for outcome in result.by_retirement_age])
    title = tr("Pension by retirement age (target chasing)")
    spread = builders.spread_columns(totals, Unit.PROJECTED_MONEY)
    return Chart(
        "retirement_ages",
        title,
        tr("The total pension for earlier and later retirement, each with its own target."),
        Axis(
            tr("Retirement age"),
            Unit.AGE,
            (ages[0] - 1, ages[-1] + 1),
            [(a, f"{a:.0f}") for a in ages],
        ),
        Axis(tr("Pension a year"), Unit.MONEY),
        [
            *builders.boxes(ages, totals, 0.8),
            Line(ages, targets, colour=colours.ORANGE, dashes=DASHED, label=tr("Target")),
            Line(ages, pensions, colour=colours.GREY, dashes=DOTTED, label=tr("State pension")),
        ],
        Table(title, [column(tr("Retires at"), Unit.AGE, ages), *spread]),
        tr(AGES),
    )


def _break_even_chart(curve: BreakEven, gap_today: float, formatter: Formatter) -> Chart:
    title, axis_title = map(tr, _BREAK_EVEN_NAMES[curve.name])
    # Over a long career the far ends run to millions, and would flatten the part that matters.
    shown = [curve.today] if curve.point is None else [curve.today, curve.point]
    near = (curve.values >= min(shown) - _MARGIN) & (curve.values <= max(shown) + _MARGIN)
    if near.sum() > 1:
        curve = replace(curve, values=curve.values[near], gaps=curve.gaps[near])
    assumed = tr("Assumed: {value}", value=formatter.percent(curve.today, 1))
    marks: list[Mark] = [
        Rule(0, colour=colours.GREY, width=1),
        Line(curve.values, curve.gaps, colour=colours.BLUE),
        Points(np.array([curve.today]), np.array([gap_today]), colour=colours.BLUE, label=assumed),
    ]
    description = tr("The target less the state pension. No value in this range makes them equal.")
    if curve.point is not None:
        point = formatter.percent(curve.point, 1)
        description = tr(
            "The target less the state pension. They are equal at {value}.", value=point
        )
        where = (np.array([curve.point]), np.zeros(1))
        marks.append(
            Points(
                *where, colour=colours.ORANGE, hollow=True, label=tr("No gap: {value}", value=point)
            )
        )
    table = [
        column(axis_title, Unit.PERCENT, curve.values),
        column(tr("Gap a year"), Unit.PROJECTED_MONEY, curve.gaps),
    ]
    return Chart(
        f"break_even_{curve.name}",
        title,
        description,
        Axis(axis_title, Unit.PERCENT, (curve.values[0], curve.values[-1])),
        Axis(tr("Gap a year"), Unit.MONEY),
        marks,
        Table(title, table),
        tr(BREAK_EVEN),
    )
