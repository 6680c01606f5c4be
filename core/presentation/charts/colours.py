"""Colours that stay apart for colour-blind readers. Lightness and dashes serve grey printers."""

from dataclasses import dataclass
from functools import cache

import numpy as np


@dataclass(frozen=True)
class Colour:
    on_light: str
    on_dark: str


# From Okabe and Ito's palette.
BLUE = Colour("#0b63a5", "#62b4ee")
ORANGE = Colour("#c85a00", "#f0a040")
GREEN = Colour("#00805e", "#3cc79d")
PURPLE = Colour("#a8508a", "#dc95c2")
GREY = Colour("#5d6877", "#a3adbb")
INK = Colour("#1b2430", "#e7ebf0")
SERIES = (BLUE, ORANGE, GREEN, PURPLE, GREY)

_RAMP = np.array([[232, 226, 184], [156, 208, 186], [66, 150, 184], [36, 76, 140]])


@cache
def ramp(count: int) -> tuple[Colour, ...]:
    """From light to dark, for the parts of a whole."""
    stops = np.linspace(0, 1, len(_RAMP))
    codes = [
        "#" + "".join(f"{int(np.interp(place, stops, channel)):02x}" for channel in _RAMP.T)
        for place in np.linspace(0, 1, count)
    ]
    return tuple(Colour(code, code) for code in codes)


# From well below to well above the middle. Blue against orange survives colour-blindness.
DIVERGING = (
    Colour("#0b4f86", "#8fd0ff"),
    Colour("#6aa7d4", "#3f7fb0"),
    Colour("#eceef1", "#333b46"),
    Colour("#f0b070", "#a86a28"),
    Colour("#b04a00", "#ffb85c"),
)
