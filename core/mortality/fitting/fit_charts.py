"""Charts of how a model fits: its age terms and its residuals."""

import numpy as np

from core.mortality.fitting.engine import Fit
from core.mortality.fitting.family import force_of
from core.mortality.fitting.model import Forecast, MortalityFitting
from core.numerics.arrays import Floats, Integers
from core.presentation.charts import colours
from core.presentation.charts.builders import heat_map, line_chart
from core.presentation.charts.chart import Axis, Chart, Line, Points, Rule
from core.presentation.tables import Table, column
from core.text.units import Unit

AGE_TERMS, RESIDUALS = "Ages", "Residuals"
AGE_AXIS = Axis("Age", Unit.AGE)
_EDGES = (-2, -0.75, 0.75, 2)
_CLASSES = ("Far fewer", "Fewer", "As fitted", "More", "Far more")


def age_charts(result: MortalityFitting) -> list[Chart]:
    fit = result.chosen.fit
    structure, found = fit.structure, fit.parameters
    terms = (
        (structure.has_age_effect, "a", "Age effect", found.age_effect,
         "The average level of mortality at each age, on the model's scale."),
        (structure.free_loading, "b", "Period loading", found.loadings[:, 0],
         "Each age's share of the change in mortality over time."),
        (structure.free_cohort_loading, "b0", "Cohort loading", found.cohort_loading,
         "How strongly the year of birth tells at each age."),
    )  # fmt: skip
    ages = np.array(fit.cells.ages, dtype=float)
    return [_rates_chart(result, result.chosen)] + [
        line_chart(
            f"term_{symbol}", f"{title}, {symbol}", description, AGE_AXIS,
            Axis(title, Unit.PRECISE, from_zero=False), ages, {title: values}, AGE_TERMS,
        )
        for present, symbol, title, values, description in terms
        if present
    ]  # fmt: skip


def residual_charts(fit: Fit) -> list[Chart]:
    cells = fit.cells
    return [
        _heat_map(fit),
        _scatter("age", "Age", cells.age, fit.residuals),
        _scatter("year", "Year", cells.year, fit.residuals),
        _scatter("cohort", "Year of birth", cells.cohort, fit.residuals),
    ]


def _rates_chart(result: MortalityFitting, forecast: Forecast) -> Chart:
    window, projection = result.window, forecast.projection
    ages = np.array(window.ages)
    title = "Death rates, observed and fitted"
    marks: list[Line | Points] = []
    table = [column("Age", Unit.AGE, ages)]
    for place, colour in ((0, colours.ORANGE), (-1, colours.BLUE)):
        year, observed = window.years[place], window.rates[:, place]
        fitted = force_of(projection.mean(ages, np.array(year)), projection.link)
        seen = observed > 0
        marks += [
            Points(1.0 * ages[seen], np.log10(observed[seen]), colour=colour, radius=2.2,
                   hollow=not place, width=1, label=f"Observed in {year}"),
            Line(1.0 * ages, np.log10(fitted), colour=colour, width=1.2),
        ]  # fmt: skip
        table += [
            column(f"Observed in {year}", Unit.PRECISE, observed),
            column(f"Fitted for {year}", Unit.PRECISE, fitted),
        ]
    return Chart(
        "rates",
        title,
        "Dots are the deaths per year lived in the first and the last year; lines are the model.",
        Axis("Age", Unit.AGE, (ages[0] - 0.5, ages[-1] + 0.5)),
        Axis("Death rate", Unit.PRECISE, logarithmic=True),
        marks,
        Table(title, table),
        AGE_TERMS,
    )


def _heat_map(fit: Fit) -> Chart:
    cells, title = fit.cells, "Deaths against the model"
    years, ages = cells.year.astype(float), cells.age.astype(float)
    table = [
        column("Year", Unit.YEARS, cells.year),
        column("Age", Unit.AGE, cells.age),
        column("Deaths", Unit.PRECISE, cells.deaths),
        column("Fitted", Unit.PRECISE, fit.fitted_deaths),
        column("Residual", Unit.NUMBER, fit.residuals),
    ]
    return Chart(
        "residual_map",
        title,
        "A good model leaves a random speckle. Diagonal stripes are cohorts that it misses. "
        "Far means a residual beyond 2.",
        Axis("Year", Unit.YEARS, (cells.years[0] - 0.5, cells.years[-1] + 0.5)),
        Axis("Age", Unit.AGE, (cells.ages[0] - 0.5, cells.ages[-1] + 0.5)),
        heat_map(years, ages, fit.residuals, _EDGES, _CLASSES),
        Table(title, table),
        RESIDUALS,
        row_places=(years, ages),
    )


def _scatter(key: str, name: str, places: Integers, residuals: Floats) -> Chart:
    title = f"Residuals by {name.lower()}"
    distinct, index, counts = np.unique(places, return_inverse=True, return_counts=True)
    means = np.bincount(index, residuals) / counts
    table = [
        column(name, Unit.YEARS, distinct),
        column("Mean residual", Unit.NUMBER, means),
        column("Cells", Unit.NUMBER, counts),
    ]
    return Chart(
        f"residuals_by_{key}",
        title,
        "Each dot is a cell. With a good model they form an even band, mostly within 2 of zero.",
        Axis(name, Unit.YEARS, (distinct[0] - 1.0, distinct[-1] + 1.0)),
        Axis("Residual", Unit.NUMBER),
        [
            Points(1.0 * places, residuals, colour=colours.BLUE, opacity=0.35, radius=1.2, width=0),
            Rule(0, colour=colours.GREY, width=1),
            Line(1.0 * distinct, means, colour=colours.ORANGE, width=1.5, label="Mean"),
        ],
        Table(title, table),
        RESIDUALS,
    )
