"""The lifetime plan's charts beside the income, and its table by age."""

import numpy as np

from core.numerics.arrays import Flags, Floats
from core.plan.lasting import goal_after_tax
from core.plan.ledger.estates import possessions
from core.plan.result import LifetimePlan
from core.plan.solver.lives import ALL, CLIENT_ALONE, PARTNER_ALONE
from core.plan_view.ages import age_axis, age_title, ages_in, outlook_age, shown_years
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import (
    DASH_PATTERNS,
    DASHED,
    DOTTED,
    Area,
    Axis,
    Chart,
    Line,
    Mark,
)
from core.presentation.tables import Column, Table, column
from core.text.formatting import Formatter
from core.text.translation import tr
from core.text.units import Unit

_MONEY = Unit.PROJECTED_MONEY


def allocation_chart(plan: LifetimePlan) -> Chart:
    """It ends when the typical client has nothing left to invest."""
    client = plan.client
    invested_years = np.flatnonzero(plan.invested[shown_years(client)] > 0)
    years = slice(0, max(invested_years.max(initial=0), 1) + 1)
    ages, weights = ages_in(client, years), plan.allocation[years]
    names = client.assumptions.asset_titles
    if not len(invested_years):
        weights = 0 * weights
    title = tr("Allocation by age")
    shares = [column(name, Unit.WHOLE_PERCENT, w) for name, w in zip(names, weights.T, strict=True)]
    return Chart(
        "allocation",
        title,
        tr(
            "How the savings are invested, on average. Future contributions and pensions are "
            "safe, so the more they weigh, the more stocks the savings can hold."
        ),
        age_axis(client, ages),
        Axis(tr("Share of savings"), Unit.PERCENT, (0, 1)),
        builders.stack(ages, weights, names),
        Table(title, [column(age_title(client), Unit.AGE, ages), *shares]),
    )


def death_sum_chart(plan: LifetimePlan) -> Chart:
    client, years = plan.client, shown_years(plan.client)
    ages, savings, death_sum = ages_in(client, years), plan.savings[years], plan.death_sum[years]
    blue, orange = colours.BLUE, colours.ORANGE
    marks: list[Mark] = [
        Line(ages, savings.p50, colour=blue, label=tr("Savings")),
        Area(ages, savings.p25, savings.p75, colour=blue, opacity=0.2, label=tr("Half of cases")),
    ]
    table = [
        column(age_title(client), Unit.AGE, ages),
        column(tr("Savings, median"), _MONEY, savings.p50),
        column(tr("Savings, 1 in 20 below"), _MONEY, savings.p5),
    ]
    if client.product == "drawdown":
        title = tr("Savings, and what heirs get")
        description = tr(
            "Median savings. What is left at the last death goes to the heirs, less any tax."
        )
    else:
        title = tr("Death sum and savings")
        description = tr(
            "Median savings, and what the heirs get on a death at that age. Where the death sum "
            "is above the savings, the difference is life cover. The bands hold half of the cases."
        )
        marks[1:1] = [
            Line(ages, death_sum.p50, colour=orange, dashes=DASHED, label=tr("Death sum"))
        ]
        marks.append(Area(ages, death_sum.p25, death_sum.p75, colour=orange, opacity=0.2))
        table += [
            column(tr("Death sum, median"), _MONEY, death_sum.p50),
            column(tr("Death sum, 1 in 20 below"), _MONEY, death_sum.p5),
        ]
    if client.has_full_rules and (plan.heirs_keep < 1).any():
        label, kept = tr("Heirs keep"), plan.inheritance.p50[years]
        marks.append(Line(ages, kept, colour=colours.GREY, dashes=DASH_PATTERNS[-1], label=label))
        table += [column(label, _MONEY, kept), *estate_columns(plan, years)]
    if client.has_partner and not client.keeps_the_pot:
        description = tr(
            "Median savings; what a survivor goes on with, if the other dies at that age; and the "
            "death sum, which the heirs get if both do. The bands hold half of the cases."
        )
        for state, label, colour, dashes in (
            (CLIENT_ALONE, tr("Client alone"), colours.GREEN, DOTTED),
            (PARTNER_ALONE, tr("Partner alone"), colours.PURPLE, DASH_PATTERNS[3]),
        ):
            amounts = plan.invested_for(state).p50[years]
            marks.append(Line(ages, amounts, colour=colour, dashes=dashes, label=label))
            table.append(column(label, _MONEY, amounts))
    y_axis = Axis(tr("Amount"), Unit.MONEY)
    return Chart(
        "death_sum", title, description, age_axis(client, ages), y_axis, marks, Table(title, table)
    )


def estate_columns(plan: LifetimePlan, years: slice) -> list[Column]:
    """In the median case, where there is more than the savings or a tax on it."""
    estate, tax = plan.bequests.estate.p50[years], plan.bequests.inheritance_tax.p50[years]
    if not (tax.any() or possessions(plan.client)):
        return []
    return [column(tr("Whole estate"), _MONEY, estate), column(tr("Inheritance tax"), _MONEY, tax)]


def target_chart(plan: LifetimePlan, formatter: Formatter) -> Chart:
    """Where the app recommends, the target is always judged after tax."""
    client, age = plan.client, outlook_age(plan.client)
    after_tax, target = client.target_is_after_tax, plan.target_at(age) * client.has_target
    if client.recommend and client.is_taxed:
        after_tax, target = True, client.shown_at(age, goal_after_tax(plan)) * client.has_goal
    return builders.pension_histogram(
        "pension",
        tr("Pension at {age} against the target, after tax", age=age)
        if after_tax
        else tr("Pension at {age} against the target, before tax", age=age)
        if client.is_taxed
        else tr("Pension at {age} against the target (lifetime plan)", age=age),
        plan.incomes_at(age, after_tax=after_tax),
        target,
        0.0 if after_tax else float(plan.state_pensions[age - client.age]),
        formatter,
    )


def table_by_age(plan: LifetimePlan) -> Table:
    client, years = plan.client, shown_years(plan.client)
    ages = ages_in(client, years)
    paying, holding = plan.ledger.paying[: len(ages)], plan.invested[years] > 0
    stock_share = plan.stock_shares[years]

    def where(shown: Flags, title: str, values: Floats, unit: Unit = _MONEY) -> Column:
        return column(title, unit, np.where(shown, values[years], np.nan))

    columns = [column(age_title(client), Unit.AGE, client.ages[years])]
    if client.partner_age:
        columns.append(
            column(age_title(client, 1), Unit.AGE, ages - client.age + client.partner_age)
        )
    if client.is_taxed:
        columns += [
            where(paying, tr("Before tax, median"), plan.income.p50),
            where(paying, tr("Tax"), plan.tax.p50),
            where(paying, tr("After tax, median"), plan.spending.p50),
            where(paying, tr("After tax, 1 in 20 below"), plan.spending.p5),
        ]
    else:
        columns += [
            where(paying, tr("Income, median"), plan.income.p50),
            where(paying, tr("Income, 1 in 20 below"), plan.income.p5),
        ]
    if (expenses := plan.ledger.shown(plan.ledger.expenses)).any():
        columns.append(where(expenses[years] > 0, tr("Expenses, on top"), expenses))
    columns.append(column(tr("Savings, median"), _MONEY, plan.savings.p50[years]))
    if client.has_full_rules or client.product != "drawdown":
        is_taxed = (plan.heirs_keep < 1).any()
        heirs = tr("Heirs after tax, median") if is_taxed else tr("Heirs get, median")
        columns.append(column(heirs, _MONEY, plan.inheritance.p50[years]))
    alive = tr("Chance that both live") if client.has_partner else tr("Chance of being alive")
    columns += [
        where(holding, tr("In stocks"), stock_share, Unit.WHOLE_PERCENT),
        column(alive, Unit.WHOLE_PERCENT, plan.ledger.own.chances[ALL, : len(ages)]),
    ]
    note = (
        tr("Amounts are for the two together. Savings are before that year's payments.")
        if client.has_partner
        else tr(
            "Amounts are for someone alive at that age. Savings are before that year's payments."
        )
    )
    return Table(tr("The plan by age"), columns, note)
