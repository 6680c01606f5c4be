"""The charts of life expectancy."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.mortality.expectancy.age_groups import group_name
from core.mortality.expectancy.decomposition import Decomposition
from core.mortality.expectancy.model import Expectancy, Period
from core.numerics.arrays import Floats
from core.presentation.charts import colours
from core.presentation.charts.builders import age_axis, level_bars, line_chart, name_axis
from core.presentation.charts.chart import Axis, Bars, Chart, Mark, Points
from core.presentation.tables import Table, column
from core.text.units import Unit

GAINS, SENSITIVITY, SURVIVAL = "Gains", "Sensitivity", "Survival"
_MOST_NAMED_GROUPS = 14
_LONGEST_SHORT_NAME = 28


def charts(result: Expectancy) -> list[Chart]:
    gains = [_contributions(result, result.decomposition)] if result.decomposition else []
    if any(len(history.years) > 1 for history in result.histories):
        gains.append(_by_year(result))
    kernel = [_kernel(result)] if len(result.ages) > 2 else []
    by_age = [_alive(result), _age_at_death(result)] if len(result.ages) > 1 else []
    return [*gains, *kernel, _cut(result), *by_age]


def table_names(result: Expectancy) -> list[str]:
    """For a legend or a column; no two are the same."""
    return _distinct([str(s.year) if result.whole_run else s.name for s in result.snapshots])


def short_names(result: Expectancy) -> list[str]:
    """For an axis or a panel: only what tells the tables apart."""
    parts = [name.split(", ") for name in table_names(result)]
    own = [[part for part in each if sum(part in other for other in parts) == 1] for each in parts]
    if not all(own) or any(len(each[0]) > _LONGEST_SHORT_NAME for each in own):
        return [f"Table {number}" for number in range(1, len(parts) + 1)]
    return [each[0][0].upper() + each[0][1:] for each in own]


def at_first_age(result: Expectancy) -> str:
    return f"at age {result.ages[0]}" if result.ages[0] else "at birth"


def period_name(period: Period) -> str:
    return f"{period.first_year}–{period.last_year}"


def _distinct(names: Sequence[str]) -> list[str]:
    return [
        f"{name} ({names[: place + 1].count(name)})" if name in names[:place] else name
        for place, name in enumerate(names)
    ]


def _by_year(result: Expectancy) -> Chart:
    histories = result.histories
    years = np.arange(min(h.years.start for h in histories), max(h.years.stop for h in histories))
    series = {}
    for name, history in zip(_distinct([h.name for h in histories]), histories, strict=True):
        series[name] = np.full(len(years), np.nan)
        series[name][np.isin(years, history.years)] = history.expectancy
    return line_chart(
        "expectancy_by_year",
        f"Life expectancy {at_first_age(result)}, by year",
        "The years left if each calendar year's death rates stayed as they were.",
        Axis("Year", Unit.YEARS),
        Axis("Years left", Unit.NUMBER, from_zero=False),
        years.astype(float),
        series,
        GAINS,
    )


def _contributions(result: Expectancy, whole: Decomposition) -> Chart:
    names = [group_name(group) for group in result.groups]
    axis, places = name_axis(names)
    if len(names) > _MOST_NAMED_GROUPS and axis.named_ticks:
        every = -(-len(names) // _MOST_NAMED_GROUPS)
        ticks = [(at, "" if i % every else name) for i, (at, name) in enumerate(axis.named_ticks)]
        axis = replace(axis, named_ticks=ticks)
    totals = result.by_group(whole)
    parts = {period_name(p): result.by_group(p.decomposition) for p in result.periods}
    description = "The years that each age group adds; a bar to the left of zero takes years away."
    marks: list[Mark] = [level_bars(places, totals, colours.BLUE)]
    if parts:
        whole_run = Points(totals, places, colour=colours.ORANGE, radius=3, label="Whole run")
        marks = [*_stacked(places, parts), whole_run]
        description += " Each period is split by itself, so a stack may end beside its dot."
    title = "Years gained, by age group" if result.whole_run else "The difference, by age group"
    table = [
        column("Ages", Unit.TEXT, names),
        *(column(name, Unit.NUMBER, part) for name, part in parts.items()),
        column("Whole run" if parts else "Years", Unit.NUMBER, totals),
    ]
    x_axis = Axis("Years of life expectancy", Unit.NUMBER)
    return Chart("gain_by_age", title, description, x_axis, axis, marks, Table(title, table), GAINS)


def _stacked(places: Floats, parts: dict[str, Floats]) -> list[Bars]:
    """Gains pile up to the right of zero, and losses to the left."""
    gained, lost, bars = np.zeros(len(places)), np.zeros(len(places)), []
    for (name, part), colour in zip(parts.items(), colours.ramp(len(parts) + 1)[1:], strict=True):
        start = np.where(part >= 0, gained, lost)
        bar = level_bars(places, part, colour, name, thickness=0.7)
        bars.append(replace(bar, left=start, right=start + part, opacity=1.0))
        gained, lost = gained + np.maximum(part, 0), lost + np.minimum(part, 0)
    return bars


def _by_age(
    result: Expectancy, key: str, words: tuple[str, str], y: Axis, series: list[Floats], start: int
) -> Chart:
    """A line for each table, from the age `start`. `words` are the title and the description."""
    ages = np.arange(start, start + len(series[0])).astype(float)
    named = dict(zip(table_names(result), series, strict=True))
    return line_chart(key, *words, age_axis(ages), y, ages, named, SURVIVAL)


def _kernel(result: Expectancy) -> Chart:
    # Age 0 would flatten the rest of the curve.
    start = max(result.ages.start, 1)
    kernels = [s.survival.kernel[start - result.ages.start :] for s in result.snapshots]
    description = "A cut of 10% in the death rate at one age adds about a tenth of the height."
    if start > result.ages.start:
        description += " Age 0 is in the table of cuts."
    words = "Years lost to deaths at each age", description
    chart = _by_age(result, "kernel", words, Axis("Years", Unit.NUMBER), kernels, start)
    peaks = np.array(
        [
            (snapshot.adult_peak, kernel[snapshot.adult_peak - start])
            for snapshot, kernel in zip(result.snapshots, kernels, strict=True)
            if snapshot.adult_peak
        ]
    )
    dots = [Points(*peaks.T, colour=colours.INK, label="Adult peak")] if len(peaks) else []
    return replace(chart, marks=[*chart.marks, *dots], group=SENSITIVITY)


def _cut(result: Expectancy) -> Chart:
    names = table_names(result)
    axis, places = name_axis(short_names(result))
    estimates = np.array([snapshot.first_order_gain for snapshot in result.snapshots])
    exact = np.array([snapshot.exact_gain for snapshot in result.snapshots])
    title = "Years gained from the cut"
    table = [
        column("Table", Unit.TEXT, names),
        column("First order", Unit.NUMBER, estimates),
        column("Exact", Unit.NUMBER, exact),
    ]
    return Chart(
        "gain_from_cut",
        title,
        "The first-order gain adds up each age's effect by itself. The exact gain also counts "
        "that those who are saved at one age benefit from the cut at the next.",
        Axis("Years of life expectancy", Unit.NUMBER),
        axis,
        [
            level_bars(places + 0.17, estimates, colours.ORANGE, "First order", thickness=0.3),
            level_bars(places - 0.17, exact, colours.BLUE, "Exact", thickness=0.3),
        ],
        Table(title, table),
        SENSITIVITY,
    )


def _alive(result: Expectancy) -> Chart:
    start = result.ages.start
    words = "Chance of reaching each age", f"Of those alive {at_first_age(result)}."
    chances = [snapshot.survival.alive for snapshot in result.snapshots]
    return _by_age(result, "survival", words, Axis("Chance", Unit.PERCENT, (0, 1)), chances, start)


def _age_at_death(result: Expectancy) -> Chart:
    words = "Expected age at death", "It rises with the age that has been reached."
    y_axis = Axis("Age at death", Unit.AGE, from_zero=False)
    ages = [snapshot.age_at_death for snapshot in result.snapshots]
    chart = _by_age(result, "age_at_death", words, y_axis, ages, result.ages.start)
    return replace(chart, x=replace(chart.x, title="Age reached"))
