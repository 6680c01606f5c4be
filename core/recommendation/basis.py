"""What is worked out once, before any choice, and then binds every option alike."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from core.errors import InputError
from core.household.client import Client
from core.household.wishes import PAYOUT_GROWTH
from core.numerics.arrays import Floats
from core.plan import benefit
from core.plan.accounts import AccountsPlan
from core.plan.ledger.accounts import AccountsLedger
from core.plan.ledger.common import Ledger, limits_of, settled_year
from core.plan.legacy import wish_for
from core.plan.model import best_plan, ledger_of
from core.plan.payout_shape import impatience_for
from core.plan.result import LifetimePlan
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.problem import likely_weights
from core.plan.solver.lives import ALL
from core.plan.solver.problem import level_impatience
from core.text.formatting import round_down

_TIE, _LEAN = 0.02, 0.75
_MOST_IN_RESERVE = 0.25
"""Of the savings."""
_TIES_IN_A_BENEFIT = 2
"""Less than that in all, before tax, is not worth a smaller reserve."""
_OF_A_WEALTH_LIMIT = 0.75
"""The rest is room for the current account, which counts towards it too."""
_NOTHING_CHOSEN = {
    **{"purchase_share": 0.0, "lump_sum_share": 0.0, "drawing": "optimal"},
    **{"bequest_years": 0.0, "cash_reserve": 0.0, "benefit_age": None, "settled": True},
}
_AVERAGE_HEALTH = {"health": "average", "expected_age": None, "mortality_multiple": None}


@dataclass(frozen=True)
class Basis:
    plain: LifetimePlan
    """With no heirs, no reserve, and nothing bought or moved."""
    impatience: float
    savings: float
    """At the first payout, in the median case."""
    free_savings: float = 0.0
    """Those outside the pensions. If they must last until one opens, a quarter of them."""
    open_pensions: float = 0.0
    """Those that can then give a lump sum."""

    @classmethod
    def of(cls, client: Client) -> Self:
        """With a legacy the impatience is tuned again, or a level income would come out rising."""
        basis = cls._without_heirs(client)
        if not (client.recommend and client.legacy and client.impatience is None):
            return basis
        wish = wish_for(client, min(client.legacy, basis.savings), basis.affordable)
        ledger = ledger_of(basis.plain.client.model_copy(update=wish))
        return replace(basis, impatience=impatience_for(_at_average_health(ledger)))

    @classmethod
    def _without_heirs(cls, client: Client) -> Self:
        ledger = _plain_ledger(client)
        impatience = impatience_for(_at_average_health(ledger) if client.recommend else ledger)
        plain, first = best_plan(ledger, impatience), client.payout_year
        if not isinstance(plain, AccountsPlan):
            return cls(
                plain, impatience, float(plain.savings.p50[first] / plain.price_index[first])
            )
        ledger, held = plain.ledger, plain.strategy.typical_path.opening[ALL, first]
        accounts = list(zip(ledger.contracts, held[at.FIRST_ACCOUNT :].tolist(), strict=False))
        free = sum(
            own for each, own in accounts if not each.product.is_pension and each.opens <= first
        )
        # The reserve does not count on growth, which may fail.
        paid_in = (
            each.balance + float(ledger.deposits.contributions[place][: first + 1].sum())
            for place, each in enumerate(ledger.contracts)
            if not each.product.is_pension and each.opens <= first
        )
        free = min(free, sum(paid_in) + float(ledger.flows.windfalls[:first].sum()))
        opens = min(
            (each.opens for each, own in accounts if own and each.product.is_pension), default=first
        )
        lacking = plain.sure_income_today + ledger.expenses - ledger.taxes.secure[ALL]
        return cls(
            plain,
            impatience,
            sum(own for _, own in accounts),
            max(free - float(np.maximum(lacking[first:opens], 0.0).sum()), _MOST_IN_RESERVE * free),
            sum(
                own
                for each, own in accounts
                if each.product.kind == "pension" and each.gives_lump_sum and each.opens == first
            ),
        )

    @cached_property
    def affordable(self) -> float:
        """A year's spending. Lean years before the pensions begin say nothing of it."""
        plain, client = self.plain, self.plain.client
        if not isinstance(plain, AccountsPlan):
            return plain.sure_income_today
        opening = (each.opens for each in plain.ledger.contracts if each.balance)
        year = min(max(settled_year(client), client.payout_year, *opening), plain.years - 1)
        spending = plain.strategy.typical_path.figures[ALL, :, at.SPENDING]
        if spending[client.payout_year : year + 1].min() >= _LEAN * spending[year]:
            return plain.sure_income_today
        return max(
            plain.sure_income_today, float(plain.spending.p25[year] / plain.price_index[year])
        )

    @property
    def a_month(self) -> float:
        return self.affordable / 12

    @property
    def tie(self) -> float:
        """In savings: plans whose worth differs by less count as equal."""
        paid_in = float(self.plain.ledger.flows.premiums.sum())
        return max(_TIE * (self.plain.client.total_savings + paid_in), self.a_month)

    def inputs_for(self, client: Client) -> dict[str, Any]:
        """All but the choices. Those that were entered are held."""
        inputs: dict[str, Any] = {"settled": True}
        if client.impatience is None:
            inputs["impatience"] = self.impatience
        if client.legacy is not None:
            inputs |= wish_for(client, min(client.legacy, self.savings), self.affordable)
        if client.recommend:
            inputs |= _ceiling(client) | {"cash_reserve": self.reserve_for(client)}
        return inputs

    def reserve_for(self, client: Client) -> float:
        if client.cash_reserve is not None:
            return client.cash_reserve
        share, left = client.rules.cash_for_a_reserve()
        share *= client.lump_sum_use != "spent"
        if "lump_sum_share" not in client.left_open:
            share = min(share, client.lump_sum_share)
        wanted = client.assumptions.prudence.reserve_share * self.affordable
        most = min(
            _MOST_IN_RESERVE * self.savings, self.free_savings + share * left * self.open_pensions
        )
        if client.rules.benefit and self.benefit_in_reach.sum() > _TIES_IN_A_BENEFIT * self.tie:
            most = min(most, _OF_A_WEALTH_LIMIT * client.rules.benefit.wealth_limit)
        return float(round_down(min(wanted, most)))

    @cached_property
    def benefit_in_reach(self) -> Floats:
        return benefit.in_reach(self.plain) if isinstance(self.plain, AccountsPlan) else np.zeros(1)

    def least_lump_sum(self, client: Client) -> float:
        """As a share: what an expense needs, or what fills the reserve at no cost in tax."""
        missing = max(self.reserve_for(client) - self.free_savings, 0.0)
        most, left = client.rules.cash_for_a_reserve()
        steps = 100 if client.rules.tax_free_part() else 10
        share = np.ceil(steps * missing / (left * self.open_pensions or np.inf) - 1e-9) / steps
        most *= client.lump_sum_use != "spent"
        return max(self.plain.client.lump_sum_share, min(float(share), most))

    def carried_to(self, client: Client) -> Self:
        """For a slightly different client, without tuning again."""
        before = self.plain.client
        if before.impatience is not None:
            return self
        ledger = self.plain.ledger
        share = ledger.dependence if isinstance(ledger, AccountsLedger) else 1.0
        now = client.model_copy(update=_ceiling(client)) if client.recommend else client
        shift = _likely_impatience(now, share) - _likely_impatience(before, share)
        return replace(self, impatience=self.impatience + shift)


def _ceiling(client: Client) -> dict[str, float]:
    if client.stock_ceiling is not None:
        return {}
    ceiling, rise = (
        client.usual_ceiling(client.risk_aversion),
        client.assumptions.prudence.ceiling_rise,
    )
    return {"stock_ceiling": ceiling, "stock_ceiling_rise": rise}


def _plain_ledger(client: Client) -> Ledger:
    """It takes a lump sum only where an expense cannot be met without."""
    unmoved = tuple(each.model_copy(update={"moved_share": 0.0}) for each in client.accounts)
    changes = (
        _NOTHING_CHOSEN | {"accounts": unmoved} | (_ceiling(client) if client.recommend else {})
    )
    shares: tuple[float, ...] = (0.0, client.lump_sum_share)
    if "lump_sum_share" in client.left_open:
        shares = client.rules.choices.lump_sum_shares(has_a_small_pot=False)

    def taking(share: float) -> Ledger:
        ledger = ledger_of(client.model_copy(update=changes | {"lump_sum_share": share}))
        if isinstance(ledger, AccountsLedger):
            ledger.before_estate  # noqa: B018  It checks the expenses.
        return ledger

    for share in shares[:-1]:
        with suppress(InputError):
            return taking(share)
    return taking(shares[-1])


def _at_average_health(ledger: Ledger) -> Ledger:
    """Tuned to a short life, the impatience would cancel that short life."""
    client = ledger.client
    average = _AVERAGE_HEALTH | {f"partner_{name}": v for name, v in _AVERAGE_HEALTH.items()}
    if all(getattr(client, name) == value for name, value in average.items()):
        return ledger
    return ledger_of(client.model_copy(update=average))


def _likely_impatience(client: Client, dependence: float) -> float:
    """Without mortality. `dependence` is how much of the aversion bears on the savings."""
    market, aversion = client.assumptions.market, dependence * client.risk_aversion
    weights = likely_weights(market, client.costs, limits_of(client), aversion)
    level = level_impatience(client.costs.net_market(market), weights, aversion, np.ones(1))
    return level - client.risk_aversion * PAYOUT_GROWTH[client.payout_shape]
