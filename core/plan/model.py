"""The lifetime plan: how to invest, what to draw and what to leave, at every birthday.

Konicz and Mulvey's problem without transaction costs has one state, the savings; we add who is
alive, and accounts. The way down is facts → `ledger` → `solver` → paths. The problems are
stated in docs/models/lifetime-plan.md and accounts.md.
"""

from core.household.client import Client
from core.numerics.progress import Progress
from core.plan import accounts, one_pot
from core.plan.choosing import best_strategy
from core.plan.ledger.accounts import AccountsLedger
from core.plan.ledger.common import Ledger
from core.plan.ledger.one_pot import PotLedger
from core.plan.payout_shape import impatience_for
from core.plan.result import LifetimePlan


def compute(client: Client, progress: Progress) -> LifetimePlan:
    ledger = ledger_of(client)
    impatience = impatience_for(ledger)
    progress.check()
    plan = plan_for(ledger, impatience)
    progress.check()
    plan.paths  # noqa: B018  Simulated now, by the job that asked for it.
    return plan


def ledger_of(client: Client, unpaid_years: int = 0) -> Ledger:
    return (AccountsLedger if client.accounts else PotLedger).of(client, unpaid_years)


def plan_for(ledger: Ledger, impatience: float) -> LifetimePlan:
    """The one that the client has asked for, at that impatience."""
    best, wanted = best_plan(ledger, impatience), ledger.client.chosen_income
    return best.paying(wanted) if wanted else best


def best_plan(ledger: Ledger, impatience: float) -> LifetimePlan:
    """Given the annuity that is to be bought."""
    if isinstance(ledger, PotLedger):
        return one_pot.follow(ledger, best_strategy(ledger, impatience))
    assert isinstance(ledger, AccountsLedger)
    return accounts.best_plan(ledger, impatience)
