"""The ledger of a household whose savings are one pot."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from core.household.client import Client
from core.numerics.arrays import Floats
from core.numerics.caching import cached_property
from core.plan.ledger.annuity import Annuity
from core.plan.ledger.cash_flows import CashFlows, buying_power
from core.plan.ledger.common import Ledger, limits_of, lives_and_flows, survivors_income
from core.plan.ledger.estates import shares_kept
from core.plan.ledger.guarantees import buy_guarantees, grossed_up, needs
from core.plan.ledger.taxation import Taxation
from core.plan.solver.fork import Exchange
from core.plan.solver.lives import ALL
from core.plan.solver.net_income import NetIncome
from core.plan.solver.problem import Heirs, Problem


@dataclass(frozen=True)
class PotLedger(Ledger):
    taxation: Taxation

    @classmethod
    def of(cls, client: Client, unpaid_years: int = 0) -> "PotLedger":
        """Nothing is paid in for the first `unpaid_years`."""
        own, insured, flows = lives_and_flows(client, unpaid_years)
        taxation = Taxation.of(client, own, flows)
        guarantees = buy_guarantees(client, insured, taxation)
        threshold = client.bequest_threshold
        if threshold is None:
            secure = taxation.net_income(guarantees.annuity).without_a_draw
            threshold = survivors_income(client, own, secure)
        annuity = Annuity.offered(client, insured) if client.purchase_share else None
        market = client.assumptions.market
        return cls(client, market, own, insured, flows, guarantees, threshold, annuity, taxation)

    def with_inflation(self, inflation: Floats) -> Self:
        eroded = super().with_inflation(inflation)
        return replace(eroded, taxation=replace(self.taxation, flows=eroded.flows))

    def spending_under(self, inflation: Floats, draws: Floats, bought: Floats) -> Floats:
        """While everyone lives, by year and path, where each path has an `inflation` of its own.

        `bought` is the first payment of each path's annuity.
        """
        client, (years, paths) = self.client, draws.shape
        # Each path is treated as a state.
        flows = CashFlows.of(client, np.ones((paths, len(client.people)), bool), years, inflation.T)
        taxation = replace(self.taxation, flows=flows, pots=self.taxation.pots[:, :years])
        taken = draws.T + self._pension[ALL, :years]
        if self.annuity:
            is_paid = np.arange(years) >= self.annuity.year
            taken += (
                bought[:, None]
                * is_paid
                * buying_power(client.purchase_indexation, inflation.T, is_paid)
            )
        spending = np.maximum(taxation.left_of(taken) - self.expenses[:years], 0.0)
        return (spending * self.problem.paying[:years]).T

    @property
    def account_today(self) -> float:
        """What the guarantees leave of the savings."""
        return self.client.total_savings - self.guarantees.from_savings

    @cached_property
    def bought_today(self) -> float:
        """The first payment of an annuity that is bought now, and so is certain."""
        if not self.annuity or self.annuity.year:
            return 0.0
        kept = 1 - self.taxation.lump_sum_share * (self.client.payout_year == 0)
        return self.client.purchase_share * self.account_today * kept * self.annuity.rate

    @property
    def later_purchase(self) -> Exchange | None:
        if not (self.annuity and self.annuity.year and self.client.purchase_share):
            return None
        return self.annuity.bought_with(self.client.purchase_share)

    def before_tax(self, taken: Floats, state: int = ALL, start: int = 0) -> Floats:
        """The income with each of `taken[year, path]`, after any means test."""
        paying = self.problem.paying[start:][: len(taken), None]
        return paying * self._gross_income.after(taken, state, start)

    @cached_property
    def _gross_income(self) -> NetIncome:
        return self.taxation.gross_income.beyond(self._sure_annuities)

    @property
    def _sure_annuities(self) -> Floats:
        return self.guarantees.annuity + self._payments(self.bought_today)

    @property
    def assured(self) -> Floats:
        """By year, what the heirs are sure of from outside the account."""
        return self.guarantees.death_sum + self._to_heirs(self.bought_today)

    @cached_property
    def problem(self) -> Problem:
        if not self.bought_today:
            return self.without_annuity
        left = self.account_today * (1 - self.client.purchase_share)
        return replace(self.problem_with(self.bought_today), opening_savings=left)

    def problem_with(self, income: float) -> Problem:
        """With an annuity whose first payment is `income`. It is taxed like a draw."""
        problem = self.without_annuity
        net_income = self.taxation.net_income(self._pension + self._payments(income), self.expenses)
        # Until the first payout, what it pays is saved.
        saved = (net_income.without_a_draw - problem.net_income.without_a_draw) * ~problem.paying
        inherited = problem.heirs.kept[ALL] * self._to_heirs(income)
        heirs = replace(problem.heirs, threshold=problem.heirs.threshold + inherited)
        return replace(problem, net_income=net_income, inflows=problem.inflows + saved, heirs=heirs)

    @cached_property
    def without_annuity(self) -> Problem:
        client, guarantees = self.client, self.guarantees
        inflows = self.premiums * (1 - guarantees.pledged) + self.flows.windfalls
        # Where the tax on the expenses is less than was allowed for, the rest is saved.
        inflows += np.maximum(guarantees.set_aside - (self._pension - guarantees.annuity), 0.0)
        need = needs(client, self.own)
        years = client.wanted_bequest_years * float(need[-1])
        threshold, term = np.full(self.own.years, years * self.threshold), client.payout_years
        return Problem(
            market=self.market,
            costs=client.costs,
            limits=limits_of(client),
            seed=client.seed,
            paths=client.paths,
            own=self.own,
            insured=self.insured,
            aversion=client.risk_aversion,
            needs=need,
            heirs=Heirs(
                client.keeps_the_pot,
                client.heirs_share,
                years,
                threshold,
                self._left_to_heirs,
            ),
            opening_savings=self.account_today,
            inflows=inflows,
            net_income=self.taxation.net_income(self._pension, self.expenses),
            first_year=client.first_year,
            payout_year=client.payout_year,
            lump_sum_share=self.taxation.lump_sum_share,
            closing_year=None if term is None else client.payout_year + term - 1,
        )

    @property
    def _left_to_heirs(self) -> Floats:
        """With inheritance tax, at savings that are spread over the years that may be left."""
        client = self.client
        if not client.has_full_rules:
            return self.taxation.left_to_heirs
        kept = np.exp(client.riskless_rate) * (1 - self.paying * self.own.likely_draws)
        growth = np.maximum(np.cumprod(kept), 1e-300)
        savings = growth * (
            self.account_today
            + np.cumsum((self.premiums[ALL] + self.flows.windfalls) * kept / growth)
        )
        share, rates = self.taxation.pensions_left
        savings *= 1 - client.purchase_share * self.paying
        of_pensions, of_free = shares_kept(
            client, savings * share + 0 * rates, rates, savings * (1 - share) + 0 * rates
        )
        return share * of_pensions + (1 - share) * of_free

    @cached_property
    def _pension(self) -> Floats:
        """What the guarantees pay out before tax: the floor, and the money for the expenses."""
        annuity = self.guarantees.annuity
        if not self.flows.expenses:
            return annuity
        drawn = grossed_up(self.expenses, self.taxation.net_income(annuity))
        return annuity + np.minimum(drawn, self.guarantees.set_aside)

    def _payments(self, income: float) -> Floats | float:
        return income * self.annuity.payments if self.annuity else 0.0

    def _to_heirs(self, income: float) -> Floats | float:
        return income * self.annuity.to_heirs if self.annuity else 0.0
