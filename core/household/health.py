"""The client's own mortality, from whichever of the three health inputs was given."""

from core.errors import InputError
from core.household.circumstances import Circumstances
from core.household.person import HEALTH_MULTIPLES, MULTIPLE_RANGE
from core.mortality.lifetime import Lifetime
from core.text.translation import tr

_GRAVEST_MULTIPLE = 1e8
_SHORT_LIFE = 10


def mortality_multiple(client: Circumstances) -> float:
    if client.mortality_multiple is not None:
        return client.mortality_multiple
    if client.expected_age is None:
        return HEALTH_MULTIPLES[client.health]
    lifetime, wanted = client.average_lifetime, client.expected_age
    latest, earliest = lifetime.scaled(MULTIPLE_RANGE[0]).expected_age, client.age + 1
    if not earliest <= wanted <= latest:
        raise InputError(
            "expected_age",
            tr(
                "At {age}, this must be between {earliest} and {latest}.",
                age=client.age,
                earliest=earliest,
                latest=int(latest),
            ),
        )
    from scipy.optimize import brentq  # Too slow to import for the window's start.

    def miss(multiple: float) -> float:
        return lifetime.scaled(multiple).expected_age - wanted

    usual = miss(MULTIPLE_RANGE[1]) <= 0
    return brentq(miss, *(MULTIPLE_RANGE if usual else (MULTIPLE_RANGE[1], _GRAVEST_MULTIPLE)))


def own_lifetime(client: Circumstances) -> Lifetime:
    return client.average_lifetime.scaled(mortality_multiple(client))


def is_ill(client: Circumstances) -> bool:
    """In poor health or worse, or with under ten years to expect."""
    is_poor = mortality_multiple(client) >= HEALTH_MULTIPLES["poor"]
    return is_poor or own_lifetime(client).expected_age - client.age < _SHORT_LIFE
