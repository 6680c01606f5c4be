"""Today's arrangement against the advised plan, in words, figures and charts."""

from collections.abc import Iterator
from typing import Any

from core.advice import yardstick
from core.advice.comparison.model import Comparison
from core.household.plausibility import input_warnings
from core.plan.result import LifetimePlan
from core.plan_view.ages import age_axis, age_title, ages_in, shown_years
from core.presentation.charts import colours
from core.presentation.charts.chart import DASHED, SOLID, Area, Axis, Chart, Line, Mark
from core.presentation.result import Figure, Panel, Presentation
from core.presentation.tables import Action, Cell, Table, column
from core.text.formatting import Formatter
from core.text.translation import marked, tr
from core.text.units import Unit

_MONEY = Unit.PROJECTED_MONEY
_LATER = 20
_RARE = 0.005
_CAUSES = {
    "fee": marked("The fee"),
    "mix": marked("The mix"),
    "drawing": marked("The way of drawing"),
    "annuity": marked("Annuity or pooling"),
}


def record(result: Comparison) -> dict[str, Any]:
    def of(plan: LifetimePlan) -> dict[str, Any]:
        return {
            "income": plan.income.record(),
            "spending": plan.spending.record(),
            "death_sum": plan.death_sum.record(),
            "sure_income": plan.sure_income,
            "run_out_chance": plan.running_out.chance,
            "run_out_age": plan.run_out_age,
        }

    return {
        "ages": result.client.ages,
        "entered": result.client.current_entered,
        "gain": result.extra_savings("annuity"),
        "gain_from_fee": result.extra_savings("fee"),
        "worth": result.worth,
        "yearly_gains": result.yearly_gains,
        "current": of(result.current),
        "optimal": of(result.advised),
    }


def present(result: Comparison, formatter: Formatter) -> Presentation:
    client, annuity = result.client, result.current.ledger.annuity
    derived = {"current_fee": client.fee}
    if annuity:
        derived["current_annuity_rate"] = round(annuity.rate, 4)
    if not client.current_entered:
        return Presentation(
            tr("Today's arrangement has not been entered."),
            [tr("Enter what the client does today, to see what changing is worth.")],
            warnings=[tr("No arrangement was entered, so no gain can be claimed.")],
            action=Action(tr("It is as shown"), {"current_entered": True}),
            derived=derived,
        )
    both = (result.current, result.advised)
    charts = [_spread_chart(result, "spending")]
    if any(plan.inheritance.p95.any() for plan in both):
        charts.append(_spread_chart(result, "inheritance"))
    if max(plan.running_out.chance for plan in both) >= _RARE:
        charts.append(_run_out_chart(result))
    sure_incomes = [
        Figure(name, plan.sure_income or None) for name, plan in zip(_names(), both, strict=True)
    ]
    panels = [Panel(tr("Worth a sure income of"), sure_incomes)]
    unvalued = not all(plan.sure_income for plan in both)
    gains = {cause: gain for cause, gain in result.yearly_gains.items() if abs(gain) >= 1}
    if gains and all(result.steps.values()) and not unvalued:
        causes = [Figure(tr(_CAUSES[cause]), gain) for cause, gain in gains.items()]
        panels.append(Panel(tr("The gain a year, from"), causes))
    return Presentation(
        headline=_headline(result, formatter),
        explanation=list(_explanation(result, formatter)),
        panels=panels,
        warnings=[*input_warnings(client, formatter), *_warnings(result)],
        charts=charts,
        tables=[_side_by_side(result, formatter)],
        action=yardstick.way_to_a_worth(client) if unvalued else None,
        derived=derived,
    )


def _names() -> tuple[str, str]:
    # Translators: today's arrangement, and the advised plan.
    return tr("Today's"), tr("Advised")


def _headline(result: Comparison, formatter: Formatter) -> str:
    if not (result.advised.sure_income and result.current.sure_income):
        return tr("The two cannot be weighed against each other.")
    gain = result.advised.sure_income - result.current.sure_income
    amount = formatter.money(abs(gain))
    if abs(gain) <= 1e-6 * result.advised.sure_income:
        return tr("Changing would gain nothing.")
    if gain > 0:
        return tr("Changing to the plan is worth {amount} a year of sure income.", amount=amount)
    return tr("Today's arrangement is better, by {amount} a year of sure income.", amount=amount)


def _explanation(result: Comparison, formatter: Formatter) -> Iterator[str]:
    client, current = result.client, result.current
    if not (current.sure_income and result.advised.sure_income):
        yield yardstick.why_no_worth(client)
    elif result.worth:
        yield tr(
            marked(
                "The plan would serve as well as today's arrangement with {amount} less in savings."
            )
            if result.worth > 0
            else marked("The plan would need {amount} more in savings to serve as well."),
            amount=formatter.money(abs(result.worth)),
        )
    yield yardstick.meaning()
    if annuity := current.ledger.annuity:
        yield tr(
            marked("Today's annuity is taken at the quoted rate of {rate}.")
            if client.current_annuity_rate
            else marked(
                "Today's annuity is taken to pay {rate}, which is its cost at a safe rate of "
                "{safe_rate}."
            ),
            rate=formatter.percent(annuity.rate, 2),
            safe_rate=formatter.percent(client.riskless_rate, 2),
        )
    if current.running_out.chance >= _RARE:
        yield tr(
            "Today's savings run out before death in {chance} of cases, typically at {age}.",
            chance=formatter.chance(current.running_out.chance),
            age=current.run_out_age,
        )


def _warnings(result: Comparison) -> Iterator[str]:
    if not result.within_limits:
        yield tr("Today's mix breaks the limits on holdings that the plan must keep.")
    if result.client.current_mix == "glide" and not result.client.working_years:
        yield tr("The glide path ended at retirement, so today's mix is kept.")


def _spread_chart(result: Comparison, series: str) -> Chart:
    client, is_income = result.client, series == "spending"
    years = shown_years(client, client.payout_year if is_income else 0)
    ages = ages_in(client, years)
    title = tr("Income by age") if is_income else tr("What the heirs get")
    marks: list[Mark] = []
    table = [column(age_title(client), Unit.AGE, ages)]
    looks = ((result.current, colours.ORANGE, DASHED), (result.advised, colours.BLUE, SOLID))
    for name, (plan, colour, dashes) in zip(_names(), looks, strict=True):
        spread = getattr(plan, series)[years]
        marks += [
            Area(ages, spread.p5, spread.p95, colour=colour, opacity=0.14),
            Line(ages, spread.p50, colour=colour, dashes=dashes, label=name),
        ]
        table += [
            column(tr("{plan}, median", plan=name), _MONEY, spread.p50),
            column(tr("{plan}, 1 in 20 below", plan=name), _MONEY, spread.p5),
        ]
    return Chart(
        "income" if is_income else series,
        title,
        tr(
            "The lines are medians on the same simulated markets, after any income tax. Each band "
            "holds 9 cases in 10."
        ),
        age_axis(client, ages),
        Axis(tr("Income a year") if is_income else tr("Death sum"), Unit.MONEY),
        marks,
        Table(title, table),
        tr("Charts"),
    )


def _run_out_chart(result: Comparison) -> Chart:
    client, years = result.client, shown_years(result.client, result.client.payout_year)
    ages, title = ages_in(client, years), tr("Chance that the savings have ended")
    lines = [
        Line(
            ages,
            result.current.running_out.ended[years],
            colour=colours.ORANGE,
            dashes=DASHED,
            label=_names()[0],
        ),
        Line(ages, result.advised.running_out.ended[years], colour=colours.BLUE, label=_names()[1]),
    ]
    table = [column(line.label, Unit.PERCENT, line.y) for line in lines]
    return Chart(
        "run_out",
        title,
        tr(
            "For someone alive at that age. The best income ends its savings only on purpose, when "
            "the pensions are enough for the years that are left."
        ),
        age_axis(client, ages),
        Axis(tr("Share of cases"), Unit.PERCENT),
        lines,
        Table(title, [column(age_title(client), Unit.AGE, ages), *table]),
        tr("Charts"),
    )


def _side_by_side(result: Comparison, formatter: Formatter) -> Table:
    client, both = result.client, (result.current, result.advised)
    first = client.pension_year
    rows: list[list[Cell]] = []
    for year in (first, min(first + _LATER, len(client.ages) - 1)):
        age = client.ages[year]
        rows += [
            [tr("Income at {age}, median", age=age), *(each.spending.p50[year] for each in both)],
            [
                tr("Income at {age}, 1 in 20 below", age=age),
                *(each.spending.p5[year] for each in both),
            ],
        ]
        if any(each.death_sum.p50.any() for each in both):
            rows.append(
                [
                    tr("Heirs get at {age}, median", age=age),
                    *(each.inheritance.p50[year] for each in both),
                ]
            )
    chances = [each.running_out.chance for each in both]
    rows.append([tr("Savings end while alive"), *map(formatter.chance, chances)])
    ends = [str(each.run_out_age) if each.running_out.chance >= _RARE else None for each in both]
    if any(ends):
        rows.append([tr("If so, typically at"), *ends])
    headings = [(tr("Figure"), Unit.TEXT), *((name, _MONEY) for name in _names())]
    return Table.of_rows(tr("Side by side"), headings, rows, group=tr("Figures"))
