"""Pinned plans: named sets of inputs that are kept with the client."""

from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

from pydantic import field_validator

from core.errors import InputError, UserError, quoted
from core.household import career
from core.household.wishes import Wishes
from core.inputs.base import Inputs, unknown_name
from core.inputs.declarations import Declaration, Text, json_value
from core.text.formatting import Formatter
from core.text.translation import tr

MOST_VARIANTS = 4
# Variants are shown together, so they share the client's terms of money and market paths.
_SHARED = ("money_terms", "paths", "seed", "valuation_year", "plan_date", "country")
_OF_THE_RECORD = ("name", "partner_name", "date_of_birth", "savings_date", "notional_capital_date")
PINNED = tuple(name for name in Wishes.model_fields if name not in _SHARED + _OF_THE_RECORD)
_Client = TypeVar("_Client", bound=Wishes)


class Variant(Inputs):
    name: Annotated[str, Text("Name", "What the variant is called.", 40)]
    inputs: dict[str, Any]
    """As JSON values. What they leave out is the client's."""

    @classmethod
    def pinning(cls, name: str, client: Wishes) -> "Variant":
        return cls(name=name, inputs=client.model_dump(mode="json", include=set(PINNED)))

    def applied_to(self, client: _Client) -> _Client:
        """A statement's pension stays at its age, unless the variant gives another."""
        variant = client.changed(**self.inputs)
        return variant.changed(**career.pensions_kept(dict(client), dict(variant)))

    @field_validator("inputs")
    @classmethod
    def _check_each(cls, inputs: dict[str, Any]) -> dict[str, Any]:
        for name, value in inputs.items():
            if name not in PINNED:
                raise InputError(quoted(name).strip('"'), unknown_name(name, PINNED))
            try:
                if value is not None:
                    Wishes.declarations()[name].read(value)
            except UserError as error:
                raise InputError(name, str(error)) from None
        return inputs


@dataclass(frozen=True, eq=False)
class Variants(Declaration):
    def read(self, raw: Any, decimal_mark: str | None = None) -> Any:
        items = json_value(raw)
        if not isinstance(items, list | tuple) or len(items) > MOST_VARIANTS:
            raise UserError(tr("Give a list of up to {most} variants.", most=MOST_VARIANTS))
        return items

    def show(self, value: Any, formatter: Formatter) -> str:
        return "; ".join(variant.name for variant in value) or tr("None")
