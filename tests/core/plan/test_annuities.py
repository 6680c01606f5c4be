import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import api
from core.errors import InputError
from core.household.client import Client
from core.plan.ledger.one_pot import PotLedger
from core.plan.solver.lives import CLIENT_ALONE, PARTNER_ALONE
from tests.support import BANDS, ONE, TWO, market_of, ordinary_household, plan_for, present

HALF = {"purchase_share": 0.5}
RISKLESS = {"assumptions": market_of((0, 0), (0, 0), safe_rate=0), "fee": 0, "paths": 100}


@pytest.mark.parametrize(
    ("client", "annuity", "spending", "stocks", "sure_income"),
    [
        (ONE | {"purchase_share": 0.25}, 4336.4, 31_990, 88.1, 29_391),
        (ONE | HALF, 8672.9, 32_066, 100, 30_233),
        (ONE | {"purchase_share": 0.75}, 13_009.3, 31_013, 100, 30_333),
        (
            ONE | HALF | {"purchase_indexation": 0, "purchase_rate": 0.07},
            14_000,
            34_515,
            100,
            32_283,
        ),
        (ONE | HALF | {"purchase_age": 80}, 0, 31_501, 66.5, 29_538),
        (TWO | HALF | {"purchase_survivor_share": 0.5}, 9664.6, 39_727, 100, 38_745),
    ],
)
def test_check_values(client, annuity, spending, stocks, sure_income):
    result = api.run("lifetime-plan", client | {"paths": 100})
    assert result["annuity_income"]["p50"][0] == pytest.approx(annuity, abs=0.05)
    assert result["spending"]["p50"][0] == pytest.approx(spending, rel=0.01)
    assert 100 * result["allocation"][0][1] == pytest.approx(stocks, abs=2)
    assert result["sure_income"] == pytest.approx(sure_income, rel=0.005)


def test_a_purchase_has_the_price_of_the_income_floor():
    bought = plan_for(ONE | HALF).annuity_income.p50[0]
    assert plan_for(ONE, income_floor=12_000 + bought).ledger.guarantees.price == pytest.approx(
        200_000
    )


def test_a_guarantee_is_paid_for_and_goes_to_the_heirs():
    plan = plan_for(ONE | RISKLESS, purchase_share=1, purchase_guarantee_years=10)
    survival, income = plan.ledger.insured.people[0].survival, plan.annuity_income.p50[0]
    assert income * (10 + survival[10:].sum()) == pytest.approx(400_000)
    assert plan.death_sum.p50[:11] == pytest.approx(income * np.array([*range(9, 0, -1), 0, 0]))


def test_a_later_purchase_without_risk_is_that_purchase_on_the_day():
    """The ladder and its blends, against a plan that is solved for the one known income."""
    later = plan_for(ONE | BANDS | RISKLESS | HALF, purchase_age=75)
    then = plan_for(ONE | BANDS | RISKLESS | HALF, age=75, savings=later.savings.p50[10])
    assert_allclose(later.annuity_income.p50[10:], then.annuity_income.p50)
    assert_allclose(later.spending.p50[10:35], then.spending.p50[:25], rtol=0.01)
    assert later.savings.p50[11] == pytest.approx(later.savings.p50[10] / 2 - later.draw.p50[10])


def test_a_later_purchase_is_valued_as_its_paths_are():
    plan = plan_for(ONE | HALF, purchase_age=78, paths=40_000)
    paths = plan.spreads.paths
    weights = plan.ledger.own.people[0].survival * np.exp(-0.02 * np.arange(55))
    utilities = (paths.spending(paths.taken()) ** -3).mean(axis=1)
    assert plan.sure_income == pytest.approx(
        (weights @ utilities / weights.sum()) ** (-1 / 3), rel=0.003
    )


def test_nothing_is_bought_after_the_clients_death():
    joint = TWO | HALF | {"purchase_age": 75, "purchase_survivor_share": 1, "paths": 2000}
    plan, plain = plan_for(joint), plan_for(TWO, paths=2000)
    assert not plan.spreads.paths.after_death(PARTNER_ALONE, 3, 20).fixed.any()
    assert plan.spreads.paths.after_death(CLIENT_ALONE, 3, 20).fixed.all()
    assert_allclose(
        plan.alone(PARTNER_ALONE, 0, 25).p50, plain.alone(PARTNER_ALONE, 0, 25).p50, rtol=0.03
    )
    rates = PotLedger.of(Client.read(joint)).annuity.insurers_rates
    assert rates[CLIENT_ALONE] > rates[0]


def test_the_lump_sum_comes_before_the_purchase():
    plan = plan_for(ONE | HALF, lump_sum_share=0.25)
    assert (plan.lump_sum.p50, plan.purchase_price.p50) == pytest.approx((100_000, 150_000))
    assert plan.savings.p50[0] == pytest.approx(400_000)


def test_a_purchase_in_the_past_is_refused_at_its_field_but_the_client_still_opens():
    assert Client.read(ONE | HALF | {"purchase_age": 60}).purchase_age == 60
    with pytest.raises(InputError, match="purchase_age: That is in the past"):
        plan_for(ONE | HALF, purchase_age=60)


def test_a_quote_far_from_the_price_is_queried():
    with pytest.raises(InputError, match=r"For 7%, write 0\.07"):
        plan_for(ONE | HALF, purchase_rate=7)
    assert (
        "month"
        in present("lifetime-plan", ONE | HALF, purchase_rate=0.004).queries["purchase_rate"]
    )
    assert "far from" in present("lifetime-plan", ONE | HALF, purchase_rate=0.2).warnings[-1]
    assert not present("lifetime-plan", ONE | HALF, purchase_rate=0.05).queries


def test_a_chosen_income_lasts_as_long_as_arithmetic_says():
    flat = {"income_tax_bands": [[0, 0.2]], "wanted_spending": 41_600}
    result = api.run("lifetime-plan", ONE | RISKLESS | flat)
    assert result["spending"]["p50"][:12] == pytest.approx([41_600] * 10 + [9600] * 2)
    alive = plan_for(ONE).ledger.own.people[0].survival
    assert (result["run_out_age"], result["run_out_chance"]) == (75, pytest.approx(alive[10]))
    assert result["chosen_income"]["income_after"] == pytest.approx(9600)


@pytest.mark.parametrize("client", [ONE, TWO | BANDS])
def test_the_most_that_lasts_just_does(client):
    client = client | {"wanted_spending": 50_000, "goal_chance": 0.8, "paths": 1000}
    highest = api.run("lifetime-plan", client)["chosen_income"]["highest"]
    chances = [
        plan_for(client, wanted_spending=highest * more).running_out.chance for more in (1, 1.02)
    ]
    assert chances[0] <= 0.2 < chances[1]


def test_a_survivor_draws_their_share_of_a_chosen_income():
    plan = plan_for(TWO | BANDS, wanted_spending=30_000, paths=100)
    assert (plan.spending.p50[3], plan.alone(PARTNER_ALONE, 2).p50[0]) == pytest.approx(
        (30_000, 21_000)
    )


@pytest.mark.parametrize("seed", range(10))
def test_no_chosen_income_beats_the_optimum(seed):
    client = ordinary_household(seed) | ({"product": "pooled"} if seed > 7 else {})
    best = plan_for(client)
    for share in (0.7, 0.9, 1.1):
        assert (
            plan_for(client, wanted_spending=share * best.sure_income).sure_income
            < best.sure_income
        )


def test_a_chosen_income_counts_a_later_annuity():
    plan = plan_for(ONE | HALF, purchase_age=72, wanted_spending=26_000, paths=1000)
    assert plan.spending.p50[:20] == pytest.approx(26_000, rel=0.01)
    assert plan.draw.p50[8] + plan.annuity_income.p50[8] == pytest.approx(14_000, rel=0.02)
