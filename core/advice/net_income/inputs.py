"""One person or a couple, for one year."""

from typing import Annotated

from core.advice.one_tax_year import OneTaxYear
from core.household.estate import Possessions
from core.inputs.declarations import Age, Flag, Money
from core.text.translation import marked

_MEANING = "Taxable pensions for the year. In Denmark, without the folkepension."
_PAY = "Gross, for the year. For the self-employed, the profit."
_AGE = "It says whether the state pension age has been reached."
_NO_AGE = marked("A pensioner, unless there is pay")
_SELF_EMPLOYED = "It changes the social contributions and credits."


class NetIncomeInputs(OneTaxYear):
    pension_income: Annotated[float, Money("Pension income", _MEANING)] = 0.0
    partner_pension_income: Annotated[
        float | None, Money("Partner's pension income", _MEANING, blank=marked("No partner"))
    ] = None
    pay: Annotated[float, Money("Pay", _PAY)] = 0.0
    partner_pay: Annotated[float | None, Money("Partner's pay", _PAY)] = None
    self_employed: Annotated[bool, Flag("Self-employed", _SELF_EMPLOYED)] = False
    partner_self_employed: Annotated[bool, Flag("Partner is self-employed", _SELF_EMPLOYED)] = False
    age: Annotated[int | None, Age("Age", _AGE, maximum=120, blank=_NO_AGE)] = None
    partner_age: Annotated[int | None, Age("Partner's age", _AGE, maximum=120, blank=_NO_AGE)] = (
        None
    )
    marital_status: Annotated[str | None, Possessions.declarations()["marital_status"]] = None

    @property
    def has_partner(self) -> bool:
        given = (self.partner_pension_income, self.partner_pay, self.partner_age)
        return any(each is not None for each in given)
