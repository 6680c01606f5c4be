"""What a country's rules are told, and the arithmetic that they are written in."""

import datetime
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from core.assumptions.countries.products import Product
from core.assumptions.tax import Bands
from core.numerics.arrays import Flags, Floats, Integers


@dataclass(frozen=True)
class Earnings:
    """What lies behind the pay. None of it depends on what the savings pay."""

    salary: Floats
    """Gross. The pay is this, less what is `paid_in`."""
    paid_in: Floats
    """To a pension."""
    is_self_employed: Flags
    years_to_pension_age: Integers


@dataclass(frozen=True)
class Incomes:
    """A household's year, in today's money. Arrays have the person on their first axis."""

    alive: Flags
    of_pension_age: Flags
    by_the_rules: Flags
    """Whether the state pension was left for the rules to work out."""
    state_pension: Floats
    """Their own, before any means test."""
    inherited: Floats
    """A survivor's share of the other's state pension, before any cut."""
    pay: Floats
    pensions: Floats
    """All else that is taxed as income."""
    year: Integers
    this_year: int
    inflation: float
    region: str | None
    pension_part: Floats | float = 1.0
    """The share of the year for which the state pension is due. `state_pension` allows for it."""
    are_married: bool | None = None
    """None if nobody has said."""
    earnings: Earnings | None = None
    """Without them, pay is taxed like a pension."""
    claims_benefit: Flags | None = None
    """By year: whether the liquid wealth is within the limit of the `Benefit`."""


@dataclass(frozen=True)
class Benefit:
    """A supplement to the state pension, for those with little income and little liquid wealth."""

    name: str
    most: float
    """A year, for each pensioner."""
    wealth_limit: float
    """On what the household holds outside its pensions."""


@dataclass(frozen=True)
class Saver:
    """One person's pension savings when they are first drawn, in today's money."""

    age: int
    year: int
    pension_age: int
    savings: float
    taxable_base: float
    membership_years: float
    tax_free_taken: bool
    lump_sum_share: float
    term: int | None
    this_year: int
    inflation: float


@dataclass(frozen=True)
class Payout:
    """How an account is to pay. Ages are its owner's."""

    product: Product
    age: int
    year: int
    """Of its first payment that is still to come."""
    has_begun: bool
    years: int | None
    """Of instalments, as entered."""
    pension_age: int
    """The law's."""
    state_pension_age: int
    """The owner's own."""
    born: datetime.date | None = None
    day: datetime.date | None = None
    """Of that payment. Both are known, or neither."""


@dataclass(frozen=True)
class Estate:
    """What one death leaves, in today's money. The arrays broadcast against each other."""

    pensions: Floats
    pension_tax_rate: Floats
    """What `Rules.death_tax` takes of them."""
    home: float
    rest: Floats
    """The other savings, and whatever else there is."""
    heirs: str
    """`descendants`, `others`, or `partner` for one who was not married to them."""
    has_spouses_bands: bool
    """Those of a husband or wife who died first, unused."""
    year: Integers
    """In which its tax year begins."""
    this_year: int
    inflation: float


@dataclass(frozen=True)
class DeathTaxes:
    on_pensions: Floats
    on_the_rest: Floats
    """Those two are the inheritance tax. The second falls on the home too."""
    income_tax: Floats
    """The heirs' own on the pensions, or the duty in its place."""


@dataclass(frozen=True)
class Choices:
    """What else a product's limits bear on."""

    is_pooled: bool
    annuity_share: float
    annuity_rate: float
    contribution: float
    """This year's."""
    free_share: float
    """Of the household's savings, what is outside the pension."""


@dataclass(frozen=True)
class Treatment:
    """How a payment from the pension savings is taxed."""

    as_income: float = 0.0
    """The share of it that is added to the income."""
    final_rate: float = 0.0
    """A separate tax on the whole of it."""


@dataclass
class Bends:
    """Every bend and jump of a formula goes through here, so that the plan can find them.

    Between them a formula must be linear in the incomes. It is then also given complex incomes,
    whose imaginary part carries their slope. A jump, by `above`, must not depend on what an
    account pays.
    """

    seen: list[Floats] = field(default_factory=list)

    def above(self, amount: Floats) -> Flags:
        """Whether it is above zero."""
        self.seen.append(amount)
        return amount.real > 0

    def over(self, amount: Floats) -> Floats:
        """What there is of it above zero."""
        return amount * self.above(amount)

    def most(self, one: Floats, other: Floats | float) -> Floats:
        return one + self.over(other - one)

    def in_bands(self, bands: Bands, income: Floats) -> Floats:
        """The tax."""
        tax, previous = 0 * income, 0.0
        for start, rate in bands:
            if rate != previous:
                tax, previous = tax + (rate - previous) * self.over(income - start), rate
        return tax

    def rounded_down(self, amount: Floats, step: float) -> Floats:
        """The plan ignores such small steps."""
        return amount


class ExactBends(Bends):
    def rounded_down(self, amount: Floats, step: float) -> Floats:
        return np.floor(amount / step + 1e-9) * step


def partners(values: ArrayLike) -> Floats:
    """For each person, the other's; nothing for a single person."""
    values = np.asarray(values)
    return values[::-1] if len(values) > 1 else np.zeros_like(values)
