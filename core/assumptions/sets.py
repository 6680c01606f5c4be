"""Assumption sets: what is believed about markets, lifetimes and the state pension."""

import datetime
import json
import math
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, SerializationInfo, SerializeAsAny, field_serializer, model_validator

import resources
from core.assumptions.correlations import Correlations, Matrix, are_possible, nearest_valid
from core.assumptions.countries.catalogue import COUNTRIES, RulesOfACountry, rules_in, shipped_rules
from core.assumptions.countries.rules import Rules
from core.assumptions.market import Market
from core.assumptions.prudence import Prudence
from core.assumptions.state_pension_rules import Coefficients, StatePensionRules
from core.assumptions.tax import TaxRules
from core.errors import InputError, UserError, quoted
from core.inputs.base import Inputs
from core.inputs.declarations import Choice, Declaration, Flag, Share, Text, simplified
from core.inputs.sources import Source
from core.inputs.versions import check_format_version
from core.mortality.basis import BasisByNameOrInFull, MortalityBasis, built_in_basis, stored_basis
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_shipped

FORMAT_VERSION = 3
"""Version 2 adds a country's rules, and Italy's next coefficients and ceiling.

Version 3 adds the rules' figures for accounts, which `read_rules` gives to rules that lack them.
"""
_NATIONAL_SETS = {f"{country}-defaults": country for country in COUNTRIES}
_FOR_NEW_CLIENTS = {"uk": "uk-long-run"}
"""Each is its country's set with some parts replaced. Files that name no set keep the older one."""
BUILT_IN_NAMES = ("prudent", "konicz-mulvey", *_NATIONAL_SETS, *_FOR_NEW_CLIENTS.values())
FEWEST_ASSETS, MOST_ASSETS = 2, 8
LONGEST_NAME = 80


class Asset(Inputs):
    name: Annotated[str, Text("Asset class", "Its name in charts and reports.", 40)]
    kind: Annotated[
        str,
        Choice(
            "Kind",
            "Stocks make up the stock share, and the pension gap's risky asset.",
            {"cash": "Cash", "bonds": "Bonds", "stocks": "Stocks", "other": "Other"},
        ),
    ] = "other"
    expected_return: Annotated[
        float, Share("Return", "A year, above inflation.", minimum=-0.1, maximum=0.2)
    ]
    quoted_as: Annotated[
        str,
        Choice(
            "Quoted as",
            "A compound return is the growth of the median; an arithmetic drift, of the mean.",
            {"arithmetic": "Arithmetic", "compound": "Compound"},
        ),
    ] = "arithmetic"
    volatility: Annotated[float, Share("Volatility", "A year.", maximum=0.5)]
    cautious_return: Annotated[
        float | None,
        Share(
            "Cautious return",
            "For a stress test, quoted in the same way.",
            minimum=-0.1,
            maximum=0.2,
        ),
    ] = None
    source: Source = Source()

    @property
    def drift(self) -> float:
        """α, such that the mean gross return is exp(α)."""
        if self.quoted_as == "compound":
            return math.log1p(self.expected_return) + self.volatility**2 / 2
        return self.expected_return


class AssumptionSet(Inputs):
    format_version: int = FORMAT_VERSION
    name: Annotated[str, Text("Name", "What the set is called.", LONGEST_NAME)] = "own"
    description: Annotated[str, Text("Description", "What the set is for.", 400)] = ""
    assets: tuple[Asset, ...]
    """The safest first: the closed form treats it as riskless."""
    correlations: Annotated[Matrix, Correlations("Correlations", "Of yearly returns.", MOST_ASSETS)]
    correlations_source: Source = Source()
    safe_rate: Annotated[
        float,
        Share("Safe rate", "Above inflation; it prices annuities.", minimum=-0.05, maximum=0.1),
    ]
    safe_rate_source: Source = Source()
    inflation: Annotated[float, Share("Inflation", "A year.", minimum=-0.02, maximum=0.2)] = 0.02
    priced_inflation: Annotated[
        float | None,
        Share(
            "Inflation in quotes",
            "What insurers allow for in a level annuity's price. The plan takes it to lose that "
            "much.",
            minimum=-0.02,
            maximum=0.2,
            blank=marked("As assumed"),
        ),
    ] = None
    inflation_source: Source = Source()
    mortality: Annotated[MortalityBasis, BasisByNameOrInFull("Mortality", "A basis.")] = Field(
        default_factory=lambda: built_in_basis("konicz-mulvey")
    )
    unisex_pricing: Annotated[
        bool, Flag("Unisex pricing", "The insurer charges women and men the same, as in the EU.")
    ] = True
    insurer_margin: Annotated[
        float,
        Share(
            "Insurer's margin",
            "Annuities and survival credits count on this much less mortality than the basis has, "
            "and a fixed death sum costs this much more.",
            maximum=0.5,
        ),
    ] = 0.0
    insurer_margin_source: Source = Source()
    prudence: Prudence = Prudence()
    tax: TaxRules = TaxRules()
    state_pension_rules: StatePensionRules = StatePensionRules()
    state_pension_coefficients: Coefficients = Field(
        default_factory=lambda: Coefficients.read(_resource("italian-coefficients"))
    )
    rules: Annotated[
        SerializeAsAny[Rules] | None,
        RulesOfACountry("Country's rules", "For that country's clients, in place of the built-in."),
    ] = None

    @property
    def market(self) -> Market:
        return Market(
            tuple(asset.drift for asset in self.assets),
            tuple(asset.volatility for asset in self.assets),
            self.correlations,
        )

    @property
    def annuities_inflation(self) -> float:
        """A level one is valued as it is priced, or it would seem a bargain."""
        return self.inflation if self.priced_inflation is None else self.priced_inflation

    @property
    def cautious_market(self) -> Market:
        assets = [
            each
            if each.cautious_return is None
            else each.changed(expected_return=each.cautious_return)
            for each in self.assets
        ]
        return replace(self.market, drifts=tuple(each.drift for each in assets))

    @property
    def asset_names(self) -> list[str]:
        return [asset.name for asset in self.assets]

    @property
    def asset_titles(self) -> list[str]:
        """The names as they are shown, in the current language."""
        return [tr_shipped(name) for name in self.asset_names]

    @property
    def is_stock(self) -> list[bool]:
        """Which assets are stocks; in a set that marks none, the most volatile stands in."""
        marked = [asset.kind == "stocks" for asset in self.assets]
        wildest = max(self.assets, key=lambda asset: asset.volatility)
        return marked if any(marked) else [asset is wildest for asset in self.assets]

    @property
    def sources(self) -> list[tuple[str, Source]]:
        """Each part's name, with its source."""
        return [
            *((tr_shipped(asset.name), asset.source) for asset in self.assets),
            (tr("Correlations"), self.correlations_source),
            (tr("Safe rate"), self.safe_rate_source),
            (tr("Inflation"), self.inflation_source),
            (tr("Mortality"), self.mortality.source),
            (tr("Insurer's margin"), self.insurer_margin_source),
            (tr("Tax"), self.tax.source),
            (tr("State-pension rules"), self.state_pension_rules.source),
            (tr("Statutory rates"), self.state_pension_coefficients.source),
        ]

    def overdue(self, day: datetime.date) -> list[str]:
        """The parts whose review date is before `day`."""
        return [part for part, source in self.sources if source.is_overdue(day)]

    @field_serializer("mortality")
    def _store_mortality(self, basis: MortalityBasis, info: SerializationInfo) -> Any:
        return stored_basis(basis, info)

    @model_validator(mode="before")
    @classmethod
    def _refuse_newer_formats(cls, values: Any) -> Any:
        if isinstance(values, dict):
            check_format_version(values, FORMAT_VERSION)
            return values | {"format_version": FORMAT_VERSION}
        return values

    @model_validator(mode="after")
    def _check_market(self) -> Self:
        count = len(self.assets)
        if not FEWEST_ASSETS <= count <= MOST_ASSETS:
            raise InputError(
                "assets",
                tr(
                    "There must be {fewest} to {most} asset classes, not {given}.",
                    fewest=FEWEST_ASSETS,
                    most=MOST_ASSETS,
                    given=count,
                ),
            )
        names = [name.strip().casefold() for name in self.asset_names]
        for index, name in enumerate(names):
            if not name or name in names[:index]:
                raise InputError(f"assets.{index}.name", tr("Each asset class needs its own name."))
        if [len(row) for row in self.correlations] != [count] * count:
            raise InputError(
                "correlations",
                tr("Give {number} rows of {number}, one for each asset.", number=count),
            )
        _check_correlations(self.correlations)
        return self


@lru_cache(maxsize=16)
def _check_correlations(correlations: tuple[tuple[float, ...], ...]) -> None:
    """Kept, since a set is checked again with every edit of its client."""
    matrix = np.array(correlations)
    if not np.allclose(matrix, matrix.T) or not np.allclose(matrix.diagonal(), 1):
        raise InputError("correlations", tr("Must be symmetric, with ones on the diagonal."))
    if not are_possible(matrix):
        raise InputError(
            "correlations",
            tr(
                "No set of distinct assets can have all of these. The nearest valid ones are "
                "{correlations}.",
                correlations=json.dumps(nearest_valid(matrix)),
            ),
        )


@cache
def built_in(name: str) -> AssumptionSet:
    if country := _NATIONAL_SETS.get(name):
        own = {"name": name, "rules": shipped_rules(country)}
        return AssumptionSet.read(COUNTRIES[country].assumptions | own)
    for country, newer in _FOR_NEW_CLIENTS.items():
        if name == newer:
            return national_set(country).changed(**_resource(name))
    return AssumptionSet.read(_resource(name))


def set_for_new_clients(country: str) -> AssumptionSet:
    return (
        built_in(_FOR_NEW_CLIENTS[country])
        if country in _FOR_NEW_CLIENTS
        else national_set(country)
    )


def national_set(country: str) -> AssumptionSet:
    return built_in(f"{country}-defaults")


def rules_for(
    country: str | None, chosen: AssumptionSet | None, tax_year: int, **figures: float | None
) -> Rules:
    """The set's own, if it holds that country's; with those of a client's `figures` that it has."""
    own = chosen.rules if chosen else None
    rules = rules_in(own if own and own.country == country else shipped_rules(country), tax_year)
    given = {
        name: value for name, value in figures.items() if value is not None and name in rules.inputs
    }
    return rules.model_copy(update=given) if given else rules


def _resource(name: str) -> dict[str, Any]:
    return json.loads((resources.FOLDER / "assumptions" / f"{name}.json").read_bytes())


@dataclass(frozen=True, eq=False)
class AssumptionsByNameOrInFull(Declaration):
    def read(self, raw: Any, decimal_mark: str | None = None) -> Any:
        if isinstance(raw, dict) and raw.keys() == {"format_version", "name"}:
            try:
                check_format_version(raw, FORMAT_VERSION)
            except InputError as error:
                raise UserError(error.reason) from None
            raw = str(raw["name"])
        if isinstance(raw, dict | AssumptionSet):
            return raw
        for name in BUILT_IN_NAMES:
            if simplified(str(raw)) == simplified(name):
                return built_in(name)
        names = ", ".join(BUILT_IN_NAMES)
        raise UserError(
            tr(
                "{value} is not one of: {names}. Or give a set in full.",
                value=quoted(raw),
                names=names,
            )
        )

    def show(self, value: Any, formatter: Formatter) -> str:
        return tr_shipped(value.name)


def name_with_version(name: str) -> dict[str, Any]:
    """A built-in set, in a form that an earlier release refuses as newer."""
    return {"format_version": FORMAT_VERSION, "name": name}


def stored_form(assumptions: AssumptionSet) -> str | dict[str, Any]:
    """A built-in set is stored by name, any other in full."""
    if assumptions.name in BUILT_IN_NAMES and assumptions == built_in(assumptions.name):
        return assumptions.name
    return assumptions.model_dump(mode="json")
