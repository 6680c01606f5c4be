"""Who someone is: their age, their health and when they retire."""

import datetime
from typing import Annotated, Self

from pydantic import model_validator

from core.errors import InputError
from core.inputs.base import Inputs
from core.inputs.declarations import (
    Age,
    Choice,
    Date,
    Number,
    Text,
)
from core.mortality.curve import FINAL_AGE
from core.mortality.experience import SEXES
from core.text.dates import whole_years
from core.text.translation import tr
from core.text.units import Unit

YOUNGEST, OLDEST = 18, 100
HEALTH_MULTIPLES = {"excellent": 0.6, "average": 1.0, "fair": 1.8, "poor": 3.0, "very_poor": 5.0}
MULTIPLE_RANGE = (0.1, 50.0)


class Person(Inputs):
    name: Annotated[str, Text("Name", "As it should appear on the report.")] = ""
    age: Annotated[int, Age("Age", "Today, in whole years.")] = 45
    date_of_birth: Annotated[
        datetime.date | None, Date("Date of birth", "It keeps the age right.", blank="Not known")
    ] = None
    sex: Annotated[
        str | None,
        Choice("Sex", "It matters only on a mortality basis by sex.", SEXES, blank="Not given"),
    ] = None
    retirement_age: Annotated[
        int,
        Age("Retires at", "It may be in the past.", slider=(55, 75, 1)),
    ] = 65

    health: Annotated[
        str,
        Choice(
            "Health",
            "Compared with the average person of this age and sex.",
            {
                "excellent": "Excellent",
                "average": "Average",
                "fair": "Fair",
                "poor": "Poor",
                "very_poor": "Very poor",
            },
        ),
    ] = "average"
    expected_age: Annotated[
        float | None,
        Age(
            "Expects to live to",
            "Their own view. It replaces the description of health.",
            maximum=FINAL_AGE,
            whole=False,
            overrides=("health",),
            blank="From health",
        ),
    ] = None
    mortality_multiple: Annotated[
        float | None,
        Number(
            "Mortality multiple",
            "Their own mortality over the basis's. It replaces health and the expected age.",
            Unit.NUMBER,
            *MULTIPLE_RANGE,
            overrides=("health", "expected_age"),
            blank="From health",
        ),
    ] = None

    @property
    def payout_age(self) -> int:
        """The age at the first payment that is still to come."""
        return max(self.age, self.retirement_age)

    @property
    def working_years(self) -> int:
        return self.payout_age - self.age

    @model_validator(mode="after")
    def _check_birth(self) -> Self:
        if self.date_of_birth and not can_be_advised(self.date_of_birth, datetime.date.today()):
            raise InputError(
                "date_of_birth", tr("The client must be at least {age}.", age=YOUNGEST)
            )
        return self


def age_on(born: datetime.date, day: datetime.date) -> int:
    """Past 100 they count as 100."""
    return min(max(whole_years(born, day), YOUNGEST), OLDEST)


def can_be_advised(born: datetime.date, day: datetime.date) -> bool:
    return whole_years(born, day) >= YOUNGEST
