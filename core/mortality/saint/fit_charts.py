"""Charts of how well the model fits the user's data, and of how its past forecasts fared."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from core.mortality.saint.calibration import Calibration
from core.mortality.saint.forecast_charts import AGE_AXIS, RATE_AXIS, YEAR_AXIS, log_points
from core.mortality.saint.model import SaintForecast
from core.numerics.arrays import Floats
from core.presentation.charts import colours
from core.presentation.charts.builders import line_chart
from core.presentation.charts.chart import Chart
from core.presentation.tables import column
from core.text.units import Unit

FIT, BACK_TEST = "Fit", "Back-test"


def fit_charts(result: SaintForecast) -> list[Chart]:
    if not (fit := result.fit):
        return []
    ages = fit.sample.ages
    row = int(np.clip(result.life.age, ages[0], ages[-1]) - ages[0])
    charts = [_by_age(fit), _by_year(fit, row)]
    if len(result.back_tests) > 1:
        saint = {test.last_year: test.saint for test in result.back_tests}
        other = {test.last_year: test.lee_carter for test in result.back_tests if test.lee_carter}
        overlays = [
            _overlay(fit, row, name, {year: each.rates[row] for year, each in forecasts.items()})
            for name, forecasts in (("SAINT", saint), ("Lee-Carter", other))
            if forecasts
        ]
        charts += _on_one_scale(overlays)
    return charts


def _by_age(fit: Calibration) -> Chart:
    sample, ages = fit.sample, fit.sample.ages.astype(float)
    chart = line_chart(
        "saint-fit-ages",
        "Observed and fitted, by age",
        "The dots are the recorded death rates in the first and the last year of the fit.",
        AGE_AXIS,
        RATE_AXIS,
        ages,
        {f"Fitted, {sample.years[at]}": fit.fitted_rates[:, at] for at in (-1, 0)},
        FIT,
    )
    observed = {f"Observed, {sample.years[at]}": sample.rates[:, at] for at in (-1, 0)}
    return _with_observed(chart, ages, observed)


def _by_year(fit: Calibration, row: int) -> Chart:
    years, age = fit.sample.years.astype(float), fit.sample.ages[row]
    chart = line_chart(
        "saint-fit-years",
        f"Observed and fitted, at {age}",
        "The fit is the trend times that year's spread.",
        YEAR_AXIS,
        RATE_AXIS,
        years,
        {"Fitted": fit.fitted_rates[row], "Trend": fit.curve.trend.rate(years, age)},
        FIT,
    )
    return _with_observed(chart, years, {"Observed": fit.sample.rates[row]})


def _overlay(fit: Calibration, row: int, model: str, rates: Mapping[int, Floats]) -> Chart:
    years = fit.sample.years[0] + np.arange(float(len(next(iter(rates.values())))))
    chart = line_chart(
        f"saint-windows-{model.lower()}",
        f"{model}'s forecasts at {fit.sample.ages[row]}",
        "Each line starts where its data ended. Lines that stay together, and near the dots, "
        "are forecasts that would have needed little revision.",
        YEAR_AXIS,
        RATE_AXIS,
        years,
        {f"From {year}": np.where(years >= year, each, np.nan) for year, each in rates.items()},
        BACK_TEST,
    )
    observed = np.full(len(years), np.nan)
    observed[: len(fit.sample.years)] = fit.sample.rates[row]
    return _with_observed(chart, years, {"Observed": observed})


def _with_observed(chart: Chart, x: Floats, observed: Mapping[str, Floats]) -> Chart:
    dots = log_points(np.tile(x, len(observed)), np.concatenate(list(observed.values())))
    first, *others = chart.table.columns
    columns = [
        first,
        *(replace(each, unit=Unit.PRECISE) for each in others),
        *(column(title, Unit.PRECISE, rates) for title, rates in observed.items()),
    ]
    marks = [replace(dots, colour=colours.GREY), *chart.marks]
    return replace(chart, marks=marks, table=replace(chart.table, columns=columns))


def _on_one_scale(charts: list[Chart]) -> list[Chart]:
    extents = np.array([chart.extent(horizontal=False) for chart in charts])
    axis = replace(RATE_AXIS, limits=(extents.min() - 0.05, extents.max() + 0.05))
    return [replace(chart, y=axis) for chart in charts]
