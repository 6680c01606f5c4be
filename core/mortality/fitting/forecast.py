"""From a fit to its projection, and to the price of an annuity on it."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from core.mortality.fitting.arima import Arima, Orders, best_arima, fit_arima
from core.mortality.fitting.engine import Fit
from core.mortality.fitting.family import death_chance_of
from core.mortality.fitting.projection import Projection
from core.numerics.arrays import Floats

ANNUITY_PERCENTS = (2.5, 5, 50, 95, 97.5)


@dataclass(frozen=True)
class Annuity:
    central: float
    """The price if the future holds no shocks."""
    percentiles: Floats


def cohort_process(fit: Fit, orders: Orders, *, choose_orders: bool = False) -> Arima | None:
    """A cohort that gaps have left without cells is put midway between its neighbours."""
    if not fit.structure.has_cohort_effect:
        return None
    cohorts = fit.cells.cohorts
    series = np.interp(range(cohorts[0], cohorts[-1] + 1), cohorts, fit.parameters.cohort_effect)
    return best_arima(series, orders[1]) if choose_orders else fit_arima(series, orders)


def project(fit: Fit, process: Arima | None, last_cohort: int) -> Projection:
    cells, found = fit.cells, fit.parameters
    effect = spread = np.zeros(1)
    if process:
        ahead, spread = process.forecast(last_cohort - int(cells.cohorts[-1]))
        effect, spread = np.append(process.series, ahead), np.pad(spread, (len(process.series), 0))
    return Projection(
        fit.link,
        cells.ages,
        cells.years,
        found.age_effect,
        found.loadings,
        found.period_effects,
        found.cohort_loading,
        int(cells.cohorts[0]),
        effect,
        spread,
    )


def price_annuity(
    projection: Projection, ages: range, interest_rate: float, paths: int, seed: int
) -> Annuity:
    """1 at the end of each of these years of age, for someone who starts them after the data."""
    years = projection.years.stop + np.arange(len(ages))
    central = projection.mean(np.array(ages), years)

    def price(predictors: Iterable[Floats]) -> Floats:
        worth, total = np.ones(()), np.zeros(())
        for predictor in predictors:
            worth = worth * (1 - death_chance_of(predictor, projection.link)) / (1 + interest_rate)
            total = total + worth
        return total

    shocks = _shocks(projection, ages, paths, np.random.default_rng(seed))
    prices = price(mean + shock for mean, shock in zip(central, shocks, strict=True))
    return Annuity(float(price(central)), np.percentile(prices, ANNUITY_PERCENTS))


def _shocks(
    projection: Projection, ages: range, paths: int, random: np.random.Generator
) -> Iterable[Floats]:
    """What chance adds to η on each path, year after year along one cohort's life."""
    # Eigenvectors, since indexes that move in step leave the covariance without a Cholesky factor.
    variances, directions = np.linalg.eigh(projection.covariance)
    factor = directions * np.sqrt(np.maximum(variances, 0))
    born = projection.cohort_place(np.array(projection.years.stop - ages.start))
    cohort = projection.cohort_spread[born] * random.standard_normal(paths)
    walk = np.zeros((len(factor), paths))
    for row in map(projection.ages.index, ages):
        walk += factor @ random.standard_normal(walk.shape)
        yield projection.loadings[row] @ walk + projection.cohort_loading[row] * cohort
