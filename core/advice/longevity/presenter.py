"""The client's longevity in words, charts and a table."""

from typing import Any

import numpy as np

from core.advice.longevity.model import STAND_IN_RANGE, Case, Longevity
from core.household.plausibility import input_warnings
from core.mortality.basis import shown_title
from core.mortality.curve import FINAL_AGE
from core.mortality.survival_chart import survival_chart
from core.plan.solver.lives import ALL
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, Axis, Chart, Points, Rule
from core.presentation.result import Figure, Panel, Presentation
from core.presentation.tables import Table
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_count
from core.text.units import Unit

_MILESTONES = (90, 100)
_LONGEST_TICK = 24
_GROUP = marked("Longevity")
# Each for an income that stays, then for one that varies.
_IN_THE_FORECAST = (
    marked("Between the forecast's short and long lives, the first median income stays at {low}."),
    marked(
        "Between the forecast's short and long lives, the first median income lies between {low} "
        "and {high}."
    ),
)
_WITHOUT_A_RANGE = (
    marked(
        "This basis gives no range. With mortality {share} lower or higher, the first median "
        "income stays at {low}."
    ),
    marked(
        "This basis gives no range. With mortality {share} lower or higher, the first median "
        "income lies between {low} and {high}."
    ),
)
_ACROSS_MODELS = (
    marked("Across other models of the same data, it stays at {low}."),
    marked("Across other models of the same data, it lies between {low} and {high}."),
)
_ACROSS_TABLES = (
    marked("Across the built-in life tables, it stays at {low}."),
    marked("Across the built-in life tables, it lies between {low} and {high}."),
)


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
        tr(_GROUP),
    )


def present(result: Longevity, formatter: Formatter) -> Presentation:
    client, lifetime = result.client, result.assumed.lifetime
    ahead = [age for age in (*_MILESTONES, 105) if age > client.age][:2]
    chances = [(age, formatter.chance(lifetime.chance_of(age))) for age in ahead]
    figures = [Figure(tr("Expected age"), lifetime.expected_age, Unit.AGE)]
    figures += [Figure(tr("Reaching {age}", age=age), chance, Unit.TEXT) for age, chance in chances]
    curves = {tr("As assumed"): lifetime}
    curves |= {tr(case.title): case.lifetime for case in (result.longer, result.shorter)}
    table = _table(result)
    headline = _on_reaching(chances)
    panels, couple_charts = [Panel(tr("Lifetime"), figures)], []
    if client.has_partner:
        couple = _of_the_couple(result)
        headline = tr_count(
            "The two can expect {count} more year together, and one of them to live {longest}.",
            "The two can expect {count} more years together, and one of them to live {longest}.",
            round(couple["years_until_first_death"]),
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
            survival_chart(curves, for_whom, tr(_GROUP)),
            _income_chart(result, table),
        ],
        tables=[table],
        derived={"expected_age": round(lifetime.expected_age), "valuation_year": client.this_year},
    )


def _on_reaching(chances: list[tuple[int, str]]) -> str:
    (age, chance), (later_age, later_chance) = chances[0], chances[-1]
    return tr(
        marked("The chance of reaching {age} is {chance}.")
        if age == later_age
        else marked(
            "The chance of reaching {age} is {chance} and of {later_age} is {later_chance}."
        ),
        age=age,
        chance=chance,
        later_age=later_age,
        later_chance=later_chance,
    )


def _title(result: Longevity, case: Case) -> str:
    is_end_of_range = case is result.longer or case is result.shorter
    return tr(case.title) if is_end_of_range else shown_title(case.title)


def _explanation(result: Longevity, formatter: Formatter) -> list[str]:
    basis = result.client.basis

    def on_the_span(forms: tuple[str, str], cases: list[Case]) -> str:
        incomes = sorted(case.income or 0.0 for case in cases if case.income is not None)
        low, high = formatter.money(incomes[0]), formatter.money(incomes[-1])
        return tr(forms[low != high], low=low, high=high, share=formatter.percent(STAND_IN_RANGE))

    forms = _IN_THE_FORECAST if basis.has_range else _WITHOUT_A_RANGE
    sentences = [on_the_span(forms, [result.assumed, result.longer, result.shorter])]
    if result.others:
        forms = _ACROSS_MODELS if basis.alternatives else _ACROSS_TABLES
        sentences.append(on_the_span(forms, [result.assumed, *result.others]))
    if any(case.income is None for case in _cases(result)):
        sentences.append(tr("Where no income is shown, the guarantees could not be paid for."))
    return sentences


def _cases(result: Longevity) -> list[Case]:
    return [result.assumed, result.longer, result.shorter, *result.others]


def _table(result: Longevity) -> Table:
    headings = [
        (tr("Mortality"), Unit.TEXT),
        (tr("Expected age"), Unit.AGE),
        *((tr("Reaching {age}", age=age), Unit.WHOLE_PERCENT) for age in _MILESTONES),
        (tr("First median income"), Unit.PROJECTED_MONEY),
    ]
    rows = [
        [
            _title(result, case),
            case.lifetime.expected_age,
            *map(case.lifetime.chance_of, _MILESTONES),
            case.income,
        ]
        for case in _cases(result)
    ]
    note = tr("The first row is the plan's. Money that must last longer pays less a year.")
    return Table.of_rows(tr("By mortality basis"), headings, rows, note, tr(_GROUP))


def _income_chart(result: Longevity, table: Table) -> Chart:
    cases = _cases(result)
    names = [_title(result, case).partition(",")[0][:_LONGEST_TICK] for case in cases[1:]]
    axis, places = builders.name_axis([tr("As assumed"), *names])
    incomes = np.array([case.income for case in cases], dtype=float)
    shown = np.isfinite(incomes)
    return Chart(
        "incomes",
        tr("First median income"),
        tr("The plan is found again for each view of mortality. The scale does not start at zero."),
        Axis(tr("Income a year"), Unit.MONEY, from_zero=False),
        axis,
        [
            Rule(incomes[0], vertical=True, colour=colours.GREY, dashes=DASHED, width=1),
            Points(incomes[shown], places[shown], colour=colours.BLUE),
        ],
        table,
        tr(_GROUP),
    )
