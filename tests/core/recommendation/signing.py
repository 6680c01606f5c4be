"""What an adviser checks before signing: the seven points of docs/models/advice.md."""

import re

import numpy as np
import pytest

from core.advice import closing_the_gap
from core.advice.advised import presenter
from core.advice.advised.model import briefly, plan_of
from core.advice.options import model as options
from core.advice.options.presenter import present as present_options
from core.household.health import is_ill
from core.household.holdings import with_savings_times
from core.numerics.progress import Progress
from core.plan.model import best_plan, ledger_of
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.paths import AccountPaths, market_paths
from core.plan.solver.lives import ALL
from core.plan_view.accounts.actions import actions
from core.plan_view.accounts.steps import what_is_left
from core.plan_view.choices import ways
from core.recommendation.model import recommend
from core.text.formatting import Formatter
from tests.core.plan.audit import audit

_SEARCH_ERROR = 1.1


def sign(client):
    advised = briefly(client, Progress())
    shown = presenter.present(advised, Formatter(client.currency))
    weighed = options.of_advice(advised, Progress())
    is_lawful(advised, shown)
    is_not_beaten(advised, weighed)
    keeps_the_ceiling_and_the_reserve(advised.plan)
    adds_up(advised.plan)
    explains_every_fall(advised.plan, shown)
    moves_the_right_way(advised)
    tells_one_story(advised, shown, weighed)


def is_lawful(advised, shown):
    plan, client = advised.plan, advised.entered
    audit(plan, [0, 12])
    assert not shown.queries.keys() & {*advised.recommendation.picks, "cash_reserve"}
    for annuity in plan.ledger.annuities:
        assert not is_ill(client.people[annuity.owner])
    for each in plan.ledger.contracts:
        if each.source is not None and each.kind == "lifelong":
            assert not is_ill(client.people[each.person])
            assert each.account.cover or not client.has_partner
    for entered, chosen in zip(client.accounts, plan.client.accounts, strict=True):
        if entered.from_age is not None:
            assert chosen == entered


def is_not_beaten(advised, weighed):
    tie = advised.recommendation.basis.tie
    for each in weighed.options:
        if each.name != "estimate":
            assert (each.worth or 0) <= _SEARCH_ERROR * tie, each.name


def keeps_the_ceiling_and_the_reserve(plan):
    client, first = plan.client, plan.client.payout_year
    returns = market_paths(plan.strategy.problem, 55)
    weights = AccountPaths.from_today(plan.strategy, returns, in_full=True).record.weights
    stocks = weights[:, client.assumptions.is_stock].sum(axis=1).max(axis=1)
    ceiling = np.interp(client.risk_aversion, (2, 3, 5, 7, 10), (1, 0.85, 0.6, 0.35, 0.2))
    more = np.clip(0.02 * (first - np.arange(plan.years)), 0, 0.3)
    assert np.all(stocks <= ceiling + more + 1e-6)
    reserve = plan.paths.typical[at.IN_RESERVE, first : first + 10]
    assert reserve == pytest.approx(client.cash_reserve, rel=0.1 if first else 1e-6)


def adds_up(plan):
    """The amounts are read back from the instructions."""
    for each in plan.statements:
        out = each.lump_sum[0] + each.for_annuities[0] + each.moved[0] + each.payment[0]
        assert each.balance[0] + each.paid_in[0] - out == pytest.approx(each.kept[0], abs=1e-3)
    if not plan.strategy.problem.needs[ALL, 0]:
        return
    formatter = Formatter(plan.client.currency)
    text = " ".join(what_is_left(plan, formatter))

    def total(*leads):
        found = re.findall(rf"(?:{'|'.join(leads)}) (?:£|€|DKK\s)([\d,]+)", text)
        return sum(float(each.replace(",", "")) for each in found)

    lines = [line for account in actions(plan, formatter) for line in account.lines]
    from_accounts = sum(line.way * line.amount for line in lines if line.amount)
    left = from_accounts + total("With") - total("after", "Pay")
    assert left == pytest.approx(plan.spending.p50[0], abs=12)


def explains_every_fall(plan, shown):
    client, text = plan.client, " ".join(shown.explanation)
    lived = int((plan.ledger.own.chances[ALL, : plan.years] >= 0.05).sum())
    median = plan.spending.p50[client.payout_year : min(lived, 101 - client.age)]
    fallen = np.flatnonzero(median < 0.85 * np.maximum.accumulate(median))
    if len(fallen):
        named = re.findall(
            r"At (\d+) the income falls to about [^ ]+( [\d,]+)?, (?:as|to|with)", text
        )
        gradual = re.findall(
            r"falls from about .*? to .*? at (\d+).*?\. (?:That is|It cannot)", text
        )
        ages = [int(age) for age, _ in named] + list(map(int, gradual))
        assert ages, text
        assert min(ages) <= client.age + client.payout_year + fallen[0], text


def moves_the_right_way(advised):
    client, found = advised.entered, advised.recommendation
    wish = (client.legacy or 0) + 0.3 * found.basis.savings
    keener = recommend(client.changed(legacy=wish), Progress())
    slack = 0.1 * found.basis.savings + found.basis.affordable * (
        found.menu.means.tied(found.picks) > 0
    )
    assert keener.menu.means.tied(keener.picks) <= found.menu.means.tied(found.picks) + slack
    names = ("impatience", "bequest_years", "bequest_threshold", "cash_reserve")
    fixed = client.changed(**{name: getattr(found.client, name) for name in names})
    richer = recommend(with_savings_times(fixed, 1.1), Progress())
    before, after = (
        best_plan(ledger_of(each.at(each.best)), each.client.impatience) for each in (found, richer)
    )
    if after.ledger.unfunded.sum() == before.ledger.unfunded.sum():
        assert after.sure_income_today >= before.sure_income_today


def tells_one_story(advised, shown, weighed):
    plan, formatter = advised.plan, Formatter(advised.plan.client.currency)
    [row] = [each for each in weighed.options if each.is_advised]
    assert row.first_spending == plan.spending.p50[plan.client.pension_year]
    assert present_options(weighed, formatter).headline.startswith("Nothing")
    if advised.runner_up:
        named = ways(advised.runner_up, formatter)
        assert named in [ways(each.plan, formatter) for each in weighed.options]
    again = advised.entered.changed(**advised.recommendation.chosen | {"recommend": False})
    assert plan_of(again, Progress()).spending.record() == plan.spending.record()
    held = briefly(plan.client, Progress())  # It seeks no remedies, which are slow.
    gap = closing_the_gap.present(closing_the_gap.of_advice(held, Progress()), formatter)
    on_the_target = [each for each in shown.explanation if "lasts for life" in each]
    assert all(each in gap.headline for each in on_the_target)
