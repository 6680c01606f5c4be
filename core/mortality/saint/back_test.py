"""SAINT and Lee-Carter, fitted to the early years and judged on the later ones."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from core.errors import InputError, UserError
from core.mortality.fitting.lee_carter import fit_lee_carter
from core.mortality.saint.calibration import Calibration, calibrate
from core.mortality.saint.inputs import SaintInputs
from core.mortality.saint.samples import FEWEST_YEARS, Sample
from core.numerics.arrays import Floats, Integers
from core.numerics.progress import Progress

_HORIZON_STEP = 5
_USUAL_TESTS = 3
_YEARS_BEYOND_DATA = 40


class Errors(NamedTuple):
    """The source's G1, G2 and G3."""

    bias: float
    absolute_error: float
    squared_error: float

    @classmethod
    def of(cls, sample: Sample, rates: Floats) -> Self:
        misses, total = sample.deaths - sample.exposures * rates, sample.deaths.sum()
        sums = misses.sum() / total, np.abs(misses).sum() / total, np.square(misses).sum()
        return cls(*map(float, sums))


@dataclass(frozen=True)
class Forecast:
    rates: Floats
    """By age and year: fitted within the window, and forecast after it."""
    errors: Mapping[int, Errors]
    """Over each number of years after the window; 0 is the window itself."""


@dataclass(frozen=True)
class BackTest:
    last_year: int
    years: Integers
    saint: Forecast
    lee_carter: Forecast | None
    """None where the deaths are too sparse for it."""


def back_tests(
    inputs: SaintInputs, samples: Mapping[str, Sample], whole: Calibration, progress: Progress
) -> list[BackTest]:
    """One for each window. The last is the whole sample, which leaves no years to judge."""
    first_year, tests = int(whole.sample.years[0]), []
    last_years = _last_years(inputs.back_test_years, first_year, whole.curve.last_data_year)
    for done, last_year in enumerate(last_years):
        progress.report(0.3 + 0.6 * done / len(last_years), f"Back-testing from {last_year}")
        early = {name: sample.between(first_year, last_year) for name, sample in samples.items()}
        tests.append(_judged(calibrate(inputs, early, progress), whole.sample))
    progress.check()
    return [*tests, _judged(whole, whole.sample)]


def _last_years(given: Sequence[int] | None, first_year: int, last_year: int) -> list[int]:
    earliest = first_year + FEWEST_YEARS - 1
    if given:
        for year in given:
            if not earliest <= year < last_year:
                raise InputError(
                    "back_test_years",
                    f"{year} must leave {FEWEST_YEARS} years to fit and one to test, "
                    f"within {first_year} to {last_year}.",
                )
        return sorted(set(given))
    possible = range(first_year + 9, last_year - _HORIZON_STEP + 1)
    years = [year for year in possible if year % 10 == 0] or list(possible[-1:])
    return years[:: math.ceil(len(years) / _USUAL_TESTS) or 1]


def _judged(fit: Calibration, whole: Sample) -> BackTest:
    first_year, last_year = int(whole.years[0]), fit.curve.last_data_year
    years = np.arange(first_year, whole.years[-1] + _YEARS_BEYOND_DATA + 1)
    left = int(whole.years[-1]) - last_year
    horizons = sorted({*range(0, left, _HORIZON_STEP), left})

    def scored(rates: Floats) -> Forecast:
        errors = {}
        for horizon in horizons:
            part = whole.between(last_year + 1, last_year + horizon) if horizon else fit.sample
            errors[horizon] = Errors.of(part, rates[:, part.years - first_year])
        return Forecast(rates, errors)

    later = years[years > last_year]
    saint = np.hstack([fit.fitted_rates, fit.curve.rate(later, whole.ages[:, None])])
    benchmark = _lee_carter_rates(fit.sample, later)
    return BackTest(
        last_year, years, scored(saint), None if benchmark is None else scored(benchmark)
    )


def _lee_carter_rates(sample: Sample, later: Integers) -> Floats | None:
    """Its index goes on along its least-squares line, as in the source's tables."""
    # Where an age has deaths in only a few years, its loading runs off and the search crawls.
    if (sample.deaths > 0).sum(axis=1).min() < max(len(sample.years) / 3, 3):
        return None
    try:
        levels, loadings, index = fit_lee_carter(sample.deaths, sample.exposures)
    except UserError:
        return None
    line = np.polyfit(sample.years, index, 1)
    logs = levels[:, None] + np.outer(loadings, np.append(index, np.polyval(line, later)))
    # An age with hardly any deaths can have a loading that overflows.
    return np.exp(np.minimum(logs, 10)) if np.isfinite(logs).all() else None
