"""Which inputs matter most, as a tornado chart."""

from typing import Any

import numpy as np

from core.advice.sensitivity.model import Sensitivity
from core.household.plausibility import input_warnings
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import Axis, Chart, Rule
from core.presentation.result import Presentation
from core.presentation.tables import Table
from core.text.formatting import Formatter
from core.text.translation import tr
from core.text.units import Unit


def record(result: Sensitivity) -> dict[str, Any]:
    return {"income": result.income, "effects": [vars(effect) for effect in result.effects]}


def present(result: Sensitivity, formatter: Formatter) -> Presentation:
    warnings = input_warnings(result.client, formatter)
    if not result.effects:
        return Presentation(tr("No input moves the first income."), warnings=warnings)
    largest = result.effects[0]
    return Presentation(
        headline=tr(
            "What matters most: {input}. A change of {step} moves the income by up to {amount} a "
            "year.",
            input=tr(largest.name),
            step=tr(largest.step),
            amount=formatter.money(largest.size),
        ),
        explanation=[
            tr(
                "The first median income is {amount}. Each input is moved alone, and the best "
                "plan is found again.",
                amount=formatter.money(result.income),
            )
        ],
        warnings=warnings,
        charts=[_tornado(result)],
    )


def _tornado(result: Sensitivity) -> Chart:
    names = [f"{tr(effect.name)} ± {tr(effect.step)}" for effect in result.effects]
    axis, places = builders.name_axis(names)
    lower = np.array([effect.lower or 0.0 for effect in result.effects])
    higher = np.array([effect.higher or 0.0 for effect in result.effects])
    title, money = tr("Change in the first median income"), Unit.PROJECTED_MONEY
    rows = [(name, e.lower, e.higher) for name, e in zip(names, result.effects, strict=True)]
    return Chart(
        "tornado",
        title,
        tr(
            "The longer the bar, the more the income depends on that input. A bar is missing "
            "where the input cannot go that far."
        ),
        Axis(tr("Income a year"), Unit.MONEY),
        axis,
        [
            builders.level_bars(places + 0.17, higher, colours.BLUE, tr("Input higher"), 0.32),
            builders.level_bars(places - 0.17, lower, colours.ORANGE, tr("Input lower"), 0.32),
            Rule(0, vertical=True, colour=colours.GREY, width=1),
        ],
        Table.of_rows(
            title, [(tr("Input"), Unit.TEXT), (tr("Lower"), money), (tr("Higher"), money)], rows
        ),
    )
