"""The ældrecheck: its amount, its wealth limit, and when the advice goes for it."""

import pytest

from core.advice.advised import presenter
from core.advice.advised.model import briefly, plan_of
from core.household.client import Client
from core.numerics.progress import Progress
from core.plan import benefit
from core.text.formatting import Formatter
from tests.core.recommendation.signing import sign


def dane(pension=0, ratepension=0, bank=50_000, **values):
    accounts = [{"kind": "ratepension", "balance": ratepension}, {"kind": "cash", "balance": bank}]
    flows = [{"kind": "income", "amount": pension, "from_age": 60}]
    usual = {"country": "denmark", "valuation_year": 2026, "age": 68, "retirement_age": 67}
    return Client.read(usual | {"accounts": accounts, "flows": flows} | values)


@pytest.mark.parametrize(
    ("values", "due"),
    [
        ({"pension": 35_700}, 26_900),
        ({"pension": 35_700 + 27 * 635}, 0.73 * 26_900),
        ({"pension": 99_200}, 0),
        ({"pension": 70_600 + 50 * 1282, "partner_age": 68}, 2 * 0.5 * 26_900),
    ],
)
def test_it_falls_by_a_point_for_each_step_of_income(values, due):
    claimed, unclaimed = (
        plan_of(dane(**values, benefit_age=age), Progress()) for age in (68, None)
    )
    assert benefit.paid(claimed)[0] == pytest.approx(due)
    assert claimed.state_pensions[0] - unclaimed.state_pensions[0] == pytest.approx(due)


def test_someone_just_over_the_limit_spends_down_and_has_it_from_next_year():
    client = dane(20_000, 500_000, 130_000, recommend=True)
    plan = briefly(client, Progress()).plan
    assert plan.client.benefit_age == 69
    assert plan.client.cash_reserve < 108_000
    assert benefit.paid(plan)[0] == 0 < 15_000 < benefit.paid(plan)[1]
    sign(client)


def test_large_free_savings_are_not_spent_for_it_and_the_plan_says_so():
    advised = briefly(dane(20_000, 500_000, 2_000_000, recommend=True, legacy=1e6), Progress())
    assert advised.plan.client.benefit_age is None
    assert "was weighed" in " ".join(presenter.present(advised, Formatter("DKK")).warnings)


def test_a_reserve_above_the_limit_is_queried():
    client = dane(20_000, 500_000, 300_000, cash_reserve=200_000, benefit_age=70)
    shown = presenter.present(briefly(client, Progress()), Formatter("DKK"))
    assert "108,000" in shown.queries["benefit_age"]
