"""The market's yearly shocks. Every design meets the same ones, so that differences are real."""

import math
from functools import lru_cache

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import pieces
from core.studies.with_profits.fund import Fund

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

    def growth(self, block: slice, fund: Fund) -> Floats:
        """The reserve's yearly growth factors. A mirrored one costs a division, not a power."""
        median = math.exp(fund.risk * fund.drift)
        luck = fund.risk * self._halves[block.start]
        np.exp(luck, out=luck)
        growth = np.empty((len(luck), block.stop - block.start), np.float32)
        plain, mirrored = np.hsplit(growth, [luck.shape[1]])
        np.multiply(median, luck, out=plain)
        np.divide(median, luck[:, : mirrored.shape[1]], out=mirrored)
        return growth


cached_draws = lru_cache(maxsize=2)(Draws)
"""Two markets of the largest size take 80 MB."""
