import json

import numpy as np
import pytest

from core.errors import InputError
from core.numerics.progress import Cancelled, Progress
from core.presentation.charts.chart import Labels
from core.report.svg import chart_svg
from core.studies.generational_fairness import kernels, model
from core.studies.generational_fairness.designs import dominated, fairest, most_efficient
from core.studies.generational_fairness.generations import low_reserve, simulate
from core.studies.generational_fairness.inputs import RULES, GenerationalFairnessInputs
from core.studies.generational_fairness.presenter import present, record
from core.studies.generational_fairness.timing import gap_chances, small_bonus_chance
from core.studies.with_profits.chain import Chain
from core.studies.with_profits.fund import Fund
from core.text.formatting import Formatter

FUND = Fund(0.25, 0.25, 1.3)


def given(**values):
    return GenerationalFairnessInputs.read(values)


def computed(**values):
    return model.compute(given(**values), Progress())


@pytest.fixture(scope="module")
def case_b():
    return computed(case="B", risk_grid=[0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4])


@pytest.mark.parametrize(
    ("rule", "inflow", "outflow", "low", "full", "fairness"),
    [
        ("standard", 0.02, 0.02, 94.610, 112.422, 0.329),
        ("solidary", 0.02, 0.02, 92.234, 101.558, 0.460),
        ("standard", 0.02, 0.1, 153.754, 183.429, 0.370),
        ("indemnifying", 0.02, 0.1, 122.509, 191.103, 0.143),
        ("standard", 0.1, 0.02, 87.836, 90.163, 0.860),
        ("indemnifying", 0.1, 0.02, 89.356, 97.758, 0.512),
    ],
)
def test_case_a_has_its_reference_values(rule, inflow, outflow, low, full, fairness):
    result = computed(risk_grid=0.25, guarantee_rule=rule, inflow_rate=inflow, outflow_rate=outflow)
    (design,) = record(result)["designs"]
    assert [design["mean_low"], design["mean_full"]] == pytest.approx([low, full], rel=0.004)
    assert design["fairness"] == pytest.approx(fairness, abs=0.01)


def test_the_solidary_rule_is_no_fairer_when_counted_both_ways():
    rules = record(computed(risk_grid=0.25))["rules"]
    found = [rules[rule]["fairness_two_sided"] for rule in ("standard", "solidary")]
    assert found == pytest.approx([0.207, 0.199], abs=0.01)
    assert rules["indemnifying"] == rules["standard"]


def test_case_b_has_its_reference_values(case_b):
    designs = case_b.decision.designs
    assert [each.fairness for each in designs] == pytest.approx(
        [0.762, 0.558, 0.456, 0.380, 0.317, 0.274, 0.295], abs=0.015
    )
    assert [each.efficiency_joint for each in designs] == pytest.approx(
        [0.021, 0.364, 0.535, 0.571, 0.550, 0.508, 0.449], abs=0.015
    )
    assert [each.risk for each in designs if each.dominated] == [0.05, 0.4]
    assert designs[4].low_reserve / 0.3 == pytest.approx(0.057969, abs=1e-5)


def test_bad_times_in_case_b_are_as_rare_as_asked_in_the_exact_model():
    depth = FUND.depth(np.array([1 + low_reserve(given(case="B"), FUND)]))
    assert Chain(FUND.drift, 1).stationary_below(depth) == pytest.approx(0.0501, abs=1e-4)


def test_a_reserve_too_small_to_show_in_the_funding_ratio_is_carried():
    (design,) = computed(case="B", risk_grid=0.8, paths=1000).decision.designs
    assert 0 < design.low_reserve < 1e-250
    assert design.mean_low == pytest.approx(np.exp(0.02 * np.arange(51)).sum())


def test_both_problems_are_solved_or_found_infeasible(case_b):
    designs = case_b.decision.designs
    assert [most_efficient(designs, least).risk for least in (0, 0.4, 0.5)] == [0.2, 0.15, 0.1]
    assert most_efficient(designs, 0.7) is None  # Only a dominated design is as fair.
    assert [fairest(designs, least).risk for least in (0, 0.3, 0.5)] == [0.05, 0.1, 0.15]
    assert fairest(designs, 0.7) is None


def test_a_tie_is_not_domination():
    scores = np.array([[1, 1], [1, 1], [1, 0], [0, 2]])
    assert dominated(scores).tolist() == [False, False, True, False]


def test_a_higher_barrier_is_less_fair_and_more_efficient():
    low, high = computed(risk_grid=0.25, barrier_grid=[1.3, 1.1], paths=10_000).decision.designs
    assert (low.bonus_barrier, high.bonus_barrier) == (1.1, 1.3)
    assert high.fairness < low.fairness
    assert high.efficiency_joint > low.efficiency_joint


def test_wider_limits_raise_fairness_and_efficiency():
    narrow, wide = (
        computed(
            risk_grid=0.25, redistribution_limit=limit, cost_limit=limit, paths=2000
        ).decision.shown
        for limit in (0.02, 0.1)
    )
    assert wide.fairness > narrow.fairness
    assert wide.efficiency_joint > narrow.efficiency_joint


def test_bonus_timing_has_its_reference_values():
    timing = record(computed(risk_grid=0.25, paths=100))["bonus_timing"]
    found = [timing[key] for key in ("first_bonus_continuous", "first_bonus_yearly", "small_bonus")]
    assert found == pytest.approx([0.518440, 0.429042, 0.648201], abs=1e-5)
    assert timing["gap_at_most"][4] == pytest.approx(0.819341, abs=1e-5)
    assert record(computed(inflow_rate=0.1, paths=100))["bonus_timing"] is None


@pytest.mark.parametrize("drift", [-0.4, 0, 0.125, 0.9])
def test_the_gaps_agree_with_the_matrix(drift):
    by_matrix = Chain(drift, 40).bonus_chances(0, 40, first_only=True)
    assert gap_chances(drift, 40) == pytest.approx(by_matrix, abs=1e-7)


def test_the_size_of_a_bonus_with_flows_agrees_with_the_simulated_year():
    growth = np.random.default_rng(1).lognormal(FUND.risk * FUND.drift, FUND.risk, (1, 400_000))
    factors = kernels.benefits(
        kernels.STANDARD, 0.3, growth.astype(np.float32), np.array([1.0, 0]), (1.3, 0.6, 0.6)
    )
    simulated = np.mean(np.log(factors[factors > 1]) <= 0.05)
    assert small_bonus_chance(FUND, 0, 0.05, 0.6) == pytest.approx(simulated, abs=0.005)


def test_each_year_balances_under_every_rule():
    random = np.random.default_rng(2)
    for reserve, *terms in random.uniform([0, 1.01, 0.001, 0], [0.8, 1.6, 0.5, 0.9], (300, 4)):
        barrier, inflow, outflow = terms
        for rule in (kernels.STANDARD, kernels.SOLIDARY, kernels.INDEMNIFYING):
            guarantee, bonus, left = kernels.year_end(rule, reserve, tuple(terms))
            assets = 1 + reserve + inflow - outflow * bonus
            assert 1 + left == pytest.approx(assets / ((1 - outflow) * bonus + guarantee * inflow))
            assert 0 < left <= barrier - 1
            if rule == kernels.SOLIDARY:
                assert guarantee * (1 + left) == pytest.approx(1)
                without = kernels.year_end(rule, reserve, (barrier, 0.0, outflow))
                assert without == pytest.approx((guarantee, bonus, left))
            if rule == kernels.INDEMNIFYING:
                assert left == pytest.approx(min(reserve, barrier - 1))


def test_on_the_same_market_a_fuller_fund_never_pays_less():
    growth = np.random.default_rng(3).lognormal(0.03, 0.25, (50, 500)).astype(np.float32)
    low, full = (
        kernels.benefits(kernels.STANDARD, start, growth, np.ones(51), (1.3, 0.05, 0.02))
        for start in (0.02, 0.3)
    )
    assert (low >= 51).all()
    assert (low <= full).all()


def test_the_two_markets_are_independent():
    pair = simulate(given(low_funding=1.3), FUND, "standard")
    assert abs(np.corrcoef(pair.low, pair.full)[0, 1]) < 0.02


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"case": "B", "barrier_grid": [1.2, 1.3]}, "barrier_grid"),
        ({"case": "B", "tail_probability": 0.75}, "tail_probability"),
        ({"low_funding": 1.15, "barrier_grid": [1.3, 1.1]}, "low_funding"),
        ({"guarantee_rule": "indemnifying", "inflow_rate": 0}, "inflow_rate"),
        ({"risk_grid": np.linspace(0.1, 1, 60).tolist(), "barrier_grid": [1.2, 1.3]}, "paths"),
        ({"risk_grid": 0.2, "paths": 500_000}, "paths"),
    ],
)
def test_a_broken_condition_names_its_input(values, field):
    with pytest.raises(InputError) as raised:
        computed(**values)
    assert raised.value.field == field


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"acceptance_probability": 0.99}, "No undominated design is fair"),
        ({"acceptance_probability": 0.99}, "No design is efficient"),
        ({"risk_grid": [0.1, 0.2]}, "edge of the grid"),
        ({"risk_grid": 0.2}, "its own benchmark"),
        ({"case": "B", "risk_grid": [0.2, 0.6]}, "taken from that risk"),
        ({"case": "B", "risk_grid": [0.2, 0.45]}, "practically nil"),
        ({"guarantee_rule": "solidary", "risk_grid": 0.25}, "lowers both"),
        ({"guarantee_rule": "indemnifying"}, "same as the standard"),
        ({"guarantee_rule": "indemnifying", "outflow_rate": 0.1}, "more than is paid in"),
        (
            {"guarantee_rule": "indemnifying", "inflow_rate": 0.1, "risk_grid": 0.25},
            "lowers fairness",
        ),
    ],
)
def test_it_warns(values, words):
    shown = present(computed(paths=4000, **values), Formatter())
    assert any(words in warning for warning in shown.warnings)


def test_the_answer_names_the_design_and_labels_the_points(case_b):
    shown = present(case_b, Formatter())
    assert "a risk of 20% with a barrier of 130%" in shown.headline
    assert not shown.warnings
    (labels,) = [mark for mark in shown.charts[0].marks if isinstance(mark, Labels)]
    assert {"5%", "20%", "40%"} <= set(labels.texts)
    assert ">40%</text>" in chart_svg(shown.charts[0], Formatter(), 480, 200)


def test_it_reports_progress_and_can_be_cancelled():
    shares = []
    figures = model.key_figures(given(paths=100), Progress(lambda share, _: shares.append(share)))
    assert shares == pytest.approx(np.arange(7) / 7)
    assert figures[0].value == computed(paths=100).decision.most_efficient.risk
    progress = Progress(lambda *_: progress.cancel())
    with pytest.raises(Cancelled):
        model.compute(given(paths=100), progress)


@pytest.mark.parametrize("seed", range(60))
def test_any_declared_input_gives_finite_results(seed):
    random = np.random.default_rng(seed)

    def pick(name):
        each = GenerationalFairnessInputs.declarations()[name]
        value = random.choice(
            [each.minimum, each.maximum, random.uniform(each.minimum, each.maximum)]
        )
        return round(value) if each.whole else float(value)

    values = {name: pick(name) for name in GenerationalFairnessInputs.sweepable()}
    barrier, rule = pick("barrier_grid"), list(RULES)[seed % 3]
    values |= {
        "case": "AB"[seed % 2],
        "guarantee_rule": rule,
        "risk_grid": [pick("risk_grid"), pick("risk_grid")],
        "barrier_grid": barrier,
        "low_funding": min(values["low_funding"], barrier),
        "tail_probability": min(values["tail_probability"], 0.1),
        "inflow_rate": max(
            values["outflow_rate" if seed % 5 == 0 else "inflow_rate"],
            1e-6 * (rule == "indemnifying"),
        ),
        "paths": 101,
    }
    found = computed(**values)
    json.dumps(record(found), allow_nan=False)
    for chart in present(found, Formatter()).charts:
        assert "nan" not in chart_svg(chart, Formatter(), 240, 150)
