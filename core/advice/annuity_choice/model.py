"""The share of the savings, and the age, at which an annuity gives the highest sure income."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from core.advice.annuity_choice.purchases import purchases_for
from core.household.client import Client
from core.household.person import OLDEST
from core.numerics.arrays import Floats
from core.numerics.compiler import in_threads
from core.numerics.progress import Progress
from core.plan.ledger.annuity import Annuity
from core.plan.ledger.common import Ledger
from core.plan.model import ledger_of, plan_for
from core.plan.payout_shape import impatience_for
from core.plan.result import LifetimePlan
from core.recommendation.model import settled
from core.text.translation import tr

SHARES = tuple(tenths / 10 for tenths in range(1, 11))
SHARE_IF_NONE = 0.25
"""Where no purchase helps, the one whose break-even quote is given."""
_LATEST_AGE, _FEWEST_YEARS, _MOST_AGES = 85, 4, 8
_LEAST_GAIN = 5e-4


@dataclass(frozen=True)
class AnnuityChoice:
    client: Client
    share: float
    offer: Annuity
    """At the best age; if no purchase helps, at the first payout."""
    plan: LifetimePlan
    """With the best purchase, drawing the best income."""
    sure_income_without: float
    break_even_rate: float | None
    ages: list[int]
    gains: Floats
    """Of sure income, for each of `SHARES` and `ages`."""

    @property
    def age(self) -> int:
        return self.client.age + self.offer.year

    @property
    def is_possible(self) -> bool:
        return self.plan.ledger.can_buy(self.ages[-1] - self.client.age)

    @property
    def gain(self) -> float:
        return self.plan.sure_income - self.sure_income_without

    @property
    def changes(self) -> dict[str, Any]:
        return buying(self.plan.ledger, self.share, self.offer)


def compute(client: Client, progress: Progress) -> AnnuityChoice:
    client = settled(client, progress)
    return best_purchase(client, impatience_for(ledger_of(client)), progress)


def best_purchase(client: Client, impatience: float, progress: Progress) -> AnnuityChoice:
    ledger = ledger_of(client.changed(purchase_share=0, drawing="optimal"))
    purchases = purchases_for(ledger, impatience, _years(client, ledger.usual_purchase_year))
    years = purchases.years

    @cache
    def gain(purchase: tuple[float, int]) -> float:
        progress.check()
        return purchases.gain(*purchase) if ledger.can_buy(purchase[1]) else 0.0

    table = []
    for done, year in enumerate(years):
        progress.report(done / len(years), tr("Trying annuities"))
        gain((SHARES[0], year))  # It makes what the threads then share.
        table.append(in_threads(gain, [(share, year) for share in SHARES]))
    share, year = max(((share, year) for year in years for share in SHARES), key=gain)
    shares = (round(share + step, 2) for step in (0, -0.05, 0.05) if share + step <= 1)
    share, year = max(((each, year) for each in shares), key=gain)
    if purchases.is_the_same_at_any_age:
        nearby = range(max(year - years.step + 1, years[0]), min(year + years.step, years[-1] + 1))
        share, year = max(((share, each) for each in nearby), key=gain)

    without = plan_for(ledger, impatience)
    bought = plan_for(
        ledger_of(ledger.client.changed(**buying(ledger, share, purchases.offer(year)))), impatience
    )
    helps = bought.sure_income > without.sure_income * (1 + _LEAST_GAIN)
    share, year = (share, year) if helps else (0.0, years[0])
    index = without.price_index[client.payout_year]
    break_even = purchases.break_even_rate(share or SHARE_IF_NONE, year)
    if break_even and not helps:  # A gain too small to count must not put it below the price.
        break_even = max(break_even, purchases.offer(year).rate)
    return AnnuityChoice(
        client=client,
        share=share,
        offer=purchases.offer(year),
        plan=bought if helps else without,
        sure_income_without=without.sure_income,
        break_even_rate=break_even,
        ages=[client.age + each for each in years],
        gains=np.array(table).T * index,
    )


def break_even_rate(plan: LifetimePlan) -> float | None:
    """For the purchase that the plan makes."""
    if not (annuity := plan.ledger.annuity):
        return None
    purchases = purchases_for(plan.ledger, plan.impatience, range(annuity.year, annuity.year + 1))
    return purchases.break_even_rate(plan.client.purchase_share, annuity.year)


def buying(ledger: Ledger, share: float, offer: Annuity) -> dict[str, Any]:
    """The inputs of that purchase. A quote moves to its age."""
    if not share:
        return {"purchase_share": 0.0}
    client, is_usual = ledger.client, offer.year == ledger.usual_purchase_year
    return {
        "purchase_share": share,
        "purchase_age": None if is_usual else client.age + offer.year,
        "purchase_rate": client.purchase_rate and min(max(round(offer.rate, 6), 0.001), 1.0),
    }


def _years(client: Client, first: int) -> range:
    last = min(
        max(_LATEST_AGE - client.age, first + _FEWEST_YEARS),
        client.account_years - 1,
        OLDEST - client.age,
    )
    return range(first, max(last, first) + 1, max(math.ceil((last - first) / (_MOST_AGES - 1)), 1))
