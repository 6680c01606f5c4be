"""Tax-free cash now or with each draw, and any annuity."""

from dataclasses import dataclass

from core.assumptions.countries.choices import LawfulChoices, Values
from core.assumptions.countries.products import Product


@dataclass
class BritishChoices(LawfulChoices):
    tax_free_share: float

    def lump_sum_shares(self, *, has_a_small_pot: bool) -> Values:
        return 0.0, self.tax_free_share

    def moves_to(self, product: Product) -> str | None:
        return None
