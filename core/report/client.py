"""The report that a client takes home."""

import datetime
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from core import __version__
from core.advice import closing_the_gap
from core.advice.advised import model as advised_plan
from core.advice.advised import presenter as advised_presenter
from core.advice.advised.model import Advised
from core.advice.firm import Firm
from core.advice.options import model as options
from core.advice.record import Advice, Report, inputs_in_full
from core.advice.review import main_figures
from core.advice.stress_tests import model as stress_tests
from core.errors import UserError
from core.files.atomic import write_atomically
from core.gap import charts as gap_charts
from core.household.case_file import MAIN_SECTIONS, REPORT_SECTIONS
from core.household.client import Client
from core.household.settings.advice import CURRENT_INPUTS
from core.numerics.progress import Progress
from core.presentation.result import Presentation
from core.registry import model_named
from core.report import blocks, options_page, years_page
from core.report.advice_section import advice_section
from core.report.basis_page import basis_page
from core.report.blocks import Block
from core.report.first_page import first_page
from core.report.model_section import model_section
from core.report.pdf import Document, render
from core.report.sources_section import sources_section
from core.report.study import attached_section
from core.text.formatting import Formatter, locale_for
from core.text.translation import in_language, keeping_language, language, marked, tr

_OF_THE_PLAN = ("plan-charts", "plan-by-age", "sources")
_ON_THE_ADVICE = {"goal-seek": closing_the_gap.of_advice, "options": options.of_advice}
"""These need not solve the plan again."""
_INPUTS_SHOWN = {
    "pension-gap": ("annuity_price", "risky_drift", "risky_volatility", "loss_discount"),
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
    """In the client's language. `locale`, the progress and any refusal are in the caller's."""
    report = keeping_language(lambda share, activity: progress.report(share, tr(activity)))
    if client.language == language():
        return _compose(client, locale, now, progress.quiet(), report, firm or Firm())
    try:
        with in_language(client.language):
            locale = locale_for(client.language, locale)
            return _compose(client, locale, now, progress.quiet(), report, firm or Firm())
    except UserError:
        # The same work fails again, in words that the adviser can read.
        compose(client.changed(language=language()), locale, now, progress, firm)
        raise


def _compose(
    client: Client,
    locale: str,
    now: datetime.datetime,
    progress: Progress,
    report: Callable[[float, str], None],
    firm: Firm,
) -> tuple[Document, Advice]:
    formatter, chosen = Formatter(client.currency, locale), _sections_to_print(client)
    report(0.05, marked("The plan"))
    advised = advised_plan.compute(client, progress)
    plan, found = advised.plan, advised.recommendation
    shown = advised_presenter.present(advised, formatter)
    report(0.1, REPORT_SECTIONS["stress-tests"])
    stressed = stress_tests.of_plan(plan, progress)
    results: dict[str, Any] = {"stress-tests": stressed}
    models = [name for name in chosen if name not in (*_OF_THE_PLAN, *results)]
    for done, name in enumerate(models):
        report(0.2 + 0.6 * done / len(models), REPORT_SECTIONS[name])
        if name in _ON_THE_ADVICE:
            results[name] = _ON_THE_ADVICE[name](advised, progress)
        else:
            results[name] = model_named(name).compute(client, progress)

    def section(name: str) -> list[Block]:
        if name not in chosen:
            return []
        return _section(name, advised, shown, results.get(name), formatter)

    appendix = [block for name in chosen if name not in MAIN_SECTIONS for block in section(name)]
    for attached in client.studies:
        report(0.8, marked("Studies"))
        appendix += blocks.in_english(attached_section(attached, client, locale, progress))
    report(0.8, marked("Laying out the report"))
    disclaimer = firm.disclaimer.strip()
    pages = [
        first_page(advised, shown, stressed, formatter),
        [
            *section("plan-charts"),
            *years_page.death_section(plan, formatter),
            *section("goal-seek"),
            *years_page.card_section(plan, formatter),
        ],
        [
            *advice_section(plan, formatter),
            *section("options"),
            *options_page.risks_section(plan, stressed, formatter),
        ],
        [
            *basis_page(client, plan, formatter),
            *[blocks.small_print(disclaimer)] * bool(disclaimer),
        ],
    ]
    content = [blocks.divider(tr("Appendix")), *appendix] if appendix else []
    document = Document(tr("Your pension plan"), client.title, now.date(), pages, content, firm)
    inputs = inputs_in_full(client, found.chosen if found else None)
    headline = f"{shown.lead} {shown.headline}".strip()
    return document, Advice(now, __version__, locale, inputs, headline, main_figures(plan))


def _sections_to_print(client: Client) -> list[str]:
    """Nothing is printed about what nobody entered, or by a method that sees one of a couple."""
    has_content = {
        "what-ifs": bool(client.variants),
        "comparison": client.current_entered,
        "pension-gap": client.working_years and not client.has_partner,
    }
    return [name for name in client.report_sections if has_content.get(name, True)]


def _section(
    name: str, advised: Advised, shown: Presentation, result: Any, formatter: Formatter
) -> list[Block]:
    """`shown` is the plan's, and `result` that of the section's own model."""
    plan, title = advised.plan, tr(REPORT_SECTIONS[name])
    if name == "plan-charts":
        return years_page.years_section(plan, shown, formatter)
    if name == "plan-by-age":
        return years_page.by_age_section(plan, shown.tables[0], formatter)
    if name == "sources":
        return sources_section(title, plan.client, formatter)
    if name == "options":
        return options_page.options_section(result, advised.runner_up, formatter)
    answer = model_named(name).present(result, formatter)
    answer = replace(answer, warnings=[w for w in answer.warnings if w not in shown.warnings])
    if name == "goal-seek":
        return years_page.gap_section(answer, formatter)
    inputs = plan.client.described(_INPUTS_SHOWN.get(name, ()), formatter)
    if name == "pension-gap":
        return _chasing_section(title, answer, inputs, formatter)
    if name == "history":  # Year by year is for the screen.
        answer = replace(answer, tables=[])
    if name == "comparison":  # The table gives the chance of running out.
        answer = replace(answer, charts=answer.charts[:2])
    if name == "tree-program":  # Its other tabs are for the adviser's eye.
        answer = answer.only_group(answer.charts[0].group)
    return model_section(title, answer, inputs, formatter)


def _chasing_section(
    title: str, gap: Presentation, inputs: list[tuple[str, str]], formatter: Formatter
) -> list[Block]:
    histogram, fund, risky_share, by_age, *break_evens = gap.charts
    return [
        blocks.heading(title),
        blocks.lead(gap.headline),
        blocks.bullets([*filter(None, [gap.left_out]), *gap.explanation]),
        blocks.warnings(gap.warnings),
        blocks.panels(gap.panels, formatter, inputs),
        blocks.charts([histogram], formatter, 115),
        blocks.charts([fund, risky_share], formatter, 130),
        blocks.heading(tr("Retiring earlier or later")),
        blocks.charts([by_age], formatter, 170),
        blocks.table(gap.tables[0], formatter),
        *(
            [blocks.heading(tr(gap_charts.BREAK_EVEN)), blocks.charts(break_evens, formatter, 130)]
            if break_evens
            else []
        ),
    ]
