"""The countries that ship: one for each file in resources/countries, with a module of its name."""

import importlib
import json
from dataclasses import dataclass
from functools import cache
from typing import Any

import resources
from core.assumptions.countries.rules import Rules
from core.errors import InputError, UserError
from core.inputs.declarations import Choice, Declaration
from core.text.translation import marked, tr


@dataclass(frozen=True)
class Country:
    """Its file, as JSON values."""

    title: str
    defaults: dict[str, Any]
    """Inputs that come with the country, unless they are given."""
    new_client: dict[str, Any]
    examples: dict[str, dict[str, Any]]
    """Invented clients, as changes to the new one. The window opens on the first."""
    assumptions: dict[str, Any]
    rules: dict[str, Any]


COUNTRIES = {
    path.stem: Country(**json.loads(path.read_bytes()))
    for path in sorted((resources.FOLDER / "countries").glob("*.json"))
}
COUNTRY = Choice(
    "Country",
    "Its tax, state pension and products. Choosing it also sets the currency and assumptions.",
    {name: country.title for name, country in COUNTRIES.items()},
    blank=marked("None"),
)
REGION = Choice(
    "Lives in",
    "Scotland has its own rates of income tax.",
    {
        "england": marked("England"),
        "wales": marked("Wales"),
        "northern_ireland": marked("Northern Ireland"),
        "scotland": marked("Scotland"),
    },
    blank=marked("Not Scotland"),
)
_NO_RULES = Rules()


def rules_class(country: str) -> type[Rules]:
    return importlib.import_module(f"{__package__}.{country}").RULES


@cache
def shipped_rules(country: str | None) -> Rules:
    return read_rules(COUNTRIES[country].rules | {"country": country}) if country else _NO_RULES


@cache
def national_inputs() -> frozenset[str]:
    """The inputs that only some countries' rules ask for."""
    return frozenset().union(*(rules_class(name).inputs for name in COUNTRIES))


def read_rules(values: dict[str, Any]) -> Rules:
    try:
        country = COUNTRY.read(values.get("country", ""))
    except UserError as error:
        raise InputError("country", str(error)) from None
    return rules_class(country).read(values | {"country": country})


def country_in(raw: Any) -> str | None:
    """Of a value that has not been checked yet. Its own field reports a wrong one."""
    try:
        return COUNTRY.read(raw) if raw else None
    except UserError:
        return None


@dataclass(frozen=True, eq=False)
class RulesOfACountry(Declaration):
    def read(self, raw: Any, decimal_mark: str | None = None) -> Rules:
        if isinstance(raw, Rules):
            return raw
        if not isinstance(raw, dict):
            raise UserError(tr("Give an object with a country and its figures."))
        return read_rules(raw)
