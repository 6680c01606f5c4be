"""The inputs of the tree program, and of the closed form that it ends in."""

from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from core.errors import InputError
from core.household.wishes import Wishes
from core.inputs.declarations import Choice, Money, Number, Numbers, Share
from core.numerics.arrays import Floats
from core.text.formatting import plain_percent
from core.text.translation import tr
from core.text.units import Unit


class TreeSettings(Wishes):
    invest: Annotated[
        str,
        Choice(
            "Closed form invests",
            "Only the closed form reads this; the other models follow the limits on weights.",
            {"optimal": "Optimally", "safe": "At the safe rate"},
        ),
    ] = "optimal"
    stage_years: Annotated[
        tuple[int, ...] | None,
        Numbers(
            "Stage lengths",
            "The years from one decision to the next.",
            Unit.YEARS,
            1,
            30,
            whole=True,
            longest=6,
            blank="Automatic",
        ),
    ] = None
    branching: Annotated[
        tuple[int, ...] | None,
        Numbers(
            "Branches",
            "The outcomes of each stage; one value serves for all. The paper has 10; 5; 5; 5.",
            Unit.NUMBER,
            2,
            64,
            whole=True,
            longest=6,
            blank="Automatic",
        ),
    ] = None
    trees: Annotated[
        int | None,
        Number(
            "Trees",
            "Results are means over the trees.",
            Unit.NUMBER,
            1,
            100,
            whole=True,
            blank="Automatic",
        ),
    ] = None
    savings_floor: Annotated[
        float, Money("Savings floor", "The least savings at the horizon, in every scenario.")
    ] = 0.0
    holdings: Annotated[
        tuple[float, ...] | None,
        Numbers(
            "Held today",
            "The share of the savings in each asset class; all cash if left empty.",
            Unit.PERCENT,
            0,
            1,
            per_asset=True,
            blank="0",
        ),
    ] = None
    transaction_cost: Annotated[
        float,
        Share("Trading cost", "The share of each purchase and sale, except of cash.", maximum=0.1),
    ] = 0.0

    @property
    def held_today(self) -> Floats:
        """Checked on use, so that half-typed holdings do not stop the other models."""
        shares = self.per_asset("holdings", 0.0)
        if not shares.any():
            return np.eye(len(shares))[0]
        # Shares copied from a statement are rounded.
        if abs(shares.sum() - 1) > 0.0101:
            raise InputError(
                "holdings",
                tr("These add up to {total}, not 100%.", total=plain_percent(shares.sum())),
            )
        return shares / shares.sum()

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        stages, branching = self.stage_years, self.branching
        if stages and branching and len(branching) not in (1, len(stages)):
            raise InputError(
                "branching",
                tr("Give one value, or one for each stage: {stages}.", stages=len(stages)),
            )
        return self
