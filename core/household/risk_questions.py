"""Choices between a sure income and an even gamble, and the risk aversion that they imply.

With aversion a, an even chance of L or H is as good as a sure [(L^(1−a) + H^(1−a))/2]^(1/(1−a)).
Each question has one aversion at which the client would be indifferent. Taking the sure income
puts theirs above it; taking the gamble, below.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import model_validator

from core.errors import InputError, UserError
from core.household import career
from core.household.wishes import Wishes
from core.inputs.base import Inputs
from core.inputs.declarations import Declaration, Money, json_value
from core.text.formatting import Formatter
from core.text.translation import marked, tr

NOT_A_TEST = marked("This is an aid to the conversation, not a validated test.")
_LEAST, _MOST = 1.0, 20.0
_FALLBACK_INCOME, _DRAWING_RATE = 20_000.0, 0.04
# Low and high outcome as shares of the client's income, and the aversion that is probed.
# The order is mixed, so that no answer follows from the one before.
_GAMBLES = (
    (0.7, 1.4, 4),
    (0.8, 1.3, 9),
    (0.6, 1.6, 1.5),
    (0.7, 1.5, 6),
    (0.6, 1.5, 2.5),
    (0.8, 1.4, 14),
)


class Question(Inputs):
    """Its amounts are kept with the answer, so the record outlasts a change of salary."""

    sure: Annotated[float, Money("Sure income", "A year, for life.")]
    low: Annotated[float, Money("Low outcome", "A year, for life.")]
    high: Annotated[float, Money("High outcome", "A year, for life.")]
    takes_sure: bool | None = None

    @property
    def break_even_aversion(self) -> float:
        least, most = 0.0, 100.0
        for _ in range(50):  # SciPy is too slow to import for the window's start.
            middle = (least + most) / 2
            gamble_wins = sure_equivalent(self.low, self.high, middle) > self.sure
            least, most = (middle, most) if gamble_wins else (least, middle)
        return least

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if not 0 < self.low < self.sure < self.high:
            raise InputError("sure", tr("Must lie between the low and the high outcome."))
        return self


@dataclass(frozen=True, eq=False)
class Answers(Declaration):
    def read(self, raw: Any, decimal_mark: str | None = None) -> Any:
        items = json_value(raw)
        if not isinstance(items, list | tuple) or len(items) > len(_GAMBLES):
            raise UserError(tr("Give a list of up to {most} answers.", most=len(_GAMBLES)))
        return items

    def show(self, value: Any, formatter: Formatter) -> str:
        attitude = Attitude.of(value)
        if attitude is None:
            return tr("Not answered")
        return tr("Inconsistent") if attitude.conflict else attitude.span(formatter)


@dataclass(frozen=True)
class Attitude:
    lowest: float
    highest: float
    conflict: tuple[int, int] | None
    """The numbers of a cautious and a bold answer that no one aversion explains."""

    @classmethod
    def of(cls, questions: Sequence[Question]) -> "Attitude | None":
        """None until something is answered."""
        if all(question.takes_sure is None for question in questions):
            return None
        cautious, bold = [(_LEAST, 0)], [(_MOST, 0)]
        for number, question in enumerate(questions, start=1):
            if question.takes_sure is not None:
                aversion = min(max(question.break_even_aversion, _LEAST), _MOST)
                (cautious if question.takes_sure else bold).append((aversion, number))
        (lowest, sure_number), (highest, gamble_number) = max(cautious), min(bold)
        return cls(lowest, highest, (sure_number, gamble_number) if lowest > highest else None)

    @property
    def suggested(self) -> float:
        return round(math.sqrt(self.lowest * self.highest), 1)

    def span(self, formatter: Formatter) -> str:
        return tr(
            "{first} to {last}",
            first=formatter.number(self.lowest, 1),
            last=formatter.number(self.highest, 1),
        )

    def in_words(self, formatter: Formatter) -> str:
        if not self.conflict:
            return tr(
                "The answers point to a risk aversion of {lowest} to {highest}.",
                lowest=formatter.number(self.lowest, 1),
                highest=formatter.number(self.highest, 1),
            )
        return tr(
            "The answers do not fit together. The sure income in question {sure_question} takes a "
            "risk aversion above {lowest}, and the gamble in question {gamble_question} one below "
            "{highest}.",
            sure_question=self.conflict[0],
            lowest=formatter.number(self.lowest, 1),
            gamble_question=self.conflict[1],
            highest=formatter.number(self.highest, 1),
        )


def sure_equivalent(low: float, high: float, aversion: float) -> float:
    power = 1 - aversion
    if abs(power) < 1e-9:
        return math.sqrt(low * high)
    return low * ((1 + (high / low) ** power) / 2) ** (1 / power)


def questions_for(client: Wishes) -> tuple[Question, ...]:
    """In round amounts near the pension that the client has in mind."""
    at_hand = career.state_pension(client) + _DRAWING_RATE * client.savings
    target = career.target_pension(client) if client.working_years else 0.0
    income = min(target or at_hand or _FALLBACK_INCOME, 1e12)
    questions = []
    for low_share, high_share, aversion in _GAMBLES:
        low, high = (float(f"{share * income:.2g}") for share in (low_share, high_share))
        sure = float(f"{sure_equivalent(low, high, aversion):.3g}")
        questions.append(Question(sure=sure, low=low, high=high))
    return tuple(questions)
