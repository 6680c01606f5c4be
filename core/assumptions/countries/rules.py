"""What every country's rules answer. As they stand here, they are those of no country."""

import datetime
import math
import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import model_validator

from core.assumptions.countries.birthdays import day_at
from core.assumptions.countries.choices import LawfulChoices
from core.assumptions.countries.facts import (
    Bends,
    Benefit,
    Choices,
    DeathTaxes,
    Estate,
    Incomes,
    Payout,
    Saver,
    Treatment,
)
from core.assumptions.countries.products import Product
from core.errors import InputError, quoted
from core.inputs.base import Inputs
from core.inputs.declarations import Flag, Numbers, Share, Text
from core.inputs.sources import Source
from core.numerics.arrays import Flags, Floats, Integers
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_count, tr_shipped
from core.text.units import Unit

Query = tuple[str, str]
"""An input's name, and the rule that it breaks."""
PAY_AND_DATES_LEFT_OUT = marked(
    "Pay is taxed like a pension: social contributions and allowances for work are left out. The "
    "state pension starts at a whole age, and is paid for all of its first year."
)


def year_in(text: str) -> int | None:
    """The first that a tax year's name or a source's date holds."""
    found = re.search(r"\b[12][0-9]{3}\b", text)
    return int(found[0]) if found else None


class Topic(Inputs):
    """Figures that share a source."""

    title: Annotated[str, Text("Topic", "What the figures are about.", 60)]
    figures: tuple[str, ...]
    source: Source = Source()
    confirmed: Annotated[
        bool, Flag("Confirmed", "The report names a rule that no source confirms.")
    ] = True


class Rules(Inputs):
    currency: ClassVar[str] = "EUR"
    inputs: ClassVar[frozenset[str]] = frozenset()
    """Those of a client's inputs that not every country asks for."""
    targets: ClassVar[tuple[str, ...]] = ("replacement_ratio", "amount", "old_rule")
    on_sale: ClassVar[tuple[str, ...]] = (
        "drawdown",
        "best_annuity",
        "indexed_annuity",
        "level_annuity",
        "term",
    )
    """Of the rows of the table of options."""
    product_names: ClassVar[Mapping[str, str]] = {}
    """What the country calls some of them."""
    left_out: ClassVar[tuple[str, ...]] = ()
    """Sentences for the report."""
    left_out_of_one_pot: ClassVar[tuple[str, ...]] = ()
    left_out_of_accounts: ClassVar[tuple[str, ...]] = ()
    left_out_in_full: ClassVar[tuple[str, ...]] = ()
    """For a client under the rules on estates, pay and dates."""
    left_out_before: ClassVar[tuple[str, ...]] = ()
    """For any other."""
    on_indexed_annuities: ClassVar[tuple[str, ...]] = ()
    """What a buyer must hear, where those on sale do not quite follow prices."""
    on_drawdown: ClassVar[tuple[str, ...]] = ()
    """What someone who draws freely must hear, beyond the usual warnings."""
    on_older_contracts: ClassVar[tuple[str, ...]] = ()
    """Where their last ages may be earlier than the plan's."""
    relief_ends_at: ClassVar[float] = math.inf
    """The age from which paying in brings no relief."""
    allows_free_drawing: ClassVar[bool] = True
    """Otherwise a pension that is left alone becomes instalments."""
    has_means_test: ClassVar[bool] = False
    """Whether a draw can lower the state pension."""
    lump_sum_from_pension: ClassVar[bool] = True
    """Otherwise it comes from the other savings first."""

    country: str = ""
    tax_year: Annotated[str, Text("Tax year", "The one that the figures are for.", 20)] = ""
    topics: tuple[Topic, ...] = ()

    @property
    def full_state_pension(self) -> float | None:
        """Of one alone. None where it is earned by contributions."""
        return None

    @property
    def survivors_share(self) -> float:
        """Of the dead partner's state pension."""
        return 0.0

    @property
    def credited_to_the_self_employed(self) -> float | None:
        """Of the pay, what joins a notional capital, if it is not an employee's share."""
        return None

    @property
    def employers_share(self) -> float:
        """Of the salary, what an employee may have paid in instead of severance pay."""
        return 0.0

    @property
    def benefit(self) -> Benefit | None:
        return None

    @property
    def choices(self) -> LawfulChoices:
        return LawfulChoices()

    def term_name(self, years: int) -> str:
        """What a payout over a fixed term is sold as."""
        return tr_count("Over {count} year", "Over {count} years", years)

    def sells(self, option: str) -> bool:
        needs = {"chosen_income": "drawdown"}.get(option, option)
        return option in ("advised", "current") or needs in self.on_sale

    def overdue(self, day: datetime.date) -> list[str]:
        return [tr_shipped(topic.title) for topic in self.topics if topic.source.is_overdue(day)]

    def tax_year_on(self, day: datetime.date) -> int:
        """The calendar year in which it began."""
        return day.year

    def tax_year_name(self, tax_year: int) -> str:
        return str(tax_year)

    def carried_forward(self, tax_year: int) -> list[str]:
        """The topics whose source is dated before that year."""
        own = year_in(self.tax_year) or tax_year
        return [
            tr_shipped(topic.title)
            for topic in self.topics
            if (year_in(topic.source.date) or own) < tax_year
        ]

    def pension_age(self, birth_year: int) -> int | None:
        return None

    def state_pensions(self, incomes: Incomes, bends: Bends) -> Floats:
        """What each person is paid."""
        return incomes.state_pension + incomes.inherited

    def income_tax(self, incomes: Incomes, total: Floats, bends: Bends) -> Floats:
        """Each person's, on their `total` with the state pension.

        With `incomes.earnings` it includes social contributions. A relief that belongs to the
        couple may be split evenly, so that only their sum is what the law asks.
        """
        return 0 * total

    def tax_on_returns(self, kind: str) -> float:
        """For a kind of asset."""
        return 0.0

    def on_a_draw(self, saver: Saver) -> Treatment:
        return Treatment(as_income=1.0)

    def on_a_lump_sum(self, saver: Saver) -> Treatment:
        return Treatment()

    def death_tax(self, saver: Saver, ages: Integers) -> Floats:
        """The rate on pension savings that go to the heirs, for a death at each age."""
        return np.zeros(len(ages))

    def death_taxes(self, estate: Estate) -> DeathTaxes:
        income_tax = estate.pensions * estate.pension_tax_rate
        return DeathTaxes(0 * income_tax, 0 * estate.rest, income_tax)

    def coming_death_taxes(self, tax_year: int) -> Iterator[str]:
        """Sentences on a change in the law that is still to come."""
        yield from ()

    def is_inherited_untaxed(self, ages: Integers) -> Flags:
        """Whether a survivor draws a pension free of income tax, for a death at each age."""
        return np.zeros(len(ages), bool)

    def pension_day(self, born: datetime.date) -> datetime.date | None:
        """From which the state pension is due."""
        return None

    def share_invested(self, *, is_self_employed: bool) -> float:
        """What social contributions leave of a payment into a pension."""
        return 1.0

    def health_uplift(self, mortality_multiple: float) -> float:
        """How much more an underwritten annuity may pay. It is an estimate."""
        return 0.0

    def usual_term(self, age: int) -> int | None:
        """In years, for payments that start at `age`."""
        return None

    def statutory_term(self, age: int) -> int | None:
        """Where the usual product has one."""
        return None

    def living_standard(self, name: str, people: int) -> float:
        """A year, after tax. Asked only for names in `targets`."""
        raise NotImplementedError

    def queries(self, saver: Saver, choices: Choices, formatter: Formatter) -> Iterator[Query]:
        yield from ()

    def on_paying_in(
        self, contribution: float, formatter: Formatter, has_drawn: bool = False
    ) -> Iterator[Query]:
        """Of a person's own `contribution` this year, perhaps after a taxed flexible draw."""
        yield from ()

    def guaranteed_income(self, people: int) -> float:
        """To which a benefit that the plan does not count tops up a household of pensioners."""
        return 0.0

    def on_a_state_pension(self, amount: float) -> Iterator[str]:
        """Where the law makes one of that size less secure than the plan takes it to be."""
        yield from ()

    def best_paid_into(self, pensions: float, people: int) -> str | None:
        """A kind of product, for those whose taxable `pensions` will come to that much."""
        return None

    def on_where_to_pay_in(self, formatter: Formatter) -> Iterator[str]:
        """Why, and up to what limit."""
        yield from ()

    def rise_by_deferring(self, years: int) -> float | None:
        """Of a flat state pension, as a share. None where that is not modelled."""
        return None

    def on_the_guaranteed_income(self) -> Iterator[str]:
        yield from ()

    # What follows is asked of each account.

    def earliest_age(self, payout: Payout) -> int:
        return 0

    def first_day(self, payout: Payout) -> datetime.date | None:
        """On which it may pay, where the law goes by the day and the birth is known."""
        return None

    def latest_age(self, payout: Payout) -> int | None:
        """By which it must have begun to pay. One without a term is then paid out whole."""
        return None

    def instalment_years(self, payout: Payout) -> int | None:
        """The term that was entered, or else the usual one. An unlawful one is an `InputError`."""
        return payout.years

    def on_a_payment(self, payout: Payout, saver: Saver) -> Treatment:
        """From a pension product, beyond any tax-free cash."""
        return Treatment(as_income=1.0)

    def untaxed_income(self, incomes: Incomes) -> Floats | float:
        """What a person may have before the tax begins, where a pension can be drawn to fill it."""
        return 0.0

    def tax_free_part(self) -> float:
        """Of a pension that has not been crystallised."""
        return 0.0

    def cash_for_a_reserve(self) -> tuple[float, float]:
        """The share of a pension that comes out at no more tax than later, and what 1 leaves."""
        return self.tax_free_part(), 1.0

    def on_an_earlier_window(self, payout: Payout) -> Iterator[str]:
        """Where a pension that is shut at retirement may be drawn for a while before it."""
        yield from ()

    def tax_free_allowance(self) -> float:
        """The most that a person may have of that, in cash."""
        return 0.0

    def largest_lump_sum(self, annuity_rate: float) -> tuple[float, float]:
        """As a share of a pension; and the balance below which all of it may be taken."""
        return 1.0, 0.0

    def costs_of(self, product: Product, asset_kind: str) -> tuple[float, float]:
        """The yearly tax on the returns, and that on the value."""
        return self.tax_on_returns(asset_kind), 0.0

    def duty_owed(self, product: Product) -> float:
        """The share of the balance that is the state's."""
        return 0.0

    def yearly_limit(self, product: Product, years_to_pension_age: Integers) -> Floats:
        """On what a person pays into all their accounts of the product's kind."""
        return np.full(len(years_to_pension_age), np.inf)

    def cash_prices(self, years: Integers, this_year: int, inflation: float) -> Floats:
        """How far prices have risen against the amounts that are frozen in cash."""
        return np.ones(np.shape(years))


class NationalRules(Rules):
    """Its figures have no defaults: they are data, each under a topic with its source."""

    pension_ages: Annotated[
        tuple[float, ...],
        Numbers("State-pension ages", "From the oldest cohort on.", Unit.AGE, 50, 85, whole=True),
    ]
    birth_years: Annotated[
        tuple[float, ...] | None,
        Numbers(
            "For those born from",
            "The first year of birth of each age but the first.",
            Unit.YEARS,
            1900,
            2200,
            whole=True,
            blank=marked("Everyone"),
        ),
    ] = None

    def pension_age(self, birth_year: int) -> int:
        return int(self.pension_ages[bisect_right(self.birth_years or (), birth_year)])

    def pension_day(self, born: datetime.date) -> datetime.date:
        return day_at(born, self.pension_age(born.year))

    def must_rise(self, *names: str) -> None:
        """Through the figures of those names, each a number or a list."""
        given = {name: value for name in names if (value := getattr(self, name)) is not None}
        values = [(name, each) for name, value in given.items() for each in np.ravel(value)]
        for (before, earlier), (name, later) in pairwise(values):
            if later <= earlier:
                reason = (
                    tr("Each must be above the one before.")
                    if name == before
                    else tr("Must be above {other}.", other=tr(self.declarations()[before].label))
                )
                raise InputError(name, reason)

    @model_validator(mode="after")
    def _check_ages_and_topics(self) -> Self:
        self.must_rise("birth_years")
        if len(self.birth_years or ()) != len(self.pension_ages) - 1:
            raise InputError("birth_years", tr("Give a year for each age but the first."))
        figures = self.declarations().keys() - {"tax_year"}
        listed = [name for topic in self.topics for name in topic.figures]
        for name in sorted({*figures, *listed}):
            if name not in figures or listed.count(name) != 1:
                reason = tr("Each figure needs one topic, and {name} has not.", name=quoted(name))
                raise InputError("topics", reason)
        return self


def savings_tax(label: str) -> Share:
    return Share(label, "A year, on the returns of savings outside a pension.", maximum=0.6)


def not_on_sale() -> Query:
    return "product", tr("A pooled contract is not on sale in this country.")
