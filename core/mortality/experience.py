"""A population's deaths and exposures, by age and calendar year."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from core.errors import InputError
from core.numerics.arrays import Flags, Floats
from core.text.formatting import plain_number
from core.text.translation import marked, tr, tr_list

SEXES = {"female": marked("Female"), "male": marked("Male")}
_REFUSALS = {
    "age": (
        marked("The data has the ages {first} to {last}, not {value}."),
        marked("Cannot be below the first age, {first}."),
    ),
    "year": (
        marked("The data has the years {first} to {last}, not {value}."),
        marked("Cannot be below the first year, {first}."),
    ),
}
HIGHEST_RATE = 2.0
"""With deaths spread evenly over the year, this rate means that everyone died."""
_CELLS_NAMED = 3


@dataclass(frozen=True)
class Experience:
    title: str
    ages: range
    years: range
    deaths: Floats
    """By age and year; NaN where the file has none."""
    exposures: Floats
    """Central: the years lived at that age. The last age may stand for all above it."""
    sex: str | None = None
    notes: tuple[str, ...] = ()
    """What the user should know about how the file was read."""
    is_synthetic: bool = False

    def window(self, first_age: int, last_age: int, first_year: int, last_year: int) -> Self:
        """These ages and years, ends included, or an `InputError` named after the wrong end."""
        rows = _part("age", self.ages, first_age, last_age)
        columns = _part("year", self.years, first_year, last_year)
        return replace(
            self,
            ages=self.ages[rows],
            years=self.years[columns],
            deaths=self.deaths[rows, columns],
            exposures=self.exposures[rows, columns],
        )

    @property
    def rates(self) -> Floats:
        """Deaths over exposure; NaN at gaps and zero exposures."""
        return self.deaths / np.where(self.exposures > 0, self.exposures, np.nan)

    @property
    def gaps(self) -> Flags:
        return np.isnan(self.deaths) | np.isnan(self.exposures)

    @property
    def zero_exposures(self) -> Flags:
        return (self.exposures == 0) & ~self.gaps

    @property
    def impossible_rates(self) -> Flags:
        return self.rates > HIGHEST_RATE

    @property
    def usable(self) -> Flags:
        """The cells with none of the three flaws."""
        return self.rates <= HIGHEST_RATE

    def flaws(self) -> list[str]:
        """A sentence for each kind of flaw in the data, naming its first years and ages."""
        kinds = (
            (self.gaps, marked("Deaths or exposure are missing in {cells}.")),
            (self.zero_exposures, marked("The exposure is zero in {cells}.")),
            (
                self.impossible_rates,
                marked(
                    "The death rate is impossible, with over two deaths per year lived, in {cells}."
                ),
            ),
        )
        return [tr(text, cells=self.named(cells)) for cells, text in kinds if cells.any()]

    def named(self, cells: Flags) -> str:
        """Such as "1950 at age 99, 1951 at age 98, 1951 at age 99 and 4 more"."""
        places = np.argwhere(cells.T)
        names = [
            tr("{year} at age {age}", year=self.years[t], age=self.ages[x])
            for t, x in places[:_CELLS_NAMED]
        ]
        if len(places) > _CELLS_NAMED:
            names.append(tr("{number} more", number=plain_number(len(places) - _CELLS_NAMED)))
        return tr_list(names)


def _part(what: str, held: range, first: int, last: int) -> slice:
    not_held, reversed_span = _REFUSALS[what]
    for end, value in (("first", first), ("last", last)):
        if value not in held:
            reason = tr(not_held, first=held[0], last=held[-1], value=value)
            raise InputError(f"{end}_{what}", reason)
    if last < first:
        raise InputError(f"last_{what}", tr(reversed_span, first=first))
    return slice(held.index(first), held.index(last) + 1)
