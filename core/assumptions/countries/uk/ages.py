"""When the State Pension starts, and when a private one may."""

import datetime
from collections.abc import Iterator
from typing import Annotated

from core.assumptions.countries.birthdays import day_at
from core.assumptions.countries.facts import Payout
from core.assumptions.countries.rules import NationalRules
from core.inputs.declarations import Age, Year
from core.text.translation import tr

# Rises up to this age add a month for each month of birth. Later ones go by fixed dates.
_LAST_RISE_BY_MONTHS = 67


def _tax_year_begins(year: int) -> datetime.date:
    return datetime.date(year, 4, 6)


class Ages(NationalRules):
    minimum_age: Annotated[int, Age("Minimum pension age", "For drawing.")]
    later_minimum_age: Annotated[int, Age("It rises to", "For drawing.")]
    minimum_age_rises_in: Annotated[int, Year("In", "A year.")]

    def tax_year_on(self, day: datetime.date) -> int:
        return day.year - (day < _tax_year_begins(day.year))

    def tax_year_name(self, tax_year: int) -> str:
        return f"{tax_year}/{(tax_year + 1) % 100:02}"

    def pension_day(self, born: datetime.date) -> datetime.date:
        """Each rise is phased over the births of the tax year that ends in its year of birth."""
        cohort = self.tax_year_on(born)
        age, next_age = self.pension_age(cohort), self.pension_age(cohort + 1)
        if age == next_age:
            return day_at(born, age)
        whole_months = (born.month - 4 - (born.day < 6)) % 12
        steps = (next_age - age) * (whole_months + 1)
        if next_age <= _LAST_RISE_BY_MONTHS:
            return day_at(born, age, steps)
        return day_at(_tax_year_begins(cohort), age, whole_months + steps)

    def earliest_age(self, payout: Payout) -> int:
        born = self.tax_year_on(payout.born) if payout.born else payout.year - payout.age
        year = self.tax_year_on(payout.day) if payout.day else payout.year
        if not payout.born:
            born -= 1  # They may have been born before 6 April.
        if born + self.later_minimum_age < self.minimum_age_rises_in:
            return self.minimum_age
        return self._minimum_age_in(max(year, born + self.minimum_age))

    def on_an_earlier_window(self, payout: Payout) -> Iterator[str]:
        born = self.tax_year_on(payout.born) if payout.born else payout.year - payout.age - 1
        if payout.age > self.minimum_age and born + self.minimum_age < self.minimum_age_rises_in:
            yield tr(
                "Between turning {age} and 5 April {year} it may be drawn too: cash taken then can "
                "bridge the wait. The plan does not count on that.",
                age=self.minimum_age,
                year=self.minimum_age_rises_in,
            )

    def _minimum_age_in(self, year: int) -> int:
        return self.later_minimum_age if year >= self.minimum_age_rises_in else self.minimum_age
