"""The forecast, the parameters and the back-tests as tables."""

import numpy as np

from core.mortality.saint.fit_charts import BACK_TEST
from core.mortality.saint.inputs import SaintInputs
from core.mortality.saint.model import SaintForecast
from core.mortality.saint.spread import COMPONENTS
from core.mortality.saint.trend import Trend
from core.mortality.saint.valuation import Life, survival
from core.presentation.tables import Cell, Table, column
from core.text.units import Unit

BAND = 1.96
"""Standard deviations to each side, for 95%."""
_LIFE_TABLE, _PARAMETERS = "Life table", "Parameters"


def tables(result: SaintForecast) -> list[Table]:
    tests = [_back_test(result)] if result.back_tests else []
    return [*tests, _expectancies(result), _life_table(result), _trend(result), _spread(result)]


def _expectancies(result: SaintForecast) -> Table:
    year, on_trend = result.life.year, result.life_on_trend.curve
    rows = []
    for age in sorted({20, 40, 60, 70, 80, 90, result.life.age}):
        lives = Life(result.curve, age, year), Life(on_trend, age, year)
        pairs = [(life.cohort_life_expectancy, life.period_life_expectancy) for life in lives]
        rows.append([age, *pairs[0], *pairs[1]])
    titles = ("Cohort", "Period", "Cohort, on the trend", "Period, on the trend")
    headings = [("Age", Unit.AGE), *((title, Unit.YEARS) for title in titles)]
    return Table.of_rows(f"Years left to live in {year}", headings, rows, group=_LIFE_TABLE)


def _life_table(result: SaintForecast) -> Table:
    life = result.life
    low, high = (life.curve.rate(life.years, life.ages, side) for side in (-BAND, BAND))
    columns = [
        column("Age", Unit.AGE, life.ages),
        column("Year", Unit.YEARS, life.years),
        column("Still alive", Unit.PERCENT, survival(life.cohort_rates)),
        column("Chance of dying", Unit.PRECISE, -np.expm1(-life.cohort_rates)),
        column("1 in 40 below", Unit.PRECISE, -np.expm1(-low)),
        column("1 in 40 above", Unit.PRECISE, -np.expm1(-high)),
        column(f"At the rates of {life.year}", Unit.PRECISE, -np.expm1(-life.period_rates)),
    ]
    return Table(f"Life table from age {life.age} in {life.year}", columns, group=_LIFE_TABLE)


def _trend(result: SaintForecast) -> Table:
    labels = [SaintInputs.declarations()[name].label for name in Trend._fields]
    columns = [
        column("Parameter", Unit.TEXT, labels),
        column("Value", Unit.PRECISE, result.curve.trend),
    ]
    note = ""
    if fit := result.fit and result.fit.trend_fit:
        columns.append(column("Standard error", Unit.PRECISE, fit.standard_errors))
        note = (
            "Standard errors take the deaths to be Poisson around the trend. Real deaths scatter "
            "more widely, so they are too small. A dash means that the data leaves the value open."
        )
    return Table("The trend", columns, note, _PARAMETERS)


def _spread(result: SaintForecast) -> Table:
    spread = result.curve.spread
    rows: list[list[Cell]] = [
        [f"In {spread.last_data_year}", *spread.last_spread],
        ["In the long run", *spread.long_run_spread],
    ]
    for title, matrix in (
        ("Persistence into next year's {part}", spread.autoregression),
        ("Covariance of shocks with the {part}", spread.covariance),
    ):
        for part, row in zip(COMPONENTS, matrix.tolist(), strict=True):
            rows.append([title.format(part=part.lower()), *row])
    headings = [("Parameter", Unit.TEXT), *((part, Unit.PRECISE) for part in COMPONENTS)]
    return Table.of_rows("The spread", headings, rows, group=_PARAMETERS)


def _back_test(result: SaintForecast) -> Table:
    rows: list[list[Cell]] = []
    for test in result.back_tests:
        for horizon, own in test.saint.errors.items():
            other = test.lee_carter.errors[horizon] if test.lee_carter else (None,) * 3
            paired = [error for pair in zip(own, other, strict=True) for error in pair]
            rows.append([test.last_year, horizon or "In sample", *paired])
    measures = (("Bias", Unit.PERCENT), ("Error", Unit.PERCENT), ("Squares", Unit.PRECISE))
    headings = [("Fitted to", Unit.YEARS), ("Years ahead", Unit.YEARS)]
    for measure, unit in measures:
        headings += [(f"{measure}, {model}", unit) for model in ("SAINT", "Lee-Carter")]
    note = (
        "Recorded less forecast deaths, over all ages and years ahead: their sum (bias) and the "
        "sum of their sizes (error) as shares of the recorded deaths, and the sum of their squares."
    )
    if "reference" not in result.samples:
        note += " The trend is given, not refitted, so SAINT has the benefit of hindsight."
    return Table.of_rows("SAINT against Lee-Carter", headings, rows, note, BACK_TEST)
