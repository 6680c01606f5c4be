"""The report that a client takes home."""

import datetime
from dataclasses import replace
from pathlib import Path

from core import __version__
from core.advice.annuity_choice.model import break_even_rate
from core.advice.firm import Firm
from core.advice.record import Advice, Report, inputs_in_full
from core.advice.review import main_figures
from core.files.atomic import write_atomically
from core.gap import charts as gap_charts
from core.household.case_file import REPORT_SECTIONS
from core.household.client import Client
from core.household.one_life import left_out
from core.household.settings.advice import CURRENT_INPUTS
from core.numerics.progress import Progress
from core.plan import annuity_wording
from core.plan import model as lifetime_plan
from core.plan import presenter as lifetime_plan_presenter
from core.plan.model import LifetimePlan
from core.presentation.result import Presentation
from core.presentation.tables import Table
from core.registry import model_named
from core.report import basis_sections, blocks
from core.report.advice_section import advice_section
from core.report.blocks import Block
from core.report.model_section import model_section
from core.report.pdf import Document, render
from core.report.study import attached_section
from core.text.formatting import Formatter
from core.text.translation import marked, tr

_SUMMARY_AGES = 4
_YEARS_BETWEEN_SUMMARY_AGES = 10
_ROWS_ON_A_PAGE = 56
_OF_THE_PLAN = ("plan-charts", "plan-by-age")
_MONEY_TERMS = {"today": "today's money", "future": "future money"}
_IN_THE_SUMMARY = {
    "options": marked("Your options"),
    "comparison": "What changing is worth",
    "stress-tests": "What could go wrong",
    "pension-gap": "Your pension gap",
}
_ANOTHER_STRATEGY = "These figures are for another strategy, which ends in a fixed life annuity."
_INPUTS_SHOWN = {
    "comparison": (*CURRENT_INPUTS, "fee"),
    "tree-program": ("savings_floor", "holdings", "transaction_cost"),
}


def write_report(
    path: Path, client: Client, locale: str, progress: Progress, firm: Firm | None = None
) -> Report:
    document, advice = compose(client, locale, datetime.datetime.now(), progress, firm)
    report = Report(render(document), advice)
    progress.check()
    write_atomically(path, report.pdf)
    return report


def compose(
    client: Client,
    locale: str,
    now: datetime.datetime,
    progress: Progress,
    firm: Firm | None = None,
) -> tuple[Document, Advice]:
    formatter, chosen = Formatter(client.currency, locale), _sections_to_print(client)
    progress.report(0.05, "The plan")
    plan = lifetime_plan.compute(client, progress)
    answers = {"lifetime-plan": lifetime_plan_presenter.present(plan, formatter)}
    models = [name for name in chosen if name not in _OF_THE_PLAN]
    for done, name in enumerate(models):
        progress.report(0.1 + 0.7 * done / len(models), REPORT_SECTIONS[name])
        answers[name] = model_named(name).answer(client, formatter, progress.quiet())
    studies = []
    for attached in client.studies:
        progress.report(0.8, "Studies")
        studies += attached_section(attached, client, locale, progress.quiet())
    progress.report(0.8, "Laying out the report")
    firm = firm or Firm()
    content = [
        *advice_section(client, formatter),
        *(block for name in chosen for block in _section(name, client, answers, formatter)),
        *studies,
        *basis_sections.caveats_section(client),
        *basis_sections.inputs_section(client, formatter),
        *basis_sections.assumptions_section(client, formatter),
    ]
    if disclaimer := firm.disclaimer.strip():
        content.append(blocks.small_print(disclaimer))
    summary = _summary(plan, answers, formatter)
    document = Document("Your pension plan", client.title, now.date(), summary, content, firm)
    headline, figures = answers["lifetime-plan"].headline, main_figures(plan)
    return document, Advice(now, __version__, locale, inputs_in_full(client), headline, figures)


def _sections_to_print(client: Client) -> list[str]:
    """Nothing is printed about what nobody entered, or by a method that sees one of a couple."""
    has_content = {
        "what-ifs": bool(client.variants),
        "comparison": client.current_entered,
        "pension-gap": not client.has_partner,
    }
    return [name for name in client.report_sections if has_content.get(name, True)]


def _summary(
    advised: LifetimePlan, answers: dict[str, Presentation], formatter: Formatter
) -> list[Block]:
    client, plan = advised.client, answers["lifetime-plan"]
    by_age = plan.tables[0]
    rows = range(client.payout_year, len(by_age), _YEARS_BETWEEN_SUMMARY_AGES)[:_SUMMARY_AGES]
    note = (
        "The median is the middle outcome: half of the simulated futures are better, and half "
        f"are worse. Amounts are in {_MONEY_TERMS[client.money_terms]}, before income tax unless "
        "marked. They are projections, not promises."
    )
    summary = [
        blocks.heading("Your income in retirement"),
        blocks.lead(plan.headline),
        blocks.bullets(plan.explanation),
        blocks.table(replace(by_age.only_rows(rows), note=note), formatter, titled=False),
        blocks.heading("What to do now"),
        blocks.panels(plan.panels, formatter),
    ]
    if advised.ledger.annuity:
        instruction = annuity_wording.instruction(advised, break_even_rate(advised), formatter)
        price = annuity_wording.on_the_price(client, advised.ledger.annuity, formatter)
        summary.append(blocks.paragraph(f"{instruction} {price}"))
    for name, title in _IN_THE_SUMMARY.items():
        if answer := answers.get(name):
            words = " ".join(
                filter(None, [answer.headline, answer.left_out, *answer.explanation[:1]])
            )
            if name == "pension-gap" and client.working_years:
                words += f" {_ANOTHER_STRATEGY}"
            summary += [blocks.heading(tr(title)), blocks.paragraph(words)]
    gap_warnings = answers.get("pension-gap", plan).warnings
    return [*summary, blocks.warnings(list(dict.fromkeys([*plan.warnings, *gap_warnings])))]


def _section(
    name: str, client: Client, answers: dict[str, Presentation], formatter: Formatter
) -> list[Block]:
    plan = answers["lifetime-plan"]
    if name == "plan-charts":
        return _plan_section(client, plan, formatter)
    if name == "plan-by-age":
        return _by_age_section(client, plan.tables[0], formatter)
    answer = answers[name]
    if name == "pension-gap":
        return _gap_section(answer, formatter) if client.working_years else []
    if name == "comparison":  # The table gives the chance of running out.
        answer = replace(answer, charts=answer.charts[:2])
    if name == "tree-program":  # Its other tabs are for the adviser's eye.
        answer = answer.only_group(answer.charts[0].group)
    answer = replace(answer, warnings=[w for w in answer.warnings if w not in plan.warnings])
    inputs = client.described(_INPUTS_SHOWN.get(name, ()), formatter)
    return model_section(REPORT_SECTIONS[name], answer, inputs, formatter)


def _plan_section(client: Client, plan: Presentation, formatter: Formatter) -> list[Block]:
    income, allocation, death_sum, pension = plan.charts
    # With one pension and one pot, the range says all that the sources would.
    views = income.other_views if left_out(client, heirs=False) else ()
    rows = [([income], 170), ([allocation, death_sum], 150), ([pension], 125)]
    if len(views) == 2:
        rows = [
            ([income, views[0]], 150),
            ([views[1], pension], 140),
            ([allocation, death_sum], 140),
        ]
    elif views:
        rows[0] = [income, *views], 160
    return [
        blocks.heading("Your plan in charts", starts_section=True),
        *(blocks.charts(charts, formatter, height) for charts, height in rows),
    ]


def _gap_section(gap: Presentation, formatter: Formatter) -> list[Block]:
    histogram, fund, risky_share, by_age, *break_evens = gap.charts
    return [
        blocks.heading("Closing the pension gap", starts_section=True),
        blocks.lead(gap.headline),
        blocks.bullets([*filter(None, [gap.left_out]), *gap.explanation]),
        blocks.panels(gap.panels, formatter),
        blocks.charts([histogram], formatter, 115),
        blocks.charts([fund, risky_share], formatter, 130),
        blocks.heading("Retiring earlier or later", starts_section=True),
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
        kept = [
            age == client.age or age % 5 == 0 or age >= client.age + client.payout_year
            for age in ages
        ]
        table = table.only_rows([row for row, keep in enumerate(kept) if keep])
    return [
        blocks.heading("Your plan by age", starts_section=True),
        blocks.table(table, formatter, titled=False),
    ]
