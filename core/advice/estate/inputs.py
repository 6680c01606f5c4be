"""What one person leaves, with no spouse to inherit it."""

from typing import Annotated

from core.advice.one_tax_year import OneTaxYear
from core.household.estate import Possessions
from core.inputs.declarations import Age, Money


class EstateInputs(Possessions, OneTaxYear):
    age: Annotated[int, Age("Age at death", "It decides the heirs' income tax.", maximum=120)] = 80
    savings: Annotated[float, Money("Pension savings", "What is left in pensions.")] = 0.0
    free_savings: Annotated[float, Money("Other savings", "What is left outside them.")] = 0.0
