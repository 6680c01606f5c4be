"""A chart is two axes, a few kinds of mark, and the table behind them.

Fans, stacks, histograms and box plots are built from these marks (see `builders`), so that the
window and the report each have only the marks to draw.
"""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace

import numpy as np

from core.numerics.arrays import Floats
from core.presentation.charts.colours import Colour
from core.presentation.tables import Table
from core.text.units import Unit

SOLID: tuple[float, ...] = ()
DASHED = (4.0, 2.5)
DOTTED = (1.0, 2.0)
DASH_PATTERNS = (SOLID, DASHED, DOTTED, (6.0, 2.0, 1.0, 2.0), (2.0, 2.0))
_EDGES, _MIDDLE = np.array([0.0, 1.0]), np.array([0.5])


@dataclass(frozen=True, kw_only=True)
class _Styled:
    colour: Colour
    label: str = ""
    """A mark with a label appears in the legend."""
    opacity: float = 1.0
    dashes: tuple[float, ...] = SOLID
    width: float = 2.0


@dataclass(frozen=True)
class Line(_Styled):
    """A NaN lifts the pen."""

    x: Floats
    y: Floats

    def sample(self) -> "Line":
        """A small copy for the legend, within the unit square."""
        return replace(self, x=_EDGES, y=_MIDDLE.repeat(2))


@dataclass(frozen=True)
class Points(_Styled):
    x: Floats
    y: Floats
    _: KW_ONLY
    hollow: bool = False
    radius: float = 4.0

    def sample(self) -> "Points":
        return replace(self, x=_MIDDLE, y=_MIDDLE, radius=min(self.radius, 4.5))


@dataclass(frozen=True)
class Labels(_Styled):
    """A short text beside each point: above it and to the left, where the plot has room."""

    x: Floats
    y: Floats
    texts: Sequence[str]

    def gathered(self, x: Floats, y: Floats, reach: float) -> list[tuple[float, float, str]]:
        """At these places on the page. Points within `reach` share a text, so none is hidden."""
        groups: dict[tuple[float, float], list[str]] = {}
        for place, text in zip(zip(x.tolist(), y.tolist(), strict=True), self.texts, strict=True):
            near = next((other for other in groups if math.dist(other, place) < reach), place)
            groups.setdefault(near, []).append(text)
        return [(*place, ", ".join(texts)) for place, texts in groups.items()]

    def sample(self) -> "Labels":
        return replace(self, texts=[], x=_EDGES[:0], y=_EDGES[:0])


@dataclass(frozen=True)
class Area(_Styled):
    x: Floats
    low: Floats
    high: Floats

    def outline(self) -> tuple[Floats, Floats]:
        return np.concatenate([self.x, self.x[::-1]]), np.concatenate([self.low, self.high[::-1]])

    def sample(self) -> "Area":
        return replace(self, x=_EDGES, low=np.zeros(2), high=np.ones(2))


@dataclass(frozen=True)
class Bars(_Styled):
    left: Floats
    right: Floats
    low: Floats
    high: Floats

    def sample(self) -> "Bars":
        return replace(self, left=_EDGES[:1], right=_EDGES[1:], low=_EDGES[:1], high=_EDGES[1:])


@dataclass(frozen=True)
class Rule(_Styled):
    """A line right across the plot."""

    at: float
    _: KW_ONLY
    vertical: bool = False

    def sample(self) -> "Rule":
        return replace(self, at=0.5, vertical=False)


Mark = Line | Points | Labels | Area | Bars | Rule


@dataclass(frozen=True)
class Axis:
    title: str
    unit: Unit
    limits: tuple[float, float] | None = None
    """Left out, they are round numbers that hold the marks and zero."""
    named_ticks: Sequence[tuple[float, str]] | None = None
    _: KW_ONLY
    from_zero: bool = True
    logarithmic: bool = False
    """The marks and limits hold log10 of the values, and the ticks show the values."""


@dataclass(frozen=True)
class Chart:
    key: str
    title: str
    description: str
    """How to read it: a caption, and the text for a screen reader."""
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    table: Table
    group: str = ""
    """The tab on which the window shows it."""
    row_places: tuple[Floats, Floats] | None = None
    """Where each row of the table lies, if its first column does not say."""
    view: str = ""
    """Its name among the views of one subject, between which the window switches."""
    other_views: Sequence["Chart"] = ()

    @property
    def legend(self) -> list[Mark]:
        return [mark for mark in self.marks if mark.label]

    def extent(self, *, horizontal: bool) -> tuple[float, float]:
        """The least and the greatest coordinate of any mark."""
        parts = [_coordinates(mark, horizontal) for mark in self.marks]
        values = np.concatenate([np.zeros(0), *parts])
        values = values[np.isfinite(values)]
        return (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)

    def row_near(self, x: float, y: float) -> int | None:
        """The row of the table for a point on the plot. Named rows lie one to a tick."""
        if self.row_places:
            distances = (
                ((places - at) / (np.ptp(places) or 1)) ** 2
                for places, at in zip(self.row_places, (x, y), strict=True)
            )
            return int(np.argmin(sum(distances))) if len(self.table) else None
        places, wanted = self.table.columns[0].values, 10**x if self.x.logarithmic else x
        for axis, coordinate in ((self.x, x), (self.y, y)):
            if axis.named_ticks:
                places, wanted = [place for place, _ in axis.named_ticks], coordinate
        if not places or len(places) != len(self.table) or isinstance(places[0], str):
            return None
        return int(np.abs(np.array(places, dtype=float) - wanted).argmin())


def _coordinates(mark: Mark, horizontal: bool) -> Floats:
    match mark:
        case Line() | Points() | Labels():
            return mark.x if horizontal else mark.y
        case Area():
            return mark.x if horizontal else np.append(mark.low, mark.high)
        case Bars():
            return (
                np.append(mark.left, mark.right) if horizontal else np.append(mark.low, mark.high)
            )
        case Rule():
            return np.array([mark.at] if mark.vertical == horizontal else [])
