"""The ledger of a household whose money is in accounts."""

import datetime
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np

from core.assumptions.market import Costs
from core.household.client import Client
from core.household.wishes import PAYOUT_GROWTH, TASTES
from core.inputs.remembering import Memo
from core.numerics.arrays import Flags, Floats
from core.numerics.caching import cached_property
from core.plan.ledger import funding
from core.plan.ledger.account_books import books_of
from core.plan.ledger.account_estates import with_inheritance_tax
from core.plan.ledger.account_rows import Rows, costs_of
from core.plan.ledger.annuity import Annuity
from core.plan.ledger.cash_flows import CashFlows, benefit_year, buying_power
from core.plan.ledger.common import (
    Ledger,
    limits_of,
    lives_and_flows,
    settled_year,
    survivors_income,
)
from core.plan.ledger.contracts import Contract, given_contracts
from core.plan.ledger.contributions import Deposits
from core.plan.ledger.guarantees import needs
from core.plan.ledger.purchases import buy_floor, buyers, offer, offers, usual_year
from core.plan.ledger.tax_table import Taxes
from core.plan.ledger.taxation import after_tax
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.problem import AccountsProblem, likely_weights
from core.plan.solver.accounts.strategy import AccountsStrategy
from core.plan.solver.accounts.typical import TypicalPath
from core.plan.solver.lives import ALL, Lives

_YEARS_KEPT_LEVEL = 20
_WORTH_DRAWING = 0.01
"""Of a year's spending. Nobody would instruct a draw to fill a smaller allowance."""


@dataclass(frozen=True)
class AccountsLedger(Ledger):
    taxes: Taxes
    deposits: Deposits
    contracts: tuple[Contract, ...]
    """In the order given, then those that the plan may open."""
    partners_annuity: Annuity | None
    """If both buy one."""
    floor_prices: dict[int, float]
    """By contract: what it pays today for the income floor."""
    dependence: float
    """How much of the risk aversion bears on the savings, which the secure income softens."""

    @classmethod
    def of(cls, client: Client, unpaid_years: int = 0) -> "AccountsLedger":
        """Nothing is paid in for the first `unpaid_years`."""
        key = (datetime.date.today(), unpaid_years)
        latest = _latest.get(key)
        if not (latest and latest.memo.has_room and client.differs_only_in(latest.client, TASTES)):
            own, insured, flows = lives_and_flows(client, unpaid_years)
            dependence = _dependence_on_savings(client, own, flows)
            latest = cls._with_accounts(
                client, own, insured, Taxes(client, flows), Memo(), dependence
            )
            _latest.clear()
            _latest[key] = latest
            return latest
        return latest.choosing(client)

    def choosing(self, client: Client) -> Self:
        """For a `client` who differs only in accounts, choices, tastes and reserve."""
        taxes = self.taxes
        if (year := benefit_year(client)) != benefit_year(self.client):
            taxes = self.memo.of(
                ("benefit", year), lambda: Taxes(client, self.flows.claiming(client))
            )
        return self._with_accounts(
            client, self.own, self.insured, taxes, self.memo, self.dependence
        )

    @classmethod
    def _with_accounts(
        cls, client: Client, own: Lives, insured: Lives, taxes: Taxes, memo: Memo, dependence: float
    ) -> Self:
        flows, aversion = taxes.flows, dependence * client.risk_aversion
        deposits = Deposits(client, list(given_contracts(client, memo)), flows.premiums)
        contracts = tuple(
            _with_assumed_return(client, each, aversion, memo) for each in deposits.contracts
        )
        guarantees, floor_prices = buy_floor(client, insured, flows, contracts)
        threshold = client.bequest_threshold
        if threshold is None:
            threshold = survivors_income(client, own, taxes.secure + guarantees.annuity)
        ledger = cls(
            *(client, client.assumptions.market, own, insured, flows, guarantees, threshold, None),
            *(taxes, deposits, contracts, None, floor_prices, dependence),
        )
        vars(ledger)["memo"] = memo
        return ledger.buying(client)

    @cached_property
    def memo(self) -> Memo:
        """Of contracts, rows and prices. `choosing` and `buying` share it; other copies do not."""
        return Memo()

    def buying(self, client: Client) -> Self:
        """For a `client` who differs only in the annuity to buy."""
        first, second, *_ = [*offers(client, self.insured, self.deposits, self.memo), None, None]
        ledger = replace(self, client=client, annuity=first, partners_annuity=second)
        vars(ledger)["memo"] = self.memo
        return ledger

    @property
    def years_of_the_shape(self) -> tuple[int, int]:
        """Years that wait for a pension to open are lean whatever the impatience."""
        first, span = super().years_of_the_shape
        pensions = enumerate(self.contracts)
        opening = (e.opens for at, e in pensions if e.product.is_pension and self.deposits.size(at))
        wait = max((year - first for year in opening if year - first <= span // 2), default=0)
        return (first + wait, span - wait) if wait > 0 else (first, span)

    @property
    def usual_purchase_year(self) -> int:
        return usual_year(self.client, self.deposits)

    def offer(self, year: int | None = None) -> Annuity:
        return offer(self.client, self.insured, self.deposits, year)

    def can_buy(self, year: int) -> bool:
        return bool(buyers(self.client, self.deposits, year))

    def with_inflation(self, inflation: Floats) -> Self:
        second = self.partners_annuity
        eroded = second and second.eroded(self.client, self.insured, inflation)
        ledger = super().with_inflation(inflation)
        return replace(ledger, partners_annuity=eroded, taxes=Taxes(self.client, ledger.flows))

    def lost_to(self, inflation: Floats, taxable: Floats, annuities: Floats) -> Floats:
        """By year and path: the spending that its own `inflation` takes, beyond the assumed one.

        `taxable[person]` is what the accounts add to each income, the `annuities` among them.
        """
        client, (years, paths) = self.client, inflation.shape
        eroded = np.zeros(inflation.shape)
        if self.annuity:
            is_paid = np.arange(years) >= self.annuity.year
            met, assumed = (
                buying_power(client.purchase_indexation, each, is_paid)
                for each in (inflation.T, client.assumptions.annuities_inflation)
            )
            eroded = (annuities - self.guarantees.annuity[ALL, :years, None]) * (
                1 - met / assumed
            ).T
        left = (
            np.maximum(1 - eroded / np.maximum(taxable.sum(axis=0), 1e-300), 0.0)
            if taxable.any()
            else 1.0
        )
        # Each path is treated as a state.
        alive = np.ones((paths, len(client.people)), bool)
        before = after_tax(client, CashFlows.of(client, alive, years), taxable.transpose(0, 2, 1))
        flows = CashFlows.of(client, alive, years, inflation.T)
        return eroded + (before - after_tax(client, flows, (taxable * left).transpose(0, 2, 1))).T

    def with_fees_raised(self, step: float) -> Self:
        dearer = super().with_fees_raised(step)
        given = zip(self.contracts, dearer.client.accounts, strict=False)
        contracts = tuple(replace(contract, account=account) for contract, account in given)
        return replace(dearer, contracts=contracts + self.contracts[len(contracts) :])

    @property
    def annuities(self) -> list[Annuity]:
        return [each for each in (self.annuity, self.partners_annuity) if each]

    @property
    def wealth_limits(self) -> Floats:
        """By year, on the liquid wealth that is kept. A benefit goes by the year before's."""
        first, benefit = benefit_year(self.client), self.client.rules.benefit
        if first is None or not benefit:
            return np.full(self.own.years, np.inf)
        binds = self.paying.astype(bool) & (np.arange(self.own.years) >= first - 1)
        return np.where(binds, benefit.wealth_limit, np.inf)

    @cached_property
    def problem(self) -> AccountsProblem:
        if not self.client.country:
            return self.before_estate
        return with_inheritance_tax(self.client, self.before_estate, self.guess.closing)

    @cached_property
    def guess(self) -> TypicalPath:
        return TypicalPath.guessed(self.before_estate)

    @cached_property
    def before_estate(self) -> AccountsProblem:
        """Without inheritance tax."""
        problem = self._as_if_funded
        if self.unfunded.any():
            idle = self.taxes.secure * (self.unfunded | ~self.paying)
            problem = problem.with_columns(
                {at.NEED: problem.needs * ~self.unfunded, at.IDLE_INCOME: idle}
            )
        funding.check_expenses(self.client, self.flows, problem)
        return problem.with_columns(self._allowances(problem))

    @cached_property
    def rough(self) -> AccountsStrategy:
        """A first strategy, for about the shape of income that is wanted."""
        first, span = self.years_of_the_shape
        years, growth = slice(first, first + max(span, 1)), PAYOUT_GROWTH[self.client.payout_shape]
        likely = max(self.problem.likely_impatience(years, growth), self.least_impatience)
        return AccountsStrategy.first(self.problem, likely, self.guess)

    @cached_property
    def unfunded(self) -> Flags:
        """The years that no lawful plan can fund. The yardstick leaves them out."""
        return funding.unfunded_years(
            self._as_if_funded, self.taxes.secure, lambda: self._spending_nothing
        )

    @cached_property
    def _spending_nothing(self) -> Floats:
        return funding.spending_nothing(self._as_if_funded)

    @property
    def _sure_annuities(self) -> Floats:
        return self._certain_payments[0]

    @cached_property
    def _certain_payments(self) -> tuple[Floats, Floats, Floats]:
        """Their sum, what they add to each person's taxable income, and any final tax on them."""
        terms, opening, closing = (
            self.problem.books.terms,
            self.guess.opening,
            self.guess.closing,
        )
        shares = terms[..., at.PAYS] * (terms[..., at.GROUP] == at.CERTAIN)
        paid = opening * shares
        paid[:, 0] = closing[ALL, 0] * shares[:, 0] / np.maximum(1 - shares[:, 0], 1e-300)
        taxed = paid * (1 - terms[..., at.TAX_FREE])
        people = range(len(self.client.people))
        taxable = [
            (taxed * terms[..., at.AS_INCOME] * (terms[..., at.PAYER] == each)).sum(2)
            for each in people
        ]
        return paid.sum(axis=2), np.array(taxable), (taxed * terms[..., at.FINAL_RATE]).sum(axis=2)

    @cached_property
    def secure_income_after_tax(self) -> Floats:
        paid, taxable, final_tax = self._certain_payments
        net = after_tax(self.client, self.flows, taxable) if paid.any() else self.taxes.secure
        return self.paying * (net + paid - final_tax)

    @cached_property
    def _as_if_funded(self) -> AccountsProblem:
        client, lives, flows = self.client, self.own, self.flows
        costs = [
            self.memo.of((each.product, each.account.fee), partial(costs_of, client, each))
            for each in self.contracts
        ]
        rows = Rows(client, self.insured, self.contracts, flows.premiums, self.memo)
        books, opening = books_of(
            self,
            rows,
            self.taxes,
            self.deposits,
            costs,
            self.annuities,
            self.floor_prices,
        )
        need = needs(client, lives)
        books.years[..., at.NEED] = np.outer(need, self.paying)
        books.years[..., at.IDLE_INCOME] = self.taxes.secure * ~self.paying
        books.years[..., at.OWED] = self.expenses - flows.windfalls
        books.years[..., at.SPENDS_LUMP] = client.lump_sum_use == "spent"
        books.years[..., at.WEALTH_LIMIT] = self.wealth_limits
        coming = self.premiums + flows.windfalls + self.taxes.secure * self.paying
        resources = client.total_savings + float((coming * self.insured.chances).sum())
        resources = max(resources, float(self.taxes.secure.max()) / 100) or 1.0
        paying_years = float((books.years[..., at.NEED] * self.insured.chances).sum())
        sizes = [self.deposits.size(place) for place in range(len(self.contracts))]
        return AccountsProblem(
            market=self.market,
            costs=_together(costs, np.array(sizes)),
            limits=limits_of(client),
            early_ceilings=tuple(map(client.ceiling_in, range(client.payout_year))),
            seed=client.seed,
            paths=client.paths,
            own=lives,
            aversion=client.risk_aversion,
            heirs_years=client.wanted_bequest_years * float(need[-1]),
            threshold=self.threshold,
            books=books,
            opening=opening,
            resources=resources,
            unit=resources / max(paying_years, 1.0),
            likely_aversion=self.dependence * client.risk_aversion,
        )

    def _allowances(self, problem: AccountsProblem) -> dict[int, Floats | float]:
        """The years ahead are counted to the expected age, less what must be paid in them."""
        terms, years = problem.books.terms, np.arange(self.own.years)
        if not (terms[..., at.ROLE] == at.OPEN_PENSION).any():
            return {}
        unused, columns = self.taxes.unused_allowances * (problem.needs > 0), {}
        unused *= unused > _WORTH_DRAWING * problem.unit
        figures = None
        if terms[..., at.PAYS].any():
            figures = (
                funding.spending_nothing(problem) if self.unfunded.any() else self._spending_nothing
            )
        discount = np.exp(-self.client.riskless_rate * years)
        for person, life in enumerate(self.own.people):
            taken = 0.0 if figures is None else figures[..., at.TAXABLE + person]
            left = np.maximum(unused[person] - taken, 0.0) * (life.age + years <= life.expected_age)
            columns[at.UNTAXED + person] = unused[person]
            columns[at.UNTAXED_AHEAD + person] = (
                np.cumsum((left * discount)[:, ::-1], axis=1)[:, ::-1] / discount
            )
        return columns


_latest: dict[tuple[datetime.date, int], AccountsLedger] = {}
"""While a slider moves a taste, each ledger shares the facts of this one."""


def _dependence_on_savings(client: Client, lives: Lives, flows: CashFlows) -> float:
    """Roughly, by how many percent the settled income rises with one percent more savings."""
    year = min(settled_year(client), lives.years_in(ALL) - 1)
    years_of_income = max(float(lives.anyone_alive[client.payout_year :].sum()), 1.0)
    paid = (client.total_savings + float(flows.premiums.sum())) / years_of_income
    is_taxable = client.rules.allows_free_drawing
    low, high = (
        after_tax(client, flows, is_taxable * amount / len(lives.people))[ALL, year] + amount
        for amount in (paid, 1.5 * paid)
    )
    return float(np.clip(2 * (high - low) / max(low, 1e-300), 0.05, 1.0))


def _with_assumed_return(
    client: Client, contract: Contract, aversion: float, memo: Memo
) -> Contract:
    """By default the median return of the likely mix, less the credits that the cover takes."""
    if contract.kind != "lifelong":
        return contract
    if contract.account.assumed_return is not None:
        return replace(contract, assumed_return=contract.account.assumed_return)

    def median_return() -> float:
        costs, market = costs_of(client, contract), client.assumptions.market
        weights, net = (
            likely_weights(market, costs, limits_of(client), aversion),
            costs.net_market(market),
        )
        return float(weights @ net.drifts - weights @ net.covariance @ weights / 2)

    key = (contract.product, contract.account.fee, aversion, client.stock_ceiling)
    median = memo.of(key, median_return)
    life = client.people[contract.person].insured_lifetime
    cover = contract.account.cover * life.hazard[contract.opens :][:_YEARS_KEPT_LEVEL].mean()
    return replace(contract, assumed_return=min(max(median - float(cover), -0.05), 0.1))


def _together(costs: list[Costs], sizes: Floats) -> Costs:
    weights = sizes / sizes.sum() if sizes.any() else np.eye(len(sizes))[0]
    fee = float(weights @ [each.fee for each in costs])
    taxes = weights @ np.array([each.asset_taxes for each in costs])
    return replace(costs[0], fee=round(fee, 9), asset_taxes=tuple(taxes.round(9).tolist()))
