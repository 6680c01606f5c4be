"""The trend that makes a reference population's deaths most likely.

The search runs on S² in place of S, so that it can reach zero, and keeps to the declared ranges.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.inputs.declarations import Number
from core.mortality.saint.curve import SaintCurve
from core.mortality.saint.inputs import published_curve
from core.mortality.saint.samples import Sample
from core.mortality.saint.trend import BASE_YEAR, Trend
from core.numerics.arrays import Floats
from core.numerics.progress import Progress

_LOWEST, _HIGHEST = np.transpose(
    [
        (declaration.minimum, declaration.maximum)
        for name, declaration in SaintCurve.declarations().items()
        if name in Trend._fields and isinstance(declaration, Number)
    ]
)
_MOST_STEPS = 200
_LEAST_DAMPING, _MOST_DAMPING = 1e-12, 1e8
_TOLERANCE = 1e-10
_RIVAL_DEVIANCE = 1.01
CLEARLY_BETTER = 0.05
"""A share of the deviance. Deaths scatter far more than Poisson's, so less says little."""


@dataclass(frozen=True)
class TrendFit:
    trend: Trend
    deviance: float
    covariance: Floats
    """The inverse information, with S² first. NaN for a parameter that the data leaves open."""
    at_limit: tuple[str, ...]
    converged: bool
    rivals: tuple[Trend, ...]
    """Where other searches ended, if at most 1% above this deviance."""

    @property
    def standard_errors(self) -> Floats:
        errors = np.sqrt(np.diag(self.covariance))
        errors[0] /= 2 * self.trend.frailty_sd or np.nan
        return errors


class _Point(NamedTuple):
    values: Floats
    deviance: float
    score: Floats
    information: Floats


def deviance(deaths: Floats, expected: Floats) -> float:
    """Poisson: twice the log-likelihood that a perfect fit would add."""
    ratios = np.divide(deaths, expected, out=np.ones_like(expected), where=deaths > 0)
    return 2 * float(np.sum(deaths * np.log(ratios) - deaths + expected))


def fit_trend(
    sample: Sample, starts: Sequence[Trend], progress: Progress, lead: float = 0.0
) -> TrendFit:
    """The highest peak reached from `starts`, the first having a `lead` in share of deviance."""
    climbs = [_climb(sample, _values(start), progress) for start in starts]
    deviances = np.array([point.deviance for point, _ in climbs])
    deviances[0] /= 1 + lead
    (best, converged), *others = (climbs[index] for index in np.argsort(deviances, kind="stable"))
    at_limit = (best.values <= _LOWEST) | (best.values >= _HIGHEST)
    names = tuple(name for name, held in zip(Trend._fields, at_limit, strict=True) if held)
    close = _RIVAL_DEVIANCE * best.deviance
    rivals = tuple(_trend(point.values) for point, _ in others if point.deviance < close)
    return TrendFit(_trend(best.values), best.deviance, _covariance(best), names, converged, rivals)


def further_starts(sample: Sample) -> list[Trend]:
    """Data shows the background poorly, so the likelihood often has several peaks."""
    women, men = (published_curve(sex).trend for sex in ("female", "male"))
    young_rate = sample.deaths[:10].sum() / max(sample.exposures[:10].sum(), 1)
    first, middle, last = sample.years[0], sample.years.mean(), sample.years[-1]

    def with_background(ageing: Trend, share: float, year: float, change: float) -> Trend:
        level = np.log(max(share * young_rate, 1e-6)) + change * (BASE_YEAR - year)
        return ageing._replace(background_log_level=level, background_trend=change)

    return [
        with_background(women, 0.5, first, -0.3),
        with_background(women, 0.5, middle, -0.05),
        with_background(men, 0.5, middle, 0.0),
        with_background(women, 0.2, last, 0.04),
    ]


def _climb(sample: Sample, start: Floats, progress: Progress) -> tuple[_Point, bool]:
    """Damped Fisher scoring. Gives the best point, and whether it is a peak."""
    point, damping = _point(sample, start), 1e-3
    for _ in range(_MOST_STEPS):
        progress.check()
        trial = _point(sample, _step(point, damping))
        gain = point.deviance - trial.deviance
        if gain >= 0:
            point, damping = trial, max(damping / 10, _LEAST_DAMPING)
        else:
            damping *= 10
        if 0 <= gain < _TOLERANCE * (1 + point.deviance) or damping > _MOST_DAMPING:
            return point, True
    return point, False


def _step(point: _Point, damping: float) -> Floats:
    """A parameter that would cross its limit stops there, and the others adjust to that."""
    scales, information = _scaled(point.information)
    system, score = information + damping * np.eye(len(scales)), point.score / scales
    values = point.values.copy()
    free = np.where(score > 0, values < _HIGHEST, values > _LOWEST)
    while free.any():
        held = np.where(free, 0, (values - point.values) * scales)
        step = np.linalg.solve(system[np.ix_(free, free)], (score - system @ held)[free])
        values[free] = point.values[free] + step / scales[free]
        crossed = (values < _LOWEST) | (values > _HIGHEST)
        if not crossed.any():
            break
        values, free = np.clip(values, _LOWEST, _HIGHEST), free & ~crossed
    return values


def _point(sample: Sample, values: Floats) -> _Point:
    years, ages = (np.append(axis, axis[-1] + 1.0) for axis in (sample.years, sample.ages))
    # A wild trial may overflow. Its deviance is then not a gain, and the step is shortened.
    with np.errstate(all="ignore"):
        corners = _trend(values).force_and_slopes(years, ages[:, None])
        edges = corners[:, 1:] + corners[:, :-1]
        cells = ((edges[..., 1:] + edges[..., :-1]) / 4).reshape(len(corners), -1)
        deaths, expected = sample.deaths.ravel(), sample.exposures.ravel() * cells[0]
        log_slopes = cells[1:] / cells[0]
        score, information = log_slopes @ (deaths - expected), log_slopes * expected @ log_slopes.T
        return _Point(values, deviance(deaths, expected), score, information)


def _values(trend: Trend) -> Floats:
    return np.clip([trend.frailty_sd**2, *trend[1:]], _LOWEST, _HIGHEST)


def _trend(values: Floats) -> Trend:
    return Trend(float(np.sqrt(values[0])), *values[1:].tolist())


def _scaled(information: Floats) -> tuple[Floats, Floats]:
    """The parameters' sizes differ by orders of magnitude; this gives a unit diagonal."""
    scales = np.sqrt(np.maximum(np.diag(information), 1e-12))
    return scales, information / np.outer(scales, scales)


def _covariance(point: _Point) -> Floats:
    scales, information = _scaled(point.information)
    inverse = np.linalg.inv(information + _LEAST_DAMPING * np.eye(len(scales)))
    covariance = inverse / np.outer(scales, scales)
    known = np.diag(covariance) < (_HIGHEST - _LOWEST) ** 2
    return np.where(np.outer(known, known), covariance, np.nan)
