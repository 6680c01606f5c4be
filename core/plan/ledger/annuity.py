"""A life annuity that the client buys: what it pays, and its price."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from core.errors import InputError
from core.household.client import Client
from core.household.health import mortality_multiple
from core.mortality.lifetime import Lifetime
from core.numerics.arrays import Floats
from core.plan.ledger.cash_flows import buying_power
from core.plan.solver.fork import Exchange
from core.plan.solver.lives import ALL, Lives
from core.text.translation import tr


@dataclass(frozen=True)
class Annuity:
    """It pays yearly in advance. Amounts are for a first payment of 1, in today's money."""

    year: int
    payments: Floats
    """By state and year."""
    to_heirs: Floats
    """By year: what is left of the guarantee at the last death, as one sum."""
    insurers_rates: Floats
    """By the state at the purchase: the first payment for each 1 paid, if its owner lives."""
    quote: float = 1.0
    """The rate on offer, over the insurer's."""
    owner: int = 0
    """The person on whose life it is."""

    @classmethod
    def at_cost(
        cls,
        client: Client,
        insured: Lives,
        year: int,
        inflation: ArrayLike | None = None,
        owner: int = 0,
    ) -> "Annuity":
        """It meets `inflation`, by year, in place of the assumed one."""
        years = np.arange(insured.years) - year
        inflation = client.assumptions.annuities_inflation if inflation is None else inflation
        amounts = (years >= 0) * buying_power(client.purchase_indexation, inflation, years >= 0)
        guaranteed = years < client.purchase_guarantee_years
        to_partner = np.where(guaranteed, 1.0, client.purchase_survivor_share)
        payments = amounts * np.where(insured.alive[:, [owner]], 1.0, to_partner)
        discount = np.exp(-client.riskless_rate * years)
        certain = amounts * guaranteed * discount
        to_heirs = (years >= 0) * np.append(np.cumsum(certain[:0:-1])[::-1], 0.0) / discount

        def price(people: tuple[Lifetime, ...]) -> float:
            lives = Lives(tuple(life.from_age(life.age + year) for life in people))
            later = slice(year, year + lives.years)
            paid = (lives.chances * payments[: len(lives.states), later]).sum(axis=0)
            return float((paid + lives.ends * to_heirs[later]) @ discount[later])

        prices = [price(insured.people), *[np.inf] * 2 * client.has_partner]
        if client.has_partner:
            prices[1 + owner] = price((insured.people[owner],))
        if client.purchase_enhanced:  # Only the payments on the owner's life become cheaper.
            uplift = client.rules.health_uplift(mortality_multiple(client.people[owner]))
            less = prices[(1 + owner) * client.has_partner] * uplift / (1 + uplift)
            prices = [each - less for each in prices]
        return cls(year, payments, to_heirs, 1 / np.array(prices), owner=owner)

    @classmethod
    def offered(
        cls,
        client: Client,
        insured: Lives,
        year: int | None = None,
        owner: int = 0,
        usual_year: int | None = None,
    ) -> "Annuity":
        """A quote holds at its own age, and moves with the insurer's price at others."""
        own = cls.at_cost(client, insured, purchase_year(client, usual_year), owner=owner)
        quote = (client.purchase_rate or own.rate) / own.rate
        then = own if year is None else cls.at_cost(client, insured, year, owner=owner)
        return replace(then, quote=quote)

    def eroded(self, client: Client, insured: Lives, inflation: Floats) -> "Annuity":
        """At the price that was paid, it meets as much more as `inflation` is above the assumed."""
        allowed_for = client.assumptions.annuities_inflation - client.assumptions.inflation
        other = self.at_cost(client, insured, self.year, inflation + allowed_for, self.owner)
        return replace(self, payments=other.payments, to_heirs=other.to_heirs)

    @property
    def rate(self) -> float:
        """While everyone is alive."""
        return self.quote * float(self.insurers_rates[ALL])

    def bought_with(self, share: float) -> Exchange:
        rates = share * self.quote * self.insurers_rates
        return Exchange(self.year, share * (rates > 0), rates, self.payments, self.to_heirs)


def purchase_year(client: Client, usual_year: int | None = None) -> int:
    """Checked on use: a stored client must still open once the age has passed."""
    if client.purchase_age is None:
        return client.payout_year if usual_year is None else usual_year
    if client.purchase_age < client.age:
        raise InputError(
            "purchase_age", tr("That is in the past: the client is {age}.", age=client.age)
        )
    if client.purchase_age > (last := client.ages[client.account_years - 1]):
        raise InputError("purchase_age", tr("The plan has no savings after {age}.", age=last))
    return client.purchase_age - client.age
