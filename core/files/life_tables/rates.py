"""From one column of figures to checked chances of dying."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from core.errors import UserError
from core.files.life_tables import plausibility
from core.files.life_tables.cells import AgeLabel
from core.files.life_tables.vocabulary import Measure
from core.mortality.life_table.model import Rates
from core.numerics.arrays import Flags, Floats
from core.text.translation import marked, tr

_HIGHEST_FIRST_AGE = 100
_FEWEST_SURVIVORS = 10
_METHODS = {
    Measure.SURVIVING: "The chance of dying is 1 minus the chance of surviving.",
    Measure.MORTALITY_RATE: "The mortality rates are taken as chances of dying within a year.",
    Measure.SURVIVORS: "The chance of dying is the share of survivors lost by the next age.",
    Measure.CENTRAL_RATE: "A central death rate m gives the chance of dying 1 − exp(−m).",
    Measure.FORCE: marked("Each force holds at an exact age, and grows evenly to the next."),
}


@dataclass(frozen=True)
class Figures:
    """Values at consecutive ages."""

    ages: Floats
    values: Floats
    ends_open: bool = False
    warnings: tuple[str, ...] = ()

    @classmethod
    def checked(cls, entries: Iterable[tuple[AgeLabel, float]]) -> "Figures":
        """In order of age, without gaps or contradictions. NaN is a missing value."""
        entries = list(entries)
        known = [(age, value) for age, value in entries if not math.isnan(value)]
        if len(known) < 2:
            raise UserError("The table has figures for fewer than two ages.")
        last = max(age.start for age, _ in known)
        by_age: dict[int, float] = {}
        for age, value in known:
            is_subtotal = age.is_open and age.start < last
            if not is_subtotal and by_age.setdefault(age.start, value) != value:
                raise UserError(f"Age {age.start} appears twice, with different figures.")
        ages = np.array(sorted(by_age), dtype=float)
        # Among centenarians the data run out, so a gap ends the table.
        ends = (np.diff(ages) > 1) & (ages[:-1] >= plausibility.CENTENARIAN)
        ages = ages[: ends.argmax() + 1] if ends.any() else ages
        _check_steps(ages)
        first, last = int(ages[0]), int(ages[-1])
        listed, warnings = [age.start for age, _ in entries], []
        if min(listed) < first:
            warnings.append(
                f"There is no number for age {first - 1}, so the table starts after it."
            )
        if max(listed) > last and by_age[last] not in (0, 1):
            warnings.append(f"There is no number for age {last + 1}, so the table ends before it.")
        return cls(
            ages,
            np.array([by_age[age] for age in range(first, last + 1)]),
            any(age == (last, True) for age, _ in known),
            tuple(warnings),
        )


def _check_steps(ages: Floats) -> None:
    steps = np.diff(ages)
    if len(steps) > 2 and np.median(steps) >= 4:
        raise UserError(
            f"The table is abridged: its ages come in steps of {np.median(steps):g} years. "
            "Use the complete table, which has every single age."
        )
    if (gaps := steps > 1).any():
        first, last = ages[:-1][gaps][0] + 1, ages[1:][gaps][0] - 1
        missing = f"age {first:g}" if first == last else f"ages {first:g} to {last:g}"
        raise UserError(f"There is no number for {missing}.")
    if ages[0] > _HIGHEST_FIRST_AGE:
        raise UserError(f"The table starts at age {ages[0]:g}, above {_HIGHEST_FIRST_AGE}.")


def rates_from(
    figures: Figures, measure: Measure, unit: int | None = None, survivors: Figures | None = None
) -> Rates:
    """`unit` is what the file states; `survivors` of the same table check it and the rates."""
    notes = [tr(_METHODS[measure])] if measure in _METHODS else []
    warnings: list[str] = []
    ages, values = figures.ages, figures.values
    if measure is Measure.SURVIVORS:
        ages, q = _lost_shares(figures)
    else:
        if measure is Measure.SURVIVING:
            unit = next((each for each in plausibility.UNITS if np.median(values) <= each), 1)
        else:
            unit, warnings = _unit(figures, unit, survivors)
        if unit > 1:
            notes.append(f"The figures are per {unit:,}.")
        q = _chances(values, measure, unit)
        ages = ages[: len(q)]
    if (q == 1).any() and not q[(end := int((q == 1).argmax()) + 1) :].any():
        ages, q = ages[:end], q[:end]  # Zeros only pad a table that has ended.
    sound = plausibility.sound_count(ages, q, _is_rounded_away(figures, measure)[: len(q)])
    warnings += plausibility.check(ages, q, sound)
    if survivors and measure in (Measure.DYING, Measure.SURVIVING):
        warnings += _disagreement(ages, q, survivors)
    warnings += figures.warnings
    return Rates(int(ages[0]), tuple(q.tolist()), sound, tuple(notes), tuple(warnings))


def at_exact_ages(rates: Rates, measure: Measure) -> Rates:
    """Those who reach age x in a calendar year live it, on average, from x − ½ to x + ½."""
    count = min(rates.sound_count, len(rates.forces)) - 1
    if measure not in (Measure.DYING, Measure.SURVIVING) or count < 2:
        warning = tr(
            "The ages are those reached during the year, but were taken as exact. That can "
            "overstate life expectancy by up to half a year."
        )
        return replace(rates, cautions=(*rates.cautions, warning))
    forces = rates.forces[: count + 1]
    exact = _between(forces)
    if rates.first_age == 0:  # The newborn's figure is for their first half-year alone.
        exact[0] = forces[0] + forces[1] / 2
    warning = tr(
        "The ages are those reached during the year. The chances of dying were moved by half a "
        "year, to exact ages, and so differ from the printed ones."
    )
    q = tuple((-np.expm1(-exact)).tolist())
    return replace(rates, q=q, sound_count=count, cautions=(*rates.cautions, warning))


def _between(forces: Floats) -> Floats:
    """The mean force from each age to the next, if it changes by a steady factor in between."""
    here, there = forces[:-1], forces[1:]
    means = (here + there) / 2
    changing = (here > 0) & (there > 0) & ~np.isclose(here, there, atol=0)
    means[changing] = (there - here)[changing] / np.log(there[changing] / here[changing])
    return means


def _is_rounded_away(figures: Figures, measure: Measure) -> Flags:
    """A handful of survivors, in whole numbers, says little about the rate."""
    are_whole_survivors = measure is Measure.SURVIVORS and not (figures.values % 1).any()
    return (figures.values < _FEWEST_SURVIVORS) & are_whole_survivors


def _chances(values: Floats, measure: Measure, unit: int) -> Floats:
    # In decimals, so that 11.58599 per thousand is 0.01158599 to the last digit.
    shares = [Decimal(repr(value)) / unit for value in values.tolist()]
    if measure is Measure.SURVIVING:
        shares = [1 - share for share in shares]
    q = np.array(shares, dtype=float)
    if measure is Measure.FORCE:
        q = _between(q) if (q >= 0).all() else q  # A negative one must stay, to be refused.
    elif measure is not Measure.CENTRAL_RATE:
        return q
    return np.where(q > 0, -np.expm1(-np.abs(q)), q)


def _lost_shares(survivors: Figures) -> tuple[Floats, Floats]:
    """The last age has no rate, unless it stands for all ages above it."""
    ages, alive = survivors.ages, survivors.values
    if (rising := (np.diff(alive) > 0) | (alive[1:] < 0)).any():
        age = ages[1:][rising][0]
        raise UserError(f"At age {age:g} the survivors rise or are negative, which is impossible.")
    if alive[0] <= 0:
        raise UserError(f"At age {ages[0]:g} there are no survivors.")
    alive = np.append(alive, 0) if survivors.ends_open else alive
    count = int((alive[:-1] > 0).sum())
    return ages[:count], -np.diff(alive)[:count] / alive[:count]


def _unit(figures: Figures, stated: int | None, survivors: Figures | None) -> tuple[int, list[str]]:
    """The survivors prove the unit. Failing them, the stated one must give human mortality."""
    ages, values = figures.ages, figures.values
    if survivors:
        _, here, lost, _ = _side_by_side(ages, values, survivors)
        ratios = here[lost > 0] / lost[lost > 0]
        for unit in plausibility.UNITS:
            if len(ratios) and 0.8 < np.median(ratios) / unit < 1.25:
                return unit, []
    if stated and plausibility.is_possible(ages, values / stated):
        return stated, []
    if plausibility.is_possible(ages, values):
        ignored = f"The file says per {stated or 1:,}, but its figures are plain fractions."
        return 1, [ignored] if stated else []
    units = plausibility.likely_units(ages, values)
    if len(units) == 1 and not stated and values.max() > 1:
        return units[0], [
            f"The file states no unit. By their size, the rates are per {units[0]:,}."
        ]
    if np.median(values) <= 1 and not stated:
        return 1, []
    raise UserError(
        f"At age {ages[len(ages) // 2]:g} the rate is {values[len(ages) // 2]:g}, and the unit is "
        'unclear. Put the right one in the heading, as in "q per 1000".'
    )


def _side_by_side(
    ages: Floats, values: Floats, survivors: Figures
) -> tuple[Floats, Floats, Floats, Floats]:
    """Ages, values, shares of survivors lost and survivors, while rounding leaves those usable."""
    alive = survivors.values
    many = alive[:-1] > max(alive[0], 0) / 100
    lost = -np.diff(alive)[many] / alive[:-1][many]
    common, here, there = np.intersect1d(ages, survivors.ages[:-1][many], return_indices=True)
    return common, values[here], lost[there], alive[:-1][many][there]


def _disagreement(ages: Floats, q: Floats, survivors: Figures) -> list[str]:
    ages, q, lost, alive = _side_by_side(ages, q, survivors)
    rounding = min(1, survivors.values[0] / 1000) / alive
    if not (apart := np.abs(q - lost) > 0.05 * q + 2 * rounding + 1e-4).any():
        return []
    return [
        f"At age {ages[apart][0]:g} the chance of dying is {q[apart][0]:.5g}, but the survivors "
        f"imply {lost[apart][0]:.5g}. Check the table."
    ]
