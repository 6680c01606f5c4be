"""The stress tests in words, a chart and a table."""

from collections.abc import Iterator
from typing import Any

from core.advice.stress_tests.model import Stressed, StressTests
from core.advice.stress_tests.wording import titles_of
from core.household.plausibility import input_warnings
from core.plan.solver.lives import ALL
from core.plan_view.ages import age_axis, age_title, ages_in, shown_years
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import SOLID, Axis, Chart, Line
from core.presentation.result import Figure, Panel, Presentation
from core.presentation.tables import Cell, Table, column
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_list
from core.text.units import Unit

_MONEY = Unit.PROJECTED_MONEY
_GROUP = marked("Stress tests")
_LATE_AGE, _LEAST_YEARS_APART, _NOTABLE_LOSS = 90, 5, 0.005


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
            | {"loss": result.loss(each), "run_out_chance": each.run_out_chance}
            for name, each in result.stresses.items()
        },
        "long_life": {
            "age": result.long_life_age,
            "chance": float(plan.ledger.own.chances[ALL, year]),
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
        headline=headline(result, formatter),
        explanation=list(_explanation(result, formatter)),
        panels=[Panel(tr("Less back than paid in"), chances)] if chances else [],
        warnings=warnings,
        charts=[_chart(result, formatter)],
        tables=[_table(result, formatter)],
    )


def _years_shown(result: StressTests) -> tuple[int, int]:
    """The first that a crash can touch once all have retired, and a late one."""
    client = result.client
    early = client.pension_year + 1
    return early, min(max(_LATE_AGE - client.age, early + _LEAST_YEARS_APART), len(client.ages) - 1)


def headline(result: StressTests, formatter: Formatter) -> str:
    name, worst = max(result.stresses.items(), key=lambda item: item[1].run_out_chance or 0.0)
    if worst.run_out_chance:
        return tr(
            "In the hardest test ({test}), the chosen income runs out in {after} of cases, "
            "against {before} as planned.",
            test=titles_of(result, formatter)[name],
            after=formatter.chance(worst.run_out_chance),
            before=formatter.chance(result.plan.running_out.chance),
        )
    name, worst = min(
        result.stresses.items(), key=lambda item: (item[1].lifelong, item[1].spending.p50.sum())
    )
    early, late = (
        {
            "age": result.client.ages[year],
            "before": formatter.money(result.planned.spending.p50[year]),
            "after": formatter.money(worst.spending.p50[year]),
        }
        for year in _years_shown(result)
    )
    test = titles_of(result, formatter)[name]
    if (result.loss(worst) or 0) < _NOTABLE_LOSS and early["before"] == early["after"]:
        return tr("No test lowers the median income of {before} at {age}.", **early)
    first, second = (tr("{after} at {age} instead of {before}", **each) for each in (early, late))
    changed = [
        text for text, each in ((first, early), (second, late)) if each["before"] != each["after"]
    ]
    return tr(
        "The hardest test over a lifetime ({test}) leaves {incomes}.",
        test=test,
        incomes=tr_list(changed or [first]),
    )


def _explanation(result: StressTests, formatter: Formatter) -> Iterator[str]:
    client, plan, year = result.client, result.plan, result.long_life_age - result.client.age
    if client.has_partner:
        early, _ = _years_shown(result)
        own, partners = (result.stresses[name] for name in ("partner_dies", "client_dies"))
        yield tr(
            "After a death this year, {client} alone would retire on about {own}, and {partner} "
            "on {partners}. It takes {need} to keep up the standard of the two.",
            client=client.names[0],
            own=formatter.money(own.spending.p50[early]),
            partner=client.names[1],
            partners=formatter.money(partners.spending.p50[early]),
            need=formatter.money(plan.spending.p50[early] * client.survivor_need),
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
        chance=formatter.chance(plan.ledger.own.chances[ALL, year]),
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
    client, titles = result.client, titles_of(result, formatter)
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
            "off, and the scale does not start at zero."
        ),
        age_axis(client, ages),
        Axis(tr("Income a year"), Unit.MONEY, from_zero=False),
        [*marks, *builders.lines(ages, dict(tests), first_dashes=1)],
        Table(title, [column(age_title(client), Unit.AGE, ages), *table]),
        tr(_GROUP),
    )


def _table(result: StressTests, formatter: Formatter) -> Table:
    client, titles, (early, late) = (
        result.client,
        titles_of(result, formatter),
        _years_shown(result),
    )

    def row(title: str, test: Stressed) -> list[Cell]:
        cells: list[Cell] = [title, result.loss(test), *test.spending.p50[[early, late]].tolist()]
        cells += [test.spending.p5[late], test.death_sum.p50[early]]
        if test.run_out_chance is not None:
            cells.append(formatter.chance(test.run_out_chance))
        return cells

    hardest_first = sorted(result.stresses.items(), key=lambda item: item[1].lifelong)
    rows = [row(tr("As planned"), result.planned)]
    rows += [row(titles[name], test) for name, test in hardest_first]
    early_age, late_age = client.ages[early], client.ages[late]
    headings = [
        (tr("Test"), Unit.TEXT),
        (tr("Loss of sure income"), Unit.WHOLE_PERCENT),
        (tr("Income at {age}", age=early_age), _MONEY),
        (tr("Income at {age}", age=late_age), _MONEY),
        (tr("Bad case at {age}", age=late_age), _MONEY),
        (tr("Heirs at {age}", age=early_age), _MONEY),
        *[(tr("Runs out"), Unit.NUMBER)] * bool(client.chosen_income),
    ]
    note = tr(
        marked(
            "The loss is over a lifetime, without the heirs. A survivor's is measured against "
            "what one alone needs."
        )
        if client.has_partner
        else marked("The loss is over a lifetime, without the heirs.")
    )
    return Table.of_rows(tr("What each test does"), headings, rows, note, tr(_GROUP))
