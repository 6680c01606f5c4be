import json

import numpy as np
import pytest
from scipy.integrate import quad

from core.errors import InputError
from core.numerics.progress import Progress
from core.studies.longevity_hedge.inputs import LongevityHedgeInputs as Inputs
from core.studies.longevity_hedge.model import compute, key_figures, position
from core.studies.longevity_hedge.presenter import present, record
from core.studies.longevity_hedge.scheme import Scheme
from core.text.formatting import Formatter


def at(**values):
    return position(Inputs.read(values))


def run(**values):
    return compute(Inputs.read(values), Progress())


def weights(now):
    return list(now.weights.values())


def close(expected):
    return pytest.approx(expected, rel=1e-4)


@pytest.fixture(scope="module")
def base_case():
    return run(paths=4000)


def test_the_base_case(base_case):
    expected = {
        "contributions_value": 25.77330,
        "guarantee_value": 15.33581,
        "surplus": 30.43750,
        "certainty_equivalent_surplus": 190.4393,
        "bond_weight": 1.905376,
        "longevity_bond_weight": 0.627720,
        "stock_weight": 0.452015,
        "cash_weight": -1.985111,
    }
    found = record(base_case)
    assert {key: found[key] for key in expected} == close(expected)
    assert key_figures(Inputs(), Progress())[0].value == found["surplus"]


def test_the_loadings():
    scheme = Scheme(Inputs())
    on_rate, on_force = scheme.rate.bond_loading(10), scheme.mortality.bond_loading(10)
    assert (on_rate, on_force) == close((7.254408, 1.783572))
    level = scheme.log_price_level(0, np.array([0.0, 10.0]))
    assert level[0] == 0
    assert np.exp(level[1] - on_rate * 0.0621328 - on_force * 0.00312659) == close(0.486227)
    assert -1.5 * scheme.rate.growth_loading(25, 2.5) == close(-17.08422)
    assert -1.5 * scheme.mortality.growth_loading(25, 2.5) == close(-0.00536778)


def test_the_published_premiums():
    premiums = at().premiums
    found = [round(premiums[asset], 5) for asset in ("bond", "longevity_bond", "stock")]
    assert found == [0.01370, 0.01372, 0.01670]
    published = {-0.06: 1.1749e-5, -0.08: 1.5684e-5, -0.12: 2.3584e-5, -0.14: 2.7549e-5}
    for price, premium in published.items():
        assert at(longevity_risk_price=price).premiums["longevity"] == close(premium)


def test_log_utility_is_the_limit_of_its_neighbours():
    now = at(risk_aversion=1)
    assert weights(now) == close([0.305653, 2.080331, 1.130038, -2.516023])
    for aversion in (1 - 1e-6, 1 + 1e-6):
        near = at(risk_aversion=aversion).certainty_equivalent_surplus
        assert near == close(now.certainty_equivalent_surplus)


def test_a_later_state():
    state = {"short_rate": 0.04, "mortality_force": 0.008, "survivor_fraction": 0.93, "fund": 120}
    now = at(longevity_bond_maturity=15, time=15, **state)
    assert (now.contributions_value, now.guarantee_value) == close((15.87620, 55.82525))
    assert weights(now) == close([0.338459, 0.785472, 0.198134, -0.322065])


@pytest.mark.parametrize(("age", "dispersion", "mode"), [(20, 6, 100), (40, 15, 70), (60, 6, 70)])
def test_without_risk_the_guarantee_is_a_deferred_annuity(age, dispersion, mode):
    inputs = Inputs(
        start_age=age,
        gompertz_dispersion=dispersion,
        gompertz_modal_age=mode,
        rate_volatility=1e-9,
        mortality_volatility=1e-9,
        initial_rate=0.05,
        rate_drift_constant=0.005,
        rate_reversion=0.1,
        initial_fund=1000,
    )
    law = Scheme(inputs).law
    annuity = quad(lambda t: np.exp(-0.05 * t) * law.survival(age, t), 25, 140 - age, epsabs=0)[0]
    assert position(inputs).guarantee_value == pytest.approx(15 * 0.75 * annuity, rel=1e-6)


def test_scale_and_preferences_leave_alone_what_they_should():
    base = at()
    assert weights(at(wage=1500, members=10, initial_fund=20_000)) == pytest.approx(weights(base))
    other = at(contribution_rate=0.3, replacement_ratio=0.25, risk_aversion=7, bond_maturity=3)
    assert other.contributions_value == pytest.approx(2 * base.contributions_value)
    assert other.guarantee_value == pytest.approx(base.guarantee_value / 3)


def test_on_the_day_of_retirement_nothing_is_left_to_come():
    result = run(time=25, fund=200)
    assert result.position.contributions_value == 0
    assert result.position.certainty_equivalent_surplus == result.position.surplus
    assert "retire now" in present(result, Formatter()).explanation[0]


def test_the_simulated_weights(base_case):
    futures = base_case.futures
    mean = futures.mean_share_of_fund(futures.holdings)
    assert mean[:, 0] == pytest.approx(weights(base_case.position))
    assert mean[:, 10] == pytest.approx([0.84, 0.74, 0.25, -0.84], abs=0.02)
    assert mean[:, 25] == pytest.approx([-0.08, 0.70, 0.20, 0.18], abs=0.02)
    cautious = record(run(risk_aversion=5))["simulation"]
    assert cautious["longevity_bond_weight"][-1] == pytest.approx(0.49, abs=0.02)


def test_the_paths_keep_the_guarantee_and_earn_the_certainty_equivalent(base_case):
    futures = base_case.futures
    assert (futures.fund[-1] > futures.guarantee[-1]).all()
    expected_force = Scheme(Inputs()).law.force(40 + futures.times)
    assert futures.force.mean(axis=1) == pytest.approx(expected_force, rel=0.03)
    assert np.mean(futures.surplus[-1] ** -1.5) ** (-1 / 1.5) == pytest.approx(190.4393, rel=0.03)


def test_the_longevity_weight_moves_as_the_source_says(base_case):
    slopes = {name: np.diff(found[:, 1]) for name, found in base_case.sensitivities.items()}
    assert (slopes.pop("replacement_ratio") > 0).all()
    assert all((slope < 0).all() for slope in slopes.values())


def test_borrowing_and_overdrafts_are_flagged(base_case):
    assert "borrows 199%" in present(base_case, Formatter()).warnings[0]
    assert "overdrawn" in present(run(initial_fund=1), Formatter()).warnings[-1]


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"rate_volatility": 0.11}, "rate_volatility"),
        ({"mortality_volatility": 0.07}, "mortality_volatility"),
        ({"risk_aversion": 0.3, "rate_risk_price": 0.5}, "risk_aversion"),
        ({"time": 26}, "time"),
        ({"time": 20, "fund": 5}, "fund"),
    ],
)
def test_a_broken_condition_names_the_input(values, field):
    with pytest.raises(InputError) as refusal:
        at(**values)
    assert refusal.value.field == field


def test_the_remedies_for_an_unaffordable_guarantee_work():
    with pytest.raises(InputError, match=r"initial_fund: .* of €10\.34\..* 24\.4% of the wage"):
        at(contribution_rate=0, initial_fund=5)
    assert 0 < at(contribution_rate=0, initial_fund=15.34).surplus < 0.01
    assert 0 < at(contribution_rate=0, initial_fund=5, replacement_ratio=0.244).surplus < 0.02


@pytest.mark.parametrize("seed", range(4))
def test_any_input_gives_finite_results_or_names_an_input(seed):
    random, answered, refused = np.random.default_rng(seed), 0, set()
    for _ in range(30):
        values = {
            name: random.choice([low, high, round(random.uniform(low, high), 0 if whole else 9)])
            for name, number in Inputs.sweepable().items()
            for low, high, whole in [(number.minimum, number.maximum, number.whole)]
            if random.random() < 0.3
        }
        try:
            result = run(**values | {"paths": 100})
        except InputError as error:
            refused.add(error.field)
            continue
        json.dumps(record(result), allow_nan=False)
        assert present(result, Formatter()).headline
        answered += 1
    assert answered >= 5
    assert refused <= set(Inputs.declarations())
