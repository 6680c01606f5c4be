"""The sections of a report that show the advised plan and its gap."""

from dataclasses import replace

from core.plan.result import LifetimePlan
from core.plan_view.card import card_table
from core.presentation.result import Presentation
from core.presentation.tables import Table
from core.report import blocks
from core.report.blocks import Block
from core.text.formatting import Formatter
from core.text.translation import tr

_YEARS_BETWEEN_AGES, _MOST_AGES, _ROWS_ON_A_PAGE = 5, 7, 56
_CHART_HEIGHT = 118


def card_section(plan: LifetimePlan, formatter: Formatter) -> list[Block]:
    card = plan.card()
    if not card.savings.any() or plan.years < 2:
        return []
    due = plan.ledger.expenses[1] * (1 + plan.client.assumptions.inflation) * plan.ledger.paying[1]
    expenses = formatter.money(due) if due and plan.client.accounts else ""
    table = card_table(
        card,
        has_reserve=plan.ledger.guarantees.reserve > 0,
        has_accounts=bool(plan.client.accounts),
        expenses=expenses,
        years_ahead=plan.client.first_year,
    )
    if card.savings[0] == card.savings[-1]:
        table = replace(table, columns=table.columns[1:]).only_rows([0])
    return [blocks.heading(table.title), blocks.table(table, formatter, titled=False)]


def charts_section(plan: LifetimePlan, shown: Presentation, formatter: Formatter) -> list[Block]:
    income, allocation, savings, _ = shown.charts
    first, by_age = plan.client.payout_year, shown.tables[0]
    rows = range(first, len(by_age), _YEARS_BETWEEN_AGES)[:_MOST_AGES]
    return [
        blocks.heading(tr("The years ahead")),
        blocks.table(by_age.only_rows(rows), formatter, titled=False),
        blocks.charts(
            [allocation, savings] if plan.invested.any() else [], formatter, _CHART_HEIGHT
        ),
        blocks.charts(income.other_views, formatter, _CHART_HEIGHT),
    ]


def gap_section(title: str, gap: Presentation, formatter: Formatter) -> list[Block]:
    if not gap.charts:  # There is no goal.
        return []
    of_the_gap = [chart for chart in gap.charts if chart.group == gap.charts[0].group]
    return [
        blocks.heading(title),
        blocks.lead(gap.headline),
        blocks.paragraph(" ".join(gap.explanation)),
        *(blocks.table(table, formatter, titled=False) for table in gap.tables),
        blocks.charts(of_the_gap, formatter, _CHART_HEIGHT),
    ]


def by_age_section(plan: LifetimePlan, table: Table, formatter: Formatter) -> list[Block]:
    client = plan.client
    if len(table) > _ROWS_ON_A_PAGE:
        # A young client's working years are the least worth reading one by one.
        years = range(len(table))
        table = table.only_rows(
            [
                each
                for each in years
                if not 0 < each < client.payout_year or client.ages[each] % 5 == 0
            ]
        )
    return [
        blocks.heading(tr("Your plan by age")),
        blocks.table(table, formatter, titled=False),
    ]
