"""What comes in and goes out whatever the markets do, by year and by who is alive."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from core.assumptions.countries.facts import Bends, Earnings, Incomes
from core.household import career
from core.household.circumstances import Circumstances
from core.household.flows import Flow
from core.household.members import Household
from core.numerics.arrays import Flags, Floats, Integers
from core.text.dates import birthday

_DAYS_A_YEAR, _A_DAY_OR_TWO = 365.25, 0.005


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
        premiums, entitled, salaries, paid_in = np.zeros((4, len(alive), len(years)))
        people, rules = client.people, client.rules
        windfalls, expenses = np.zeros(len(years)), {}

        def after_death_of(owner: int) -> Flags:
            return alive & ~alive[owner]

        for owner, person in enumerate(people):
            working, paying = years < person.working_years, years < person.paying_years
            salary = working * career.salary_after(person, np.minimum(years, person.working_years))
            premiums[owner] = paying * person.total_contribution_rate * salary
            premiums[owner, 0] *= client.first_year_of(person)
            premiums[owner] *= share_invested(client, person)
            salaries[owner], paid_in[owner] = salary, paying * person.own_contribution_rate * salary
            pay[owner] = alive[owner] * (salary - paid_in[owner])
            entitled[owner] = _part_with_state_pension(client, person, years)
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
        pension_ages = [
            [[(career.statutory_pension_age(each) or each.retirement_age) - each.age]]
            for each in people
        ]
        earnings = Earnings(
            alive * salaries[:, None],
            alive * paid_in[:, None],
            np.array([[[each.self_employed]] for each in people]),
            np.array(pension_ages) - years,
        )
        as_taxed = Incomes(
            alive=alive,
            of_pension_age=alive & (entitled[:, None] > 0),
            by_the_rules=np.array([[[person.state_pension is None]] for person in people]),
            state_pension=own_pensions,
            inherited=inherited,
            pay=pay,
            pensions=taxed,
            year=client.this_year + years,
            this_year=client.this_year,
            inflation=assumed,
            region=client.region,
            pension_part=entitled[:, None],
            are_married=client.are_married,
            earnings=earnings if client.has_full_rules and salaries.any() else None,
        )
        totals = (rules.state_pensions(as_taxed, Bends()), taxed + untaxed, pay)
        state_pensions, other_incomes, all_pay = (each.sum(axis=0) for each in totals)
        flows = cls(state_pensions, other_incomes, all_pay, as_taxed, premiums, windfalls, expenses)
        return flows if benefit_year(client) is None else flows.claiming(client)

    def claiming(self, client: Household) -> "CashFlows":
        """For a `client` who differs only in when a benefit begins."""
        first, years = benefit_year(client), np.arange(len(self.windfalls))
        people = replace(self.people, claims_benefit=None if first is None else years >= first)
        state_pensions = client.rules.state_pensions(people, Bends()).sum(axis=0)
        return replace(self, people=people, state_pensions=state_pensions)

    @property
    def whole_pension_years(self) -> Integers:
        """By person, the first in which their state pension is due throughout."""
        return (np.asarray(self.people.pension_part)[:, 0] < 1).sum(axis=1)

    @property
    def incomes(self) -> Floats:
        return self.state_pensions + self.other_incomes + self.pay


def benefit_year(client: Household) -> int | None:
    """From which the country's benefit is counted. Only accounts can keep to its wealth limit."""
    if client.benefit_age is None or not (client.accounts and client.rules.benefit):
        return None
    return max(client.benefit_age - client.age, client.payout_year)


def share_invested(client: Household, person: Circumstances) -> float:
    """What social contributions leave of that person's payments into a pension."""
    counts = client.has_full_rules and client.own_bands is None
    return client.rules.share_invested(is_self_employed=person.self_employed) if counts else 1.0


def _part_with_state_pension(client: Household, person: Circumstances, years: Integers) -> Floats:
    """Of each of the plan's years. Without the plan's day, they run from birthday to birthday."""
    born, due = person.date_of_birth, career.state_pension_day(person)
    if not (client.has_full_rules and born and due):
        return (person.age + years >= career.state_pension_age(person)).astype(float)
    today = person.day_at_this_age or birthday(born, person.age)
    ends = client.first_year + years
    parts = (ends - (due - today).days / _DAYS_A_YEAR) / np.diff(ends, prepend=0.0)
    parts = parts.clip(0.0, 1.0) if due > today else np.ones(len(years))
    return np.where(np.abs(parts - parts.round()) < _A_DAY_OR_TWO, parts.round(), parts)


def real_amounts(flow: Flow, ages: Integers, inflation: ArrayLike) -> Floats:
    paid = (ages >= flow.from_age) & (ages <= flow.last_age)
    return flow.amount * paid * buying_power(flow.indexation, inflation, paid)


def buying_power(indexation: float, inflation: ArrayLike, paid: Flags) -> Floats:
    """Of each year's payment, against the first one's."""
    rises = np.asarray(inflation)
    kept = np.where(paid, (1 + indexation * rises) / (1 + rises), 1.0)
    return np.cumprod(kept, axis=-1) / kept
