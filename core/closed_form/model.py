"""Konicz and Mulvey's closed form (appendix B, with eqs. 21, 22 and 25 corrected).

Time is continuous, the first asset is riskless, and nothing limits weights or draws:

    π = Σ⁻¹(α − r);   θ² = (α − r)·π;   φ = r + θ²/(2a)
    ā = ∫ exp(−∫[ρ − (1 − a)φ + μ − (1 − a)ν]/a) · [1 if retired + ν·(k·μ/ν)^(1/a)] ds
    g = ∫ exp(−∫(r + ν)) · [state pension if retired, else premium] ds
    income = (x + g)/ā;   death sum = (k·μ/ν)^(1/a) · income;   risky holdings = π/a · (x + g)

μ is the client's own force of mortality, and ν the insurer's.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import exprel

from core.errors import InputError
from core.household import career
from core.household.client import Client
from core.household.health import own_lifetime
from core.household.one_life import one_life
from core.household.wishes import PAYOUT_GROWTH, shape_span
from core.mortality.curve import STEPS_PER_YEAR
from core.numerics.arrays import Flags, Floats
from core.numerics.progress import Progress
from core.text.translation import tr

# Beyond this yearly Sharpe ratio the market is as good as an arbitrage, and the means overflow.
_HIGHEST_SHARPE_RATIO = 1.5
# Below this, wealth over the factor would overflow.
_LEAST_ANNUITY_FACTOR = 1e-200


@dataclass(frozen=True)
class ClosedForm:
    """Means in today's money, by birthday from today's until the last payout."""

    household: Client
    client: Client
    """The household as one life."""
    impatience: float
    annuity_factor: Floats
    """ā: total wealth over income."""
    future_income: Floats
    """g: the value of the premiums and the state pension still to come."""
    wealth: Floats
    """x + g."""
    death_sum_multiple: Floats
    wealth_weights: Floats
    """Each asset's share of total wealth, counting g as cash."""

    @property
    def ages(self) -> list[int]:
        return self.client.ages[: len(self.wealth)]

    @property
    def savings(self) -> Floats:
        return np.append(self.client.savings, (self.wealth - self.future_income)[1:])

    @property
    def income(self) -> Floats:
        retired = np.arange(len(self.wealth)) >= self.client.working_years
        return retired * self.wealth / self.annuity_factor

    @property
    def death_sum(self) -> Floats:
        return self.death_sum_multiple * self.wealth / self.annuity_factor

    @property
    def has_savings(self) -> Flags:
        return self.savings > 1e-9 * self.wealth

    @property
    def allocation(self) -> Floats:
        """Shares of the mean savings; where there are none, of total wealth."""
        gearing = np.ones(len(self.wealth))
        np.divide(self.wealth, self.savings, out=gearing, where=self.has_savings)
        risky = np.outer(gearing, self.wealth_weights[1:])
        return np.column_stack([1 - risky.sum(axis=1), risky])


def compute(household: Client, progress: Progress) -> ClosedForm:
    if household.product == "drawdown" and not household.accounts:
        raise InputError("product", tr("The closed form exists only for the pooled contract."))
    client = one_life(household)
    if household.accounts and client.death_sum == "savings":
        raise InputError(
            "accounts", tr("The closed form exists only for pensions that are paid for life.")
        )
    if client.death_sum not in ("none", "optimal"):
        raise InputError("death_sum", tr("The closed form exists only for none and optimal."))
    aversion, own = client.risk_aversion, own_lifetime(client)
    rate = client.costs.net_rate(client.riskless_rate)
    direction, sharpe_squared = _tangency(client)
    months = client.account_years * STEPS_PER_YEAR
    force, own_force = client.insured_lifetime.monthly_force[:months], own.monthly_force[:months]
    years = (np.arange(months) + 0.5) / STEPS_PER_YEAR
    retired = years > client.working_years

    # The growth of expected income is (patience − ρ)/a.
    patience = rate + force - own_force + sharpe_squared * (1 + aversion) / (2 * aversion)
    impatience = client.impatience
    if impatience is None:
        span = shape_span(own.from_age(client.payout_age)) * STEPS_PER_YEAR
        level = patience[retired][:span].mean()
        impatience = float(level - aversion * PAYOUT_GROWTH[client.payout_shape])

    certain_return = rate + sharpe_squared / (2 * aversion)
    discount = (impatience + own_force - (1 - aversion) * (certain_return + force)) / aversion
    relative_risk = np.divide(own_force, force, out=np.ones(months), where=force > 0)
    death_sum_multiple = client.wanted_bequest_years * relative_risk ** (1 / aversion)
    outgo = np.where(retired, 1.0, 0.0) + force * death_sum_multiple
    annuity_factor = _present_values(outgo, discount)
    if annuity_factor.min() < _LEAST_ANNUITY_FACTOR:
        raise InputError(
            "retirement_age", tr("In this health, the client cannot live to that age.")
        )

    entitled = client.age + years > career.state_pension_age(client)
    premiums = client.total_contribution_rate * career.salary_after(client, years * ~retired)
    flows = np.where(retired, entitled * career.state_pension(client), premiums)
    future_income = _present_values(flows, rate + force)

    log_growth = np.cumsum((patience - impatience) / aversion) / STEPS_PER_YEAR
    growth = np.exp(np.append(0.0, log_growth)[:months:STEPS_PER_YEAR])
    first_level = (client.savings + future_income[0]) / annuity_factor[0]
    risky = direction / aversion
    return ClosedForm(
        household=household,
        client=client,
        impatience=impatience,
        annuity_factor=annuity_factor,
        future_income=future_income,
        wealth=first_level * growth * annuity_factor,
        death_sum_multiple=death_sum_multiple[::STEPS_PER_YEAR],
        wealth_weights=np.append(1 - risky.sum(), risky),
    )


def _tangency(client: Client) -> tuple[Floats, float]:
    """π and θ²."""
    market = client.costs.net_market(client.assumptions.market)
    premium = np.array(market.drifts[1:]) - client.costs.net_rate(client.riskless_rate)
    if client.invest == "safe":
        return 0 * premium, 0.0
    if min(market.volatilities[1:]) > 1e-6:
        direction = np.linalg.solve(market.covariance[1:, 1:], premium)
        if premium @ direction <= _HIGHEST_SHARPE_RATIO**2:
            return direction, float(premium @ direction)
    raise InputError(
        "assumptions",
        tr(
            "These assets beat the safe rate with hardly any risk, so the closed form would "
            "borrow without limit."
        ),
    )


def _present_values(flows: Floats, discount: Floats) -> Floats:
    """At each birthday, the value of the later `flows`. Both arrays are constant within a month."""
    step = discount / STEPS_PER_YEAR
    within_month = flows * exprel(-step) / STEPS_PER_YEAR
    log_discount = np.cumsum(step) - step
    with np.errstate(divide="ignore"):
        logs = np.logaddexp.accumulate((np.log(within_month) - log_discount)[::-1])[::-1]
    return np.exp(logs + log_discount)[::STEPS_PER_YEAR]
