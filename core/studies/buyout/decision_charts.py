"""Charts of the decision, and of the scheme while it waits."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.numerics.distribution import Distribution
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import (
    DASHED,
    DOTTED,
    Axis,
    Bars,
    Chart,
    Line,
    Mark,
    Points,
    Rule,
)
from core.presentation.charts.scales import round_step
from core.presentation.tables import Table, column
from core.studies.buyout.model import Buyout
from core.studies.buyout.running import Running
from core.studies.buyout.strategy import Action, Strategy
from core.text.formatting import Formatter
from core.text.units import Unit

DECISION, WAITING = "Decision", "While it waits"
_YEARS = Axis("Years from now", Unit.YEARS)
_MOST_BARS = 30


def loss_chart(strategy: Strategy) -> Chart:
    today, threshold = strategy.scheme.funding_level, strategy.threshold
    margin = max(1 - threshold, 0.04) / 4
    low, high = max(min(threshold, today) - margin, 0), max(1, today) + margin
    levels = np.linspace(low, high, 161)
    at_once = (1 - levels) ** 2
    chart = builders.line_chart(
        "buyout_loss",
        "What waiting saves",
        "The loss is the squared mismatch at wind-up, as a share of the cost, discounted. "
        "Where nothing is shaded, the scheme buys out at once.",
        Axis("Funding level", Unit.PERCENT),
        Axis("Relative loss", Unit.PRECISE, (0, float(at_once.max()))),
        levels,
        {
            "Best strategy": np.array([strategy.relative_loss(y) for y in levels.tolist()]),
            "Buying out now": at_once,
        },
        DECISION,
    )
    regions = [
        ("Invest", threshold, strategy.provisions_level, colours.BLUE, 0.12),
        ("Hold cash", strategy.provisions_level, 1, colours.GREEN, 0.3),
        ("Short", 1, high if strategy.scheme.allow_short_selling else 1, colours.PURPLE, 0.2),
    ]
    shading = [
        Bars(*np.c_[[start, end, 0, at_once.max()]], colour=colour, opacity=opacity, label=label)
        for label, start, end, colour, opacity in regions
        if start < end
    ]
    now = Points(*np.c_[[today, strategy.relative_loss(today)]], colour=colours.INK, label="Now")
    return replace(chart, marks=[*shading, *chart.marks, now])


def wind_up_chart(result: Buyout, formatter: Formatter) -> Chart:
    """From the exact distribution, so it needs no paths."""
    horizon = result.strategy.scheme.horizon_years
    width = round_step(horizon / _MOST_BARS)
    starts = width * np.arange(math.ceil(horizon / width - 1e-9))
    ends = np.minimum(starts + width, horizon)
    by_then = result.decision.passage.chance_within(ends)
    shares, not_yet = np.diff(by_then, prepend=0).clip(0), 1 - by_then[-1]
    gap = 0.06 * (ends - starts)
    last = np.c_[[horizon + width, horizon + 2 * width, 0, not_yet]]
    marks = [
        Bars(
            starts + gap,
            ends - gap,
            np.zeros_like(shares),
            shares,
            colour=colours.BLUE,
            label="Wound up",
        ),
        Bars(*last, colour=colours.ORANGE, opacity=0.6, label="Not yet"),
    ]
    periods = [
        f"{formatter.number(start, 4)}–{formatter.number(end, 4)}"
        for start, end in zip(starts, ends, strict=True)
    ]
    table = [
        column("Years from now", Unit.TEXT, [*periods, "Not yet"]),
        column("Chance", Unit.PERCENT, np.append(shares, not_yet)),
    ]
    title = "When the scheme winds up"
    return Chart(
        "buyout_times",
        title,
        "The chance of winding up in each period. The last bar is the chance of still running.",
        replace(_YEARS, limits=(0, horizon + 2.5 * width)),
        Axis("Chance", Unit.PERCENT),
        marks,
        Table(title, table),
        DECISION,
        (np.append((starts + ends) / 2, horizon + 1.5 * width), np.zeros(len(starts) + 1)),
    )


def running_charts(strategy: Strategy, running: Running) -> list[Chart]:
    years, level = running.years, strategy.provisions_level
    cost = strategy.cost_after(years)
    action = strategy.action(strategy.scheme.funding_level)
    liabilities = [
        Line(years, cost, colour=colours.ORANGE, dashes=DASHED, label="Buy-out cost"),
        Line(years, level * cost, colour=colours.GREEN, dashes=DOTTED, label="Provisions"),
    ]
    wind_up_level = strategy.threshold if action is Action.INVEST else 1
    levels: list[Mark] = [
        Rule(wind_up_level, colour=colours.ORANGE, dashes=DASHED, label="Wind-up"),
        Rule(level, colour=colours.GREEN, dashes=DOTTED, label="Provisions"),
    ]
    lasting = Line(
        years,
        running.lasting_stock_weight,
        colour=colours.PURPLE,
        dashes=DASHED,
        label="Mean if it lasts to the end",
    )

    def fan(key: str, title: str, axis: Axis, spread: Distribution, more: Sequence[Mark]) -> Chart:
        caption = "Only the futures in which the scheme is still running count."
        return builders.fan_chart(key, title, caption, _YEARS, axis, years, spread, more, WAITING)

    funding_axis = Axis("Assets over cost", Unit.PERCENT, from_zero=False)
    weight_axis = Axis("Share of assets", Unit.PERCENT)
    assets = fan(
        "buyout_assets",
        "Assets and liabilities",
        Axis("", Unit.MONEY),
        running.funding * cost,
        liabilities,
    )
    stock = fan("buyout_stock", "Share in stocks", weight_axis, running.stock_weight, [lasting])
    columns = [column(line.label, Unit.PROJECTED_MONEY, line.y) for line in liabilities]
    return [
        replace(assets, table=replace(assets.table, columns=[*assets.table.columns, *columns])),
        fan("buyout_funding", "Funding level", funding_axis, running.funding, levels),
        *([] if action is Action.HOLD_CASH else [stock]),
    ]
