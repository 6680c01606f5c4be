"""The choices that one client has left to the app, from their country's lawful ones."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from core.assumptions.countries.choices import LawfulChoices, Values
from core.household.client import Client
from core.household.health import is_ill, mortality_multiple
from core.mortality.curve import FINAL_AGE
from core.plan.benefit import in_reach, liquid_wealth
from core.plan.ledger.account_rows import Rows, largest_lump_sum
from core.plan.ledger.contracts import Contract, years_overdue
from core.recommendation.basis import Basis
from core.recommendation.means import Means, Picks
from core.recommendation.search import Choice, Point, Role

USUAL_SURVIVOR_SHARE, NEVER = 0.5, FINAL_AGE
_DELAYS_OF_A_BENEFIT, _YEARS_IN_A_TRIFLE = (0, 3, 6, 10, 15), 2.5
_LEAST_COVER_FOR_A_PARTNER, _YEARS_OF_DOUBT = 0.5, 3
_OF_THE_ANNUITY = ("purchase_age", "purchase_indexation", "purchase_survivor_share")


@dataclass(frozen=True)
class Menu:
    client: Client
    """With their money in accounts."""
    basis: Basis

    @cached_property
    def means(self) -> Means:
        return Means(self.client, self.basis)

    @cached_property
    def choices(self) -> list[Choice]:
        return [each for each in self._every_choice if len(each.values) > 1]

    @cached_property
    def may_take_it_all(self) -> bool:
        return any(e.name == "lump_sum_share" and e.values[-1] == 1 for e in self.choices)

    @property
    def usual(self) -> Point:
        return tuple(each.usual for each in self.choices)

    @property
    def starts(self) -> list[Point]:
        """Half of every share and cover. What is moved whole leaves nothing for an annuity."""
        middle = {
            each.name: each.values[len(each.values) // 2]
            for each in self.choices
            if each.name.endswith(("purchase_share", "moved_share"))
            or (
                each.name.endswith("death_share")
                and (self.client.has_partner or self.client.legacy)
            )
        }
        moves = {name: 0.0 for name, value in middle.items() if "moved" in name and value == 1}
        return [self.point(middle), *[self.point(middle | moves)] * bool(moves)]

    @property
    def peaks(self) -> list[Point]:
        """No single step leads to these: all of it tied up, or short terms and late pensions."""
        shares = (each for each in self.choices if each.role == "amount" and "share" in each.name)
        whole = {each.name: each.values[-1] for each in shares}
        staggered = {f"accounts.{place}.years": 0 for place in self.means.contracts} | {
            f"accounts.{place}.from_age": FINAL_AGE
            for place, each in self.means.contracts.items()
            if each.kind == "lifelong"
        }
        return [self.point(whole), self.point(self.unusual(self.starts[0]) | staggered)]

    def point(self, picks: Mapping[str, Any]) -> Point:
        """The nearest to `picks`, which need not name every choice."""
        return tuple(
            min(each.values, key=lambda value: abs(value - picks.get(each.name, each.usual)))
            for each in self.choices
        )

    def unusual(self, point: Point) -> Picks:
        pairs = zip(self.choices, point, strict=True)
        return {each.name: value for each, value in pairs if value != each.usual}

    def picks(self, point: Point) -> Picks:
        """Every open input. One that would have no effect has its usual value."""
        unusual = self.unusual(point)
        while True:
            picks = {
                name: unusual.get(each.name, each.usual)
                for each in self._every_choice
                for name in each.names
            }
            if not (idle := unusual.keys() & set(self.idle(picks))):
                return picks | self._within_the_law(picks) | self.means.purchase(picks)
            unusual = {name: value for name, value in unusual.items() if name not in idle}

    def changes(self, picks: Picks) -> dict[str, Any]:
        """To the client's inputs, which hold those picks."""
        changes = {name: value for name, value in picks.items() if "." not in name}
        if changes.get("benefit_age") == NEVER:
            changes["benefit_age"] = None
        terms: dict[int, Picks] = defaultdict(dict)
        for name in picks.keys() - changes.keys():
            _, place, term = name.split(".")
            terms[int(place)][term] = picks[name]
        accounts = enumerate(self.client.accounts)
        if terms:
            changes["accounts"] = tuple(each.model_copy(update=terms[at]) for at, each in accounts)
        return changes

    def settled(self, picks: Picks) -> Client:
        """With nothing left to choose."""
        changes = self.changes(picks)
        if "product" in self.client.left_open:
            is_pooled = any(value for name, value in picks.items() if name.endswith("moved_share"))
            changes["product"] = "pooled" if is_pooled else "drawdown"
        return self._settled.model_copy(update=changes)

    def is_allowed(self, picks: Picks) -> bool:
        """No annuity is bought for less than a year's spending, and no trifle is locked up."""
        if picks.get("purchase_share"):
            return "purchase_owner" in picks
        return not self._is_a_trifle or picks["lump_sum_share"] == 1

    @cached_property
    def _is_a_trifle(self) -> bool:
        """Pensions that may be taken whole, and whose instalments would be a small part of life."""
        pots = sum(self.means.held(at, each.opens) for at, each in self.means.contracts.items())
        is_free = "purchase_share" in self.client.left_open and self.may_take_it_all
        return is_free and pots < _YEARS_IN_A_TRIFLE * self.basis.affordable

    @cached_property
    def _settled(self) -> Client:
        client, inputs = self.client, self.basis.inputs_for(self.client)
        uplifts = (client.rules.health_uplift(mortality_multiple(each)) for each in client.people)
        if client.recommend and not client.purchase_rate and any(uplifts):
            inputs["purchase_enhanced"] = True
        if "purchase_survivor_share" in client.left_open:
            inputs["purchase_survivor_share"] = USUAL_SURVIVOR_SHARE
        return client.model_copy(update=inputs)

    @property
    def _law(self) -> LawfulChoices:
        return self.client.rules.choices

    @cached_property
    def _every_choice(self) -> list[Choice]:
        if not self.client.recommend:
            return []
        parts = (self._of_the_lump_sum, self._of_the_annuity, self._of_the_accounts)
        return [each for part in (*parts, self._of_the_benefit) for each in part()]

    def _of_the_benefit(self) -> Iterator[Choice]:
        """Usually from when the liquid wealth would be within its limit in any case."""
        client, years = self.client, np.flatnonzero(self.basis.benefit_in_reach).tolist()
        if not (years and (benefit := client.rules.benefit)) or client.benefit_age is not None:
            return
        limit, reserve = benefit.wealth_limit, self.basis.reserve_for(client)
        if reserve > limit:
            return
        liquid = liquid_wealth(self.means.plain)
        first = max(years[0], int(liquid[0] > limit))
        above = np.flatnonzero(liquid[: years[-1] + 1] > limit)
        usual = max(first, int(above.max(initial=-1)) + 1)
        options = {first + delay for delay in _DELAYS_OF_A_BENEFIT} | {usual}
        is_due = in_reach(self.means.plain, 1.0)[usual:].any()
        ages = {year: client.age + year for year in sorted(options) if year <= years[-1]}
        start = ages[usual] if is_due else NEVER
        yield Choice(("benefit_age",), (*ages.values(), NEVER), start, ends_apart=True)

    def _of_the_lump_sum(self) -> Iterator[Choice]:
        client, least = self.client, self.basis.least_lump_sum(self.client)
        if "lump_sum_share" not in client.left_open:
            return
        giving = {at: each for at, each in self.means.contracts.items() if each.gives_lump_sum}
        funds: dict[int, float] = defaultdict(float)
        for place, each in giving.items():
            funds[each.person] += self.means.held(place, each.opens)
        is_small = any(funds[e.person] < largest_lump_sum(client, e)[1] for e in giving.values())
        shares = self._law.lump_sum_shares(has_a_small_pot=is_small) if giving else ()
        if client.lump_sum_use == "spent":  # The plan would not count what it is spent on.
            shares = ()
        # Tax-free cash comes out of an annuity's price in any case.
        role: Role = "term" if client.rules.tax_free_part() else "size"
        yield Choice(("lump_sum_share",), (least, *(s for s in shares if s > least)), least, role)

    def _of_the_annuity(self) -> Iterator[Choice]:
        """A quote is for one age and one set of terms, so it holds them."""
        client, law, is_open = self.client, self._law, self.client.left_open
        sources = [each for each in self.means.contracts.values() if each.can_buy_annuity]
        if "purchase_share" in is_open:
            sources = [each for each in sources if each.person in self.means.may_buy]
            shares = law.annuity_shares if sources else (0.0,)
            yield Choice(("purchase_share",), shares, 0.0, "amount")
        if not sources or client.purchase_rate:
            return
        if client.purchase_age is None:
            first = {client.age + max(each.opens, client.payout_year) for each in sources}
            later = (age for age in law.later_annuity_ages if age > min(first) + 1)
            ages = [age for age in sorted({*first, *later}) if age in client.ages] or [client.age]
            yield Choice(("purchase_age",), tuple(ages), ages[0], "size")
        if "purchase_indexation" in is_open:
            yield Choice(("purchase_indexation",), law.indexations, 1.0)
        if "purchase_survivor_share" in is_open and client.has_partner:
            yield Choice(
                ("purchase_survivor_share",), law.survivor_shares, USUAL_SURVIVOR_SHARE, "detail"
            )

    def _of_the_accounts(self) -> Iterator[Choice]:
        """Accounts of one owner that are alike share a choice."""
        alike: dict[tuple[Any, ...], list[str]] = defaultdict(list)
        for place, each in self.means.contracts.items():
            for term, values, usual, role in self._terms_of(place, each):
                if getattr(each.account, term) is None and len(values) > 1:
                    is_shared = term == "moved_share" and self._law.moves_as_one
                    key = (is_shared or (each.person, each.product), term, values, usual, role)
                    alike[key].append(f"accounts.{place}.{term}")
        for (*_, values, usual, role), names in alike.items():
            yield Choice(tuple(names), values, usual, role)

    def _terms_of(
        self, place: int, contract: Contract
    ) -> Iterator[tuple[str, Values, float, Role]]:
        """What is in payment stays as it is. The ill tie nothing up, and get no more cover."""
        law, payout, person = self._law, contract.payout, self.client.people[contract.person]
        may_have_begun = years_overdue(self.client, contract) > _YEARS_OF_DOUBT
        if payout.has_begun or may_have_begun or not contract.place:
            return
        if contract.product.kind in ("instalments", "lifelong"):
            role: Role = "amount" if contract.kind == "lifelong" else "term"
            yield "from_age", law.start_ages(payout), payout.age, role
        if contract.product.kind == "instalments":
            yield "years", law.terms(payout), payout.years or 0, "term"
        if contract.kind == "lifelong" and not is_ill(person):
            yield "death_share", law.covers, 0.0, "term"
        if not (target := self.means.targets.get(place)):
            return
        ledger, is_for_life = self.means.plain.ledger, target.kind == "lifelong"
        rows = Rows(self.client, ledger.insured, ledger.contracts, ledger.flows.premiums)
        if is_for_life:
            least = _LEAST_COVER_FOR_A_PARTNER * self.client.has_partner
            yield "death_share", tuple(c for c in law.covers if c >= least), least, "detail"
        is_barred = self.client.product == "drawdown" and "product" not in self.client.left_open
        if not (is_for_life and (is_barred or is_ill(person))):
            shares = law.moved_shares(rows.saver(target))
            if is_for_life:
                shares = self.means.worth_moving(shares, place, target.opens)
            yield "moved_share", shares, 0.0, "amount" if is_for_life else "term"

    def idle(self, picks: Picks) -> Iterator[str]:
        """The choices that would have no effect."""
        for place, target in self.means.targets.items():
            moved = self.means.term(picks, place, "moved_share")
            if moved in (0, 1):
                yield f"accounts.{place}.{'years' if moved else 'death_share'}"
            if moved == 1 and target.kind == "lifelong":
                yield "purchase_share"
        if not picks.get("purchase_share", self.client.purchase_share):
            yield from _OF_THE_ANNUITY

    def _within_the_law(self, picks: Picks) -> Picks:
        """A later start may leave less time for the term."""
        terms = {}
        for place, each in self.means.contracts.items():
            age, name = picks.get(f"accounts.{place}.from_age"), f"accounts.{place}.years"
            if name in picks and age not in (None, each.payout.age):
                later = replace(each.payout, age=age, year=each.payout.year + age - each.payout.age)
                terms[name] = min(picks[name], self._law.longest(later))
        return terms
