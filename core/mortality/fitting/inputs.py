"""What to fit, to which part of the data, and which annuity to price."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

from core.errors import UserError
from core.inputs.base import Inputs
from core.inputs.declarations import (
    Choice,
    DataFile,
    Flag,
    Number,
    Numbers,
    Seed,
    Selection,
    Share,
    Year,
)
from core.mortality.curve import FINAL_AGE
from core.mortality.experience import SEXES
from core.mortality.fitting.family import FAMILY, LINKS, MODEL_TITLES
from core.text.units import Unit

USUAL_AGES, USUAL_YEARS, USUAL_ANNUITY_AGES = range(55, 90), range(1961, 2012), (65, 90)


@dataclass(frozen=True, eq=False)
class _Orders(Numbers):
    """p, d and q, which people also write as 1,1,0."""

    def split(self, raw: Any) -> list[Any]:
        items = re.split(r"[;,\s]+", raw.strip("()[]; ")) if isinstance(raw, str) else raw
        if not isinstance(items, list | tuple) or len(items) != 3:
            raise UserError("Give three orders, such as 1, 1, 0.")
        return list(items)


def _age(label: str, meaning: str, usual: int, highest: int = FINAL_AGE - 1) -> Number:
    blank = f"{usual} if the data allows"
    return Number(label, meaning, Unit.AGE, 0, highest, whole=True, blank=blank)


def _year(label: str, meaning: str, usual: int) -> Number:
    return Year(label, meaning, minimum=1700, blank=f"{usual} if the data allows")


class FittingInputs(Inputs):
    sections: ClassVar[Mapping[str, Sequence[str]]] = {
        "Data": ("data", "sex", "first_age", "last_age", "first_year", "last_year"),
        "Model": ("model",),
        "Annuity": ("annuity_age", "annuity_end_age", "interest_rate"),
    }

    data: Annotated[
        str | None,
        DataFile("Data", "Deaths and exposures by year and age.", blank="Synthetic sample"),
    ] = None
    exposures: Annotated[
        str | None,
        DataFile(
            "Exposures",
            "Needed only if they are neither in the data file nor beside it.",
            blank="With the data",
        ),
    ] = None
    sex: Annotated[
        str | None, Choice("Sex", "Needed if the file has both.", SEXES, blank="As in the data")
    ] = None
    first_age: Annotated[
        int | None, _age("First age", "The youngest age to fit.", USUAL_AGES[0])
    ] = None
    last_age: Annotated[
        int | None, _age("Last age", "The oldest age to fit. Take ten or more.", USUAL_AGES[-1])
    ] = None
    first_year: Annotated[
        int | None, _year("First year", "The earliest year to fit.", USUAL_YEARS[0])
    ] = None
    last_year: Annotated[
        int | None, _year("Last year", "The forecast starts after it.", USUAL_YEARS[-1])
    ] = None
    model: Annotated[
        str, Choice("Model", "The one that is shown in detail, and can be kept.", MODEL_TITLES)
    ] = "m7"
    compared_models: Annotated[
        tuple[str, ...],
        Selection("Compare with", "The models to rank and price beside it.", MODEL_TITLES),
    ] = tuple(FAMILY)
    link: Annotated[str, Choice("Link", "What the models' formulas describe.", LINKS)] = "logit"
    clipped_cohorts: Annotated[
        int,
        Number(
            "Clipped cohorts",
            "How many years of birth to leave out at each end, where they have few cells.",
            Unit.NUMBER, 0, 10, whole=True,
        ),
    ] = 3  # fmt: skip
    zero_cohort_trend: Annotated[
        bool,
        Flag("No cohort trend", "Steadies Renshaw-Haberman by allowing its cohorts no trend."),
    ] = True
    cohort_arima: Annotated[
        tuple[int, int, int],
        _Orders(
            "Cohort ARIMA",
            "The orders p, d and q of the process that projects the cohort effect.",
            Unit.NUMBER, 0, 2, whole=True,
        ),
    ] = (1, 1, 0)  # fmt: skip
    choose_arima: Annotated[
        bool, Flag("Orders by BIC", "Keep the cohort ARIMA's d, and let the BIC choose p and q.")
    ] = False
    forecast_years: Annotated[
        int, Number("Years ahead", "How far the fans reach.", Unit.YEARS, 1, 100, whole=True)
    ] = 40
    annuity_age: Annotated[
        int | None,
        _age("Bought at age", "In the year after the last one fitted.", USUAL_ANNUITY_AGES[0]),
    ] = None
    annuity_end_age: Annotated[
        int | None,
        _age(
            "Paid until age",
            "At most one above the last age fitted.",
            USUAL_ANNUITY_AGES[1],
            FINAL_AGE,
        ),
    ] = None
    interest_rate: Annotated[
        float,
        Share("Interest rate", "Discounts the annuity's payments.", minimum=-0.02, maximum=0.1),
    ] = 0.0
    birth_rates: Annotated[
        tuple[float, ...] | None,
        Numbers(
            "Birth rates",
            "Births per woman at each single year of age, for the total fertility rate.",
            Unit.PRECISE, 0, 1, longest=60,
        ),
    ] = None  # fmt: skip
    paths: Annotated[
        int,
        Number("Paths", "Simulated futures for the annuity.", Unit.NUMBER, 100, 1e5, whole=True),
    ] = 1000
    seed: Seed = 1
