"""From a ledger to the strategy that the client has asked for."""

import numpy as np

from core.plan.ledger.one_pot import PotLedger
from core.plan.solver import rules
from core.plan.solver.fork import Fork
from core.plan.solver.lives import ALL
from core.plan.solver.strategy import Strategy, best_branches


def best_strategy(ledger: PotLedger, impatience: float) -> Strategy:
    """Given the annuity that is to be bought."""
    if not (exchange := ledger.later_purchase):
        return Strategy.best(ledger.problem, impatience)
    ladder = exchange.ladder(ledger.problem)
    if wanted := ledger.client.chosen_income:
        # Where the annuity alone gives enough the draws stop, which a blend would smear.
        enough = rules.draws_for(ledger.problem, wanted)[
            ALL, max(exchange.year, ledger.problem.payout_year)
        ]
        apart = (ladder == 0) | (ladder < 0.8 * enough) | (ladder > 2 * enough)
        ladder = np.union1d(ladder[apart], enough * 2 ** np.linspace(0, 0.75, 4))
    branches = best_branches(exchange, ladder, ledger.problem_with, impatience)
    return Strategy.best(ledger.problem, impatience, Fork(exchange, branches))


def spending(best: Strategy, wanted: float) -> Strategy:
    """Draw what leaves `wanted` after tax while the savings last, and invest as `best` would."""
    return best.changed(
        lambda problem, policy: rules.drawing(problem, policy, rules.draws_for(problem, wanted))
    )
