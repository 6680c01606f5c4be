"""The scheme, its markets and its members' mortality. The defaults are Wang's, section 2.4.1."""

from collections.abc import Mapping, Sequence
from typing import Annotated, ClassVar, Self

from pydantic import model_validator

from core.errors import InputError
from core.inputs.declarations import Age, Money, Number, Seed, Share
from core.studies.inputs import StudyInputs
from core.text.units import Unit

_SPEED = "How fast it returns to its trend, a year."
_RISK_PRICE = "Extra return for each unit of this risk. Below zero, the bond earns a premium."
_TERM = "The fund rolls it over, to keep this many years to maturity."


class LongevityHedgeInputs(StudyInputs):
    sections: ClassVar[Mapping[str, Sequence[str]]] = {
        "The scheme": ("initial_fund", "members", "wage", "start_age", "years_to_retirement"),
        "The promise": ("contribution_rate", "replacement_ratio"),
        "The hedge": ("risk_aversion", "longevity_bond_maturity", "longevity_risk_price"),
    }

    initial_fund: Annotated[float, Money("Opening fund", "Of the whole scheme.", minimum=0.01)] = (
        20.0
    )
    members: Annotated[
        int, Number("Members", "At the start, all of one age.", Unit.NUMBER, 1, 1e8, whole=True)
    ] = 1
    wage: Annotated[float, Money("Wage", "Of each member, a year.", minimum=0.01)] = 15.0
    start_age: Annotated[
        float, Age("Members' age", "At the start.", minimum=20, maximum=70, whole=False)
    ] = 40.0
    years_to_retirement: Annotated[
        float,
        Number("Years to retirement", "From the start.", Unit.YEARS, 1, 50, slider=(5, 45, 1)),
    ] = 25.0
    contribution_rate: Annotated[
        float, Share("Paid in", "The share of the wage that is paid in.", slider=(0, 0.4, 0.005))
    ] = 0.15
    replacement_ratio: Annotated[
        float,
        Share(
            "Promised pension",
            "The guaranteed life annuity, as a share of the wage.",
            maximum=1.5,
            slider=(0.3, 1, 0.01),
        ),
    ] = 0.75
    risk_aversion: Annotated[
        float,
        Number(
            "Risk aversion",
            "The manager's, towards the surplus over the guarantee.",
            Unit.NUMBER,
            0.01,
            20,
            slider=(1, 10, 0.1),
        ),
    ] = 2.5
    longevity_bond_maturity: Annotated[
        float, Number("Longevity bond term", _TERM, Unit.YEARS, 1, 50, slider=(5, 30, 1))
    ] = 10.0
    longevity_risk_price: Annotated[
        float,
        Number("Longevity risk price", _RISK_PRICE, Unit.PRECISE, -1, 0, slider=(-0.2, 0, 0.01)),
    ] = -0.1

    initial_rate: Annotated[
        float, Share("Opening interest", "The short rate at the start.", minimum=1e-6, maximum=0.2)
    ] = 0.0621328
    rate_drift_constant: Annotated[
        float,
        Number(
            "Interest drift",
            "The long-run short rate times its speed of reversion.",
            Unit.PRECISE,
            1e-6,
            0.05,
        ),
    ] = 0.005621
    rate_reversion: Annotated[
        float, Number("Interest reversion", _SPEED, Unit.PRECISE, 1e-6, 2)
    ] = 0.0904668
    rate_volatility: Annotated[
        float,
        Number("Interest volatility", "It multiplies the rate's root.", Unit.PRECISE, 1e-9, 0.3),
    ] = 0.0543625
    rate_risk_price: Annotated[
        float, Number("Interest risk price", _RISK_PRICE, Unit.PRECISE, -1, 1)
    ] = -0.5590635
    bond_maturity: Annotated[float, Number("Bond term", _TERM, Unit.YEARS, 1, 50)] = 10.0

    stock_volatility: Annotated[
        float, Share("Stock volatility", "A year, apart from interest risk.", minimum=1e-4)
    ] = 0.14926
    stock_rate_loading: Annotated[
        float,
        Number("Stock and interest", "How stock moves with the rate.", Unit.PRECISE, -0.5, 0.5),
    ] = -0.0046306
    stock_risk_price: Annotated[
        float, Number("Stock risk price", "Its Sharpe ratio.", Unit.PRECISE, 0, 1)
    ] = 0.1108301

    makeham_constant: Annotated[
        float,
        Number(
            "Accident mortality", "The part that is the same at any age.", Unit.PRECISE, 0, 0.01
        ),
    ] = 0.0009944
    gompertz_modal_age: Annotated[
        float, Number("Likeliest death age", "The mode of Gompertz's law.", Unit.AGE, 70, 100)
    ] = 86.4515
    gompertz_dispersion: Annotated[
        float, Number("Spread of lifetimes", "The dispersion of Gompertz's law.", Unit.YEARS, 6, 15)
    ] = 12.9374
    mortality_reversion: Annotated[
        float, Number("Mortality reversion", _SPEED, Unit.PRECISE, 1e-6, 2)
    ] = 0.561
    mortality_volatility: Annotated[
        float,
        Number("Mortality volatility", "It multiplies mortality's root.", Unit.PRECISE, 1e-9, 0.2),
    ] = 0.0352

    time: Annotated[
        float, Number("Years gone by", "To review a scheme after its start.", Unit.YEARS, 0, 50)
    ] = 0.0
    fund: Annotated[
        float | None, Money("Fund now", "At the review.", minimum=0.01, blank="As at start")
    ] = None
    short_rate: Annotated[
        float | None, Share("Interest now", "The short rate at the review.", blank="As at start")
    ] = None
    mortality_force: Annotated[
        float | None,
        Number("Mortality now", "Its force at the review.", Unit.PRECISE, 0, 10, blank="Expected"),
    ] = None
    survivor_fraction: Annotated[
        float | None, Share("Still alive", "The share of the members.", blank="Expected")
    ] = None

    paths: Annotated[
        int,
        Number("Simulated paths", "How many futures are tried.", Unit.NUMBER, 100, 1e4, whole=True),
    ] = 1000
    seed: Seed = 1

    @model_validator(mode="after")
    def _check_time(self) -> Self:
        if self.time > self.years_to_retirement:
            raise InputError(
                "time", f"Must be at most the years to retirement, {self.years_to_retirement:g}."
            )
        return self
