"""A report as it was given, with all that is needed to work it out again."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from core.assumptions.sets import rules_for
from core.household.client import Client
from core.mortality.basis import IN_FULL

CHOSEN = "chosen"
"""Among a record's inputs: those that the app chose."""


@dataclass(frozen=True)
class Advice:
    given: datetime.datetime
    app_version: str
    locale: str
    inputs: Mapping[str, Any]
    """Every input as a JSON value, the seed among them, and the assumption set in full."""
    headline: str
    figures: Mapping[str, float]
    """The plan's main results, to compare with later ones."""

    @property
    def client(self) -> Client:
        """As they were on that day."""
        return Client.read({name: v for name, v in self.inputs.items() if name != CHOSEN})

    @property
    def advised_client(self) -> Client:
        """With the choices that the app made then."""
        inputs = {name: v for name, v in self.inputs.items() if name != CHOSEN}
        return Client.read(inputs | self.inputs.get(CHOSEN, {}))


@dataclass(frozen=True)
class Report:
    pdf: bytes
    advice: Advice


def inputs_in_full(client: Client, by_the_app: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """Built-in assumptions and rules are spelt out too: a later release may revise them."""
    chosen = client.assumptions
    if client.country:
        chosen = chosen.model_copy(
            update={"rules": rules_for(client.country, chosen, client.tax_year)}
        )
    assumptions = chosen.model_dump(mode="json", context=IN_FULL)
    inputs = client.model_dump(mode="json", context=IN_FULL)
    if not (client.valuation_year or client.plan_date):
        inputs["plan_date"] = datetime.date.today().isoformat()
    if by_the_app:
        inputs[CHOSEN] = {
            name: v for name, v in by_the_app.items() if v != inputs[name] and name != "assumptions"
        }
    return inputs | {"assumptions": assumptions, "valuation_year": client.this_year}
