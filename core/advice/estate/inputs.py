"""What one person leaves, with no spouse to inherit it."""

from typing import Annotated

from core.assumptions.sets import AssumptionsByNameOrInFull, AssumptionSet
from core.household.estate import Possessions
from core.household.national import Residence
from core.inputs.declarations import Age, Money, Year
from core.text.translation import marked


class EstateInputs(Possessions, Residence):
    age: Annotated[int, Age("Age at death", "It decides the heirs' income tax.", maximum=120)] = 80
    savings: Annotated[float, Money("Pension savings", "What is left in pensions.")] = 0.0
    free_savings: Annotated[float, Money("Other savings", "What is left outside them.")] = 0.0
    valuation_year: Annotated[
        int | None,
        Year("Calendar year", "The one in which the tax year begins.", blank=marked("This year")),
    ] = None
    assumptions: Annotated[
        AssumptionSet | None,
        AssumptionsByNameOrInFull(
            "Assumptions", "A set that holds edited rules.", blank=marked("The country's")
        ),
    ] = None
