"""What every kind of mortality has in common: a force at each age, until life ends at 120."""

import numpy as np

from core.inputs.base import Inputs
from core.numerics.arrays import Floats

FINAL_AGE = 120
STEPS_PER_YEAR = 12
# Nobody is immortal for a year, and nobody is sure to die in one: the plan divides by both chances.
LEAST_FORCE, MOST_FORCE = 1e-7, 5.0

_AGES_FOR_SLOPE = 10
_USUAL_SLOPE, _SLOPE_RANGE = 0.09, (0.05, 0.12)
_PLATEAU = 1.0


class Curve(Inputs):
    """The mortality of one population. Each kind is named by `law`, and listed in `basis.py`."""

    law: str

    @property
    def has_range(self) -> bool:
        """Whether `deviation` has any effect."""
        return False

    def yearly_force(self, age: int, year: int, deviation: float = 0.0) -> Floats:
        """For each year of age that lies ahead of someone who is `age` in `year`.

        `deviation` moves a forecast by that many of its standard deviations, towards more deaths.
        """
        raise NotImplementedError

    def period_force(self, year: int) -> Floats:
        """At every age from 0, in one calendar year."""
        return np.array([self.yearly_force(age, year)[0] for age in range(FINAL_AGE)])

    def monthly_force(self, age: int, year: int, deviation: float = 0.0) -> Floats:
        """Constant within each year of age, which keeps a table's own chances of dying."""
        return np.repeat(self.yearly_force(age, year, deviation), STEPS_PER_YEAR)


def closed(forces: Floats, first_age: int) -> Floats:
    """Forces at consecutive ages along the last axis, extended to every age from 0 to 119.

    Above the last age the force keeps the growth of its last ten years, within 5% to 12% a year,
    until it reaches 1. Below the first age it falls by 9% a year.
    """
    logs = np.log(np.clip(forces[..., : FINAL_AGE - first_age], LEAST_FORCE, MOST_FORCE))
    tail = logs[..., -_AGES_FOR_SLOPE:]
    offsets = np.arange(tail.shape[-1]) - (tail.shape[-1] - 1) / 2
    slope = np.clip(tail @ offsets / max(offsets @ offsets, 1e-9), *_SLOPE_RANGE)[..., None]
    last = logs[..., -1:]
    steps = np.arange(1, FINAL_AGE - first_age - logs.shape[-1] + 1)
    above = np.minimum(last + slope * steps, np.maximum(last, np.log(_PLATEAU)))
    below = logs[..., :1] + _USUAL_SLOPE * np.arange(-first_age, 0)
    return np.exp(np.concatenate([below, logs, above], axis=-1))
