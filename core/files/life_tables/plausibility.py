"""What human mortality looks like, to tell a column's meaning and unit and to catch its faults."""

import numpy as np

from core.errors import UserError
from core.files.life_tables.vocabulary import Measure
from core.numerics.arrays import Flags, Floats

UNITS = (1, 100, 1000, 10_000, 100_000, 1_000_000)
# Multiples of the typical rates: those that a table may have, and those that prove a unit.
_POSSIBLE = (0.04, 12.0)
_USUAL = (0.25, 3.0)
SPARSE_FROM_AGE, CENTENARIAN = 90, 100
_JUMP = 5.0
_ADULT, _OLD, _ALIKE_FROM_AGE, _VERY_OLD = 30, 60, 85, 95


def level(ages: Floats, rates: Floats) -> float:
    """The rates as a multiple of typical ones, at the high ages where populations differ least."""
    usable = (rates > 0) & (ages <= max(_VERY_OLD, ages[0] + 5))
    typical = np.minimum(0.0005 + np.exp(0.1 * ages - 10.8) + 0.005 * (ages == 0), 0.5)
    return float(np.median((rates / typical)[usable][-15:])) if usable.any() else 0.0


def is_possible(ages: Floats, rates: Floats) -> bool:
    return _POSSIBLE[0] <= level(ages, rates) <= _POSSIBLE[1] and bool(np.nanmedian(rates) <= 1)


def likely_units(ages: Floats, values: Floats) -> list[int]:
    return [unit for unit in UNITS if _USUAL[0] <= level(ages, values) / unit <= _USUAL[1]]


def measure_by_shape(ages: Floats, values: Floats) -> Measure | None:
    """For a column whose heading does not say. Expectations of life and the like give None."""
    known = np.isfinite(values)
    ages, values = ages[known], values[known]
    if len(values) < 3:
        return None
    if values[0] in (*UNITS, 1e7) and (np.diff(values) <= 0).all() and values[-1] < values[0]:
        return Measure.SURVIVORS
    if grows_as_mortality(ages, values):
        return Measure.DYING
    if values.max() <= 1 and grows_as_mortality(ages, 1 - values):
        return Measure.SURVIVING if is_possible(ages, 1 - values) else None
    return None


def are_counts(ages: Floats, deaths: Floats, lives: Floats) -> bool:
    """Whether the one over the other gives usual death rates."""
    known = lives > 0
    ages, rates = ages[known], deaths[known] / lives[known]
    return grows_as_mortality(ages, rates) and 1 in likely_units(ages, rates)


def grows_as_mortality(ages: Floats, values: Floats) -> bool:
    """By 4% to 20% a year among adults, and still in old age, when the numbers of deaths fall."""
    adult = (ages >= _ADULT) & (ages <= 100) & (values > 0)
    if adult.sum() < 3 or np.array_equal(np.diff(values), np.diff(ages)):
        return False
    ages, logs = ages[adult], np.log(values[adult])
    slope = np.polyfit(ages, logs, 1)[0]
    return bool(0.04 <= slope <= 0.2 and logs[-3:].max() >= logs.max() - 0.3)


def sound_count(ages: Floats, q: Floats, is_thin: Flags | bool = False) -> int:
    """How many rates come before the very old are too few to give one."""
    noise = (ages >= SPARSE_FROM_AGE) & (ages > ages[0] + 1) & ((q == 0) | is_thin)
    return int(noise.argmax()) if noise.any() else len(q)


def check(ages: Floats, q: Floats, sound: int) -> list[str]:
    """Refuse impossible chances of dying, and return warnings about unlikely ones."""
    for age, chance in zip(ages, q, strict=True):
        if not 0 <= chance <= 1:
            raise UserError(f"At age {age:g} the chance of dying is {chance:g}, not from 0 to 1.")
    if (early := (q[:-1] == 1) & (q[1:] < 1) & (ages[:-1] < CENTENARIAN)).any() or q[0] == 1:
        age = ages[early.argmax()]
        raise UserError(f"At age {age:g} the chance of dying is 1, yet the table goes on.")
    ages, q, warnings = ages[:sound], q[:sound], []
    if (zero := (q == 0) & (ages >= _OLD)).any():
        warnings.append(f"Nobody dies at age {ages[zero][0]:g}. Check the table.")
    before, here, after = q[:-2], q[1:-1], q[2:]
    jumps = (here > _JUMP * np.maximum(before, after)) | (_JUMP * here < np.minimum(before, after))
    if (jumps := jumps & (here > 0) & (ages[1:-1] >= _ADULT)).any():
        warnings.append(
            f"The rate at age {ages[1:-1][jumps][0]:g} is far from its neighbours. Check it."
        )
    # Populations differ too much among the young to ask more of a table that ends early.
    is_unusual = ages[-1] >= _ALIKE_FROM_AGE and 1 not in likely_units(ages, q)
    if is_unusual or not is_possible(ages, q):
        warnings.append(
            f"The rates are {level(ages, q):.2g} times those of a typical population. Check that "
            "they are yearly chances of dying from any cause."
        )
    return warnings
