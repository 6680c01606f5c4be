"""The usual kinds of chart, as marks and the columns of their tables."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.presentation.charts import colours
from core.presentation.charts.chart import (
    DASH_PATTERNS,
    DASHED,
    DOTTED,
    Area,
    Axis,
    Bars,
    Chart,
    Line,
    Mark,
    Rule,
)
from core.presentation.charts.colours import Colour
from core.presentation.charts.scales import round_step
from core.presentation.tables import Column, Table, column
from core.text.formatting import Formatter
from core.text.translation import marked, tr
from core.text.units import Unit

_MOST_BINS = 50


def age_axis(ages: Floats) -> Axis:
    return Axis(tr("Age"), Unit.AGE, (float(ages[0]), float(ages[-1])))


def fan(x: Floats, spread: Distribution, colour: Colour = colours.BLUE) -> list[Mark]:
    return [
        Area(x, spread.p5, spread.p95, colour=colour, opacity=0.16, label=tr("9 cases in 10")),
        Area(x, spread.p25, spread.p75, colour=colour, opacity=0.3, label=tr("Half of cases")),
        Line(x, spread.p50, colour=colour, label=tr("Median")),
    ]


def spread_columns(spread: Distribution, unit: Unit) -> list[Column]:
    titles = (
        tr("1 in 20 below"),
        tr("1 in 4 below"),
        tr("Median"),
        tr("1 in 4 above"),
        tr("1 in 20 above"),
    )
    return [column(title, unit, v) for title, v in zip(titles, spread.percentiles.T, strict=True)]


def stack(x: Floats, shares: Floats, names: Sequence[str]) -> list[Mark]:
    """One band for each column of `shares`, the last at the bottom."""
    tops = np.cumsum(shares[:, ::-1], axis=1)[:, ::-1]
    return [
        Area(x, top - share, top, colour=colour, label=name)
        for top, share, name, colour in zip(
            tops.T, shares.T, names, colours.ramp(len(names)), strict=True
        )
    ]


def boxes(
    x: Floats, spread: Distribution, width: float, colour: Colour = colours.BLUE
) -> list[Mark]:
    """Box plots in the fan's terms: a thin bar for 9 cases in 10, a wide one for half."""
    left, right = x - width / 2, x + width / 2
    thin = (x - width / 6, x + width / 6, spread.p5, spread.p95)
    wide = (left, right, spread.p25, spread.p75)
    return [
        Bars(*thin, colour=colour, opacity=0.25, label=tr("9 cases in 10")),
        Bars(*wide, colour=colour, opacity=0.45, label=tr("Half of cases")),
        Line(*segments(left, spread.p50, right, spread.p50), colour=colour, label=tr("Median")),
    ]


def heat_map(
    x: Floats, y: Floats, values: Floats, edges: Sequence[float], labels: Sequence[str]
) -> list[Mark]:
    """A unit square around each point, in five labelled classes that the four `edges` divide."""
    classes = np.where(np.isfinite(values), np.digitize(values, edges), -1)
    return [
        Bars(x[at] - 0.5, x[at] + 0.5, y[at] - 0.5, y[at] + 0.5, colour=colour, label=label)
        for index, (colour, label) in enumerate(zip(colours.DIVERGING, labels, strict=True))
        for at in [classes == index]
    ]


def lines(x: Floats, series: Mapping[str, Floats], first_dashes: int = 0) -> list[Mark]:
    """Labelled lines that differ in both colour and dashes."""
    patterns = itertools.cycle(DASH_PATTERNS[first_dashes:])
    looks = zip(itertools.cycle([*colours.SERIES, colours.INK]), patterns)
    return [
        Line(x, y, colour=colour, dashes=dashes, label=label)
        for (label, y), (colour, dashes) in zip(series.items(), looks, strict=False)
    ]


def line_chart(
    key: str,
    title: str,
    description: str,
    x_axis: Axis,
    y_axis: Axis,
    x: Floats,
    series: Mapping[str, Floats],
    group: str = "",
) -> Chart:
    """Lines over one range of x, with their table. Values are plain, also for a logarithmic y."""
    drawn = dict(series)
    if y_axis.logarithmic:
        drawn = {name: np.log10(np.where(y > 0, y, np.nan)) for name, y in series.items()}
    marks = lines(x, drawn)
    unit = Unit.PROJECTED_MONEY if y_axis.unit.is_money else y_axis.unit
    table = [column(x_axis.title, x_axis.unit, x), *(column(n, unit, y) for n, y in series.items())]
    return Chart(
        key,
        title,
        description,
        replace(x_axis, limits=x_axis.limits or (float(x[0]), float(x[-1]))),
        y_axis,
        marks if len(marks) > 1 else [replace(marks[0], label="")],
        Table(title, table),
        group,
    )


def name_axis(names: Sequence[str]) -> tuple[Axis, Floats]:
    """An upright axis with the first name at the top, and the place of each name on it."""
    places = np.arange(len(names), dtype=float)[::-1]
    ticks = list(zip(places.tolist(), names, strict=True))
    return Axis("", Unit.TEXT, (-0.6, len(names) - 0.4), ticks), places


def level_bars(
    places: Floats, lengths: Floats, colour: Colour, label: str = "", thickness: float = 0.6
) -> Bars:
    """Bars that reach sideways from zero."""
    low, high = places - thickness / 2, places + thickness / 2
    return Bars(0 * lengths, lengths, low, high, colour=colour, opacity=0.8, label=label)


def segments(from_x: Floats, from_y: Floats, to_x: Floats, to_y: Floats) -> tuple[Floats, Floats]:
    """The coordinates of a `Line` that is made of separate strokes."""
    gaps = np.full(len(from_x), np.nan)
    return (
        np.column_stack([from_x, to_x, gaps]).ravel(),
        np.column_stack([from_y, to_y, gaps]).ravel(),
    )


def histogram(
    key: str,
    title: str,
    description: str,
    axis: Axis,
    samples: Floats,
    more: Sequence[Mark] = (),
    group: str = "",
) -> Chart:
    """Shares of cases in round bins. The outer 1 in 200 at each end may lie beyond the edges."""
    low, high = np.quantile(samples, [0.005, 0.995])
    width = round_step(max(high - low, abs(high) / 1e4) / _MOST_BINS or 1.0)
    edges = width * np.arange(math.floor(low / width), math.floor(high / width) + 2)
    shares = np.histogram(samples, edges)[0] / len(samples)
    table = [
        column(axis.title, axis.unit, edges[:-1] + width / 2),
        column(tr("Share of cases"), Unit.PERCENT, shares),
    ]
    return Chart(
        key,
        title,
        description,
        replace(axis, from_zero=False),
        Axis(tr("Share of cases"), Unit.PERCENT),
        [_bins(edges, shares), *more],
        Table(title, table),
        group,
    )


def fan_chart(
    key: str,
    title: str,
    description: str,
    x_axis: Axis,
    y_axis: Axis,
    x: Floats,
    spread: Distribution,
    more: Sequence[Mark] = (),
    group: str = "",
) -> Chart:
    unit = Unit.PROJECTED_MONEY if y_axis.unit.is_money else y_axis.unit
    table = Table(title, [column(x_axis.title, x_axis.unit, x), *spread_columns(spread, unit)])
    x_axis = replace(x_axis, limits=x_axis.limits or (float(x[0]), float(x[-1])))
    return Chart(key, title, description, x_axis, y_axis, [*fan(x, spread), *more], table, group)


def _bins(edges: Floats, shares: Floats) -> Bars:
    gap = 0.06 * (edges[1] - edges[0])
    left, right = edges[:-1] + gap, edges[1:] - gap
    return Bars(left, right, 0 * shares, shares, colour=colours.BLUE, opacity=0.6)


def pension_histogram(
    key: str,
    title: str,
    pensions: Floats,
    target: float,
    state_pension: float,
    formatter: Formatter,
    group: str = "",
) -> Chart:
    """Yearly `pensions`, in rising order, against the target and the state pension."""
    low, high = pensions[0], pensions[int(0.99 * len(pensions))]
    low, high = min(low, target or low, state_pension or low), max(high, target, state_pension)
    width = round_step(max(high - low, high / 10) / _MOST_BINS or 1.0)
    edges = width * np.arange(max(math.floor(low / width) - 1, 0), math.floor(high / width) + 3)
    shares = np.diff(np.searchsorted(pensions, edges)) / len(pensions)
    marks: list[Mark] = [_bins(edges, shares)]
    for amount, label, colour, dashes in (
        (target, marked("Target {amount}"), colours.ORANGE, DASHED),
        (state_pension, marked("State pension {amount}"), colours.GREY, DOTTED),
    ):
        if amount > 0:
            label = tr(label, amount=formatter.money(amount))
            marks.append(Rule(amount, vertical=True, colour=colour, dashes=dashes, label=label))
    table = [
        column(tr("Around"), Unit.MONEY, edges[:-1] + width / 2),
        column(tr("Share of cases"), Unit.PERCENT, shares),
        column(tr("Share up to here"), Unit.PERCENT, np.cumsum(shares)),
    ]
    return Chart(
        key,
        title,
        tr(
            "Each bar is the share of simulated futures that give about that yearly pension, "
            "state pension included. The best 1 in 100 may lie beyond the right edge."
        ),
        Axis(tr("Pension a year"), Unit.MONEY, (float(edges[0]), float(edges[-1]))),
        Axis(tr("Share of cases"), Unit.PERCENT, (0, 1) if shares.max() > 0.8 else None),
        marks,
        Table(title, table),
        group,
    )
