"""Page 2: the years ahead, the survivor and the heirs, the gap, and next year's card."""

from dataclasses import replace

from core.plan.result import LifetimePlan
from core.plan_view import death_wording, wording
from core.plan_view.card import card_table
from core.presentation.result import Presentation
from core.presentation.tables import Table
from core.report import blocks
from core.report.blocks import Block
from core.text.formatting import Formatter
from core.text.translation import tr

_YEARS_BETWEEN_AGES, _MOST_AGES, _ROWS_ON_A_PAGE = 5, 7, 56


def years_section(plan: LifetimePlan, shown: Presentation, formatter: Formatter) -> list[Block]:
    income, _, savings, _ = shown.charts
    by_age = shown.tables[0]
    # The table has the savings too, and only a chart can show every year of a survivor's.
    second = [each for each in income.other_views if each.key == "survivors"]
    second = second or [savings] * bool(plan.invested.any())
    rows = range(plan.client.payout_year, len(by_age), _YEARS_BETWEEN_AGES)[:_MOST_AGES]
    return [
        blocks.heading(tr("The years ahead")),
        blocks.paragraph(" ".join(wording.on_its_parts(plan, formatter))),
        blocks.table(by_age.only_rows(rows), formatter, titled=False),
        blocks.filling_charts([income, *second], formatter),
    ]


def death_section(plan: LifetimePlan, formatter: Formatter) -> list[Block]:
    if not (said := " ".join(death_wording.on_death(plan, formatter))):
        return []
    title = tr("The survivor and the heirs") if plan.client.has_partner else tr("The heirs")
    return [blocks.heading(title), blocks.paragraph(said)]


def gap_section(gap: Presentation, formatter: Formatter) -> list[Block]:
    """Without a goal, it says only what lasts, if that was found."""
    if not (gap.charts or gap.explanation):
        return []
    return [
        blocks.heading(tr("The target") if gap.charts else tr("A fixed income for life")),
        blocks.paragraph(
            " ".join(gap.explanation if gap.charts else gap.explanation[1:]), opening=gap.headline
        ),
        *(blocks.table(table, formatter, titled=False) for table in gap.tables),
    ]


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
    if plan.ledger.annuity and plan.ledger.annuity.year == 1:
        buying = tr("The annuity is bought in that year too, out of these savings.")
        table = replace(table, note=f"{table.note} {buying}")
    if card.savings[0] == card.savings[-1]:
        table = replace(table, columns=table.columns[1:]).only_rows([0])
    return [blocks.heading(table.title), blocks.table(table, formatter, titled=False)]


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
