"""Whose income a draw is, and so how it is taxed."""

from dataclasses import dataclass

import numpy as np

from core.assumptions.tax import TaxRules
from core.household.wishes import Wishes
from core.numerics.arrays import Floats
from core.plan.ledger.cash_flows import CashFlows
from core.plan.solver.lives import ALL, Lives
from core.plan.solver.net_income import NetIncome

_NO_SHARE = 1e-9


@dataclass(frozen=True)
class Taxation:
    """The pots are drawn in proportion to all that has been paid into each, at the safe rate."""

    rules: TaxRules
    flows: CashFlows
    shares: Floats
    """By state, person and year: how much of a draw is that person's taxable income."""
    lump_sum_share: float
    """Of the whole pot, since savings outside the pension give no lump sum."""

    @classmethod
    def of(cls, client: Wishes, lives: Lives, flows: CashFlows) -> "Taxation":
        first = client.payout_year
        discount = np.exp(-client.riskless_rate * np.arange(lives.years))
        paid_in = np.vstack([flows.premiums, flows.windfalls]) * discount
        opening = np.array([*(person.savings for person in client.people), client.free_savings])
        before_payout = opening + paid_in[:, :first].sum(axis=1)
        lump_sums = client.lump_sum_share * before_payout[:-1]
        paid_in[:, 0] += opening
        paid_in[:-1, first] -= lump_sums
        pots = np.maximum(np.cumsum(paid_in, axis=1), 0.0)
        own = pots[:-1] / np.maximum(pots.sum(axis=0), 1e-300)
        shares = lives.alive[:, :, None] * own.sum(axis=0)  # A survivor inherits the other's.
        shares[ALL] = own
        outside = before_payout[-1] / before_payout.sum() if before_payout[-1] else 0.0
        return cls(client.tax_rules, flows, shares, client.lump_sum_share * (1 - outside))

    def net_income(self, pension: Floats, expenses: Floats | float = 0.0) -> NetIncome:
        """With a further `pension` that is taxed like a draw, part of which goes to `expenses`."""
        income = self.flows.incomes + pension - expenses
        taxable = self.flows.taxable + self.shares * pension[:, None]
        return _net_income(self.rules, income, taxable, self.shares)


def _net_income(rules: TaxRules, income: Floats, taxable: Floats, shares: Floats) -> NetIncome:
    """Each person is taxed on their own `taxable` income and their share of the draw.

    Those two are by state, person and year; `income` is the household's, before any draw.
    """
    if not rules.income_tax_bands:
        amounts = income[..., None]
        return NetIncome(np.zeros_like(amounts), amounts, np.ones_like(amounts))
    edges = np.array([start for start, _ in rules.income_tax_bands])
    taxable, shares = taxable[..., None], shares[..., None]
    draws = np.maximum(edges - taxable, 0.0) / np.where(shares > _NO_SHARE, shares, np.inf)
    starts = np.sort(np.concatenate([np.zeros_like(income)[..., None], *draws.swapaxes(0, 1)], -1))
    within = np.append((starts[..., 1:] + starts[..., :-1]) / 2, 2 * starts[..., -1:] + 1, -1)
    tax = rules.income_tax(taxable + shares * starts[:, None]).sum(axis=1)
    rates = (shares * rules.marginal_rate(taxable + shares * within[:, None])).sum(axis=1)
    return NetIncome(starts, np.maximum(income[..., None] + starts - tax, 0.0), 1 - rates)
