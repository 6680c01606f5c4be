"""A SAINT forecast in words, figures and JSON."""

from typing import Any

import numpy as np

from core.mortality.saint.back_test import BackTest, Forecast
from core.mortality.saint.calibration import Calibration
from core.mortality.saint.cautions import cautions
from core.mortality.saint.fit_charts import fit_charts
from core.mortality.saint.forecast_charts import forecast_charts
from core.mortality.saint.model import SaintForecast
from core.mortality.saint.tables import BAND, tables
from core.mortality.saint.trend import Trend
from core.mortality.saint.trend_fit import deviance
from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.presentation.result import Figure, Panel, Presentation
from core.text.formatting import Formatter
from core.text.units import Unit

_PERSON = {"female": "woman", "male": "man"}


def present(result: SaintForecast, formatter: Formatter) -> Presentation:
    life, basis = result.life, result.basis
    years = life.cohort_life_expectancy
    return Presentation(
        f"A {_PERSON[result.inputs.sex]} of {life.age} in {life.year} can expect to live another "
        f"{formatter.number(years, 1)} years, to {formatter.number(life.age + years, 1)}.",
        [f"Basis: {basis.title}.", *_verdict(result, formatter)],
        _panels(result),
        cautions(result, formatter),
        [*forecast_charts(result), *fit_charts(result)],
        tables(result),
        derived=_derived(result),
        keepable=basis,
    )


def record(result: SaintForecast) -> dict[str, Any]:
    life, on_trend, spread = result.life, result.life_on_trend, result.curve.spread
    low, high = (life.curve.rate(life.years, life.ages, side) for side in (-BAND, BAND))
    return {
        "cohort_life_expectancy": life.cohort_life_expectancy,
        "period_life_expectancy": life.period_life_expectancy,
        "annuity_due": life.annuity_due(result.inputs.interest_rate),
        "valuation_year": life.year,
        "on_trend": {
            "cohort_life_expectancy": on_trend.cohort_life_expectancy,
            "period_life_expectancy": on_trend.period_life_expectancy,
        },
        "simulated": {
            name: Distribution.of(values).record()
            | {"sd": float(values.std()), "interval": np.quantile(values, [0.025, 0.975]).tolist()}
            for name, values in result.futures._asdict().items()
        },
        "life_table": {
            "age": life.ages.tolist(),
            "cohort_q": (-np.expm1(-life.cohort_rates)).tolist(),
            "period_q": (-np.expm1(-life.period_rates)).tolist(),
            "cohort_rate": life.cohort_rates.tolist(),
            "cohort_rate_low": low.tolist(),
            "cohort_rate_high": high.tolist(),
            "improvement": life.curve.trend.improvement(life.year, life.ages).tolist(),
        },
        "parameters": result.curve.model_dump(mode="json", exclude={"law"})
        | {
            "spread_autoregression": spread.autoregression.tolist(),
            "spread_covariance": spread.covariance.tolist(),
        },
        "fit": _fit_record(result.fit) if result.fit else None,
        "back_tests": [row for test in result.back_tests for row in _back_test_records(test)],
        "basis": result.basis.model_dump(mode="json", exclude_none=True),
    }


def _panels(result: SaintForecast) -> list[Panel]:
    life, futures = result.life, result.futures
    years = [
        Figure("With improvement", life.cohort_life_expectancy, Unit.YEARS),
        Figure("No improvement", life.period_life_expectancy, Unit.YEARS),
    ]
    price = [Figure("Paid in advance", life.annuity_due(result.inputs.interest_rate), Unit.NUMBER)]
    if result.curve.has_range:
        for figures, values in (
            (years, futures.cohort_life_expectancy),
            (price, futures.annuity_due),
        ):
            low, high = np.quantile(values, [0.05, 0.95]).tolist()
            unit = figures[0].unit
            figures[1:1] = [Figure("1 in 20 below", low, unit), Figure("1 in 20 above", high, unit)]
    return [Panel("Years left to live", years), Panel("Price of 1 a year for life", price)]


def _verdict(result: SaintForecast, formatter: Formatter) -> list[str]:
    """The longest horizon of every back-test, so that no favourable one is picked."""
    pairs = [
        [model.errors[max(model.errors)].absolute_error for model in (test.saint, test.lee_carter)]
        for test in result.back_tests[:-1]
        if test.lee_carter
    ]
    if not pairs:
        return []
    own, other = (formatter.percent(error, 1) for error in np.mean(pairs, axis=0))
    return [f"In back-tests, SAINT missed the deaths by {own} on average; Lee-Carter by {other}."]


def _derived(result: SaintForecast) -> dict[str, Any]:
    used = result.curve.model_dump(exclude={"law"}) | {"valuation_year": result.life.year}
    if result.fit:
        years, ages = result.fit.sample.years.tolist(), result.fit.sample.ages.tolist()
        used |= {"first_year": years[0], "last_year": years[-1]}
        used |= {"first_age": ages[0], "last_age": ages[-1]}
    if tests := result.back_tests[:-1]:
        used["back_test_years"] = tuple(test.last_year for test in tests)
    return {name: value for name, value in used.items() if getattr(result.inputs, name) is None}


def _fit_record(fit: Calibration) -> dict[str, Any]:
    sample, trend = fit.sample, None
    if fit.trend_fit:
        errors = _without_nan(fit.trend_fit.standard_errors)
        trend = {
            "deviance": fit.trend_fit.deviance,
            "converged": fit.trend_fit.converged,
            "standard_errors": dict(zip(Trend._fields, errors, strict=True)),
            "covariance": _without_nan(fit.trend_fit.covariance),
        }
    return {
        "years": sample.years.tolist(),
        "ages": sample.ages.tolist(),
        "deviance": deviance(sample.deaths, sample.exposures * fit.fitted_rates),
        "spread": fit.history.tolist(),
        "trend": trend,
    }


def _back_test_records(test: BackTest) -> list[dict[str, Any]]:
    def errors(model: Forecast | None, horizon: int) -> dict[str, float] | None:
        return model.errors[horizon]._asdict() if model else None

    return [
        {
            "last_year": test.last_year,
            "years_ahead": horizon,
            "saint": errors(test.saint, horizon),
            "lee_carter": errors(test.lee_carter, horizon),
        }
        for horizon in test.saint.errors
    ]


def _without_nan(values: Floats) -> list[Any]:
    return np.where(np.isfinite(values), values, np.array(None)).tolist()
