"""What a client's pensions can buy and tie up, judged on the plain plan's median case."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from core.assumptions.countries.choices import Values
from core.household.client import Client
from core.household.flows import OWNERS
from core.household.health import is_ill
from core.plan.accounts import AccountsPlan
from core.plan.ledger.common import settled_year
from core.plan.ledger.contracts import Contract, given_contracts, moved_into, opened
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.lives import ALL
from core.recommendation.basis import Basis

Picks = dict[str, Any]
"""Inputs by name. An account's are such as `accounts.1.years`."""
_OLDEST_BUYER, _USUAL_RATE, _NEAR = 85, 0.055, 1.1


@dataclass(frozen=True)
class Means:
    client: Client
    basis: Basis

    def tied(self, picks: Picks) -> float:
        """For life, beyond what is so today. In today's money and the median case."""
        moved = (
            self.term(picks, place, "moved_share") * self.held(place, target.opens)
            for place, target in self.targets.items()
            if target.kind == "lifelong"
        )
        owner = picks.get("purchase_owner", self.client.purchase_owner)
        prices = zip(OWNERS, self._prices(picks), strict=False)
        bought = sum(own for whose, own in prices if owner in (None, whose))
        return round(sum(moved) + bought + self._put_off(picks), 2)

    def _put_off(self, picks: Picks) -> float:
        """What the pensions for life would have paid out before a later start, less any cover."""
        terms = self.plain.strategy.problem.books.terms[ALL, ..., at.PAYS]
        payments = (terms * self.plain.strategy.typical_path.opening[ALL])[:, at.FIRST_ACCOUNT :]
        return sum(
            float(payments[each.opens :, place][: int(age) - each.payout.age].sum())
            * (1 - self.term(picks, place, "death_share"))
            for place, each in self.contracts.items()
            if each.kind == "lifelong" and (age := picks.get(f"accounts.{place}.from_age"))
        )

    def worth_moving(self, shares: Values, place: int, year: int) -> Values:
        """A part must be a year's spending, and leave half of one: nobody runs less."""
        spent = self.basis.affordable / max(self.held(place, year), 1.0)
        return tuple(each for each in shares if each in (0, 1) or spent <= each <= 1 - spent / 2)

    def purchase(self, picks: Picks) -> Picks:
        """Who buys. Too small a share is raised, if a larger one will do."""
        if not (asked := picks.get("purchase_share")):
            return {}
        for share in (each for each in self.client.rules.choices.annuity_shares if each >= asked):
            if buyers := self._buyers(picks | {"purchase_share": share}):
                whose = buyers[0] if len(buyers) < len(self.client.people) else None
                purchase = {"purchase_share": share, "purchase_owner": whose}
                return purchase | self._less_cash(picks | purchase, buyers)
        return {}

    def _less_cash(self, picks: Picks, buyers: list[str]) -> Picks:
        """The tax-free cash that comes with an annuity fills the reserve too."""
        client, free, taken = (
            self.client,
            self.client.rules.tax_free_part(),
            picks.get("lump_sum_share", 0.0),
        )
        if not 0 < taken < free or self._purchase_year(picks) != client.payout_year:
            return {}
        theirs = sum(
            self.held(place, each.opens)
            for place, each in self.contracts.items()
            if each.kind == "pension"
            and each.opens == client.payout_year
            and each.account.owner in buyers
        )
        bought = picks["purchase_share"] * theirs / (self.basis.open_pensions or math.inf)
        missing = max(taken - free * bought, 0.0)
        return {"lump_sum_share": missing and math.ceil(100 * missing / (1 - bought)) / 100}

    def _buyers(self, picks: Picks) -> list[str]:
        """Those who are well, and would pay a year's spending."""
        people, year = self.client.people, self._purchase_year(picks)
        return [
            whose
            for person, (whose, price) in enumerate(zip(OWNERS, self._prices(picks), strict=False))
            if price >= self.basis.affordable
            and person in self.may_buy
            and (not year or people[person].age + year <= _OLDEST_BUYER)
        ]

    @cached_property
    def may_buy(self) -> list[int]:
        """Whoever is ill needs a quote, which is for the first buyer."""
        client = self.client
        if self.would_only_replace_a_benefit:
            return []
        sources = (each.account for each in self.contracts.values() if each.can_buy_annuity)
        owners = sorted(
            {each.person for each in sources if client.purchase_owner in (None, each.owner)}
        )
        quoted = owners[: bool(client.purchase_rate)]
        return [each for each in owners if each in quoted or not is_ill(client.people[each])]

    @property
    def would_only_replace_a_benefit(self) -> bool:
        """Where even an annuity for all the savings leaves the income near a guaranteed least."""
        client, incomes = self.client, self.plain.ledger.flows.incomes[ALL]
        secure = float(incomes[min(settled_year(client), self.plain.years - 1)])
        least = client.rules.guaranteed_income(len(client.people))
        return secure < least and secure + _USUAL_RATE * self.basis.savings < _NEAR * least

    def _prices(self, picks: Picks) -> list[float]:
        """Of each person's annuity."""
        client, year = self.client, self._purchase_year(picks)
        share, prices = (
            picks.get("purchase_share", client.purchase_share),
            [0.0] * len(client.people),
        )
        lump_sum = picks.get("lump_sum_share", client.lump_sum_share)
        for place, each in self.contracts.items():
            if each.can_buy_annuity and each.opens <= year:
                cash = client.rules.tax_free_part() * (each.kind == "pension")
                left = (1 - max(cash, lump_sum * each.gives_lump_sum)) * (
                    1 - self.term(picks, place, "moved_share")
                )
                prices[each.person] += share * left * self.held(place, year)
        return prices

    def _purchase_year(self, picks: Picks) -> int:
        age = picks.get("purchase_age", self.client.purchase_age)
        return self.plain.ledger.usual_purchase_year if age is None else int(age) - self.client.age

    def term(self, picks: Picks, place: int, term: str) -> float:
        return (
            picks.get(f"accounts.{place}.{term}", getattr(self.contracts[place].account, term))
            or 0.0
        )

    def held(self, place: int, year: int) -> float:
        """In the plain plan's median case."""
        held = self.plain.strategy.typical_path.opening[ALL, :, at.FIRST_ACCOUNT + place]
        return float(held[min(max(year, 0), len(held) - 1)])

    @property
    def plain(self) -> AccountsPlan:
        assert isinstance(self.basis.plain, AccountsPlan)
        return self.basis.plain

    @cached_property
    def contracts(self) -> dict[int, Contract]:
        """By place: the pensions that have money, or will have."""
        if not self.client.recommend:
            return {}
        deposits, given = self.plain.ledger.deposits, list(given_contracts(self.client))
        return {
            place: given[place]
            if each.place
            else opened(self.client, each.product.key, each.person)
            for place, each in enumerate(deposits.contracts)
            if each.product.is_pension and deposits.size(place)
        }

    @cached_property
    def targets(self) -> dict[int, Contract]:
        """By place: what that account's money may be moved to."""
        found = {
            place: moved_into(self.client, each)
            for place, each in self.contracts.items()
            if each.place
        }
        return {place: each for place, each in found.items() if each}
