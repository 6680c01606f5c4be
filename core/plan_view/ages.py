"""The ages at which the plan is quoted and drawn. They are all the client's."""

import numpy as np

from core.household.client import Client
from core.numerics.arrays import Floats
from core.presentation.charts.chart import Axis
from core.text.translation import tr
from core.text.units import Unit

_LAST_AGE_SHOWN = 100
_FEWEST_YEARS_SHOWN = 10
_YEARS_AHEAD_IF_RETIRED = 10
_USUAL_FIRST_DEATH = 80


def shown_years(client: Client, first: int = 0) -> slice:
    """Few live past 100, and those years would squeeze the rest of a chart."""
    elder = max(client.age, client.partner_age or 0)
    return slice(first, max(_LAST_AGE_SHOWN - elder, client.pension_year + _FEWEST_YEARS_SHOWN) + 1)


def ages_in(client: Client, years: slice) -> Floats:
    return np.array(client.ages[years], dtype=float)


def age_title(client: Client) -> str:
    return tr("Client's age") if client.has_partner else tr("Age")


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


def first_death_year(client: Client) -> int:
    """For the survivor's path: the adviser's choice, held within the years that are shown."""
    age = client.first_death_age or max(_USUAL_FIRST_DEATH, client.age + client.pension_year)
    return min(max(age - client.age, 0), shown_years(client).stop - 2, len(client.ages) - 2)
