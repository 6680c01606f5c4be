"""The ages at which the plan is quoted and drawn. They are all the client's."""

import numpy as np

from core.household import career
from core.household.client import Client
from core.numerics.arrays import Floats
from core.presentation.charts.chart import Axis
from core.text.translation import tr
from core.text.units import Unit

_LAST_AGE_SHOWN = 100
_FEWEST_YEARS_SHOWN = 10
_YEARS_AHEAD_IF_RETIRED = 10
_USUAL_FIRST_DEATH, _LATE_AGE = 80, 85
_LONGEST_NAME = 24
"""That an axis or a heading has room for."""


def shown_years(client: Client, first: int = 0) -> slice:
    """Few live past 100, and those years would squeeze the rest of a chart."""
    elder = max(client.age, client.partner_age or 0)
    return slice(first, max(_LAST_AGE_SHOWN - elder, client.pension_year + _FEWEST_YEARS_SHOWN) + 1)


def ages_in(client: Client, years: slice) -> Floats:
    return np.array(client.ages[years], dtype=float)


def short_names(client: Client) -> tuple[str, str]:
    """For a legend. Where a name is missing, long or the other's too, the role."""
    own, partners = client.name.strip(), client.partner_name.strip()
    if own != partners and all(0 < len(each) <= _LONGEST_NAME for each in (own, partners)):
        return own, partners
    return tr("Client"), tr("Partner")


def age_title(client: Client, person: int = 0) -> str:
    if not client.has_partner:
        return tr("Age")
    if 0 < len(name := (client.name, client.partner_name)[person].strip()) <= _LONGEST_NAME:
        return tr("{name}'s age", name=name)
    return tr("Partner's age") if person else tr("Client's age")


def age_axis(client: Client, ages: Floats) -> Axis:
    return Axis(age_title(client), Unit.AGE, (float(ages[0]), float(ages[-1])))


def outlook_age(client: Client) -> int:
    """The age at which the range of incomes is quoted. A retiree's first income has none."""
    if client.pension_year:
        return client.age + client.pension_year
    ahead = min(_YEARS_AHEAD_IF_RETIRED, client.account_years - 1)
    if client.expected_age and not client.has_partner:
        ahead = min(ahead, round(client.expected_age) - client.age)
    return client.age + max(ahead, 1)


def is_for_later(client: Client) -> bool:
    """Whether the app advises only on paying in and investing."""
    return client.recommend and client.decides_later


def late_age(client: Client) -> int:
    """At which plans are compared in old age."""
    ages = client.ages
    age = max(_LATE_AGE, ages[client.pension_year] + 5)
    # The last year of a term would hide the fall that follows it.
    start = max(client.payout_age, career.state_pension_age(client))
    term = client.accounts and client.rules.statutory_term(start)
    last = start + term - 1 if term else ages[client.account_years - 1]
    return min(age + (age == last), ages[-1])


def first_death_year(client: Client) -> int:
    """For the survivor's path: the adviser's choice, held within the years that are shown."""
    age = client.first_death_age or max(_USUAL_FIRST_DEATH, client.age + client.pension_year)
    return min(max(age - client.age, 0), shown_years(client).stop - 2, len(client.ages) - 2)
