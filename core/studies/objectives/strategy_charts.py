"""Charts of what a strategy holds and where it leads, alone and against its alternatives."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, Axis, Chart, Line, Points
from core.presentation.charts.scales import round_step
from core.presentation.tables import Table
from core.studies.objectives.inputs import ObjectivesInputs
from core.studies.objectives.limits import within_reason
from core.studies.objectives.model import constant_share_value
from core.studies.objectives.strategies import Committed, MeanVariance, Reassessed, Strategy
from core.text.formatting import Formatter
from core.text.units import Unit

_STRATEGY, _COMMITMENT = "Strategy", "Commitment"
_YEARS_LEFT = Axis("Years left", Unit.YEARS)
_ONE_IN_20, _ONE_IN_200 = ndtri(0.95), ndtri(0.995)
_MOST_BANDS = 120


def strategy_charts(strategy: Strategy, formatter: Formatter) -> list[Chart]:
    setting = strategy.setting
    safe = Line(
        setting.years, setting.safe_wealth, colour=colours.GREY, dashes=DASHED, label="No stocks"
    )
    savings = builders.fan_chart(
        "objectives_savings",
        "Savings",
        "Nothing is paid in or taken out.",
        Axis("Years from now", Unit.YEARS),
        Axis("", Unit.MONEY),
        setting.years,
        strategy.spread,
        [safe],
        _STRATEGY,
    )
    if not strategy.stock_amount:
        return [savings]
    glide_path = builders.line_chart(
        "objectives_glide_path",
        "Share in stocks",
        "With the savings at their median. Today is at the right.",
        _YEARS_LEFT,
        Axis("Share of savings", Unit.PERCENT),
        setting.years,
        {"Share in stocks": strategy.glide_path[::-1]},
        _STRATEGY,
    )
    outcomes = _outcomes("objectives_outcomes", {"Share of cases": strategy}, formatter, _STRATEGY)
    return [savings, glide_path, *outcomes, _amounts(strategy)]


def commitment_charts(chosen: MeanVariance, formatter: Formatter) -> list[Chart]:
    both = {
        "Reassessed": Reassessed(chosen.setting, chosen.aversion),
        "Committed": Committed(chosen.setting, chosen.aversion),
    }
    outcomes = _outcomes("objectives_both_outcomes", both, formatter, _COMMITMENT)
    return [_frontiers(both), *outcomes]


def commitment_table(chosen: MeanVariance) -> Table:
    money = ("In stocks today", "Mean", "Standard deviation", "Worth for certain")
    rows = [
        (kind.__name__, each.stock_amount, each.mean, each.sd, each.value, each.chance_of_debt)
        for kind in (Reassessed, Committed)
        for each in [kind(chosen.setting, chosen.aversion)]
    ]
    headings = [
        ("Plan", Unit.TEXT),
        *((title, Unit.PROJECTED_MONEY) for title in money),
        ("Ends in debt", Unit.PERCENT),
    ]
    return Table.of_rows("With and without commitment", headings, rows, group=_COMMITMENT)


def constant_share_chart(inputs: ObjectivesInputs) -> Chart:
    shares = np.linspace(0, 1, 21)
    values = np.array([constant_share_value(inputs, share) for share in shares])
    values[[not within_reason(value) for value in values]] = np.nan
    return builders.line_chart(
        "objectives_constant_shares",
        "What a fixed share would score",
        "The mean less the penalty for risk, judged today, for a saver who never reconsiders.",
        Axis("Share in stocks", Unit.PERCENT),
        Axis("Score", Unit.MONEY, from_zero=False),
        shares,
        {"Fixed share": values, "No stocks": np.full_like(values, values[0])},
        _STRATEGY,
    )


def _amounts(strategy: Strategy) -> Chart:
    caption, scores = "The amount is the same whatever the market does.", {"In stocks": 0.0}
    if not isinstance(strategy, Reassessed):
        caption = "Good and bad markets each come 1 time in 20."
        scores = {"Median": 0.0, "Bad market": -_ONE_IN_20, "Good market": _ONE_IN_20}
    return builders.line_chart(
        "objectives_amounts",
        "Amount in stocks",
        f"{caption} Today is at the right.",
        _YEARS_LEFT,
        Axis("", Unit.MONEY),
        strategy.setting.years,
        {label: strategy.stock(score)[::-1] for label, score in scores.items()},
        _STRATEGY,
    )


def _outcomes(
    key: str, strategies: Mapping[str, Strategy], formatter: Formatter, group: str
) -> list[Chart]:
    """Densities, as the chance of each narrow band. There is none if the outcome is certain."""
    low = min(each.wealth(-_ONE_IN_200)[-1] for each in strategies.values())
    high = max(each.wealth(_ONE_IN_200)[-1] for each in strategies.values())
    if high - low <= 1e-9 * abs(high):
        return []
    width = round_step((high - low) / _MOST_BANDS)
    edges = width * np.arange(np.floor(low / width) - 1, np.ceil(high / width) + 2)
    chart = builders.line_chart(
        key,
        "Final savings",
        f"The share of cases in each band, {formatter.precise(width)} {formatter.currency} wide.",
        Axis("Final savings", Unit.MONEY),
        Axis("Share of cases", Unit.PERCENT),
        edges[:-1] + width / 2,
        {label: np.diff(each.chance_below(edges)) for label, each in strategies.items()},
        group,
    )
    return [chart]


def _frontiers(strategies: Mapping[str, MeanVariance]) -> Chart:
    risks, means = np.array([(each.sd, each.mean) for each in strategies.values()]).T
    across = np.linspace(0, 1.4 * risks.max(), 29)
    chart = builders.line_chart(
        "objectives_frontiers",
        "Mean against risk",
        "The best mean for each standard deviation of final savings.",
        Axis("Standard deviation", Unit.MONEY),
        Axis("Mean", Unit.MONEY, from_zero=False),
        across,
        {
            label: each.setting.safe_wealth[-1] + np.sqrt(each.reward) * across
            for label, each in strategies.items()
        },
        _COMMITMENT,
    )
    chosen = Points(risks, means, colour=colours.INK, label="At this aversion")
    return replace(chart, marks=[*chart.marks, chosen])
