"""The stress tests in words, a chart and a table."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from core.advice.stress_tests.model import YEARS_OF_INFLATION, Stressed, StressTests
from core.household.plausibility import input_warnings
from core.plan.ages import age_axis, age_title, ages_in, shown_years
from core.plan.solver.lives import ALL
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import SOLID, Axis, Chart, Line
from core.presentation.result import Figure, Panel, Presentation
from core.presentation.tables import Cell, Table, column
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_count
from core.text.units import Unit

_MONEY = Unit.PROJECTED_MONEY
_GROUP = "Stress tests"


def record(result: StressTests) -> dict[str, Any]:
    plan, year = result.plan, result.long_life_age - result.client.age
    return {
        "ages": result.client.ages,
        "income": plan.income.record(),
        "spending": plan.spending.record(),
        "stresses": {
            name: {
                part: getattr(each, part).record() for part in ("income", "spending", "death_sum")
            }
            | {"run_out_chance": each.run_out_chance}
            for name, each in result.stresses.items()
        },
        "long_life": {
            "age": result.long_life_age,
            "chance": float(plan.problem.own.chances[ALL, year]),
            "income": plan.income[year].record(),
        },
        "loss_chance_at_retirement": result.loss_chance_at_retirement,
        "loss_chance_for_life": result.loss_chance_for_life,
    }


def present(result: StressTests, formatter: Formatter) -> Presentation:
    warnings = input_warnings(result.client, formatter)
    if result.guarantees_lapse:
        warnings.append(
            tr("If contributions stopped, the guarantees and expenses could no longer be paid for.")
        )
    chances = [
        Figure(label, formatter.chance(chance), Unit.TEXT)
        for label, chance in (
            (tr("At retirement"), result.loss_chance_at_retirement),
            (tr("Over a lifetime"), result.loss_chance_for_life),
        )
        if chance is not None
    ]
    return Presentation(
        headline=_headline(result, formatter),
        explanation=list(_explanation(result, formatter)),
        panels=[Panel(tr("Less back than paid in"), chances)] if chances else [],
        warnings=warnings,
        charts=[_chart(result, formatter)],
        tables=[_table(result, formatter)],
    )


def _titles(result: StressTests, formatter: Formatter) -> dict[str, str]:
    client, percent = result.client, formatter.percent

    def by_points(one: str, many: str, share: float) -> str:
        return tr(one if share == 0.01 else many, points=formatter.number(100 * share))

    years = min(client.stress_pause_years, max(person.paying_years for person in client.people))
    return {
        "crash": tr(
            "Stocks fall {share} at {age}",
            share=percent(client.stress_crash, 1),
            age=client.age + client.payout_year,
        ),
        "lower_returns": by_points(
            marked("Returns 1 point lower"),
            marked("Returns {points} points lower"),
            client.stress_returns,
        ),
        "lower_mortality": tr("Mortality {share} lower", share=percent(client.stress_mortality, 1)),
        "higher_fee": by_points(
            marked("Fee 1 point higher"), marked("Fee {points} points higher"), client.stress_fee
        ),
        "pause": tr_count(
            "Nothing paid in for {count} year", "Nothing paid in for {count} years", years
        ),
        "inflation": tr(
            "Inflation of {rate} for {years} years",
            rate=percent(client.stress_inflation, 1),
            years=YEARS_OF_INFLATION,
        ),
        "client_dies": tr("The client dies this year"),
        "partner_dies": tr("The partner dies this year"),
    }


def _change(result: StressTests, test: Stressed) -> float | None:
    """In buying power and against what is needed, beside the plan in the same year."""
    planned = result.plan.spending.p50[test.year] * test.need
    return float(test.spending.p50[test.year] / planned - 1) if planned else None


def _headline(result: StressTests, formatter: Formatter) -> str:
    name, worst = max(result.stresses.items(), key=lambda item: item[1].run_out_chance or 0.0)
    if worst.run_out_chance:
        return tr(
            "In the hardest test ({test}), the chosen income runs out in {after} of cases, "
            "against {before} as planned.",
            test=_titles(result, formatter)[name].lower(),
            after=formatter.chance(worst.run_out_chance),
            before=formatter.chance(result.plan.running_out.chance),
        )
    name, worst = min(result.stresses.items(), key=lambda item: _change(result, item[1]) or 0.0)
    before = formatter.money(result.plan.spending.p50[worst.year])
    after = formatter.money(worst.spending.p50[worst.year])
    age = result.client.ages[worst.year]
    if before == after:
        return tr("No test lowers the median income of {before} at {age}.", before=before, age=age)
    return tr(
        "The hardest test ({test}) cuts the income at {age} from {before} to {after}.",
        test=_titles(result, formatter)[name].lower(),
        age=age,
        before=before,
        after=after,
    )


def _explanation(result: StressTests, formatter: Formatter) -> Iterator[str]:
    client, plan, year = result.client, result.plan, result.long_life_age - result.client.age
    if client.has_partner:
        own, partners = (result.stresses[name] for name in ("partner_dies", "client_dies"))
        yield tr(
            "After a death this year, {client} alone would retire on about {own}, and {partner} "
            "on {partners}. It takes {need} to keep up the standard of the two.",
            client=client.names[0],
            own=formatter.money(own.spending.p50[own.year]),
            partner=client.names[1],
            partners=formatter.money(partners.spending.p50[own.year]),
            need=formatter.money(plan.spending.p50[own.year] * own.need),
        )
    yield tr(
        marked(
            "The chance that both live until the client is {age} is {chance}; the income then is "
            "about {amount}."
        )
        if client.has_partner
        else marked(
            "The chance of living to {age} is {chance}; the income then is about {amount}."
        ),
        age=result.long_life_age,
        chance=formatter.chance(plan.problem.own.chances[ALL, year]),
        amount=formatter.money(plan.spending.p50[year]),
    )
    yield tr(
        marked("The chosen income is drawn while the savings last, so bad news ends it sooner.")
        if client.chosen_income
        else marked(
            "In each test the plan adjusts its income and investments, as it would in real life."
        )
    )
    if result.loss_chance_at_retirement is not None:
        yield tr(
            "In {chance} of cases the savings at retirement buy less than today's savings and the "
            "contributions.",
            chance=formatter.chance(result.loss_chance_at_retirement),
        )
    if result.loss_chance_for_life is not None:
        yield tr(
            "In {chance} of cases, early deaths included, the income and the death sum together "
            "buy less than today's savings and all that is added to them.",
            chance=formatter.chance(result.loss_chance_for_life),
        )


def _chart(result: StressTests, formatter: Formatter) -> Chart:
    client, titles = result.client, _titles(result, formatter)
    years = shown_years(client, client.payout_year)
    ages, title = ages_in(client, years), tr("Median income under each test")
    series = {titles[name]: each.spending.p50[years] for name, each in result.stresses.items()}
    series = {tr("As planned"): result.plan.spending.p50[years]} | series
    planned, *tests = series.items()
    marks = [Line(ages, planned[1], colour=colours.INK, dashes=SOLID, label=planned[0])]
    table = [column(name, _MONEY, values) for name, values in series.items()]
    return Chart(
        "stresses",
        title,
        tr(
            "Each line is one piece of bad news, on the same simulated markets. Any tax is taken "
            "off."
        ),
        age_axis(client, ages),
        Axis(tr("Income a year"), Unit.MONEY),
        [*marks, *builders.lines(ages, dict(tests), first_dashes=1)],
        Table(title, [column(age_title(client), Unit.AGE, ages), *table]),
        _GROUP,
    )


def _table(result: StressTests, formatter: Formatter) -> Table:
    client, plan, titles = result.client, result.plan, _titles(result, formatter)
    planned = Stressed.of(plan, client.pension_year + 1)

    def row(title: str, test: Stressed, change: float | None) -> list[Cell]:
        spending, death_sum = test.spending[test.year], test.death_sum.p50[test.year]
        runs_out = None if test.run_out_chance is None else formatter.chance(test.run_out_chance)
        return [
            title,
            client.ages[test.year],
            float(spending.p50),
            change,
            float(spending.p5),
            death_sum,
            *[runs_out] * bool(client.chosen_income),
        ]

    late = replace(planned, year=result.long_life_age - client.age, run_out_chance=None)
    buying_power = plan.spending.p50 / plan.price_index
    early = buying_power[planned.year]
    rows = [
        row(tr("As planned"), planned, _change(result, planned)),
        *(row(titles[name], test, _change(result, test)) for name, test in result.stresses.items()),
        row(
            tr("Lives to {age}", age=result.long_life_age),
            late,
            buying_power[late.year] / early - 1 if early else None,
        ),
    ]
    headings = [
        (tr("Test"), Unit.TEXT),
        (age_title(client), Unit.AGE),
        (tr("Median income"), _MONEY),
        (tr("Change in buying power"), Unit.WHOLE_PERCENT),
        (tr("1 in 20 below"), _MONEY),
        (tr("Median death sum"), _MONEY),
        *[(tr("Runs out"), Unit.NUMBER)] * bool(client.chosen_income),
    ]
    note = tr("A survivor's change is measured against what one alone needs.") * client.has_partner
    return Table.of_rows(tr("What each test does"), headings, rows, note, _GROUP)
