"""The years and ages of the user's files that are fitted, checked cell by cell."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from core.errors import InputError
from core.mortality.experience import Experience
from core.mortality.saint.inputs import SaintInputs
from core.numerics.arrays import Flags, Floats, Integers

FEWEST_YEARS, _FEWEST_AGES = 7, 10
"""The spread's covariance has n − 6 degrees of freedom."""
_USUAL_YEARS, _USUAL_AGES = range(1933, 2006), range(20, 101)
# No population dies faster than this at these ages.
_CEILING_AGES, _CEILING_RATES = (70, 90, 100, 110), (0.5, 1.0, 2.0, 5.0)


@dataclass(frozen=True)
class Sample:
    field: str
    """The input that names its file."""
    title: str
    ages: Integers
    years: Integers
    deaths: Floats
    """By age and year, as are the exposures."""
    exposures: Floats

    @property
    def rates(self) -> Floats:
        """NaN where nobody lived."""
        return self.deaths / np.where(self.exposures > 0, self.exposures, np.nan)

    def between(self, first_year: int, last_year: int) -> "Sample":
        kept = (first_year <= self.years) & (self.years <= last_year)
        deaths, exposures = self.deaths[:, kept], self.exposures[:, kept]
        return replace(self, years=self.years[kept], deaths=deaths, exposures=exposures)

    def place_of(self, cells: Flags) -> str:
        """The earliest of some cells, in words."""
        year, age = np.argwhere(cells.T)[0]
        place, others = f"in {self.years[year]} at age {self.ages[age]}", cells.sum() - 1
        return f"{place} (and {others} more)" if others else place


def samples_of(inputs: SaintInputs, files: Mapping[str, Experience]) -> dict[str, Sample]:
    """The same years of each file, and as many of the wanted ages as it has."""
    if not files:
        return {}
    years = _window(inputs, files)
    return {name: _sample(inputs, name, file, years) for name, file in files.items()}


def _window(inputs: SaintInputs, files: Mapping[str, Experience]) -> range:
    spans = [file.years for file in files.values()]
    shared = range(max(span.start for span in spans), min(span.stop for span in spans))
    covered = " and ".join(
        f"{file.title} covers {file.years[0]} to {file.years[-1]}" for file in files.values()
    )
    if len(shared) < FEWEST_YEARS:
        reason = f"A fit needs {FEWEST_YEARS} years that are in every file, but {covered}."
        raise InputError("data" if "data" in files else "reference", reason)
    for name in ("first_year", "last_year"):
        if (year := getattr(inputs, name)) and year not in shared:
            raise InputError(name, f"There is no data for {year}: {covered}.")
    years = _chosen(inputs.first_year, inputs.last_year, _USUAL_YEARS, shared, FEWEST_YEARS)
    if len(years) < FEWEST_YEARS:
        reason = f"A fit needs {FEWEST_YEARS} years; {years[0]} to {years[-1]} is too few."
        raise InputError("first_year" if inputs.first_year else "last_year", reason)
    return years


def _chosen(first: int | None, last: int | None, usual: range, held: range, fewest: int) -> range:
    """An end that is not given is the usual one, unless that leaves too little of the data."""
    span = range(first or max(usual[0], held[0]), (last or min(usual[-1], held[-1])) + 1)
    return span if len(span) >= fewest else range(first or held[0], (last or held[-1]) + 1)


def _sample(inputs: SaintInputs, name: str, file: Experience, years: range) -> Sample:
    covered = f"{file.title} covers ages {file.ages[0]} to {file.ages[-1]}"
    for field in ("first_age", "last_age"):
        if (age := getattr(inputs, field)) and age not in file.ages:
            raise InputError(field, f"There is no data for age {age}: {covered}.")
    youngest = inputs.first_age or max(_USUAL_AGES[0], file.ages[0])
    ages = np.arange(youngest, (inputs.last_age or min(_USUAL_AGES[-1], file.ages[-1])) + 1)
    if len(ages) < _FEWEST_AGES:
        field = "first_age" if inputs.first_age else "last_age" if inputs.last_age else name
        reason = f"A fit needs {_FEWEST_AGES} adult ages, but has {len(ages)}: {covered}."
        raise InputError(field, reason)
    cells = np.ix_(ages - file.ages[0], np.array(years) - file.years[0])
    sample = Sample(
        name, file.title, ages, np.array(years), file.deaths[cells], file.exposures[cells]
    )
    _check(sample)
    return sample


def _check(sample: Sample) -> None:
    deaths, exposures = sample.deaths, sample.exposures
    most = np.interp(sample.ages, _CEILING_AGES, _CEILING_RATES)[:, None] * np.abs(exposures)
    faults = {
        "The deaths are missing {place}. Fill the gap, or fit other years or ages.": (
            ~np.isfinite(deaths)
        ),
        "The exposure is missing {place}. Fill the gap, or fit other years or ages.": (
            ~np.isfinite(exposures)
        ),
        "The deaths or the exposure are negative {place}.": (deaths < 0) | (exposures < 0),
        "There are deaths but no exposure {place}.": (deaths > 0) & (exposures == 0),
        # The margin is for chance: the one person of 100 may die in January.
        "The death rate is impossibly high {place}. Do the deaths and exposures belong together?": (
            deaths > most + 4 * np.sqrt(most) + 3
        ),
    }
    for reason, cells in faults.items():
        if cells.any():
            place = sample.place_of(cells)
            raise InputError(sample.field, f"{sample.title}: {reason.format(place=place)}")
    if len(empty := sample.years[deaths.sum(axis=0) == 0]):
        ages = f"{sample.ages[0]} to {sample.ages[-1]}"
        raise InputError(sample.field, f"{sample.title}: Nobody aged {ages} dies in {empty[0]}.")
