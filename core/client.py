"""A client: who they are, and the inputs of every model that advises them."""

from dataclasses import dataclass
from typing import Annotated, Any

from babel.numbers import is_currency

from core.declarations import Selection, Text
from core.errors import UserError, quoted
from core.gap.inputs import GapInputs
from core.plan.compare.inputs import CompareInputs
from core.plan.tree.inputs import TreeInputs

_CURRENCY_SIGNS = {"€": "EUR", "£": "GBP"}
REPORT_SECTIONS = {
    "plan-charts": "The plan in charts",
    "comparison": "Current against optimal",
    "stress-tests": "Stress tests",
    "what-ifs": "What-ifs",
    "sensitivity": "What matters most",
    "goal-seek": "Reaching the goal",
    "tree-program": "Second opinion",
    "pension-gap": "The pension gap",
    "plan-by-age": "The plan by age",
}


@dataclass(frozen=True, eq=False)
class Currency(Text):
    def read(self, raw: Any, decimal_mark: str | None = None) -> str:
        code = super().read(raw).strip().upper()
        code = _CURRENCY_SIGNS.get(code, code)
        if not is_currency(code):
            raise UserError(f"{quoted(raw)} is not a currency code, such as EUR, USD or DKK.")
        return code


class Client(CompareInputs, TreeInputs, GapInputs):
    name: Annotated[str, Text("Name", "As it should appear on the report.")] = ""
    currency: Annotated[str, Currency("Currency", "A three-letter code, such as EUR.")] = "EUR"
    notes: Annotated[
        str, Text("Notes", "Kept with the client; not printed.", 20_000, multiline=True)
    ] = ""
    report_sections: Annotated[
        tuple[str, ...],
        Selection(
            "Report sections",
            "The summary, inputs, assumptions and caveats are always printed.",
            REPORT_SECTIONS,
        ),
    ] = ("plan-charts", "pension-gap", "plan-by-age")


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
