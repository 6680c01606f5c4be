"""The fairness study's charts."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.numerics.arrays import Floats
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import (
    DASHED,
    DOTTED,
    Axis,
    Chart,
    Labels,
    Line,
    Mark,
    Points,
    Rule,
)
from core.presentation.charts.colours import Colour
from core.presentation.charts.scales import round_step
from core.presentation.tables import Table, column
from core.studies.generational_fairness.designs import Design
from core.studies.generational_fairness.inputs import RULES
from core.studies.generational_fairness.model import GenerationalFairness
from core.studies.generational_fairness.tables import RULES_TAB, TIMING_TAB, designs_table
from core.studies.generational_fairness.timing import Timing
from core.studies.with_profits.magnitude import scaled_axis
from core.text.formatting import Formatter
from core.text.units import Unit

_LABEL_ROOM = np.array([0.07, 0.05])
"""A label's width and height, as shares of the plot's."""
_RATIO_BINS, _LARGEST_RATIO = 60, 5


def charts(result: GenerationalFairness, formatter: Formatter) -> list[Chart]:
    timing = [_first_bonus(result.timing), _gaps(result.timing)] if result.timing else []
    return [_trade_off(result, formatter), _ratios(result), _mean_benefits(result), *timing]


def _places(designs: Sequence[Design]) -> tuple[Floats, Floats]:
    return (
        np.array([design.fairness for design in designs]),
        np.array([design.efficiency_joint for design in designs]),
    )


def _trade_off(result: GenerationalFairness, formatter: Formatter) -> Chart:
    decision = result.decision
    marks: list[Mark] = []
    if best := decision.most_efficient:
        marks.append(
            Points(
                *_places([best]), colour=colours.INK, hollow=True, radius=7, label="Most efficient"
            )
        )
    if fair := decision.fairest:
        marks.append(
            Points(*_places([fair]), colour=colours.GREY, opacity=0.4, radius=7, label="Fairest")
        )
    if required := result.inputs.acceptance_probability:
        rule = Rule(required, colour=colours.GREY, dashes=DOTTED, width=1)
        marks += [replace(rule, label="Required"), replace(rule, vertical=True)]
    for barrier, colour in zip(result.inputs.barriers, itertools.cycle(colours.SERIES)):
        curve = [design for design in decision.designs if design.bonus_barrier == barrier]
        marks += _curve(curve, colour, f"Barrier {formatter.percent(barrier, 2)}")
    named = _with_room_for_a_label([decision.shown, *decision.designs])
    risks = [formatter.percent(design.risk, 1) for design in named]
    return Chart(
        "trade_off",
        "Efficiency against fairness",
        "Each point is a design, labelled with its risk; up and to the right is better. Hollow "
        "points on dashed lines are dominated: another design suits both generations better.",
        Axis("Fairness", Unit.PERCENT, from_zero=False),
        Axis("Joint efficiency", Unit.PERCENT),
        [*marks, Labels(*_places(named), risks, colour=colours.INK)],
        replace(designs_table(result), group=""),
        "Trade-off",
        row_places=_places(decision.designs),
    )


def _curve(designs: Sequence[Design], colour: Colour, label: str) -> list[Mark]:
    x, y = _places(designs)
    kept = np.array([not design.dominated for design in designs])
    weak = np.flatnonzero(~(kept[:-1] & kept[1:]))
    dashed = builders.segments(x[weak], y[weak], x[weak + 1], y[weak + 1])
    return [
        Line(*dashed, colour=colour, dashes=DASHED, width=1.3),
        Line(x, np.where(kept, y, np.nan), colour=colour, label=label),
        Points(x[~kept], y[~kept], colour=colour, hollow=True, radius=3),
        Points(x[kept], y[kept], colour=colour, radius=3.5),
    ]


def _with_room_for_a_label(designs: Sequence[Design]) -> list[Design]:
    """Where two labels would collide, the earlier design keeps its own."""
    x, y = _places(designs)
    places, room = np.column_stack([x, y]), _LABEL_ROOM * [np.ptp(x), y.max()]
    kept: list[int] = []
    for index, place in enumerate(places):
        if (np.abs(places[kept] - place) > room).any(axis=1).all():
            kept.append(index)
    return [designs[index] for index in kept]


def _ratios(result: GenerationalFairness) -> Chart:
    ratios = {RULES[rule]: pair.ratios for rule, pair in result.by_rule.items()}
    least = 1 - result.inputs.redistribution_limit
    low, high = np.quantile(np.concatenate(list(ratios.values())), [0.01, 0.97])
    low, high = min(low, least), np.clip(high, 1, _LARGEST_RATIO)
    width = round_step(max(high - low, 0.05) / _RATIO_BINS)
    edges = width * np.arange(max(low // width - 1, 0), high // width + 3)
    chart = builders.line_chart(
        "ratios",
        "Unlucky against lucky generation",
        "The density of the ratio of their benefits, in the chosen design. Fairness is the area "
        "to the right of the upright line.",
        Axis("Unlucky benefit over lucky", Unit.PERCENT),
        Axis("Density", Unit.NUMBER),
        edges[:-1] + width / 2,
        {name: np.histogram(each, edges)[0] / len(each) / width for name, each in ratios.items()},
        RULES_TAB,
    )
    limit = Rule(least, vertical=True, colour=colours.GREY, width=1, label="Tolerated gap")
    return replace(chart, marks=[*chart.marks, limit])


def _mean_benefits(result: GenerationalFairness) -> Chart:
    names = [RULES[rule] for rule in result.by_rule]
    means = np.array([[pair.low.mean(), pair.full.mean()] for pair in result.by_rule.values()]).T
    across, (low, full) = scaled_axis("Benefit, in first payments", means)
    upright, places = builders.name_axis(names)
    title = "Average benefit by rule"
    columns = [
        column("Rule", Unit.TEXT, names),
        column("Joins in bad times", Unit.PRECISE, means[0]),
        column("Joins at the barrier", Unit.PRECISE, means[1]),
    ]
    return Chart(
        "mean_benefits",
        title,
        "In the chosen design, net of interest. A rule can narrow the gap by lowering both.",
        across,
        upright,
        [
            builders.level_bars(places + 0.17, low, colours.ORANGE, columns[1].title, 0.3),
            builders.level_bars(places - 0.17, full, colours.BLUE, columns[2].title, 0.3),
        ],
        Table(title, columns),
        RULES_TAB,
    )


def _first_bonus(timing: Timing) -> Chart:
    return _by_year(
        "first_bonus",
        "Waiting for the first bonus",
        "From today's reserve, in the chosen design. Bonus is decided once a year; the formula "
        "for a fund that is watched continuously overstates the chance.",
        {
            "Decided yearly": timing.first_bonus_yearly,
            "Watched continuously": timing.first_bonus_continuous,
        },
    )


def _gaps(timing: Timing) -> Chart:
    return _by_year(
        "gaps",
        "From one bonus to the next",
        "Bonuses come in runs, with long droughts between them.",
        {"Next bonus": timing.gap_at_most},
    )


def _by_year(key: str, title: str, description: str, series: dict[str, Floats]) -> Chart:
    years = np.arange(1.0, max(map(len, series.values())) + 1)
    axes = Axis("Years", Unit.YEARS), Axis("Chance by then", Unit.PERCENT, (0, 1))
    return builders.line_chart(key, title, description, *axes, years, series, TIMING_TAB)
