import datetime
import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import api
from core.errors import InputError
from core.household.client import Client
from core.plan.ledger.one_pot import PotLedger
from core.plan.solver.lives import ALL, CLIENT_ALONE, PARTNER_ALONE
from core.plan.solver.net_income import NetIncome
from core.plan.solver.paths import Paths
from core.plan.solver.policy_kernels import CASH, DRAW
from core.plan.solver.simulation import market_paths
from core.plan.solver.strategy import Strategy
from tests.core.plan.invariants import assert_invariants
from tests.fuzz.any_input import seeds
from tests.support import (
    BANDS,
    ONE,
    RETIREE,
    TWO,
    market_of,
    ordinary_household,
    plan_for,
    present,
    random_household,
)

HEIRS, FIRST, POOLED = {"bequest_years": 3}, {"bequest_threshold": 12_000}, {"product": "pooled"}
FLOWS = [
    {"kind": "income", "amount": 8000, "from_age": 65, "indexation": 0},
    {"kind": "windfall", "amount": 60_000, "from_age": 72},
    {"kind": "expense", "amount": 25_000, "from_age": 70},
]
WORKING = TWO | {
    **{"age": 55, "partner_age": 52, "salary": 50_000, "partner_salary": 30_000},
    **{"partner_retirement_age": 65, "state_pension_age": 67},
}


def ledger_of(base, **changes):
    return PotLedger.of(Client.read(base | changes))


@pytest.mark.parametrize(
    ("client", "spending", "stocks", "sure_income", "others"),
    [
        (ONE, 31_007, 70.8, 27_998, {}),
        (ONE | HEIRS, 29_130, 68.2, 26_957, {}),
        (ONE | HEIRS | FIRST, 30_314, 70.8, 28_060, {}),
        (ONE | HEIRS | FIRST | POOLED, 31_318, 65.4, 30_442, {"death_sum": 57_938}),
        (ONE | BANDS, 27_759, 76.4, 25_191, {"draw": 19_698}),
        (ONE | {"flows": FLOWS}, 39_634, 91.6, 35_973, {"draw": 19_634}),
        (TWO, 40_748, 74.0, 38_173, {}),
        (TWO | HEIRS | FIRST | {"state_pension_survivor_share": 0.6}, 42_554, 76.5, 40_627, {}),
        (TWO | HEIRS | POOLED, 39_705, 70.6, 38_542, {"death_sum": 83_358}),
        (TWO | BANDS, 37_593, 79.1, 35_208, {"draw": 30_468}),
        (WORKING, 0, 81.1, 48_264, {}),
    ],
)
def test_check_values(client, spending, stocks, sure_income, others):
    result = api.run("lifetime-plan", client | {"paths": 100})
    assert result["spending"]["p50"][0] == pytest.approx(spending, rel=0.01)
    assert 100 * result["allocation"][0][1] == pytest.approx(stocks, abs=2)
    assert result["sure_income"] == pytest.approx(sure_income, rel=0.005)
    assert {key: result[key]["p50"][0] for key in others} == pytest.approx(others, rel=0.02)


def test_the_best_death_sum_for_each_survivor():
    plan = plan_for(TWO | HEIRS | POOLED)
    amounts = [plan.invested[0], *(plan.invested_for(state).p50[0] for state in (1, 2))]
    assert amounts == pytest.approx([472_633, 337_589, 470_321], rel=0.02)


@pytest.mark.parametrize("seed", seeds(60))
def test_invariants_hold_for_any_household(seed):
    try:
        plan = plan_for(random_household(seed))
    except InputError as error:
        field = error.field.partition(".")[0].removeprefix("partner_")
        assert field in ("income_floor", "death_sum_amount", "flows", "retirement_age")
        return
    assert_invariants(plan)


def test_the_sure_income_is_that_of_the_simulated_lives():
    """The backward valuation against plain expected utility over the paths."""
    plan = plan_for(ONE | HEIRS | FIRST, paths=40_000)
    paths, life = plan.spreads.paths, plan.ledger.own.people[0]
    weights = life.survival * np.exp(-0.02 * np.arange(55))
    spent = ((paths.taken() + 12_000) ** -3).mean(axis=1)
    left = ((paths.to_heirs() / 3 + 12_000) ** -3).mean(axis=1)
    heirs = 3 * weights * life.death_chance
    simulated = ((weights @ spent + heirs @ left) / (weights.sum() + heirs.sum())) ** (-1 / 3)
    assert plan.sure_income == pytest.approx(simulated, rel=0.003)


@pytest.mark.parametrize("product", ["drawdown", "pooled"])
def test_swapping_the_two_changes_no_amount(product):
    one = {
        "age": 58,
        "retirement_age": 66,
        "savings": 2e5,
        "salary": 5e4,
        "state_pension": 11_000,
        "health": "poor",
    }
    other = {
        "age": 63,
        "retirement_age": 65,
        "savings": 4e4,
        "salary": 2e4,
        "state_pension": 7000,
        "health": "average",
    }

    def result(client, partner, owner):
        flows = [FLOWS[0] | {"owner": owner, "survivor_share": 0.5}, FLOWS[2] | {"owner": owner}]
        inputs = client | {f"partner_{name}": value for name, value in partner.items()} | BANDS
        inputs |= {"flows": flows, "product": product, "bequest_threshold": None, "paths": 400}
        return api.run("lifetime-plan", inputs)

    first, swapped = result(one, other, "client"), result(other, one, "partner")
    for key in ("spending", "draw", "tax", "savings", "death_sum"):
        assert_allclose(first[key]["p5"], swapped[key]["p5"], rtol=1e-6, atol=1e-3)
    assert first["sure_income"] == pytest.approx(swapped["sure_income"])
    for key in ("savings", "spending"):
        own, mirrored = first["survivors"]["client"][key], swapped["survivors"]["partner"][key]
        assert_allclose(own["p50"], mirrored["p50"], rtol=1e-6, atol=1e-3)


@pytest.mark.parametrize("product", ["drawdown", "pooled"])
def test_a_survivors_policy_is_that_of_a_single_person(product):
    wishes = HEIRS | BANDS | {"product": product}
    couple = plan_for(
        TWO | wishes | FIRST, state_pension_survivor_share=0.5, partner_state_pension_age=62
    )
    single = plan_for(ONE | wishes, state_pension=16_500, bequest_threshold=0.7 * 12_000)
    savings = np.linspace(2e4, 9e5, 12)
    for year in (1, 10, 30):
        alone, own = (
            couple.strategy.policy.tables_in(CLIENT_ALONE)[year],
            single.strategy.policy.tables[year],
        )
        draws = [
            np.interp(savings, table[:, CASH], table[:, DRAW]) + 16_500 for table in (alone, own)
        ]
        assert_allclose(*draws, rtol=0.002)


def test_drawdown_without_a_wish_for_heirs_is_the_rule_that_leaves_the_savings():
    plain, old = plan_for(ONE), plan_for(ONE | POOLED, death_sum="savings", bequest_years=5)
    assert plain.income.record() == old.income.record()


@pytest.mark.parametrize("seed", range(8))
def test_pooling_and_a_further_income_never_lower_the_sure_income(seed):
    client = ordinary_household(seed)
    sure_income = plan_for(client).sure_income
    assert plan_for(client | POOLED).sure_income > sure_income
    more = [*client.get("flows", ()), {"kind": "income", "amount": 500, "from_age": 70 + seed}]
    assert plan_for(client, flows=more).sure_income > sure_income


def test_at_fair_prices_a_survivor_spends_their_share():
    riskless = {"assumptions": market_of((0.02, 0), (0, 0)), "fee": 0, "paths": 100}
    plan = plan_for(TWO | POOLED | riskless, survivor_need=0.6, savings=2e6)
    for survivor in (CLIENT_ALONE, PARTNER_ALONE):
        assert plan.alone(survivor, 4).p50[0] == pytest.approx(0.6 * plan.spending.p50[5], rel=1e-4)


UNEVEN = pytest.mark.parametrize(
    "pieces",
    [
        ([0, 1, 2], [1, 1.9, 2.3], [0.9, 0.4, 0.9]),  # A supplement that tapers.
        ([0, 1.5, 2.2], [1, 2.6, 2.8], [0.8, 0.7, 0.7]),  # A credit that jumps up, then down.
    ],
)


def problem_with(pieces, savings):
    """Twenty years at no interest, with that net income."""
    client = {
        "age": 70,
        "savings": savings,
        "state_pension": 1,
        "payout_years": 20,
        "risk_aversion": 2,
    }
    immortal = {"mortality": {"law": "period-table", "q": [0] * 120}, "death_sum": "savings"}
    problem = ledger_of(client | immortal, assumptions=market_of((0, 0), (0, 0))).problem
    return replace(
        problem,
        net_income=NetIncome(*(np.tile(np.array(part, float), (1, 50, 1)) for part in pieces)),
    )


@UNEVEN
def test_the_draw_at_each_level_is_the_best_of_all_draws(pieces):
    problem, draws = problem_with(pieces, 1), np.linspace(0, 12, 120_001)
    knots, spending = problem.draw_curves[ALL, 0], problem.net_income.after(draws[None], ALL)[0]
    for level in np.linspace(0.5, 5, 91):
        best = draws[np.argmax(-1 / spending - draws / level**2)]
        assert np.interp(level, knots[:, 0], knots[:, 1]) == pytest.approx(best, abs=2e-4)


@UNEVEN
@pytest.mark.parametrize("savings", [10, 24, 36, 60])
def test_any_piecewise_linear_income_against_value_iteration(pieces, savings):
    """The level passes through each jump. One that stays at a jump for life does less well."""
    problem, amounts = problem_with(pieces, savings), np.arange(20 * savings + 1)
    patience = np.exp(-0.06)
    utility = -1 / problem.net_income.after(amounts[None] / 20, ALL)[0]
    left, value = amounts[:, None] - amounts, utility
    for _ in range(19):
        value = np.where(left >= 0, utility + patience * value[left], -np.inf).max(axis=1)
    paths = Paths.from_today(Strategy.best(problem, 0.06), market_paths(problem)[:, :1], 20)
    found = patience ** np.arange(20) @ (-1 / paths.spending(paths.taken()))[:, 0]
    assert found == pytest.approx(value[-1], rel=0.005)


def test_each_is_taxed_on_their_own_income_and_share_of_the_draw():
    plan = plan_for(TWO | BANDS, free_savings=125_000, partner_state_pension_age=62)
    draw = plan.draw.p50[0]
    taxable = np.array([12_000 + 0.64 * draw, 9000 + 0.16 * draw])
    assert plan.tax.p50[0] == pytest.approx(0.2 * np.maximum(taxable - 12_000, 0).sum())
    assert plan.income.p50[0] == pytest.approx(21_000 + draw)
    alone = plan.problem.net_income.after(np.array([[20_000.0]]), PARTNER_ALONE)
    assert alone[0, 0] == pytest.approx(29_000 - 0.2 * (9000 + 16_000 - 12_000))


def test_flows_follow_their_owner_their_ages_and_their_indexation():
    pension = {"kind": "income", "owner": "partner", "amount": 1000, "from_age": 64, "to_age": 66}
    ledger = ledger_of(TWO, flows=[pension | {"indexation": 0.5, "survivor_share": 0.4}])
    paid = [0, 0, 1000, 1000 * 1.01 / 1.02, 1000 * (1.01 / 1.02) ** 2, 0]
    assert_allclose(ledger.flows.other_incomes[:, :6], np.outer([1, 0.4, 1], paid))
    begun = ledger_of(
        ONE, flows=[{"kind": "income", "amount": 1000, "from_age": 60, "indexation": 0}]
    )
    assert_allclose(begun.flows.other_incomes[ALL, :2], [1000, 1000 / 1.02])


def test_the_pay_of_whoever_still_works_is_income_and_contributions_can_stop_early():
    ledger = ledger_of(WORKING, partner_salary_growth=0, partner_contribution_end_age=63)
    assert_allclose(ledger.premiums[PARTNER_ALONE, 9:13], [3000, 3000, 0, 0])
    assert_allclose(ledger.secure_income[ALL, 9:14], [0, 27_000, 30_000, 42_000, 12_000])


def test_an_expense_is_set_aside_with_its_tax_and_shown_apart():
    flat = {"income_tax_bands": [[0, 0.2]]}
    result = api.run("lifetime-plan", ONE | flat | {"flows": FLOWS[2:]})
    reserve = 25_000 / 0.8 * math.exp(-0.025)
    poorer = api.run("lifetime-plan", ONE | flat | {"savings": 400_000 - reserve})
    assert (result["expense_reserve"], result["expenses"][5]) == pytest.approx((reserve, 25_000))
    assert result["spending"]["p50"] == pytest.approx(poorer["spending"]["p50"])


@pytest.mark.parametrize("client", [ONE | BANDS, WORKING | {"savings": 0, "partner_savings": 0}])
def test_an_expense_beyond_the_means_names_its_row_and_what_can_be_met(client):
    def flows(amount):
        return [FLOWS[0], {"kind": "expense", "amount": amount, "from_age": client["age"] + 3}]

    with pytest.raises(InputError, match=r"flows\.1\.amount.*at most") as refusal:
        plan_for(client, flows=flows(9e5))
    most = float(refusal.value.reason.split()[-3])
    assert plan_for(client, flows=flows(most)).ledger.guarantees.reserve > 0
    with pytest.raises(InputError):
        plan_for(client, flows=flows(1.01 * most))


@pytest.mark.parametrize(
    ("flow", "message"),
    [
        ({"to_age": 60}, r"flows\.0\.to_age: It ends at 60, before it starts at 65"),
        ({"owner": "partner"}, r"flows\.0\.owner: .* no partner"),
        ({"kind": "gift"}, r"flows\.0\.kind"),
    ],
)
def test_a_wrong_flow_is_named(flow, message):
    with pytest.raises(InputError, match=message):
        plan_for(ONE, flows=[FLOWS[0] | flow])


def test_the_threshold_keeps_heirs_from_eating_a_small_pot():
    small = RETIREE | {"savings": 40_000, "state_pension": 25_000}
    assert plan_for(small).draw.p50[0] == 0
    automatic = plan_for(small, bequest_threshold=None)
    assert automatic.ledger.threshold == 25_000
    assert automatic.death_sum.p50[0] == pytest.approx(5 * automatic.draw.p50[0])


def test_a_partner_needs_only_a_date_of_birth_and_has_their_own_errors():
    born = datetime.date(datetime.date.today().year - 60, 1, 1)
    assert Client.read(ONE | {"partner_date_of_birth": born.isoformat()}).partner_age == 60
    with pytest.raises(InputError, match="partner_expected_age: At 62"):
        plan_for(TWO, partner_expected_age=50)
    assert "no age" in present("lifetime-plan", ONE, partner_savings=1).warnings[-1]


def test_the_headline_gives_income_after_tax_and_each_survivor():
    shown = present("lifetime-plan", TWO | BANDS, name="Al", partner_name="Bea")
    assert shown.headline.startswith("This year, €37,500 after tax.")
    assert "Alone, Al would start on" in shown.headline
    sources, survivors = shown.charts[0].other_views
    *parts, gross, tax, net = (column.values[3] for column in sources.table.columns[1:])
    assert (sum(parts), gross - tax) == pytest.approx((gross, net))
    assert survivors.title == "If one dies at 80"


@pytest.mark.parametrize("model", ["closed-form", "tree-program", "pension-gap"])
def test_a_method_for_one_life_says_what_it_leaves_out(model):
    quick = {"trees": 1, "stage_years": [2], "paths": 100}
    whole, alone = (
        api.run(model, client | POOLED | quick) for client in (TWO | BANDS | {"flows": FLOWS}, ONE)
    )
    assert (
        "leaves out the partner, other incomes and costs and income tax" in whole.pop("warnings")[0]
    )
    assert "leaves out" not in " ".join(alone.pop("warnings"))
    assert whole == alone


def test_the_pay_can_cover_an_expense_until_retirement():
    mortgage = {"kind": "expense", "amount": 9000, "from_age": 55, "to_age": 66, "indexation": 0}
    expenses = ledger_of(WORKING, flows=[mortgage | {"from_pay": True}]).expenses
    assert expenses[:13] == pytest.approx([0] * 10 + [9000 / 1.02**10, 9000 / 1.02**11, 0])


def test_a_partner_without_pay_does_not_put_off_the_income_that_is_quoted():
    assert Client.read(TWO | {"partner_retirement_age": 67}).pension_year == 0
    assert Client.read(TWO | {"partner_retirement_age": 67, "partner_salary": 1}).pension_year == 5


def test_a_survivor_without_a_pension_is_told_so():
    chosen = {"drawing": "amount", "wanted_spending": 40_000, "paths": 400}
    shown = present("lifetime-plan", TWO | chosen, partner_state_pension=0)
    assert (
        "Once the savings end, the client alone would have €12,000, and the partner €0."
        in shown.explanation
    )
    assert "Alone, the partner would have no income but the savings." in shown.warnings


def test_savings_that_a_windfall_fills_again_have_not_run_out():
    windfall = {"kind": "windfall", "amount": 900_000, "from_age": 70}
    plan = plan_for(ONE | POOLED, savings=10_000, flows=[windfall])
    assert plan.savings.p50[5] == 0
    assert plan.running_out.chance == 0


def test_with_a_later_purchase_the_heirs_get_what_is_invested():
    plan = plan_for(ONE, purchase_share=0.3, purchase_age=67)
    assert plan.death_sum.p50 == pytest.approx(plan.invested)
