"""The fitted models as words, figures and charts, and as JSON."""

import math
from collections.abc import Iterator
from typing import Any

from core.mortality.fitting import comparison_charts, fit_charts, forecast_charts
from core.mortality.fitting.cautions import cautions
from core.mortality.fitting.family import MODEL_TITLES
from core.mortality.fitting.forecast import ANNUITY_PERCENTS
from core.mortality.fitting.indicators import REPLACEMENT_FERTILITY
from core.mortality.fitting.kept_basis import kept_basis
from core.mortality.fitting.model import Forecast, MortalityFitting
from core.numerics.arrays import Floats
from core.numerics.nulls import with_nulls
from core.presentation.result import Figure, Panel, Presentation
from core.text.formatting import Formatter
from core.text.units import Unit

_INDICATORS = {
    "dependency_ratio": ("Dependency ratio", Unit.WHOLE_PERCENT),
    "life_expectancy_at_birth": ("Years left at birth", Unit.YEARS),
    "life_expectancy_at_65": ("Years left at 65", Unit.YEARS),
}


def present(result: MortalityFitting, formatter: Formatter) -> Presentation:
    return Presentation(
        _headline(result, formatter),
        list(_explanation(result, formatter)),
        _panels(result),
        cautions(result, formatter),
        [
            comparison_charts.annuity_chart(result),
            comparison_charts.criteria_chart(result),
            *forecast_charts.death_chance_charts(result),
            *forecast_charts.index_charts(result),
            *fit_charts.age_charts(result),
            *fit_charts.residual_charts(result.chosen.fit),
            *comparison_charts.indicator_charts(result.indicators),
        ],
        [comparison_charts.ranking_table(result), comparison_charts.annuity_table(result)],
        derived=_ends(result),
        keepable=kept_basis(result),
    )


def record(result: MortalityFitting) -> dict[str, Any]:
    fans = forecast_charts.death_chance_fans(result)
    return {
        "model": result.inputs.model,
        **_summary(result.chosen),
        "synthetic": result.experience.is_synthetic,
        **_ends(result),
        "cells": len(result.chosen.fit.cells),
        "models": {name: _summary(forecast) for name, forecast in result.forecasts.items()},
        "ranking": {criterion: result.ranking(criterion) for criterion in ("aic", "bic")},
        "estimates": _estimates(result.chosen),
        "death_chance_fans": {
            str(age): {"years": fan.places.tolist()}
            | _by_percent(forecast_charts.FAN_PERCENTS, fan.percentiles)
            for age, fan in fans.items()
        },
        "indicators": {"years": list(result.indicators.years)}
        | {name: with_nulls(getattr(result.indicators, name)) for name in _INDICATORS},
        "total_fertility": result.total_fertility,
        "warnings": cautions(result, Formatter()),
    }


def _headline(result: MortalityFitting, formatter: Formatter) -> str:
    chosen, ages = result.chosen, result.annuity_ages
    prices = [forecast.annuity.central for forecast in result.converged.values()]
    if not chosen.fit.converged:
        text = "The {model} model did not converge, so its forecast cannot be relied on."
    elif len(prices) == 1:
        text = "An annuity of 1 a year from {start} to {end} costs {price} under {model}."
    else:
        text = (
            "An annuity of 1 a year from {start} to {end} costs {price} under {model}, "
            "and from {least} to {most} across {count} models."
        )
    return text.format(
        model=chosen.fit.structure.title,
        start=ages.start,
        end=ages.stop,
        price=formatter.number(chosen.annuity.central),
        least=formatter.number(min(prices, default=0)),
        most=formatter.number(max(prices, default=0)),
        count=len(prices),
    )


def _explanation(result: MortalityFitting, formatter: Formatter) -> Iterator[str]:
    window = result.window
    if len(result.converged) > 1:
        by_aic, by_bic = (MODEL_TITLES[result.ranking(name)[0]] for name in ("aic", "bic"))
        if by_aic == by_bic:
            yield f"The best fit by both AIC and BIC is {by_bic}. It need not forecast best."
        else:
            yield f"The best fit is {by_bic} by BIC, and {by_aic} by AIC."
    population = ", ".join(filter(None, [window.title, window.sex]))
    yield (
        f"The data: {population}, ages {window.ages[0]} to {window.ages[-1]}, from "
        f"{window.years[0]} to {window.years[-1]}. The annuity is bought in {window.years.stop} "
        "and pays at the end of each year."
    )
    if (fertility := result.total_fertility) is not None:
        yield (
            f"Total fertility is {formatter.number(fertility)} children a woman; "
            f"{formatter.number(REPLACEMENT_FERTILITY)} would replace the population."
        )


def _panels(result: MortalityFitting) -> list[Panel]:
    fit, year = result.chosen.fit, result.window.years[-1]
    model = [
        Figure("Parameters", fit.free_parameters, Unit.NUMBER),
        Figure("AIC", round(fit.aic), Unit.NUMBER),
        Figure("BIC", round(fit.bic), Unit.NUMBER),
        Figure("Converged", "Yes" if fit.converged else "No", Unit.TEXT),
    ]
    place = result.indicators.years.index(year)
    population = [
        Figure(label, value, unit)
        for name, (label, unit) in _INDICATORS.items()
        if math.isfinite(value := float(getattr(result.indicators, name)[place]))
    ]
    if (fertility := result.total_fertility) is not None:
        population.append(Figure("Total fertility", round(fertility, 2), Unit.NUMBER))
    panels = [Panel(fit.structure.title, model), Panel(f"The population in {year}", population)]
    return [panel for panel in panels if panel.figures]


def _ends(result: MortalityFitting) -> dict[str, int]:
    ages, years = result.window.ages, result.window.years
    return {
        "first_age": ages[0],
        "last_age": ages[-1],
        "first_year": years[0],
        "last_year": years[-1],
        "annuity_age": result.annuity_ages.start,
        "annuity_end_age": result.annuity_ages.stop,
    }


def _summary(forecast: Forecast) -> dict[str, Any]:
    fit = forecast.fit
    return {
        "converged": fit.converged,
        "parameters": fit.free_parameters,
        "log_likelihood": fit.log_likelihood,
        "deviance": fit.deviance,
        "aic": fit.aic,
        "bic": fit.bic,
        "central_annuity": forecast.annuity.central,
        "annuity_percentiles": _by_percent(ANNUITY_PERCENTS, forecast.annuity.percentiles),
    }


def _estimates(forecast: Forecast) -> dict[str, Any]:
    fit, projection = forecast.fit, forecast.projection
    estimates = {
        "age_effect": fit.parameters.age_effect.tolist(),
        "period_loadings": fit.parameters.loadings.T.tolist(),
        "period_effects": fit.parameters.period_effects.T.tolist(),
        "drift": projection.drift.tolist(),
        "covariance": projection.covariance.tolist(),
    }
    if forecast.cohort_process:
        estimates |= {
            "cohorts": fit.cells.cohorts.tolist(),
            "cohort_loading": fit.parameters.cohort_loading.tolist(),
            "cohort_effect": fit.parameters.cohort_effect.tolist(),
            "cohort_arima": list(forecast.cohort_process.orders),
        }
    return estimates


def _by_percent(percents: tuple[float, ...], values: Floats) -> dict[str, Any]:
    return {
        f"p{percent:g}": value for percent, value in zip(percents, values.tolist(), strict=True)
    }
