"""Whether a column holds fractions, per cent, growth factors or the levels of an index."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from core.errors import UserError
from core.numerics.arrays import Flags, Floats, Integers
from core.text.translation import tr


class Scale(Enum):
    FRACTIONS = auto()
    PER_CENT = auto()
    FACTORS = auto()
    LEVELS = auto()


@dataclass(frozen=True)
class _Usual:
    """Wide enough for any country that has had a market."""

    move: tuple[float, float]
    """The range of the median year's size."""
    rises: float
    """The least share of years in which its index goes up."""
    largest: float
    """Beyond it, a number among fractions is more likely per cent."""
    tiny: float
    """Below it, a number among per cents may be a fraction."""


_USUAL = {
    "stocks": _Usual((0.02, 0.4), 0.4, 2.5, 0.5),
    "bonds": _Usual((0.004, 0.25), 0.6, 0.8, 0.2),
    "inflation": _Usual((0.001, 0.25), 0.6, 0.8, 0.1),
    "cash": _Usual((0.0005, 0.25), 0.6, 0.8, 0.0),
}
_STEADY_RISE, _MANY_TINY, _SMALL_IN_A_ROW = 0.9, 0.2, 0.4


@dataclass(frozen=True)
class RawColumn:
    """By year, without a break. A missing cell is NaN."""

    kind: str
    heading: str
    rows: Integers
    numbers: Floats
    has_percent_sign: Flags
    """Such a cell is a fraction already."""
    stated: Scale | None
    """By the heading."""

    def rates(self, scale: Scale) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            plain = {
                Scale.FRACTIONS: self.numbers,
                Scale.PER_CENT: self.numbers / 100,
                Scale.FACTORS: self.numbers - 1,
                Scale.LEVELS: np.append(np.nan, self.numbers[1:] / self.numbers[:-1] - 1),
            }[scale]
        return np.where(self.has_percent_sign, self.numbers, plain)

    @property
    def plain(self) -> Flags:
        return ~self.has_percent_sign & ~np.isnan(self.numbers)

    def possible_scales(self) -> list[Scale]:
        if not self.plain.any():
            return [Scale.FRACTIONS]
        if self.stated and self._fits(self.stated):
            return [self.stated]
        fitting = [scale for scale in Scale if self._fits(scale)]
        if self.stated is Scale.LEVELS and fitting:  # "Index" may only name the market.
            return fitting
        if Scale.LEVELS in fitting and self._rises(Scale.LEVELS) >= _STEADY_RISE:
            return [Scale.LEVELS]
        return fitting

    def refuse_a_mixture(self, scale: Scale) -> None:
        usual, sizes = _USUAL[self.kind], np.abs(self.numbers)
        strays = self.plain & False
        if scale is Scale.FRACTIONS:
            strays = self.plain & ((sizes > usual.largest) | (self.numbers <= -1))
        elif scale is Scale.PER_CENT:
            tiny = self.plain & (sizes > 0) & (sizes < usual.tiny)
            strays = tiny & (tiny.sum() > max(_MANY_TINY * self.plain.sum(), 2))
        if strays.any():
            raise mixture(int(self.rows[strays][0]))

    def _fits(self, scale: Scale) -> bool:
        rates, usual = self.rates(scale), _USUAL[self.kind]
        sizes = np.abs(rates[self.plain & np.isfinite(rates)])
        if not len(sizes) or not usual.move[0] <= np.median(sizes) <= usual.move[1]:
            return False
        if scale in (Scale.FRACTIONS, Scale.PER_CENT):
            return True
        is_positive = bool((self.numbers[self.plain] > 0).all()) and not self.has_percent_sign.any()
        return is_positive and self._rises(scale) >= usual.rises

    def _rises(self, scale: Scale) -> float:
        rates = self.rates(scale)
        return float(np.mean(rates[np.isfinite(rates)] >= 0))


def scales_of(columns: list[RawColumn]) -> list[Scale]:
    """A column that could be read two ways goes with the others, if they all agree."""
    possible = [column.possible_scales() for column in columns]
    settled = {
        each[0]
        for each, column in zip(possible, columns, strict=True)
        if len(each) == 1 and column.plain.any()
    }
    scales = []
    for column, fitting in zip(columns, possible, strict=True):
        if len(fitting) > 1 and len(settled) == 1 and settled <= set(fitting):
            fitting = list(settled)
        if len(fitting) != 1:
            raise _unclear(column, could_be_read=bool(fitting))
        column.refuse_a_mixture(fitting[0])
        scales.append(fitting[0])
    if all(scale is Scale.PER_CENT for scale in scales):
        small = np.all(
            [each.plain & (np.abs(each.numbers) < _SMALL_IN_A_ROW) for each in columns], axis=0
        )
        if small.any():
            raise mixture(int(columns[0].rows[small][0]))
    return scales


def mixture(row: int) -> UserError:
    return UserError(
        tr(
            "Per cent and fractions seem to be mixed, as in row {row}. Write them all one way, or "
            "with % signs.",
            row=row,
        )
    )


def _unclear(column: RawColumn, *, could_be_read: bool) -> UserError:
    if could_be_read:
        reason = tr(
            "The column {heading} can be read in more than one way. Put % or “index” in its "
            "heading, or % signs in its cells.",
            heading=column.heading,
        )
    else:
        reason = tr(
            "The column {heading} is no likely series of yearly returns or index levels. It may "
            "mix per cent with fractions.",
            heading=column.heading,
        )
    return UserError(reason)
