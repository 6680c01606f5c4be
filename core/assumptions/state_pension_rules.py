"""The parameters of Italy's state pension, as an assumption set holds them."""

import datetime
import math
from functools import lru_cache
from typing import Annotated

import numpy as np

from core.inputs.base import Inputs
from core.inputs.declarations import Age, Date, Money, Numbers, Share
from core.inputs.sources import Source
from core.mortality.basis import MortalityBasis
from core.text.translation import marked
from core.text.units import Unit

_YEARS_PER_TABLE, _STATUTORY_INTEREST = 2, 0.015
CONTRIBUTION = Share("State contribution", "The share of salary credited to the notional capital.")
GDP_GROWTH = Share(
    "GDP growth", "Above inflation; it revalues the capital.", minimum=-0.05, maximum=0.1
)
ACCRUAL = Share(
    "Accrual rate",
    "The share of the last salary that each year worked earned under the old rule.",
    maximum=0.1,
)


class StatePensionRules(Inputs):
    state_contribution_rate: Annotated[float, CONTRIBUTION] = 0.33
    gdp_growth: Annotated[float, GDP_GROWTH] = 0.015
    accrual_rate: Annotated[float, ACCRUAL] = 0.02
    source: Source = Source()


class Coefficients(Inputs):
    """The share of notional capital that the Italian state pays as a yearly pension."""

    first_age: Annotated[int, Age("First age", "The age of the first coefficient.")]
    rates: Annotated[
        tuple[float, ...],
        Numbers("Coefficients", "One for each age.", Unit.PERCENT, 0.01, 0.25, longest=40),
    ]
    valid_until: Annotated[datetime.date, Date("Valid until", "Later results carry a warning.")]
    next_rates: Annotated[
        tuple[float, ...] | None,
        Numbers(
            "Next coefficients",
            "For the two years after that.",
            Unit.PERCENT,
            0.01,
            0.25,
            longest=40,
            blank=marked("Not published"),
        ),
    ] = None
    ceiling: Annotated[
        float | None, Money("Ceiling", "The most of a year's salary that is credited.", minimum=1)
    ] = None
    source: Source = Source()

    @property
    def last_day(self) -> datetime.date:
        """Of the last table that is published."""
        if self.next_rates:
            return datetime.date(self.valid_until.year + _YEARS_PER_TABLE, 12, 31)
        return self.valid_until

    def at(self, age: float, year: int = 0) -> float:
        """As published for a pension that starts in `year`. Ages beyond a table take its end."""
        rates = self.next_rates if self.next_rates and year > self.valid_until.year else self.rates
        return float(np.interp(age - self.first_age, range(len(rates)), rates))

    def rate(self, age: int, year: int, basis: MortalityBasis) -> float:
        """After the last table, each revision moves it as the price of an annuity moves."""
        last = self.last_day.year
        revised = last + _YEARS_PER_TABLE * math.ceil((year - last) / _YEARS_PER_TABLE)
        if revised <= last:
            return self.at(age, year)
        return (
            self.at(age, year)
            * _period_price(basis, age, last)
            / _period_price(basis, age, revised)
        )


@lru_cache(maxsize=256)
def _period_price(basis: MortalityBasis, age: int, year: int) -> float:
    """Paid evenly through each year, at the interest that the law builds into the coefficients."""
    return basis.period_lifetime(age, year).annuity_in_arrears(_STATUTORY_INTEREST) + 0.5
