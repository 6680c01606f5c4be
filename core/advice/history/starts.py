"""The stretches of a history that are long enough, and the fixed rule's rate in each."""

from dataclasses import dataclass

import numpy as np

from core.assumptions.history import History
from core.numerics.arrays import Floats, Integers

FEWEST_STARTS = 30
RULE_OF_THUMB = 0.04


@dataclass(frozen=True)
class Starts:
    years: list[int]
    places: Integers
    """By year from the start, and by start: the place in the history's span."""
    lost: list[int]
    """To gaps in the data."""
    wraps: bool

    @classmethod
    def of(cls, history: History, length: int, *, wraps: bool = False) -> "Starts":
        span = np.array(history.span)
        firsts = np.arange(len(span) if wraps else len(span) - length + 1)
        places = (np.arange(length)[:, None] + firsts) % len(span)
        whole = np.isin(span, history.years)[places].all(axis=0)
        return cls(
            span[firsts[whole]].tolist(), places[:, whole], span[firsts[~whole]].tolist(), wraps
        )

    @classmethod
    def enough(cls, history: History, length: int) -> "Starts":
        """With too few, the history's end is joined to its beginning."""
        plain, wrapped = (cls.of(history, length, wraps=each) for each in (False, True))
        return wrapped if len(plain.years) < min(FEWEST_STARTS, len(wrapped.years)) else plain


@dataclass(frozen=True)
class FixedRule:
    """Equal real draws at the start of each year, from a mix that is rebalanced yearly."""

    starts: Starts
    rates: Floats
    """For each start, the highest that lasts."""

    @classmethod
    def of(cls, history: History, years: int, stock_share: float, fee: float) -> "FixedRule | None":
        starts = Starts.of(history, years)
        mix = stock_share * history.real_growth("stocks") + (1 - stock_share) * history.real_growth(
            "bonds"
        )
        yearly = (1 - fee) * mix[starts.places]
        log_grown = np.cumsum(np.log(yearly), axis=0) - np.log(yearly)
        return cls(starts, np.exp(-np.logaddexp.reduce(-log_grown))) if starts.years else None

    @property
    def safe_withdrawal(self) -> float:
        return float(self.rates.min())

    @property
    def worst_start(self) -> int:
        return self.starts.years[int(self.rates.argmin())]

    @property
    def rule_of_thumb_lasts(self) -> int:
        return int((self.rates >= RULE_OF_THUMB).sum())
