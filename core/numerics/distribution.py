"""A quantity's mean and percentiles over the simulated paths."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.numerics.arrays import Floats

PERCENTS = (5, 25, 50, 75, 95)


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
    def stacked(cls, parts: Sequence["Distribution"]) -> "Distribution":
        """One series from the distributions at several dates."""
        return cls(*np.array([list(vars(part).values()) for part in parts]).T)

    @property
    def percentiles(self) -> Floats:
        """In the order of `PERCENTS`, along the last axis."""
        return np.stack([self.p5, self.p25, self.p50, self.p75, self.p95], axis=-1)

    def map(self, change: Callable[[Floats], Floats]) -> "Distribution":
        return Distribution(*(change(values) for values in vars(self).values()))

    def __mul__(self, factor: Floats | float) -> "Distribution":
        return self.map(lambda values: values * factor)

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
