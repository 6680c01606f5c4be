"""Salary, state pension and target: one set of figures for the plan and the gap.

The Italian rules follow Milazzo and Vigna (2018), section 2, extended to mid-career:

    old pension = accrual · (years worked + T) · S(T)
    new pension = conversion · [capital · exp(wT) + c ∫ S(t) exp(w(T − t)) dt]
"""

import datetime
import math
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from core.assumptions.countries.pensioners import before_tax
from core.household.circumstances import Circumstances
from core.household.members import PARTNER
from core.household.wishes import Wishes
from core.numerics.arrays import Floats
from core.numerics.gauss_legendre import gauss_legendre
from core.text.dates import birthday

_Client = TypeVar("_Client", bound=Wishes)


def salary_after(client: Circumstances, years: ArrayLike) -> Floats:
    rise = client.salary_growth * np.asarray(years, dtype=float)
    return client.salary * (np.exp(rise) if client.salary_path == "exponential" else 1 + rise)


def final_salary(client: Circumstances) -> float:
    return float(salary_after(client, client.working_years))


def accumulated_salary(
    client: Circumstances, rate: float, years: float, ceiling: float | None = None
) -> float:
    """What the salary of the next `years`, up to any `ceiling`, is worth at their end at `rate`."""
    # Quadrature, since the closed forms divide by differences of rates that can be zero.
    times, weights = gauss_legendre(0, years, 48)
    flows = np.minimum(salary_after(client, times), ceiling or np.inf) * np.exp(
        rate * (years - times)
    )
    return float(weights @ flows)


def annuity_price(client: Circumstances) -> float:
    """What the insurer asks at retirement for 1 a year, as in the plan: paid in advance.

    A price that was given takes no margin.
    """
    survival = client.insured_lifetime.from_age(client.payout_age).survival
    discount = np.exp(-client.riskless_rate * np.arange(len(survival)))
    return client.annuity_price or float(survival @ discount)


def _price_without_margin(client: Circumstances, age: int) -> float:
    """The state's price of 1 a year from `age`, in arrears. That age may be in the past.

    A price that the adviser gave is for retirement, and moves with age as the basis does.
    """
    youngest = min(age, client.age)
    then = {"age": youngest, "valuation_year": client.this_year - client.age + youngest}
    basis = client.model_copy(update=then).basis_lifetime
    price = basis.from_age(age).annuity_in_arrears(client.riskless_rate)
    if client.annuity_price is None:
        return price
    at_retirement = basis.from_age(client.payout_age).annuity_in_arrears(client.riskless_rate)
    return client.annuity_price * (price / at_retirement)


def state_pension_age(client: Circumstances) -> int:
    usual = statutory_pension_age(client) or client.retirement_age
    if client.has_notional_account:  # It is drawn when work ends, and grows until then.
        usual = max(usual, client.retirement_age)
    return client.state_pension_age or usual


def state_pension_day(client: Circumstances) -> datetime.date | None:
    """None without a date of birth. An age that was entered means that birthday."""
    if not (born := client.date_of_birth):
        return None
    by_law = None if client.state_pension_age else client.rules.pension_day(born)
    if by_law and client.has_notional_account:
        return max(by_law, birthday(born, client.retirement_age))
    return by_law or birthday(born, state_pension_age(client))


def statutory_pension_age(client: Circumstances) -> int | None:
    born = client.date_of_birth.year if client.date_of_birth else client.this_year - client.age
    return client.rules.pension_age(born)


def conversion_rate(client: Circumstances) -> float:
    """The share of notional capital that is paid each year."""
    start = state_pension_age(client)
    if client.conversion == "annuity_price":
        return 1 / _price_without_margin(client, start)
    year = client.this_year + start - client.age
    table = client.assumptions.state_pension_coefficients
    return client.conversion_coefficient or table.rate(start, year, client.basis)


def notional_capital_at_start(client: Circumstances) -> float:
    waiting = max(state_pension_age(client) - client.age, 0)
    paying = min(waiting, client.working_years)
    rules = client.state_pension_rules
    growth = rules.gdp_growth
    by_law = client.conversion == "statutory"
    ceiling = client.assumptions.state_pension_coefficients.ceiling if by_law else None
    credited = rules.state_contribution_rate * accumulated_salary(client, growth, paying, ceiling)
    gone = 1 - client.year_left if paying else 0.0  # The capital holds those months already.
    credited -= (
        rules.state_contribution_rate
        * accumulated_salary(client, growth, gone, ceiling)
        * math.exp(growth * (paying - gone))
    )
    capital = client.notional_capital * math.exp(growth * (paying - gone)) + credited
    return capital * math.exp(growth * (waiting - paying))


def state_pension(client: Circumstances) -> float:
    """The statement's figure if there is one, or else the rules', before any means test."""
    if client.state_pension is not None:
        return client.state_pension
    if (full := client.rules.full_state_pension) is not None:
        return full
    return conversion_rate(client) * notional_capital_at_start(client)


def deferred_pension(client: Circumstances, age: int) -> float | None:
    """The state pension of someone who works on until `age`, and claims it only then.

    None if it would not start before that, has begun, or is not known to rise.
    """
    start, pension = state_pension_age(client), state_pension(client)
    if (
        not (client.country and pension and client.age <= start < age)
        or client.has_notional_account
    ):
        return None
    if client.rules.full_state_pension is not None:
        rise = client.rules.rise_by_deferring(age - start)
        return None if rise is None else pension * (1 + rise)
    # The capital that the statement implies and the further contributions, with no growth.
    table, year = client.assumptions.state_pension_coefficients, client.this_year - client.age
    before, after = (table.rate(each, year + each, client.basis) for each in (start, age))
    pay = salary_after(client, np.arange(start, age) - client.age).clip(0, table.ceiling).sum()
    credited = client.state_pension_rules.state_contribution_rate * float(pay)
    return after * (pension / before + credited)


def target_pension(client: Wishes) -> float:
    """One person's, before tax."""
    if client.target_is_after_tax:
        net = client.rules.living_standard(client.target, 1)
        return before_tax(client.rules, net, client.this_year, client.region)
    if client.target == "amount":
        return client.target_amount
    if client.target == "replacement_ratio":
        return client.replacement_ratio * final_salary(client)
    years = client.years_worked + client.working_years
    return client.state_pension_rules.accrual_rate * years * final_salary(client)


def household_target(client: Wishes) -> float:
    """An amount is the household's. A partner adds the wanted share of their own last salary."""
    if client.target_is_after_tax:
        return client.rules.living_standard(client.target, len(client.people))
    partners = client.people[1:] if client.target != "amount" else ()
    return target_pension(client) + client.replacement_ratio * sum(map(final_salary, partners))


def pensions_kept(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, Any]:
    """A statement's pension is for one age, so it must not follow the retirement age."""
    kept = {}
    for whose in ("", PARTNER):
        pension, start, retires = (
            whose + name for name in ("state_pension", "state_pension_age", "retirement_age")
        )
        follows = (
            after[start] is None and not after["country"] and before[retires] != after[retires]
        )
        if (
            follows
            and after[pension]
            and after[pension] == before[pension]
            and isinstance(before[retires], int)
        ):
            kept[start] = before[start] or before[retires]
    return kept


def retiring_at(client: _Client, age: int) -> _Client:
    """The same client with another retirement age. Prices given for the old age move with it."""
    changes: dict[str, Any] = {"retirement_age": age}
    changes |= pensions_kept(dict(client), dict(client) | changes)
    if client.annuity_price is not None:
        changes["annuity_price"] = _price_without_margin(client, age)
    if client.conversion_coefficient is not None:
        table = client.assumptions.state_pension_coefficients
        start = state_pension_age(client.model_copy(update=changes))
        ratio = table.at(start) / table.at(state_pension_age(client))
        changes["conversion_coefficient"] = client.conversion_coefficient * ratio
    moved = client.changed(**changes)
    if client.payout_years and client.payout_years == client.statutory_term:
        return moved.changed(payout_years=moved.statutory_term)
    return moved
