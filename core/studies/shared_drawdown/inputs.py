"""The pot, its markets and two populations' mortality. The defaults are Wang's, table 3.4.1."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, ClassVar

from core.household.client import Client
from core.inputs.declarations import Age, Choice, Money, Number, Seed, Share
from core.studies.inputs import StudyInputs, why_not_without_savings
from core.text.units import Unit

SUGGESTED_VOLATILITIES = {
    "reference_volatility": {"ou": 0.0035, "cir": 0.0352},
    "member_shared_volatility": {"ou": 0.004, "cir": 0.03},
    "member_own_volatility": {"ou": 0.005, "cir": 0.04},
}
POPULATIONS = {"single": "The members", "sub": "A wider group"}
_SUB = ("population", "sub")
_MAKEHAM = Number(
    "Accident mortality", "The part that is the same at any age.", Unit.PRECISE, 0, 0.01
)
_DISPERSION = Number("Spread of lifetimes", "The dispersion of Gompertz's law.", Unit.YEARS, 6, 15)
_MODE = Number(
    "Likeliest years left",
    "From retirement to the most common age at death, in the population that the bond tracks.",
    Unit.YEARS,
    5,
    35,
    slider=(10, 35, 0.5),
)
_REVERSION = Number(
    "Mortality reversion", "How fast it returns to its trend, a year.", Unit.PRECISE, 1e-6, 2
)
_VOLATILITY = Number(
    "Mortality volatility",
    "Keep shocks of a fixed size under about 0.01. The others multiply mortality's root.",
    Unit.PRECISE,
    1e-9,
    1,
    blank="Suggested",
)
_FORCE = Number("Mortality now", "Its force at the review.", Unit.PRECISE, 0, 10, blank="Expected")


class SharedDrawdownInputs(StudyInputs):
    sections: ClassVar[Mapping[str, Sequence[str]]] = {
        "The pot": ("initial_pot", "retirement_age", "risk_sharing_weight", "interest_rate"),
        "Longevity": (
            "reference_modal_years",
            "population",
            "member_modal_years",
            "mortality_model",
            "longevity_risk_price",
        ),
    }

    initial_pot: Annotated[float, Money("Pot", "At retirement.", minimum=0.01)] = 100.0
    retirement_age: Annotated[
        int, Age("Starts at age", "It only labels the charts: lifetimes are counted from it.")
    ] = 65
    risk_sharing_weight: Annotated[
        float,
        Share(
            "Manager's weight",
            "How much the pot that the manager keeps at death counts, against the income.",
            slider=(0, 1, 0.05),
        ),
    ] = 0.8
    interest_rate: Annotated[
        float,
        Share("Safe rate", "It also discounts income.", maximum=0.15, slider=(0, 0.08, 0.0025)),
    ] = 0.04
    population: Annotated[
        str,
        Choice(
            "The bond tracks",
            "The members' own mortality, or that of a wider population of which they are part.",
            POPULATIONS,
        ),
    ] = "single"
    mortality_model: Annotated[
        str,
        Choice(
            "Mortality shocks",
            "Of a fixed size (Ornstein-Uhlenbeck), or growing with mortality (Cox-Ingersoll-Ross).",
            {"ou": "Fixed size (OU)", "cir": "Growing (CIR)"},
        ),
    ] = "ou"
    longevity_risk_price: Annotated[
        float,
        Number(
            "Longevity risk price",
            "The further below zero, the more the longevity bond earns.",
            Unit.PRECISE,
            -1,
            0,
            slider=(-0.005, 0, 0.0001),
        ),
    ] = -0.0005
    longevity_bond_maturity: Annotated[
        float, Number("Longevity bond term", "It is rolled over at this term.", Unit.YEARS, 1, 50)
    ] = 20.0
    stock_risk_price: Annotated[
        float, Number("Stock risk price", "Its Sharpe ratio.", Unit.PRECISE, 0, 1)
    ] = 0.05
    stock_volatility: Annotated[float, Share("Stock volatility", "A year.", minimum=1e-4)] = 0.15

    reference_modal_years: Annotated[float, _MODE] = 21.4515
    reference_dispersion: Annotated[float, _DISPERSION] = 11.4
    reference_makeham: Annotated[float, _MAKEHAM] = 0.0009944
    reference_reversion: Annotated[float, _REVERSION] = 0.561
    reference_volatility: Annotated[float | None, _VOLATILITY] = None

    member_modal_years: Annotated[
        float,
        replace(_MODE, label="Members' years left", help="The same, for the members.", when=_SUB),
    ] = 24.18
    member_dispersion: Annotated[
        float, replace(_DISPERSION, label="Members' spread", when=_SUB)
    ] = 12.9374
    member_makeham: Annotated[float, replace(_MAKEHAM, label="Members' accidents", when=_SUB)] = (
        0.0009944
    )
    member_reversion: Annotated[
        float, replace(_REVERSION, label="Members' reversion", when=_SUB)
    ] = 0.65
    cross_reversion: Annotated[
        float,
        Number(
            "Cross reversion",
            "How fast the members' mortality falls while the wider group's is above its trend.",
            Unit.PRECISE,
            -0.2,
            0.2,
            when=_SUB,
        ),
    ] = 0.0028
    member_shared_volatility: Annotated[
        float | None, replace(_VOLATILITY, label="Shared volatility", minimum=0, when=_SUB)
    ] = None
    member_own_volatility: Annotated[
        float | None, replace(_VOLATILITY, label="Members' volatility", minimum=0, when=_SUB)
    ] = None

    time: Annotated[
        float, Number("Years gone by", "To review a pot after its start.", Unit.YEARS, 0, 50)
    ] = 0.0
    pot: Annotated[
        float | None, Money("Pot now", "At the review.", minimum=0.01, blank="As at start")
    ] = None
    reference_force: Annotated[float | None, _FORCE] = None
    member_force: Annotated[
        float | None, replace(_FORCE, label="Members' mortality", when=_SUB)
    ] = None

    horizon_years: Annotated[
        float, Number("Years charted", "It does not change the strategy.", Unit.YEARS, 1, 50)
    ] = 35.0
    paths: Annotated[
        int,
        Number("Simulated paths", "How many futures are tried.", Unit.NUMBER, 100, 5e3, whole=True),
    ] = 1000
    seed: Seed = 1

    def volatility(self, name: str) -> float:
        """The input `name`, or what suits the mortality model if it was left out."""
        given = getattr(self, name)
        return SUGGESTED_VOLATILITIES[name][self.mortality_model] if given is None else given

    @classmethod
    def why_not_for(cls, client: Client) -> str:
        return why_not_without_savings(client)

    @classmethod
    def facts_of(cls, client: Client) -> dict[str, Any]:
        from core.household.career import accumulated_salary
        from core.household.health import own_lifetime
        from core.mortality.gompertz import Gompertz

        rate, years = client.costs.net_rate(client.riskless_rate), client.working_years
        paid_in = client.total_contribution_rate * accumulated_salary(client, rate, years)
        facts: dict[str, Any] = {
            "initial_pot": round(client.pension_savings * math.exp(rate * years) + paid_in),
            "retirement_age": client.payout_age,
            "interest_rate": round(rate, 6),
            "population": "single",
            # Shocks of a fixed size would often take today's low mortality below zero.
            "mortality_model": "cir",
        }
        law = Gompertz.nearest(own_lifetime(client))
        for group in ("reference", "member"):
            facts[f"{group}_modal_years"] = round(law.modal_age - client.payout_age, 2)
            facts[f"{group}_dispersion"] = round(law.dispersion, 2)
            facts[f"{group}_makeham"] = law.makeham
        return facts | _stock_facts(client, rate)


def _stock_facts(client: Client, safe_rate: float) -> dict[str, float]:
    """Of the assumption set's first class of stocks, after the fee and tax."""
    market = client.costs.net_market(client.assumptions.market)
    classes = zip(client.assumptions.is_stock, market.drifts, market.volatilities, strict=True)
    for is_stock, drift, volatility in classes:
        if is_stock and volatility:
            return {
                "stock_volatility": round(volatility, 4),
                "stock_risk_price": round((drift - safe_rate) / volatility, 4),
            }
    return {}
