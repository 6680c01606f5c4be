"""When each pension starts, a ratepension's term, its move into a livrente, and the cover."""

from dataclasses import dataclass

from core.assumptions.countries.choices import TENTHS, LawfulChoices, Values
from core.assumptions.countries.facts import Payout, Saver
from core.assumptions.countries.products import Product
from core.assumptions.countries.rules import Rules

_DELAYS, _LATEST_START, _YEARS_BETWEEN_TERMS = (2, 5, 10), 80, 5


@dataclass
class DanishChoices(LawfulChoices):
    rules: Rules
    shortest_term: int
    longest_term: int

    annuity_shares = (0.0,)
    covers = (0.0, 0.5, 1.0)
    moves_as_one = False

    def start_ages(self, usual: Payout) -> Values:
        latest = min(self.rules.latest_age(usual) or _LATEST_START, _LATEST_START)
        later = (usual.age + delay for delay in _DELAYS)
        return usual.age, *(age for age in later if age <= latest)

    def terms(self, usual: Payout) -> Values:
        steps = range(self.shortest_term, self.longest(usual) + 1, _YEARS_BETWEEN_TERMS)
        apart = (years for years in steps if abs(years - (usual.years or 0)) > 1)
        return tuple(sorted({*apart, usual.years or 0}))

    def longest(self, payout: Payout) -> int:
        end = self.rules.earliest_age(payout) + self.longest_term
        return min(max(end - payout.age, 1), self.longest_term)

    def moves_to(self, product: Product) -> str | None:
        return "livrente" if product.kind in ("instalments", "pension") else None

    def moved_shares(self, saver: Saver) -> Values:
        return TENTHS
