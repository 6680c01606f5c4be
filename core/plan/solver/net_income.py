"""What is left to spend, after tax, for each amount that is drawn from the savings."""

from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Flags, Floats
from core.numerics.caching import cached_property

_ROUNDING = 1e-9


@dataclass(frozen=True)
class NetIncome:
    """Piecewise linear in the draw, by state, year and piece. It may bend either way, and jump."""

    starts: Floats
    """The draw at which each piece begins, rising from zero. A piece may be empty."""
    amounts: Floats
    """The spending there."""
    slopes: Floats

    @classmethod
    def untaxed(cls, income: Floats) -> "NetIncome":
        amounts = income[..., None]
        return cls(np.zeros_like(amounts), amounts, np.ones_like(amounts))

    def beyond(self, drawn: Floats, spent: Floats | float = 0.0) -> "NetIncome":
        """For further draws, when so much is `drawn` already and so much is `spent` elsewhere."""
        drawn, parts = drawn[..., None], [self.starts, self.amounts, self.slopes]
        if self.starts.shape[-1] > 1:
            passed = (self.starts <= drawn).sum(axis=-1, keepdims=True) - 1
            pieces = np.maximum(np.arange(passed.min(), self.starts.shape[-1]), passed)
            parts = [np.take_along_axis(part, pieces, -1) for part in parts]
        starts, amounts, slopes = parts
        amounts = amounts + slopes * np.maximum(drawn - starts, 0.0) - np.asarray(spent)[..., None]
        return NetIncome(np.maximum(starts - drawn, 0.0), np.maximum(amounts, 0.0), slopes)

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
            on_it = amounts[:, piece] + slopes[:, piece] * beyond
            # The best draw often stops right at a jump, on whichever side is higher.
            slack = _ROUNDING * starts[:, piece]
            np.copyto(
                spending,
                on_it,
                where=beyond
                >= np.where(self._rises[state, start:][: len(draws), piece, None], -slack, slack),
            )
        return spending

    @cached_property
    def _rises(self) -> Flags:
        """Whether each piece starts at least as high as the one before it ends."""
        ends = self.amounts[..., :-1] + self.slopes[..., :-1] * np.diff(self.starts)
        return self.amounts >= np.append(self.amounts[..., :1], ends * (1 - _ROUNDING), -1)

    def draw_for(self, spending: Floats) -> Floats:
        """By state and year, the least draw that leaves `spending`; infinite if none does."""
        missing = np.maximum(spending[..., None] - self.amounts, 0.0)
        draws = self.starts + missing / np.maximum(self.slopes, 1e-30)
        ends = np.append(self.starts[..., 1:], np.full_like(self.starts[..., :1], np.inf), -1)
        fits = (draws <= ends) & ((self.slopes > 0) | (missing == 0))
        return np.where(fits, draws, np.inf).min(axis=-1)
