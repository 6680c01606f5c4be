"""The models side by side, and the population's indicators."""

from dataclasses import replace

import numpy as np

from core.mortality.fitting.family import MODEL_TITLES
from core.mortality.fitting.forecast import ANNUITY_PERCENTS
from core.mortality.fitting.indicators import Indicators
from core.mortality.fitting.model import Forecast, MortalityFitting
from core.presentation.charts import colours
from core.presentation.charts.builders import level_bars, line_chart, name_axis
from core.presentation.charts.chart import Axis, Bars, Chart, Points
from core.presentation.tables import Table, column
from core.text.units import Unit

MODELS, RANKING, POPULATION = "Models", "Ranking", "Population"


def in_order(result: MortalityFitting) -> dict[str, Forecast]:
    """Under their titles: by BIC, then those that did not converge."""
    ranked = {MODEL_TITLES[name]: result.forecasts[name] for name in result.ranking("bic")}
    return ranked | {
        f"{MODEL_TITLES[name]} (not converged)": forecast
        for name, forecast in result.forecasts.items()
        if not forecast.fit.converged
    }


def ranking_table(result: MortalityFitting) -> Table:
    ranks = [
        {name: place for place, name in enumerate(result.ranking(criterion), start=1)}
        for criterion in ("aic", "bic")
    ]
    rows = [
        [
            title, fit.free_parameters, round(fit.log_likelihood, 1), round(fit.deviance, 1),
            round(fit.aic), round(fit.bic), *(rank.get(fit.structure.name) for rank in ranks),
        ]
        for title, forecast in in_order(result).items()
        for fit in [forecast.fit]
    ]  # fmt: skip
    numbers = ("Parameters", "Log-likelihood", "Deviance", "AIC", "BIC", "AIC rank", "BIC rank")
    return Table.of_rows(
        "How well the models fit",
        [("Model", Unit.TEXT), *((title, Unit.NUMBER) for title in numbers)],
        rows,
        "Lower AIC and BIC are better. All models share the link and the cells.",
        RANKING,
    )


def annuity_table(result: MortalityFitting) -> Table:
    rows = [
        [title, forecast.annuity.central, *forecast.annuity.percentiles.tolist()]
        for title, forecast in in_order(result).items()
    ]
    numbers = ("Central", *(f"{percent:g}%" for percent in ANNUITY_PERCENTS))
    return Table.of_rows(
        "Annuity price by model",
        [("Model", Unit.TEXT), *((title, Unit.NUMBER) for title in numbers)],
        rows,
        "The central price has no shocks. The percentiles take the fitted parameters as known.",
        RANKING,
    )


def annuity_chart(result: MortalityFitting) -> Chart:
    forecasts, table = in_order(result), annuity_table(result)
    names, places = name_axis(list(forecasts))
    lowest, low, _, high, highest = np.array([f.annuity.percentiles for f in forecasts.values()]).T
    central = np.array([forecast.annuity.central for forecast in forecasts.values()])
    return Chart(
        "annuity_by_model",
        table.title,
        "Where the bars do not overlap, the choice of model matters more than chance.",
        Axis("Price of 1 a year", Unit.NUMBER, from_zero=False),
        names,
        [
            Bars(lowest, highest, places - 0.12, places + 0.12,
                 colour=colours.BLUE, opacity=0.25, label="95% of futures"),
            Bars(low, high, places - 0.3, places + 0.3,
                 colour=colours.BLUE, opacity=0.45, label="90%"),
            Points(central, places, colour=colours.INK, radius=2.5, label="Central"),
        ],
        replace(table, group=""),
        MODELS,
    )  # fmt: skip


def criteria_chart(result: MortalityFitting) -> Chart:
    forecasts, title = in_order(result), "Distance from the best fit"
    names, places = name_axis(list(forecasts))
    scores = np.array([[forecast.fit.aic, forecast.fit.bic] for forecast in forecasts.values()])
    aic, bic = (scores - scores.min(axis=0)).T
    table = [
        column("Model", Unit.TEXT, forecasts),
        column("BIC above the lowest", Unit.NUMBER, bic.round()),
        column("AIC above the lowest", Unit.NUMBER, aic.round()),
    ]
    return Chart(
        "criteria",
        title,
        "Shorter is better. Both criteria charge for each parameter, the BIC more heavily.",
        Axis("Points above the lowest", Unit.NUMBER),
        names,
        [
            level_bars(places + 0.18, bic, colours.BLUE, "BIC", 0.34),
            level_bars(places - 0.18, aic, colours.ORANGE, "AIC", 0.34),
        ],
        Table(title, table),
        MODELS,
    )


def indicator_charts(indicators: Indicators) -> list[Chart]:
    """Those that the data's ages allow."""
    period = "The years left at that year's death rates, with no later improvement."
    years_left = Axis("Years", Unit.YEARS, from_zero=False)
    kinds = (
        ("dependency_ratio", "Old-age dependency ratio",
         "People of 65 and over, against those of 15 to 64.", Axis("Ratio", Unit.PERCENT)),
        ("life_expectancy_at_birth", "Life expectancy at birth", period, years_left),
        ("life_expectancy_at_65", "Life expectancy at 65", period, years_left),
    )  # fmt: skip
    year_axis, years = Axis("Year", Unit.YEARS), np.array(indicators.years, dtype=float)
    return [
        line_chart(key, title, description, year_axis, axis, years, {title: values}, POPULATION)
        for key, title, description, axis in kinds
        if np.isfinite(values := getattr(indicators, key)).any()
    ]
