"""The estate at a last death at each age, its tax, and what the heirs keep of the savings."""

from dataclasses import dataclass

import numpy as np

from core.household.client import Client
from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.plan.ledger.estates import at_the_last_death, possessions

_WEIGHTS = np.array([0.125, 0.25, 0.25, 0.25, 0.125])
"""Of the five percentiles, in a mean."""


@dataclass(frozen=True)
class Bequests:
    kept: Distribution
    estate: Distribution
    inheritance_tax: Distribution
    """On the whole estate."""

    @classmethod
    def of(
        cls,
        client: Client,
        death_sum: Distribution,
        pension_share: Floats,
        rate: Floats,
        prices: Floats,
    ) -> "Bequests":
        """On every path, pensions have the typical `pension_share`, and the heirs' tax `rate`.

        Everything then rises with the death sum, and has its percentiles at its.
        """
        percentiles = death_sum.percentiles.T
        sums = np.vstack([death_sum.mean, _WEIGHTS @ percentiles, percentiles]) / prices
        pensions, free = sums * pension_share, sums * (1 - pension_share)
        taxes = at_the_last_death(client, pensions, rate, free)
        on_free = taxes.on_the_rest * free / np.maximum(free + possessions(client), 1e-300)

        def spread(amounts: Floats) -> Distribution:
            bend = _WEIGHTS @ amounts[2:] - amounts[1]
            return Distribution(np.maximum(amounts[0] + bend, 0.0), *amounts[2:]) * prices

        return cls(
            spread(sums - taxes.on_pensions - taxes.income_tax - on_free),
            death_sum + possessions(client) * prices,
            spread(taxes.on_pensions + taxes.on_the_rest),
        )
