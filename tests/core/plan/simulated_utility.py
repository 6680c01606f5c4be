"""The sure income of a plan with accounts, from the utility of its simulated paths."""

import numpy as np

from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.paths import AccountPaths, market_paths
from core.plan.solver.lives import ALL

_NEGLIGIBLE = 1e-6


def simulated_sure_income(plan, count=2000, survivor_count=250):
    """Survivors are followed after a death in each year, and weighted by its chance."""
    client, lives, problem = plan.client, plan.ledger.own, plan.strategy.problem
    order, discount = 1 - client.risk_aversion, np.exp(-plan.impatience * np.arange(lives.years))
    need_alone = client.survivor_need if client.has_partner else 1.0
    for_heirs = client.bequest_years * need_alone

    def utility_and_weight(paths, chance):
        years = np.arange(paths.start, paths.start + paths.years)
        staying = np.cumprod(np.append(chance, lives.moves[paths.state, years[:-1], 0]))
        reached, need = staying * discount[years], need_alone if paths.state else 1.0
        counts = (years >= client.payout_year) & ~plan.ledger.unfunded[paths.state, years]
        parts = [(need * reached[counts], paths.of(at.SPENDING)[counts] / need)]
        if for_heirs:
            level = paths.of(at.INHERITED) / for_heirs + plan.ledger.threshold
            parts.append((for_heirs * reached * lives.last_death[paths.state, years], level))
        return sum(
            np.array([weights @ ((levels / problem.unit) ** order).mean(axis=1), weights.sum()])
            for weights, levels in parts
        )

    together = AccountPaths.from_today(plan.strategy, market_paths(problem, count), in_full=True)
    totals = utility_and_weight(together, 1.0)
    for survivor in lives.states[1:]:
        for year in range(together.years):
            chance = lives.chances[ALL, year] * lives.moves[ALL, year, survivor]
            if chance > _NEGLIGIBLE:
                years = lives.years_in(survivor) - year - 1
                alone = together.after_death(survivor, year, years, survivor_count)
                totals += utility_and_weight(alone, chance)
    return problem.unit * (totals[0] / totals[1]) ** (1 / order)
