"""What tax leaves of the savings at a death. Arrays have the year on their last axis."""

import numpy as np

from core.assumptions.countries.catalogue import shipped_rules
from core.assumptions.countries.facts import DeathTaxes, Estate
from core.household.client import Client
from core.numerics.arrays import Floats

_A_TRACE = 1e-3
"""It gives the rate on a first unit, where there is nothing."""


def possessions(client: Client) -> float:
    """The home and the rest of the estate."""
    return (client.home_value or 0.0) + (client.other_estate or 0.0)


def at_the_last_death(client: Client, pensions: Floats, rate: Floats, free: Floats) -> DeathTaxes:
    """`rate` is the heirs' own tax on the `pensions`. A couple is married unless they say not."""
    was_married = client.marital_status in ("married", "widowed") or (
        client.has_partner and not client.marital_status
    )
    return _taxes(client, pensions, rate, free, 1.0, client.heirs or "descendants", was_married)


def shares_kept(
    client: Client, pensions: Floats, rate: Floats, free: Floats
) -> tuple[Floats, Floats]:
    """Of the pensions and of the free savings. The home bears its own part of the tax."""
    pensions, free = pensions + _A_TRACE, free + _A_TRACE
    taxes = at_the_last_death(client, pensions, rate, free)
    of_pensions = 1 - (taxes.on_pensions + taxes.income_tax) / pensions
    return of_pensions, 1.0 - taxes.on_the_rest / (free + possessions(client))


def at_the_first_death(client: Client, person: int, pensions: Floats, free: Floats) -> Floats:
    """The inheritance tax between unmarried partners, on that person's own and half of the rest."""
    if client.are_married is not False:
        return 0 * pensions
    was_married = client.marital_status == "widowed" and not person
    taxes = _taxes(client, pensions, 0 * pensions, free, 0.5, "partner", was_married)
    return taxes.on_pensions + taxes.on_the_rest


def _taxes(
    client: Client,
    pensions: Floats,
    rate: Floats,
    free: Floats,
    owned: float,
    heirs: str,
    was_married: bool,
) -> DeathTaxes:
    rules = client.rules if client.has_full_rules else shipped_rules(None)
    estate = Estate(
        pensions,
        rate,
        owned * (client.home_value or 0.0),
        free + owned * (client.other_estate or 0.0),
        heirs,
        was_married,
        client.tax_year + np.arange(pensions.shape[-1]),
        client.tax_year,
        client.assumptions.inflation,
    )
    return rules.death_taxes(estate)
