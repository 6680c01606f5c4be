"""What the models of a single tax year ask, to find its rules."""

from typing import Annotated

from core.assumptions.countries.catalogue import current_tax_year
from core.assumptions.sets import AssumptionsByNameOrInFull, AssumptionSet
from core.household.national import Residence
from core.inputs.declarations import Year
from core.text.translation import marked


class OneTaxYear(Residence):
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

    @property
    def tax_year(self) -> int:
        return self.valuation_year or current_tax_year(self.country)
