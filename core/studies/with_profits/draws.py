"""The market's yearly shocks. Every design meets the same ones, so that differences are real."""

from functools import lru_cache

import numpy as np

from core.arrays import Floats
from core.kernels import pieces

_BLOCK = 4000


class Draws:
    """Standard normal shocks in blocks of paths. Half of a block mirrors the other half."""

    def __init__(self, seed: int, market: int, years: int, paths: int) -> None:
        self.blocks = pieces(paths, _BLOCK)
        self._halves = {
            block.start: np.random.default_rng([seed, market, block.start]).standard_normal(
                (years, (block.stop - block.start + 1) // 2), dtype=np.float32
            )
            for block in self.blocks
        }

    def shocks(self, block: slice) -> Floats:
        """A new array, with a row for each year."""
        half = self._halves[block.start]
        return np.hstack([half, -half[:, : (block.stop - block.start) // 2]])


cached_draws = lru_cache(maxsize=2)(Draws)
"""Two markets of the largest size take 80 MB."""
