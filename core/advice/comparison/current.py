"""The client's current arrangement, followed along the plan's own market paths."""

from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.household.client import Client
from core.numerics.arrays import Floats
from core.plan.problem import Problem

_RULE_OF_THUMB = 0.04


@dataclass(frozen=True)
class Lives:
    """By birthday and path, in today's money."""

    income: Floats
    death_sum: Floats
    runs_out: Floats
    """For each path, the first birthday with no savings left to draw; infinite if there is none."""


def first_empty_year(savings: Floats, working_years: int) -> Floats:
    empty = savings[working_years:] <= 0
    runs_out = empty.any(axis=0) & ~empty[0]
    return np.where(runs_out, working_years + empty.argmax(axis=0), np.inf)


def current_weights(client: Client) -> Floats:
    """By birthday and asset."""
    is_stock = np.array(client.assumptions.is_stock)
    is_bond = np.array([asset.kind == "bonds" for asset in client.assumptions.assets]) & ~is_stock
    rest = is_bond if is_bond.any() else ~is_stock
    stocks = is_stock / is_stock.sum()
    bonds = rest / rest.sum() if rest.any() else stocks

    if client.current_weights is None:
        today = client.current_stock_share * stocks + (1 - client.current_stock_share) * bonds
    else:
        today = client.per_asset("current_weights", 0.0)
        if abs(today.sum() - 1) > 1e-6:
            raise InputError("current_weights", "These must add up to 100%.")
    final = today
    if client.current_mix == "glide" and client.working_years:
        share = client.current_final_stock_share
        final = share * stocks + (1 - share) * bonds
    progress = np.minimum(np.arange(len(client.ages)) / max(client.working_years, 1), 1)
    return today + np.outer(progress, final - today)


def annuity_rate(client: Client) -> float:
    """The quoted rate, or else that of payments in advance at the safe rate, as the floor's."""
    if client.current_annuity_rate is not None:
        return client.current_annuity_rate
    survival = client.insured_lifetime.from_age(client.payout_age).survival
    return 1 / float(survival @ np.exp(-client.riskless_rate * np.arange(len(survival))))


@dataclass(frozen=True)
class Arrangement:
    client: Client
    problem: Problem
    growth: Floats
    """What each unit kept becomes, by year and path: after costs, with any survival credit."""

    @classmethod
    def of(cls, client: Client, problem: Problem, returns: Floats, fee: float) -> "Arrangement":
        gross = np.matmul(returns, current_weights(client)[:, :, None].astype(returns.dtype))
        net = client.model_copy(update={"fee": fee}).costs.net_returns(gross[..., 0].astype(float))
        return cls(client, problem, net * problem.survival_credit[:, None])

    def lives(self, extra_savings: float = 0.0) -> Lives:
        client, first = self.client, self.client.working_years
        savings, draws, kept = np.zeros((3, *self.growth.shape))
        account = np.full(self.growth.shape[1], client.savings + extra_savings)
        for year in range(first):
            kept[year] = account + self.problem.premiums[year]
            account = kept[year] * self.growth[year]

        if client.current_drawing == "annuity":
            draws[first:] = annuity_rate(client) * account
        else:
            by_amount = client.current_drawing == "amount"
            wanted = client.current_amount if by_amount else _RULE_OF_THUMB * account
            for year in range(first, len(savings)):
                if client.current_drawing == "percentage":
                    wanted = client.current_percentage * account
                savings[year], draws[year] = account, np.minimum(wanted, account)
                kept[year] = account - draws[year]
                account = kept[year] * self.growth[year]
        return Lives(
            income=draws + self.problem.secure_income[:, None],
            death_sum=kept * self.problem.client.heirs_share,
            runs_out=first_empty_year(savings, first),
        )
