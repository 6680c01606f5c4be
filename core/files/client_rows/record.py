"""What a row of a table gives, before it is a client."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from core.errors import UserError
from core.household.client import Client, ages_today
from core.text.letters import folded
from core.text.translation import tr

AGE_INPUTS = {"age", "date_of_birth"}
Values = Mapping[str, Any]
Birth = tuple[str, datetime.date]
"""A name with a date of birth, which together mean one person."""


@dataclass(frozen=True)
class Record:
    number: int
    label: str
    """Whom the row is about, even if it cannot be read."""
    values: Values = field(default_factory=dict)
    """With an error, those that could be read."""
    error: UserError | None = None
    note: str = ""
    is_client: bool = True
    """If not, the note says what the row is."""
    is_doubled: bool = False
    """Other rows hold the same client and could not be added to this one, as the note says."""


def reference_key(text: str) -> str:
    return text.strip().casefold()


def name_key(text: str) -> str:
    return " ".join(folded(text).split())


def birth_in(values: Values) -> Birth | None:
    name, born = name_key(values.get("name", "")), values.get("date_of_birth")
    return (name, born) if name and born else None


def at_todays_age(values: Values) -> dict[str, Any]:
    """So that the other inputs are checked against the true age, not a stale or default one."""
    return {**values, **ages_today(values)}


def note_on_age(values: Values, client: Client, *, needed: bool) -> str:
    if needed and not values.keys() & AGE_INPUTS:
        return tr("No age is given, so {age} is assumed.", age=client.age)
    if values.get("age", client.age) == client.age:
        return ""
    return tr(
        "The age is {age} by the date of birth, not {given}.", age=client.age, given=values["age"]
    )


def joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
