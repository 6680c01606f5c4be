"""What the life-expectancy model asks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Self

from pydantic import model_validator

from core.errors import InputError
from core.inputs.base import Inputs
from core.inputs.declarations import (
    TABLE_PATTERNS,
    Age,
    Choice,
    DataFile,
    Flag,
    Numbers,
    Text,
    Year,
)
from core.mortality.expectancy.age_groups import AgeGroups
from core.mortality.expectancy.decomposition import MEAN_KERNEL, TWO_TABLE
from core.mortality.experience import SEXES
from core.text.units import Unit

LAST_CLOSING_AGE = 121
POPULATIONS = SEXES | {"total": "Both together"}
METHODS = {"automatic": "Automatic", MEAN_KERNEL: "Mean kernel", TWO_TABLE: "Two tables"}
_PATTERNS = f"{TABLE_PATTERNS} *.xml"


def _rates(label: str, meaning: str, overrides: tuple[str, ...]) -> Numbers:
    return Numbers(
        label, meaning, Unit.PRECISE, 0, 1000, longest=LAST_CLOSING_AGE, overrides=overrides
    )


@dataclass(frozen=True, eq=False)
class _FileNames(Text):
    """Separated by semicolons. JSON may give a list."""

    longest: int = 4000

    def read(self, raw: Any, decimal_mark: str | None = None) -> str:
        return super().read("; ".join(map(str, raw)) if isinstance(raw, list | tuple) else raw)


class ExpectancyInputs(Inputs):
    sections: ClassVar[Mapping[str, Sequence[str]]] = {
        "Data": ("data", "sex", "first_year", "last_year", "from_age"),
        "A fall in mortality": ("relative_cut", "cut_from_age"),
        "Compare with": ("second_data", "second_sex"),
    }

    data: Annotated[
        str | None,
        DataFile(
            "Data",
            "Deaths and exposures, or a life table. For a Human Mortality Database pair, choose "
            "the deaths file.",
            patterns=_PATTERNS,
            blank="Synthetic sample",
        ),
    ] = None
    sex: Annotated[
        str | None,
        Choice("Sex", "Needed if the file has both.", POPULATIONS, blank="As in the data"),
    ] = None
    exposures: Annotated[
        str | None,
        DataFile("Exposures", "Only if they are not with the deaths.", blank="With the deaths"),
    ] = None
    table: Annotated[
        str | None,
        Text(
            "Table",
            "Its name or period, if the file has several life tables.",
            blank="The only one",
        ),
    ] = None
    first_year: Annotated[
        int | None,
        Year("First year", "Where the gain starts.", blank="1950, or the data's first"),
    ] = None
    last_year: Annotated[
        int | None,
        Year(
            "Last year",
            "Where the gain ends, and the year in which two populations are compared.",
            blank="2006, or the data's last",
        ),
    ] = None
    from_age: Annotated[
        int | None,
        Age(
            "From age",
            "Life expectancy is counted from this age; 65 suits advice.",
            minimum=0,
            maximum=LAST_CLOSING_AGE - 1,
            blank="The data's first",
        ),
    ] = None
    closing_age: Annotated[
        int | None,
        Age(
            "Closing age",
            "Nobody is taken to live beyond this birthday.",
            minimum=1,
            maximum=LAST_CLOSING_AGE,
            blank="100, or the table's end",
        ),
    ] = None
    relative_cut: Annotated[
        tuple[float, ...],
        Numbers(
            "Cut in mortality",
            "The share by which death rates fall; a negative one is a rise. Give one value, or "
            "one for each age counted.",
            Unit.PERCENT,
            -1,
            1,
            longest=LAST_CLOSING_AGE,
        ),
    ] = (0.1,)
    cut_from_age: Annotated[
        int, Age("Cut from age", "The first age of a single cut.", minimum=0, maximum=120)
    ] = 60
    cut_to_age: Annotated[
        int | None,
        Age("Cut up to age", "The last age of a single cut.", minimum=0, maximum=120, blank="All"),
    ] = None
    age_groups: Annotated[
        str | None,
        AgeGroups("Age groups", "Such as 65-74; 75-84; 85-99.", blank="0; 1-10; 11-20 and so on"),
    ] = None
    period_breaks: Annotated[
        tuple[int, ...] | None,
        Numbers(
            "Split at years",
            "The years that divide the gain into periods.",
            Unit.YEARS,
            Year.minimum,
            Year.maximum,
            whole=True,
            longest=4,
            blank="Up to three periods",
        ),
    ] = None
    method: Annotated[
        str,
        Choice(
            "Method",
            "Automatic is the mean kernel for a run of years, and otherwise two tables.",
            METHODS,
        ),
    ] = "automatic"
    second_data: Annotated[
        str | None,
        DataFile("Second file", "Another country or life table.", patterns=_PATTERNS),
    ] = None
    second_sex: Annotated[
        str | None,
        Choice(
            "Second sex",
            "Without a second file, this compares the sexes of the first.",
            POPULATIONS,
            blank="The same",
        ),
    ] = None
    second_table: Annotated[
        str | None,
        Text("Second table", "Which life table to compare with.", blank="The only one"),
    ] = None
    second_year: Annotated[
        int | None,
        Year("Second's year", "The year of the second population.", blank="The last year"),
    ] = None
    further_data: Annotated[
        str | None,
        _FileNames(
            "Further files",
            "More countries to overlay or pool: files beside the first, separated by semicolons.",
        ),
    ] = None
    pool: Annotated[
        bool, Flag("Pool the files", "Add up all the files' deaths and exposures, year by year.")
    ] = False
    death_rates: Annotated[
        tuple[float, ...] | None,
        _rates(
            "Death rates",
            "Deaths per year lived, one rate for each age, in place of a file.",
            overrides=("data", "exposures", "table"),
        ),
    ] = None
    second_death_rates: Annotated[
        tuple[float, ...] | None,
        _rates("Second rates", "Rates to compare with.", overrides=("second_data", "second_table")),
    ] = None
    rates_first_age: Annotated[
        int, Age("Rates start at age", "The age of the first typed rate.", minimum=0, maximum=120)
    ] = 0

    @classmethod
    def consequences(cls, changes: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
        """What was chosen in one file means nothing in the next."""
        belonging = {"data": ("exposures", "table"), "second_data": ("second_table",)}
        stale = (name for file in changes for name in belonging.get(file, ()))
        return {name: None for name in stale if name not in changes}

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.first_year and self.last_year and self.last_year <= self.first_year:
            raise InputError("last_year", f"Must be after the first year, {self.first_year}.")
        if self.closing_age and (self.from_age or 0) >= self.closing_age:
            raise InputError("from_age", f"Must be below the closing age, {self.closing_age}.")
        if self.cut_to_age is not None and self.cut_to_age < self.cut_from_age:
            raise InputError("cut_to_age", f"Cannot be below the first, {self.cut_from_age}.")
        return self
