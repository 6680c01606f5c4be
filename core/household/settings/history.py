"""What only the test against history reads."""

from typing import Annotated, Any

from pydantic import Field, field_serializer

from core.assumptions.history import (
    History,
    HistoryByNameOrInFull,
    built_in_history,
    stored_history,
)
from core.inputs.base import Inputs
from core.inputs.declarations import Choice, Number, Year
from core.text.translation import marked
from core.text.units import Unit

HISTORY_INPUTS = ("history", "history_means", "history_years", "history_start")


class HistorySettings(Inputs):
    history: Annotated[
        History, HistoryByNameOrInFull("Markets of", "A built-in series, or a table of your own.")
    ] = Field(default_factory=lambda: built_in_history("us"))
    history_means: Annotated[
        str,
        Choice(
            "Average returns",
            "History was kinder than the assumptions. Shifted to them, it tests only the order of "
            "good and bad years.",
            {"assumed": marked("As assumed"), "raw": marked("As they were")},
        ),
    ] = "assumed"
    history_years: Annotated[
        int,
        Number(
            "Years of income",
            "For how long each start is followed after the first payout.",
            Unit.YEARS,
            1,
            100,
            whole=True,
        ),
    ] = 30
    history_start: Annotated[
        int | None,
        Year(
            "Follow the start of",
            "The year in which the client has today's age.",
            blank=marked("The worst"),
        ),
    ] = None

    @field_serializer("history")
    def _store_history(self, history: History) -> Any:
        return stored_history(history)
