"""The pinned variants in words, charts and a table."""

from typing import Any

import pandas as pd

from core.advice.advised import presenter as lifetime_plan_presenter
from core.advice.advised.model import Advised
from core.advice.advised.wording import we_advise
from core.advice.what_ifs.model import WhatIfs
from core.household.plausibility import input_warnings
from core.household.variants import PINNED
from core.plan.result import LifetimePlan
from core.plan_view.ages import ages_in, shown_years
from core.plan_view.wording import headline
from core.presentation.charts import colours
from core.presentation.charts.chart import DASH_PATTERNS, Axis, Chart, Line
from core.presentation.result import Presentation
from core.presentation.tables import Table, column
from core.text.formatting import Formatter
from core.text.translation import marked, tr
from core.text.units import Unit

_MONEY = Unit.PROJECTED_MONEY
_THIS_PLAN = marked("This plan")
_GROUP = marked("What-ifs")


def record(result: WhatIfs) -> dict[str, Any]:
    return {
        "plan": lifetime_plan_presenter.record(result.plan),
        "variants": [
            {"name": name} | lifetime_plan_presenter.record(plan) for name, plan in result.variants
        ],
    }


def present(result: WhatIfs, formatter: Formatter) -> Presentation:
    advised = [(tr(_THIS_PLAN), result.plan), *result.variants]
    plans = [(name, each.plan) for name, each in advised]
    explanation = [f"{name}: {_in_words(plan, formatter)}" for name, plan in plans[1:]]
    return Presentation(
        headline=_in_words(result.plan.plan, formatter),
        explanation=explanation or [tr("Pin this plan, then change any input to see both.")],
        warnings=input_warnings(result.plan.entered, formatter),
        charts=[
            _chart(plans, tr("Median income"), "p50"),
            _chart(plans, tr("Income in a bad case (1 in 20)"), "p5"),
        ],
        tables=[_table(advised, formatter)],
    )


def _in_words(plan: LifetimePlan, formatter: Formatter) -> str:
    lead = we_advise(plan, formatter) if plan.client.recommend else ""
    return f"{lead} {headline(plan, formatter)}".strip()


def _chart(plans: list[tuple[str, LifetimePlan]], title: str, part: str) -> Chart:
    lines = []
    for (name, plan), colour, dashes in zip(plans, colours.SERIES, DASH_PATTERNS, strict=False):
        years = shown_years(plan.client, plan.client.payout_year)
        values = getattr(plan.spending, part)[years]
        lines.append(
            Line(ages_in(plan.client, years), values, colour=colour, dashes=dashes, label=name)
        )
    by_age = pd.concat(
        [pd.Series(line.y, line.x, name=line.label) for line in lines], axis=1, sort=True
    )
    ages = by_age.index.tolist()
    table = [column(tr("Age"), Unit.AGE, ages)]
    table += [column(name, _MONEY, incomes) for name, incomes in by_age.items()]
    return Chart(
        f"income_{part}",
        title,
        tr("Yearly income after any tax, state pension included, on the same simulated markets."),
        Axis(tr("Age"), Unit.AGE, (ages[0], ages[-1])),
        Axis(tr("Income a year"), Unit.MONEY),
        lines,
        Table(title, table),
        tr(_GROUP),
    )


def _table(plans: list[tuple[str, Advised]], formatter: Formatter) -> Table:
    rows = []
    for name, advised in plans:
        plan, first = advised.plan, advised.plan.client.pension_year
        rows.append(
            [
                name,
                plan.client.age + first,
                plan.spending.p50[first],
                plan.spending.p5[first],
                plan.inheritance.p50[0],
                _differences(advised, plans[0][1], formatter),
            ]
        )
    headings = [
        (tr("Plan"), Unit.TEXT),
        (tr("From age"), Unit.AGE),
        (tr("Median income"), _MONEY),
        (tr("1 in 20 below"), _MONEY),
        (tr("Death sum today"), _MONEY),
        (tr("What differs"), Unit.TEXT),
    ]
    return Table.of_rows(tr("The plans side by side"), headings, rows, group=tr(_GROUP))


def _differences(plan: Advised, base: Advised, formatter: Formatter) -> str:
    changes = plan.entered.differences(base.entered, PINNED, formatter)
    return "; ".join(f"{label}: {value}" for label, value, _ in changes) or tr("Nothing")
