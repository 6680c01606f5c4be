"""The ages and years to fit: those asked for, else the usual ones, else what the data has."""

import numpy as np

from core.errors import InputError
from core.mortality.curve import FINAL_AGE
from core.mortality.experience import Experience
from core.mortality.fitting.cells import Cells
from core.mortality.fitting.inputs import USUAL_AGES, USUAL_ANNUITY_AGES, USUAL_YEARS, FittingInputs

LEAST_SPAN = 10


def window_of(experience: Experience, inputs: FittingInputs) -> Experience:
    ages = range(experience.ages.start, min(experience.ages.stop, FINAL_AGE))
    years = experience.years
    for what, held in (("ages", ages), ("years", years)):
        if len(held) < LEAST_SPAN:
            raise InputError("data", f"A fit needs {LEAST_SPAN} {what}; the data has {len(held)}.")
    usual_ages = range(max(ages.start, USUAL_AGES.start), min(ages.stop, USUAL_AGES.stop))
    has_usual_years = USUAL_YEARS[0] in years and USUAL_YEARS[-1] in years
    usual_years = USUAL_YEARS if has_usual_years else years[-len(USUAL_YEARS) :]
    window = experience.window(
        *_ends(inputs.first_age, inputs.last_age, usual_ages or ages, ages),
        *_ends(inputs.first_year, inputs.last_year, usual_years, years),
    )
    for what, span in (("age", window.ages), ("year", window.years)):
        if len(span) < LEAST_SPAN:
            end = "first" if getattr(inputs, f"last_{what}") is None else "last"
            reason = f"A fit needs {LEAST_SPAN} {what}s; {span[0]} to {span[-1]} is {len(span)}."
            raise InputError(f"{end}_{what}", reason)
    return window


def cells_of(window: Experience, clipped_cohorts: int) -> Cells:
    """The usable cells, of which every age and every year must have one."""
    for axis, what, span in ((1, "at age", window.ages), (0, "in", window.years)):
        for index in np.flatnonzero(~window.usable.any(axis=axis)):
            reason = f"There is no usable cell {what} {span[index]}. Fit ages and years without it."
            raise InputError("data", " ".join([reason, *window.flaws()]))
    deaths = np.where(window.usable, window.deaths, np.nan)
    if not np.nansum(deaths):
        raise InputError("data", "There are no deaths at these ages in these years.")
    cells = Cells.of(window.ages, window.years, deaths, window.exposures, clipped_cohorts)
    for what, span, used in (("at age", cells.ages, cells.age), ("in", cells.years, cells.year)):
        for empty in np.setdiff1d(span, used):
            raise InputError("clipped_cohorts", f"Leaves no cell {what} {empty}. Clip fewer.")
    return cells


def annuity_ages(ages: range, inputs: FittingInputs) -> range:
    """The years of age through which the annuity runs."""
    start, end = inputs.annuity_age, inputs.annuity_end_age
    for name, age, allowed in (
        ("annuity_age", start, ages),
        ("annuity_end_age", end, range(ages.start + 1, ages.stop + 1)),
    ):
        if age is not None and age not in allowed:
            reason = f"With these ages fitted, must be between {allowed[0]} and {allowed[-1]}."
            raise InputError(name, reason)
    usual_start, usual_end = USUAL_ANNUITY_AGES
    if start is None:
        start = usual_start if usual_start in range(ages.start, end or ages.stop) else ages.start
    if end is None:
        end = usual_end if start < usual_end <= ages.stop else ages.stop
    if end <= start:
        raise InputError("annuity_end_age", f"Must be above the age of purchase, {start}.")
    return range(start, end)


def _ends(first: int | None, last: int | None, usual: range, held: range) -> tuple[int, int]:
    """An end that is not given is the usual one, or the data's own if that leaves too little."""
    low, high = (usual[0] if first is None else first), (usual[-1] if last is None else last)
    if last is None and high - low + 1 < LEAST_SPAN:
        high = held[-1]
    if first is None and high - low + 1 < LEAST_SPAN:
        low = held[0]
    return low, high
