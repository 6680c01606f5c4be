"""Charts of the forecast and of the spread. Where there is data, it leads up to them."""

from statistics import NormalDist

import numpy as np

from core.mortality.saint.model import SaintForecast
from core.mortality.saint.spread import COMPONENTS
from core.mortality.saint.valuation import Life
from core.numerics.arrays import Floats, Integers
from core.numerics.distribution import PERCENTS, Distribution
from core.presentation.charts import builders, colours
from core.presentation.charts.builders import fan, line_chart, spread_columns
from core.presentation.charts.chart import DASHED, DOTTED, Axis, Chart, Line, Points, Rule
from core.presentation.tables import Table, column
from core.text.units import Unit

FORECAST, SPREAD = "Forecast", "Spread"
YEAR_AXIS, AGE_AXIS = Axis("Year", Unit.YEARS), Axis("Age", Unit.AGE)
RATE_AXIS = Axis("Deaths a year", Unit.PERCENT, from_zero=False, logarithmic=True)

_YEARS_AHEAD, _MOST_BINS = 40, 40
_DEVIATIONS = np.array([0.0, *(NormalDist().inv_cdf(percent / 100) for percent in PERCENTS)])
_MEANINGS = (
    "Above zero, more die than on the trend; 0.1 is about 10% more.",
    "Above zero, the old fare worse against the trend than the young.",
    "Above zero, the middle-aged fare better against the trend than the young and the old.",
)


def forecast_charts(result: SaintForecast) -> list[Chart]:
    charts = [_expectancy_by_year(result), _rate_fan(result), _improvement(result)]
    if result.curve.has_range:
        charts.insert(1, _histogram(result))
    if result.curve != result.life_on_trend.curve:
        charts += [_ratio_by_age(result), *(_spread_fan(result, part) for part in range(3))]
    return charts


def _year_axis(years: Floats) -> Axis:
    return Axis("Year", Unit.YEARS, (float(years[0]), float(years[-1])))


def log_points(x: Floats, rates: Floats, label: str = "Observed") -> Points:
    """A logarithmic axis has no place for an age or year without deaths."""
    shown = rates > 0
    return Points(x[shown], np.log10(rates[shown]), colour=colours.INK, radius=1.8, label=label)


def _years(result: SaintForecast) -> tuple[Integers, Integers]:
    """Those of the data before its last, and those from then on."""
    last = result.curve.last_data_year
    past = np.arange(result.fit.sample.years[0] if result.fit else last, last)
    return past, np.arange(last, result.life.year + _YEARS_AHEAD + 1)


def _with_blanks(count: int, values: Floats) -> Floats:
    return np.append(np.full(count, np.nan), values)


def _expectancy_by_year(result: SaintForecast) -> Chart:
    age, years = result.life.age, np.arange(result.life.year, result.life.year + _YEARS_AHEAD + 1)
    lives = [Life(result.curve, age, int(year)) for year in years]
    return line_chart(
        "saint-expectancy",
        f"Life expectancy at {age}",
        "For someone who reaches this age in each year. The cohort figure allows for the "
        "improvement still to come; the period figure keeps that year's death rates for life.",
        YEAR_AXIS,
        Axis("Years left", Unit.YEARS, from_zero=False),
        years.astype(float),
        {
            "With improvement (cohort)": np.array([life.cohort_life_expectancy for life in lives]),
            "Without (period)": np.array([life.period_life_expectancy for life in lives]),
        },
        FORECAST,
    )


def _histogram(result: SaintForecast) -> Chart:
    central = result.life.cohort_life_expectancy
    return builders.histogram(
        "saint-histogram",
        "How sure the life expectancy is",
        "Each bar is the share of simulated futures with about that cohort life expectancy. "
        "It is the average of many lives: one person's may be far shorter or longer.",
        Axis("Years left", Unit.NUMBER),
        result.futures.cohort_life_expectancy,
        [Rule(central, vertical=True, colour=colours.ORANGE, dashes=DASHED, label="Forecast")],
        FORECAST,
    )


def _rate_fan(result: SaintForecast) -> Chart:
    curve, age, (past, future) = result.curve, result.life.age, _years(result)
    years, title = np.append(past, future).astype(float), f"Death rate at {age}"
    rates = Distribution(*curve.rate(future, age, _DEVIATIONS[:, None]))
    trend = curve.trend.rate(years, age)
    marks = fan(future.astype(float), rates.map(np.log10))[0 if curve.has_range else -1 :]
    marks.append(Line(years, np.log10(trend), colour=colours.ORANGE, dashes=DASHED, label="Trend"))
    columns = [
        column("Year", Unit.YEARS, years),
        *spread_columns(rates.map(lambda values: _with_blanks(len(past), values)), Unit.PRECISE),
        column("Trend", Unit.PRECISE, trend),
    ]
    if result.fit and age in (sample := result.fit.sample).ages:
        observed = sample.rates[age - sample.ages[0]]
        marks.append(log_points(sample.years.astype(float), observed))
        columns.append(column("Observed", Unit.PRECISE, [*observed, *[None] * (len(future) - 1)]))
    return Chart(
        "saint-rates",
        title,
        "Deaths for each year lived at this age, beside the reference population's trend.",
        _year_axis(years),
        RATE_AXIS,
        marks,
        Table(title, columns),
        FORECAST,
    )


def _improvement(result: SaintForecast) -> Chart:
    ages, year = np.arange(20.0, 111), result.life.year
    return line_chart(
        "saint-improvement",
        "Yearly improvement by age",
        "How fast the trend's deaths from ageing fall. It is slower among the very old, as "
        "earlier gains let more of the frail reach those ages.",
        AGE_AXIS,
        Axis("Fall a year", Unit.PERCENT),
        ages,
        {
            f"In {each}": result.curve.trend.improvement(each, ages)
            for each in (year, year + _YEARS_AHEAD)
        },
        FORECAST,
    )


def _ratio_by_age(result: SaintForecast) -> Chart:
    ages, spread, year = np.arange(20.0, 101), result.curve.spread, result.life.year
    return line_chart(
        "saint-ratio",
        "Deaths above the trend",
        "The population's forecast death rate at each age, against the trend's.",
        AGE_AXIS,
        Axis("Above the trend", Unit.PERCENT),
        ages,
        {
            f"In {each}": np.expm1(np.minimum(spread.log_ratio(each, ages)[0], 10))
            for each in (spread.last_data_year, year, year + _YEARS_AHEAD)
        },
        SPREAD,
    )


def _spread_fan(result: SaintForecast, part: int) -> Chart:
    past, future = _years(result)
    years, title = np.append(past, future).astype(float), f"{COMPONENTS[part]} of the spread"
    means, covariances = result.curve.spread.forecast(future)
    deviations = np.sqrt(np.maximum(covariances[:, part, part], 0))
    values = Distribution(*(means[:, part] + _DEVIATIONS[:, None] * deviations))
    marks = [
        Rule(0, colour=colours.GREY, dashes=DOTTED, width=1),
        *fan(future.astype(float), values),
    ]
    columns = [
        column("Year", Unit.YEARS, years),
        *spread_columns(values.map(lambda each: _with_blanks(len(past), each)), Unit.NUMBER),
    ]
    if result.fit:
        history = result.fit.history[:, part]
        known = years[: len(history)]
        marks.append(Line(known, history, colour=colours.INK, width=1.2, label="Fitted"))
        columns.append(column("Fitted", Unit.NUMBER, [*history, *[None] * (len(future) - 1)]))
    return Chart(
        f"saint-spread-{COMPONENTS[part].lower()}",
        title,
        _MEANINGS[part],
        _year_axis(years),
        Axis(COMPONENTS[part], Unit.NUMBER),
        marks,
        Table(title, columns),
        SPREAD,
    )
