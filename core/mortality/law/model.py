"""A Gompertz-Makeham law as a basis, and the lifetime that it gives a 65-year-old."""

from dataclasses import dataclass

from core.mortality.basis import MortalityBasis
from core.mortality.laws import GompertzMakeham
from core.mortality.lifetime import Lifetime
from core.numerics.progress import Progress

_AGE = 65
_ANY_YEAR = 2000


@dataclass(frozen=True)
class LawBasis:
    basis: MortalityBasis
    from_birth: Lifetime

    @property
    def in_retirement(self) -> Lifetime:
        return self.from_birth.from_age(_AGE)


def compute(law: GompertzMakeham, progress: Progress) -> LawBasis:
    title = f"Gompertz-Makeham law, m = {law.modal_age:g}, b = {law.dispersion:g}"
    basis = MortalityBasis(title=title, unisex=law)
    return LawBasis(basis, basis.lifetime(0, _ANY_YEAR, None))
