"""Denmark's duty on a death sum, and estate duty."""

from typing import Annotated

import numpy as np

from core.assumptions.countries.facts import DeathTaxes, Estate, Saver
from core.assumptions.countries.rules import NationalRules
from core.inputs.declarations import Money, Share
from core.numerics.arrays import Floats, Integers


class EstateDuty(NationalRules):
    death_duty: Annotated[float, Share("Duty on a death sum", "A rate.", maximum=0.9)]
    estate_allowance: Annotated[float, Money("Bundfradrag", "A pension's death sum has none.")]
    estate_duty: Annotated[float, Share("Boafgift", "A rate.", maximum=0.9)]
    estate_surcharge: Annotated[
        float,
        Share("Tillægsboafgift", "On what boafgift leaves to all but close heirs.", maximum=0.9),
    ]

    def death_tax(self, saver: Saver, ages: Integers) -> Floats:
        return np.full(len(ages), self.death_duty)

    def death_taxes(self, estate: Estate) -> DeathTaxes:
        surcharge = self.estate_surcharge * (estate.heirs == "others")

        def duties(amount: Floats, allowance: float) -> Floats:
            first = self.estate_duty * np.maximum(amount - allowance, 0.0)
            return first + surcharge * (amount - first)

        duty = estate.pensions * estate.pension_tax_rate
        on_the_rest = duties(estate.rest + estate.home, self.estate_allowance)
        return DeathTaxes(duties(estate.pensions - duty, 0.0), on_the_rest, duty)
