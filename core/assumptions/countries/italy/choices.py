"""The share taken as capital, an annuity or instalments for the rest, and RITA."""

from dataclasses import dataclass

from core.assumptions.countries.choices import NONE_OR_ALL, TENTHS, LawfulChoices, Values
from core.assumptions.countries.facts import Saver
from core.assumptions.countries.products import Product

_MEMBERSHIP_FOR_RITA = 5


@dataclass
class ItalianChoices(LawfulChoices):
    lump_sum_limit: float

    annuity_shares = NONE_OR_ALL
    indexations = (1.0,)
    survivor_shares = (0.5,)
    later_annuity_ages = ()
    moves_as_one = False

    def lump_sum_shares(self, *, has_a_small_pot: bool) -> Values:
        return *(each for each in TENTHS if each <= self.lump_sum_limit), *[1.0] * has_a_small_pot

    def moves_to(self, product: Product) -> str | None:
        return "rita" if product.kind == "pension" else None

    def moved_shares(self, saver: Saver) -> Values:
        return TENTHS if saver.membership_years >= _MEMBERSHIP_FOR_RITA else (0.0,)
