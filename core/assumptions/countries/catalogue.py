"""The countries that ship: one for each file in resources/countries, with a package of its name."""

import datetime
import importlib
import json
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

import resources
from core.assumptions.countries.products import KINDS, Product
from core.assumptions.countries.rules import Rules, year_in
from core.assumptions.countries.tax_years import moved, renewed, values_in
from core.errors import InputError, UserError
from core.inputs.declarations import Choice, Declaration
from core.inputs.remembering import remembered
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
    products: dict[str, dict[str, Any]]
    usual_products: dict[str, str]
    """What stands for a plain kind, or for another country's product of that kind."""
    assumptions: dict[str, Any]
    rules: dict[str, Any]
    """Those of the first tax year."""
    later_years: dict[str, dict[str, Any]] = field(default_factory=dict)
    former_review_dates: list[str] = field(default_factory=list)
    """That earlier releases gave to sources which still stand."""

    @property
    def first_tax_year(self) -> int:
        return year_in(self.rules["tax_year"]) or 0

    def rules_of(self, tax_year: int) -> dict[str, Any]:
        return values_in(self.rules, self.later_years, tax_year)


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
PRODUCTS = {kind: Product(kind, kind) for kind in KINDS} | {
    key: Product(key, **terms | {"other_names": tuple(terms.get("other_names", ()))})
    for country in COUNTRIES.values()
    for key, terms in country.products.items()
}
_NO_RULES = Rules()


def product_in(country: str | None, key: str) -> Product:
    """What an account of any country's product is in this one."""
    if country and key in COUNTRIES[country].products:
        return PRODUCTS[key]
    kind = PRODUCTS[key].kind
    return PRODUCTS[COUNTRIES[country].usual_products.get(kind, kind) if country else kind]


def products_of(country: str | None) -> list[Product]:
    """Those that a form offers."""
    keys = [*COUNTRIES[country].products, "cash"] if country else KINDS
    return [PRODUCTS[key] for key in keys]


def rules_class(country: str) -> type[Rules]:
    return importlib.import_module(f"{__package__}.{country}").RULES


@cache
def shipped_rules(country: str | None) -> Rules:
    return read_rules(COUNTRIES[country].rules | {"country": country}) if country else _NO_RULES


def current_tax_year(country: str | None) -> int:
    return shipped_rules(country).tax_year_on(datetime.date.today())


@remembered
def rules_in(rules: Rules, tax_year: int) -> Rules:
    """With that year's figures, or the latest before it, in place of those that nobody edited."""
    if not rules.country:
        return rules
    country = COUNTRIES[rules.country]
    rules = renewed(rules, shipped_rules(rules.country), country.former_review_dates)
    own = max(year_in(rules.tax_year) or 0, country.first_tax_year)
    if tax_year <= own:
        return rules
    rules = moved(rules, _shipped_in(rules.country, own), _shipped_in(rules.country, tax_year))
    return rules.model_copy(update={"tax_year": rules.tax_year_name(tax_year)})


@lru_cache(maxsize=16)
def _shipped_in(country: str, tax_year: int) -> Rules:
    if tax_year == COUNTRIES[country].first_tax_year:
        return shipped_rules(country)
    return read_rules(COUNTRIES[country].rules_of(tax_year) | {"country": country})


@cache
def national_inputs() -> frozenset[str]:
    """The inputs that only some countries' rules ask for."""
    return frozenset().union(*(rules_class(name).inputs for name in COUNTRIES))


def read_rules(values: dict[str, Any]) -> Rules:
    try:
        country = COUNTRY.read(values.get("country", ""))
    except UserError as error:
        raise InputError("country", str(error)) from None
    return rules_class(country).read(_with_later_topics(values, country) | {"country": country})


def _with_later_topics(values: dict[str, Any], country: str) -> dict[str, Any]:
    """Rules that were stored before a topic existed take it as it ships."""
    shipped, topics = COUNTRIES[country].rules, values.get("topics")
    if not isinstance(topics, list) or not all(isinstance(topic, dict) for topic in topics):
        return values
    titles = [topic.get("title") for topic in topics]
    later = [
        topic
        for topic in shipped["topics"]
        if topic["title"] not in titles and not values.keys() & set(topic["figures"])
    ]
    figures = {name: shipped[name] for topic in later for name in topic["figures"]}
    return values | figures | {"topics": [*topics, *later]}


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
