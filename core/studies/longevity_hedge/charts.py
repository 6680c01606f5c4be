"""The longevity hedge's charts."""

from dataclasses import replace

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, Axis, Chart, Line
from core.presentation.tables import column
from core.studies.longevity_hedge.inputs import LongevityHedgeInputs
from core.studies.longevity_hedge.model import ASSETS, SENSITIVITIES
from core.studies.longevity_hedge.simulation import Futures
from core.text.units import Unit

_FUTURES, _PROMISE, _HEDGE = "Until retirement", "Other promises", "Other hedges"
_SHARE = Axis("Share of the fund", Unit.WHOLE_PERCENT)


def futures_charts(futures: Futures, start_age: float) -> list[Chart]:
    ages = start_age + futures.times
    across = builders.age_axis(ages)
    parts = {
        "Surplus": futures.surplus,
        "Contributions to come": futures.contributions,
        "Guarantee": futures.guarantee,
    }
    return [
        builders.line_chart(
            "weights",
            "How the fund is invested",
            "The mean over the simulated futures. Cash below zero is borrowed.",
            across,
            _SHARE,
            ages,
            dict(zip(ASSETS.values(), futures.mean_share_of_fund(futures.holdings), strict=True)),
            _FUTURES,
        ),
        _fund_chart(futures, ages),
        builders.line_chart(
            "balance",
            "What the fund stands for",
            "The fund is the surplus plus the guarantee, less the contributions to come. Each "
            "line is a mean over the simulated futures.",
            across,
            _SHARE,
            ages,
            {name: futures.mean_share_of_fund(amounts) for name, amounts in parts.items()},
            _FUTURES,
        ),
        builders.histogram(
            "final_surplus",
            "Surplus at retirement",
            "What is left once the survivors' annuities are bought.",
            Axis("Surplus", Unit.MONEY),
            futures.surplus[-1],
            group=_FUTURES,
        ),
    ]


def sensitivity_chart(name: str, weights: Floats) -> Chart:
    declaration = LongevityHedgeInputs.sweepable()[name]
    return builders.line_chart(
        f"weights_by_{name}",
        f"{declaration.label}: holdings now",
        "Every other input stays as it is. A line stops where no strategy exists.",
        Axis(declaration.label, declaration.unit),
        _SHARE,
        np.array(SENSITIVITIES[name], dtype=float),
        dict(zip(ASSETS.values(), weights.T, strict=True)),
        _PROMISE if name in LongevityHedgeInputs.sections["The promise"] else _HEDGE,
    )


def _fund_chart(futures: Futures, ages: Floats) -> Chart:
    guarantee, label = np.median(futures.guarantee, axis=1), "Median guarantee"
    chart = builders.fan_chart(
        "fund",
        "The fund against the guarantee",
        "In every future, the fund at retirement exceeds that future's price of the annuities.",
        builders.age_axis(ages),
        Axis("Fund", Unit.MONEY),
        ages,
        Distribution.of(futures.fund),
        [Line(ages, guarantee, colour=colours.ORANGE, dashes=DASHED, label=label)],
        _FUTURES,
    )
    columns = [*chart.table.columns, column(label, Unit.PROJECTED_MONEY, guarantee)]
    return replace(chart, table=replace(chart.table, columns=columns))
