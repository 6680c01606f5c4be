"""What the comparison of a state account with saving depends on."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, ClassVar, Self

from pydantic import model_validator

from core.errors import InputError
from core.household import career
from core.household.client import Client
from core.inputs.declarations import Age, Money, Number, Seed, Share
from core.studies.two_accounts import TwoAccountInputs, essential_spending, real_rate, state_account
from core.text.translation import tr
from core.text.units import Unit

HIGHEST_CONTRIBUTION_RATE = 0.5


def _reversion(label: str) -> Number:
    help = "How fast the rate returns to its long-run level: 0.1 halves a gap in seven years."
    return Number(label, help, Unit.NUMBER, 0.02, 2, slider=(0.02, 1, 0.01))


def _volatility(label: str) -> Share:
    return Share(label, "The size of a year's shocks to the rate.", maximum=0.02)


def _risk_price(label: str) -> Number:
    help = "The extra return for each unit of exposure to a rise in the rate."
    return Number(label, help, Unit.NUMBER, -0.5, 0.5, slider=(-0.5, 0.5, 0.01))


class PaygMixInputs(TwoAccountInputs):
    sections: ClassVar[Mapping[str, Sequence[str]]] = {
        "State or saving": ("payg_rate", "riskless_rate", "payg_contribution_rate", "payg_wealth"),
        "The client": ("current_age", "retirement_age", "salary", "funded_wealth", "risk_aversion"),
    }

    current_age: Annotated[float, Age("Age", "Today.", maximum=80, whole=False)] = 40.0
    retirement_age: Annotated[
        float,
        Age(
            "Retires at", "Both accounts pay out then.", maximum=80, whole=False, slider=(55, 75, 1)
        ),
    ] = 67.0
    payg_contribution_rate: Annotated[
        float,
        Share(
            "Paid to the state",
            "The share of salary that goes to the state account.",
            maximum=HIGHEST_CONTRIBUTION_RATE,
            slider=(0, HIGHEST_CONTRIBUTION_RATE, 0.01),
        ),
    ] = 0.2
    minimum_wealth: Annotated[
        float, Money("Least at retirement", "The two accounts together never end below this.")
    ] = 150_000.0
    wealth_years: Annotated[
        float,
        Number(
            "Years to provide for",
            "The wealth wanted above that least, in years of spending above the essentials.",
            Unit.YEARS,
            1,
            40,
        ),
    ] = 15.0

    rate_mean: Annotated[
        float | None, real_rate("Long-run safe rate", "Where the safe rate heads.", "As today")
    ] = None
    rate_reversion: Annotated[float, _reversion("Safe rate's pull")] = 0.2
    rate_volatility: Annotated[float, _volatility("Safe rate's swings")] = 0.0
    rate_risk_price: Annotated[float, _risk_price("Price of rate risk")] = 0.0
    payg_mean: Annotated[
        float | None,
        real_rate("Long-run state rate", "Where the state account's rate heads.", "As today"),
    ] = None
    payg_reversion: Annotated[float, _reversion("State rate's pull")] = 0.1
    payg_volatility: Annotated[float, _volatility("State rate's swings")] = 0.0
    payg_risk_price: Annotated[float, _risk_price("Price of state risk")] = 0.0

    paths: Annotated[
        int,
        Number("Simulated paths", "How many futures are tried.", Unit.NUMBER, 100, 1e5, whole=True),
    ] = 5_000
    seed: Seed = 1

    @property
    def working_years(self) -> float:
        return self.retirement_age - self.current_age

    @property
    def squared_risk_price(self) -> float:
        """ξ², over the three independent shocks."""
        return self.stock_risk_price**2 + self.rate_risk_price**2 + self.payg_risk_price**2

    @classmethod
    def why_not_for(cls, client: Client) -> str:
        other = tr("This study is for a state pension from a notional account, as in Italy.")
        return super().why_not_for(client) or other * (not client.has_notional_account)

    @classmethod
    def facts_of(cls, client: Client) -> dict[str, Any]:
        annuity_price = career.annuity_price(client)
        return super().facts_of(client) | {
            "retirement_age": client.retirement_age,
            "payg_contribution_rate": round(state_account(client)[1], 4),
            "minimum_wealth": round(essential_spending(client) * annuity_price),
            "wealth_years": round(annuity_price, 1),
        }

    @model_validator(mode="after")
    def _check_ages(self) -> Self:
        if self.working_years <= 0:
            raise InputError(
                "retirement_age", "Must be after today's age: this study is for someone at work."
            )
        return self
