"""The charts and the table of the retirement-age study."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from core.numerics.arrays import Floats
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, Axis, Chart, Points, Rule
from core.presentation.tables import Table, column
from core.studies.retirement_time.model import RetirementTime, Sensitivity
from core.text.translation import tr
from core.text.units import Unit

_CHOICE, _PLAN, _FIGURES = "Best age", "The plan by age", "Figures"


def charts(result: RetirementTime) -> list[Chart]:
    inputs, monthly = result.inputs, result.monthly
    if len(monthly.ages) == 1:
        return []
    return [
        _by_age(
            result,
            "cost",
            "What another age costs",
            "The extra savings today that would make retiring at that age as good as the best.",
            {"Cost today": monthly.cost_against(result.best)},
            _CHOICE,
        ),
        _best_age_against(
            result,
            "by_work_aversion",
            "If work weighs more or less",
            Axis("Burden of a year's work, in salaries", Unit.NUMBER),
            result.by_work_aversion,
            inputs.work_aversion,
        ),
        _best_age_against(
            result,
            "by_wealth",
            "With more or less saved",
            Axis("Savings today", Unit.MONEY),
            result.by_wealth,
            inputs.funded_wealth,
        ),
        _best_age_against(
            result,
            "by_salary",
            tr("With more or less pay"),
            Axis(tr("Salary"), Unit.MONEY, from_zero=False),
            result.by_salary,
            inputs.salary,
        ),
        *(
            _by_age(result, key, title, description, {name: amounts}, _PLAN)
            for key, title, name, description, amounts in (
                (
                    "consumption",
                    "Spending this year",
                    "Spending a year",
                    "What can be spent now, with retirement planned at that age.",
                    monthly.consumption,
                ),
                (
                    "bequest",
                    "What heirs get",
                    "Death sum",
                    "What the heirs would get on a death today, life cover included.",
                    monthly.bequest,
                ),
                (
                    "stock_amount",
                    "Held in stocks",
                    "Stocks today",
                    "The more salary is still to come, the more risk can be taken now.",
                    monthly.stock_amount,
                ),
                (
                    "payg_lump_sum",
                    "State lump sum",
                    "Lump sum",
                    "What the state account pays at retirement, to someone who lives until then.",
                    monthly.ledger.payg_lump_sum,
                ),
            )
        ),
    ]


def table(result: RetirementTime) -> Table:
    yearly, money = result.yearly, Unit.PROJECTED_MONEY
    return Table(
        "Each retirement age",
        [
            column("Retires at", Unit.AGE, yearly.ages),
            column("Cost today", money, yearly.cost_against(result.best)),
            column("Spending now", money, yearly.consumption),
            column("Heirs get", money, yearly.bequest),
            column("Held in stocks", money, yearly.stock_amount),
            column("State lump sum", money, yearly.ledger.payg_lump_sum),
        ],
        "A dash marks an age that is unaffordable, or that no sum would make up for.",
        _FIGURES,
    )


def _by_age(
    result: RetirementTime,
    key: str,
    title: str,
    description: str,
    series: Mapping[str, Floats],
    group: str,
) -> Chart:
    x_axis, y_axis = Axis("Retirement age", Unit.AGE), Axis(next(iter(series)), Unit.MONEY)
    ages = result.monthly.ages
    chart = builders.line_chart(key, title, description, x_axis, y_axis, ages, series, group)
    best = Rule(result.best_age, vertical=True, colour=colours.ORANGE, dashes=DASHED, label="Best")
    yearly_rows = np.flatnonzero(np.isin(ages, result.yearly.ages)).tolist()
    return replace(chart, marks=[*chart.marks, best], table=chart.table.only_rows(yearly_rows))


def _best_age_against(
    result: RetirementTime, key: str, title: str, x_axis: Axis, varied: Sensitivity, now: float
) -> Chart:
    ages = result.monthly.ages
    chart = builders.line_chart(
        key,
        title,
        "The best age as this one input changes, within the ages allowed.",
        x_axis,
        Axis("Best age", Unit.AGE, (float(ages[0]) - 1, float(ages[-1]) + 1)),
        varied.values,
        {"Best age": varied.best_ages},
        _CHOICE,
    )
    here = Points(
        np.array([now]),
        np.array([result.best_age]),
        colour=colours.ORANGE,
        label=tr("In this study"),
    )
    return replace(chart, marks=[*chart.marks, here])
