"""Markets as they really were: yearly returns and inflation."""

import json
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator

import resources
from core.errors import InputError, UserError, quoted
from core.inputs.base import Inputs
from core.inputs.declarations import Declaration, Numbers, Text, json_value, simplified
from core.inputs.sources import Source
from core.numerics.arrays import Floats
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_shipped
from core.text.units import Unit

BUILT_IN_HISTORIES = ("us", "sweden")
_UNTITLED = marked("Own series")
FIRST_YEAR, LAST_YEAR, FEWEST_YEARS = 1600, 2200, 10
_MOST_YEARS = LAST_YEAR - FIRST_YEAR + 1
_Series = tuple[float, ...]


def _rates(label: str) -> Numbers:
    return Numbers(label, "For each of the years.", Unit.PERCENT, -0.999, 100, longest=_MOST_YEARS)


class History(Inputs):
    """Returns are nominal. A year for which anything is missing is left out."""

    title: Annotated[str, Text("History", "What reports call it.")] = _UNTITLED
    source: Source = Source()
    years: Annotated[
        _Series,
        Numbers(
            "Years", "In order.", Unit.YEARS, FIRST_YEAR, LAST_YEAR, whole=True, longest=_MOST_YEARS
        ),
    ]
    stocks: Annotated[_Series, _rates("Stocks")]
    bonds: Annotated[_Series, _rates("Bonds")]
    inflation: Annotated[_Series, _rates("Inflation")]
    cash: Annotated[_Series | None, _rates("Cash")] = None

    @property
    def span(self) -> range:
        return range(int(self.years[0]), int(self.years[-1]) + 1)

    def over_the_span(self, rates: _Series) -> Floats:
        """A missing year is NaN."""
        values = np.full(len(self.span), np.nan)
        values[np.array(self.years, int) - self.span.start] = rates
        return values

    @property
    def shown_title(self) -> str:
        return tr(_UNTITLED) if self.title == _UNTITLED else tr_shipped(self.title)

    def real_growth(self, kind: str) -> Floats:
        """Of 1, in each year of the span. Bonds stand in for any kind that it lacks."""
        nominal = {"stocks": self.stocks, "cash": self.cash}.get(kind) or self.bonds
        return (1 + self.over_the_span(nominal)) / (1 + self.over_the_span(self.inflation))

    @model_validator(mode="after")
    def _check_lengths(self) -> Self:
        if len(self.years) < FEWEST_YEARS:
            raise InputError(
                "years", tr("It takes at least {fewest} full years.", fewest=FEWEST_YEARS)
            )
        if any(later <= earlier for earlier, later in pairwise(self.years)):
            raise InputError("years", tr("Each must be above the one before."))
        for name in ("stocks", "bonds", "inflation", "cash"):
            if len(getattr(self, name) or self.years) != len(self.years):
                raise InputError(name, tr("Give one value for each year."))
        return self


@cache
def built_in_history(name: str) -> History:
    return History.read(json.loads((resources.FOLDER / "history" / f"{name}.json").read_bytes()))


@dataclass(frozen=True, eq=False)
class HistoryByNameOrInFull(Declaration):
    def read(self, raw: Any, decimal_mark: str | None = None) -> Any:
        if isinstance(raw, str) and raw.lstrip().startswith("{"):
            raw = json_value(raw)
        if isinstance(raw, dict | History):
            return raw
        if (name := simplified(str(raw))) in BUILT_IN_HISTORIES:
            return built_in_history(name)
        reason = tr(
            "{value} is not one of: {names}. Or give a file.",
            value=quoted(raw),
            names=", ".join(BUILT_IN_HISTORIES),
        )
        raise UserError(reason)

    def show(self, value: Any, formatter: Formatter) -> str:
        return value.shown_title


def stored_history(history: History) -> Any:
    """A built-in one is stored by name, any other in full."""
    names = (name for name in BUILT_IN_HISTORIES if history == built_in_history(name))
    return next(names, None) or history.model_dump(mode="json", exclude_none=True)
