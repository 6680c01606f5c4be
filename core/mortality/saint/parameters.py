"""SAINT's parameters, declared once for the stored curve, the form and the limits of a fit."""

import re
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from core.errors import UserError
from core.inputs.declarations import Number, Numbers, Year
from core.text.units import Unit

FIRST_YEAR = 1750
_PUBLISHED = "As published"


@dataclass(frozen=True, eq=False)
class Parameter(Number):
    _: KW_ONLY
    blank: str = _PUBLISHED


@dataclass(frozen=True, eq=False)
class Triple(Numbers):
    """One number for each of the spread's level, slope and curvature."""

    _: KW_ONLY
    blank: str = _PUBLISHED
    longest: int = 3
    fixed_length: bool = True

    def split(self, raw: Any) -> list[Any]:
        if isinstance(raw, str):
            raw = [part for part in re.split(r"\]\s*,|[;\[\]\n]|,\s", raw) if part.strip()]
        return super().split(raw)


@dataclass(frozen=True, eq=False)
class Matrix(Triple):
    """Three rows of three, nested or in one list. It is kept as one list, row by row."""

    _: KW_ONLY
    longest: int = 9

    def split(self, raw: Any) -> list[Any]:
        rows = super().split(raw)
        if not any(isinstance(row, list | tuple) for row in rows):
            return rows
        if not all(isinstance(row, list | tuple) and len(row) == 3 for row in rows):
            raise UserError("Give three rows of three numbers.")
        return [item for row in rows for item in row]


class _Autoregression(Matrix):
    def check(self, values: tuple[float, ...]) -> None:
        largest = np.abs(np.linalg.eigvals(np.reshape(values, (3, 3)))).max()
        if largest >= 1:
            raise UserError(
                f"The spread would never fade: an eigenvalue has modulus {largest:.4g}, "
                "and all must be below 1."
            )


class _Covariance(Matrix):
    def check(self, values: tuple[float, ...]) -> None:
        matrix, rounding = np.reshape(values, (3, 3)), 1e-9 * np.abs(values).max()
        if np.abs(matrix - matrix.T).max() > rounding:
            raise UserError("A covariance matrix must be symmetric.")
        if np.linalg.eigvalsh(matrix)[0] < -rounding:
            raise UserError("A covariance matrix cannot have a negative eigenvalue.")


FRAILTY_SD = Parameter(
    "Variation in frailty", "S: how much people differ in frailty at birth.", Unit.PRECISE, 0, 1
)
AGEING_RATE = Parameter(
    "Rate of ageing", "g1: mortality's growth per year of age, at 60 in 2000.", Unit.PRECISE, 0, 0.2
)
AGEING_TIME_SLOPE = Parameter(
    "Ageing: change over time", "g2: its change per calendar year.", Unit.PRECISE, -0.001, 0.001
)
AGEING_AGE_SLOPE = Parameter(
    "Ageing: change with age", "g3: its change per year of age.", Unit.PRECISE, -0.005, 0.005
)
SENESCENT_LOG_LEVEL = Parameter(
    "Deaths from ageing: level",
    "k1: the log of their rate at birth in 2000.",
    Unit.PRECISE,
    -20,
    -5,
)
SENESCENT_TREND = Parameter(
    "Deaths from ageing: trend", "k2: that log's change per year.", Unit.PRECISE, -0.1, 0
)
BACKGROUND_LOG_LEVEL = Parameter(
    "Other deaths: level",
    "c1: the log of the rate of deaths that do not depend on age, in 2000.",
    Unit.PRECISE,
    -50,
    -3,
)
BACKGROUND_TREND = Parameter(
    "Other deaths: trend", "c2: that log's change per year.", Unit.PRECISE, -1, 0.05
)
LAST_DATA_YEAR = Year(
    "Last year of data", "T: the year of the latest spread.", minimum=FIRST_YEAR, blank=_PUBLISHED
)
LAST_SPREAD = Triple(
    "Latest spread",
    "y: the level, slope and curvature by age of the log of mortality over the trend's.",
    Unit.PRECISE,
    -20,
    20,
)
LONG_RUN_SPREAD = Triple(
    "Long-run spread", "What the level, slope and curvature fade to.", Unit.PRECISE, -20, 20
)
SPREAD_AUTOREGRESSION = _Autoregression(
    "How the spread persists",
    "A: nine numbers, row by row, that carry one year's spread into the next.",
    Unit.PRECISE,
    -1000,
    1000,
)
SPREAD_COVARIANCE = _Covariance(
    "How the spread varies",
    "W: the covariance of its yearly shocks, as nine numbers, row by row.",
    Unit.PRECISE,
    -1000,
    1000,
)
