"""Current against optimal in words, figures and charts."""

from typing import Any

from core.advice.comparison.current import annuity_rate
from core.advice.comparison.model import SET_ASIDE, Comparison, Strategy
from core.household.plausibility import input_warnings
from core.plan.charts import ages_in, shown_years
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, DOTTED, Area, Axis, Chart, Line, Mark
from core.presentation.result import Figure, Panel, Presentation
from core.presentation.tables import Table, column
from core.text.formatting import Formatter
from core.text.units import Unit

_MONEY = Unit.PROJECTED_MONEY
_LATER = 20
_RARE = 0.005


def record(result: Comparison) -> dict[str, Any]:
    def of(strategy: Strategy) -> dict[str, Any]:
        return {
            "income": strategy.income.record(),
            "death_sum": strategy.death_sum.record(),
            "sure_income": strategy.sure_income,
            "run_out_chance": strategy.run_out_chance,
            "run_out_age": strategy.run_out_age,
        }

    return {
        "ages": result.client.ages,
        "gain": result.gain,
        "gain_from_fee": result.gain_from_fee,
        "current": of(result.current),
        "optimal": of(result.optimal),
    }


def present(result: Comparison, formatter: Formatter) -> Presentation:
    client = result.client
    charts = [_spread_chart(result, "income")]
    if result.optimal.death_sum.p95.any() or (
        result.advised and result.advised.death_sum.p50.any()
    ):
        charts.append(_spread_chart(result, "death_sum"))
    if max(result.current.run_out_chance, result.optimal.run_out_chance) >= _RARE:
        charts.append(_run_out_chart(result))
    sure_incomes = [
        Figure("Current", result.current.sure_income),
        Figure("Optimal", result.optimal.sure_income),
    ]
    return Presentation(
        headline=_headline(result, formatter),
        explanation=_explanation(result, formatter),
        panels=[Panel("Worth a sure income of", sure_incomes)],
        warnings=input_warnings(client, formatter) + _warnings(result),
        charts=charts,
        tables=[_side_by_side(result, formatter)],
        derived={"current_fee": client.fee, "current_annuity_rate": round(annuity_rate(client), 4)},
    )


def _headline(result: Comparison, formatter: Formatter) -> str:
    if result.gain is None:
        return "No amount of extra savings would make the current arrangement as good."
    if result.gain > 0:
        return f"Changing is worth {formatter.money(result.gain)} of extra savings today."
    if result.gain < 0:
        amount = formatter.money(-result.gain)
        return f"The current arrangement is better, by at least {amount} of savings today."
    return "Changing would gain nothing."


def _explanation(result: Comparison, formatter: Formatter) -> list[str]:
    client, current = result.client, result.current
    sentences = []
    if result.gain is None:
        sentences.append(
            "More savings would not raise an amount that is fixed."
            if client.current_drawing == "amount"
            else "However much is saved, this way of drawing runs dry in too many futures."
        )
    elif result.gain > 0:
        sentences.append(
            "The current arrangement would need that much more to serve as well, weighing good "
            "and bad futures by the risk aversion."
        )
    elif result.gain < 0 and client.current_drawing == "annuity":
        sentences.append(
            "A fixed annuity has no market risk and no yearly fee. An income floor would add one "
            "to the plan."
        )
    if result.gain_from_fee and result.gain_from_fee > 0:
        sentences.append(f"The lower fee alone is worth {formatter.money(result.gain_from_fee)}.")
    if current.run_out_chance >= _RARE:
        sentences.append(
            f"The current savings run out before death in "
            f"{formatter.chance(current.run_out_chance)} of cases, typically at "
            f"{current.run_out_age}."
        )
    sentences.append(
        "To compare like with like, neither leaves anything to heirs, as with an annuity."
        if client.current_drawing == "annuity"
        else "To compare like with like, both leave the remaining savings to the heirs."
    )
    if result.advised:
        sentences.append("The plan as advised follows the stated wishes for the heirs instead.")
    return sentences


def _warnings(result: Comparison) -> list[str]:
    client, warnings = result.client, []
    if not result.within_limits:
        warnings.append("The current mix breaks the limits on holdings that the plan must keep.")
    if client.current_mix == "glide" and not client.working_years:
        warnings.append("The glide path ended at retirement, so today's mix is kept.")
    if any(getattr(client, name) for name in SET_ASIDE):
        warnings.append("The comparison is for life, without an income floor or a lump sum.")
    return warnings


def _spread_chart(result: Comparison, series: str) -> Chart:
    client, is_income = result.client, series == "income"
    years = shown_years(client, client.working_years if is_income else 0)
    ages = ages_in(client, years)
    title = "Income by age" if is_income else "What the heirs get"
    marks: list[Mark] = []
    table = [column("Age", Unit.AGE, ages)]
    for name, strategy, colour, dashes in (
        ("Optimal", result.optimal, colours.BLUE, ()),
        ("Current", result.current, colours.ORANGE, DASHED),
    ):
        spread = getattr(strategy, series)[years]
        marks += [
            Area(ages, spread.p5, spread.p95, colour=colour, opacity=0.14),
            Line(ages, spread.p50, colour=colour, dashes=dashes, label=name),
        ]
        table += [
            column(f"{name}, median", _MONEY, spread.p50),
            column(f"{name}, 1 in 20 below", _MONEY, spread.p5),
        ]
    if result.advised:
        median = getattr(result.advised, series).p50[years]
        marks.append(Line(ages, median, colour=colours.INK, dashes=DOTTED, label="As advised"))
        table.append(column("As advised, median", _MONEY, median))
    return Chart(
        series,
        title,
        "The lines are medians on the same simulated markets. Each band holds 9 cases in 10.",
        builders.age_axis(ages),
        Axis("Income a year" if is_income else "Death sum", Unit.MONEY),
        marks,
        Table(title, table),
        "Charts",
    )


def _run_out_chart(result: Comparison) -> Chart:
    years = shown_years(result.client, result.client.working_years)
    ages, title = ages_in(result.client, years), "Chance that the savings have ended"
    optimal, current = result.optimal.run_out_by_age[years], result.current.run_out_by_age[years]
    table = [
        column("Age", Unit.AGE, ages),
        column("Optimal", Unit.PERCENT, optimal),
        column("Current", Unit.PERCENT, current),
    ]
    return Chart(
        "run_out",
        title,
        "For someone alive at that age. The optimal plan ends its savings only on purpose, when "
        "the state pension is enough for the years that are left.",
        builders.age_axis(ages),
        Axis("Share of cases", Unit.PERCENT),
        [
            Line(ages, optimal, colour=colours.BLUE, label="Optimal"),
            Line(ages, current, colour=colours.ORANGE, dashes=DASHED, label="Current"),
        ],
        Table(title, table),
        "Charts",
    )


def _side_by_side(result: Comparison, formatter: Formatter) -> Table:
    client = result.client
    first = client.working_years
    later = min(first + _LATER, len(client.ages) - 1)
    both = (result.current, result.optimal)
    rows: list[list[Any]] = []
    for year in (first, later):
        age = client.ages[year]
        rows += [
            [f"Income at {age}, median", *(each.income.p50[year] for each in both)],
            [f"Income at {age}, 1 in 20 below", *(each.income.p5[year] for each in both)],
        ]
        if any(each.death_sum.p50.any() for each in both):
            rows.append(
                [f"Heirs get at {age}, median", *(each.death_sum.p50[year] for each in both)]
            )
    rows.append(
        ["Savings end while alive", *(formatter.chance(each.run_out_chance) for each in both)]
    )
    ends = [str(each.run_out_age) if each.run_out_chance >= _RARE else None for each in both]
    if any(ends):
        rows.append(["If so, typically at", *ends])
    headings = [("Figure", Unit.TEXT), ("Current", _MONEY), ("Optimal", _MONEY)]
    return Table.of_rows("Side by side", headings, rows, group="Figures")
