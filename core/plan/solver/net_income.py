"""What is left to spend, after tax, for each amount that is drawn from the savings."""

from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats


@dataclass(frozen=True)
class NetIncome:
    """Piecewise linear in the draw, by state, year and piece. It may bend either way, and jump."""

    starts: Floats
    """The draw at which each piece begins, rising from zero. A piece may be empty."""
    amounts: Floats
    """The spending there."""
    slopes: Floats

    @property
    def without_a_draw(self) -> Floats:
        return self.amounts[..., 0]

    def after(self, draws: Floats, state: int, start: int = 0) -> Floats:
        """The spending with each of `draws[year, path]`, whose first year is `start`."""
        starts, amounts, slopes = (
            part[state, start:][: len(draws), :, None]
            for part in (self.starts, self.amounts, self.slopes)
        )
        spending = amounts[:, 0] + slopes[:, 0] * draws
        for piece in range(1, starts.shape[1]):
            beyond = draws - starts[:, piece]
            np.copyto(spending, amounts[:, piece] + slopes[:, piece] * beyond, where=beyond >= 0)
        return spending

    def draw_for(self, spending: Floats) -> Floats:
        """By state and year, the least draw that leaves `spending`; infinite if none does."""
        missing = np.maximum(spending[..., None] - self.amounts, 0.0)
        draws = self.starts + missing / np.maximum(self.slopes, 1e-30)
        ends = np.append(self.starts[..., 1:], np.full_like(self.starts[..., :1], np.inf), -1)
        fits = (draws <= ends) & ((self.slopes > 0) | (missing == 0))
        return np.where(fits, draws, np.inf).min(axis=-1)
