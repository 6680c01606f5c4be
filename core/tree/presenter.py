"""The tree program as a second opinion on the lifetime plan."""

from typing import Any

import numpy as np

from core.household.one_life import left_out
from core.household.plausibility import input_warnings
from core.numerics.arrays import Floats
from core.presentation.result import Figure, Panel, Presentation
from core.text.formatting import Formatter
from core.text.translation import marked, tr
from core.text.units import Unit
from core.tree import charts as tree_charts
from core.tree import tables as tree_tables
from core.tree.model import TreeProgram
from core.tree.tables import plan_means, stock_shares

# The largest gap in money that each verdict allows.
_VERDICTS = (
    (0.03, marked("The two methods agree closely.")),
    (0.06, marked("The two methods broadly agree.")),
    (np.inf, marked("The two methods differ.")),
)
_NOTABLE_STOCK_GAP = 0.1
_NOTABLE_WEIGHT_ERROR = 0.03


def record(result: TreeProgram) -> dict[str, Any]:
    series = {"income": result.income, "death_sum": result.death_sum, "savings": result.savings}
    errors = {name: _listed(each.standard_error) for name, each in series.items()}
    beyond = result.beyond
    return {
        "ages": result.ages,
        "assets": result.client.assumptions.asset_names,
        "allocation": result.allocation.tolist(),
        **{
            name: each.spread.record() | {"lowest": each.lowest.tolist()}
            for name, each in series.items()
        },
        "lump_sum": {"mean": result.lump_sum},
        "impatience": result.schedule.impatience,
        "stage_years": list(result.shape.stage_years),
        "branching": list(result.shape.branching),
        "trees": result.trees_used,
        "trees_left_out": result.trees_left_out,
        "standard_errors": errors | {"allocation": _listed(result.allocation_error)},
        "moment_errors": result.moment_errors,
        "beyond_horizon": beyond and {name: _listed(v) for name, v in vars(beyond).items()},
    }


def present(result: TreeProgram, formatter: Formatter) -> Presentation:
    charts = [tree_charts.income_chart(result)] if any(result.paying) else []
    charts += [
        tree_charts.savings_chart(result),
        tree_charts.fragment_chart(result),
        tree_charts.allocation_chart(result),
    ]
    if result.beyond:
        charts += tree_charts.beyond_charts(result, result.beyond)
    return Presentation(
        headline=_headline(result, formatter),
        explanation=_explanation(result, formatter),
        left_out=left_out(result.household),
        panels=_panels(result),
        warnings=input_warnings(result.client, formatter) + _warnings(result),
        charts=charts,
        tables=[
            tree_tables.comparison_table(result),
            tree_tables.trades_table(result),
            tree_tables.standard_error_table(result),
            tree_tables.moment_error_table(result),
        ],
        derived={"trees": result.shape.trees, "impatience": round(result.schedule.impatience, 3)},
    )


def _listed(values: Floats | list[int] | None) -> list[Any] | None:
    return None if values is None else np.asarray(values).tolist()


def _compared(result: TreeProgram) -> tuple[str, float, float]:
    """The figure that matters most: its label, the trees' value and the lifetime plan's."""
    if not any(result.paying):
        planned = plan_means(result, result.plan.savings)
        return (
            tr("Mean savings at {age}", age=result.ages[-1]),
            result.savings.mean[-1],
            planned[-1],
        )
    client, date = result.client, result.paying.index(True)
    label = (
        tr("Mean income at {age}", age=client.payout_age)
        if client.working_years
        else tr("Income this year")
    )
    return label, result.income.mean[date], plan_means(result, result.plan.income)[date]


def _headline(result: TreeProgram, formatter: Formatter) -> str:
    label, ours, planned = _compared(result)
    money_gap = abs(ours - planned) / (max(ours, planned) or 1.0)
    stocks, planned_stocks = stock_shares(result)
    stock_gap = abs(stocks[0] - planned_stocks[0]) * result.opening_holdings.any()
    verdict = next(tr(text) for most, text in _VERDICTS if money_gap <= most)
    figures = tr(
        "{label}: {ours} on the trees, {planned} in the lifetime plan.",
        label=label,
        ours=formatter.money(ours),
        planned=formatter.money(planned),
    )
    on_stocks = tr(
        "The trees hold {ours} in stocks, and the plan {planned}.",
        ours=formatter.percent(stocks[0]),
        planned=formatter.percent(planned_stocks[0]),
    )
    return " ".join([verdict, figures, *[on_stocks] * bool(stock_gap > _NOTABLE_STOCK_GAP)])


def _panels(result: TreeProgram) -> list[Panel]:
    label, *amounts = _compared(result)
    death_sums = (result.death_sum.mean[0], result.plan.death_sum.mean[0])
    return [
        Panel(
            title,
            [
                Figure(label, float(amount)),
                Figure(tr("Death sum today"), float(death_sum)),
                Figure(tr("In stocks today"), float(stocks[0]), Unit.WHOLE_PERCENT),
            ],
        )
        for title, amount, death_sum, stocks in zip(
            (tr("Scenario trees"), tr("Lifetime plan")),
            amounts,
            death_sums,
            stock_shares(result),
            strict=True,
        )
    ]


def _explanation(result: TreeProgram, formatter: Formatter) -> list[str]:
    client, scenarios = result.client, result.shape.scenarios * result.trees_used
    sentences = [
        tr(
            "The trees try {scenarios} market scenarios up to age {age}, and find the best "
            "decisions in each.",
            scenarios=formatter.number(scenarios),
            age=result.ages[-1],
        )
    ]
    if client.income_floor and result.plan.client.income_floor:
        sentences.append(
            tr(
                "The trees meet the income floor by investing with care. The lifetime plan buys a "
                "life annuity instead; its savings and its share in stocks leave that annuity "
                "out."
            )
        )
    if result.schedule.stages[0].premiums:
        sentences.append(
            tr(
                "The trees pay in each stage's premiums at its start, and value the savings at "
                "the horizon as if cash had no risk. So they expect more than the lifetime plan."
            )
        )
    if client.savings_floor or client.transaction_cost:
        sentences.append(tr("Only the trees allow for a savings floor and for trading costs."))
    if result.lump_sum:
        sentences.append(
            tr(
                "A lump sum of {amount}, on average, is paid at {age}.",
                amount=formatter.money(result.lump_sum),
                age=client.payout_age,
            )
        )
    if client.heirs_share and result.beyond:
        years = formatter.number(client.heirs_share * client.bequest_years)
        sentences.append(
            tr(
                marked("After {age}, the heirs are taken to get 1 year of income.")
                if years == "1"
                else marked("After {age}, the heirs are taken to get {years} years of income."),
                age=result.ages[-1],
                years=years,
            )
        )
    return sentences


def _warnings(result: TreeProgram) -> list[str]:
    client, end, warnings = result.client, result.schedule.end, []
    if client.income_floor and not any(result.paying):
        warnings.append(tr("The stages end before retirement, so the income floor has no effect."))
    elif client.income_floor or client.savings_floor:
        warnings.append(
            tr(
                "A floor holds in the trees' scenarios only, and only up to age {age}. It is not "
                "a guarantee: real markets can do worse.",
                age=result.ages[-1],
            )
        )
    if result.trees_left_out:
        warnings.append(
            tr(
                "The figures leave out {some} of the {trees} trees, where no strategy keeps the "
                "floor or the fixed death sum. So they lean to the optimistic side.",
                some=result.trees_left_out,
                trees=result.shape.trees,
            )
        )
    if client.income_floor != result.plan.client.income_floor:
        warnings.append(
            tr("The lifetime plan cannot afford this floor for life, and is shown without it.")
        )
    if end and end.closed.client.invest == "safe":
        warnings.append(
            tr(
                "These assets beat the safe rate with hardly any risk, so beyond the horizon the "
                "savings are taken to earn only the safe rate."
            )
        )
    errors = result.allocation_error
    if errors is not None and errors[0].max() > _NOTABLE_WEIGHT_ERROR:
        warnings.append(
            tr("Today's weights vary much from tree to tree. More trees would steady them.")
        )
    return warnings
