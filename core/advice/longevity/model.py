"""How long the client may live, and how far their first income depends on what is assumed.

Each other basis replaces both the insurer's and the client's own. The client's health stays the
same multiple of it, and the plan is found again.
"""

from dataclasses import dataclass

import numpy as np

from core.advice.outlook import first_median_income
from core.errors import InputError
from core.household.client import Client
from core.household.health import mortality_multiple, own_lifetime
from core.mortality.basis import BUILT_IN_BASES, MortalityBasis, built_in_basis
from core.mortality.lifetime import Lifetime
from core.mortality.period_table import PeriodTable
from core.numerics.progress import Progress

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
    assumed: Case
    longer: Case
    shorter: Case
    others: list[Case]


def compute(client: Client, progress: Progress) -> Longevity:
    same_health = client.changed(mortality_multiple=mortality_multiple(client))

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
        assumed=Case(client.basis.title, own_lifetime(client), income_of(client)),
        longer=case(_end_of_range(client, "Longer lives", -1)),
        shorter=case(_end_of_range(client, "Shorter lives", 1)),
        others=[case(basis) for basis in others if basis != client.basis],
    )


def _end_of_range(client: Client, title: str, sign: int) -> MortalityBasis:
    """The client's own generation, as a table for each of the basis's curves."""
    basis, tables = client.basis, {}
    for sex in ("unisex", "female", "male"):
        if curve := getattr(basis, sex):
            forces = curve.yearly_force(client.age, client.this_year, sign * ONE_IN_20)
            forces = forces * (1 if basis.has_range else 1 + sign * STAND_IN_RANGE)
            tables[sex] = PeriodTable(first_age=client.age, q=(-np.expm1(-forces)).tolist())
    return MortalityBasis.read({"title": title, **tables})
