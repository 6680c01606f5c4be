"""The report that a client takes home."""

import datetime
from dataclasses import replace
from pathlib import Path

from core.client import Client
from core.files.atomic import write_atomically
from core.formatting import Formatter
from core.gap import gap_charts
from core.presentation import Presentation
from core.progress import Progress
from core.registry import model_named
from core.report import basis_sections, blocks
from core.report.blocks import Block
from core.report.pdf import Document, render
from core.tables import Table

_SUMMARY_AGES = 4
_YEARS_BETWEEN_SUMMARY_AGES = 10
_ROWS_ON_A_PAGE = 58


def write_report(path: Path, client: Client, locale: str, progress: Progress) -> None:
    content = render(compose(client, locale, datetime.date.today(), progress))
    progress.check()
    write_atomically(path, content)


def compose(client: Client, locale: str, date: datetime.date, progress: Progress) -> Document:
    formatter = Formatter(client.currency, locale)
    progress.report(0.1, "Working out the plan")
    plan = model_named("lifetime-plan").answer(client, formatter, progress)
    progress.report(0.3, "Working out the pension gap")
    gap = model_named("pension-gap").answer(client, formatter, progress)
    progress.report(0.5, "Laying out the report")
    content = [
        *_plan_section(plan, formatter),
        *(_gap_section(gap, formatter) if client.working_years else []),
        *_by_age_section(client, plan.tables[0], formatter),
        *basis_sections.inputs_section(client, formatter),
        *basis_sections.assumptions_section(client, formatter),
        *basis_sections.caveats_section(),
    ]
    return Document(
        "Your pension plan", client.name, date, _summary(client, plan, gap, formatter), content
    )


def _summary(
    client: Client, plan: Presentation, gap: Presentation, formatter: Formatter
) -> list[Block]:
    by_age = plan.tables[0]
    rows = range(client.working_years, len(by_age), _YEARS_BETWEEN_SUMMARY_AGES)[:_SUMMARY_AGES]
    note = (
        "The median is the middle outcome: half of the simulated futures are better, and half "
        "are worse. Amounts are in today's money, before income tax. They are projections, "
        "not promises."
    )
    return [
        blocks.heading("Your income in retirement"),
        blocks.lead(plan.headline),
        blocks.bullets(plan.explanation),
        blocks.table(replace(by_age.only_rows(rows), note=note), formatter, titled=False),
        blocks.heading("What to do now"),
        blocks.panels(plan.panels, formatter),
        blocks.heading("Your pension gap"),
        blocks.paragraph(f"{gap.headline} {gap.explanation[0]}"),
        blocks.warnings(list(dict.fromkeys([*plan.warnings, *gap.warnings]))),
    ]


def _plan_section(plan: Presentation, formatter: Formatter) -> list[Block]:
    income, allocation, death_sum, pension = plan.charts
    return [
        blocks.heading("Your plan in charts", new_page=True),
        blocks.charts([income], formatter, 190),
        blocks.charts([allocation, death_sum], formatter, 160),
        blocks.charts([pension], formatter, 135),
    ]


def _gap_section(gap: Presentation, formatter: Formatter) -> list[Block]:
    histogram, fund, risky_share, by_age, *break_evens = gap.charts
    return [
        blocks.heading("Closing the pension gap", new_page=True),
        blocks.lead(gap.headline),
        blocks.bullets(gap.explanation),
        blocks.panels(gap.panels, formatter),
        blocks.charts([histogram], formatter, 130),
        blocks.charts([fund, risky_share], formatter, 140),
        blocks.heading("Retiring earlier or later", new_page=True),
        blocks.charts([by_age], formatter, 170),
        blocks.table(gap.tables[0], formatter),
        *(
            [blocks.heading(gap_charts.BREAK_EVEN), blocks.charts(break_evens, formatter, 130)]
            if break_evens
            else []
        ),
    ]


def _by_age_section(client: Client, table: Table, formatter: Formatter) -> list[Block]:
    if len(table) > _ROWS_ON_A_PAGE:
        # A young client's working years are the least worth reading one by one.
        ages = client.ages[: len(table)]
        kept = [age == client.age or age % 5 == 0 or age >= client.payout_age for age in ages]
        table = table.only_rows([row for row, keep in enumerate(kept) if keep])
    return [
        blocks.heading("Your plan by age", new_page=True),
        blocks.table(table, formatter, titled=False),
    ]
