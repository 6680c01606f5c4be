"""Italy's inheritance tax."""

from typing import Annotated

import numpy as np

from core.assumptions.countries.facts import DeathTaxes, Estate
from core.assumptions.countries.rules import NationalRules
from core.inputs.declarations import Money, Share


class EstateTax(NationalRules):
    heirs_allowance: Annotated[float, Money("Franchigia", "For a child. Others have none.")]
    descendants_rate: Annotated[float, Share("For descendants", "A rate.", maximum=0.9)]
    others_rate: Annotated[float, Share("For others", "A rate.", maximum=0.9)]

    def death_taxes(self, estate: Estate) -> DeathTaxes:
        """For one heir. Pension funds are outside the estate."""
        taxable, rate = estate.rest + estate.home, self.others_rate
        if estate.heirs == "descendants":
            taxable, rate = np.maximum(taxable - self.heirs_allowance, 0.0), self.descendants_rate
        income_tax = estate.pensions * estate.pension_tax_rate
        return DeathTaxes(0 * income_tax, rate * taxable, income_tax)
