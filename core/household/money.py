"""A person's money: their savings, their pay and their state pension."""

import datetime
from dataclasses import replace
from typing import Annotated, Self

from pydantic import model_validator

from core.assumptions.state_pension_rules import (
    CONTRIBUTION,
    GDP_GROWTH,
)
from core.errors import InputError
from core.household.national import Membership
from core.household.person import Person
from core.inputs.declarations import (
    Age,
    Choice,
    Date,
    Flag,
    Money,
    Number,
    Share,
)
from core.text.translation import marked, tr
from core.text.units import Unit


class Finances(Membership, Person):
    savings: Annotated[float, Money("Savings", "Pension savings today.")] = 0.0
    savings_date: Annotated[
        datetime.date | None, Date("Savings as of", "The date of that balance.", blank="Not known")
    ] = None
    fee: Annotated[float, Share("Fee", "The share of savings charged a year.", maximum=0.1)] = 0.0

    salary: Annotated[
        float, Money("Gross salary", "A year, before tax. For a retiree, the last one.")
    ] = 40_000.0
    self_employed: Annotated[
        bool,
        Flag("Self-employed", "It changes the social contributions, and there is no employer."),
    ] = False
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
            "The share of gross salary that goes into the savings, with any employer's part.",
            slider=(0, 0.3, 0.005),
        ),
    ] = 0.1
    voluntary_rate: Annotated[
        float, Share("Paid in on top", "A further, voluntary share of gross salary.")
    ] = 0.0
    contribution_end_age: Annotated[
        int | None,
        Age("Stops paying in at", "If that is before retirement.", blank=marked("Retirement")),
    ] = None

    state_pension: Annotated[
        float | None,
        Money(
            "State pension",
            "A year, from the client's statement. Left empty, it follows the country's rules, or "
            "else the Italian formula.",
            blank="Formula",
        ),
    ] = None
    state_pension_age: Annotated[
        int | None,
        Age(
            "State pension from",
            "Left empty, the country's age for the year of birth, or else retirement. A pension by "
            "the Italian formula waits for a later retirement.",
            blank="Usual",
        ),
    ] = None
    years_worked: Annotated[
        float,
        Number("Years worked", "So far; the old Italian rule counts them.", Unit.YEARS, 0, 70),
    ] = 0.0
    notional_capital: Annotated[
        float,
        Money("Notional capital", "What the Italian state scheme has credited so far (montante)."),
    ] = 0.0
    notional_capital_date: Annotated[
        datetime.date | None, Date("Capital as of", "The date of that balance.", blank="Not known")
    ] = None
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

    @property
    def paying_years(self) -> int:
        """In how many more years something is paid in."""
        end = min(self.contribution_end_age or self.retirement_age, self.retirement_age)
        return max(end - self.age, 0)

    @property
    def own_contribution_rate(self) -> float:
        return self.contribution_rate + self.voluntary_rate

    @model_validator(mode="after")
    def _check_pay(self) -> Self:
        if self.own_contribution_rate > 1 + 1e-12:
            raise InputError("voluntary_rate", tr("Together, the contributions exceed the salary."))
        if self.salary_path == "linear" and self.salary_growth * self.working_years < -1:
            raise InputError(
                "salary_growth", tr("The salary would fall below zero before retirement.")
            )
        return self
