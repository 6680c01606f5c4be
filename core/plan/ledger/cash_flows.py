"""What comes in and goes out whatever the markets do, by year and by who is alive."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.household import career
from core.household.flows import Flow
from core.household.members import Household
from core.numerics.arrays import Flags, Floats, Integers
from core.plan.solver.lives import Lives


@dataclass(frozen=True)
class CashFlows:
    """In today's money and before tax. Unless said otherwise, by state and year."""

    state_pensions: Floats
    other_incomes: Floats
    pay: Floats
    """Less what is paid in."""
    taxable: Floats
    """By state, person and year: the part of those three on which each is taxed."""
    premiums: Floats
    """By person and year, while that person lives."""
    windfalls: Floats
    """By year."""
    expenses: dict[int, Floats]
    """By the flow's place in the list, and year."""

    @classmethod
    def of(cls, client: Household, lives: Lives, inflation: ArrayLike | None = None) -> "CashFlows":
        """Incomes meet `inflation`, by year, in place of the assumed one."""
        years, alive = np.arange(lives.years), lives.alive
        state_pensions, other_incomes, pay = np.zeros((3, len(alive), len(years)))
        taxable = np.zeros((*alive.shape, len(years)))
        premiums, windfalls = np.zeros((alive.shape[1], len(years))), np.zeros(len(years))
        expenses = {}

        def receive(
            total: Floats, amounts: Floats, owner: int, survivor_share: float, taxed: bool = True
        ) -> None:
            shares = alive * np.where(alive[:, [owner]], 0.0, survivor_share)
            shares[:, owner] = alive[:, owner]
            received = shares[:, :, None] * amounts
            total += received.sum(axis=1)
            taxable[:] += taxed * received

        for owner, person in enumerate(client.people):
            working = years < person.working_years
            salary = working * career.salary_after(person, np.minimum(years, person.working_years))
            premiums[owner] = (
                (years < person.paying_years) * person.total_contribution_rate * salary
            )
            receive(pay, salary - premiums[owner], owner, 0.0)
            entitled = person.age + years >= career.state_pension_age(person)
            pension = entitled * career.state_pension(person)
            receive(state_pensions, pension, owner, client.state_pension_survivor_share)

        assumed = client.assumptions.inflation
        for index, flow in enumerate(client.flows):
            ages = client.owner_of(flow).age + years
            if flow.kind == "income":
                amounts = real_amounts(flow, ages, assumed if inflation is None else inflation)
                owner = int(flow.owner == "partner")
                receive(other_incomes, amounts, owner, flow.survivor_share, flow.taxable)
            elif flow.kind == "windfall":
                windfalls += real_amounts(flow, ages, assumed)
            else:
                from_savings = years >= flow.from_pay * client.payout_year
                expenses[index] = real_amounts(flow, ages, assumed) * from_savings
        return cls(state_pensions, other_incomes, pay, taxable, premiums, windfalls, expenses)

    @property
    def incomes(self) -> Floats:
        return self.state_pensions + self.other_incomes + self.pay


def real_amounts(flow: Flow, ages: Integers, inflation: ArrayLike) -> Floats:
    paid = (ages >= flow.from_age) & (ages <= flow.last_age)
    return flow.amount * paid * buying_power(flow.indexation, inflation, paid)


def buying_power(indexation: float, inflation: ArrayLike, paid: Flags) -> Floats:
    """Of each year's payment, against the first one's."""
    rises = np.asarray(inflation)
    kept = np.where(paid, (1 + indexation * rises) / (1 + rises), 1.0)
    return np.cumprod(kept) / kept
