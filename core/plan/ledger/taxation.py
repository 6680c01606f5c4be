"""Whose income a draw is, and so what tax and any means test leave of it."""

from dataclasses import dataclass, replace

import numpy as np

from core.assumptions.countries.catalogue import shipped_rules
from core.assumptions.countries.facts import Bends, Incomes, Saver
from core.assumptions.countries.rules import Rules
from core.assumptions.tax import Bands
from core.household import career
from core.household.circumstances import Circumstances
from core.household.wishes import Wishes
from core.numerics.arrays import Floats
from core.numerics.caching import cached_property
from core.plan.ledger.cash_flows import CashFlows
from core.plan.ledger.pieces import pieces_of
from core.plan.solver.lives import ALL, Lives
from core.plan.solver.net_income import NetIncome


@dataclass(frozen=True)
class Taxation:
    """The pots are drawn in proportion to all that has been paid into each, at the safe rate."""

    client: Wishes
    flows: CashFlows
    savers: tuple[Saver, ...]
    pots: Floats
    """By person and year: their pension's share of all the savings."""
    lump_sums: Floats
    """Each person's pension, then the other savings: what the lump sum takes, as shares of all."""

    @classmethod
    def of(cls, client: Wishes, lives: Lives, flows: CashFlows) -> "Taxation":
        first = client.payout_year
        discount = np.exp(-client.riskless_rate * np.arange(lives.years))
        paid_in = np.vstack([flows.premiums, flows.windfalls]) * discount
        opening = np.array([*(person.savings for person in client.people), client.free_savings])
        before_payout = opening + paid_in[:, :first].sum(axis=1)
        lump_sums = _lump_sums(client, before_payout)
        paid_in[:, 0] += opening
        paid_in[:, first] -= lump_sums * before_payout.sum()
        pots = np.maximum(np.cumsum(paid_in, axis=1), 0.0)
        savers = tuple(
            saver_of(client, person, savings / discount[first], premiums[:first])
            for person, savings, premiums in zip(
                client.people, before_payout, flows.premiums, strict=False
            )
        )
        return cls(
            client, flows, savers, pots[:-1] / np.maximum(pots.sum(axis=0), 1e-300), lump_sums
        )

    @property
    def lump_sum_share(self) -> float:
        return min(float(self.lump_sums.sum()), 1.0)

    @cached_property
    def gross_income(self) -> NetIncome:
        """The household's, before tax, for each draw."""
        if not self._rules.has_means_test:
            return NetIncome.untaxed(self.flows.incomes)
        return self._before_and_after_tax[0]

    def net_income(self, pension: Floats, expenses: Floats | float = 0.0) -> NetIncome:
        """With a further `pension` that is taxed like a draw, part of which goes to `expenses`."""
        return self._net_income.beyond(pension, expenses)

    def left_of(self, draws: Floats) -> Floats:
        """The income after tax with those `draws`, by state and year."""
        return np.subtract(*self._settle(draws, Bends()))

    @cached_property
    def left_to_heirs(self) -> Floats:
        """By state and year, the share of a death sum that tax leaves."""
        alive, years = self.flows.people.alive, np.arange(self.pots.shape[1])
        ages = [person.age + years for person in self.client.people]
        left = np.ones(self.flows.pay.shape)
        # A rate that depends on the years saved moves evenly from today's to the first payout's.
        still_to_save = np.maximum(1 - years / max(self.client.payout_year, 1), 0.0)
        for owner, person in enumerate(self.client.people):
            today = saver_of(self.client, person, person.savings, np.zeros(0))
            savers = (today if self.client.payout_year else self.savers[owner], self.savers[owner])
            for state in range(len(left)):
                last = owner if alive[owner, state, 0] else 1 - owner
                now, later = (self._rules.death_tax(saver, ages[last]) for saver in savers)
                left[state] -= self.pots[owner] * (later + still_to_save * (now - later))
        return left

    @property
    def pensions_left(self) -> tuple[Floats, Floats]:
        """By year, their share of a death sum; and by state too, the heirs' own tax on them."""
        share = self.pots.sum(axis=0)
        return share, (1 - self.left_to_heirs) / np.maximum(share, 1e-300)

    def lump_sum_tax(self, amount: float, draw: float) -> float:
        """On a lump sum of `amount`, in a year in which `draw` is taken as well."""
        if not amount:
            return 0.0
        as_income, tax = np.zeros((len(self.savers), 1, 1)), 0.0
        for owner, saver in enumerate(self.savers):
            own = amount * self.lump_sums[owner] / self.lump_sum_share
            rule = self._tax_rules.on_a_lump_sum(replace(saver, savings=own / saver.lump_sum_share))
            as_income[owner], tax = own * rule.as_income, tax + own * rule.final_rate
        draws = np.full(self.flows.pay.shape, draw)
        more = self._settle(draws, Bends(), as_income)[1] - self._settle(draws, Bends())[1]
        return tax + float(more[ALL, self.client.payout_year])

    @cached_property
    def _rules(self) -> Rules:
        return self.client.rules

    @cached_property
    def _tax_rules(self) -> Rules:
        return rules_on_payments(self.client)

    @cached_property
    def _net_income(self) -> NetIncome:
        return self._before_and_after_tax[1] if self.client.is_taxed else self.gross_income

    @cached_property
    def _before_and_after_tax(self) -> list[NetIncome]:
        def both(draw: Floats, bends: Bends) -> Floats:
            gross, tax = self._settle(draw, bends)
            return np.array([gross, gross - tax])

        return pieces_of(both, self.flows.pay.shape)

    @cached_property
    def _of_a_draw(self) -> tuple[Floats, Floats]:
        """Each person's taxable share, by state and year; and by year the final tax."""
        rules = [self._tax_rules.on_a_draw(saver) for saver in self.savers]
        own = self.pots * np.array([[rule.as_income] for rule in rules])
        alive = self.flows.people.alive
        # A survivor inherits the other's.
        shares = np.where(alive.all(axis=0), own[:, None], alive * own.sum(axis=0))
        return shares, np.array([rule.final_rate for rule in rules]) @ self.pots

    def _settle(
        self, draw: Floats, bends: Bends, more: Floats | float = 0.0
    ) -> tuple[Floats, Floats]:
        """The household's income and its tax, by state and year, with `more` taxable for each."""
        flows, (shares, final_rate) = self.flows, self._of_a_draw
        incomes = flows.people
        if shares.any() or np.any(more):
            incomes = replace(incomes, pensions=incomes.pensions + shares * draw + more)
        secure, tax = assessed(self._rules, self._bands, flows, incomes, bends)
        return secure + draw, tax + final_rate * draw

    @cached_property
    def _bands(self) -> Bands | None:
        return self.client.own_bands


def assessed(
    rules: Rules, bands: Bands | None, flows: CashFlows, incomes: Incomes, bends: Bends
) -> tuple[Floats, Floats]:
    """The household's secure income after any means test, and the tax on its `incomes`."""
    state_pensions = rules.state_pensions(incomes, bends)
    total = state_pensions + incomes.pay + incomes.pensions
    tax = rules.income_tax(incomes, total, bends) if bands is None else bends.in_bands(bands, total)
    return state_pensions.sum(axis=0) + flows.other_incomes + flows.pay, tax.sum(axis=0)


def assessed_with(
    client: Wishes, flows: CashFlows, taxable: Floats | float
) -> tuple[Floats, Floats]:
    """The secure income and all the tax, when the accounts add `taxable[person]` to it."""
    incomes = replace(flows.people, pensions=flows.people.pensions + taxable)
    return assessed(client.rules, client.own_bands, flows, incomes, Bends())


def after_tax(client: Wishes, flows: CashFlows, taxable: Floats | float = 0.0) -> Floats:
    return np.subtract(*assessed_with(client, flows, taxable))


def rules_on_payments(client: Wishes) -> Rules:
    """Bands that were entered take the place of the country's taxes on income."""
    return client.rules if client.own_bands is None else shipped_rules(None)


def _lump_sums(client: Wishes, pots: Floats) -> Floats:
    share = client.lump_sum_share
    parts = pots / pots.sum() if pots.any() else np.eye(len(pots))[0]
    if client.rules.lump_sum_from_pension:
        return share * np.append(parts[:-1], 0.0)
    outside = min(share, parts[-1])
    return np.append((share - outside) * parts[:-1] / max(parts[:-1].sum(), 1e-300), outside)


def saver_of(client: Wishes, person: Circumstances, savings: float, premiums: Floats) -> Saver:
    """Once the `premiums` are paid. The taxable base is in cash, so prices erode it."""
    base = person.savings if person.taxable_base is None else person.taxable_base
    erosion = (1 + client.assumptions.inflation) ** np.arange(-len(premiums), 1.0)
    return Saver(
        age=person.payout_age,
        year=person.this_year + person.working_years,
        pension_age=career.statutory_pension_age(person) or person.retirement_age,
        savings=savings,
        taxable_base=base * erosion[0] + float(premiums @ erosion[:-1]),
        membership_years=person.membership_years + len(premiums),
        tax_free_taken=person.tax_free_taken,
        lump_sum_share=client.lump_sum_share,
        term=client.payout_years,
        this_year=client.this_year,
        inflation=client.assumptions.inflation,
    )
