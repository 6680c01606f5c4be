"""The client's own mortality, from whichever of the three health inputs was given."""

import math

from scipy.optimize import brentq

from core.errors import InputError
from core.mortality.lifetime import Lifetime
from core.plan.inputs import HEALTH_MULTIPLES, MULTIPLE_RANGE, PlanInputs


def mortality_multiple(client: PlanInputs) -> float:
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
    return brentq(lambda multiple: lifetime.scaled(multiple).expected_age - wanted, *MULTIPLE_RANGE)


def own_lifetime(client: PlanInputs) -> Lifetime:
    return client.average_lifetime.scaled(mortality_multiple(client))
