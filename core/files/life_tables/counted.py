"""Life tables from deaths and exposures: one for each sex and year, without smoothing."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from core.errors import UserError
from core.files.life_tables import plausibility
from core.files.life_tables.offers import Offer
from core.files.life_tables.periods import Period
from core.files.life_tables.rates import Figures
from core.mortality.experience import HIGHEST_RATE, Experience
from core.mortality.life_table.model import Rates
from core.numerics.arrays import Floats

_FEWEST_YEARS_LIVED = 30
_METHOD = "The chance of dying is 1 − exp(−deaths / exposure), without smoothing."


def experience_offers(experiences: Iterable[Experience]) -> Iterator[Offer]:
    for experience in experiences:
        citation = f"{experience.title}: deaths and exposures"
        for year in experience.years:
            read = partial(_one_year, experience, year)
            yield Offer(
                experience.title, read, experience.sex, Period(year, year), "", "", citation
            )


def rates_from_columns(deaths: Figures, exposures: Figures) -> Rates:
    if unmatched := set(deaths.ages) ^ set(exposures.ages):
        raise UserError(f"Age {min(unmatched):g} has only one of deaths and exposure.")
    rates = _rates(deaths.ages, deaths.values, exposures.values)
    warnings = dict.fromkeys([*rates.warnings, *deaths.warnings, *exposures.warnings])
    return replace(rates, warnings=tuple(warnings))


def _one_year(experience: Experience, year: int) -> Rates:
    place = experience.years.index(year)
    ages = np.array(experience.ages, dtype=float)
    rates = _rates(ages, experience.deaths[:, place], experience.exposures[:, place])
    notes: Sequence[str] = () if experience.is_synthetic else experience.notes
    return replace(rates, notes=(*rates.notes, *notes))


def _rates(ages: Floats, deaths: Floats, exposures: Floats) -> Rates:
    """A flaw ends the table among the very old, where data run out. Below that it is an error."""
    end, warnings = len(ages), []
    for place, age in enumerate(ages):
        if flaw := _flaw(deaths[place], exposures[place]):
            if age < plausibility.SPARSE_FROM_AGE or place < 2:
                raise UserError(f"At age {age:g} {flaw}.")
            end, warnings = place, [f"At age {age:g} {flaw}, so the table ends at {age - 1:g}."]
            break
    ages, q = ages[:end], -np.expm1(-deaths[:end] / exposures[:end])
    sound = plausibility.sound_count(ages, q, exposures[:end] < _FEWEST_YEARS_LIVED)
    warnings += plausibility.check(ages, q, sound)
    return Rates(int(ages[0]), tuple(q.tolist()), sound, (_METHOD,), tuple(warnings))


def _flaw(deaths: float, exposure: float) -> str | None:
    if np.isnan(deaths) or np.isnan(exposure):
        return "the deaths or the exposure are missing"
    if deaths < 0 or exposure < 0:
        return "the deaths or the exposure are negative"
    if exposure == 0:
        return "the exposure is zero"
    if deaths > HIGHEST_RATE * exposure:
        return f"the rate is impossible ({deaths:g} deaths in {exposure:g} years lived)"
    return None
