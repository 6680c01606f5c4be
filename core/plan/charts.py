"""The lifetime plan's four charts and its table by age."""

import numpy as np

from core.household.client import Client
from core.numerics.arrays import Flags, Floats
from core.plan.model import LifetimePlan
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, DOTTED, Area, Axis, Chart, Line
from core.presentation.tables import Table, column
from core.text.formatting import Formatter
from core.text.units import Unit

_LAST_AGE_SHOWN = 100
_FEWEST_YEARS_SHOWN = 10
_YEARS_AHEAD_IF_RETIRED = 10


def shown_years(client: Client, first: int = 0) -> slice:
    """Few live past 100, and those years would squeeze the rest of a chart."""
    last_age = max(_LAST_AGE_SHOWN, client.payout_age + _FEWEST_YEARS_SHOWN)
    return slice(first, last_age - client.age + 1)


def ages_in(client: Client, years: slice) -> Floats:
    return np.array(client.ages[years], dtype=float)


def outlook_age(client: Client) -> int:
    """The age at which the range of incomes is quoted. A retiree's first income has none."""
    if client.working_years:
        return client.payout_age
    return client.age + min(_YEARS_AHEAD_IF_RETIRED, max(client.account_years - 1, 1))


def income_chart(plan: LifetimePlan) -> Chart:
    years = shown_years(plan.client, plan.client.working_years)
    ages, income = ages_in(plan.client, years), plan.income[years]
    marks = builders.fan(ages, income)
    secure = plan.secure_income[years]
    if secure.any():
        label = "Secured" if plan.problem.guarantees.annuity.any() else "State pension"
        marks.append(Line(ages, secure, colour=colours.GREY, dashes=DOTTED, label=label))
    title = "Income by age"
    table = [column("Age", Unit.AGE, ages), *builders.spread_columns(income, Unit.PROJECTED_MONEY)]
    if plan.income_after_tax:
        net, label = plan.income_after_tax.p50[years], "Median after tax"
        marks.append(Line(ages, net, colour=colours.GREEN, dashes=DASHED, label=label))
        table.append(column(label, Unit.PROJECTED_MONEY, net))
    return Chart(
        "income",
        title,
        "Yearly income in retirement, state pension included. Half of the simulated futures lie "
        "above the median line and half below; the bands show how far they spread.",
        builders.age_axis(ages),
        Axis("Income a year", Unit.MONEY),
        marks,
        Table(title, table),
    )


def allocation_chart(plan: LifetimePlan) -> Chart:
    """It ends when the typical client has nothing left to invest."""
    invested_years = np.flatnonzero(plan.invested[shown_years(plan.client)] > 0)
    years = slice(0, max(invested_years.max(initial=0), 1) + 1)
    ages, weights = ages_in(plan.client, years), plan.allocation[years]
    names = plan.client.assumptions.asset_names
    if not len(invested_years):
        weights = 0 * weights
    title = "Allocation by age"
    shares = [column(name, Unit.WHOLE_PERCENT, w) for name, w in zip(names, weights.T, strict=True)]
    return Chart(
        "allocation",
        title,
        "How the savings are invested, on average. Future contributions and the state pension "
        "are safe, so the more they weigh, the more stocks the savings can hold.",
        builders.age_axis(ages),
        Axis("Share of savings", Unit.PERCENT, (0, 1)),
        builders.stack(ages, weights, names),
        Table(title, [column("Age", Unit.AGE, ages), *shares]),
    )


def death_sum_chart(plan: LifetimePlan) -> Chart:
    years = shown_years(plan.client)
    ages, savings, death_sum = (
        ages_in(plan.client, years),
        plan.savings[years],
        plan.death_sum[years],
    )
    blue, orange = colours.BLUE, colours.ORANGE
    title = "Death sum and savings"
    table = [
        column("Age", Unit.AGE, ages),
        column("Savings, median", Unit.PROJECTED_MONEY, savings.p50),
        column("Savings, 1 in 20 below", Unit.PROJECTED_MONEY, savings.p5),
        column("Death sum, median", Unit.PROJECTED_MONEY, death_sum.p50),
        column("Death sum, 1 in 20 below", Unit.PROJECTED_MONEY, death_sum.p5),
    ]
    return Chart(
        "death_sum",
        title,
        "Median savings, and what the heirs get on a death at that age. Where the death sum is "
        "above the savings, the difference is life cover. The bands hold half of the cases.",
        builders.age_axis(ages),
        Axis("Amount", Unit.MONEY),
        [
            Line(ages, savings.p50, colour=blue, label="Savings"),
            Line(ages, death_sum.p50, colour=orange, dashes=DASHED, label="Death sum"),
            Area(ages, savings.p25, savings.p75, colour=blue, opacity=0.2, label="Half of cases"),
            Area(ages, death_sum.p25, death_sum.p75, colour=orange, opacity=0.2),
        ],
        Table(title, table),
    )


def target_chart(plan: LifetimePlan, formatter: Formatter) -> Chart:
    client = plan.client
    age = outlook_age(client)
    return builders.pension_histogram(
        "pension",
        f"Pension at {age} against the target (lifetime plan)",
        plan.incomes_at(age),
        plan.target_at(age),
        client.shown_at(age, float(plan.problem.guarantees.state_pension[age - client.age])),
        formatter,
    )


def table_by_age(plan: LifetimePlan) -> Table:
    client = plan.client
    years = shown_years(client)
    retired, holding = plan.problem.retired[years], plan.invested[years] > 0
    stock_share = plan.allocation[years] @ np.array(client.assumptions.is_stock)

    def where(shown: Flags, values: Floats) -> list[float | None]:
        return [float(value) if show else None for show, value in zip(shown, values, strict=True)]

    money, net = Unit.PROJECTED_MONEY, plan.income_after_tax
    return Table(
        "The plan by age",
        [
            column("Age", Unit.AGE, client.ages[years]),
            column("Income, median", money, where(retired, plan.income.p50[years])),
            *([column("After tax, median", money, where(retired, net.p50[years]))] if net else []),
            column("Income, 1 in 20 below", money, where(retired, plan.income.p5[years])),
            column("Savings, median", money, plan.savings.p50[years]),
            column("Death sum, median", money, plan.death_sum.p50[years]),
            column("In stocks", Unit.WHOLE_PERCENT, where(holding, stock_share)),
            column("Chance of being alive", Unit.WHOLE_PERCENT, plan.problem.own.survival[years]),
        ],
        "Amounts are for someone alive at that age. Savings are before that year's payments.",
    )
