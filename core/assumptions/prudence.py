"""The firm's judgement on how much may be in stocks, and how much is kept in cash.

The ceilings of 85, 60 and 35% are those of the trade's mixed-fund sectors. The rest is our own.
"""

from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from core.errors import InputError
from core.inputs.base import Inputs
from core.inputs.declarations import Numbers, Share
from core.text.translation import tr
from core.text.units import Unit

_AVERSIONS = (2, 3, 5, 7, 10)


class Prudence(Inputs):
    stock_ceilings: Annotated[
        tuple[float, ...],
        Numbers(
            "Ceilings on stocks",
            "At a risk aversion of 2, 3, 5, 7 and 10, with straight lines between.",
            Unit.PERCENT,
            0,
            1,
        ),
    ] = (1.0, 0.85, 0.6, 0.35, 0.2)
    ceiling_rise: Annotated[
        float, Share("More for each year", "To the first payout; at most 30 points in all.")
    ] = 0.02
    reserve_share: Annotated[
        float, Share("Cash reserve", "As a share of a year's spending.", maximum=5)
    ] = 0.5

    def ceiling_for(self, aversion: float) -> float:
        return round(float(np.interp(aversion, _AVERSIONS, self.stock_ceilings)), 4)

    @model_validator(mode="after")
    def _check_ceilings(self) -> Self:
        if len(self.stock_ceilings) != len(_AVERSIONS):
            raise InputError("stock_ceilings", tr("Give five values."))
        return self
