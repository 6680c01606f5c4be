"""The scheme, its market, and the rules that bind its sponsor."""

from collections.abc import Mapping, Sequence
from typing import Annotated, ClassVar, Self

from pydantic import model_validator

from core.errors import InputError
from core.inputs.declarations import Flag, Money, Number, Seed, Share
from core.studies.inputs import StudyInputs
from core.text.units import Unit


def _life_expectancy(label: str, meaning: str) -> Number:
    return Number(label, meaning, Unit.YEARS, 5, 60, slider=(15, 50, 0.5))


class BuyoutInputs(StudyInputs):
    sections: ClassVar[Mapping[str, Sequence[str]]] = {
        "Scheme": ("funding_level", "members", "annual_pension"),
        "Years left to live": ("sponsor_life_expectancy", "insurer_life_expectancy"),
        "Funding rules": ("minimum_funding", "deficit_payment_rate"),
        "Market": ("interest_rate", "stock_return", "stock_volatility"),
    }

    funding_level: Annotated[
        float,
        Share(
            "Funding level", "Assets over the buy-out cost.", maximum=2, slider=(0.5, 1.2, 0.005)
        ),
    ] = 0.8679
    members: Annotated[
        int, Number("Pensioners", "How many are alive today.", Unit.NUMBER, 1, 1e8, whole=True)
    ] = 100
    annual_pension: Annotated[
        float, Money("Pension each", "A year, for life.", minimum=0.01, maximum=1e10)
    ] = 9365.0
    sponsor_life_expectancy: Annotated[
        float, _life_expectancy("Sponsor expects", "Years left to live. It sets the provisions.")
    ] = 30.0
    insurer_life_expectancy: Annotated[
        float, _life_expectancy("Insurer expects", "Years left to live. It sets the buy-out cost.")
    ] = 32.0
    minimum_funding: Annotated[
        float,
        Share(
            "Funding floor",
            "The scheme must wind up if its assets fall to this share of its provisions.",
            maximum=0.9999,
            slider=(0, 0.99, 0.01),
        ),
    ] = 0.0
    deficit_payment_rate: Annotated[
        float,
        Share(
            "Deficit payments",
            "The share of the deficit against the provisions that the sponsor pays in a year.",
            maximum=0.35,
            slider=(0, 0.03, 0.001),
        ),
    ] = 0.0
    interest_rate: Annotated[
        float,
        Share(
            "Interest rate",
            "What cash earns, continuously compounded. It also values the pensions.",
            minimum=0.0001,
            maximum=0.15,
            slider=(0.01, 0.055, 0.001),
        ),
    ] = 0.03
    stock_return: Annotated[
        float,
        Share(
            "Stock return",
            "Expected, a year. It must be above the interest rate.",
            maximum=0.3,
            slider=(0.035, 0.12, 0.001),
        ),
    ] = 0.06
    stock_volatility: Annotated[
        float, Share("Stock volatility", "A year.", minimum=0.001, slider=(0.1, 0.5, 0.005))
    ] = 0.3
    discount_rate: Annotated[
        float,
        Share(
            "Discount rate",
            "How much less the sponsor minds a mismatch for each year that it is put off.",
            maximum=0.3,
        ),
    ] = 0.03
    horizon_years: Annotated[
        float,
        Number("Years shown", "For chances and charts; not a deadline.", Unit.YEARS, 0.01, 100),
    ] = 30.0
    allow_short_selling: Annotated[
        bool, Flag("Allow short selling", "It matters only above full funding.")
    ] = False
    paths: Annotated[
        int,
        Number("Simulated paths", "For the charts only.", Unit.NUMBER, 100, 1e5, whole=True),
    ] = 10_000
    seed: Seed = 1

    @property
    def gap_growth(self) -> float:
        """κ: the rate at which funding, held in cash, moves away from the provisions."""
        return self.interest_rate + 1 / self.sponsor_life_expectancy - self.deficit_payment_rate

    @model_validator(mode="after")
    def _check_conditions(self) -> Self:
        if self.stock_return <= self.interest_rate:
            raise InputError("stock_return", "Must be above the interest rate.")
        if self.insurer_life_expectancy < self.sponsor_life_expectancy:
            raise InputError(
                "insurer_life_expectancy",
                "Must be at least the sponsor's, or a buy-out would cost less than the provisions.",
            )
        if self.gap_growth <= 0:
            raise InputError(
                "deficit_payment_rate",
                f"Must be below {self.gap_growth + self.deficit_payment_rate:.2%}, the interest "
                "rate plus the death rate. From there on, waiting in cash costs nothing.",
            )
        return self
