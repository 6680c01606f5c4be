"""Mortality as a formula in age alone."""

from typing import Annotated, ClassVar, Literal

import numpy as np

from core.inputs.declarations import Number
from core.mortality.curve import FINAL_AGE, STEPS_PER_YEAR, Curve
from core.mortality.gompertz import Gompertz
from core.numerics.arrays import Floats
from core.text.translation import marked
from core.text.units import Unit


class Law(Curve):
    def force_at(self, ages: Floats) -> Floats:
        raise NotImplementedError

    def monthly_force(self, age: int, year: int, deviation: float = 0.0) -> Floats:
        months = np.arange(age * STEPS_PER_YEAR, FINAL_AGE * STEPS_PER_YEAR)
        return self.force_at((months + 0.5) / STEPS_PER_YEAR)

    def yearly_force(self, age: int, year: int, deviation: float = 0.0) -> Floats:
        return self.monthly_force(age, year).reshape(-1, STEPS_PER_YEAR).mean(axis=1)


class KoniczMulvey(Law):
    """Their curve for Danish lives of both sexes (eq. 18 and Table 4)."""

    law: Literal["konicz-mulvey"] = "konicz-mulvey"

    def force_at(self, ages: Floats) -> Floats:
        rise = 1.041e15 * np.exp(-(((ages - 660.7) / 93.88) ** 2))
        plateau = 2.531 * np.exp(-(((ages - 123.5) / 10.57) ** 2))
        return rise - plateau


class GompertzMakeham(Law):
    law: Literal["gompertz-makeham"] = "gompertz-makeham"
    sections: ClassVar = {marked("Gompertz-Makeham"): ("modal_age", "dispersion", "accident_rate")}
    modal_age: Annotated[
        float, Number("Modal age", "The commonest age at death: the law's m.", Unit.AGE, 50, 120)
    ] = 88.0
    dispersion: Annotated[
        float,
        Number(
            "Dispersion", "The law's b: mortality doubles every 0.69·b years.", Unit.YEARS, 4, 30
        ),
    ] = 10.0
    accident_rate: Annotated[
        float,
        Number(
            "Accident rate",
            "Makeham's constant: deaths that do not depend on age.",
            Unit.PERCENT,
            0,
            0.05,
        ),
    ] = 0.0

    def force_at(self, ages: Floats) -> Floats:
        return Gompertz(self.modal_age, self.dispersion, self.accident_rate).force(ages)
