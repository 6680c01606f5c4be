"""The tree program's tables."""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.presentation.tables import Cell, Table, column
from core.text.translation import marked, tr
from core.text.units import Unit
from core.tree.end_effect import Beyond
from core.tree.model import TreeProgram
from core.tree.summary import Series

SECOND_OPINION, TREE, BEYOND, ACCURACY = (
    marked("Second opinion"),
    marked("The tree"),
    marked("Later years"),
    marked("Accuracy"),
)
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
    plan, columns = result.plan, [column(tr("Age"), Unit.AGE, result.ages)]
    everywhere = [True] * len(result.ages)
    for titles, unit, shown, (ours, planned) in (
        (
            (tr("Income, trees"), tr("Income, plan")),
            _MONEY,
            result.paying,
            (result.income.mean, plan_means(result, plan.income)),
        ),
        (
            (tr("Savings, trees"), tr("Savings, plan")),
            _MONEY,
            everywhere,
            (result.savings.mean, plan_means(result, plan.savings)),
        ),
        (
            (tr("Death sum, trees"), tr("Death sum, plan")),
            _MONEY,
            everywhere,
            (result.death_sum.mean, plan_means(result, plan.death_sum)),
        ),
        (
            (tr("Stocks, trees"), tr("Stocks, plan")),
            Unit.WHOLE_PERCENT,
            everywhere,
            stock_shares(result),
        ),
    ):
        if any(shown) and (ours.any() or planned.any()):
            for title, values in zip(titles, (ours, planned), strict=True):
                cells = [float(v) if show else None for v, show in zip(values, shown, strict=True)]
                columns.append(column(title, unit, cells))
    return Table(
        tr("The trees beside the lifetime plan"),
        columns,
        tr(
            "Means, for someone alive at that age. The trees decide once a stage and the plan "
            "once a year, so a few percent between them is normal."
        ),
        tr(SECOND_OPINION),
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
    solution, names = result.first_tree, result.client.assumptions.asset_titles
    rows: list[list[Cell]] = []
    for date, node in enumerate(middle_path(result)):
        series = (solution.savings, solution.income, solution.death_sum)
        amounts = [float(values[date][node] * result.price_index[date]) for values in series]
        weights: list[Cell] = [None] * len(names)
        if date < len(solution.holdings) and (held := solution.holdings[date][node]).any():
            weights = (held / held.sum()).tolist()
        rows.append([result.ages[date], *amounts, *weights])
    headings = [
        (tr("Age"), Unit.AGE),
        (tr("Savings"), _MONEY),
        (tr("Income"), _MONEY),
        (tr("Death sum"), _MONEY),
    ]
    headings += [(name, Unit.WHOLE_PERCENT) for name in names]
    return Table.of_rows(
        tr("Decisions along the middling scenario"), headings, rows, group=tr(TREE)
    )


def trades_table(result: TreeProgram) -> Table:
    client = result.client
    before = client.savings * client.held_today
    changes = result.opening_holdings - before
    return Table(
        tr("Today's trades"),
        [
            column(tr("Asset class"), Unit.TEXT, client.assumptions.asset_titles),
            column(tr("Held today"), _MONEY, before),
            column(tr("Buy"), _MONEY, np.maximum(changes, 0).round()),
            column(tr("Sell"), _MONEY, np.maximum(-changes, 0).round()),
            column(tr("Then held"), _MONEY, result.opening_holdings.round()),
        ],
        tr("The whole first stage's premiums or income are settled today."),
        tr(TREE),
    )


def beyond_table(result: TreeProgram, beyond: Beyond, shown: slice) -> Table:
    stocks = beyond.allocation @ np.array(result.client.assumptions.is_stock)
    return Table(
        tr("The closed form beyond the horizon"),
        [
            column(tr("Age"), Unit.AGE, beyond.ages[shown]),
            column(tr("Mean income"), _MONEY, beyond.income[shown]),
            column(tr("Mean savings"), _MONEY, beyond.savings[shown]),
            column(tr("Mean death sum"), _MONEY, beyond.death_sum[shown]),
            column(tr("In stocks"), Unit.WHOLE_PERCENT, stocks[shown]),
        ],
    )


def standard_error_table(result: TreeProgram) -> Table:
    unknown = [None] * len(result.ages)

    def errors(series: Series) -> Floats | list[None]:
        return unknown if series.standard_error is None else series.standard_error.round()

    weights = result.allocation_error
    return Table(
        tr("Standard errors across the trees"),
        [
            column(tr("Age"), Unit.AGE, result.ages),
            column(tr("Mean income"), _MONEY, errors(result.income)),
            column(tr("Mean savings"), _MONEY, errors(result.savings)),
            column(tr("Mean death sum"), _MONEY, errors(result.death_sum)),
            column(
                tr("Any weight"), Unit.PERCENT, unknown if weights is None else weights.max(axis=1)
            ),
        ],
        tr(
            "How much the means would move with other trees of the same shape. It takes two trees "
            "to tell, and an error that all the trees share does not show."
        ),
        tr(ACCURACY),
    )


def moment_error_table(result: TreeProgram) -> Table:
    shape, errors = result.shape, result.moment_errors
    headings = {
        "mean": (tr("Mean"), Unit.PERCENT),
        "volatility": (tr("Volatility"), Unit.PERCENT),
        "skewness": (tr("Skewness"), Unit.NUMBER),
        "kurtosis": (tr("Kurtosis"), Unit.NUMBER),
        "correlation": (tr("Correlation"), Unit.NUMBER),
    }
    return Table(
        tr("How far the branches miss the market's moments"),
        [
            column(tr("From age"), Unit.AGE, result.ages[:-1]),
            column(tr("Years"), Unit.YEARS, shape.stage_years),
            column(tr("Branches"), Unit.NUMBER, shape.branching),
            *(
                column(title, unit, [each[name] for each in errors])
                for name, (title, unit) in headings.items()
            ),
        ],
        tr(
            "The worst miss of any asset class in any tree. Log returns should have no skewness "
            "and a kurtosis of 3. Few branches cannot match both."
        ),
        tr(ACCURACY),
    )
