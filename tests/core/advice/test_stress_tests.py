import math

import pytest

from tests.support import ONE, RETIREE, SAVER, TWO, compute, market_of, plan_for, present

QUICK = SAVER | {"paths": 1000}


def stress(base, **changes):
    return compute("stress-tests", base, **changes)


def test_every_stress_lowers_the_income():
    result = stress(QUICK)
    assert len(result.stresses) == 5
    assert all(
        each.income.p50[21] < result.plan.income.p50[21] for each in result.stresses.values()
    )


def test_a_stress_of_size_zero_is_the_plan():
    result = stress(QUICK, stress_returns=0, stress_mortality=0, stress_fee=0, stress_pause_years=0)
    for name in ("lower_returns", "lower_mortality", "higher_fee", "pause"):
        assert result.stresses[name].income.p50 == pytest.approx(result.plan.income.p50)


def test_lasting_stresses_are_the_plan_with_those_inputs():
    client = QUICK | {"assumptions": market_of((0.01, 0.02), (0.06, 0.2))}
    stresses = stress(client, stress_pause_years=20).stresses
    for name, changes in (
        ("higher_fee", {"fee": 0.01}),
        ("pause", {"contribution_rate": 0}),
        ("lower_returns", {"assumptions": market_of((-0.01, 0.02), (0.04, 0.2))}),
    ):
        expected = plan_for(client, **changes).income.p50
        assert stresses[name].income.p50 == pytest.approx(expected, rel=1e-4)


def test_a_crash_takes_its_share_of_an_all_stock_income():
    market = market_of((0, 0), (0.05, 1e-6))
    result = stress(RETIREE, assumptions=market, min_weights=[0, 1], state_pension=0)
    ratio = result.stresses["crash"].income.p50[:3] / result.plan.income.p50[:3]
    assert ratio == pytest.approx([1, *[0.65 / math.exp(0.05)] * 2], rel=1e-4)


@pytest.mark.parametrize(("drift", "chance"), [(0.01, 0), (-0.01, 1)])
def test_a_sure_market_loses_never_or_always(drift, chance):
    result = stress(QUICK, assumptions=market_of((drift, 0), (drift, 0)), death_sum="savings")
    assert result.loss_chance_at_retirement == chance
    # A death within the first year hands the heirs exactly what was paid in.
    first_year = result.plan.ledger.own.people[0].death_chance[0]
    assert result.loss_chance_for_life == pytest.approx(chance * (1 - first_year))


def test_a_pause_that_breaks_the_floor_is_reported():
    answer = present("stress-tests", QUICK, savings=0, income_floor=9000, stress_pause_years=15)
    assert "could no longer be paid" in answer.warnings[-1]


def test_five_years_of_inflation_shrink_only_what_is_not_indexed():
    flows = [
        {"kind": "income", "amount": 10_000, "from_age": 65, "indexation": share}
        for share in (0, 1)
    ]
    result = stress(ONE, savings=0, flows=flows, paths=100)
    assert result.stresses["inflation"].income.p50[7] == pytest.approx(
        22_000 + 10_000 / 1.08**5 / 1.02**2
    )
    assert "inflation" not in stress(ONE, flows=flows[1:], paths=100).stresses


def test_the_partners_early_death_leaves_the_client_alone():
    result = stress(TWO, paths=400)
    alone = result.stresses["partner_dies"].spending.p50
    assert alone[1:21] == pytest.approx(result.plan.alone(1, 0, 20).p50)
    assert (
        "Partner dies this year"
        in present("stress-tests", TWO, paths=400).tables[0].columns[0].values
    )


def test_the_clients_early_death_leaves_the_partner_alone():
    result = stress(TWO, paths=400)
    alone = result.stresses["client_dies"].spending.p50
    assert alone[1:21] == pytest.approx(result.plan.alone(2, 0, 20).p50)


def test_bad_news_makes_a_chosen_income_run_out_more_often():
    chosen = {"drawing": "amount", "wanted_spending": 40_000, "paths": 400}
    result = stress(TWO, **chosen)
    for name in ("crash", "lower_returns", "higher_fee"):
        assert result.stresses[name].run_out_chance > result.plan.running_out.chance > 0
    assert "runs out in" in present("stress-tests", TWO, **chosen).headline
