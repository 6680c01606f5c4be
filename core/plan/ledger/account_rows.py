"""An account's terms, and an annuity's, as a row of the solver's books."""

from dataclasses import dataclass, field, replace

import numpy as np

from core.assumptions.countries.facts import Saver, Treatment
from core.assumptions.market import Costs
from core.household import career
from core.household.circumstances import Circumstances
from core.household.client import Client
from core.inputs.remembering import Memo
from core.numerics.arrays import Flags, Floats, Integers
from core.numerics.caching import cached_property
from core.plan.ledger.contracts import Contract
from core.plan.ledger.taxation import rules_on_payments, saver_of
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.lives import ALL, Lives
from core.plan.solver.value import summed_ahead

_ROLES = {"cash": at.FREE, "taxable": at.FREE + 1, "tax_free": at.SHELTERED}


def costs_of(client: Client, contract: Contract) -> Costs:
    """A tax on returns that was entered holds for every account."""
    fee = contract.account.fee
    costs = replace(client.costs, fee=client.fee if fee is None else fee)
    if client.return_tax is not None or not client.country:
        return costs
    rules, assets = client.rules, client.assumptions.assets
    taxes, levies = zip(
        *(rules.costs_of(contract.product, each.kind) for each in assets), strict=True
    )
    return replace(costs, fee=costs.fee + levies[0], asset_taxes=taxes)


def largest_lump_sum(client: Client, contract: Contract) -> tuple[float, float]:
    """As a share; and the balance below which all of it may be taken."""
    return client.rules.largest_lump_sum(1 / career.annuity_price(client.people[contract.person]))


@dataclass(frozen=True)
class Rows:
    """Each method gives terms by state, year and column."""

    client: Client
    insured: Lives
    contracts: tuple[Contract, ...]
    premiums: Floats
    """By person and year."""
    memo: Memo = field(default_factory=Memo)

    def blank(self, group: int, owner: int = 0) -> Floats:
        row = np.zeros((len(self.insured.alive), self.insured.years, at.TERMS))
        row[..., at.GROUP], row[..., at.CARRIED : at.PASSED] = group, 1.0
        row[..., at.PAYER] = np.where(self._lives(owner), owner, 1 - owner)
        return row

    def account(self, contract: Contract, contributions: Floats, fund_share: float) -> Floats:
        key = (contract, fund_share, self.client.lump_sum_share, self._pensions[contract.person])
        row = self.memo.of(key, lambda: self._account(contract, fund_share)).copy()
        row[..., at.INFLOW] = self._lives(contract.person) * contributions
        return self._reserve(row) if contract.is_reserve else row

    def _account(self, contract: Contract, fund_share: float) -> Floats:
        row, lives = self.blank(at.FLEXIBLE, contract.person), self._lives(contract.person)
        is_shut = lives & (self._years < contract.opens)
        row[..., at.IS_SAVINGS] = row[..., at.HEIRS_GET] = row[..., at.HEIRS_KEEP] = 1.0
        row[..., at.IS_LIQUID] = contract.is_liquid
        if contract.product.is_pension:
            self._tax(contract, row, fund_share)
        if contract.kind == "instalments":
            left = contract.opens + (contract.payout.years or 0) - self._years
            row[..., at.PAYS] = (self._years >= contract.opens) / np.maximum(left, 1)
        elif contract.kind == "lifelong":
            self._pool(contract, row)
        else:
            row[..., at.ROLE] = ~is_shut * _ROLES.get(contract.kind, at.OPEN_PENSION)
            latest = self.client.rules.latest_age(contract.payout)
            if latest is not None and contract.product.has_earliest_age:
                row[..., at.PAYS] = lives * (self._ages[contract.person] >= latest)
        # Before the first payout, nothing depends on whether it could be drawn.
        waits = is_shut & (contract.opens > self.client.payout_year)
        row[..., at.GROUP] = np.where(contract.pays_by_rule | waits, at.COMMITTED, at.FLEXIBLE)
        return row

    def annuity(
        self, source: Contract, payments: Floats, to_heirs: Floats, group: int
    ) -> tuple[Floats, Floats]:
        """Its balance is what its payments are worth, which is also given, by state and year."""
        lives = self.insured
        yearly = payments + lives.last_death * to_heirs
        worth = summed_ahead(lives, yearly, self.client.riskless_rate)
        kept = np.maximum(worth - payments, 1e-300)
        row = self.blank(group, source.person)
        row[..., at.PAYS] = payments / np.maximum(worth, 1e-300)
        row[..., at.HEIRS_GET] = np.where(kept > 1e-12, to_heirs / kept, 0.0)
        later = np.where(kept[:, :-1] > 1e-12, 1 / kept[:, :-1], 0.0)
        row[:, :-1, at.CARRIED] = worth[:, 1:] * later
        for move in lives.states[1:]:
            row[ALL, :-1, at.CARRIED + move] = worth[move, 1:] * later[ALL]
        treatment = self._on_a_payment(source)
        row[..., at.AS_INCOME], row[..., at.FINAL_RATE] = treatment.as_income, treatment.final_rate
        row[..., at.HEIRS_KEEP], row[..., at.IS_PENSION] = self._heirs_keep(source), 1.0
        return row, worth

    def inherited(self, accounts: list[Floats], place: int) -> Floats | None:
        """A row, at that `place`, for the pensions that a survivor draws free of income tax."""
        row, rules = None, rules_on_payments(self.client)
        for contract, own in zip(self.contracts, accounts, strict=True):
            untaxed, dies = (
                rules.is_inherited_untaxed(self._ages[contract.person]),
                2 - contract.person,
            )
            if (
                self.client.has_partner
                and contract.kind in ("pension", "crystallised")
                and untaxed.any()
            ):
                own[ALL, untaxed, at.CARRIED + dies], own[ALL, untaxed, at.PASSED + dies] = 0.0, 1.0
                own[..., at.PASSED_TO] = place
                row = self.blank(at.FLEXIBLE)
                row[..., [at.IS_SAVINGS, at.IS_PENSION, at.HEIRS_GET]] = 1.0
                row[..., at.ROLE], row[..., at.HEIRS_KEEP] = at.SHELTERED, own[..., at.HEIRS_KEEP]
        return row

    def saver(self, contract: Contract, year: int | None = None) -> Saver:
        """Its owner, with all their pensions as they may be when it opens, or in `year`."""
        client, person, today = (
            self.client,
            self._people[contract.person],
            self._pensions[contract.person],
        )
        year = contract.opens if year is None else year

        def then() -> Saver:
            premiums = self.premiums[contract.person, :year]
            growth = np.exp(client.riskless_rate * np.arange(len(premiums), -1.0, -1))
            savings = today * growth[0] + float(premiums @ growth[:-1])
            return saver_of(client, person.model_copy(update={"savings": today}), savings, premiums)

        saver = self.memo.of((contract.person, year, today, client.lump_sum_share), then)
        return replace(saver, age=contract.payout.age, year=contract.payout.year, term=None)

    def _reserve(self, row: Floats) -> Floats:
        """What is in the bank fills it today, and the rest comes at the first payout."""
        level, first = self.client.cash_reserve or 0.0, self.client.payout_year
        in_the_bank = sum(each.balance for each in self.contracts if each.kind == "cash")
        row[..., at.GROUP], row[..., at.ROLE] = at.CERTAIN, at.RESERVE
        row[:, 0, at.FILLED_TO] = min(in_the_bank, level)
        row[:, first, at.FILLED_TO] = level
        return row

    def _tax(self, contract: Contract, row: Floats, fund_share: float) -> None:
        rules, lives = rules_on_payments(self.client), self._lives(contract.person)
        free = rules.tax_free_part() * (contract.kind != "crystallised")
        treatment, share = self._on_a_payment(contract), self.client.lump_sum_share
        row[..., at.AS_INCOME], row[..., at.FINAL_RATE] = treatment.as_income, treatment.final_rate
        row[..., at.HEIRS_KEEP], row[..., at.IS_PENSION] = self._heirs_keep(contract), 1.0
        if share and contract.gives_lump_sum and contract.opens < len(self._years):
            then = row[:, contract.opens]
            lump = Treatment(as_income=1.0) if free else rules.on_a_lump_sum(self.saver(contract))
            then[:, at.LUMP_SHARE] = share * lives[:, 0]
            limit, small_pot = largest_lump_sum(self.client, contract)
            then[:, at.LUMP_LIMIT] = limit
            then[:, at.SMALL_POT] = small_pot * fund_share
            then[:, at.LUMP_AS_INCOME], then[:, at.LUMP_FINAL_RATE] = (
                lump.as_income,
                lump.final_rate,
            )
            then[:, at.LUMP_TAX_FREE] = min(free / share, 1.0)
            free = (free - share) / (1 - share) if share < free else 0.0
        row[..., at.TAX_FREE] = free * lives  # An inherited pension has no tax-free cash.

    def _on_a_payment(self, contract: Contract) -> Treatment:
        return rules_on_payments(self.client).on_a_payment(contract.payout, self.saver(contract))

    def _heirs_keep(self, contract: Contract) -> Floats:
        """The last to die is its owner, if they live. A rate moves evenly until it opens."""
        rules, ages = self.client.rules, self._ages
        savers = (self.saver(contract, 0), self.saver(contract))
        still_to_save = np.maximum(1 - self._years / max(contract.opens, 1), 0.0)
        rates = []
        for last in (contract.person, (1 - contract.person) % len(ages)):
            now, later = (rules.death_tax(saver, ages[last]) for saver in savers)
            rates.append(later + still_to_save * (now - later))
        return np.where(self._lives(contract.person), 1 - rates[0], 1 - rates[1])

    def _pool(self, contract: Contract, row: Floats) -> None:
        life, share = self.insured.people[contract.person], contract.account.cover
        own = slice(len(life.hazard))
        worth = np.maximum(
            life.survival * np.exp(-contract.assumed_return * self._years[own]), 1e-300
        )
        row[:, own, at.PAYS] = (
            (self._years[own] >= contract.opens) * worth / np.cumsum(worth[::-1])[::-1]
        )
        credited = (1 - share * life.death_chance) * np.exp(np.minimum(life.hazard, 50.0))
        row[:, own, at.CARRIED : at.PASSED] = credited[:, None]
        row[..., at.HEIRS_GET] = share
        if self.client.has_partner:
            dies = 2 - contract.person
            row[ALL, :, at.CARRIED + dies] = 0.0
            row[ALL, :, at.PASSED + dies] = share * row[ALL, :, at.HEIRS_KEEP]

    def _lives(self, person: int) -> Flags:
        return self.insured.alive[:, [person]]

    @cached_property
    def _pensions(self) -> list[float]:
        """Each person's, today."""
        pensions = [each for each in self.contracts if each.product.is_pension]
        return [sum(each.balance for each in pensions if each.person == who) for who in range(2)]

    @cached_property
    def _years(self) -> Integers:
        return np.arange(self.insured.years)

    @cached_property
    def _ages(self) -> list[Integers]:
        return [person.age + self._years for person in self._people]

    @cached_property
    def _people(self) -> tuple[Circumstances, ...]:
        return self.client.people
