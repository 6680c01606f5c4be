"""What the plan promises for certain: the income floor and a fixed death sum.

No lognormal asset can back a promise, so both are bought from the insurer, at the safe rate and
with its margin: from the savings first, and then from the earliest premiums.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from core.errors import InputError
from core.household import career
from core.household.client import Client
from core.mortality.curve import FINAL_AGE
from core.numerics.arrays import Floats
from core.text.formatting import round_down


@dataclass(frozen=True)
class Guarantees:
    """Each array has a value for every birthday from today's."""

    state_pension: Floats
    annuity: Floats
    death_sum: Floats
    from_savings: float
    from_premiums: Floats
    price: float


def yearly_premiums(client: Client) -> Floats:
    years = np.arange(len(client.ages))
    salary = career.salary_after(client, np.minimum(years, client.working_years))
    return np.where(years < client.working_years, client.total_contribution_rate * salary, 0.0)


def cover_loading(client: Client) -> Floats:
    """What a survivor pays for fixed cover at each birthday, over its cost on the basis.

    The cover is worth (1 + margin) times its price on the basis. Loading the mortality instead
    would make lifelong cover cheaper at a negative safe rate. The second factor spreads that price
    over the insurer's survivors, of whom the margin leaves more than the basis does.
    """
    margin = client.assumptions.insurer_margin
    return (1 + margin) * client.basis_lifetime.survival**margin


def cover_rates(client: Client) -> Floats:
    """The price at each birthday of a fixed death sum of 1 for the year."""
    return cover_loading(client) * client.basis_lifetime.death_chance


def buy_guarantees(client: Client, premiums: Floats) -> Guarantees:
    ages = np.array(client.ages)
    survival = client.insured_lifetime.survival
    price_of_one = survival * np.exp(-client.riskless_rate * (ages - client.age))
    retired = ages >= client.retirement_age
    entitled = retired & (ages >= career.state_pension_age(client))
    state_pension = entitled * career.state_pension(client)
    means = client.savings + float(premiums @ price_of_one)

    covered = (client.death_sum == "fixed") & (ages < (client.cover_end_age or FINAL_AGE))
    price_of_cover = float((covered * cover_rates(client)) @ price_of_one)
    cover_price = client.death_sum_amount * price_of_cover
    if cover_price > means:
        most = round_down(means / price_of_cover)
        raise InputError("death_sum_amount", f"The savings and premiums insure at most {most:f}.")

    def annuity_for(floor: float) -> Floats:
        return retired * np.maximum(floor - state_pension, 0.0)

    def price_with(floor: float) -> float:
        return cover_price + float(annuity_for(floor) @ price_of_one)

    price = price_with(client.income_floor)
    if price > means * (1 + 1e-9):
        # Up to the lowest state pension the floor is free, and the search would stall there.
        free = float(state_pension[retired].min())
        highest = brentq(lambda floor: price_with(floor) - means, free, client.income_floor)
        raise InputError(
            "income_floor", f"The highest floor within reach is {round_down(highest):f} a year."
        )

    from_savings = min(price, client.savings)
    values = premiums * price_of_one
    still_owed = np.maximum(price - from_savings - (np.cumsum(values) - values), 0.0)
    return Guarantees(
        state_pension=state_pension,
        annuity=annuity_for(client.income_floor),
        death_sum=covered * client.death_sum_amount,
        from_savings=from_savings,
        from_premiums=np.minimum(premiums, still_owed / np.maximum(price_of_one, 1e-300)),
        price=price,
    )
