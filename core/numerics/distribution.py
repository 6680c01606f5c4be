"""A quantity's mean and percentiles over the simulated paths."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from statistics import NormalDist
from typing import Any

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.lattice import normal_scores

PERCENTS = (5, 25, 50, 75, 95)
_REACH = 0.02


@dataclass(frozen=True)
class Distribution:
    """Each field has one value for each age or date, or is a single number."""

    mean: Floats
    p5: Floats
    p25: Floats
    p50: Floats
    p75: Floats
    p95: Floats

    @classmethod
    def of(cls, samples: Floats) -> "Distribution":
        """Summarise along the last axis."""
        return cls.of_sorted(np.sort(samples))

    @classmethod
    def of_sorted(cls, samples: Floats) -> "Distribution":
        positions = np.array(PERCENTS) / 100 * (samples.shape[-1] - 1)
        below = samples[..., np.floor(positions).astype(int)]
        above = samples[..., np.ceil(positions).astype(int)]
        percentiles = below + (above - below) * (positions % 1)
        return cls(samples.mean(axis=-1, dtype=float), *np.moveaxis(percentiles, -1, 0))

    @classmethod
    def of_even(cls, samples: Floats) -> "Distribution":
        """Of sorted, evenly spread samples."""
        count = samples.shape[-1]
        percentiles = (even_percentile(samples, percent) for percent in PERCENTS)
        return cls(samples @ np.ones(count) / count, *percentiles)

    @classmethod
    def stacked(cls, parts: Sequence["Distribution"]) -> "Distribution":
        """One series from the distributions at several dates."""
        return cls(*np.array([list(vars(part).values()) for part in parts]).T)

    @property
    def percentiles(self) -> Floats:
        """In the order of `PERCENTS`, along the last axis."""
        return np.array([self.p5, self.p25, self.p50, self.p75, self.p95]).T

    def map(self, change: Callable[[Floats], Floats]) -> "Distribution":
        return Distribution(*(change(values) for values in vars(self).values()))

    def __mul__(self, factor: Floats | float) -> "Distribution":
        return self.map(lambda values: values * factor)

    def __neg__(self) -> "Distribution":
        return Distribution(-self.mean, -self.p95, -self.p75, -self.p50, -self.p25, -self.p5)

    def __add__(self, other: "Distribution | Floats | float") -> "Distribution":
        """Of two distributions, only if both rise with the same thing."""
        if not isinstance(other, Distribution):
            return self.map(lambda values: values + other)
        return Distribution(*map(np.add, vars(self).values(), vars(other).values()))

    def __getitem__(self, index: int | slice) -> "Distribution":
        return self.map(lambda values: values[index])

    def followed_by(self, later: "Distribution") -> "Distribution":
        return Distribution(*map(np.append, vars(self).values(), vars(later).values()))

    def record(self) -> dict[str, Any]:
        return {name: values.tolist() for name, values in vars(self).items()}


def even_percentile(samples: Floats, percent: int) -> Floats:
    """Of sorted, evenly spread samples: the mean of those close around it."""
    places, weights = _around(percent / 100, samples.shape[-1])
    near = samples[..., places]
    # Held between them, so that a sure amount stays exact.
    return np.minimum(np.maximum(near @ weights, near[..., 0]), near[..., -1])


@lru_cache(maxsize=64)
def _around(share: float, count: int) -> tuple[slice, Floats]:
    """The places within two points of it, and weights that are exact for a normal."""
    middle, reach = int(share * count), int(_REACH * count) + 1
    places = slice(max(middle - reach, 0), middle + reach + 1)
    weights = np.maximum(reach - np.abs(np.arange(count)[places] + 0.5 - share * count), 0.0)
    if count * _REACH >= 1:
        off = normal_scores(count)[places] - NormalDist().inv_cdf(share)
        weights *= 1 - off * (weights @ off) / (weights @ off**2)
    return places, weights / weights.sum()
