from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core.errors import InputError
from core.household.client import Client
from core.numerics import compiler as kernels
from core.plan import payout_shape
from core.plan.ledger.one_pot import PotLedger
from core.plan.one_pot import follow
from core.plan.solver.strategy import Strategy
from core.plan_view import presenter as lifetime_plan_presenter
from tests.core.plan.invariants import assert_invariants
from tests.support import RETIREE, SAVER, market_of, plan_for, present, random_client

NONE, SAVINGS, ILL = {"death_sum": "none"}, {"death_sum": "savings"}, {"mortality_multiple": 5}


@pytest.mark.parametrize(
    ("client", "weights", "at_65", "at_85", "death_sum", "savings_at_75"),
    [
        (RETIREE | NONE, (0, 54.5, 31.6, 14.0), 42.47, (59.0, 28.5, 54.2, 106.3), 0, 566.9),
        (RETIREE | SAVINGS, (0, 51.8, 33.3, 14.8), 35.49, (44.9, 22.3, 41.4, 79.8), 618.5, 630.8),
        (RETIREE, (0, 54.5, 31.6, 14.0), 36.91, (51.5, 24.7, 47.3, 92.8), 184.6, 630.0),
        (RETIREE | ILL, (0, 54.5, 31.5, 14.0), 42.14, (44.6, 21.5, 40.9, 80.2), 290.3, 553.8),
        (SAVER | NONE, (0, 20.4, 54.5, 25.1), 48.8, (49.3, 17.5, 41.8, 106.4), 0, 484.9),
        (SAVER, (0, 20.4, 54.5, 25.1), 42.8, (43.4, 15.4, 36.9, 93.6), 227.0, 535.0),
    ],
)
def test_check_values(client, weights, at_65, at_85, death_sum, savings_at_75):
    plan = plan_for(client)
    year = 65 - client["age"]
    late = plan.income[year + 20]
    assert_allclose(100 * plan.allocation[0], weights, atol=2)
    means = [
        plan.income.mean[year],
        late.mean,
        plan.death_sum.mean[0],
        plan.savings.mean[year + 10],
    ]
    assert_allclose(np.array(means) / 1000, [at_65, at_85[0], death_sum, savings_at_75], rtol=0.015)
    assert_allclose(np.array([late.p5, late.p50, late.p95]) / 1000, at_85[1:], rtol=0.03)


def test_riskless_market_gives_the_actuarys_level_annuity():
    market = market_of((0.02, 0), (0.0, 0))
    plan = plan_for(RETIREE | NONE, assumptions=market, impatience=0.02)
    annuity_due = plan.ledger.insured.people[0].survival @ np.exp(-0.02 * np.arange(55))
    assert_allclose(plan.income.mean, 4000 + 650_000 / annuity_due, rtol=1e-5)


def test_agrees_with_a_brute_force_search_where_the_limits_bind():
    """Value iteration on plain grids shares no code with the solver."""
    aversion, pension, impatience, years = 3, 1.0, 0.3, 6
    market = market_of((0.01, 0), (0.06, 0.2))
    client = {"age": 80, "savings": 3, "state_pension": pension, "payout_years": years}
    plan = plan_for(
        client | SAVINGS, risk_aversion=aversion, impatience=impatience, assumptions=market
    )

    shocks, chances = np.polynomial.hermite_e.hermegauss(9)
    shares, drawn = np.linspace(0, 1, 41), np.linspace(0, 1, 401)
    growth = np.outer(shares, np.exp(0.04 + 0.2 * shocks)) + (1 - shares[:, None]) * np.exp(0.01)
    savings = np.linspace(0, 6, 601)
    value = (savings + pension) ** (1 - aversion) / (1 - aversion)
    for year in reversed(range(years - 1)):
        by_share = np.interp(savings[:, None, None] * growth, savings, value) @ chances
        patience = np.exp(-impatience - plan.ledger.own.people[0].hazard[year]) / chances.sum()
        draws = np.outer(savings, drawn)
        totals = (draws + pension) ** (1 - aversion) / (1 - aversion)
        totals += patience * np.interp(savings[:, None] - draws, savings, by_share.max(axis=1))
        value = totals.max(axis=1)
    best_draw = draws[300, totals[300].argmax()]
    best_share = shares[by_share[round(100 * (3 - best_draw))].argmax()]

    assert plan.income.p50[0] == pytest.approx(pension + best_draw, abs=0.01)
    assert plan.allocation[0, 1] == pytest.approx(best_share, abs=0.03)


@pytest.mark.parametrize("seed", range(150))
def test_invariants_hold_for_any_client(seed):
    try:
        plan = plan_for(random_client(seed))
    except InputError as error:
        assert error.field in ("income_floor", "death_sum_amount")  # noqa: PT017
        return
    assert_invariants(plan)


@pytest.mark.parametrize("factor", [1e-3, 100])
def test_scaling_all_money_scales_the_result(factor):
    money = {name: SAVER[name] * factor for name in ("savings", "salary", "state_pension")}
    plain, scaled = plan_for(SAVER, risk_aversion=20), plan_for(SAVER | money, risk_aversion=20)
    assert_allclose(scaled.income.p50, factor * plain.income.p50, rtol=1e-6)
    assert_allclose(scaled.allocation, plain.allocation, atol=1e-6)


def test_more_savings_never_lower_the_income():
    incomes = [plan_for(SAVER, savings=x).income.p50[20:56] for x in (0, 1e3, 5e4, 1.3e5, 1e6)]
    assert (np.diff(incomes, axis=0) >= 0).all()


def test_more_aversion_never_raises_the_stock_share():
    shares = [plan_for(SAVER, risk_aversion=a).allocation[0, 2:].sum() for a in range(1, 21)]
    assert (np.diff(shares) <= 1e-9).all()
    assert shares[-1] < 0.3


@pytest.mark.parametrize("changes", [{}, {"age": 28, "savings": 0, "state_pension": 30_000}])
def test_a_far_finer_grid_changes_little(changes):
    plan = plan_for(SAVER | changes)
    problem, retired = plan.problem, slice(plan.client.working_years, -30)
    fine = follow(plan.ledger, Strategy.best(problem, plan.impatience, grid_points=600))
    assert_allclose(plan.income.p50[retired], fine.income.p50[retired], rtol=0.005)
    assert_allclose(plan.allocation[0], fine.allocation[0], atol=0.005)


def test_results_are_continuous_at_log_utility():
    at_one, nearby = (plan_for(RETIREE, risk_aversion=a).income.p50[:30] for a in (1, 1.0001))
    assert_allclose(at_one, nearby, rtol=1e-3)


@pytest.mark.parametrize("rule", ["none", "savings", "optimal"])
def test_without_savings_the_income_is_the_state_pension_from_its_own_age(rule):
    plan = plan_for(SAVER, savings=0, contribution_rate=0, state_pension_age=68, death_sum=rule)
    assert_array_equal(plan.income.mean, [0] * 23 + [4000] * 52)


def test_savings_bridge_the_years_before_the_state_pension():
    income = plan_for(RETIREE | NONE, state_pension=20_000, state_pension_age=70).income.p50
    assert income[5] == pytest.approx(income[4], rel=0.03)


def test_a_bridge_to_a_higher_state_pension_is_still_level():
    bridge = {"age": 60, "retirement_age": 60, "savings": 60_000, "state_pension_age": 67}
    income = plan_for(bridge | NONE, state_pension=12_000).income.p50
    assert income[6] > 0.94 * income[0]


def test_voluntary_contributions_count_like_mandatory_ones():
    split, whole = plan_for(SAVER, voluntary_rate=0.05), plan_for(SAVER, contribution_rate=0.15)
    assert_allclose(split.income.mean, whole.income.mean)


@pytest.mark.parametrize("client", [RETIREE, SAVER])
def test_an_unaffordable_floor_names_one_that_is_just_affordable(client):
    with pytest.raises(InputError, match="highest floor") as refusal:
        plan_for(client, income_floor=90_000)
    highest = float(refusal.value.reason.split()[-3])
    assert plan_for(client, income_floor=highest).incomes_at(90).min() >= highest
    with pytest.raises(InputError):
        plan_for(client, income_floor=highest * 1.01)


def test_the_floor_costs_what_an_annuity_costs():
    plan = plan_for(RETIREE, income_floor=24_000)
    annuity_due = plan.ledger.insured.people[0].survival @ np.exp(-0.007 * np.arange(55))
    assert plan.ledger.guarantees.price == pytest.approx(20_000 * annuity_due)
    assert plan.savings.p50[0] == pytest.approx(650_000)


def test_a_term_payout_ends_and_leaves_the_state_pension():
    plan = plan_for(RETIREE, payout_years=10)
    assert plan.income.p5[9] > 30_000
    assert_array_equal(plan.income.p95[10:], 4000)
    assert not plan.savings.p95[10:].any()


def test_a_lump_sum_leaves_the_plan_of_a_poorer_client():
    taken, poorer = plan_for(RETIREE, lump_sum_share=0.2), plan_for(RETIREE, savings=520_000)
    assert taken.lump_sum.p50 == pytest.approx(130_000)
    assert_allclose(taken.income.p50[:30], poorer.income.p50[:30], rtol=1e-3)


def test_a_share_of_savings_lies_between_nothing_and_all():
    half = plan_for(RETIREE, death_sum_share=0.5)
    assert half.death_sum.p50[0] == pytest.approx((654_000 - half.income.p50[0]) / 2)
    incomes = [plan_for(RETIREE | rule).income.p50[0] for rule in (SAVINGS, NONE)]
    assert incomes[0] < half.income.p50[0] < incomes[1]


def test_a_fixed_death_sum_holds_on_every_path_until_it_lapses():
    plan = plan_for(SAVER, death_sum_amount=200_000, cover_end_age=65)
    assert_array_equal(plan.death_sum.p5, [200_000] * 20 + [0] * 55)
    assert plan.income.p50[20] < plan_for(SAVER | NONE).income.p50[20]


@pytest.mark.parametrize(
    ("shape", "growth"), [("falling", -0.015), ("level", 0), ("rising", 0.015)]
)
@pytest.mark.parametrize(
    "changes", [{}, {"risk_aversion": 1}, SAVINGS | {"fee": 0.02}, NONE | {"state_pension": 15_000}]
)
def test_the_median_income_has_the_shape_asked_for(shape, growth, changes):
    income = plan_for(SAVER | changes, impatience=None, payout_shape=shape).income.p50
    assert np.log(income[40] / income[20]) / 20 == pytest.approx(growth, abs=0.002)


def test_a_second_round_of_tuning_fades_in_without_a_jump(monkeypatch):
    ledger = PotLedger.of(Client.read(SAVER | {"impatience": None, "payout_shape": "level"}))

    def tuned(miss):
        monkeypatch.setattr(payout_shape, "_chosen_growth", lambda *_: miss)
        return payout_shape.impatience_for(ledger) / ledger.client.risk_aversion

    rounds = [(tuned(miss) - tuned(0)) / miss for miss in np.linspace(0.001, 0.01, 31)]
    assert (rounds[0], rounds[-1]) == pytest.approx((1, 2))
    assert np.abs(np.diff(rounds)).max() < 0.15


def test_an_expected_age_sets_the_clients_mortality():
    assert plan_for(RETIREE, expected_age=78.7).ledger.own.people[0].expected_age == pytest.approx(
        78.7
    )
    with pytest.raises(InputError, match="expected_age: At 65"):
        plan_for(RETIREE, expected_age=60)


def test_results_do_not_depend_on_the_number_of_threads(monkeypatch):
    records = []
    for threads in (1, 5):
        monkeypatch.setattr(kernels, "_pool", ThreadPoolExecutor(threads))
        records.append(lifetime_plan_presenter.record(plan_for(SAVER)))
    assert records[0] == records[1]


def test_the_headline_leads_with_the_median():
    shown = present("lifetime-plan", SAVER)
    assert shown.headline == "From 65, about €39,700 a year. In 1 case in 20, under €22,500."


def test_this_years_figures_add_up():
    plan = plan_for(RETIREE)
    this_year, holdings = present("lifetime-plan", RETIREE).panels
    draw, death_sum = (figure.value for figure in this_year.figures)
    chance = plan.ledger.insured.people[0].death_chance[0]
    held = sum(figure.value for figure in holdings.figures)
    assert draw + chance * death_sum + (1 - chance) * held == pytest.approx(650_000)


def test_warns_when_the_heirs_take_everything():
    shown = present("lifetime-plan", RETIREE, savings=40_000, state_pension=25_000)
    assert any("adds little to the income" in warning for warning in shown.warnings)


def test_a_retirement_that_the_client_cannot_reach_is_refused():
    frail = {"mortality_multiple": 50, "mortality": {"law": "gompertz-makeham", "modal_age": 60}}
    with pytest.raises(InputError, match="retirement_age"):
        plan_for(RETIREE | frail, age=80, retirement_age=100, risk_aversion=1, death_sum="none")


def test_a_state_pension_that_is_hardly_ever_reached_is_still_the_income():
    short_lives = {"mortality": {"law": "gompertz-makeham", "modal_age": 60}, "salary": 0}
    plan = plan_for(RETIREE | short_lives, age=72, retirement_age=100, savings=0)
    assert plan.income.p50[28:] == pytest.approx(4000)


def test_a_client_too_patient_ever_to_draw_lives_on_the_state_pension():
    plan = plan_for(
        RETIREE,
        age=18,
        retirement_age=18,
        impatience=-0.5,
        risk_aversion=1,
        death_sum="savings",
        savings=1,
        paths=100,
    )
    assert plan.income.p95[:10] == pytest.approx(4000)
