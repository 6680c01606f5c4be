"""Each account on the terms that the law gives it: when it opens, and how it then pays."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import count

from core.assumptions.countries.facts import Payout
from core.assumptions.countries.products import Product
from core.errors import InputError
from core.household import career
from core.household.accounts import Account, terms_of
from core.household.client import Client
from core.household.flows import OWNERS
from core.household.holdings import pots_as_accounts
from core.inputs.remembering import Memo
from core.text.dates import birthday
from core.text.translation import tr

_SHORTEST_USUAL_TERM = 5


@dataclass(frozen=True)
class Contract:
    account: Account
    place: str
    """The input that it came from, such as `accounts.2`. Empty if the plan opens it."""
    kind: str
    """In effect."""
    balance: float
    """Less any duty that it owes."""
    payout: Payout
    """Of instalments, with their term."""
    opens: int
    """The year from which it pays, or may be drawn."""
    assumed_return: float = 0.0
    source: int | None = None
    """The contract whose `moved_share` it takes when it opens."""
    is_reserve: bool = False

    @property
    def product(self) -> Product:
        return self.payout.product

    @property
    def person(self) -> int:
        return self.account.person

    @property
    def title(self) -> str:
        if self.is_reserve:
            return tr("Cash reserve")
        return self.account.name.strip() or self.product.shown_title

    @property
    def pays_by_rule(self) -> bool:
        return self.kind in ("instalments", "lifelong")

    @property
    def is_liquid(self) -> bool:
        return not self.product.has_earliest_age

    @property
    def can_buy_annuity(self) -> bool:
        return self.product.kind in ("pension", "crystallised")

    @property
    def gives_lump_sum(self) -> bool:
        if self.pays_by_rule:
            return not self.payout.has_begun and not self.product.bridges_to_pension_age
        return self.kind == "pension"

    @property
    def gives_a_choice(self) -> bool:
        """Of tying its money up for life."""
        return self.product.is_pension and self.kind != "lifelong" and not self.payout.has_begun

    def input_for(self, term: str) -> str:
        """The name of the input that sets one of the account's terms."""
        if self.place.startswith("accounts."):
            return f"{self.place}.{term}"
        return "payout_years" if self.place and term == "years" else "accounts"


def given_contracts(client: Client, memo: Memo | None = None) -> Iterator[Contract]:
    """In their order, then any savings that were given as pots."""
    memo = memo or Memo()
    for index, account in enumerate(client.accounts):
        yield memo.of((index, account), partial(contract_for, client, account, f"accounts.{index}"))
    for name, account in pots_as_accounts(client).items():
        yield contract_for(client, account, name)


def opened(client: Client, kind: str, person: int) -> Contract:
    return contract_for(client, _empty_account(kind, person), "")


@cache
def _empty_account(kind: str, person: int) -> Account:
    return Account(kind=kind, owner=list(OWNERS)[person], balance=0)


def years_overdue(client: Client, contract: Contract) -> int:
    """Since one that pays by a rule would usually have begun, where nobody has said that it has."""
    payout, person = contract.payout, client.people[contract.person]
    if contract.product.kind not in ("instalments", "lifelong") or payout.has_begun:
        return 0
    return max(person.age - max(person.retirement_age, payout.state_pension_age), 0)


def moved_into(client: Client, source: Contract) -> Contract | None:
    """What the law lets that contract's money be moved to, if anything."""
    kind = client.rules.choices.moves_to(source.product)
    if not kind or source.payout.has_begun:
        return None
    terms = source.account.model_copy(update={"kind": kind, "balance": 0.0, "name": ""})
    if terms.product(client.country).bridges_to_pension_age:
        terms = terms.model_copy(update={"from_age": None, "years": None})
        if client.people[source.person].payout_age >= source.payout.age:
            return None
    else:
        terms = terms.model_copy(update={"from_age": source.payout.age})
    try:
        return contract_for(client, terms, "")
    except InputError:  # It is too late for a bridge.
        return None


def contract_for(client: Client, account: Account, place: str) -> Contract:
    rules, person = client.rules, client.people[account.person]
    product = account.product(client.country)
    kind = product.kind
    if kind == "pension" and not rules.allows_free_drawing:
        kind = "instalments"
    elif kind == "pension" and person.tax_free_taken and rules.tax_free_part():
        kind = "crystallised"
    payout = Payout(
        product,
        person.age,
        client.this_year,
        has_begun=False,
        years=account.years if "years" in terms_of(product) else None,
        pension_age=career.statutory_pension_age(person) or person.retirement_age,
        state_pension_age=career.state_pension_age(person),
        born=person.date_of_birth if person.day_at_this_age else None,
        day=person.day_at_this_age,
    )
    balance = account.balance * (1 - rules.duty_owed(product))
    contract = Contract(account, place, kind, balance, payout, 0)
    if not product.has_earliest_age:
        return contract
    try:
        payout = _starting(client, account, payout)
        if kind == "instalments":
            years = rules.instalment_years(payout) or _usual_term(client, account, payout)
            payout = replace(payout, years=years)
    except InputError as error:
        raise InputError(contract.input_for(error.field), error.reason) from None
    return replace(contract, payout=payout, opens=payout.age - person.age)


def _starting(client: Client, account: Account, today: Payout) -> Payout:
    """At the age that was entered; or else at retirement, as soon as the law allows."""
    rules = client.rules

    def at(age: int) -> Payout:
        later = max(age - today.age, 0)
        day = birthday(today.born, age) if today.born and later else today.day
        return replace(
            today,
            age=today.age + later,
            year=today.year + later,
            day=day,
            has_begun=age < today.age,
        )

    latest = rules.latest_age(today)
    if account.from_age is not None:
        if latest is not None and account.from_age > latest:
            raise InputError("from_age", tr("It must begin to pay by {age}.", age=latest))
        return at(account.from_age)
    age = client.people[account.person].payout_age
    while age < rules.earliest_age(at(age)):
        age += 1
    return at(age if latest is None else min(age, latest))


def _usual_term(client: Client, account: Account, payout: Payout) -> int:
    """Where the law has none, for as long as the average person lives."""
    expected = client.people[account.person].average_lifetime.from_age(payout.age).expected_age
    return max(round(expected) - payout.age, _SHORTEST_USUAL_TERM)


def earliest_age(client: Client, person: int) -> int:
    """At which the law lets that person draw a usual pension, from the first payout on."""
    payout, today = opened(client, "pension", person).payout, client.people[person].age

    def law_at(age: int) -> int:
        year = client.this_year + age - today
        born = payout.born if client.has_full_rules else None
        day = born and (birthday(born, age) if age > today else payout.day)
        return client.rules.earliest_age(replace(payout, born=born, day=day, age=age, year=year))

    # The law's age may rise before they reach it.
    return next(law_at(age) for age in count(today + client.payout_year) if age >= law_at(age))
