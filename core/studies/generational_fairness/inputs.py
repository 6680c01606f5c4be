"""The inputs of the study of fairness between generations."""

from collections.abc import Mapping, Sequence
from typing import Annotated, ClassVar, Self

from pydantic import model_validator

from core.errors import InputError
from core.inputs.declarations import Choice, Number, Numbers, Seed, Share
from core.studies.inputs import StudyInputs
from core.studies.with_profits.inputs import (
    ContributionGrowth,
    HorizonYears,
    MarketPriceOfRisk,
    Paths,
    RiskAversion,
    check_draws,
)
from core.text.units import Unit

RULES = {"standard": "Standard", "solidary": "Solidary", "indemnifying": "Indemnifying"}
MOST_BENEFITS = 10_000_000
"""Designs times paths."""
MOST_STEPS = 1_000_000_000
"""Designs times paths times years."""
_LEAST_INFLOW = 1e-6


class GenerationalFairnessInputs(StudyInputs):
    sections: ClassVar[Mapping[str, Sequence[str]]] = {
        "Designs to compare": ("risk_grid", "barrier_grid", "guarantee_rule"),
        "Joining in bad times": ("case", "low_funding", "tail_probability"),
        "What is acceptable": ("redistribution_limit", "cost_limit", "acceptance_probability"),
    }

    risk_grid: Annotated[
        tuple[float, ...],
        Numbers(
            "Risks", "Yearly volatilities of the bonus reserve, separated by semicolons.",
            Unit.PERCENT, 0.001, 2, longest=100,
        ),
    ] = (0.1, 0.2, 0.25, 0.3, 0.4, 0.6, 0.8)  # fmt: skip
    barrier_grid: Annotated[
        tuple[float, ...],
        Numbers(
            "Bonus barriers",
            "Funding ratios above which the excess is paid as bonus, separated by semicolons.",
            Unit.PERCENT, 1.0001, 5, longest=10,
        ),
    ] = (1.3,)  # fmt: skip
    guarantee_rule: Annotated[
        str,
        Choice(
            "Guarantee rule",
            "What a payment buys. Standard: as much guarantee. Solidary: less, by the funding "
            "ratio. Indemnifying: what leaves the funding ratio untouched by cash flows.",
            RULES,
        ),
    ] = "standard"
    case: Annotated[
        str,
        Choice(
            "Bad times are",
            "A: the same funding ratio for every design. B: each design's own long-run bad case.",
            {"A": "A fixed funding", "B": "A rare low"},
        ),
    ] = "A"
    low_funding: Annotated[
        float,
        Number(
            "Funding in bad times", "Assets over liabilities when the unlucky generation joins.",
            Unit.PERCENT, 1.000001, 5, slider=(1.01, 1.3, 0.01), when=("case", "A"),
        ),
    ] = 1.02  # fmt: skip
    tail_probability: Annotated[
        float,
        Share(
            "How rare", "The long-run share of years with funding as low, or lower.",
            minimum=1e-6, maximum=0.999, slider=(0.01, 0.5, 0.01), when=("case", "B"),
        ),
    ] = 0.05  # fmt: skip
    redistribution_limit: Annotated[
        float,
        Share(
            "Tolerated gap",
            "Fairness is the chance that the unlucky generation trails the lucky one by less.",
            maximum=0.999, slider=(0, 0.3, 0.01),
        ),
    ] = 0.05  # fmt: skip
    cost_limit: Annotated[
        float,
        Share(
            "Tolerated cost",
            "Efficiency is the chance that the benefit trails the best design's sure worth by "
            "less.",
            maximum=0.999, slider=(0, 0.3, 0.01),
        ),
    ] = 0.05  # fmt: skip
    acceptance_probability: Annotated[
        float | None,
        Share(
            "Required chance",
            "The least fairness when efficiency is maximised, and the least efficiency when "
            "fairness is.",
        ),
    ] = None
    market_price_of_risk: MarketPriceOfRisk = 0.25
    horizon_years: HorizonYears = 50
    risk_aversion: RiskAversion = 0.5
    contribution_growth: ContributionGrowth = 0.02
    inflow_rate: Annotated[
        float,
        Share("Money coming in", "The fund's yearly premiums, over its liabilities.", maximum=2),
    ] = 0.02
    outflow_rate: Annotated[
        float,
        Share("Money going out", "The fund's yearly benefits, over its liabilities.", maximum=0.99),
    ] = 0.02
    cushion_share: Annotated[
        float,
        Share(
            "Reserve today",
            "For the timing of bonuses: the reserve as a share of the one at the barrier.",
            minimum=1e-6,
        ),
    ] = 0.5
    years: Annotated[
        int,
        Number(
            "Years of waiting", "Gives the chance of a first bonus within this time.",
            Unit.YEARS, 1, 200, whole=True,
        ),
    ] = 10  # fmt: skip
    bonus_level: Annotated[
        float, Share("A small bonus", "Gives the chance that a bonus next year is at most this.")
    ] = 0.02
    paths: Paths = 100_000
    seed: Seed = 1

    @property
    def risks(self) -> list[float]:
        return sorted(set(self.risk_grid))

    @property
    def barriers(self) -> list[float]:
        return sorted(set(self.barrier_grid))

    @property
    def possible_rules(self) -> list[str]:
        """The indemnifying rule works through the price of new guarantees, so some must be sold."""
        return [
            rule for rule in RULES if rule != "indemnifying" or self.inflow_rate >= _LEAST_INFLOW
        ]

    @model_validator(mode="after")
    def _check_designs(self) -> Self:
        if self.case == "B" and len(self.barriers) > 1:
            raise InputError(
                "barrier_grid", "Give one barrier when bad times are a rare low (case B)."
            )
        if self.case == "A" and self.low_funding > self.barriers[0]:
            raise InputError(
                "low_funding", f"Must be at most the lowest barrier, {100 * self.barriers[0]:g}%."
            )
        if self.guarantee_rule not in self.possible_rules:
            raise InputError(
                "inflow_rate",
                f"Must be at least {100 * _LEAST_INFLOW:g}% under the indemnifying rule.",
            )
        designs = len(self.risks) * len(self.barriers)
        most = min(MOST_BENEFITS, MOST_STEPS // self.horizon_years) // designs
        if self.paths > most:
            raise InputError(
                "paths",
                f"Must be at most {most} for {designs} designs over {self.horizon_years} years.",
            )
        check_draws(self.paths, self.horizon_years)
        return self
