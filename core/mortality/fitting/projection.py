"""A fitted model carried into the future. There η is normal, so its fans need no simulation."""

from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats, Integers


@dataclass(frozen=True)
class Projection:
    """Before the first year and outside the known cohorts, the nearest effect holds."""

    link: str
    ages: range
    years: range
    age_effect: Floats
    loadings: Floats
    period_effects: Floats
    cohort_loading: Floats
    first_cohort: int
    cohort_effect: Floats
    """Fitted, then projected."""
    cohort_spread: Floats
    """Its standard deviation, which is zero for a fitted cohort."""
    trend_share: float = 1.0
    """How much of the fitted drift goes on."""

    @property
    def drift(self) -> Floats:
        return np.diff(self.period_effects, axis=0).mean(axis=0)

    @property
    def covariance(self) -> Floats:
        """Of the period indexes' yearly shocks."""
        shocks = np.diff(self.period_effects, axis=0) - self.drift
        return shocks.T @ shocks / (len(shocks) - 1)

    def years_ahead(self, years: Integers) -> Integers:
        return np.maximum(years - self.years[-1], 0)

    def period_mean(self, years: Integers) -> Floats:
        """The indexes, along a new last axis."""
        latest = np.clip(years - self.years.start, 0, len(self.years) - 1)
        trend = self.trend_share * self.drift
        return self.period_effects[latest] + self.years_ahead(years)[..., None] * trend

    def cohort_place(self, cohorts: Integers) -> Integers:
        return np.clip(cohorts - self.first_cohort, 0, len(self.cohort_effect) - 1)

    def mean(self, ages: Integers, years: Integers) -> Floats:
        """η with no shocks, for fitted ages and any years that broadcast with them."""
        rows = ages - self.ages.start
        period = np.einsum("...i,...i", self.loadings[rows], self.period_mean(years))
        cohort = self.cohort_loading[rows] * self.cohort_effect[self.cohort_place(years - ages)]
        return self.age_effect[rows] + period + cohort

    def spread(self, ages: Integers, years: Integers) -> Floats:
        """The standard deviation of η."""
        rows = ages - self.ages.start
        yearly = np.maximum(np.sum(self.loadings @ self.covariance * self.loadings, axis=1), 0)
        cohort = self.cohort_loading[rows] * self.cohort_spread[self.cohort_place(years - ages)]
        return np.sqrt(yearly[rows] * self.years_ahead(years) + cohort**2)
