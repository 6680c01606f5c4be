import json
import math

import numpy as np
import pytest
from scipy.special import ndtr

from core.errors import InputError
from core.numerics.progress import Cancelled, Progress
from core.report.svg import chart_svg
from core.studies.with_profits import model
from core.studies.with_profits.chain import Chain
from core.studies.with_profits.draws import Draws
from core.studies.with_profits.exact import Exact
from core.studies.with_profits.fund import Fund, certainty_equivalent
from core.studies.with_profits.inputs import WithProfitsInputs
from core.studies.with_profits.laplace import Laplace
from core.studies.with_profits.optimum import maximise
from core.studies.with_profits.presenter import present, record
from core.text.formatting import Formatter

FUND = Fund(0.25, 0.25, 1.2)
AVERSIONS = (0, 0.5, 1, 2, 5, 10)


def given(**values):
    return WithProfitsInputs.read(values)


def optima(contract, **values):
    return np.array(
        [
            contract(given(risk_aversion=each, **values), Progress()).optimum.risk
            for each in AVERSIONS
        ]
    )


@pytest.fixture(scope="module")
def result():
    return model.compute(given(), Progress())


def test_the_approximation_has_its_reference_values():
    laplace = Laplace(FUND)
    found = [laplace.exponent, laplace.bonus_probability, *laplace.bonus_moments()]
    assert found == pytest.approx([0.984770, 0.174084, 0.00606831, 0.000456536], rel=1e-5)
    assert laplace.yearly_variance(30) == pytest.approx(0.00115362, rel=1e-5)
    assert laplace.ce_bonus(2, 30) == pytest.approx(0.00549150, rel=1e-5)
    assert laplace.yearly_variance(1) == laplace.bonus_moments()[1]


def test_the_approximate_distribution_is_continuous_and_leaves_the_bonus_probability():
    laplace = Laplace(FUND)
    below = laplace.stationary_below(np.array([0, -FUND.drift + 1e-9, -FUND.drift - 1e-9]))
    assert below[0] == pytest.approx(1 - laplace.bonus_probability)
    assert below[1] == pytest.approx(below[2])


def test_the_exact_method_has_its_reference_values(result):
    exact = record(result)["exact"]
    found = [exact[key] for key in ("bonus_probability", "mean_bonus", "ce_bonus")]
    assert found == pytest.approx([0.164365, 0.00593493, 0.00536453], rel=1e-5)
    assert Exact(FUND, 30).chain.stationary_below(FUND.depth(np.array([1.1]))) == pytest.approx(
        0.432248, rel=1e-5
    )
    assert result.approach.bonus_chances[[9, 29]] == pytest.approx([0.060653, 0.141738], rel=1e-4)


def test_the_complex_contract_has_its_reference_values(result):
    yearly = record(result)["complex_contract"]
    assert yearly["mean_benefit"] == pytest.approx(212.478, rel=1e-5)
    assert yearly["ce_benefit"] == pytest.approx(211.52, rel=0.002)
    assert yearly["optimal_risk"] == pytest.approx(0.264, abs=0.005)


def test_the_optima_match_tables_2_1_to_2_3(result):
    exact, approximate = np.array(
        [[one.risk for one in pair] for pair in result.by_risk_aversion]
    ).T
    assert approximate == pytest.approx([0.287, 0.278, 0.269, 0.250, 0.193, 0.133], abs=0.001)
    assert optima(model.approximate_contract, bonus_barrier=1.3, horizon_years=50) == pytest.approx(
        [0.290, 0.279, 0.267, 0.240, 0.168, 0.107], abs=0.001
    )
    assert exact == pytest.approx([0.2874, 0.2758, 0.2656, 0.2480, 0.2108, 0.1742], abs=0.001)
    assert 100 * exact / approximate == pytest.approx([100, 99, 99, 99, 109, 130], abs=2.5)
    assert 100 * optima(model.complex_contract, paths=30_000) / exact == pytest.approx(
        [98, 100, 102, 106, 116, 127], abs=2.5
    )


@pytest.mark.parametrize(("price", "bold", "cautious"), [(0.2, 0.223, 0.148), (0.3, 0.356, 0.199)])
def test_the_optimum_follows_the_market_price_of_risk(price, bold, cautious):
    found = optima(model.exact_contract, market_price_of_risk=price)
    assert found[[0, -1]] == pytest.approx([bold, cautious], abs=0.002)


@pytest.mark.parametrize("risk", [0.01, 0.25, 0.475, 0.49])
@pytest.mark.parametrize("years", [1, 60])
def test_the_bonus_probability_obeys_spitzers_identity(risk, years):
    fund, steps = Fund(0.25, risk, 1.4, 1.1), np.arange(1, 2_000_000)
    expected = math.exp(-(ndtr(-fund.drift * np.sqrt(steps)) / steps).sum())
    assert Exact(fund, years).bonus_probability == pytest.approx(expected, rel=1e-6)


def test_the_matrix_agrees_with_a_plain_simulation_of_the_funding_ratio():
    fund, random = Fund(0.4, 0.3, 1.3, 0.9), np.random.default_rng(3)
    funding, bonuses = np.full(40_000, 1.3), []
    for _ in range(160):
        funding = 0.9 + (funding - 0.9) * random.lognormal(0.3 * 0.25, 0.3, len(funding))
        bonuses.append(np.log(funding / 1.3).clip(0))
        funding = funding.clip(max=1.3)
    simulated = math.log(certainty_equivalent(np.exp(sum(bonuses[-10:])), 4)) / 10
    assert Exact(fund, 10).ce_bonus(4) == pytest.approx(simulated, rel=0.015)


def test_the_kernel_agrees_with_the_matrix(result):
    assert result.benefits.min() >= 1
    assert math.log(certainty_equivalent(result.benefits, 2)) / 30 == pytest.approx(
        result.exact.ce_bonus, rel=0.01
    )
    funding = result.approach.funding.percentiles
    assert 1 < funding.min() <= funding.max() <= 1.2


def test_growth_factors_follow_the_mirrored_shocks():
    draws = Draws(seed=1, market=0, years=3, paths=4101)
    for block in draws.blocks:
        expected = np.exp(FUND.risk * (FUND.drift + draws.shocks(block)))
        assert draws.growth(block, FUND) == pytest.approx(expected, rel=1e-5)


def test_the_exact_worth_keeps_its_invariants():
    random = np.random.default_rng(1)
    for _ in range(15):
        price, barrier, floor = random.uniform([0.05, 1.15, 0.7], [0.6, 2, 1.1])
        risk, years = price * random.uniform(0.05, 1.95), int(random.integers(1, 80))
        exact = Exact(Fund(price, risk, barrier, floor), years)
        worths = [exact.ce_bonus(aversion) for aversion in (0, 0.999, 1, 1.001, 5, 30)]
        assert worths == sorted(worths, reverse=True)
        assert worths[-1] > 0
        assert Exact(exact.fund, 3).ce_bonus(1) == pytest.approx(worths[2])
        assert Exact(Fund(price, risk, barrier + 0.1, floor), years).ce_bonus(5) > worths[4]
        assert Exact(Fund(price, risk, 2 * barrier, 2 * floor), years).ce_bonus(5) == pytest.approx(
            worths[4]
        )


def test_the_search_says_when_its_cap_binds(result):
    rising = maximise(lambda risk: risk, 0.25, Progress())
    assert (rising.risk, rising.is_capped) == (pytest.approx(0.475), True)
    assert not result.optimum.is_capped


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"risk": 0.5}, "risk"),
        ({"funding_margin": 0.2}, "bonus_barrier"),
        ({"initial_funding": 1.21}, "initial_funding"),
        ({"initial_funding": 1}, "initial_funding"),
        ({"paths": 1_000_000}, "paths"),
    ],
)
def test_a_broken_condition_names_its_input(values, field):
    with pytest.raises(InputError) as raised:
        given(**values)
    assert raised.value.field == field


def test_funding_today_stays_in_bounds_when_left_empty():
    assert given(bonus_barrier=1.5).starting_funding == 1.05
    assert given(funding_margin=0.1, bonus_barrier=1.3).starting_funding == pytest.approx(1.15)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"risk_aversion": 10}, "approximation is poor"),
        ({"risk_aversion": 20}, "is negative"),
        ({"risk": 0.4999999}, "above the search's cap"),
        ({"volatility": 0.02}, "borrow"),
    ],
)
def test_it_warns(values, words):
    shown = present(model.compute(given(paths=500, **values), Progress()), Formatter())
    assert any(words in warning for warning in shown.warnings)


def test_the_defaults_read_plainly(result):
    shown = present(result, Formatter())
    assert "24.8%" in shown.headline
    assert "1.24 times" in shown.headline
    assert not shown.warnings
    assert model.key_figures(given(), Progress())[0].value == result.optimum.risk


def test_it_can_be_cancelled():
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        model.key_figures(given(contract="complex"), progress)


@pytest.mark.parametrize("seed", range(8))
def test_any_declared_input_gives_finite_results(seed):
    random = np.random.default_rng(seed)
    values = {
        name: random.choice(
            [each.minimum, each.maximum, random.uniform(each.minimum, each.maximum)]
        )
        for name, each in WithProfitsInputs.sweepable().items()
        if not each.whole and name != "initial_funding"
    }
    values["risk"] = min(values["risk"], 1.99999 * values["market_price_of_risk"])
    values["funding_margin"] = min(values["funding_margin"], values["bonus_barrier"] - 1.00001)
    years = 200 if seed == 0 else int(random.choice([1, 2, 40]))
    inputs = given(
        **values, horizon_years=years, paths=101, contract=("simple", "complex")[seed % 2]
    )
    found = model.compute(inputs, Progress())
    json.dumps(record(found), allow_nan=False)
    for chart in present(found, Formatter()).charts:
        assert "nan" not in chart_svg(chart, Formatter(), 240, 150)


@pytest.mark.parametrize("risk_aversion", [0, 30])
def test_a_fast_drift_needs_no_deeper_grid(risk_aversion, monkeypatch):
    fund = Fund(market_price_of_risk=1, risk=0.3, barrier=10)
    short = Exact(fund, 200)
    monkeypatch.setattr(
        "core.studies.with_profits.exact.Chain", lambda drift, years, _: Chain(drift, years)
    )
    full = Exact(fund, 200)
    assert short.chain.edge < full.chain.edge / 2
    assert short.ce_bonus(risk_aversion) == pytest.approx(full.ce_bonus(risk_aversion), rel=1e-8)
