"""The facts about a client that the plan and the pension gap share."""

import datetime
from dataclasses import replace
from typing import Annotated, Any, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, SerializationInfo, field_serializer, model_validator

from core import tax
from core.arrays import Floats
from core.assumptions import AssumptionsByNameOrInFull, AssumptionSet, built_in, stored_form
from core.declarations import Age, Choice, Money, Number, Seed, Share
from core.errors import InputError
from core.inputs import Inputs
from core.market import Costs
from core.mortality.basis import BasisByNameOrInFull, MortalityBasis, stored_basis
from core.mortality.experience import SEXES
from core.mortality.lifetime import Lifetime
from core.state_pension_rules import ACCRUAL, CONTRIBUTION, GDP_GROWTH, StatePensionRules
from core.units import Unit

_Rules = TypeVar("_Rules", bound=Inputs)


class Circumstances(Inputs):
    age: Annotated[int, Age("Age", "The client's age today, in whole years.")] = 45
    sex: Annotated[
        str | None,
        Choice("Sex", "It matters only on a mortality basis by sex.", SEXES, blank="Not given"),
    ] = None
    retirement_age: Annotated[
        int,
        Age("Retires at", "It may be in the past.", slider=(55, 75, 1)),
    ] = 65
    savings: Annotated[float, Money("Savings", "Pension savings today.")] = 0.0

    salary: Annotated[
        float, Money("Gross salary", "A year, before tax. For a retiree, the last one.")
    ] = 40_000.0
    salary_growth: Annotated[
        float,
        Share("Salary growth", "A year, above inflation.", minimum=-0.1, maximum=0.2),
    ] = 0.01
    salary_path: Annotated[
        str,
        Choice(
            "Salary rises by",
            "The same rate each year, or the same amount: that rate of today's salary.",
            {"exponential": "A fixed rate", "linear": "A fixed amount"},
        ),
    ] = "exponential"
    contribution_rate: Annotated[
        float,
        Share(
            "Paid in",
            "The share of gross salary that goes into the savings, the employer's part included.",
            slider=(0, 0.3, 0.005),
        ),
    ] = 0.1
    voluntary_rate: Annotated[
        float, Share("Paid in on top", "A further, voluntary share of gross salary.")
    ] = 0.0
    fee: Annotated[float, Share("Fee", "The share of savings charged a year.", maximum=0.1)] = 0.0

    state_pension: Annotated[
        float | None,
        Money(
            "State pension",
            "A year, from the client's statement. Leave it empty for the Italian formula.",
            blank="Formula",
        ),
    ] = None
    state_pension_age: Annotated[
        int | None,
        Age("State pension from", "The age at which it starts.", blank="Retirement"),
    ] = None
    years_worked: Annotated[
        float,
        Number("Years worked", "So far; the old Italian rule counts them.", Unit.YEARS, 0, 70),
    ] = 0.0
    notional_capital: Annotated[
        float,
        Money("Notional capital", "What the Italian state scheme has credited so far (montante)."),
    ] = 0.0
    state_contribution_rate: Annotated[float | None, replace(CONTRIBUTION, blank="As assumed")] = (
        None
    )
    gdp_growth: Annotated[float | None, replace(GDP_GROWTH, blank="As assumed")] = None
    conversion: Annotated[
        str,
        Choice(
            "Capital converts at",
            "How the Italian formula turns notional capital into a pension.",
            {"annuity_price": "The annuity price", "statutory": "The statutory rate"},
        ),
    ] = "annuity_price"
    conversion_coefficient: Annotated[
        float | None,
        Share(
            "Statutory rate",
            "The coefficient at the pension's starting age, in place of the assumption set's.",
            minimum=0.01,
            maximum=0.25,
            when=("conversion", "statutory"),
            blank="From the table",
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

    target: Annotated[
        str,
        Choice(
            "Target",
            "The yearly pension that the client aims at, state pension included.",
            {
                "replacement_ratio": "Share of last salary",
                "amount": "An amount",
                "old_rule": "Old Italian rule",
            },
        ),
    ] = "old_rule"
    replacement_ratio: Annotated[
        float,
        Share(
            "Share of salary",
            "The target as a share of the last gross salary.",
            maximum=2,
            when=("target", "replacement_ratio"),
            slider=(0.3, 1, 0.01),
        ),
    ] = 0.7
    target_amount: Annotated[
        float, Money("Target amount", "A year.", when=("target", "amount"))
    ] = 30_000.0
    accrual_rate: Annotated[
        float | None, replace(ACCRUAL, when=("target", "old_rule"), blank="As assumed")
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
    paths: Annotated[
        int,
        Number("Simulated paths", "How many futures are tried.", Unit.NUMBER, 100, 1e5, whole=True),
    ] = 10_000
    seed: Seed = 1

    @property
    def payout_age(self) -> int:
        """The age at the first payment that is still to come."""
        return max(self.age, self.retirement_age)

    @property
    def working_years(self) -> int:
        return self.payout_age - self.age

    @property
    def total_contribution_rate(self) -> float:
        return self.contribution_rate + self.voluntary_rate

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

    @model_validator(mode="after")
    def _check_pay(self) -> Self:
        if self.total_contribution_rate > 1 + 1e-12:
            raise InputError("voluntary_rate", "Together, the contributions exceed the salary.")
        if self.salary_path == "linear" and self.salary_growth * self.working_years < -1:
            raise InputError("salary_growth", "The salary would fall below zero before retirement.")
        return self
