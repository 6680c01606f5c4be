"""The client's inputs, restated as the year-by-year problem that the solver sees."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.assumptions.market import Market
from core.errors import InputError
from core.household.client import Client
from core.household.health import own_lifetime
from core.mortality.lifetime import Lifetime
from core.numerics.arrays import Flags, Floats
from core.plan.guarantees import Guarantees, buy_guarantees, yearly_premiums

_NO_CHANCE = 1e-30


@dataclass(frozen=True)
class Problem:
    """Arrays have a value for every birthday from today's. Guarantees are already paid for."""

    client: Client
    market: Market
    insured: Lifetime
    own: Lifetime
    guarantees: Guarantees
    opening_savings: float
    premiums: Floats
    """What reaches the account."""

    @classmethod
    def of(cls, client: Client, premiums: Floats | None = None) -> "Problem":
        own = own_lifetime(client)
        if own.chance_of(client.payout_age) < _NO_CHANCE:
            raise InputError(
                "retirement_age", "In this health, the client cannot live to that age."
            )
        premiums = yearly_premiums(client) if premiums is None else premiums
        guarantees = buy_guarantees(client, premiums)
        return cls(
            client=client,
            market=client.assumptions.market,
            insured=client.insured_lifetime,
            own=own,
            guarantees=guarantees,
            opening_savings=client.savings - guarantees.from_savings,
            premiums=premiums - guarantees.from_premiums,
        )

    @property
    def retired(self) -> Flags:
        return np.arange(len(self.premiums)) >= self.client.working_years

    @cached_property
    def price_index(self) -> Floats:
        return self.client.price_index(range(len(self.premiums)))

    @cached_property
    def secure_income(self) -> Floats:
        return self.guarantees.state_pension + self.guarantees.annuity

    @cached_property
    def survival_credit(self) -> Floats:
        """What is invested for each unit kept: (1 − q·share)/(1 − q). The last year keeps none."""
        chance = self.insured.death_chance[:-1]
        return np.append((1 - chance * self.client.heirs_share) / (1 - chance), 1.0)

    @cached_property
    def death_sum_multiple(self) -> Floats:
        """The best death sum in years of income: n·(q̃/q)^(1/a), which is (k·q̃/q)^(1/a)."""
        relative_risk = self.own.death_chance / self.insured.death_chance
        return self.client.wanted_bequest_years * relative_risk ** (1 / self.client.risk_aversion)

    @cached_property
    def share_kept(self) -> Floats:
        """The share of the savings that the lump sum leaves at each birthday."""
        kept = np.ones(len(self.premiums))
        kept[self.client.working_years] -= self.client.lump_sum_share
        return kept

    @cached_property
    def resources(self) -> float:
        """The size of the client's means, which sets the scale of the solver's grid."""
        flows = (self.premiums + self.secure_income) @ self.insured.survival
        least = float(self.secure_income.max()) / 100  # Or the grid is lost in its rounding.
        return max(self.opening_savings + float(flows), least) or 1.0
