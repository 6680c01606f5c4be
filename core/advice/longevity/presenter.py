"""The client's longevity in words, charts and a table."""

from typing import Any

import numpy as np

from core.advice.longevity.model import STAND_IN_RANGE, Case, Longevity
from core.household.plausibility import input_warnings
from core.mortality.curve import FINAL_AGE
from core.mortality.survival_chart import survival_chart
from core.plan.solver.lives import ALL
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, Axis, Chart, Points, Rule
from core.presentation.result import Figure, Panel, Presentation
from core.presentation.tables import Table
from core.text.formatting import Formatter
from core.text.translation import tr
from core.text.units import Unit

_MILESTONES = (90, 100)
_LONGEST_TICK = 24
_GROUP = "Longevity"


def record(result: Longevity) -> dict[str, Any]:
    def of(case: Case) -> dict[str, Any]:
        chances = {f"chance_of_{age}": case.lifetime.chance_of(age) for age in _MILESTONES}
        figures = {"expected_age": case.lifetime.expected_age, "income": case.income}
        return {"title": case.title} | figures | chances

    return of(result.assumed) | {
        "ages": list(range(result.client.age, FINAL_AGE)),
        "couple": _of_the_couple(result) if result.client.has_partner else None,
        "survival": result.assumed.lifetime.survival.tolist(),
        "longer_lives": of(result.longer),
        "shorter_lives": of(result.shorter),
        "other_bases": [of(case) for case in result.others],
    }


def _of_the_couple(result: Longevity) -> dict[str, Any]:
    lives = result.lives
    return {
        "partner_expected_age": lives.people[1].expected_age,
        "years_until_first_death": float(lives.chances[ALL].sum() - 0.5),
        "years_until_last_death": float(lives.anyone_alive.sum() - 0.5),
    }


def _couple_chart(result: Longevity) -> Chart:
    lives, years = result.lives, slice(0, result.lives.years - 10)
    series = {
        tr("At least one"): lives.anyone_alive,
        tr("Client"): lives.chances[lives.alive[:, 0]].sum(axis=0),
        tr("Partner"): lives.chances[lives.alive[:, 1]].sum(axis=0),
        tr("Both"): lives.chances[ALL],
    }
    return builders.line_chart(
        "couple",
        tr("Who is alive"),
        tr("The two lives are taken to be independent."),
        Axis(tr("Years from now"), Unit.YEARS),
        Axis(tr("Chance"), Unit.WHOLE_PERCENT, (0, 1)),
        np.arange(float(lives.years))[years],
        {name: chances[years] for name, chances in series.items()},
        _GROUP,
    )


def present(result: Longevity, formatter: Formatter) -> Presentation:
    client, lifetime = result.client, result.assumed.lifetime
    ahead = [age for age in (*_MILESTONES, 105) if age > client.age][:2]
    chances = [(age, formatter.chance(lifetime.chance_of(age))) for age in ahead]
    figures = [Figure("Expected age", lifetime.expected_age, Unit.AGE)]
    figures += [Figure(f"Reaching {age}", chance, Unit.TEXT) for age, chance in chances]
    curves = {"As assumed": lifetime}
    curves |= {case.title: case.lifetime for case in (result.longer, result.shorter)}
    table = _table(result)
    headline = f"The chance of reaching {' and of '.join(f'{a} is {c}' for a, c in chances)}."
    panels, couple_charts = [Panel("Lifetime", figures)], []
    if client.has_partner:
        couple = _of_the_couple(result)
        headline = tr(
            "The two can expect {together} more years together, and one of them to live {longest}.",
            together=formatter.number(couple["years_until_first_death"], 0),
            longest=formatter.number(couple["years_until_last_death"], 0),
        )
        partners = Figure(tr("Expected age"), couple["partner_expected_age"], Unit.AGE)
        panels = [Panel(tr("Client"), figures), Panel(tr("Partner"), [partners])]
        couple_charts.append(_couple_chart(result))
    by_sex = client.sex and getattr(client.basis, client.sex)
    for_whom = (
        tr("For someone of this age, sex and health.")
        if by_sex
        else tr("For someone of this age and health.")
    )
    return Presentation(
        headline=headline,
        explanation=_explanation(result, formatter),
        panels=panels,
        warnings=input_warnings(client, formatter),
        charts=[
            *couple_charts,
            survival_chart(curves, for_whom, _GROUP),
            _income_chart(result, table),
        ],
        tables=[table],
        derived={"expected_age": round(lifetime.expected_age), "valuation_year": client.this_year},
    )


def _explanation(result: Longevity, formatter: Formatter) -> list[str]:
    basis, sentences = result.client.basis, []

    def span(cases: list[Case]) -> str:
        incomes = sorted(case.income or 0.0 for case in cases if case.income is not None)
        low, high = formatter.money(incomes[0]), formatter.money(incomes[-1])
        return f"stays at {low}" if low == high else f"lies between {low} and {high}"

    in_range = span([result.assumed, result.longer, result.shorter])
    sentences.append(
        f"Between the forecast's short and long lives, the first median income {in_range}."
        if basis.has_range
        else f"This basis gives no range. With mortality {formatter.percent(STAND_IN_RANGE)} "
        f"lower or higher, the first median income {in_range}."
    )
    if result.others:
        others = (
            "other models of the same data" if basis.alternatives else "the built-in life tables"
        )
        sentences.append(f"Across {others}, it {span([result.assumed, *result.others])}.")
    if any(case.income is None for case in _cases(result)):
        sentences.append("Where no income is shown, the guarantees could not be paid for.")
    return sentences


def _cases(result: Longevity) -> list[Case]:
    return [result.assumed, result.longer, result.shorter, *result.others]


def _table(result: Longevity) -> Table:
    headings = [
        ("Mortality", Unit.TEXT),
        ("Expected age", Unit.AGE),
        *((f"Reaching {age}", Unit.WHOLE_PERCENT) for age in _MILESTONES),
        ("First median income", Unit.PROJECTED_MONEY),
    ]
    rows = [
        [
            case.title,
            case.lifetime.expected_age,
            *map(case.lifetime.chance_of, _MILESTONES),
            case.income,
        ]
        for case in _cases(result)
    ]
    note = "The first row is the plan's. Money that must last longer pays less a year."
    return Table.of_rows("By mortality basis", headings, rows, note, _GROUP)


def _income_chart(result: Longevity, table: Table) -> Chart:
    cases = _cases(result)
    names = [case.title.partition(",")[0][:_LONGEST_TICK] for case in cases[1:]]
    axis, places = builders.name_axis(["As assumed", *names])
    incomes = np.array([case.income for case in cases], dtype=float)
    shown = np.isfinite(incomes)
    return Chart(
        "incomes",
        "First median income",
        "The plan is found again for each view of mortality. The scale does not start at zero.",
        Axis("Income a year", Unit.MONEY, from_zero=False),
        axis,
        [
            Rule(incomes[0], vertical=True, colour=colours.GREY, dashes=DASHED, width=1),
            Points(incomes[shown], places[shown], colour=colours.BLUE),
        ],
        table,
        _GROUP,
    )
