"""A life table of one calendar year, with an optional yearly improvement."""

from typing import Annotated, Literal

import numpy as np

from core.inputs.declarations import Number, Numbers, Share
from core.mortality.curve import FINAL_AGE, Curve, closed
from core.numerics.arrays import Floats
from core.text.units import Unit


class PeriodTable(Curve):
    law: Literal["period-table"] = "period-table"
    first_age: Annotated[
        int, Number("First age", "The age of the first rate.", Unit.AGE, 0, 100, whole=True)
    ] = 0
    q: Annotated[
        tuple[float, ...],
        Numbers("Chances of dying", "One for each age.", Unit.PRECISE, 0, 1, longest=131),
    ]
    improvement: Annotated[
        float,
        Share("Improvement", "The yearly fall of mortality.", minimum=-0.05, maximum=0.1),
    ] = 0.0
    year: Annotated[
        int | None,
        Number(
            "Year",
            "The year that the table describes, from which the improvement runs.",
            Unit.YEARS,
            1700,
            2200,
            whole=True,
            blank="This year",
        ),
    ] = None

    def yearly_force(self, age: int, year: int, deviation: float = 0.0) -> Floats:
        # A chance of 1 is how a table ends, not a rate.
        known = max(self.q.index(1) if 1 in self.q else len(self.q), 1)
        forces = closed(-np.log1p(-np.minimum(self.q[:known], 1 - 1e-9)), self.first_age)
        years_on = np.arange(FINAL_AGE - age) + year - (self.year or year)
        return forces[age:] * (1 - self.improvement) ** years_on
