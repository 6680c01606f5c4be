"""The time at which a Brownian motion with drift first reaches a level above its start."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr

from core.numerics.arrays import Floats


@dataclass(frozen=True)
class Passage:
    """Of ν·t + s·B(t) through d, which may be zero (at once) or infinite (never)."""

    distance: float
    drift: float = 0.0
    volatility: float = 0.0

    def chance_within(self, years: ArrayLike) -> Floats:
        """For `years` above zero."""
        years = np.asarray(years, dtype=float)
        if not self._is_random:
            return (self.drift * years >= self.distance).astype(float)
        travelled, spread = self.drift * years, self.volatility * np.sqrt(years)
        # In logarithms, because the weight can overflow where the tail underflows.
        log_came_back = self._log_weight + log_ndtr(-(travelled + self.distance) / spread)
        beyond = ndtr((travelled - self.distance) / spread)
        return np.minimum(beyond + np.exp(np.minimum(log_came_back, 0)), 1)

    @property
    def chance_ever(self) -> float:
        if math.isinf(self.distance):
            return 0.0
        return math.exp(self._log_weight) if self.drift < 0 else 1.0

    @property
    def expected_years(self) -> float | None:
        """None where the mean is infinite."""
        if self.distance == 0:
            return 0.0
        return self.distance / self.drift if self.drift > 0 and self.distance < math.inf else None

    @property
    def _is_random(self) -> bool:
        return self.volatility > 0 and 0 < self.distance < math.inf

    @property
    def _log_weight(self) -> float:
        return 2 * self.drift * self.distance / self.volatility**2
