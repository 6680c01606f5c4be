"""What the plan promises for certain: expenses, the income floor and a fixed death sum.

No lognormal asset can back a promise, so each is paid for today at the safe rate: from the savings
first, and then from the earliest premiums. The floor and the cover are bought from the insurer.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.household.wishes import Wishes
from core.numerics.arrays import Floats, Integers
from core.plan.ledger.cash_flows import CashFlows
from core.plan.ledger.taxation import Taxation
from core.plan.solver.lives import Lives
from core.plan.solver.net_income import NetIncome
from core.text.formatting import plain_number, round_down
from core.text.translation import tr

_ROUNDING = 1 + 1e-9


@dataclass(frozen=True)
class Guarantees:
    annuity: Floats
    """By state and year: what tops the secure income up to the floor."""
    death_sum: Floats
    """By year, on the last death."""
    price: float
    """Of those two."""
    cover_price: float
    set_aside: Floats
    """By year: the expenses, with the tax on drawing them in whichever state that is highest."""
    reserve: float
    """What that costs today."""
    lump_sum: float
    """What the money for those adds to the lump sum, which is a share of all the savings."""
    from_savings: float
    pledged: Floats
    """By year, the share of the premiums that pays for the rest."""

    @classmethod
    def none(cls, lives: Lives) -> "Guarantees":
        annuity, nothing = np.zeros((len(lives.alive), lives.years)), np.zeros(lives.years)
        return cls(annuity, nothing, 0.0, 0.0, nothing, 0.0, 0.0, 0.0, nothing)

    @property
    def floor_price(self) -> float:
        return self.price - self.cover_price


def buy_guarantees(client: Wishes, insured: Lives, taxation: Taxation) -> Guarantees:
    flows, years = taxation.flows, np.arange(insured.years)
    death_sum = _fixed_cover(client, years)
    if not (client.income_floor or flows.expenses or death_sum.any()):
        return Guarantees.none(insured)
    discount = np.exp(-client.riskless_rate * years)
    price_of_one = insured.chances * discount
    premiums = (insured.alive @ flows.premiums * price_of_one).sum(axis=0)
    incomes = flows.incomes

    def annuity_for(floor: float) -> Floats:
        return taxation.gross_income.draw_for(floor * floor_shares(client, insured))

    annuity, set_aside = annuity_for(client.income_floor), np.zeros(len(years))
    if flows.expenses:
        means_by_then = client.total_savings + np.cumsum(premiums)
        net = taxation.net_income(annuity)
        set_aside = _set_aside(client, flows, net, discount, means_by_then)
    reserve = float(set_aside @ discount)
    means = max(client.total_savings + float(premiums.sum()) - reserve, 0.0)

    cover_price = _cover_price(client, death_sum * discount) if death_sum.any() else 0.0
    if cover_price > means:
        most = as_a_limit(client.death_sum_amount * means / cover_price)
        reason = tr("The savings and premiums insure at most {amount}.", amount=most)
        raise InputError("death_sum_amount", reason)

    def price_with(floor: float) -> float:
        return cover_price + float((annuity_for(floor) * price_of_one).sum())

    price = price_with(client.income_floor)
    if price > means * _ROUNDING:
        raise floor_out_of_reach(client, insured, incomes, price_with, means)

    first, share = client.payout_year, taxation.lump_sum_share
    held_until_then = (
        price - cover_price * (first > 0) + float(set_aside[first:] @ discount[first:])
    )
    lump_sum = min(share * held_until_then / max(1 - share, 1e-15), max(means - price, 0.0))
    owed = price + reserve + lump_sum
    from_savings = min(owed, client.total_savings)
    still_owed = np.maximum(owed - from_savings - (np.cumsum(premiums) - premiums), 0.0)
    pledged = np.minimum(still_owed, premiums) / np.maximum(premiums, 1e-300)
    return Guarantees(
        annuity,
        death_sum,
        price,
        cover_price,
        set_aside,
        reserve,
        lump_sum / discount[first],
        from_savings,
        pledged,
    )


def floor_out_of_reach(
    client: Wishes,
    insured: Lives,
    incomes: Floats,
    price_with: Callable[[float], float],
    means: float,
) -> InputError:
    # Up to the lowest secure income the floor is free, and the search would stall there.
    counts = (shares := floor_shares(client, insured)) * insured.chances > 0
    free = highest = float((incomes[counts] / shares[counts]).min())
    if price_with(free) < means:
        from scipy.optimize import brentq  # Too slow to import for the first plan.

        highest = brentq(lambda floor: price_with(floor) - means, free, client.income_floor)
    reason = tr("The highest floor within reach is {amount} a year.", amount=as_a_limit(highest))
    return InputError("income_floor", reason)


def floor_shares(client: Wishes, lives: Lives) -> Floats:
    """By state and year. A survivor's floor falls with their needs."""
    return np.outer(needs(client, lives), np.arange(lives.years) >= client.payout_year)


def needs(client: Wishes, lives: Lives) -> Floats:
    """By state, against those of the whole household."""
    return np.where(lives.alive.all(axis=1), 1.0, client.survivor_need)


def grossed_up(expenses: Floats, net: NetIncome) -> Floats:
    """By state and year, the draw that leaves the `expenses` after tax."""
    return net.draw_for(net.without_a_draw + expenses)


def as_a_limit(amount: float) -> str:
    """Rounded down and written as it is typed, so that entering it works."""
    return plain_number(float(round_down(amount)), 12, grouped=False)


def _set_aside(
    client: Wishes, flows: CashFlows, net: NetIncome, discount: Floats, means_by_then: Floats
) -> Floats:
    def is_affordable(expenses: Floats) -> bool:
        costs = np.cumsum(grossed_up(expenses, net).max(axis=0) * discount)
        return bool(np.all(costs <= means_by_then * _ROUNDING))

    if most := first_unaffordable(client, flows, is_affordable):
        reason = tr(
            "The savings, and what is paid in by then, can meet at most {amount} of this.",
            amount=most[1],
        )
        way_out = tr("If the savings are split into products, the income can help to pay.")
        raise InputError(most[0], f"{way_out} {reason}")
    return grossed_up(np.sum(list(flows.expenses.values()), axis=0), net).max(axis=0)


def first_unaffordable(
    client: Wishes, flows: CashFlows, is_affordable: Callable[[Floats], bool]
) -> tuple[str, str] | None:
    """The input of the first expense that is too much, and the most that it could be."""
    if is_affordable(np.sum(list(flows.expenses.values()), axis=0)):
        return None
    earlier = np.zeros(len(flows.windfalls))
    for index, amounts in flows.expenses.items():  # noqa: B007
        if not is_affordable(earlier + amounts):
            break
        earlier += amounts
    low, high = 0.0, 1.0
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if is_affordable(earlier + middle * amounts) else (low, middle)
    most = round(low * client.flows[index].amount / _ROUNDING**2, 2)
    return f"flows.{index}.amount", as_a_limit(most)


def _fixed_cover(client: Wishes, years: Integers) -> Floats:
    covered = client.age + years < (client.cover_end_age or np.inf)
    return (client.heirs_rule == "fixed") * client.death_sum_amount * covered


def _cover_price(client: Wishes, discounted_sums: Floats) -> float:
    """The margin loads the price. On the mortality, it would cheapen cover at negative rates."""
    on_basis = Lives(tuple(person.basis_lifetime for person in client.people))
    return (1 + client.assumptions.insurer_margin) * float(on_basis.ends @ discounted_sums)
