"""What comes in and goes out whatever the markets do, by year and by who is alive."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.assumptions.countries.facts import Bends, Incomes
from core.household import career
from core.household.flows import Flow
from core.household.members import Household
from core.numerics.arrays import Flags, Floats, Integers


@dataclass(frozen=True)
class CashFlows:
    """In today's money and before tax. Unless said otherwise, by state and year."""

    state_pensions: Floats
    """After any means test, if nothing is drawn."""
    other_incomes: Floats
    pay: Floats
    """Less what is paid in."""
    people: Incomes
    """Those three by person, state and year, as the country's rules see them."""
    premiums: Floats
    """By person and year, while that person lives."""
    windfalls: Floats
    """By year."""
    expenses: dict[int, Floats]
    """By the flow's place in the list, and year."""

    @classmethod
    def of(
        cls, client: Household, states: Flags, length: int, inflation: ArrayLike | None = None
    ) -> "CashFlows":
        """`states` say who is alive. Incomes meet `inflation`, by state and year, if given."""
        years, alive = np.arange(length), states.T[..., None]
        own_pensions, inherited, pay, taxed, untaxed = np.zeros((5, *alive.shape[:2], len(years)))
        premiums, entitled = np.zeros((2, len(alive), len(years)))
        windfalls, expenses = np.zeros(len(years)), {}

        def after_death_of(owner: int) -> Flags:
            return alive & ~alive[owner]

        for owner, person in enumerate(client.people):
            working, paying = years < person.working_years, years < person.paying_years
            salary = working * career.salary_after(person, np.minimum(years, person.working_years))
            premiums[owner] = paying * person.total_contribution_rate * salary
            premiums[owner, 0] *= person.year_left if client.payout_year else 1.0
            pay[owner] = alive[owner] * (salary - paying * person.own_contribution_rate * salary)
            entitled[owner] = person.age + years >= career.state_pension_age(person)
            pension = entitled[owner] * career.state_pension(person)
            own_pensions[owner] = alive[owner] * pension
            inherited += after_death_of(owner) * client.survivors_state_pension * pension

        assumed = client.assumptions.inflation
        for index, flow in enumerate(client.flows):
            ages = client.owner_of(flow).age + years
            if flow.kind == "income":
                amounts = real_amounts(flow, ages, assumed if inflation is None else inflation)
                owner, incomes = int(flow.owner == "partner"), taxed if flow.taxable else untaxed
                incomes[owner] += alive[owner] * amounts
                incomes += after_death_of(owner) * flow.survivor_share * amounts
            elif flow.kind == "windfall":
                windfalls += real_amounts(flow, ages, assumed)
            else:
                from_savings = years >= flow.from_pay * client.payout_year
                expenses[index] = real_amounts(flow, ages, assumed) * from_savings
        people = Incomes(
            alive=alive,
            of_pension_age=alive & (entitled[:, None] > 0),
            by_the_rules=np.array([[[person.state_pension is None]] for person in client.people]),
            state_pension=own_pensions,
            inherited=inherited,
            pay=pay,
            pensions=taxed,
            year=client.this_year + years,
            this_year=client.this_year,
            inflation=assumed,
            region=client.region,
        )
        totals = (client.rules.state_pensions(people, Bends()), taxed + untaxed, pay)
        state_pensions, other_incomes, all_pay = (each.sum(axis=0) for each in totals)
        return cls(state_pensions, other_incomes, all_pay, people, premiums, windfalls, expenses)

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
    return np.cumprod(kept, axis=-1) / kept
