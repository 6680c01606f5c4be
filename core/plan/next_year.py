"""A card for next year: what the policy does with five values that the savings may then have."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.numerics.arrays import Floats


@dataclass(frozen=True)
class Card:
    """In next year's money, since it is read against next year's statement."""

    age: int
    savings: Floats
    lump_sum: Floats
    draw: Floats
    spending: Floats
    stock_share: Floats

    def record(self) -> dict[str, Any]:
        return {name: np.asarray(values).tolist() for name, values in vars(self).items()}
