"""Whether an income lasts: the chance of reaching it in each year until the expected age."""

from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats
from core.plan.ledger.common import Ledger

_ROUNDING = 1 - 1e-9


def years_to_last(ledger: Ledger) -> range:
    """From the first payout to the expected age. For a couple, that of whoever has longer."""
    client = ledger.client
    expected = round(max(life.expected_age - life.age for life in ledger.own.people))
    return range(client.payout_year, min(max(expected, client.pension_year) + 1, len(client.ages)))


def enough_for(goal: float) -> float:
    return goal * _ROUNDING


@dataclass(frozen=True)
class Reach:
    ages: list[int]
    chances: Floats

    @property
    def chance(self) -> float:
        return float(self.chances.min())

    @property
    def binding_age(self) -> int:
        """The first with the lowest chance."""
        return self.ages[int(self.chances.argmin())]

    def missed_ages(self, wanted_chance: float) -> list[int]:
        return np.array(self.ages)[self.chances < wanted_chance * _ROUNDING].tolist()
