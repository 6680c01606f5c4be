"""Tognazzo's saver, who has a funded account and a pay-as-you-go one. Two studies advise them."""

import math
from typing import Annotated, Any

import numpy as np

from core.errors import InputError
from core.household import career
from core.household.client import Client
from core.inputs.declarations import LARGEST_AMOUNT, Money, Number, Share
from core.mortality.gompertz import Gompertz
from core.studies.inputs import StudyInputs
from core.text.formatting import Formatter, system_locale
from core.text.translation import tr
from core.text.units import Unit

_YEARS_OF_CUSHION = 10


def real_rate(label: str, help: str, blank: str = "None") -> Share:
    slider = None if blank != "None" else (-0.02, 0.05, 0.001)
    return Share(label, help, minimum=-0.02, maximum=0.08, slider=slider, blank=blank)


class TwoAccountInputs(StudyInputs):
    """Money is in today's terms. Rates are real and continuous."""

    funded_wealth: Annotated[
        float, Money("Savings", "Invested today; a debt is negative.", minimum=-LARGEST_AMOUNT)
    ] = 50_000.0
    payg_wealth: Annotated[
        float, Money("State account", "The capital that the pay-as-you-go scheme has credited.")
    ] = 80_000.0
    salary: Annotated[float, Money("Salary", "A year, before any contribution.")] = 40_000.0
    salary_growth: Annotated[
        float, Share("Salary growth", "A year, above inflation.", minimum=-0.1, maximum=0.1)
    ] = 0.01
    subsistence_consumption: Annotated[
        float, Money("Essential spending", "A year. The plan never spends less.")
    ] = 12_000.0
    risk_aversion: Annotated[
        float,
        Number(
            "Risk aversion",
            "2 is bold, 5 is moderate and 10 is very cautious.",
            Unit.NUMBER,
            0.5,
            10,
            slider=(1.5, 10, 0.1),
        ),
    ] = 4.0
    time_preference: Annotated[
        float, Share("Impatience", "The higher it is, the more is spent early.", maximum=0.1)
    ] = 0.02
    riskless_rate: Annotated[
        float, real_rate("Safe rate", "What safe savings earn a year, above inflation.")
    ] = 0.02
    payg_rate: Annotated[
        float, real_rate("State account earns", "What it is credited a year, above inflation.")
    ] = 0.015
    stock_risk_premium: Annotated[
        float, Share("Stock premium", "What stocks earn above the safe rate.", maximum=0.1)
    ] = 0.04
    stock_volatility: Annotated[
        float, Share("Stock volatility", "A year.", minimum=0.05, maximum=0.5)
    ] = 0.2
    modal_age: Annotated[
        float, Number("Likeliest lifespan", "The commonest age at death.", Unit.AGE, 70, 100)
    ] = 88.0
    dispersion: Annotated[
        float,
        Number(
            "Lifespan spread", "The years in which mortality grows 2.7-fold.", Unit.YEARS, 5, 15
        ),
    ] = 10.0

    @property
    def mortality(self) -> Gompertz:
        return Gompertz(self.modal_age, self.dispersion)

    @property
    def stock_risk_price(self) -> float:
        return self.stock_risk_premium / self.stock_volatility

    @property
    def stock_share_of_surplus(self) -> float:
        return self.stock_risk_price / (self.risk_aversion * self.stock_volatility)

    def unaffordable(self, shortfall: float, floors: str) -> InputError:
        """The refusal when all that the client has and will earn cannot pay for `floors`."""
        amount = Formatter(self.currency, system_locale()).exact_money(math.floor(shortfall) + 1)
        return InputError(
            "funded_wealth",
            f"Savings, salary and state rights fall {amount} short of {floors}. "
            "Raise the savings, or lower those needs.",
        )

    @classmethod
    def why_not_for(cls, client: Client) -> str:
        is_known = client.recommend or "salary" in client.model_fields_set  # The form shows it.
        if not (client.working_years and client.salary and is_known):
            return tr("This study is for someone who still earns a salary.")
        if essential_spending(client) >= client.salary:
            return tr("This study needs a salary above the essential spending.")
        return ""

    @classmethod
    def facts_of(cls, client: Client) -> dict[str, Any]:
        from core.gap.shortfall import TwoAssets
        from core.household.health import own_lifetime

        mortality, assets = Gompertz.nearest(own_lifetime(client)), TwoAssets.of(client)
        facts = {
            "current_age": client.age,
            "funded_wealth": client.pension_savings,
            "payg_wealth": round(state_account(client)[0]),
            "salary": client.salary,
            "salary_growth": round(_steady_salary_growth(client), 4),
            "subsistence_consumption": essential_spending(client),
            "risk_aversion": client.risk_aversion,
            "riskless_rate": round(assets.net_safe_rate, 4),
            "payg_rate": client.state_pension_rules.gdp_growth
            if client.has_notional_account
            else round(assets.net_safe_rate, 4),
            "stock_risk_premium": round(assets.net_drift - assets.net_safe_rate, 4),
            "stock_volatility": round(assets.net_volatility, 4),
            "modal_age": round(mortality.modal_age, 1),
            "dispersion": round(mortality.dispersion, 1),
        }
        return (
            facts if client.impatience is None else facts | {"time_preference": client.impatience}
        )


def essential_spending(client: Client) -> float:
    return client.essential_spending or client.income_floor


def state_account(client: Client) -> tuple[float, float]:
    """The client's notional capital, and the share of salary that is credited to it.

    A pension that does not come from such an account counts at its worth today, and costs nothing.
    """
    if client.has_notional_account:
        return client.notional_capital, client.state_pension_rules.state_contribution_rate
    from core.gap.shortfall import TwoAssets
    from core.household.health import own_lifetime

    survival = own_lifetime(client).survival
    years = np.arange(len(survival))
    is_paid = client.age + years >= career.state_pension_age(client)
    worth = (survival * is_paid) @ np.exp(-TwoAssets.of(client).net_safe_rate * years)
    return career.state_pension(client) * float(worth), 0.0


def _steady_salary_growth(client: Client) -> float:
    """The fixed rate of growth that pays as much until retirement as the client's own path."""
    from scipy.optimize import brentq
    from scipy.special import exprel

    years = client.working_years
    if client.salary_path == "exponential" or not years:
        return client.salary_growth
    mean_over_first = 1 + client.salary_growth * years / 2
    return brentq(lambda growth: exprel(growth * years) - mean_over_first, -2, 2)


def borrowing_warnings(
    inputs: TwoAccountInputs, take_home: float, spending: float, stocks: float, formatter: Formatter
) -> list[str]:
    """The models let a client borrow at the safe rate, which few can."""
    warnings = []
    if stocks > max(inputs.funded_wealth, 0):
        warnings.append(
            f"This plan borrows against future pay: it holds {formatter.money(stocks)} in stocks, "
            f"with savings of {formatter.exact_money(inputs.funded_wealth)}."
        )
    if spending - take_home > max(inputs.funded_wealth, 0) / _YEARS_OF_CUSHION:
        warnings.append(
            f"This plan spends {formatter.money(spending)} a year from pay of "
            f"{formatter.money(take_home)} after any state contributions. The savings would cover "
            f"that gap for less than {_YEARS_OF_CUSHION} years."
        )
    return warnings
