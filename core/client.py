"""A client: who they are, and the inputs of every model that advises them."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self

from babel.numbers import is_currency
from pydantic import model_validator

from core.date_text import whole_years
from core.declarations import Date, Money, Selection, Text
from core.errors import InputError, UserError, quoted
from core.gap.inputs import GapInputs
from core.number_text import CURRENCY_SIGNS
from core.plan.compare.inputs import CompareInputs
from core.plan.risk_questions import Answers, Question
from core.plan.tree.inputs import TreeInputs
from core.studies.attached import AttachedStudies, AttachedStudy

_YOUNGEST, _OLDEST = 18, 100
_OF_WORKING_LIFE = (
    *("salary_growth", "salary_path", "contribution_rate", "voluntary_rate"),
    *("state_contribution_rate", "stress_pause_years", "loss_discount"),
)
_OF_THE_ITALIAN_FORMULA = (
    *("notional_capital", "notional_capital_date", "state_contribution_rate", "gdp_growth"),
    *("conversion", "conversion_coefficient"),
)
BALANCE_DATES = {"savings": "savings_date", "notional_capital": "notional_capital_date"}
REPORT_SECTIONS = {
    "plan-charts": "The plan in charts",
    "comparison": "Current against optimal",
    "stress-tests": "Stress tests",
    "what-ifs": "What-ifs",
    "sensitivity": "What matters most",
    "goal-seek": "Reaching the goal",
    "tree-program": "Second opinion",
    "longevity": "How long you may live",
    "pension-gap": "The pension gap",
    "plan-by-age": "The plan by age",
}


@dataclass(frozen=True, eq=False)
class Currency(Text):
    def read(self, raw: Any, decimal_mark: str | None = None) -> str:
        code = super().read(raw).strip().upper()
        code = CURRENCY_SIGNS.get(code, code)
        if not is_currency(code):
            raise UserError(f"{quoted(raw)} is not a currency code, such as EUR, USD or DKK.")
        return code


class Client(CompareInputs, TreeInputs, GapInputs):
    name: Annotated[str, Text("Name", "As it should appear on the report.")] = ""
    reference: Annotated[
        str, Text("Client number", "The firm's own. An import recognises the client by it.", 40)
    ] = ""
    date_of_birth: Annotated[
        datetime.date | None, Date("Date of birth", "It keeps the age right.", blank="Not known")
    ] = None
    savings_date: Annotated[
        datetime.date | None, Date("Savings as of", "The date of that balance.", blank="Not known")
    ] = None
    notional_capital_date: Annotated[
        datetime.date | None, Date("Capital as of", "The date of that balance.", blank="Not known")
    ] = None
    currency: Annotated[str, Currency("Currency", "A three-letter code, such as EUR.")] = "EUR"
    notes: Annotated[
        str, Text("Notes", "Kept with the client; not printed.", 20_000, multiline=True)
    ] = ""
    risk_answers: Annotated[
        tuple[Question, ...], Answers("Risk questionnaire", "The questions, with their answers.")
    ] = ()
    essential_spending: Annotated[
        float, Money("Essential spending", "A year, before tax: what the client cannot do without.")
    ] = 0.0
    advice_reasons: Annotated[
        str, Text("Reasons for the advice", "Printed in the report.", 10_000, multiline=True)
    ] = ""
    advice_notes: Annotated[
        str, Text("Notes for the client", "Printed in the report.", 10_000, multiline=True)
    ] = ""
    studies: Annotated[
        tuple[AttachedStudy, ...],
        AttachedStudies("Studies", "For the report: each a `study`, and the `inputs` that differ."),
    ] = ()
    report_sections: Annotated[
        tuple[str, ...],
        Selection(
            "Report sections",
            "The summary, inputs, assumptions and caveats are always printed.",
            REPORT_SECTIONS,
        ),
    ] = ("plan-charts", "pension-gap", "plan-by-age")

    def on(self, day: datetime.date) -> Self:
        """The client at the age that they have on `day`. Past 100 they count as 100."""
        if self.date_of_birth is None:
            return self
        age = min(max(whole_years(self.date_of_birth, day), _YOUNGEST), _OLDEST)
        return self if age == self.age else self.changed(age=age)

    def stale_balances(self, day: datetime.date) -> dict[str, datetime.date]:
        """The balances in use that are over a year old, with their dates."""
        dates = {name: getattr(self, dated) for name, dated in BALANCE_DATES.items()}
        if self.state_pension is not None:
            del dates["notional_capital"]
        return {name: date for name, date in dates.items() if date and is_stale(date, day)}

    @classmethod
    def consequences(cls, changes: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
        today = datetime.date.today()
        implied: dict[str, Any] = {
            dated: today
            for name, dated in BALANCE_DATES.items()
            if isinstance(changes.get(name), int | float) and changes[name] != values[name]
        }
        born = {**values, **changes}["date_of_birth"]
        if isinstance(born, datetime.date) and _can_be_advised(born, today):
            implied["age"] = min(whole_years(born, today), _OLDEST)
        return implied

    @classmethod
    def applies(cls, name: str, values: Mapping[str, Any]) -> bool:
        if name in _OF_WORKING_LIFE and _has_retired(values):
            return False
        if name == "salary":  # After the last pay day it only sets the target.
            return not _has_retired(values) or values["target"] != "amount"
        if name == "years_worked":
            return bool(values["target"] == "old_rule")
        if name in _OF_THE_ITALIAN_FORMULA and values["state_pension"] is not None:
            return False
        return super().applies(name, values)

    @classmethod
    def is_locked(cls, name: str, values: Mapping[str, Any]) -> bool:
        return name == "age" and isinstance(values["date_of_birth"], datetime.date)

    @model_validator(mode="after")
    def _check_birth(self) -> Self:
        if self.date_of_birth and not _can_be_advised(self.date_of_birth, datetime.date.today()):
            raise InputError("date_of_birth", f"The client must be at least {_YOUNGEST}.")
        return self


def is_stale(balance_date: datetime.date, day: datetime.date) -> bool:
    return whole_years(balance_date, day - datetime.timedelta(days=1)) >= 1


def _has_retired(values: Mapping[str, Any]) -> bool:
    age, retirement_age = values["age"], values["retirement_age"]
    return isinstance(age, int) and isinstance(retirement_age, int) and age >= retirement_age


def _can_be_advised(born: datetime.date, day: datetime.date) -> bool:
    return whole_years(born, day) >= _YOUNGEST


def new_client() -> Client:
    """Where an adviser starts: the choices that suit advice rather than the papers."""
    return Client(
        retirement_age=67,
        salary=40_000,
        state_pension=0,
        bequest_years=1,
        fee=0.005,
        conversion="statutory",
        target="replacement_ratio",
    )
