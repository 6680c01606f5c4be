"""What a country lets the app choose. As they stand here, the choices are those of no country.

Every list is in order, and holds the value that changes nothing.
"""

from core.assumptions.countries.facts import Payout, Saver
from core.assumptions.countries.products import Product

Values = tuple[float, ...]
TENTHS: Values = tuple(tenths / 10 for tenths in range(11))
NONE_OR_ALL: Values = (0.0, 1.0)


class LawfulChoices:
    annuity_shares: Values = TENTHS
    indexations: Values = (0.0, 1.0)
    survivor_shares: Values = (0.5, 1.0)
    later_annuity_ages: tuple[int, ...] = (60, 65, 70, 75, 80)
    """Besides the first at which each person may buy."""
    covers: Values = TENTHS
    """Of a lifelong pension: the share that is paid on death."""

    moves_as_one: bool = True
    """Whether the household has one choice of moving, or each person their own."""

    def lump_sum_shares(self, *, has_a_small_pot: bool) -> Values:
        return (0.0,)

    def start_ages(self, usual: Payout) -> Values:
        """Of a pension that has not begun to pay."""
        return (usual.age,)

    def terms(self, usual: Payout) -> Values:
        """Of instalments that begin then."""
        return (usual.years or 0,)

    def longest(self, payout: Payout) -> int:
        """Term, of instalments that begin then."""
        return payout.years or 0

    def moves_to(self, product: Product) -> str | None:
        """The product that its money may be moved to."""
        return "lifelong" if product.kind in ("pension", "crystallised") else None

    def moved_shares(self, saver: Saver) -> Values:
        """For its owner, at the time of the move."""
        return NONE_OR_ALL
