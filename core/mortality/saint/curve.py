"""A trend and a spread, as a curve that a mortality basis can store."""

from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from core.mortality.curve import FINAL_AGE, LEAST_FORCE, MOST_FORCE, Curve
from core.mortality.saint import parameters
from core.mortality.saint.spread import Spread
from core.mortality.saint.trend import Trend
from core.numerics.arrays import Floats

LARGEST_LOG_RATIO = 50.0
"""Far beyond any population's, but it keeps wild parameters from overflowing."""


class SaintCurve(Curve):
    law: Literal["saint"] = "saint"
    frailty_sd: Annotated[float, parameters.FRAILTY_SD]
    ageing_rate: Annotated[float, parameters.AGEING_RATE]
    ageing_time_slope: Annotated[float, parameters.AGEING_TIME_SLOPE]
    ageing_age_slope: Annotated[float, parameters.AGEING_AGE_SLOPE]
    senescent_log_level: Annotated[float, parameters.SENESCENT_LOG_LEVEL]
    senescent_trend: Annotated[float, parameters.SENESCENT_TREND]
    background_log_level: Annotated[float, parameters.BACKGROUND_LOG_LEVEL]
    background_trend: Annotated[float, parameters.BACKGROUND_TREND]
    last_data_year: Annotated[int, parameters.LAST_DATA_YEAR]
    last_spread: Annotated[tuple[float, ...], parameters.LAST_SPREAD]
    spread_autoregression: Annotated[tuple[float, ...], parameters.SPREAD_AUTOREGRESSION]
    spread_covariance: Annotated[tuple[float, ...], parameters.SPREAD_COVARIANCE]
    long_run_spread: Annotated[tuple[float, ...], parameters.LONG_RUN_SPREAD] = (0.0, 0.0, 0.0)

    @classmethod
    def of(cls, trend: Trend, spread: Spread) -> Self:
        return cls.read(trend._asdict() | spread._asdict())

    @property
    def trend(self) -> Trend:
        return Trend(*(getattr(self, name) for name in Trend._fields))

    @property
    def spread(self) -> Spread:
        return Spread(*(getattr(self, name) for name in Spread._fields))

    @property
    def has_range(self) -> bool:
        return self.spread.is_uncertain

    def rate(self, years: ArrayLike, ages: ArrayLike, deviation: ArrayLike = 0.0) -> Floats:
        """m: the death rate at the spread's mean, plus `deviation` of its standard deviations."""
        mean, standard_deviation = self.spread.log_ratio(years, ages)
        log_ratio = mean + np.multiply(deviation, standard_deviation)
        ratio = np.exp(np.clip(log_ratio, -LARGEST_LOG_RATIO, LARGEST_LOG_RATIO))
        return self.trend.rate(years, ages) * ratio

    def yearly_force(self, age: int, year: int, deviation: float = 0.0) -> Floats:
        ahead = np.arange(FINAL_AGE - age)
        return np.clip(self.rate(year + ahead, age + ahead, deviation), LEAST_FORCE, MOST_FORCE)
