"""The tree program's own inputs: the trees' shape, a floor on savings, and today's holdings."""

from typing import Annotated

from core.declarations import Money, Number, Numbers, Share
from core.plan.inputs import ClosedFormInputs
from core.units import Unit


class TreeInputs(ClosedFormInputs):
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
            "The outcomes of each stage. The paper has 10; 5; 5; 5.",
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
        float, Share("Trading cost", "The share of each purchase and sale.", maximum=0.1)
    ] = 0.0
