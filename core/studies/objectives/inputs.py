"""The objective, the saver or the fund's members, and the market."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, ClassVar, Self

from pydantic import model_validator

from core.errors import InputError
from core.household.client import Client
from core.inputs.declarations import Choice, Flag, Money, Number, Numbers, Share
from core.studies.inputs import StudyInputs, why_not_without_savings
from core.text.units import Unit

OBJECTIVES = {
    "mean_variance": "Mean and variance",
    "mean_standard_deviation": "Mean and deviation",
    "habit": "Return target",
    "exponential_collective": "Shared, exponential",
    "mean_variance_collective": "Shared, variance",
    "power_collective": "Shared, power",
}
_MEMBERS_AVERSIONS = {
    "exponential_collective": "absolute_aversions",
    "mean_variance_collective": "variance_aversions",
    "power_collective": "relative_aversions",
}
_RISK_INPUTS = {
    "mean_variance": "variance_aversion",
    "mean_standard_deviation": "sd_penalty",
    "habit": "excess_target_return",
} | _MEMBERS_AVERSIONS
_MEAN_VARIANCE = ("objective", "mean_variance")
_AVERSION_RANGE = (1e-12, 1e9)
_MOST_MEMBERS = 50
_STAKES_ROUNDING = 5e-4
"""Lets three members each have 33.33%."""


def _aversions(
    label: str, objective: str, limits: tuple[float, float] = _AVERSION_RANGE
) -> Numbers:
    meaning = "One for each member, in the order of the stakes. Higher is more cautious."
    return Numbers(
        label, meaning, Unit.PRECISE, *limits, when=("objective", objective), longest=_MOST_MEMBERS
    )


def _aim(label: str, meaning: str) -> Money:
    return Money(label, meaning, when=_MEAN_VARIANCE, overrides=("variance_aversion",))


class ObjectivesInputs(StudyInputs):
    sections: ClassVar[Mapping[str, Sequence[str]]] = {
        "Saver": ("objective", "initial_wealth", "horizon_years"),
        "Attitude to risk": ("stakes", *_RISK_INPUTS.values(), "aversion_unit", "precommit"),
    }

    objective: Annotated[
        str, Choice("Objective", "What one saver, or a shared fund, aims at.", OBJECTIVES)
    ] = "mean_variance"
    initial_wealth: Annotated[
        float, Money("Savings", "Today; the whole fund if it is shared.", minimum=1e-6)
    ] = 1.0
    horizon_years: Annotated[
        float | None,
        Number(
            "Years invested",
            "Nothing is paid in or out meanwhile. Left empty it is 10, or 50 for a return target.",
            Unit.YEARS,
            0.01,
            100,
            slider=(1, 50, 1),
            blank="Usual",
        ),
    ] = None
    variance_aversion: Annotated[
        float,
        Number(
            "Variance aversion",
            "Twice the mean that the saver would give up to shed one unit of variance.",
            Unit.PRECISE,
            *_AVERSION_RANGE,
            when=_MEAN_VARIANCE,
            slider=(0.5, 20, 0.1),
        ),
    ] = 2.0
    sd_penalty: Annotated[
        float,
        Number(
            "Risk penalty",
            "The mean that the saver would give up to shed one unit of standard deviation.",
            Unit.NUMBER,
            0.0001,
            100,
            when=("objective", "mean_standard_deviation"),
            slider=(0.05, 2, 0.05),
        ),
    ] = 0.3
    excess_target_return: Annotated[
        float,
        Share(
            "Target return",
            "A year, above the safe rate, on whatever the savings are at the time.",
            maximum=0.5,
            when=("objective", "habit"),
            slider=(0, 0.06, 0.001),
        ),
    ] = 0.02
    stakes: Annotated[
        tuple[float, ...],
        Numbers(
            "Members' stakes",
            "Each member's share of the fund. Together they make 100%.",
            Unit.PERCENT,
            1e-6,
            1,
            when=("objective", *_MEMBERS_AVERSIONS),
            longest=_MOST_MEMBERS,
        ),
    ] = (0.5, 0.5)
    absolute_aversions: Annotated[
        tuple[float, ...], _aversions("Absolute aversions", "exponential_collective")
    ] = (1.0, 3.0)
    variance_aversions: Annotated[
        tuple[float, ...], _aversions("Variance aversions", "mean_variance_collective")
    ] = (1.0, 3.0)
    relative_aversions: Annotated[
        tuple[float, ...], _aversions("Risk aversions", "power_collective", (0.01, 100))
    ] = (0.5, 3.0)
    aversion_unit: Annotated[
        str,
        Choice(
            "Aversion is given",
            "Times a person's own savings, it is the same in any currency: 1 is bold, 5 moderate.",
            {"per_money": "Per unit of money", "times_wealth": "Times savings"},
            when=(*_MEAN_VARIANCE, "exponential_collective", "mean_variance_collective"),
        ),
    ] = "per_money"
    precommit: Annotated[
        bool,
        Flag(
            "Commit today",
            "Keep to the plan that is best today, even when it no longer looks best.",
            when=(*_MEAN_VARIANCE, "mean_variance_collective"),
        ),
    ] = False
    required_mean: Annotated[
        float | None, _aim("Mean required", "At the end. It takes the place of the aversion.")
    ] = None
    target_wealth: Annotated[
        float | None,
        _aim("Committed target", "For a saver who commits. It takes the place of the aversion."),
    ] = None
    interest_rate: Annotated[
        float, Share("Safe rate", "A year, continuously compounded.", minimum=-0.5, maximum=0.5)
    ] = 0.02
    market_price_of_risk: Annotated[
        float,
        Number(
            "Sharpe ratio",
            "The return of stocks above the safe rate, over their volatility.",
            Unit.NUMBER,
            0.001,
            1.5,
            slider=(0.05, 0.6, 0.01),
        ),
    ] = 0.2
    volatility: Annotated[
        float,
        Share("Stock volatility", "A year.", minimum=0.001, maximum=2, slider=(0.05, 0.4, 0.005)),
    ] = 0.2

    @property
    def horizon(self) -> float:
        return self.horizon_years or (50.0 if self.objective == "habit" else 10.0)

    @property
    def is_collective(self) -> bool:
        return self.objective in _MEMBERS_AVERSIONS

    @property
    def risk_input(self) -> str:
        """The name of the input that says how much risk to take."""
        name = _RISK_INPUTS[self.objective]
        return next(iter(self.overriders(name, dict(self))), name)

    @property
    def members_aversions(self) -> tuple[float, ...]:
        return getattr(self, self.risk_input)

    @property
    def commits(self) -> bool:
        return self.precommit and self.applies("precommit", dict(self))

    def per_money(self, aversion: float, own_wealth: float) -> float:
        """An aversion as it was given, in the unit of the formulas."""
        return aversion / own_wealth if self.aversion_unit == "times_wealth" else aversion

    @classmethod
    def why_not_for(cls, client: Client) -> str:
        return why_not_without_savings(client)

    @classmethod
    def facts_of(cls, client: Client) -> dict[str, Any]:
        """In a shared fund the client is the first member, beside one twice as cautious."""
        from core.gap.shortfall import TwoAssets

        years_to_live = client.average_lifetime.expected_age - client.age
        facts: dict[str, Any] = {
            "horizon_years": client.working_years or round(years_to_live),
            "aversion_unit": "times_wealth",
            "variance_aversion": client.risk_aversion,
        }
        pair = (client.risk_aversion, 2 * client.risk_aversion)
        facts |= dict.fromkeys(_MEMBERS_AVERSIONS.values(), pair)
        if wealth := client.pension_savings or round(
            client.salary * client.total_contribution_rate
        ):
            facts["initial_wealth"] = wealth
        try:
            assets = TwoAssets.of(client)
        except InputError:
            return facts  # Stocks without risk or reward: the study keeps its own market.
        premium = assets.net_drift - assets.net_safe_rate
        return facts | {
            "interest_rate": round(assets.net_safe_rate, 5),
            "market_price_of_risk": round(premium / assets.net_volatility, 4),
            "volatility": round(assets.net_volatility, 4),
        }

    @classmethod
    def implied_choices(cls, values: Mapping[str, Any]) -> dict[str, str]:
        """A client's facts serve every objective at once, and so choose none of them."""
        return {} if "variance_aversion" in values else super().implied_choices(values)

    @model_validator(mode="after")
    def _check_members(self) -> Self:
        if not self.is_collective:
            return self
        if abs(sum(self.stakes) - 1) > _STAKES_ROUNDING:
            raise InputError("stakes", f"Must add up to 100%, not {sum(self.stakes) * 100:g}%.")
        if len(self.members_aversions) != len(self.stakes):
            raise InputError(
                self.risk_input,
                f"Give one for each stake: {len(self.stakes)}, not {len(self.members_aversions)}.",
            )
        return self

    @model_validator(mode="after")
    def _check_aim(self) -> Self:
        if self.objective == "mean_variance" and self.target_wealth is not None:
            if self.required_mean is not None:
                raise InputError("target_wealth", "Give a target or a required mean, not both.")
            if not self.precommit:
                raise InputError("precommit", "Must be on: only a committed plan has a target.")
        return self
