"""The United Kingdom's inheritance tax, and the heirs' income tax."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

from core.assumptions.countries.facts import DeathTaxes, Estate, Saver
from core.assumptions.countries.rules import NationalRules
from core.inputs.declarations import Age, Money, Share, Year
from core.numerics.arrays import Flags, Floats, Integers
from core.text.translation import tr


class EstateTax(NationalRules):
    death_taxed_from: Annotated[int, Age("Heirs are taxed from", "The age at death.")]
    heirs_tax_rate: Annotated[
        float, Share("Heirs' tax rate", "Their own rate of income tax.", maximum=0.9)
    ]
    nil_rate_band: Annotated[float, Money("Nil-rate band", "Free of tax.")]
    home_band: Annotated[float, Money("Band for a home", "If it is left to descendants.")]
    home_band_tapers_from: Annotated[float, Money("It tapers from", "The value of the estate.")]
    home_band_taper: Annotated[float, Share("Taper", "The band lost for each further pound.")]
    inheritance_rate: Annotated[float, Share("Inheritance tax", "A rate.", maximum=0.6)]
    pensions_join_in: Annotated[int, Year("Pensions count from", "In which its tax year begins.")]

    def death_tax(self, saver: Saver, ages: Integers) -> Floats:
        return self.heirs_tax_rate * (ages >= self.death_taxed_from)

    def coming_death_taxes(self, tax_year: int) -> Iterator[str]:
        if tax_year < self.pensions_join_in:
            yield tr(
                "From 6 April {year}, pensions count for inheritance tax too.",
                year=self.pensions_join_in,
            )

    def is_inherited_untaxed(self, ages: Integers) -> Flags:
        return ages < self.death_taxed_from

    def death_taxes(self, estate: Estate) -> DeathTaxes:
        prices = self.cash_prices(estate.year, estate.this_year, estate.inflation)
        pensions = estate.pensions * (estate.year >= self.pensions_join_in)
        others = estate.rest + estate.home
        whole, people = pensions + others, 1 + estate.has_spouses_bands
        free = people * self.nil_rate_band / prices
        if estate.heirs == "descendants" and estate.home:
            excess = np.maximum(whole - self.home_band_tapers_from / prices, 0.0)
            band = people * self.home_band / prices - self.home_band_taper * excess
            free = free + np.clip(band, 0.0, estate.home)
        rate = self.inheritance_rate * np.maximum(whole - free, 0.0) / np.maximum(whole, 1e-300)
        on_pensions = rate * pensions
        income_tax = (estate.pensions - on_pensions) * estate.pension_tax_rate
        return DeathTaxes(on_pensions, rate * others, income_tax)
