"""Where contributions and surplus money go, and the accounts that the plan opens for them."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from core.assumptions.countries.catalogue import product_in
from core.household.accounts import terms_of, usual_accounts
from core.household.client import Client
from core.numerics.arrays import Flags, Floats
from core.plan.ledger.contracts import Contract, moved_into, opened


class Deposits:
    """Amounts are by contract and year, while that contract's owner lives."""

    def __init__(self, client: Client, contracts: list[Contract], premiums: Floats) -> None:
        self._client, self._years = client, np.arange(premiums.shape[1])
        self.contracts = list(contracts)
        """With those that the plan opens."""
        self.contributions: dict[int, Floats] = defaultdict(lambda: np.zeros(len(self._years)))
        self.room: dict[int, Floats] = {}
        """For more, in a sheltered account."""
        sheltered = product_in(client.country, "tax_free")
        limits = client.rules.yearly_limit(sheltered, self._years)
        is_boundless = sheltered.kind == "tax_free" and np.isinf(limits).all()
        self.sink = self._first_or_new(*["tax_free"] * bool(is_boundless), "taxable")
        """The contract that takes whatever has no room elsewhere."""
        for person, own in enumerate(premiums):
            if own.any():
                self._pay_in(person, own)
            if sheltered.kind == "tax_free" and limits.any() and not is_boundless:
                place = self._first_or_new("tax_free", person=person)
                used = sum(self.contributions[each] for each in self._alike(place))
                self.room[place] = np.maximum(self._limit(place) - used, 0.0)
        for place, each in enumerate(contracts):
            if each.account.moved_share and (target := moved_into(client, each)):
                self.contracts.append(replace(target, source=place))
        if client.cash_reserve:
            self.contracts.append(replace(opened(client, "cash", 0), is_reserve=True))

    def size(self, place: int) -> float:
        """The balance, with all that will be paid in."""
        return self.contracts[place].balance + float(self.contributions[place].sum())

    def fund_share(self, place: int) -> float:
        """Of its owner's money in that product. They may be one fund, so they count as one pot."""
        product = self.contracts[place].product
        fund = (each for each in self._alike(place) if self.contracts[each].product == product)
        return self.size(place) / (sum(map(self.size, fund)) or 1.0)

    def _pay_in(self, person: int, premiums: Floats) -> None:
        """What a product may not take goes to the usual pension, or to the other savings."""
        own = {
            place: contract
            for place, contract in enumerate(self.contracts)
            if contract.person == person and "contribution_share" in terms_of(contract.product)
        }
        shares = {place: each.account.contribution_share or 0.0 for place, each in own.items()}
        pensions = [place for place, each in own.items() if _takes_pension_money(each)]
        pensions.sort(key=lambda place: not own[place].product.is_the_employers)
        unclaimed = [place for place in pensions if own[place].account.contribution_share is None]
        rest = max(1 - sum(shares.values()), 0.0)
        if pensions:
            shares[(unclaimed or pensions)[0]] += rest
        left_over = premiums * rest * (not pensions)
        asked = {place: premiums * share for place, share in shares.items() if share}
        for place, amounts in asked.items():
            contract = own[place]
            together = sum(asked.get(each, 0.0) for each in self._alike(place))
            taken = amounts * np.minimum(self._limit(place) / np.maximum(together, 1e-9), 1.0)
            taken *= self._is_accepting(place)
            self.contributions[place] += taken
            if contract.product.is_pension:
                left_over += amounts - taken
            else:
                self.contributions[self.sink] += amounts - taken
        if (left_over > 1e-6).any():
            place = self._usual_pension(person, left_over > 1e-6)
            used = sum(self.contributions[each] for each in self._alike(place))
            taken = np.minimum(left_over, np.maximum(self._limit(place) - used, 0.0))
            self.contributions[place] += taken
            self.contributions[self.sink] += left_over - taken

    def _usual_pension(self, person: int, years: Flags) -> int:
        usual = usual_accounts(self._client.country)[0].product(self._client.country)
        for place, each in enumerate(self.contracts):
            is_usual = each.person == person and each.product.kind == usual.kind
            if is_usual and _takes_pension_money(each) and self._is_accepting(place)[years].all():
                return place
        return self._open(usual.key, person)

    def _is_accepting(self, place: int) -> Flags:
        """A product that has begun to pay by its rule takes no more."""
        contract = self.contracts[place]
        return self._years < (contract.opens if contract.pays_by_rule else np.inf)

    def _alike(self, place: int) -> list[int]:
        """The contracts that share a limit."""
        own = self.contracts[place]
        return [
            index
            for index, each in enumerate(self.contracts)
            if each.person == own.person
            and (
                each.product == own.product
                or (each.product.is_pension and each.product.kind == own.product.kind)
            )
        ]

    def _limit(self, place: int) -> Floats:
        client, contract = self._client, self.contracts[place]
        person = client.people[contract.person]
        ages = person.age + self._years
        limits = client.rules.yearly_limit(contract.product, contract.payout.pension_age - ages)
        # A first year that is short has that part of the limit.
        limits = limits * np.where(self._years, 1.0, client.first_year_of(person))
        calendar = client.this_year + self._years
        return limits / client.rules.cash_prices(
            calendar, client.this_year, client.assumptions.inflation
        )

    def _first_or_new(self, *kinds: str, person: int | None = None) -> int:
        for kind in kinds:
            usual = product_in(self._client.country, kind)
            for place, each in enumerate(self.contracts):
                if each.product == usual and person in (None, each.person):
                    return place
        return self._open(product_in(self._client.country, kinds[0]).key, person or 0)

    def _open(self, kind: str, person: int) -> int:
        self.contracts.append(opened(self._client, kind, person))
        return len(self.contracts) - 1


def _takes_pension_money(contract: Contract) -> bool:
    has_begun = contract.pays_by_rule and not contract.opens
    return contract.product.is_pension and contract.product.kind != "crystallised" and not has_begun
