"""Fans of the chosen model's future: its indexes, and the chances of dying that follow."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from core.mortality.fitting.family import death_chance_of
from core.mortality.fitting.model import MortalityFitting
from core.numerics.arrays import Floats, Integers
from core.presentation.charts import colours
from core.presentation.charts.chart import Area, Axis, Chart, Line, Mark, Points
from core.presentation.tables import Table, column
from core.text.units import Unit

INDEXES, FORECAST = "Indexes", "Forecast"
FAN_PERCENTS = (2.5, 5, 20, 25, 50, 75, 80, 95, 97.5)
"""The edges of the 95%, 90%, 60% and 50% bands, around the median."""
_SCORES = np.array([NormalDist().inv_cdf(percent / 100) for percent in FAN_PERCENTS])
_OPACITIES = (0.12, 0.2, 0.3, 0.42)
_FAN_AGES = 4
_INDEX_MEANINGS = {
    "free": "the level of mortality",
    "level": "the level of mortality",
    "rising": "how steeply mortality rises with age",
    "falling": "younger ages against older ones",
    "curved": "how the age curve bends",
    "young": "the younger ages alone",
}


@dataclass(frozen=True)
class Fan:
    places: Integers
    percentiles: Floats
    """One row for each of `FAN_PERCENTS`. They coincide where the value is fitted."""


def death_chance_fans(result: MortalityFitting) -> dict[int, Fan]:
    """At a few ages, spread over those of the annuity."""
    projection, years = result.chosen.projection, _years(result)
    span = np.linspace(result.annuity_ages[0], result.annuity_ages[-1], _FAN_AGES)
    fans = {}
    for age in np.unique(span.round().astype(int)):
        predictor = _normal(projection.mean(age, years), projection.spread(age, years))
        fans[int(age)] = Fan(years, death_chance_of(predictor, projection.link))
    return fans


def death_chance_charts(result: MortalityFitting) -> list[Chart]:
    window, charts = result.window, []
    for age, fan in death_chance_fans(result).items():
        row = window.ages.index(age)
        seen = window.usable[row]
        rates = window.rates[row, seen]
        chances = rates / (1 + rates / 2) if result.inputs.link == "logit" else -np.expm1(-rates)
        years = np.array(window.years, dtype=float)[seen]
        charts.append(
            _fan_chart(
                f"death_chance_{age}",
                f"Chance of dying at {age}",
                "The dots are observed. The bands hold that share of the model's futures.",
                ("Year", Axis("Chance within a year", Unit.PERCENT)),
                fan,
                FORECAST,
                Points(years, chances, colour=colours.INK, radius=1.3, width=0),
            )
        )
    return charts


def index_charts(result: MortalityFitting) -> list[Chart]:
    projection, structure = result.chosen.projection, result.chosen.fit.structure
    years = _years(result)
    means = projection.period_mean(years).T
    spreads = np.sqrt(np.outer(projection.covariance.diagonal(), projection.years_ahead(years)))
    charts = []
    for index, shape in enumerate(structure.shapes):
        symbol = f"k{index + 1}" if len(structure.shapes) > 1 else "k"
        charts.append(
            _fan_chart(
                f"term_{symbol}",
                f"Period index {symbol}",
                f"It measures {_INDEX_MEANINGS[shape]}, and goes on as a random walk with drift.",
                ("Year", Axis(symbol, Unit.PRECISE, from_zero=False)),
                Fan(years, _normal(means[index], spreads[index])),
                INDEXES,
            )
        )
    if process := result.chosen.cohort_process:
        cohorts = np.arange(projection.first_cohort, years[-1] - projection.ages[0] + 1)
        places = projection.cohort_place(cohorts)
        effects = _normal(projection.cohort_effect[places], projection.cohort_spread[places])
        charts.append(
            _fan_chart(
                "term_g",
                "Cohort effect g",
                "What the year of birth adds. It goes on as ARIMA({}, {}, {}).".format(
                    *process.orders
                ),
                ("Year of birth", Axis("g", Unit.PRECISE, from_zero=False)),
                Fan(cohorts, effects),
                INDEXES,
            )
        )
    return charts


def _years(result: MortalityFitting) -> Integers:
    fitted = result.window.years
    return np.arange(fitted.start, fitted.stop + result.inputs.forecast_years)


def _normal(mean: Floats, spread: Floats) -> Floats:
    return mean + np.outer(_SCORES, spread)


def _fan_chart(
    key: str,
    title: str,
    description: str,
    axes: tuple[str, Axis],
    fan: Fan,
    group: str,
    *others: Mark,
) -> Chart:
    x, rows = fan.places.astype(float), fan.percentiles
    # Nested bands are drawn side by side, so that each has the very shade of its legend entry.
    marks: list[Mark] = []
    for band, opacity in enumerate(_OPACITIES):
        label = f"{100 - 2 * FAN_PERCENTS[band]:g}%"
        marks += [
            Area(x, rows[band], rows[band + 1], colour=colours.BLUE, opacity=opacity, label=label),
            Area(x, rows[-band - 2], rows[-band - 1], colour=colours.BLUE, opacity=opacity),
        ]
    marks += [Line(x, rows[len(_OPACITIES)], colour=colours.BLUE, width=1.5), *others]
    x_title, y_axis = axes
    table = [column(x_title, Unit.YEARS, fan.places)] + [
        column("Median" if percent == 50 else f"{percent:g}%", y_axis.unit, row)
        for percent, row in zip(FAN_PERCENTS, rows, strict=True)
    ]
    x_axis = Axis(x_title, Unit.YEARS, (float(x[0]), float(x[-1])))
    return Chart(key, title, description, x_axis, y_axis, marks, Table(title, table), group)
