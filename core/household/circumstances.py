"""A person and their money, in the world that is assumed: markets, tax and mortality."""

import datetime
from typing import Annotated, Any

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, SerializationInfo, field_serializer

from core.assumptions import tax
from core.assumptions.countries.catalogue import shipped_rules
from core.assumptions.countries.rules import Rules
from core.assumptions.market import Costs
from core.assumptions.sets import (
    AssumptionsByNameOrInFull,
    AssumptionSet,
    built_in,
    rules_for,
    stored_form,
)
from core.assumptions.state_pension_rules import (
    StatePensionRules,
)
from core.household.estate import Possessions
from core.household.money import Finances
from core.household.national import Residence
from core.inputs.declarations import (
    Choice,
    Date,
    Number,
    Seed,
    Share,
)
from core.inputs.remembering import remembered
from core.mortality.basis import BasisByNameOrInFull, MortalityBasis, stored_basis
from core.mortality.lifetime import Lifetime
from core.numerics.arrays import Floats
from core.text.dates import share_of_year_left, whole_years
from core.text.translation import marked
from core.text.units import Unit


class Circumstances(Possessions, Residence, Finances):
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
    plan_date: Annotated[
        datetime.date | None,
        Date(
            "Day of the plan",
            "With a date of birth, it sets the time to retirement.",
            blank=marked("Today"),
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
        Number(
            "Simulated paths",
            "How many futures are tried. The plan spreads its own evenly, and so needs only a "
            "quarter.",
            Unit.NUMBER,
            100,
            1e5,
            whole=True,
        ),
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
        return self.valuation_year or (self.plan_date or datetime.date.today()).year

    @property
    def year_left(self) -> float:
        """Until the next birthday of someone at work. 1 unless both days are known."""
        born, day = self.date_of_birth, self.day_at_this_age
        return share_of_year_left(born, day) if born and day and self.working_years else 1.0

    @property
    def day(self) -> datetime.date | None:
        """Of the plan, unless only its year was given."""
        return self.plan_date or (None if self.valuation_year else datetime.date.today())

    @property
    def day_at_this_age(self) -> datetime.date | None:
        """The plan's day, if the date of birth is known and gives this age on it."""
        born, day = self.date_of_birth, self.day
        return day if born and day and whole_years(born, day) == self.age else None

    @property
    def tax_year(self) -> int:
        """The calendar year in which the plan's own begins."""
        day = self.day
        if not day or day.year != self.this_year:
            return self.this_year
        return shipped_rules(self.country).tax_year_on(day)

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
    def rules(self) -> Rules:
        """The country's, in the plan's tax year."""
        return self._rules(datetime.date.today())

    @remembered
    def _rules(self, today: datetime.date) -> Rules:
        """The tax year may turn while the app is open, so they are remembered for a day."""
        own = {"local_tax_rate": self.local_tax_rate, "heirs_tax_rate": self.heirs_tax_rate}
        return rules_for(self.country, self.assumptions, self.tax_year, **own)

    @property
    def own_bands(self) -> tax.Bands | None:
        """None where the country's income tax applies."""
        if self.country or self.income_tax_bands is not None:
            return self.income_tax_bands
        return self.assumptions.tax.income_tax_bands

    @property
    def is_taxed(self) -> bool:
        return self.own_bands is None or any(rate for _, rate in self.own_bands)

    @property
    def has_notional_account(self) -> bool:
        """Whether the state pension is to come from the Italian formula."""
        return self.state_pension is None and self.rules.full_state_pension is None

    @property
    def total_contribution_rate(self) -> float:
        severance = (
            self.rules.employers_share if self.severance_paid_in and not self.self_employed else 0.0
        )
        return self.own_contribution_rate + severance

    @property
    def state_pension_rules(self) -> StatePensionRules:
        """The assumption set's, except where the client has an input of the same name."""
        rules = self.assumptions.state_pension_rules
        own = {name: getattr(self, name) for name in rules.declarations()}
        if self.self_employed and self.state_contribution_rate is None:
            own["state_contribution_rate"] = self.rules.credited_to_the_self_employed
        return rules.model_copy(update={name: v for name, v in own.items() if v is not None})

    @property
    def costs(self) -> Costs:
        def tax_on(kind: str) -> float:
            if self.return_tax is not None:
                return self.return_tax
            return (
                self.rules.tax_on_returns(kind) if self.country else self.assumptions.tax.return_tax
            )

        by_asset = tuple(tax_on(asset.kind) for asset in self.assumptions.assets)
        return Costs(self.fee, tax_on("stocks"), self.assumptions.inflation, by_asset)

    def price_index(self, years: ArrayLike) -> Floats:
        """What turns today's money into the terms that results are shown in, `years` from now."""
        inflation = self.assumptions.inflation if self.money_terms == "future" else 0.0
        return (1 + inflation) ** np.asarray(years, dtype=float)

    def shown_at(self, age: int, amount: float) -> float:
        """An amount of today's money that falls due at `age`, in the terms of the results."""
        return amount * float(self.price_index(age - self.age))

    @field_serializer("assumptions")
    def _store_assumptions(self, assumptions: AssumptionSet) -> Any:
        return stored_form(assumptions)

    @field_serializer("mortality")
    def _store_mortality(self, basis: MortalityBasis | None, info: SerializationInfo) -> Any:
        return stored_basis(basis, info)
