"""What savings are worth at the horizon, and what follows it: both from the closed form.

V(T, x) = exp(−ρT) · ā^a · u(x + g), which is ā years of the utility of the income (x + g)/ā.
"""

from dataclasses import dataclass, replace

import numpy as np

from core.closed_form import model as closed_form
from core.closed_form.model import ClosedForm
from core.errors import InputError
from core.household.client import Client
from core.numerics.arrays import Floats
from core.numerics.progress import Progress
from core.plan.ledger.one_pot import PotLedger
from core.plan.solver.lives import ALL


@dataclass(frozen=True)
class Beyond:
    """The closed form's means at each birthday from the horizon on."""

    ages: list[int]
    allocation: Floats
    income: Floats
    death_sum: Floats
    savings: Floats


@dataclass(frozen=True)
class EndEffect:
    year: int
    closed: ClosedForm
    """For the client's whole life; only its ratios are used. Its g is net of a fixed death sum."""
    fixed_cover: Floats
    reserve: float
    """The savings that the rest of a fixed death sum needs, beyond the premiums to come."""

    @classmethod
    def of(cls, ledger: PotLedger, impatience: float, year: int) -> "EndEffect":
        client = ledger.client
        # The closed form has no rule that leaves the account, so years of income stand in.
        bequest_years = client.wanted_bequest_years + client.heirs_share * client.bequest_years
        closed = _closed_form(ledger, impatience, bequest_years)
        cover = ledger.guarantees.death_sum
        price = _values_by_year(
            ledger, cover * cover_loading(client) * client.basis_lifetime.death_chance
        )
        premiums = _values_by_year(ledger, ledger.premiums[ALL])
        closed = replace(closed, future_income=closed.future_income - price[: len(closed.wealth)])
        return cls(year, closed, cover, max(float(price[year] - premiums[year]), 0.0))

    @property
    def annuity_factor(self) -> float:
        return float(self.closed.annuity_factor[self.year])

    @property
    def future_income(self) -> float:
        return float(self.closed.future_income[self.year])

    def beyond(self, mean_savings: float) -> Beyond:
        """Every decision is linear in the wealth, so the mean savings give the means."""
        client, later = self.closed.client, slice(self.year, None)
        growth = self.closed.wealth / (self.closed.wealth[self.year] or 1.0)
        before = replace(self.closed, wealth=growth * (mean_savings + self.future_income))
        after, payout = before, client.working_years
        savings = before.savings
        if payout >= self.year and before.wealth[payout] > 0:
            kept = 1 - client.lump_sum_share * max(savings[payout], 0) / before.wealth[payout]
            after = replace(before, wealth=before.wealth.copy())
            after.wealth[payout:] *= kept
            savings[payout + 1 :] = after.savings[payout + 1 :]
        return Beyond(
            ages=after.ages[later],
            allocation=after.allocation[later],
            income=after.income[later],
            death_sum=(after.death_sum + self.fixed_cover[: len(savings)])[later],
            savings=savings[later],
        )


def cover_loading(client: Client) -> Floats:
    """What a survivor pays for fixed cover at each birthday, over its cost on the basis.

    The cover is worth (1 + margin) times its price on the basis. The second factor spreads that
    over the insurer's survivors, of whom the margin leaves more than the basis does.
    """
    margin = client.assumptions.insurer_margin
    return (1 + margin) * client.basis_lifetime.survival**margin


def _closed_form(ledger: PotLedger, impatience: float, bequest_years: float) -> ClosedForm:
    def investing(invest: str) -> ClosedForm:
        changes = {
            "impatience": impatience,
            "death_sum": "optimal",
            "bequest_years": bequest_years,
            "invest": invest,
        }
        inputs = Client.model_construct(**dict(ledger.client) | changes)
        return closed_form.compute(inputs, Progress())

    try:
        return investing("optimal")
    except InputError:  # It would borrow without limit; the presenter warns of the stand-in.
        return investing("safe")


def _values_by_year(ledger: PotLedger, flows: Floats) -> Floats:
    """At each birthday, the insurer's price of the `flows` from then on."""
    years = np.arange(len(flows))
    prices = ledger.insured.chances[ALL] * np.exp(-ledger.client.riskless_rate * years)
    return np.cumsum((flows * prices)[::-1])[::-1] / np.maximum(prices, 1e-300)
