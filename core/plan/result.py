"""What a lifetime plan answers, whether the savings are one pot or several accounts.

Every series is by age, "if everyone is alive", and in the terms of money that the client chose.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Self

import numpy as np

from core.household import career
from core.household.client import Client
from core.numerics.arrays import Floats
from core.numerics.caching import cached_property
from core.numerics.distribution import Distribution
from core.plan.bequests import Bequests
from core.plan.ledger.common import Ledger
from core.plan.next_year import Card
from core.plan.reach import Reach
from core.plan.running_out import AnyPaths, RunningOut


@dataclass(frozen=True)
class Survivor:
    """From next year, after a death in this one. In today's money."""

    paths: AnyPaths
    income: Distribution
    spending: Distribution
    inheritance: Distribution
    spending_sample: Floats


@dataclass(frozen=True)
class LifetimePlan(ABC):
    """Its paths are simulated when they are first needed."""

    ledger: Ledger
    returns: Floats

    @property
    def client(self) -> Client:
        return self.ledger.client

    @property
    def years(self) -> int:
        return self.ledger.years

    @cached_property
    def price_index(self) -> Floats:
        return self.ledger.price_index[: self.years]

    @property
    def tax(self) -> Distribution:
        return (self.income + self.spending * -1).map(lambda tax: np.maximum(tax, 0.0))

    @cached_property
    def stock_shares(self) -> Floats:
        return self.allocation @ np.array(self.client.assumptions.is_stock)

    @property
    def sure_income(self) -> float:
        """In the money of the first payout."""
        return self.sure_income_today * float(self.price_index[self.client.payout_year])

    @cached_property
    def running_out(self) -> RunningOut:
        return RunningOut.of(self.paths, self.client.chosen_income)

    @property
    def run_out_age(self) -> int | None:
        year = self.running_out.year
        return None if year is None else self.client.age + year

    @property
    def state_pension(self) -> float:
        """The client's, when it first forms part of the income."""
        client = self.client
        start = max(career.state_pension_age(client), client.age + client.payout_year)
        if client.rules.has_means_test and not client.has_partner:
            whole = max(start - client.age, self.ledger.flows.whole_pension_years[0])
            return float(self.state_pensions[min(whole, self.years - 1)])
        return client.shown_at(start, career.state_pension(client))

    def target_at(self, age: int) -> float:
        return self.client.shown_at(age, career.household_target(self.client))

    @property
    def left_with_the_insurer(self) -> Floats:
        """Of the median savings, on the last death."""
        return self.invested - self.death_sum.p50

    @cached_property
    def bequests(self) -> Bequests:
        return Bequests.of(self.client, self.death_sum, *self._pensions_left, self.price_index)

    @cached_property
    def next_years_inheritance_tax(self) -> float:
        """On what a death this year would leave."""
        today, prices = np.zeros(self.years, int), np.ones(self.years)
        share, rate = (each[today] for each in self._pensions_left)
        same = Bequests.of(self.client, self.death_sum.map(lambda a: a[today]), share, rate, prices)
        return float(same.inheritance_tax.p50[min(1, self.years - 1)])

    @property
    def inheritance(self) -> Distribution:
        """The death sum after tax."""
        return self.bequests.kept

    @property
    def heirs_keep(self) -> Floats:
        """The share of the median death sum that tax leaves."""
        before, after = self.death_sum.p50, self.inheritance.p50
        return np.divide(after, before, out=np.ones(self.years), where=before > 0).round(12)

    @property
    def spare_savings(self) -> float:
        """What the guarantees leave of today's."""
        return self.client.total_savings - self.ledger.guarantees.from_savings

    @property
    @abstractmethod
    def resources(self) -> float:
        """The size of the household's means: its savings, and all that is expected to come in."""

    @property
    def _rank_of_the_goal(self) -> int:
        """Of the least of the paths that must reach it."""
        count = self.returns.shape[1]
        return count - math.ceil(self.client.goal_chance * count - 1e-9)

    @property
    @abstractmethod
    def paths(self) -> AnyPaths: ...

    @property
    @abstractmethod
    def impatience(self) -> float: ...

    @property
    @abstractmethod
    def sure_income_today(self) -> float:
        """In today's money."""

    @property
    @abstractmethod
    def allocation(self) -> Floats:
        """Mean weights, by age and asset."""

    @property
    @abstractmethod
    def invested(self) -> Floats:
        """The median amount at each age. Today's is certain."""

    @property
    @abstractmethod
    def savings(self) -> Distribution:
        """Before that year's payments."""

    @property
    @abstractmethod
    def draw(self) -> Distribution:
        """From the savings, before tax."""

    @property
    @abstractmethod
    def secure_income(self) -> Floats:
        """Before tax."""

    @property
    @abstractmethod
    def secure_income_after_tax(self) -> Floats: ...

    @property
    @abstractmethod
    def state_pensions(self) -> Floats:
        """The household's, as a means test leaves them with the median income."""

    @property
    @abstractmethod
    def annuity_income(self) -> Distribution:
        """Of the annuities that are bought, today or later."""

    @property
    @abstractmethod
    def purchase_price(self) -> Distribution:
        """What is paid for them."""

    @property
    @abstractmethod
    def income(self) -> Distribution:
        """Before tax."""

    @property
    @abstractmethod
    def spending(self) -> Distribution:
        """The income after tax."""

    @property
    @abstractmethod
    def lump_sum(self) -> Distribution: ...

    @property
    @abstractmethod
    def lump_sum_after_tax(self) -> float:
        """Of the median lump sum."""

    @property
    @abstractmethod
    def death_sum(self) -> Distribution:
        """What the heirs get at the last death."""

    @property
    @abstractmethod
    def _pensions_left(self) -> tuple[Floats, Floats]:
        """Their share of the median death sum, and the rate of the heirs' own tax on them."""

    @property
    @abstractmethod
    def forfeit(self) -> float:
        """Of the savings, if the last death is this year."""

    @property
    @abstractmethod
    def bad_years_fall(self) -> float:
        """What 1 full year in 20 takes from today's investments."""

    @property
    @abstractmethod
    def loss_chance_at_retirement(self) -> float:
        """That the savings then buy less than what went into them."""

    @abstractmethod
    def paying(self, wanted: float) -> Self:
        """Drawing what leaves `wanted` after tax while the savings last, and investing as this."""

    @abstractmethod
    def without_savings(self, year: int) -> Floats:
        """By state, in today's money: the median income after tax once nothing can be drawn."""

    @abstractmethod
    def card(self) -> Card: ...

    @abstractmethod
    def incomes_at(self, age: int, *, after_tax: bool = False) -> Floats:
        """On every path at one age, in rising order."""

    @abstractmethod
    def reach_of(self, goal: float, *, after_tax: bool) -> Reach: ...

    @abstractmethod
    def leanest_income(self) -> float:
        """What every year reaches with the goal's chance, in today's money and the goal's terms."""

    @abstractmethod
    def spending_sample(self) -> Floats:
        """In today's money, by year, on paths that each stand for an equal share."""

    @abstractmethod
    def money_back(self) -> tuple[Floats, Floats]:
        """In today's money, by year and life: what the savings pay, and what a death leaves."""

    @abstractmethod
    def left_to_heirs(self, paths: AnyPaths) -> Floats:
        """In today's money and after tax, by year and place, on this plan's or a survivor's."""

    @abstractmethod
    def lived_through(self, growth: Floats, inflation: Floats) -> tuple[Floats, Floats]:
        """The savings and the spending in today's money, by year and by life.

        Each life has its own real `growth[year, life, asset]` and `inflation[year, life]`.
        """

    @abstractmethod
    def invested_for(self, survivor: int) -> Distribution:
        """What that survivor has, if the other dies at that age."""

    @abstractmethod
    def alone(self, survivor: int, year: int, years: int = 1) -> Distribution:
        """A survivor's spending, for up to `years` after a death in `year`."""

    @abstractmethod
    def left_alone(self, survivor: int) -> Survivor: ...
