"""Life expectancies and the annuity of one person: the point forecast, and simulated futures."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.mortality.curve import FINAL_AGE
from core.mortality.saint.curve import LARGEST_LOG_RATIO, SaintCurve
from core.mortality.saint.simulation_kernels import value_paths
from core.mortality.saint.spread import regressors
from core.numerics.arrays import Floats, Integers
from core.numerics.compiler import in_threads, pieces
from core.numerics.progress import Progress

_PATHS_PER_PIECE = 4096


def expectancy(rates: Floats) -> float:
    """With the rate constant within each year of age."""
    return float(survival(rates) @ (-np.expm1(-rates) / rates))


def survival(rates: Floats) -> Floats:
    return np.exp(-np.append(0.0, np.cumsum(rates[:-1])))


class Futures(NamedTuple):
    """One value for each path."""

    cohort_life_expectancy: Floats
    period_life_expectancy: Floats
    annuity_due: Floats


@dataclass(frozen=True)
class Life:
    """Someone who is `age` in `year`, followed through the year of age that starts at 120."""

    curve: SaintCurve
    age: int
    year: int

    @property
    def ages(self) -> Integers:
        return np.arange(self.age, FINAL_AGE + 1)

    @property
    def years(self) -> Integers:
        return self.ages - self.age + self.year

    @property
    def cohort_rates(self) -> Floats:
        return self.curve.rate(self.years, self.ages)

    @property
    def period_rates(self) -> Floats:
        return self.curve.rate(self.year, self.ages)

    @property
    def cohort_life_expectancy(self) -> float:
        return expectancy(self.cohort_rates)

    @property
    def period_life_expectancy(self) -> float:
        return expectancy(self.period_rates)

    def annuity_due(self, interest_rate: float) -> float:
        return float(survival(self.cohort_rates) @ (1.0 + interest_rate) ** (self.age - self.ages))

    def futures(self, interest_rate: float, paths: int, seed: int, progress: Progress) -> Futures:
        """The years up to the valuation are drawn in one step, from their exact distribution."""
        spread, shapes = self.curve.spread, regressors(self.ages)
        start_root, shock_root = _root(spread.forecast(self.year)[1]), _root(spread.covariance)
        cohort_rates, period_rates = self.cohort_rates, self.period_rates
        terms = (shapes, 1 / (1 + interest_rate), LARGEST_LOG_RATIO)

        def simulate(piece: slice) -> Floats:
            progress.check()
            count = piece.stop - piece.start
            pairs, random = (count + 1) // 2, np.random.default_rng([seed, piece.start])
            starts = random.standard_normal((pairs, 3)) @ start_root
            draws = random.standard_normal((pairs * len(shapes), 3))
            shocks = (draws @ shock_root).reshape(pairs, -1, 3)
            cohort, period = np.empty((2, 2, count))
            value_paths(starts, shocks, spread.autoregression, cohort_rates, *terms, cohort)
            # A period table is the path on which the spread stands still.
            value_paths(starts, np.zeros_like(shocks), np.eye(3), period_rates, *terms, period)
            return np.array([cohort[0], period[0], cohort[1]])

        return Futures(*np.hstack(in_threads(simulate, pieces(paths, _PATHS_PER_PIECE))))


def _root(covariance: Floats) -> Floats:
    """The symmetric square root, which exists for a singular matrix too."""
    variances, axes = np.linalg.eigh(covariance)
    return axes * np.sqrt(np.maximum(variances, 0)) @ axes.T
