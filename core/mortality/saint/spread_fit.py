"""A small population's spread in each year, and the autoregression that those years follow."""

from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.mortality.saint.parameters import LAST_SPREAD
from core.mortality.saint.samples import Sample
from core.mortality.saint.spread import Spread, regressors
from core.mortality.saint.trend import Trend
from core.numerics.arrays import Floats

_MOST_STEPS = 100
_ROUNDING_VARIANCE = 1e-14
"""Keeps a spread that never moves from being divided by zero."""


@dataclass(frozen=True)
class SpreadFit:
    spread: Spread
    history: Floats
    """Level, slope and curvature, a row for each year."""


def fit_spread(sample: Sample, trend: Trend, *, fades_to_mean: bool) -> SpreadFit:
    expected = sample.exposures * trend.rate(sample.years, sample.ages[:, None])
    shape, rows = regressors(sample.ages), []
    for year, deaths, on_trend in zip(sample.years, sample.deaths.T, expected.T, strict=True):
        if (row := _poisson_regression(shape, deaths, on_trend)) is None:
            raise InputError(
                sample.field,
                f"{sample.title}: The deaths in {year} at ages {sample.ages[0]} to "
                f"{sample.ages[-1]} are too few, or too far from the trend, to fit a spread.",
            )
        rows.append(row)
    history = np.array(rows)
    long_run = history.mean(axis=0) if fades_to_mean else np.zeros(3)
    parts = (history[-1], *yule_walker(history), long_run)
    flat = (tuple(part.ravel().tolist()) for part in parts)
    return SpreadFit(Spread(int(sample.years[-1]), *flat), history)


def yule_walker(history: Floats) -> tuple[Floats, Floats]:
    """A and W of the centred series. The estimate of A is always stable."""
    count, centred = len(history), history - history.mean(axis=0)
    same_year = centred.T @ centred / count + _ROUNDING_VARIANCE * np.eye(3)
    year_before = centred[1:].T @ centred[:-1] / count
    autoregression = np.linalg.solve(same_year, year_before.T).T
    covariance = (same_year - autoregression @ year_before.T) * count / (count - 6)
    return autoregression, (covariance + covariance.T) / 2


def _poisson_regression(shape: Floats, deaths: Floats, on_trend: Floats) -> Floats | None:
    """By Newton's method. None if the likelihood has no peak within the spread's range."""
    spread = np.array([np.log(deaths.sum() / on_trend.sum()), 0, 0])
    for _ in range(_MOST_STEPS):
        expected = on_trend * np.exp(shape @ spread)
        information = shape.T * expected @ shape
        if np.abs(spread).max() > LAST_SPREAD.maximum or np.linalg.matrix_rank(information) < 3:
            break
        step = np.linalg.solve(information, shape.T @ (deaths - expected))
        if np.abs(step).max() < 1e-9:
            return spread
        # Far from the peak, a full step would overshoot.
        spread = spread + step / max(np.abs(shape @ step).max() / 2, 1)
    return None
