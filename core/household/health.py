"""The client's own mortality, from whichever of the three health inputs was given."""

import math

from core.errors import InputError
from core.household.circumstances import Circumstances
from core.household.person import HEALTH_MULTIPLES, MULTIPLE_RANGE
from core.mortality.lifetime import Lifetime


def mortality_multiple(client: Circumstances) -> float:
    if client.mortality_multiple is not None:
        return client.mortality_multiple
    if client.expected_age is None:
        return HEALTH_MULTIPLES[client.health]
    lifetime, wanted = client.average_lifetime, client.expected_age
    latest, earliest = (lifetime.scaled(multiple).expected_age for multiple in MULTIPLE_RANGE)
    if not earliest <= wanted <= latest:
        raise InputError(
            "expected_age",
            f"At {client.age}, this must be between {math.ceil(earliest)} and {int(latest)}.",
        )
    from scipy.optimize import brentq  # Too slow to import for the window's start.

    return brentq(lambda multiple: lifetime.scaled(multiple).expected_age - wanted, *MULTIPLE_RANGE)


def own_lifetime(client: Circumstances) -> Lifetime:
    return client.average_lifetime.scaled(mortality_multiple(client))
