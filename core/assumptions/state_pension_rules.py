"""The parameters of Italy's state pension, as an assumption set holds them."""

import datetime
from typing import Annotated

from core.inputs.base import Inputs
from core.inputs.declarations import Age, Date, Numbers, Share
from core.inputs.sources import Source
from core.text.units import Unit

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
    source: Source = Source()

    def at(self, age: int) -> float:
        """Ages beyond the table take its nearest end."""
        return self.rates[min(max(age - self.first_age, 0), len(self.rates) - 1)]
