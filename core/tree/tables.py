"""The tree program's tables."""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.presentation.tables import Cell, Table, column
from core.text.units import Unit
from core.tree.end_effect import Beyond
from core.tree.model import TreeProgram
from core.tree.summary import Series

SECOND_OPINION, TREE, BEYOND, ACCURACY = "Second opinion", "The tree", "Later years", "Accuracy"
_MONEY = Unit.PROJECTED_MONEY


def plan_years(result: TreeProgram) -> list[int]:
    """The lifetime plan's row for each of the ages. It has none for the end of life."""
    return [min(year, len(result.client.ages) - 1) for year in result.schedule.dates]


def plan_means(result: TreeProgram, series: Distribution) -> Floats:
    """A stage that spans retirement is compared with the plan's first income."""
    years = np.array(plan_years(result))
    if series is result.plan.income:
        years = np.where(result.paying, np.maximum(years, result.client.working_years), years)
    return series.mean[years] * result.price_index


def stock_shares(result: TreeProgram) -> tuple[Floats, Floats]:
    """On the trees and in the lifetime plan."""
    is_stock = np.array(result.client.assumptions.is_stock)
    return result.allocation @ is_stock, result.plan.allocation[plan_years(result)] @ is_stock


def comparison_table(result: TreeProgram) -> Table:
    plan, columns = result.plan, [column("Age", Unit.AGE, result.ages)]
    everywhere = [True] * len(result.ages)
    for name, unit, shown, (ours, planned) in (
        ("Income", _MONEY, result.paying, (result.income.mean, plan_means(result, plan.income))),
        ("Savings", _MONEY, everywhere, (result.savings.mean, plan_means(result, plan.savings))),
        (
            "Death sum",
            _MONEY,
            everywhere,
            (result.death_sum.mean, plan_means(result, plan.death_sum)),
        ),
        ("Stocks", Unit.WHOLE_PERCENT, everywhere, stock_shares(result)),
    ):
        if any(shown) and (ours.any() or planned.any()):
            for method, values in (("trees", ours), ("plan", planned)):
                cells = [float(v) if show else None for v, show in zip(values, shown, strict=True)]
                columns.append(column(f"{name}, {method}", unit, cells))
    return Table(
        "The trees beside the lifetime plan",
        columns,
        "Means, for someone alive at that age. The trees decide once a stage and the plan once a "
        "year, so a few percent between them is normal.",
        SECOND_OPINION,
    )


def middle_path(result: TreeProgram) -> list[int]:
    """The node at each date of the scenario that always takes the median of the branches."""
    solution, path = result.first_tree, [0]
    for nodes, savings in zip(solution.tree.nodes[1:], solution.savings[1:], strict=True):
        children = np.flatnonzero(nodes.parents == path[-1])
        ranked = children[np.argsort(savings[children])]
        chances = np.cumsum(nodes.probabilities[ranked])
        path.append(int(ranked[np.searchsorted(chances, chances[-1] / 2)]))
    return path


def fragment_table(result: TreeProgram) -> Table:
    solution, names = result.first_tree, result.client.assumptions.asset_names
    rows: list[list[Cell]] = []
    for date, node in enumerate(middle_path(result)):
        series = (solution.savings, solution.income, solution.death_sum)
        amounts = [float(values[date][node] * result.price_index[date]) for values in series]
        weights: list[Cell] = [None] * len(names)
        if date < len(solution.holdings) and (held := solution.holdings[date][node]).any():
            weights = (held / held.sum()).tolist()
        rows.append([result.ages[date], *amounts, *weights])
    headings = [("Age", Unit.AGE), ("Savings", _MONEY), ("Income", _MONEY), ("Death sum", _MONEY)]
    headings += [(name, Unit.WHOLE_PERCENT) for name in names]
    return Table.of_rows("Decisions along the middling scenario", headings, rows, group=TREE)


def trades_table(result: TreeProgram) -> Table:
    client = result.client
    before = client.savings * client.held_today
    changes = result.opening_holdings - before
    return Table(
        "Today's trades",
        [
            column("Asset class", Unit.TEXT, client.assumptions.asset_names),
            column("Held today", _MONEY, before),
            column("Buy", _MONEY, np.maximum(changes, 0).round()),
            column("Sell", _MONEY, np.maximum(-changes, 0).round()),
            column("Then held", _MONEY, result.opening_holdings.round()),
        ],
        "The whole first stage's premiums or income are settled today.",
        TREE,
    )


def beyond_table(result: TreeProgram, beyond: Beyond, shown: slice) -> Table:
    stocks = beyond.allocation @ np.array(result.client.assumptions.is_stock)
    return Table(
        "The closed form beyond the horizon",
        [
            column("Age", Unit.AGE, beyond.ages[shown]),
            column("Mean income", _MONEY, beyond.income[shown]),
            column("Mean savings", _MONEY, beyond.savings[shown]),
            column("Mean death sum", _MONEY, beyond.death_sum[shown]),
            column("In stocks", Unit.WHOLE_PERCENT, stocks[shown]),
        ],
    )


def standard_error_table(result: TreeProgram) -> Table:
    unknown = [None] * len(result.ages)

    def errors(series: Series) -> Floats | list[None]:
        return unknown if series.standard_error is None else series.standard_error.round()

    weights = result.allocation_error
    return Table(
        "Standard errors across the trees",
        [
            column("Age", Unit.AGE, result.ages),
            column("Mean income", _MONEY, errors(result.income)),
            column("Mean savings", _MONEY, errors(result.savings)),
            column("Mean death sum", _MONEY, errors(result.death_sum)),
            column("Any weight", Unit.PERCENT, unknown if weights is None else weights.max(axis=1)),
        ],
        "How much the means would move with other trees of the same shape. It takes two trees to "
        "tell, and an error that all the trees share does not show.",
        ACCURACY,
    )


def moment_error_table(result: TreeProgram) -> Table:
    shape, errors = result.shape, result.moment_errors
    units = {"mean": Unit.PERCENT, "volatility": Unit.PERCENT}
    return Table(
        "How far the branches miss the market's moments",
        [
            column("From age", Unit.AGE, result.ages[:-1]),
            column("Years", Unit.YEARS, shape.stage_years),
            column("Branches", Unit.NUMBER, shape.branching),
            *(
                column(name.capitalize(), units.get(name, Unit.NUMBER), [e[name] for e in errors])
                for name in errors[0]
            ),
        ],
        "The worst miss of any asset class in any tree. Log returns should have no skewness and a "
        "kurtosis of 3. Few branches cannot match both.",
        ACCURACY,
    )
