"""The pension gap (Milazzo and Vigna, 2018): its size, and how much of it a fund can close."""

import contextlib
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.gap.break_even import BreakEven, break_evens
from core.gap.chase import STEPS_PER_YEAR, Strategy, simulate_funds, strategy_for
from core.gap.shortfall import Outlook, Shortfall
from core.household import career
from core.household.client import Client
from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.numerics.progress import Progress

_OTHER_RETIREMENT_AGES = (-5, -2, 2, 5)


@dataclass(frozen=True)
class Outcome:
    """What retiring at one age gives, in the terms of money that the client chose."""

    shortfall: Shortfall
    target: float
    state_pension: float
    total_pensions: Floats
    """On every path, in rising order."""

    @classmethod
    def of(cls, shortfall: Shortfall, final_funds: Floats) -> "Outcome":
        index = float(shortfall.client.price_index(shortfall.client.working_years))
        totals = shortfall.state_pension + np.sort(final_funds) / shortfall.fund_per_pension
        return cls(
            shortfall, index * shortfall.target, index * shortfall.state_pension, index * totals
        )

    @property
    def gap(self) -> float:
        return self.target - self.state_pension

    @property
    def total_pension(self) -> Distribution:
        return Distribution.of_sorted(self.total_pensions)


@dataclass(frozen=True)
class PensionGap(Outcome):
    strategy: Strategy
    fund: Distribution
    fund_target: Floats
    risky_share: Distribution
    by_retirement_age: list[Outcome]
    break_evens: list[BreakEven]

    @property
    def needs_remedy(self) -> bool:
        return self.shortfall.outlook in (Outlook.OUT_OF_REACH, Outlook.NOTHING_SAVED)

    @property
    def share_closed(self) -> Distribution | None:
        """The share of the gap that the fund's pension fills; above 1 when it fills more."""
        pension, gap = self.state_pension, self.gap
        return self.total_pension.map(lambda total: (total - pension) / gap) if gap > 0 else None


def compute(client: Client, progress: Progress) -> PensionGap:
    shortfall = Shortfall.of(client)
    strategy = strategy_for(shortfall)
    funds = np.sort(simulate_funds(shortfall, strategy))
    chosen = Outcome.of(shortfall, funds[-1])
    index = client.price_index(range(len(funds)))

    outcomes = [chosen]
    for step in _OTHER_RETIREMENT_AGES:
        progress.check()
        if client.working_years and (other := _retiring_at(client, client.retirement_age + step)):
            outcomes.append(Outcome.of(other, simulate_funds(other, strategy_for(other))[-1]))

    return PensionGap(
        **vars(chosen),
        strategy=strategy,
        fund=Distribution.of_sorted(funds) * index,
        fund_target=strategy.targets[::STEPS_PER_YEAR] * index,
        risky_share=Distribution.of(strategy.risky_share(funds)),
        by_retirement_age=sorted(outcomes, key=lambda each: each.shortfall.client.retirement_age),
        break_evens=break_evens(client),
    )


def _retiring_at(client: Client, age: int) -> Shortfall | None:
    """None for an age that this client cannot choose."""
    if age > client.age:
        with contextlib.suppress(InputError):
            return Shortfall.of(career.retiring_at(client, age))
    return None
