"""The pension gap's own inputs: its two-asset market and its loss."""

from typing import Annotated

from core.inputs.base import Inputs
from core.inputs.declarations import Share


class GapSettings(Inputs):
    risky_drift: Annotated[
        float | None,
        Share(
            "Risky return",
            "The arithmetic drift above inflation of the pension gap's risky asset.",
            minimum=-0.05,
            maximum=0.3,
            blank="As assumed",
        ),
    ] = None
    risky_volatility: Annotated[
        float | None,
        Share(
            "Risky volatility",
            "Of the pension gap's risky asset.",
            minimum=0.01,
            maximum=0.5,
            blank="As assumed",
        ),
    ] = None
    loss_discount: Annotated[
        float,
        Share(
            "Loss discount",
            "The higher it is, the more an early shortfall counts against a late one.",
            maximum=0.3,
        ),
    ] = 0.03
