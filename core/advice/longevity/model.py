"""How long the client may live, and how far their first income depends on what is assumed.

Each other basis replaces both the insurer's and the client's own. The client's health stays the
same multiple of it, and the plan is found again.
"""

from dataclasses import dataclass

from core.advice.outlook import first_median_income
from core.errors import InputError
from core.household.client import Client
from core.household.health import mortality_multiple, own_lifetime
from core.mortality.basis import BUILT_IN_BASES, MortalityBasis, built_in_basis
from core.mortality.curve import Curve
from core.mortality.lifetime import Lifetime
from core.numerics.arrays import Floats
from core.numerics.progress import Progress
from core.plan.model import ledger_of
from core.plan.solver.lives import Lives
from core.text.translation import marked

ONE_IN_20 = 1.645
"""Standard deviations."""
STAND_IN_RANGE = 0.2
"""For a basis that is no forecast, the share by which mortality is moved instead."""


@dataclass(frozen=True)
class Case:
    title: str
    lifetime: Lifetime
    income: float | None
    """The first median income; None if the guarantees cannot be paid for."""


@dataclass(frozen=True)
class Longevity:
    client: Client
    lives: Lives
    assumed: Case
    longer: Case
    shorter: Case
    others: list[Case]


def compute(client: Client, progress: Progress) -> Longevity:
    lives = ledger_of(client).own
    names = ("mortality_multiple", "partner_mortality_multiple")
    same_health = client.changed(
        **dict(zip(names, map(mortality_multiple, client.people), strict=False))
    )

    def income_of(changed: Client) -> float:
        progress.check()
        return first_median_income(changed, client)

    def case(basis: MortalityBasis) -> Case:
        changed = same_health.changed(mortality=basis)
        try:
            income = income_of(changed)
        except InputError:
            income = None
        return Case(basis.title, own_lifetime(changed), income)

    others = client.basis.alternatives or tuple(map(built_in_basis, BUILT_IN_BASES))
    return Longevity(
        client=client,
        lives=lives,
        assumed=Case(client.basis.title, own_lifetime(client), income_of(client)),
        longer=case(_end_of_range(client.basis, marked("Longer lives"), -1)),
        shorter=case(_end_of_range(client.basis, marked("Shorter lives"), 1)),
        others=[case(basis) for basis in others if basis != client.basis],
    )


class _Moved(Curve):
    """A curve at one end of its forecast's range."""

    law: str = "moved"
    curve: Curve
    deviation: float
    multiple: float

    def yearly_force(self, age: int, year: int, deviation: float = 0.0) -> Floats:
        return self.multiple * self.curve.yearly_force(age, year, self.deviation)


def _end_of_range(basis: MortalityBasis, title: str, sign: int) -> MortalityBasis:
    multiple = 1 if basis.has_range else 1 + sign * STAND_IN_RANGE
    curves = {
        sex: _Moved(curve=curve, deviation=sign * ONE_IN_20, multiple=multiple)
        for sex in ("unisex", "female", "male")
        if (curve := getattr(basis, sex))
    }
    return MortalityBasis.read({"title": title, **curves})
