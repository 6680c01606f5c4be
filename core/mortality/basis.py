"""A mortality basis: the force of mortality at every age, until life ends at 120."""

from typing import Annotated, Literal

import numpy as np

from core.arrays import Floats
from core.declarations import Text
from core.inputs import Inputs
from core.sources import Source

FINAL_AGE = 120
STEPS_PER_YEAR = 12


class MortalityBasis(Inputs):
    """Konicz and Mulvey's curve for Danish lives of both sexes (their eq. 18 and Table 4)."""

    law: Literal["konicz-mulvey"] = "konicz-mulvey"
    title: Annotated[str, Text("Mortality basis", "What reports call it.")] = (
        "Danish lives, unisex, with expected improvements"
    )
    source: Source = Source()

    def monthly_force(self, age: int) -> Floats:
        """The yearly force of mortality in the middle of each month from `age` on."""
        months = np.arange(age * STEPS_PER_YEAR, FINAL_AGE * STEPS_PER_YEAR)
        ages = (months + 0.5) / STEPS_PER_YEAR
        rise = 1.041e15 * np.exp(-(((ages - 660.7) / 93.88) ** 2))
        plateau = 2.531 * np.exp(-(((ages - 123.5) / 10.57) ** 2))
        return rise - plateau
