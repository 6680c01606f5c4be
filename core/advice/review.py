"""Earlier advice against the same inputs today, and against the client as they now are."""

from collections.abc import Mapping

from core.advice.advised.model import plan_of
from core.advice.last_years_fan import Landing
from core.advice.record import Advice
from core.household.client import Client
from core.numerics.progress import Progress
from core.plan.result import LifetimePlan
from core.presentation.result import Presentation
from core.presentation.tables import Table
from core.text.dates import in_words
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_count
from core.text.units import Unit

# The keys are stored in records of advice, and must stay.
_FIGURES = {
    "income": (marked("First income, median"), Unit.PROJECTED_MONEY),
    "bad_income": (marked("First income, 1 in 20 below"), Unit.PROJECTED_MONEY),
    "spending": (marked("First income after tax, median"), Unit.PROJECTED_MONEY),
    "client_alone": (marked("The client alone"), Unit.PROJECTED_MONEY),
    "partner_alone": (marked("The partner alone"), Unit.PROJECTED_MONEY),
    "death_sum": (marked("Death sum this year"), Unit.PROJECTED_MONEY),
    "stock_share": (marked("In stocks this year"), Unit.WHOLE_PERCENT),
}
_NOT_ADVICE = (
    "notes",
    "report_sections",
    "advice_notes",
    "advice_reasons",
    "valuation_year",
    "plan_date",
)
_SAME = 1e-5
"""Paths are simulated in single precision, which differs a little between computers."""


def main_figures(plan: LifetimePlan) -> dict[str, float]:
    year = plan.client.pension_year
    first, states = plan.income[year], plan.ledger.own.states[1:]
    figures = {"spending": float(plan.spending.p50[year])} if plan.client.is_taxed else {}
    for key, state in zip(("client_alone", "partner_alone"), states, strict=False):
        figures[key] = float(plan.alone(state, year).p50[0])
    return figures | {
        "income": float(first.p50),
        "bad_income": float(first.p5),
        "death_sum": float(plan.death_sum.p50[0]),
        "stock_share": float(plan.stock_shares[0]),
    }


def review(advice: Advice, now: Client, formatter: Formatter, progress: Progress) -> Presentation:
    then = advice.client
    advised = plan_of(advice.advised_client, progress)
    recomputed, current = main_figures(advised), main_figures(plan_of(now, progress))
    landing = Landing.of(advised, advice.given.date(), now)
    names = [name for name in Client.model_fields if name not in _NOT_ADVICE]
    changes = then.differences(now, names, formatter)
    reproduced = all(
        abs(recomputed[key] - value) <= _SAME * max(abs(value), 1)
        for key, value in advice.figures.items()
    )
    tables = [_figures_table(then, now, (advice.figures, recomputed, current), formatter)]
    if changes:
        rows = [(label, old, new if new != old else tr("Revised")) for label, old, new in changes]
        headings = [(title, Unit.TEXT) for title in (tr("Input"), tr("Then"), tr("Now"))]
        tables.append(Table.of_rows(tr("What has changed"), headings, rows, group=tr("Review")))
    return Presentation(
        headline=_headline(len(changes), in_words(advice.given)),
        explanation=[
            *([landing.in_words(formatter)] if landing else []),
            tr("The advice was: {headline}", headline=advice.headline),
            tr("Recomputed from the record, it gives the same figures.")
            if reproduced
            else tr(
                "Recomputed, it differs from what version {version} gave.",
                version=advice.app_version,
            ),
        ],
        charts=[landing.chart()] if landing else [],
        tables=tables,
    )


def _headline(changes: int, date: str) -> str:
    if not changes:
        return tr("No input has changed since {date}.", date=date)
    return tr_count(
        "{count} input has changed since {date}.",
        "{count} inputs have changed since {date}.",
        changes,
        date=date,
    )


def _figures_table(
    then: Client, now: Client, columns: tuple[Mapping[str, float], ...], formatter: Formatter
) -> Table:
    formatters = [Formatter(client.currency, formatter.locale) for client in (then, then, now)]
    rows = [
        [
            tr(label),
            *(f.show(each.get(key), unit) for f, each in zip(formatters, columns, strict=True)),
        ]
        for key, (label, unit) in _FIGURES.items()
        if any(key in each for each in columns)
    ]
    headings = [(title, Unit.NUMBER) for title in (tr("Advised"), tr("Recomputed"), tr("Now"))]
    return Table.of_rows(
        tr("The plan"), [(tr("Figure"), Unit.TEXT), *headings], rows, group=tr("Review")
    )
