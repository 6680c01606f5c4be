"""When Italy's state pension starts, and what a survivor has of it."""

import datetime
from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import model_validator

from core.assumptions.countries.birthdays import day_at
from core.assumptions.countries.facts import Bends, Incomes
from core.assumptions.countries.italy.pay import Several, several
from core.assumptions.countries.rules import NationalRules
from core.inputs.declarations import Money, Numbers, Share, Year
from core.numerics.arrays import Floats
from core.text.translation import tr
from core.text.units import Unit

_FULLY_INDEXED = 5
"""In minimum pensions. The fifth loses only a tenth of its rise."""


class StatePension(NationalRules):
    extra_months_from: Annotated[int, Year("Months are added from", "A year.")]
    extra_months: Annotated[
        Several,
        Numbers(
            "Months added",
            "To the pension age, for each year in turn. The last holds from then on.",
            Unit.NUMBER,
            0,
            60,
            whole=True,
        ),
    ]
    survivor_share: Annotated[float, Share("Survivor's share", "Of the state pension.")]
    minimum_pension: Annotated[float, Money("Minimum pension", "A year.")]
    survivor_limits: Annotated[
        Several,
        several("Cut above", "Own income, in minimum pensions.", Unit.NUMBER, 3, 100),
    ]
    survivor_cuts: Annotated[Several, several("Cuts", "Above each limit.", Unit.PERCENT, 3, 1)]

    @property
    def survivors_share(self) -> float:
        return self.survivor_share

    def on_a_state_pension(self, amount: float) -> Iterator[str]:
        if amount > _FULLY_INDEXED * self.minimum_pension:
            yield tr(
                "The law raises so large a state pension by less than prices, so it will buy a few "
                "percent less than is shown late in life."
            )

    def state_pensions(self, incomes: Incomes, bends: Bends) -> Floats:
        """No cut leaves a survivor worse off than at its limit, or takes more than their income."""
        own, full = incomes.state_pension + incomes.pay + incomes.pensions, incomes.inherited
        kept = (1.0, *(1 - cut for cut in self.survivor_cuts))
        paid = bends.most(full - own, kept[-1] * full)
        for multiple, share in zip(self.survivor_limits, kept, strict=False):
            paid = bends.most(
                paid, share * full - bends.over(own - multiple * self.minimum_pension)
            )
        return incomes.state_pension + paid

    def pension_day(self, born: datetime.date) -> datetime.date:
        """The age must be reached in a year that asks for no more."""
        age = self.pension_age(born.year)
        day = day_at(born, age)
        for year, months in enumerate(self.extra_months, self.extra_months_from):
            if day.year >= year:
                day = max(day_at(born, age, int(months)), datetime.date(year, 1, 1))
        return day

    @model_validator(mode="after")
    def _check_cuts(self) -> Self:
        self.must_rise("survivor_limits")
        self.must_rise("survivor_cuts")
        return self
