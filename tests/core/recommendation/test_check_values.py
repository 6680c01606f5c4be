"""The check values of docs/models/advice.md, and the inputs that work without `recommend`."""

import numpy as np
import pytest

from core import api
from core.errors import InputError
from core.household.client import Client
from core.numerics.progress import Progress
from core.plan.model import compute
from core.plan.solver.accounts import layout_kernels as at
from core.recommendation.model import recommend
from tests.support import ONE, plan_for, present

_ON_OFFER = {"recommend": True, "stock_ceiling": 1, "cash_reserve": 0, "retirement_age": 65}
_ON_OFFER |= {"purchase_age": 65, "purchase_indexation": 1}


@pytest.mark.parametrize(
    ("legacy", "years", "without", "best_share", "best", "advised"),
    [
        (0, 0, 27_998, 0.65, 30_396, 0.5),
        (50_000, 11.22, 29_186, 0.4, 30_066, 0.2),
        (100_000, 22.45, 28_997, 0.3, 29_339, 0.1),
        (200_000, 44.90, 28_228, 0.15, 28_283, 0),
    ],
)
def test_the_sheet(legacy, years, without, best_share, best, advised):
    found = recommend(Client.read(ONE | _ON_OFFER | {"legacy": legacy}), Progress())
    assert found.basis.affordable == pytest.approx(27_998, rel=0.005)
    assert found.client.bequest_threshold == pytest.approx(23_544, rel=0.005)
    assert found.client.bequest_years == pytest.approx(years, rel=0.005)
    assert compute(found.unchanged, Progress()).sure_income == pytest.approx(without, rel=0.005)
    top = found.at(found.best)
    assert top.purchase_share == pytest.approx(best_share, abs=0.1)
    assert compute(top, Progress()).sure_income == pytest.approx(best, rel=0.005)
    assert found.client.purchase_share == advised


def test_a_legacy_works_in_one_pot_and_its_chance_is_that_of_a_plain_simulation():
    result = api.run("lifetime-plan", ONE | {"legacy": 100_000, "bequest_years": 3})
    assert result["sure_income"] == pytest.approx(28_997, rel=0.005)
    assert result["chosen"]["bequest_years"] == pytest.approx(22.45, rel=0.005)
    plan, random = plan_for(ONE, legacy=100_000), np.random.default_rng(1)
    left = plan.money_back()[1]
    deaths = random.choice(plan.years, 40_000, p=plan.ledger.own.ends / plan.ledger.own.ends.sum())
    kept = left[deaths, random.integers(left.shape[1], size=len(deaths))]
    assert result["legacy_chance"] == pytest.approx((kept >= 100_000).mean(), abs=0.01)


def test_a_legacy_above_the_savings_still_gives_a_plan_and_says_how_far_it_gets():
    shown = present("lifetime-plan", ONE | _ON_OFFER, legacy=2e6)
    text = " ".join(shown.explanation)
    assert "so the plan aims at €400,000" in text
    assert "lowers the first year's spending by about" in text
    capped, whole = (plan_for(ONE | _ON_OFFER, legacy=each) for each in (2e6, 400_000))
    assert capped.spending.p50[0] == pytest.approx(whole.spending.p50[0])


@pytest.mark.parametrize(
    "money", [{}, {"savings": 0, "accounts": [{"kind": "pension", "balance": 4e5}]}]
)
def test_a_ceiling_is_on_all_the_classes_of_stocks_together(money):
    client = ONE | money | {"assumptions": "konicz-mulvey", "risk_aversion": 2}
    free, held = plan_for(client), plan_for(client, stock_ceiling=0.3)
    assert free.stock_shares[0] > 0.5
    assert held.stock_shares == pytest.approx(0.3, abs=1e-6)
    # Sharing the ceiling evenly between the classes would be one of the mixes that it allows.
    even = plan_for(client, max_weights=[1, 1, 0.15, 0.15])
    assert even.sure_income * (1 - 1e-4) <= held.sure_income < free.sure_income


def test_a_ceiling_below_the_least_holding_is_refused():
    with pytest.raises(InputError, match="at least 40% in stocks"):
        Client.read(ONE | {"min_weights": [0, 0.4], "stock_ceiling": 0.3})


_WITH_A_BANK = ONE | {
    "savings": 0,
    "accounts": [{"kind": "pension", "balance": 6e4}, {"kind": "cash", "balance": 3e4}],
}


def test_the_reserve_is_as_if_that_money_were_not_there_until_all_else_is_gone():
    kept = plan_for(_WITH_A_BANK, cash_reserve=30_000)
    poorer = plan_for(_WITH_A_BANK, accounts=_WITH_A_BANK["accounts"][:1])
    assert kept.spending.p50[:25] == pytest.approx(poorer.spending.p50[:25], rel=0.003)
    assert kept.death_sum.p50[:25] == pytest.approx(poorer.death_sum.p50[:25] + 30_000, rel=0.01)


def test_the_reserve_is_spent_last_on_a_chosen_income():
    plan = plan_for(_WITH_A_BANK, cash_reserve=30_000, wanted_spending=22_000, drawing="amount")
    reserve, invested = plan.paths.of(at.IN_RESERVE), plan.paths.of(at.INVESTED)
    assert invested[reserve < 30_000 - 1e-3].max() < 1e-3
    assert reserve[plan.paths.of(at.SPENDING) < 21_999].max() < 1e-3
    assert reserve.min() == pytest.approx(0)


def test_an_expense_that_only_the_reserve_can_meet_is_not_refused():
    flows = [{"kind": "expense", "amount": 90_000, "from_age": 66}]
    plan = plan_for(_WITH_A_BANK, cash_reserve=30_000, flows=flows, stock_ceiling=0)
    assert plan.paths.of(at.UNMET).max() == pytest.approx(0, abs=1e-3)
    assert plan.paths.typical[at.IN_RESERVE, 1] < 30_000


def test_a_reserve_comes_from_the_pension_if_nothing_is_free_and_is_queried_if_nothing_can_pay():
    kept, poorer = plan_for(ONE, cash_reserve=20_000), plan_for(ONE, savings=380_000)
    assert kept.today(at.IN_RESERVE) == pytest.approx(20_000)
    assert kept.sure_income == pytest.approx(poorer.sure_income, rel=0.003)
    shut = {
        "savings": 0,
        "accounts": [{"kind": "lifelong", "balance": 4e5}],
        "cash_reserve": 20_000,
    }
    assert "Only about €0" in present("lifetime-plan", ONE | shut).queries["cash_reserve"]
