"""The remaining lifetime of one person, and what depends on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.mortality.curve import FINAL_AGE, STEPS_PER_YEAR
from core.numerics.arrays import Floats

_MOST_SCALED_FORCE = 250.0
"""Beyond it, the chance of surviving a year would round to nothing."""


@dataclass(frozen=True)
class Lifetime:
    monthly_force: Floats
    """From today's age until life ends."""

    @classmethod
    def pooled(cls, lifetimes: Sequence["Lifetime"]) -> "Lifetime":
        """Of someone drawn from equally large groups. The longer-lived weigh ever more."""
        hazards = np.cumsum([each.monthly_force for each in lifetimes], axis=1) / STEPS_PER_YEAR
        pooled = np.log(len(lifetimes)) - np.logaddexp.reduce(-hazards)
        return cls(np.diff(pooled, prepend=0.0) * float(STEPS_PER_YEAR))

    @property
    def age(self) -> int:
        return FINAL_AGE - len(self.monthly_force) // STEPS_PER_YEAR

    @cached_property
    def hazard(self) -> Floats:
        """The force integrated over each year of age."""
        return self.monthly_force.reshape(-1, STEPS_PER_YEAR).mean(axis=1)

    @cached_property
    def death_chance(self) -> Floats:
        """The chance of dying within each year of age; certain in the last."""
        return np.append(-np.expm1(-self.hazard[:-1]), 1.0)

    @cached_property
    def survival(self) -> Floats:
        """The chance of being alive at each birthday, starting with today's."""
        return np.exp(-np.append(0.0, np.cumsum(self.hazard[:-1])))

    @cached_property
    def expected_age(self) -> float:
        hazard = self.monthly_force / STEPS_PER_YEAR
        alive_in_mid_month = np.exp(hazard / 2 - np.cumsum(hazard))
        return self.age + float(alive_in_mid_month.sum()) / STEPS_PER_YEAR

    def chance_of(self, age: int) -> float:
        """Of reaching that birthday."""
        return float(self.survival[max(age - self.age, 0)])

    def scaled(self, multiple: float) -> "Lifetime":
        if multiple == 1:
            return self
        return Lifetime(np.minimum(self.monthly_force * multiple, _MOST_SCALED_FORCE))

    def from_age(self, age: int) -> "Lifetime":
        return Lifetime(self.monthly_force[(age - self.age) * STEPS_PER_YEAR :])

    def annuity_in_arrears(self, interest_rate: float) -> float:
        """The price of 1 at the end of each year survived, at a yearly compounded rate."""
        survival = self.survival
        return float(survival[1:] @ (1 + interest_rate) ** -np.arange(1.0, len(survival)))
