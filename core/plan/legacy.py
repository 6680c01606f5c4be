"""A legacy: the wish for heirs that an amount stands for, and the chance that they get it."""

import numpy as np

from core.household.client import Client
from core.numerics.arrays import Floats
from core.plan.result import LifetimePlan
from core.plan.running_out import AnyPaths, living, spans_of_a_first_death
from core.plan.solver.lives import ALL

_FIRST_POUND = 2.0
"""The heirs' first pound counts this many times as much as a pound that is spent."""


def wish_for(client: Client, legacy: float, affordable: float) -> dict[str, float]:
    """With it, a household that can spend `affordable` a year wants to leave `legacy`."""
    threshold = affordable * _threshold_share(client)
    years = legacy / (_need(client) * (affordable - threshold)) if affordable else 0.0
    return {"bequest_years": years, "bequest_threshold": threshold}


def legacy_sought(client: Client) -> float:
    """What a settled client's wish stands for. It is less than the `legacy` if that was capped."""
    beyond = (client.bequest_threshold or 0.0) * (1 / _threshold_share(client) - 1)
    return client.bequest_years * _need(client) * beyond


def legacy_chance(plan: LifetimePlan, legacy: float) -> float:
    """That the heirs keep that much of the savings, in today's money, at the last death."""
    lives = plan.ledger.own

    def chances(paths: AnyPaths) -> Floats:
        return np.asarray((plan.left_to_heirs(paths) >= legacy * (1 - 1e-9)).mean(axis=1))

    ends = (lives.chances * lives.last_death)[ALL, : plan.years]
    reached, counted = float(ends @ chances(plan.paths)), float(ends.sum())
    for survivor, death, deaths, alone in spans_of_a_first_death(plan.paths):
        ends = (
            living(lives, survivor, death + 1)
            * lives.last_death[survivor, alone.start :][: alone.years]
        )
        reached += deaths.sum() * ends @ chances(alone)
        counted += deaths.sum() * ends.sum()
    return min(reached / counted, 1.0)


def _threshold_share(client: Client) -> float:
    return float(_FIRST_POUND ** (-1 / client.risk_aversion))


def _need(client: Client) -> float:
    return client.survivor_need if client.has_partner else 1.0
