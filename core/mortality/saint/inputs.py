"""What the SAINT model asks. With nothing given, it is the published Danish basis."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, ClassVar, Self

from pydantic import model_validator

from core.errors import InputError
from core.inputs.base import Inputs
from core.inputs.declarations import Age, Choice, DataFile, Flag, Number, Numbers, Seed, Year
from core.mortality.basis import MortalityBasis, built_in_basis
from core.mortality.curve import FINAL_AGE
from core.mortality.experience import SEXES
from core.mortality.saint import parameters
from core.mortality.saint.curve import SaintCurve
from core.mortality.saint.parameters import FIRST_YEAR
from core.mortality.saint.spread import Spread
from core.mortality.saint.trend import Trend
from core.text.units import Unit

PARAMETERS = Trend._fields + Spread._fields
_Numbers = tuple[float, ...] | None


def published_basis() -> MortalityBasis:
    return built_in_basis("saint")


def published_curve(sex: str) -> SaintCurve:
    return getattr(published_basis(), sex)


class SaintInputs(Inputs):
    sections: ClassVar[Mapping[str, Sequence[str]]] = {
        "Person": ("sex", "age", "valuation_year", "interest_rate"),
        "Fit to your own data": ("data", "reference", "first_year", "last_year", "spread_fades_to"),
    }

    sex: Annotated[str, Choice("Sex", "Each sex has its own model.", SEXES)] = "female"
    age: Annotated[
        int,
        Age("Age", "In the valuation year.", minimum=20, maximum=FINAL_AGE, slider=(20, 100, 1)),
    ] = 65
    valuation_year: Annotated[
        int | None,
        Year(
            "Valuation year",
            "Not before the last year of data.",
            minimum=FIRST_YEAR,
            blank="This year",
        ),
    ] = None
    interest_rate: Annotated[
        float,
        Number("Interest rate", "Yearly, to price the annuity.", Unit.PERCENT, -0.05, 0.2),
    ] = 0.02

    data: Annotated[
        str | None,
        DataFile(
            "Own population",
            "Deaths and exposures of the small country or scheme, to fit its spread around the "
            "trend. Of a Human Mortality Database pair, choose the deaths file.",
            overrides=Spread._fields,
        ),
    ] = None
    reference: Annotated[
        str | None,
        DataFile(
            "Reference population",
            "Deaths and exposures of a large, similar population, to fit the trend.",
            overrides=PARAMETERS,
        ),
    ] = None
    first_year: Annotated[
        int | None,
        Year(
            "First year to fit",
            "Left empty: 1933, if the files allow.",
            minimum=FIRST_YEAR,
            blank="1933",
        ),
    ] = None
    last_year: Annotated[
        int | None,
        Year(
            "Last year to fit",
            "Left empty: 2005, if the files allow.",
            minimum=FIRST_YEAR,
            blank="2005",
        ),
    ] = None
    spread_fades_to: Annotated[
        str,
        Choice(
            "In the long run",
            "Whether the own population's mortality returns to the trend, or keeps its average "
            "distance from it, as that of a scheme with unusual members may.",
            {"trend": "Joins the trend", "mean": "Stays apart"},
        ),
    ] = "trend"
    first_age: Annotated[
        int | None,
        Age("Youngest age to fit", "Left empty: 20, if the files allow.", maximum=110, blank="20"),
    ] = None
    last_age: Annotated[
        int | None,
        Age("Oldest age to fit", "Left empty: 100, if the files allow.", maximum=110, blank="100"),
    ] = None
    data_exposures: Annotated[
        str | None, DataFile("Own exposures", "If they are in a file that is not found by name.")
    ] = None
    reference_exposures: Annotated[
        str | None,
        DataFile("Reference exposures", "If they are in a file that is not found by name."),
    ] = None
    trend_search: Annotated[
        str,
        Choice(
            "Trend to keep",
            "Several trends may fit the reference. Keep the best of five searches, or the one "
            "from the published trend unless another is clearly better.",
            {"best": "Best fit", "published": "Nearest the published"},
        ),
    ] = "published"
    back_test: Annotated[
        bool, Flag("Back-test", "Refit to earlier years, and compare the forecasts with the rest.")
    ] = True
    back_test_years: Annotated[
        tuple[int, ...] | None,
        Numbers(
            "Back-test from",
            "The last year that each back-test is fitted to.",
            Unit.YEARS,
            FIRST_YEAR,
            Year.maximum,
            whole=True,
            longest=4,
            blank="Round years",
        ),
    ] = None

    frailty_sd: Annotated[float | None, parameters.FRAILTY_SD] = None
    ageing_rate: Annotated[float | None, parameters.AGEING_RATE] = None
    ageing_time_slope: Annotated[float | None, parameters.AGEING_TIME_SLOPE] = None
    ageing_age_slope: Annotated[float | None, parameters.AGEING_AGE_SLOPE] = None
    senescent_log_level: Annotated[float | None, parameters.SENESCENT_LOG_LEVEL] = None
    senescent_trend: Annotated[float | None, parameters.SENESCENT_TREND] = None
    background_log_level: Annotated[float | None, parameters.BACKGROUND_LOG_LEVEL] = None
    background_trend: Annotated[float | None, parameters.BACKGROUND_TREND] = None
    last_data_year: Annotated[int | None, parameters.LAST_DATA_YEAR] = None
    last_spread: Annotated[_Numbers, parameters.LAST_SPREAD] = None
    long_run_spread: Annotated[_Numbers, parameters.LONG_RUN_SPREAD] = None
    spread_autoregression: Annotated[_Numbers, parameters.SPREAD_AUTOREGRESSION] = None
    spread_covariance: Annotated[_Numbers, parameters.SPREAD_COVARIANCE] = None

    paths: Annotated[
        int,
        Number("Futures", "How many are simulated.", Unit.NUMBER, 1000, 2_000_000, whole=True),
    ] = 100_000
    seed: Seed = 1

    @property
    def given_parameters(self) -> dict[str, Any]:
        return {name: value for name in PARAMETERS if (value := getattr(self, name)) is not None}

    @property
    def given_curve(self) -> SaintCurve:
        """The published curve for the sex, with whatever the user has changed."""
        return published_curve(self.sex).changed(**self.given_parameters)

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        for first, last in (("first_year", "last_year"), ("first_age", "last_age")):
            low, high = getattr(self, first), getattr(self, last)
            if low and high and high < low:
                raise InputError(last, f"Cannot be less than the first, {low}.")
        for name in ("data", "reference"):
            if getattr(self, f"{name}_exposures") and not getattr(self, name):
                raise InputError(name, "Exposures are given, so give their deaths too.")
        return self
