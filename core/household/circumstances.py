"""A person and their money, in the world that is assumed: markets, tax and mortality."""

import datetime
from typing import Annotated, Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, SerializationInfo, field_serializer

from core.assumptions import tax
from core.assumptions.market import Costs
from core.assumptions.sets import AssumptionsByNameOrInFull, AssumptionSet, built_in, stored_form
from core.assumptions.state_pension_rules import (
    StatePensionRules,
)
from core.household.money import Finances
from core.inputs.base import Inputs
from core.inputs.declarations import (
    Choice,
    Number,
    Seed,
    Share,
)
from core.mortality.basis import BasisByNameOrInFull, MortalityBasis, stored_basis
from core.mortality.lifetime import Lifetime
from core.numerics.arrays import Floats
from core.text.units import Unit

_Rules = TypeVar("_Rules", bound=Inputs)


class Circumstances(Finances):
    assumptions: Annotated[
        AssumptionSet,
        AssumptionsByNameOrInFull("Assumptions", "Returns, risks and mortality."),
    ] = Field(default_factory=lambda: built_in("prudent"))
    mortality: Annotated[
        MortalityBasis | None,
        BasisByNameOrInFull(
            "Mortality basis", "In place of the assumption set's.", blank="As assumed"
        ),
    ] = None
    valuation_year: Annotated[
        int | None,
        Number(
            "Calendar year",
            "The year in which the client has this age. Forecasts of mortality depend on it.",
            Unit.YEARS,
            1900,
            2200,
            whole=True,
            blank="This year",
        ),
    ] = None
    safe_rate: Annotated[
        float | None,
        Share(
            "Safe rate",
            "Above inflation. It prices annuities and is the pension gap's safe asset.",
            minimum=-0.05,
            maximum=0.1,
            blank="As assumed",
        ),
    ] = None
    annuity_price: Annotated[
        float | None,
        Number(
            "Annuity price",
            "The price at retirement of 1 a year for life, for the state pension and the gap.",
            Unit.NUMBER,
            1,
            100,
            blank="From mortality",
        ),
    ] = None

    return_tax: Annotated[
        float | None,
        Share("Tax on returns", tax.RETURN_TAX_HELP, maximum=0.6, blank="As assumed"),
    ] = None
    income_tax_bands: Annotated[
        tax.Bands | None, tax.TaxBands("Income tax", tax.BANDS_HELP, blank="As assumed")
    ] = None
    money_terms: Annotated[
        str,
        Choice(
            "Results in",
            "Future money adds inflation to every result. Inputs stay in today's money.",
            {"today": "Today's money", "future": "Future money"},
        ),
    ] = "today"

    paths: Annotated[
        int,
        Number("Simulated paths", "How many futures are tried.", Unit.NUMBER, 100, 1e5, whole=True),
    ] = 10_000
    seed: Seed = 1

    @property
    def riskless_rate(self) -> float:
        return self.assumptions.safe_rate if self.safe_rate is None else self.safe_rate

    @property
    def basis(self) -> MortalityBasis:
        return self.mortality or self.assumptions.mortality

    @property
    def this_year(self) -> int:
        return self.valuation_year or datetime.date.today().year

    @property
    def average_lifetime(self) -> Lifetime:
        """Of someone of the client's age and sex, in average health."""
        return self.basis.lifetime(self.age, self.this_year, self.sex)

    @property
    def basis_lifetime(self) -> Lifetime:
        """What the insurer and the state expect, with no margin."""
        sex = None if self.assumptions.unisex_pricing else self.sex
        return self.basis.lifetime(self.age, self.this_year, sex)

    @property
    def insured_lifetime(self) -> Lifetime:
        """The lifetime on which the insurer credits survivors and prices annuities."""
        return self.basis_lifetime.scaled(1 - self.assumptions.insurer_margin)

    @property
    def tax_rules(self) -> tax.TaxRules:
        return self._overriding(self.assumptions.tax)

    @property
    def is_taxed(self) -> bool:
        return any(rate for _, rate in self.tax_rules.income_tax_bands)

    @property
    def state_pension_rules(self) -> StatePensionRules:
        return self._overriding(self.assumptions.state_pension_rules)

    @property
    def costs(self) -> Costs:
        return Costs(self.fee, self.tax_rules.return_tax, self.assumptions.inflation)

    def price_index(self, years: ArrayLike) -> Floats:
        """What turns today's money into the terms that results are shown in, `years` from now."""
        inflation = self.assumptions.inflation if self.money_terms == "future" else 0.0
        return (1 + inflation) ** np.asarray(years, dtype=float)

    def shown_at(self, age: int, amount: float) -> float:
        """An amount of today's money that falls due at `age`, in the terms of the results."""
        return amount * float(self.price_index(age - self.age))

    def _overriding(self, rules: _Rules) -> _Rules:
        """The assumption set's `rules`, except where the client has an input of the same name."""
        own = {name: getattr(self, name) for name in rules.declarations()}
        given = {name: value for name, value in own.items() if value is not None}
        return rules.model_copy(update=given)

    @field_serializer("assumptions")
    def _store_assumptions(self, assumptions: AssumptionSet) -> Any:
        return stored_form(assumptions)

    @field_serializer("mortality")
    def _store_mortality(self, basis: MortalityBasis | None, info: SerializationInfo) -> Any:
        return stored_basis(basis, info)
