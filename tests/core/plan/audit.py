"""An auditor's books: the law and every budget, redone from the inputs and the recorded balances.

It reads none of the solver's terms or tax tables. Arrays are by year, account and path.
"""

from dataclasses import replace

import numpy as np
from numpy.testing import assert_allclose

from core.assumptions.countries.facts import Bends, Treatment
from core.household import career
from core.plan.ledger.account_rows import Rows
from core.plan.ledger.cash_flows import CashFlows
from core.plan.ledger.taxation import assessed
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.paths import AccountPaths, market_paths
from core.plan.solver.accounts.payment_kernels import carry, grow
from core.plan.solver.lives import ALL
from core.plan.solver.simulation import by_asset

_PATHS = 24


def audit(plan, death_years):
    """While everyone lives, and for each survivor after a death in each of those years."""
    problem, lives = plan.strategy.problem, plan.ledger.own
    returns = market_paths(problem, _PATHS)
    together = AccountPaths.from_today(plan.strategy, returns, by_rank=False, in_full=True)
    auditor = Auditor(plan, returns)
    auditor.check_contributions()
    assert_allclose(together.record.opening[0, auditor.rows, 0], auditor.balances_today())
    carried = auditor.check(together, auditor.carried_today())
    for survivor in lives.states[1:]:
        for year in (each for each in death_years if each + 1 < together.years):
            held, weights = together.record.closing[year].copy(), together.record.weights[year]
            expected = auditor.next_balances(held[auditor.rows], weights, year, ALL, survivor)
            grow(problem.books, year, weights, by_asset(returns)[year], held)
            carry(problem.books, ALL, year, survivor, held)
            untaxed = auditor.passing_untaxed(2 - survivor, year)
            assert_allclose(
                held[auditor.inherited].sum(axis=0), expected[untaxed].sum(axis=0), 1e-6
            )
            expected[untaxed] = 0.0
            assert_allclose(held[auditor.rows], expected, 1e-6, auditor.slack)
            span = (year + 1, lives.years_in(survivor) - year - 1)
            alone = AccountPaths._followed(
                plan.strategy, survivor, *span, returns, held, np.arange(_PATHS), False
            )
            auditor.check(alone, carried[year])


class Auditor:
    def __init__(self, plan, returns):
        self.ledger, self.client, self.returns = plan.ledger, plan.client, returns
        self.rules, self.contracts = self.client.rules, plan.ledger.contracts
        self.rows = slice(at.FIRST_ACCOUNT, at.FIRST_ACCOUNT + len(self.contracts))
        self.slack, self.years = 1e-8 * plan.resources, np.arange(plan.ledger.own.years + 1)
        self.alive, self.is_british = plan.ledger.own.alive, self.client.country == "uk"
        frozen_years = np.minimum(self.years, 2030 - self.client.this_year) * self.is_british
        self.prices = (1 + self.client.assumptions.inflation) ** frozen_years
        may_inherit = any(self.passing_untaxed(0, 0) + self.passing_untaxed(1, 0))
        self.inherited = slice(self.rows.stop, self.rows.stop + may_inherit)
        self.cash_prices = (1 + self.client.assumptions.inflation) ** self.years
        deposits = plan.ledger.deposits.contributions
        self.paid_in = np.array([deposits[place] for place in range(len(self.contracts))])
        self.is_reserve = np.array([each.is_reserve for each in self.contracts])
        self.opens = [self._opening_year(each) for each in self.contracts]
        self.costs = np.array([self._costs(each) for each in self.contracts])
        rows = Rows(self.client, plan.ledger.insured, self.contracts, plan.ledger.flows.premiums)
        self.savers = [rows.saver(each) for each in self.contracts]
        self.treatments = [
            self.rules.on_a_payment(each.payout, saver) if each.product.is_pension else Treatment()
            for each, saver in zip(self.contracts, self.savers, strict=True)
        ]

    def passing_untaxed(self, person, year):
        """The accounts that a British survivor may draw free of income tax, after a death."""
        client = self.client
        is_early = self.is_british and client.has_partner and client.people[person].age + year < 75
        return [bool(is_early and each) for each in self._of(person, "pension")]

    def balances_today(self):
        given = [
            each.balance * (0.6 if each.kind == "kapitalpension" else 1)
            for each in self.client.accounts
        ]
        return given + [0.0] * (len(self.contracts) - len(given))

    def carried_today(self):
        """By person and path: the tax-free cash left, in cash; and an annuity's first payment."""
        allowance = np.full((2, _PATHS), 268_275.0 * self.is_british)
        for each in self.contracts:
            allowance[each.person] -= (each.kind == "crystallised") * each.balance / 3
        return np.maximum(allowance, 0.0), np.zeros((2, _PATHS))

    def check_contributions(self):
        premiums = self.ledger.flows.premiums
        assert_allclose(self.paid_in.sum(axis=0), premiums.sum(axis=0), atol=1e-5)
        for person, own in enumerate(premiums):
            assert np.all(self.paid_in[self._of(person, "pension")].sum(axis=0) <= own + 1e-5)
            assert np.all(self.paid_in[self._of(person, "ratepension")].sum(axis=0) < 68_700.01)
        assert not self.paid_in[
            [each.product.kind == "crystallised" for each in self.contracts]
        ].any()

    def check(self, paths, carried):
        """Returns what each year carries into the next."""
        record, state = paths.record, paths.state
        years = self.years[paths.start : paths.start + paths.years]
        opening, closing = record.opening[:, self.rows], record.closing[:, self.rows]
        assert min(record.opening.min(), record.closing.min()) >= 0
        assert_allclose(record.weights.sum(axis=1), 1, atol=1e-6)
        owner_lives = self.alive[state, [each.person for each in self.contracts]]
        paid_in = (self.paid_in.T * owner_lives)[years, :, None]
        paid = opening + paid_in - closing
        self._check_limits(state, years, closing - opening, closing)
        books, later = [], []
        for index, year in enumerate(years):
            carried = tuple(each.copy() for each in carried)
            books.append(
                self._pensions(state, year, opening[index], paid_in[index], paid[index], *carried)
            )
            later.append(carried)
            if index + 1 < len(years):
                expected = self.next_balances(closing[index], record.weights[index], year, state)
                assert_allclose(opening[index + 1], expected, 1e-6, self.slack)
        untaxed = (record.opening - record.closing)[:, self.inherited]
        assert np.all(untaxed >= -self.slack)
        paid = paid.sum(axis=1) + untaxed.sum(axis=1)
        self._check_the_household(paths, years, paid, np.stack(books, axis=1))
        return later

    def next_balances(self, closing, weights, year, state, later=None):
        fees, taxes = self.costs[:, 0, :, None], self.costs[:, 1, :, None]
        inflation = 1 + self.client.assumptions.inflation
        nominal = self.returns[year].T.astype(float) * inflation
        net = (nominal - taxes * (nominal - 1)) / inflation * (1 - fees)
        grown, passed = closing * (net * weights).sum(axis=1), 0.0
        grown[self.is_reserve] = closing[self.is_reserve]
        for place, each in enumerate(self.contracts):
            if each.kind != "lifelong" or not self.alive[state, each.person]:
                continue
            share, life = each.account.cover, self.client.people[each.person].insured_lifetime
            if self.alive[state if later is None else later, each.person]:
                survives = np.exp(-life.hazard[year])
                grown[place] *= (1 - share * (1 - survives)) / survives
            else:
                duty = self.rules.death_tax(self.savers[place], np.array([life.age + year]))
                passed += share * grown[place] * (1 - duty)
                grown[place] = 0.0
        grown[self.ledger.deposits.sink] += passed
        return grown

    def _pensions(self, state, year, opening, paid_in, paid, allowance, annuities):
        """Each one's taxable income; the final tax, lump sums, cash, prices and annuities."""
        client, books = self.client, np.zeros((7, _PATHS))
        taxable, (final_tax, lump_sums, cash, prices, annuity_income) = books[:2], books[2:]
        paid, held = paid.copy(), opening + paid_in
        pensions = [pair for pair in enumerate(self.contracts) if pair[1].product.is_pension]

        def tax_free(person, wanted):
            granted = np.minimum(wanted, allowance[person] / self.cash_prices[year])
            allowance[person] -= granted * self.cash_prices[year]
            return granted

        def tax(owner, amount, treatment):
            taxable[owner if self.alive[state, owner] else 1 - owner] += (
                amount * treatment.as_income
            )
            final_tax[:] += amount * treatment.final_rate

        for place, each in pensions:
            if year == self.opens[place] and self.alive[state, each.person]:
                asked = opening[place] * self._lump_share(place, opening[place])
                free = np.minimum(asked, opening[place] / 4) * self.is_british
                amount = asked - free + tax_free(each.person, free)
                rule = self.rules.on_a_lump_sum(self.savers[place])
                tax(each.person, asked - free, Treatment(as_income=1) if self.is_british else rule)
                lump_sums += amount
                paid[place] -= amount
                held[place] -= amount
        for place, each in pensions:
            if (
                each.source is not None
                and year == self.opens[place]
                and self.alive[state, each.person]
            ):
                amount = held[each.source] * self.contracts[each.source].account.moved_share
                for account, change in ((each.source, -amount), (place, amount)):
                    held[account] += change
                    paid[account] += change
        for annuity in self.ledger.annuities:
            own = [
                (place, each)
                for place, each in pensions
                if each.person == annuity.owner
                and each.product.kind in ("pension", "crystallised")
                and self.opens[place] <= annuity.year
            ]
            for place, each in own * bool(
                year == annuity.year and self.alive[state, annuity.owner]
            ):
                amount = held[place] * client.purchase_share
                free = tax_free(each.person, amount * self._free_share(each))
                annuities[each.person] += (amount - free) * annuity.insurers_rates[state]
                cash += free
                prices += amount - free
                paid[place] -= amount
                held[place] -= amount
            income = annuities[annuity.owner] * annuity.payments[state, year]
            tax(annuity.owner, income, self.treatments[own[0][0]])
            annuity_income += income
        for place, each in pensions:
            lives = self.alive[state, each.person]
            share = self._share_due(each, self.opens[place], year, lives)
            if share is None:
                assert paid[place].min() >= -self.slack
            else:
                assert np.abs(paid[place] - share * held[place]).max() <= self.slack, each.place
            free = tax_free(each.person, paid[place] * self._free_share(each) * lives)
            tax(each.person, paid[place] - free, self.treatments[place])
        return books

    def _check_the_household(self, paths, years, paid, books):
        client, state = self.client, paths.state
        final_tax, lump_sums, cash, prices, annuities = books[2:]
        flows = CashFlows.of(client, np.tile(self.alive[state], (_PATHS, 1)), years[-1] + 1)

        def settled(taxable):
            added = np.zeros(flows.people.pensions.shape)
            added[..., years] = taxable[: len(client.people)].transpose(0, 2, 1)
            incomes = replace(flows.people, pensions=flows.people.pensions + added)
            both = assessed(self.rules, client.own_bands, flows, incomes, Bends())
            return (each.T[years] for each in both)

        def same(recorded, expected):
            assert_allclose(recorded, expected, 1e-7, self.slack)

        secure, tax = settled(books[:2])
        same(paths.of(at.LUMP_SUM), lump_sums + cash)
        same(paths.of(at.PRICE), prices)
        same(paths.of(at.ANNUITY), annuities)
        same(paths.of(at.SECURE), secure)
        same(paths.of(at.TAX) + paths.of(at.LUMP_TAX), tax + final_tax)
        owed = sum(flows.expenses.values(), -flows.windfalls)[years, None]
        is_idle = (years < client.payout_year) | self.ledger.unfunded[state, years]
        lived_on = np.subtract(*settled(0 * books[:2])) * is_idle[:, None]
        spent = (lump_sums - paths.of(at.LUMP_TAX)) * (client.lump_sum_use == "spent")
        left = paid - prices + annuities + secure - tax - final_tax - owed - lived_on - spent
        same(paths.of(at.SPENDING) - paths.of(at.UNMET), left)
        assert paths.of(at.SPENDING).min() >= 0
        same(paths.of(at.SPENDING)[is_idle], 0.0)
        # Nothing is left unpaid while there is money that may be drawn.
        free = [each.product.kind in ("taxable", "cash") for each in self.contracts]
        closing = paths.record.closing[:, self.rows]
        kept = closing[:, free & ~self.is_reserve].sum(axis=1)
        kept += closing[:, self.is_reserve].sum(axis=1) * ~is_idle[:, None]
        same(np.minimum(paths.of(at.UNMET), kept), 0.0)

    def _check_limits(self, state, years, added, closing):
        for person, own in enumerate(self.client.people):
            is_late = own.age + years >= (career.statutory_pension_age(own) or 0) - 7
            limits = {
                "isa": 20_000 / self.prices[years],
                "aldersopsparing": np.where(is_late, 64_200, 9900),
                "kapitalpension": 0.0 * years,
                "aktiesparekonto": 0.0 * years,
            }
            for key, limit in limits.items():
                entering = np.maximum(added[:, self._of(person, key)], 0.0).sum(axis=1)
                assert np.all(entering <= limit[:, None] * self.alive[state, person] + self.slack)
        if self.client.benefit_age is not None:
            is_liquid = [not each.product.has_earliest_age for each in self.contracts]
            binds = self.client.age + years >= self.client.benefit_age - 1
            binds &= (years >= self.client.payout_year) & ~self.ledger.unfunded[state, years]
            assert np.all(closing[binds][:, is_liquid].sum(axis=1) <= 108_000 + self.slack)
        for place, each in enumerate(self.contracts):
            if each.product.has_earliest_age and self.alive[state, each.person]:
                moves = [
                    self.opens[at] for at, to in enumerate(self.contracts) if to.source == place
                ]
                is_shut = (years < self.opens[place]) & ~np.isin(years, moves)
                assert np.all(added[is_shut, place] >= -self.slack), each.place

    def _of(self, person, key):
        return [
            each.person == person
            and (each.product.is_pension if key == "pension" else each.product.key == key)
            for each in self.contracts
        ]

    def _opening_year(self, contract):
        person, country = self.client.people[contract.person], self.client.country
        if not contract.product.has_earliest_age:
            return 0
        if contract.account.from_age is not None:
            return max(contract.account.from_age - person.age, 0)
        age = max(person.retirement_age, person.age)
        if country == "uk":
            age = max(age, 55)
            age = max(age, 57) if self.client.this_year + age - person.age >= 2028 else age
        elif country:
            early = 5 if contract.product.key == "rita" else 3 * (country == "denmark")
            age = max(age, career.statutory_pension_age(person) - early)
        return age - person.age

    def _costs(self, contract):
        """The fee and the tax on returns, by asset."""
        client, own = self.client, contract.account.fee
        pairs = [
            self.rules.costs_of(contract.product, each.kind) for each in client.assumptions.assets
        ]
        taxes, levies = np.array(pairs).T
        return (client.fee if own is None else own) + levies, taxes

    def _gives_lump_sum(self, contract):
        age, start = self.client.people[contract.person].age, contract.account.from_age
        has_begun = contract.pays_by_rule and start is not None and start < age
        return not (has_begun or contract.kind == "crystallised" or contract.product.key == "rita")

    def _lump_share(self, place, balance):
        contract = self.contracts[place]
        share = self.client.lump_sum_share * self._gives_lump_sum(contract)
        if self.client.country != "italy":
            return share * (self.client.country != "denmark")
        # Half, unless 70% of it would buy less than half the social allowance.
        sizes = [each.balance for each in self.contracts] + self.paid_in.sum(axis=1)
        fund = balance * sizes[self._of(contract.person, contract.product.key)].sum()
        annuity = (
            0.7
            * fund
            / (sizes[place] or 1)
            / career.annuity_price(self.client.people[contract.person])
        )
        return np.where(annuity < 7101.12 / 2, share, min(share, 0.5))

    def _free_share(self, contract):
        """What the lump sum leaves of the quarter."""
        taken = self.client.lump_sum_share * self._gives_lump_sum(contract)
        has_any = self.is_british and contract.kind != "crystallised" and taken < 0.25
        return (0.25 - taken) / (1 - taken) if has_any else 0.0

    def _share_due(self, contract, opens, year, lives):
        """None where any amount may be drawn."""
        if not contract.pays_by_rule:
            return 0.0 if lives and year < opens else None
        if year < opens:
            return 0.0
        if contract.kind == "instalments":
            term = contract.account.years or contract.payout.years
            return 1 / max(opens + term - year, 1)
        if not lives:
            return 0.0
        survival = self.client.people[contract.person].insured_lifetime.survival[year:]
        discount = np.exp(-contract.assumed_return * np.arange(len(survival)))
        return survival[0] / (survival @ discount)
