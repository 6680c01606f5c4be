"""The stress tests in words, a chart and a table."""

from typing import Any

from core.advice.stress_tests.model import StressTests
from core.household.plausibility import input_warnings
from core.numerics.distribution import Distribution
from core.plan.charts import ages_in, shown_years
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASH_PATTERNS, Axis, Chart, Line
from core.presentation.result import Figure, Panel, Presentation
from core.presentation.tables import Cell, Table, column
from core.text.formatting import Formatter
from core.text.units import Unit

_MONEY = Unit.PROJECTED_MONEY
_GROUP = "Stress tests"


def record(result: StressTests) -> dict[str, Any]:
    plan, year = result.plan, result.long_life_age - result.client.age
    return {
        "ages": result.client.ages,
        "income": plan.income.record(),
        "stresses": {
            name: {"income": each.income.record(), "death_sum": each.death_sum.record()}
            for name, each in result.stresses.items()
        },
        "long_life": {
            "age": result.long_life_age,
            "chance": float(plan.problem.own.survival[year]),
            "income": plan.income[year].record(),
        },
        "loss_chance_at_retirement": result.loss_chance_at_retirement,
        "loss_chance_for_life": result.loss_chance_for_life,
    }


def present(result: StressTests, formatter: Formatter) -> Presentation:
    client = result.client
    warnings = input_warnings(client, formatter)
    if result.guarantees_lapse:
        warnings.append("If contributions stopped, the guarantees could no longer be paid for.")
    chances = [Figure("Over a lifetime", formatter.chance(result.loss_chance_for_life), Unit.TEXT)]
    if (at_retirement := result.loss_chance_at_retirement) is not None:
        chances.insert(0, Figure("At retirement", formatter.chance(at_retirement), Unit.TEXT))
    return Presentation(
        headline=_headline(result, formatter),
        explanation=_explanation(result, formatter),
        panels=[Panel("Less back than paid in", chances)],
        warnings=warnings,
        charts=[_chart(result, formatter)],
        tables=[_table(result, formatter)],
    )


def _titles(result: StressTests, formatter: Formatter) -> dict[str, str]:
    client = result.client

    def points(share: float) -> str:
        return f"{formatter.number(100 * share)} {'point' if share == 0.01 else 'points'}"

    years = min(client.stress_pause_years, client.working_years)
    return {
        "crash": f"Stocks fall {formatter.percent(client.stress_crash, 1)} at {client.payout_age}",
        "lower_returns": f"Returns {points(client.stress_returns)} lower",
        "lower_mortality": f"Mortality {formatter.percent(client.stress_mortality, 1)} lower",
        "higher_fee": f"Fee {points(client.stress_fee)} higher",
        "pause": f"Nothing paid in for {years} {'year' if years == 1 else 'years'}",
    }


def _test_year(result: StressTests) -> int:
    """The second payout: the first is drawn before the crash."""
    return result.client.working_years + 1


def _headline(result: StressTests, formatter: Formatter) -> str:
    year = _test_year(result)
    worst = min(result.stresses, key=lambda name: result.stresses[name].income.p50[year])
    before = formatter.money(result.plan.income.p50[year])
    after = formatter.money(result.stresses[worst].income.p50[year])
    age = result.client.ages[year]
    if before == after:
        return f"No test lowers the median income of {before} at {age}."
    title = _titles(result, formatter)[worst]
    return f"The hardest test ({title.lower()}) cuts the income at {age} from {before} to {after}."


def _explanation(result: StressTests, formatter: Formatter) -> list[str]:
    age, plan = result.long_life_age, result.plan
    year = age - result.client.age
    sentences = [
        f"The chance of living to {age} is {formatter.chance(plan.problem.own.survival[year])}; "
        f"the income then is about {formatter.money(plan.income.p50[year])}.",
        "In each test the plan adjusts its income and investments, as it would in real life.",
    ]
    if result.loss_chance_at_retirement is not None:
        sentences.append(
            f"In {formatter.chance(result.loss_chance_at_retirement)} of cases the savings at "
            "retirement buy less than what was paid in."
        )
    sentences.append(
        f"In {formatter.chance(result.loss_chance_for_life)} of cases, early deaths included, "
        "the income and the death sum together buy less than what was paid in."
    )
    return sentences


def _chart(result: StressTests, formatter: Formatter) -> Chart:
    client, titles = result.client, _titles(result, formatter)
    years = shown_years(client, client.working_years)
    ages, title = ages_in(client, years), "Median income under each test"
    lines = [Line(ages, result.plan.income.p50[years], colour=colours.INK, label="As planned")]
    lines += [
        Line(ages, each.income.p50[years], colour=colour, dashes=dashes, label=titles[name])
        for (name, each), colour, dashes in zip(
            result.stresses.items(), colours.SERIES, DASH_PATTERNS, strict=False
        )
    ]
    table = [column(line.label, _MONEY, line.y) for line in lines]
    return Chart(
        "stresses",
        title,
        "Each line is one piece of bad news, on the same simulated markets.",
        builders.age_axis(ages),
        Axis("Income a year", Unit.MONEY),
        lines,
        Table(title, [column("Age", Unit.AGE, ages), *table]),
        _GROUP,
    )


def _table(result: StressTests, formatter: Formatter) -> Table:
    client, plan, titles = result.client, result.plan, _titles(result, formatter)
    year = _test_year(result)
    index = plan.problem.price_index
    planned = plan.income.p50[year] / index[year]

    def row(title: str, income: Distribution, death_sum: Distribution, at: int) -> list[Cell]:
        change = income.p50[at] / index[at] / planned - 1 if planned else None
        return [title, client.ages[at], income.p50[at], change, income.p5[at], death_sum.p50[at]]

    age = result.long_life_age
    rows = [
        row("As planned", plan.income, plan.death_sum, year),
        *(row(titles[name], s.income, s.death_sum, year) for name, s in result.stresses.items()),
        row(f"Lives to {age}", plan.income, plan.death_sum, age - client.age),
    ]
    headings = [
        ("Test", Unit.TEXT),
        ("At age", Unit.AGE),
        ("Median income", _MONEY),
        ("Change in buying power", Unit.WHOLE_PERCENT),
        ("1 in 20 below", _MONEY),
        ("Median death sum", _MONEY),
    ]
    return Table.of_rows("What each test does", headings, rows, group=_GROUP)
