"""What the adviser keeps with a client, beyond the inputs of any model."""

from dataclasses import dataclass
from typing import Annotated, Any

from babel import Locale
from babel.numbers import is_currency

from core.errors import UserError, quoted
from core.household.attached_studies import AttachedStudies, AttachedStudy
from core.household.risk_questions import Answers, Question
from core.inputs.base import Inputs
from core.inputs.declarations import Choice, Money, Selection, Text
from core.text.numbers import CURRENCY_SIGNS
from core.text.translation import ENGLISH, languages, marked, tr

REPORT_SECTIONS = {
    "plan-charts": marked("The years ahead"),
    "goal-seek": marked("The plan's gap"),
    "options": marked("Options"),
    "annuity-choice": marked("Best annuity"),
    "comparison": marked("Against today"),
    "stress-tests": marked("Stress tests"),
    "history": marked("History"),
    "what-ifs": marked("What-ifs"),
    "sensitivity": marked("What matters most"),
    "tree-program": marked("Second opinion"),
    "longevity": marked("How long you may live"),
    "pension-gap": marked("Alternative: target chasing"),
    "plan-by-age": marked("The plan by age"),
    "sources": marked("Sources and method"),
}
MAIN_SECTIONS = ("plan-charts", "goal-seek", "options")
"""The others print as an appendix."""


@dataclass(frozen=True, eq=False)
class Currency(Text):
    def read(self, raw: Any, decimal_mark: str | None = None) -> str:
        code = super().read(raw).strip().upper()
        code = CURRENCY_SIGNS.get(code, code)
        if not is_currency(code):
            raise UserError(
                tr("{value} is not a currency code, such as EUR, USD or DKK.", value=quoted(raw))
            )
        return code


class CaseFile(Inputs):
    reference: Annotated[
        str, Text("Client number", "The firm's own. An import recognises the client by it.", 40)
    ] = ""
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
    language: Annotated[
        str,
        Choice(
            "Report language",
            "The client's own. The report's dates and numbers follow it.",
            {code: Locale(ENGLISH).languages[code] for code in languages()},
        ),
    ] = ENGLISH
    studies: Annotated[
        tuple[AttachedStudy, ...],
        AttachedStudies("Studies", "For the report: each a `study`, and the `inputs` that differ."),
    ] = ()
    report_sections: Annotated[
        tuple[str, ...],
        Selection(
            "Report sections",
            "The advice, next year's card, the risks, and what was entered are always printed.",
            REPORT_SECTIONS,
        ),
    ] = ("plan-charts", "goal-seek")
