"""A study's key figures as one input runs through a range."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.errors import InputError
from core.inputs.declarations import Number
from core.numerics.arrays import Floats
from core.numerics.nulls import with_nulls
from core.numerics.progress import Progress
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, Axis, Chart, Points, Rule
from core.presentation.result import Figure
from core.studies.inputs import StudyInputs
from core.text.formatting import Formatter
from core.text.units import Unit

GROUP = "Sweep"
_POINTS = 13


@dataclass(frozen=True)
class Swept:
    name: str
    declaration: Number
    now: float | None
    values: Floats
    figures: dict[tuple[str, Unit], Floats]
    """By label and unit; NaN where there is no such figure."""
    refusals: dict[float, str]


def run(
    inputs: StudyInputs, key_figures: Callable[[Any, Progress], list[Figure]], progress: Progress
) -> Swept | None:
    if not inputs.sweep:
        return None
    name = inputs.sweep.input
    declaration = inputs.sweepable()[name]
    values = np.linspace(inputs.sweep.start, inputs.sweep.end, _POINTS)
    values = np.unique(values.round()) if declaration.whole else values
    figures: dict[tuple[str, Unit], Floats] = {}
    refusals = {}
    for index, value in enumerate(values.tolist()):
        progress.report(index / len(values), f"Varying {declaration.label.lower()}")
        try:
            found = key_figures(inputs.changed(**{name: value}), progress.quiet())
        except InputError as error:
            refusals[value] = error.reason
            continue
        for figure in found:
            series = figures.setdefault((figure.label, figure.unit), np.full(len(values), np.nan))
            series[index] = figure.value if isinstance(figure.value, int | float) else np.nan
    return Swept(name, declaration, getattr(inputs, name), values, figures, refusals)


def record(swept: Swept) -> dict[str, Any]:
    figures = {label: with_nulls(series) for (label, _), series in swept.figures.items()}
    return {"input": swept.name, "values": swept.values.tolist(), "figures": figures}


def charts(swept: Swept) -> list[Chart]:
    across = swept.declaration
    drawn: list[Chart] = []
    for (label, unit), series in swept.figures.items():
        known = np.isfinite(series)
        if not known.any():
            continue
        chart = builders.line_chart(
            f"sweep_{len(drawn)}",
            label,
            "Every other input stays as it is.",
            Axis(across.label, across.unit),
            Axis("", unit, from_zero=False),
            swept.values,
            {label: series},
            GROUP,
        )
        marks = [
            *chart.marks,
            Points(swept.values[known], series[known], colour=colours.BLUE, radius=2.5),
        ]
        if swept.now is not None and swept.values[0] <= swept.now <= swept.values[-1]:
            marks.append(
                Rule(swept.now, vertical=True, colour=colours.GREY, dashes=DASHED, label="Now")
            )
        drawn.append(replace(chart, marks=marks))
    return drawn


def warnings(swept: Swept, formatter: Formatter) -> list[str]:
    if not swept.refusals:
        return []
    value, reason = next(iter(swept.refusals.items()))
    return [
        f"The sweep has no answer at {len(swept.refusals)} of its {len(swept.values)} values. At "
        f"{swept.declaration.show(value, formatter)}: {reason}"
    ]
