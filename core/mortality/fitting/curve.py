"""A fitted model as stored parameters, extended to every age and year."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from core.errors import InputError
from core.inputs.declarations import Choice, Number, Numbers
from core.mortality.curve import FINAL_AGE, LEAST_FORCE, MOST_FORCE, Curve, closed
from core.mortality.fitting.family import FAMILY, LINKS, MODEL_TITLES, force_of
from core.mortality.fitting.projection import Projection
from core.numerics.arrays import Floats, Integers
from core.text.units import Unit

TREND_YEARS = 100
"""After this many years of forecast, mortality stays as it is."""
PROJECTED_COHORTS = 60
_LARGEST, _FIGURES = 1e12, 6


def _whole(label: str, meaning: str, lowest: int, highest: int) -> Number:
    return Number(label, meaning, Unit.YEARS, lowest, highest, whole=True)


def _values(label: str, meaning: str, lowest: float = -_LARGEST) -> Numbers:
    return Numbers(label, meaning, Unit.PRECISE, lowest, _LARGEST, longest=1000)


_Values = tuple[float, ...]


class FittedCurve(Curve):
    """A term that the model lacks is left out. The random walk follows from the period effects."""

    law: Literal["fitted"] = "fitted"
    model: Annotated[str, Choice("Model", "Which of the family.", MODEL_TITLES)]
    link: Annotated[str, Choice("Link", "What the formula describes.", LINKS)]
    first_age: Annotated[int, _whole("First age", "The youngest fitted.", 0, FINAL_AGE - 1)]
    last_age: Annotated[int, _whole("Last age", "The oldest fitted.", 0, FINAL_AGE - 1)]
    first_year: Annotated[int, _whole("First year", "The earliest fitted.", 1, 3000)]
    last_year: Annotated[int, _whole("Last year", "The latest fitted.", 1, 3000)]
    start_correction: Annotated[
        float, Number("Start correction", "Added to the formula.", Unit.PRECISE, -1, 1)
    ] = 0.0
    trend_share: Annotated[
        float | None, Number("Trend kept", "Of the fitted drift.", Unit.PRECISE, 0.01, 2)
    ] = None
    age_effect: Annotated[_Values | None, _values("Age effect", "a, by age.")] = None
    period_loading: Annotated[_Values | None, _values("Period loading", "b, by age.")] = None
    period_effects: tuple[Annotated[_Values, _values("Period effect", "Each k, by year.")], ...]
    cohort_loading: Annotated[_Values | None, _values("Cohort loading", "b0, by age.")] = None
    first_cohort: Annotated[
        int | None, _whole("First cohort", "The earliest year of birth.", -FINAL_AGE, 3000)
    ] = None
    cohort_effect: Annotated[
        _Values | None, _values("Cohort effect", "g by year of birth: fitted, then projected.")
    ] = None
    cohort_spread: Annotated[
        _Values | None, _values("Cohort spread", "The standard deviation of each projected g.", 0)
    ] = None

    @classmethod
    def of(cls, model: str, projection: Projection, fitted_cohorts: int) -> Self:
        """`fitted_cohorts` counts those of the projection's cohorts that are not projected."""
        kept = fitted_cohorts + PROJECTED_COHORTS
        terms = {
            "age_effect": _rounded(projection.age_effect),
            "period_loading": _rounded(projection.loadings[:, 0]),
            "cohort_loading": _rounded(projection.cohort_loading),
            "first_cohort": projection.first_cohort,
            "cohort_effect": _rounded(projection.cohort_effect[:kept]),
            "cohort_spread": _rounded(projection.cohort_spread[fitted_cohorts:kept], 3),
        }
        return cls.read(
            {
                "model": model,
                "link": projection.link,
                "first_age": projection.ages[0],
                "last_age": projection.ages[-1],
                "first_year": projection.years[0],
                "last_year": projection.years[-1],
                "period_effects": [_rounded(index) for index in projection.period_effects.T],
            }
            | {name: terms[name] for name, needed in _terms(model).items() if needed}
        )

    @property
    def has_range(self) -> bool:
        return True

    def yearly_force(self, age: int, year: int, deviation: float = 0.0) -> Floats:
        projection, ages = self._projection(), np.arange(age, FINAL_AGE)
        years = np.minimum(year + ages - age, self.last_year + TREND_YEARS)
        nearest = np.clip(ages, self.first_age, self.last_age)
        mean, outside = projection.mean(nearest, years), ages != nearest
        forces = force_of(mean, self.link)
        extended = self._period_forces(projection, years[outside])
        forces[outside] = extended[np.arange(len(extended)), ages[outside]]
        if deviation:
            # An age that was not fitted moves in proportion with the nearest one that was.
            moved = mean + deviation * projection.spread(nearest, years)
            forces *= force_of(moved, self.link) / force_of(mean, self.link)
        return np.clip(forces, LEAST_FORCE, MOST_FORCE)

    def period_force(self, year: int) -> Floats:
        year = min(year, self.last_year + TREND_YEARS)
        return self._period_forces(self._projection(), np.array([year]))[0]

    def _period_forces(self, projection: Projection, years: Integers) -> Floats:
        predictor = projection.mean(np.array(projection.ages), years[:, None])
        return closed(force_of(predictor, self.link), self.first_age)

    def _projection(self) -> Projection:
        ages = range(self.first_age, self.last_age + 1)
        effect, spread = self.cohort_effect or (0.0,), self.cohort_spread or ()
        loading = self.period_loading
        return Projection(
            self.link,
            ages,
            range(self.first_year, self.last_year + 1),
            np.zeros(len(ages)) + (self.age_effect or 0.0) + self.start_correction,
            np.array([loading]).T if loading else FAMILY[self.model].loadings(len(ages)),
            np.array(self.period_effects).T,
            np.ones(len(ages)) * (self.cohort_loading or 1.0),
            self.first_cohort or 0,
            np.array(effect),
            np.append(np.zeros(len(effect) - len(spread)), spread),
            self.trend_share or 1.0,
        )

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        ages, years = self.last_age - self.first_age + 1, self.last_year - self.first_year + 1
        for name, count in (("last_age", ages), ("last_year", years)):
            if count < 3:
                raise InputError(name, "Must be at least two above the first.")
        for name, needed in _terms(self.model).items():
            if needed == (getattr(self, name) is None):
                verb = "needs" if needed else "has no use for"
                raise InputError(name, f"The {MODEL_TITLES[self.model]} model {verb} it.")
        for name in ("age_effect", "period_loading", "cohort_loading"):
            if (values := getattr(self, name)) and len(values) != ages:
                raise InputError(name, f"Give {ages} values, one for each age.")
        indexes = len(FAMILY[self.model].shapes)
        if [len(index) for index in self.period_effects] != [years] * indexes:
            reason = f"Give one list for each index ({indexes}), with {years} yearly values."
            raise InputError("period_effects", reason)
        if len(self.cohort_spread or ()) > len(self.cohort_effect or ()):
            raise InputError("cohort_spread", "Has more values than the cohort effect.")
        return self


def _terms(model: str) -> dict[str, bool]:
    """Whether the model has each optional field."""
    structure = FAMILY[model]
    return {
        "age_effect": structure.has_age_effect,
        "period_loading": structure.free_loading,
        "cohort_loading": structure.free_cohort_loading,
        "first_cohort": structure.has_cohort_effect,
        "cohort_effect": structure.has_cohort_effect,
        "cohort_spread": structure.has_cohort_effect,
    }


def _rounded(values: Floats, figures: int = _FIGURES) -> list[float]:
    return [float(f"{value:.{figures}g}") for value in values]
