"""What the choice of a retirement age depends on."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, ClassVar, Self

from pydantic import model_validator

from core.errors import InputError
from core.household.client import Client
from core.inputs.declarations import Age, Choice, Money, Number
from core.studies.two_accounts import TwoAccountInputs, state_account
from core.text.units import Unit

_EARLIEST, _LATEST = 55.0, 75.0
_HEAVIEST_BURDEN = 1e6
_LEAST_SPARE_SALARY = 1e-6


class RetirementTimeInputs(TwoAccountInputs):
    sections: ClassVar[Mapping[str, Sequence[str]]] = {
        "The client": ("current_age", "salary", "funded_wealth", "subsistence_consumption"),
        "Wishes": ("work_aversion", "risk_aversion"),
        "State scheme": ("payg_wealth", "payg_contribution", "payg_rate"),
    }

    current_age: Annotated[float, Age("Age", "Today.", maximum=74, whole=False)] = 40.0
    earliest_retirement_age: Annotated[
        float, Age("Earliest retirement", "The first age allowed.", maximum=85, whole=False)
    ] = _EARLIEST
    latest_retirement_age: Annotated[
        float, Age("Latest retirement", "The last age allowed.", maximum=85, whole=False)
    ] = _LATEST
    maximum_age: Annotated[
        float, Age("Life ends by", "Nobody lives longer.", minimum=100, maximum=130, whole=False)
    ] = 120.0
    work_aversion: Annotated[
        float,
        Number(
            "Burden of work",
            "What a year off is worth, in salaries, to someone who spends today's salary.",
            Unit.NUMBER,
            0,
            _HEAVIEST_BURDEN,
            slider=(0, 5, 0.05),
        ),
    ] = 1.25
    payg_contribution: Annotated[
        float, Money("Paid to the state", "A fixed amount a year, out of the salary.")
    ] = 8_000.0
    minimum_bequest: Annotated[
        float, Money("Least for heirs", "They get at least this, whenever the client dies.")
    ] = 0.0
    payg_treatment: Annotated[
        str,
        Choice(
            "State lump sum is",
            "Pooled, it joins the savings and can be spent. Separate is the source's own version.",
            {"pooled": "Pooled", "separate": "Separate"},
        ),
    ] = "pooled"
    minimum_payg_lump_sum: Annotated[
        float,
        Money(
            "Least lump sum",
            "The state account must pay more than this.",
            when=("payg_treatment", "separate"),
        ),
    ] = 0.0

    @property
    def is_pooled(self) -> bool:
        return self.payg_treatment == "pooled"

    @classmethod
    def facts_of(cls, client: Client) -> dict[str, Any]:
        facts = super().facts_of(client)
        return facts | {
            "payg_contribution": state_account(client)[1] * client.salary // 1,
            "earliest_retirement_age": max(min(_EARLIEST, client.retirement_age), client.age),
            "latest_retirement_age": max(_LATEST, client.retirement_age, client.age),
            "minimum_bequest": client.death_sum_amount if client.death_sum == "fixed" else 0.0,
            "risk_aversion": max(client.risk_aversion, 1.01),  # Exactly 1 is outside the model.
        }

    @classmethod
    def consequences(cls, changes: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
        age, earliest = changes.get("current_age"), values["earliest_retirement_age"]
        if isinstance(age, int | float) and isinstance(earliest, int | float) and age > earliest:
            return {"earliest_retirement_age": age}
        return {}

    @classmethod
    def implied_choices(cls, values: Mapping[str, Any]) -> dict[str, str]:
        """A least lump sum, even of zero, must not switch to a treatment unfit for advice."""
        return {}

    @model_validator(mode="after")
    def _check_working_life(self) -> Self:
        if not self.salary:
            raise InputError("salary", "This study is for someone who still earns a salary.")
        if self.salary - self.subsistence_consumption < _LEAST_SPARE_SALARY:
            raise InputError("subsistence_consumption", "Must be less than the salary.")
        if self.payg_contribution > self.salary:
            raise InputError("payg_contribution", "Cannot be more than the salary.")
        if self.earliest_retirement_age < self.current_age:
            raise InputError("earliest_retirement_age", "Cannot be before today's age.")
        if self.latest_retirement_age < self.earliest_retirement_age:
            raise InputError("latest_retirement_age", "Cannot be before the earliest retirement.")
        if self.risk_aversion == 1:
            raise InputError("risk_aversion", "Cannot be exactly 1 in this study. Try 1.01.")
        return self
