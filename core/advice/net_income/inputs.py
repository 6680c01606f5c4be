"""A pensioner or a pensioner couple, for one year."""

from typing import Annotated

from core.assumptions.sets import AssumptionsByNameOrInFull, AssumptionSet
from core.household.national import Residence
from core.inputs.declarations import Money, Year
from core.text.translation import marked

_MEANING = "Taxable pensions for the year. In Denmark, without the folkepension."


class NetIncomeInputs(Residence):
    pension_income: Annotated[float, Money("Pension income", _MEANING)] = 0.0
    partner_pension_income: Annotated[
        float | None, Money("Partner's pension income", _MEANING, blank=marked("No partner"))
    ] = None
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
