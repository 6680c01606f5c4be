"""The inputs of the with-profits study, and those that the fairness study shares with it."""

from collections.abc import Mapping, Sequence
from typing import Annotated, ClassVar, Self

from pydantic import model_validator

from core.errors import InputError
from core.inputs.declarations import Choice, Number, Seed
from core.studies.inputs import StudyInputs
from core.text.units import Unit

MOST_DRAWS = 20_000_000
"""Paths times years."""
_USUAL_START = 1.05

MarketPriceOfRisk = Annotated[
    float,
    Number(
        "Reward for risk",
        "The market price of risk: stocks' return above interest, divided by their volatility.",
        Unit.NUMBER, 0.01, 1, slider=(0.15, 0.5, 0.01),
    ),
]  # fmt: skip
HorizonYears = Annotated[
    int,
    Number(
        "Years as a member", "From joining until the benefit is paid.",
        Unit.YEARS, 1, 200, whole=True, slider=(1, 60, 1),
    ),
]  # fmt: skip
RiskAversion = Annotated[
    float,
    Number(
        "Risk aversion", "Members' relative risk aversion. At 0 only the average benefit counts.",
        Unit.NUMBER, 0, 30, slider=(0, 10, 0.5),
    ),
]  # fmt: skip
ContributionGrowth = Annotated[
    float,
    Number(
        "Growth of payments", "How fast a member's yearly payments grow, net of interest.",
        Unit.PERCENT, -0.5, 0.5,
    ),
]  # fmt: skip
Paths = Annotated[
    int, Number("Futures", "How many are simulated.", Unit.NUMBER, 100, 2_000_000, whole=True)
]


def check_draws(paths: int, years: int) -> None:
    if paths * years > MOST_DRAWS:
        raise InputError("paths", f"Must be at most {MOST_DRAWS // years} over {years} years.")


class WithProfitsInputs(StudyInputs):
    sections: ClassVar[Mapping[str, Sequence[str]]] = {
        "The fund": ("risk", "bonus_barrier", "market_price_of_risk"),
        "The members": ("contract", "horizon_years", "risk_aversion"),
    }

    risk: Annotated[
        float,
        Number(
            "Risk taken",
            "The yearly volatility of the bonus reserve. It must be under twice the reward for "
            "risk.",
            Unit.PERCENT, 0.001, 2, slider=(0.01, 0.47, 0.01),
        ),
    ] = 0.25  # fmt: skip
    bonus_barrier: Annotated[
        float,
        Number(
            "Bonus barrier", "Assets over liabilities, above which the excess is paid as bonus.",
            Unit.PERCENT, 1.0001, 10, slider=(1.05, 1.6, 0.01),
        ),
    ] = 1.2  # fmt: skip
    market_price_of_risk: MarketPriceOfRisk = 0.25
    contract: Annotated[
        str,
        Choice(
            "Members pay",
            "The contract that the answer is for. Both are always worked out.",
            {"simple": "Once", "complex": "Every year"},
        ),
    ] = "simple"
    horizon_years: HorizonYears = 30
    risk_aversion: RiskAversion = 2
    contribution_growth: ContributionGrowth = 0.1
    volatility: Annotated[
        float,
        Number(
            "Stock volatility", "Only turns the risk taken into a holding of stocks.",
            Unit.PERCENT, 0.001, 2,
        ),
    ] = 0.2  # fmt: skip
    funding_margin: Annotated[
        float,
        Number(
            "Funding margin", "The funding ratio never falls to 100% plus this margin.",
            Unit.PERCENT, -0.99, 5,
        ),
    ] = 0  # fmt: skip
    initial_funding: Annotated[
        float | None,
        Number(
            "Funding today",
            "Only for the approach to the long run. Left empty it is 105%, or if that is out of "
            "bounds, a quarter of the way from the floor to the barrier.",
            Unit.PERCENT, 0.01, 10, blank="Automatic",
        ),
    ] = None  # fmt: skip
    paths: Paths = 100_000
    seed: Seed = 1

    @property
    def floor(self) -> float:
        return 1 + self.funding_margin

    @property
    def starting_funding(self) -> float:
        if self.initial_funding is not None:
            return self.initial_funding
        if self.floor < _USUAL_START <= self.bonus_barrier:
            return _USUAL_START
        return self.floor + (self.bonus_barrier - self.floor) / 4

    @model_validator(mode="after")
    def _check_fund(self) -> Self:
        if self.risk >= 2 * self.market_price_of_risk:
            raise InputError(
                "risk",
                f"Must be under {200 * self.market_price_of_risk:g}%, twice the reward for risk. "
                "Otherwise the reserve dwindles, and the fund has no stationary state.",
            )
        floor = f"the funding floor of {100 * self.floor:g}%"
        if self.bonus_barrier <= self.floor + 1e-9:
            raise InputError("bonus_barrier", f"Must be above {floor}.")
        if not self.floor < self.starting_funding <= self.bonus_barrier:
            raise InputError("initial_funding", f"Must be above {floor}, and at most the barrier.")
        check_draws(self.paths, self.horizon_years)
        return self
