"""What every study's inputs have: a currency, and one input that can be swept."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import model_validator

from core.errors import InputError, UserError
from core.household.case_file import Currency
from core.household.client import Client
from core.inputs.base import Inputs, unknown_name
from core.inputs.declarations import Declaration, Number, Numbers
from core.text.formatting import Formatter
from core.text.translation import tr


class Sweep(Inputs):
    input: str
    start: float
    end: float

    @classmethod
    def around(cls, name: str, declaration: Number, now: float | None) -> "Sweep":
        """A first range to try: the slider's, or else half of the present value to either side."""
        lowest, highest = declaration.minimum, declaration.maximum
        if declaration.slider:
            start, end, _ = declaration.slider
        elif now:
            start, end = (float(f"{now + side * abs(now) / 2:.3g}") for side in (-1, 1))
        else:
            start, end = 0.0, min(highest, 100 * declaration.step)
        start, end = max(start, lowest), min(end, highest)
        if declaration.whole:
            start, end = math.floor(start), math.ceil(end)
        return (
            cls(input=name, start=start, end=end)
            if start < end
            else cls(input=name, start=lowest, end=highest)
        )


@dataclass(frozen=True, eq=False)
class SweepOfAnInput(Declaration):
    def show(self, value: Any, formatter: Formatter) -> str:
        return value.input


class StudyInputs(Inputs):
    currency: Annotated[str, Currency("Currency", "A three-letter code, such as EUR.")] = "EUR"
    sweep: Annotated[
        Sweep | None,
        SweepOfAnInput(
            "Vary one input", "Plots its effect: an `input`, its `start` and its `end`."
        ),
    ] = None

    @classmethod
    def facts_of(cls, client: Client) -> dict[str, Any]:
        """The inputs that this client and their assumption set settle."""
        return {}

    @classmethod
    def why_not_for(cls, client: Client) -> str:
        """Empty if the study applies to this client."""
        return ""

    @classmethod
    def for_client(cls, client: Client) -> tuple[dict[str, Any], list[str]]:
        """The client's facts, held within the study's ranges, and the labels of those that were."""
        if reason := cls.why_not_for(client):
            raise UserError(reason)
        values, held = {"currency": client.currency} | cls.facts_of(client), []
        for name, declaration in cls.sweepable().items():
            if (value := values.get(name)) is not None:
                within = min(max(value, declaration.minimum), declaration.maximum)
                values[name] = declaration.read(within)
                held += [declaration.label] * (within != value)
        return values, held

    @classmethod
    def sweepable(cls) -> dict[str, Number]:
        return {
            name: declaration
            for name, declaration in cls.declarations().items()
            if isinstance(declaration, Number) and not isinstance(declaration, Numbers)
        }

    @model_validator(mode="after")
    def _check_sweep(self) -> Self:
        if self.sweep:
            if self.sweep.input not in self.sweepable():
                raise InputError("sweep", unknown_name(self.sweep.input, self.sweepable()))
            try:
                for end in (self.sweep.start, self.sweep.end):
                    self.sweepable()[self.sweep.input].read(end)
            except UserError as error:
                raise InputError("sweep", str(error)) from None
            if self.sweep.start >= self.sweep.end:
                raise InputError("sweep", "Must run from a lower value to a higher one.")
        return self


def why_not_without_savings(client: Client) -> str:
    pays_in = client.paying_years and client.salary and client.total_contribution_rate
    return (
        ""
        if client.pension_savings or pays_in
        else tr("This study is for someone with pension savings.")
    )
