"""Every start over the plan's fan, one start year by year, and the fixed rule by start."""

from dataclasses import replace

import numpy as np

from core.advice.history.model import ThroughHistory
from core.advice.history.starts import RULE_OF_THUMB
from core.plan_view.ages import age_axis, age_title, ages_in
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, Axis, Chart, Line, Rule
from core.presentation.tables import Table, column
from core.text.translation import marked, tr
from core.text.units import Unit

_MONEY = Unit.PROJECTED_MONEY
_PLAN, _FOLLOWED, _RULE = marked("Every start"), marked("Year by year"), marked("A fixed rule")
_ROOM_ABOVE_THE_FAN = 1.3


def every_start(result: ThroughHistory) -> Chart:
    client, years = result.plan.client, result.paying
    ages, fan, spending = (
        ages_in(client, years),
        result.plan.spending[years],
        result.spending[years],
    )
    followed = spending[:, result.starts.years.index(result.followed)]
    # The luckiest starts would squeeze the bad ones, which the chart is about.
    shown = np.where(spending <= _ROOM_ABOVE_THE_FAN * fan.p95.max(), spending, np.nan)
    one_stroke = np.vstack([shown, np.full(spending.shape[1], np.nan)]).T.ravel()
    across = np.tile(np.append(ages, ages[-1]), spending.shape[1])
    name, title = tr("Start of {year}", year=result.followed), tr("Income from every start")
    table = [
        column(age_title(client), Unit.AGE, ages),
        column(tr("The plan, median"), _MONEY, fan.p50),
        column(tr("The plan, 1 in 20 below"), _MONEY, fan.p5),
        column(name, _MONEY, followed),
        column(tr("Lowest of any start"), _MONEY, spending.min(axis=1)),
        column(
            tr("Starts below the bad case"), Unit.NUMBER, result.below_bad_case[years].sum(axis=1)
        ),
    ]
    wide, _, median = builders.fan(ages, fan)
    return Chart(
        "starts",
        title,
        tr(
            "Each thin line is the advised plan, started in one year of history, after any tax. "
            "The band is the plan's own simulated futures. The luckiest starts leave the chart, "
            "whose scale does not start at zero."
        ),
        age_axis(client, ages),
        Axis(tr("Income a year"), Unit.MONEY, from_zero=False),
        [
            wide,
            Line(
                across,
                one_stroke,
                colour=colours.GREY,
                width=0.5,
                opacity=0.5,
                label=tr("Each start"),
            ),
            median,
            Line(ages, followed, colour=colours.ORANGE, width=2.5, label=name),
        ],
        Table(title, table),
        tr(_PLAN),
    )


def year_by_year(result: ThroughHistory) -> Table:
    client, start = result.plan.client, result.starts.years.index(result.followed)
    years = np.arange(len(result.spending))
    incomes = np.where(years >= client.payout_year, result.spending[:, start], np.nan)
    return Table(
        tr("Starting in {year}", year=result.followed),
        [
            column(
                tr("Year"), Unit.YEARS, client.history.span.start + result.starts.places[:, start]
            ),
            column(age_title(client), Unit.AGE, client.age + years),
            column(tr("Savings"), _MONEY, result.savings[:, start]),
            column(tr("Income after tax"), _MONEY, incomes),
            column(
                tr("Stocks, above inflation"), Unit.WHOLE_PERCENT, result.stock_returns[:, start]
            ),
        ],
        group=tr(_FOLLOWED),
    )


def rule_by_start(result: ThroughHistory) -> list[Chart]:
    if not (rule := result.rule):
        return []
    years = np.arange(rule.starts.years[0], rule.starts.years[-1] + 1)
    rates = np.full(len(years), np.nan)
    rates[np.isin(years, rule.starts.years)] = rule.rates
    chart = builders.line_chart(
        "rule",
        tr("The most that a fixed rule could draw"),
        tr(
            "As a share of the first savings, kept level with prices. This is not the advised plan."
        ),
        # Translators: the year of history in which the plan is started.
        Axis(tr("Start"), Unit.YEARS, (float(years[0]), float(years[-1]))),
        Axis(tr("Drawn a year"), Unit.PERCENT),
        years.astype(float),
        {tr("Highest rate"): rates},
        tr(_RULE),
    )
    four = Rule(RULE_OF_THUMB, colour=colours.ORANGE, dashes=DASHED, label=tr("4%"))
    return [replace(chart, marks=[*chart.marks, four])]
