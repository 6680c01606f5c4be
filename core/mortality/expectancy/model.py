"""How many years a fall in mortality adds, and which ages explain a difference in expectancy."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from core.errors import InputError
from core.mortality.expectancy import scope
from core.mortality.expectancy.age_groups import chosen_groups, groups_from
from core.mortality.expectancy.decomposition import (
    MEAN_KERNEL,
    TWO_TABLE,
    Decomposition,
    mean_kernel,
    median_improvement,
    two_table,
)
from core.mortality.expectancy.inputs import ExpectancyInputs
from core.mortality.expectancy.populations import Population, Populations, name_of
from core.mortality.expectancy.survival import Survival
from core.mortality.experience import Experience
from core.numerics.arrays import Floats
from core.numerics.progress import Progress

ADULT_AGE = 18
MILESTONES = (60, 70, 80, 90, 100)
IMPROVEMENT_BANDS = (0, 1, 11, 31, 61, 100)


@dataclass(frozen=True)
class Snapshot:
    """One table of rates, and what the chosen cut would do to it."""

    name: str
    year: int | None
    ages: range
    survival: Survival
    cuts: Floats

    @property
    def first_order_gain(self) -> float:
        return float(self.cuts @ self.survival.kernel)

    @property
    def exact_gain(self) -> float:
        return Survival(self.survival.rates * (1 - self.cuts)).expectancy - self.survival.expectancy

    @property
    def adult_peak(self) -> int | None:
        """The adult age at which a cut in mortality adds the most."""
        kernel = np.where(np.array(self.ages) >= ADULT_AGE, self.survival.kernel, 0)
        return self.ages[int(kernel.argmax())] if kernel.any() else None

    @property
    def chances_of_reaching(self) -> dict[int, float]:
        alive = dict(enumerate(self.survival.alive.tolist(), start=self.ages.start))
        return {age: alive[age] for age in MILESTONES if age in alive and age > self.ages.start}

    @property
    def age_at_death(self) -> Floats:
        """Expected, for each age reached."""
        return np.array(self.ages) + self.survival.remaining[:-1]


@dataclass(frozen=True)
class Period:
    first_year: int
    last_year: int
    decomposition: Decomposition
    improvements: dict[range, float | None]
    """The median yearly fall of mortality in each band of ages."""


@dataclass(frozen=True)
class History:
    """Life expectancy by year; NaN in a year with incomplete data."""

    name: str
    years: range
    expectancy: Floats


@dataclass(frozen=True)
class Expectancy:
    inputs: ExpectancyInputs
    populations: Populations
    ages: range
    groups: Sequence[range]
    histories: Sequence[History]
    snapshots: Sequence[Snapshot] = ()
    """One table, or the two between which the gain runs."""
    decomposition: Decomposition | None = None
    whole_run: Period | None = None
    periods: Sequence[Period] = ()
    """The parts of the run of years, if it is split."""
    flaws: Sequence[str] = ()

    @property
    def subject(self) -> Snapshot:
        """The table that the headline figures describe: the last year, or the first population."""
        return self.snapshots[-1 if self.whole_run else 0]

    def by_group(self, decomposition: Decomposition) -> Floats:
        starts = [group.start - self.ages.start for group in self.groups]
        return np.add.reduceat(decomposition.by_age, starts)


def compute(inputs: ExpectancyInputs, populations: Populations, progress: Progress) -> Expectancy:
    progress.check()
    ages = scope.chosen_ages(inputs, populations.compared)
    histories = [
        _history(population, ages)
        for population in (*populations.compared, *populations.overlaid)
        if isinstance(population, Experience)
        and ages[0] in population.ages
        and ages[-1] in population.ages
    ]
    frame = Expectancy(inputs, populations, ages, chosen_groups(inputs.age_groups, ages), histories)
    first = populations.first
    if populations.second:
        return _of_tables(frame, scope.compared_years(inputs, populations.compared))
    if not isinstance(first, Experience):
        return _of_tables(frame, [None])
    years = scope.chosen_years(inputs, first)
    return _of_years(frame, first, years) if len(years) > 1 else _of_tables(frame, years)


def _of_tables(frame: Expectancy, years: Sequence[int | None]) -> Expectancy:
    """One table by itself, or the gain from it to a second."""
    chosen = list(zip(frame.populations.compared, years, strict=True))
    if len(chosen) == 2 and frame.inputs.method == MEAN_KERNEL:
        raise InputError("method", "The mean kernel needs a run of years of one population.")
    snapshots = [_snapshot(frame, population, year, "last_year") for population, year in chosen]
    flaws = [
        f"{name_of(population)}: {flaw}"
        for population, year in chosen
        if isinstance(population, Experience) and year
        for flaw in population.window(frame.ages[0], frame.ages[-1], year, year).flaws()
    ]
    rates = [snapshot.survival.rates for snapshot in snapshots]
    decomposition = two_table(*rates) if len(rates) == 2 else None
    return replace(frame, snapshots=snapshots, decomposition=decomposition, flaws=flaws)


def _of_years(frame: Expectancy, population: Experience, years: range) -> Expectancy:
    """The gain of one population over a run of years."""
    snapshots = [
        _snapshot(frame, population, years[0], "first_year"),
        _snapshot(frame, population, years[-1], "last_year"),
    ]
    run = population.window(frame.ages[0], frame.ages[-1], years[0], years[-1])
    complete = np.compress(~np.isnan(run.rates).any(axis=0), years).tolist()
    flaws = run.flaws()
    if len(complete) < len(years):
        flaws.append("Years with missing or zero exposures are left out of the chart and the mean.")
    breaks = scope.chosen_breaks(frame.inputs, years, complete)
    spans = pairwise([years[0], *breaks, years[-1]] if breaks else [])
    whole = _period(run, years[0], years[-1], frame.inputs.method)
    return replace(
        frame,
        snapshots=snapshots,
        decomposition=whole.decomposition,
        whole_run=whole,
        periods=[_period(run, first, last, frame.inputs.method) for first, last in spans],
        flaws=flaws,
    )


def _period(run: Experience, first_year: int, last_year: int, method: str) -> Period:
    rates = run.window(run.ages[0], run.ages[-1], first_year, last_year).rates
    ends = rates[:, [0, -1]]
    decomposition = (method != TWO_TABLE and mean_kernel(rates)) or two_table(*ends.T)
    improvements = {
        band: median_improvement(first, last, last_year - first_year)
        for band in groups_from(IMPROVEMENT_BANDS, run.ages)
        for first, last in [ends[np.isin(run.ages, band)].T]
    }
    return Period(first_year, last_year, decomposition, improvements)


def _snapshot(frame: Expectancy, population: Population, year: int | None, field: str) -> Snapshot:
    survival = Survival(scope.rates_of(population, frame.ages, year, field))
    name = f"{name_of(population)}, {year}" if year else name_of(population)
    return Snapshot(name, year, frame.ages, survival, scope.chosen_cuts(frame.inputs, frame.ages))


def _history(population: Experience, ages: range) -> History:
    years = population.years
    rates = population.window(ages[0], ages[-1], years[0], years[-1]).rates
    return History(name_of(population), years, Survival(rates).remaining[0])
