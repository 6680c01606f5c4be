import json

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

from core.errors import InputError
from core.files.client_file import example
from core.household.health import own_lifetime
from core.household.new_clients import new_client
from core.numerics.progress import Progress
from core.studies.shared_drawdown.inputs import SharedDrawdownInputs as Inputs
from core.studies.shared_drawdown.model import TERMS, compute, key_figures, position
from core.studies.shared_drawdown.mortality import Mortality
from core.studies.shared_drawdown.presenter import present, record
from core.studies.shared_drawdown.simulation import Futures
from core.studies.shared_drawdown.strategy import bond_volatility
from core.text.formatting import Formatter

VARIANTS = {
    ("single", "ou"): (12.45920, 12.86050, 0.896065, 0.473469),
    ("sub", "ou"): (13.38920, 13.76075, 0.907502, 0.555071),
    ("single", "cir"): (12.46281, 12.86400, 0.824248, 0.473840),
    ("sub", "cir"): (13.39356, 13.76497, 0.623691, 0.555437),
}


def at(**values):
    inputs = Inputs.read(values)
    return position(inputs, Mortality(inputs))


def run(**values):
    return compute(Inputs.read(values), Progress())


def answers(now):
    return (
        now.annuity_factor,
        now.withdrawal_divisor,
        now.longevity_bond_weight,
        now.survival_20_years,
    )


def close(expected):
    return pytest.approx(expected, rel=1e-4)


@pytest.fixture(scope="module")
def base_case():
    return run(paths=2000)


@pytest.mark.parametrize(("population", "model"), VARIANTS)
def test_the_four_variants(population, model):
    now = at(population=population, mortality_model=model)
    assert answers(now) == close(VARIANTS[population, model])


def test_the_base_case_and_a_later_state(base_case):
    found = record(base_case)
    assert (found["withdrawal"], found["compensation"]) == close((7.775746, 1.435662))
    assert found["cash_weight"] == close(1 - 0.896065 - 1 / 3)
    assert key_figures(Inputs(), Progress())[0].value == found["withdrawal"]
    later = at(time=20, reference_force=0.07, pot=30)
    assert (later.withdrawal_divisor, later.longevity_bond_weight) == close((6.678602, 0.748994))
    assert later.compensation == pytest.approx(2.1)


def test_the_published_figures(base_case):
    assert at().longevity_premium == close(3.1194e-6)
    for price, premium in ((-0.0005, 4.4563e-6), (-0.003, 2.6738e-5)):
        now = at(reference_volatility=0.005, longevity_risk_price=price)
        assert now.longevity_premium == close(premium)
    lifetime = record(base_case)["lifetime"]
    assert np.interp(35, TERMS, lifetime["survival"]) == pytest.approx(0.042, abs=5e-4)
    assert TERMS[np.argmax(lifetime["death_density"])] == 21.25
    assert base_case.bond_weights[-0.0005][35] == pytest.approx(0.509, abs=1e-3)
    assert base_case.bond_weights[0][35] == pytest.approx(0.429, abs=1e-3)


def test_the_cir_bond_is_priced_with_its_risk_premium():
    inputs = Inputs(mortality_model="cir", reference_volatility=0.2, longevity_bond_maturity=5)
    assert bond_volatility(inputs, -1) / -0.2 == pytest.approx(2.168, abs=5e-4)


@pytest.mark.parametrize("model", ["ou", "cir"])
def test_survival_agrees_with_the_sources_own_form(model):
    b1, b21, b22, time, forces = 0.3, -0.1, 0.3, 7, np.array([0.04, 0.01])
    inputs = Inputs(
        mortality_model=model,
        reference_reversion=b1,
        cross_reversion=b21,
        member_reversion=b22,
        time=time,
        reference_force=forces[0],
        member_force=forces[1],
    )
    mortality, cir = Mortality(inputs), model == "cir"
    (s1, _), (s21, s22) = mortality.volatilities
    reference, members = mortality.laws

    def slopes(term, values):
        c1, c2, _ = values
        shared, own, then = (s1 * c1 + s21 * c2) ** 2 / 2, (s22 * c2) ** 2 / 2, time + 20 - term
        a1 = b1 * reference.force(then) + reference.slope(then)
        a2 = b21 * reference.force(then) + b22 * members.force(then) + members.slope(then)
        level = -a1 * c1 - a2 * c2 + (not cir) * (shared + own)
        return [-b1 * c1 - b21 * c2 - cir * shared, 1 - b22 * c2 - cir * own, level]

    *loadings, level = solve_ivp(slopes, (0, 20), [0, 0, 0], rtol=1e-10, atol=1e-12).y[:, -1]
    found = position(inputs, mortality).survival_20_years
    assert found == pytest.approx(np.exp(level - forces @ loadings))


@pytest.mark.parametrize(
    ("mode", "dispersion", "time"), [(35, 6, 0), (35, 15, 0), (5, 6, 0), (5, 6, 50)]
)
def test_without_shocks_the_annuity_is_gompertzs(mode, dispersion, time):
    inputs = Inputs(
        reference_volatility=1e-9,
        reference_modal_years=mode,
        reference_dispersion=dispersion,
        time=time,
    )
    mortality = Mortality(inputs)
    law, now = mortality.laws[0], position(inputs, mortality)
    assert now.survival == pytest.approx(law.survival(time, TERMS))
    exact = quad(lambda t: np.exp(-0.04 * t) * law.survival(time, t), 0, 80, points=[0.01, 0.1, 1])
    assert now.annuity_factor == pytest.approx(exact[0], rel=1e-5)


@pytest.mark.parametrize("model", ["ou", "cir"])
def test_members_like_the_reference_are_a_single_population(model):
    single = Inputs(mortality_model=model)
    copy = at(
        mortality_model=model,
        member_modal_years=single.reference_modal_years,
        member_dispersion=single.reference_dispersion,
        member_reversion=single.reference_reversion,
        member_shared_volatility=single.volatility("reference_volatility"),
        member_own_volatility=0,
        cross_reversion=0,
    )
    assert answers(copy) == close(VARIANTS["single", model])


def test_the_divisor_is_linear_in_sharing_and_ignores_the_markets():
    none, half, full = (at(risk_sharing_weight=weight) for weight in (0, 0.5, 1))
    assert none.withdrawal_divisor == none.annuity_factor
    middle = (none.withdrawal_divisor + full.withdrawal_divisor) / 2
    assert half.withdrawal_divisor == pytest.approx(middle)
    other = at(longevity_risk_price=-0.5, stock_risk_price=0.4, longevity_bond_maturity=3)
    assert other.withdrawal_divisor == at().withdrawal_divisor


@pytest.mark.parametrize(("population", "model"), VARIANTS)
def test_simulated_mortality_gives_the_divisor_by_its_definition(population, model):
    inputs = Inputs(population=population, mortality_model=model, horizon_years=50, paths=500)
    mortality = Mortality(inputs)
    force = Futures(inputs, mortality, np.zeros(2)).member_force
    times = np.arange(force.shape[1]) / 10
    assert force.mean(axis=0) == pytest.approx(mortality.laws[1].force(times), rel=0.04)
    lived = (np.cumsum(force, axis=1) - (force + force[:, :1]) / 2) / 10
    flows = (np.exp(-0.04 * times - lived) * (1 + 0.8 * force)).mean(axis=0)
    divisor = np.sum(flows[1:] + flows[:-1]) / 20
    assert divisor == pytest.approx(VARIANTS[population, model][1], rel=3e-3)


def test_the_simulated_pot(base_case):
    pot = base_case.hedged.pot
    assert pot.min() > 0
    assert pot[10].mean() == pytest.approx(62.6, abs=0.8)
    assert pot[20].mean() == pytest.approx(27.5, abs=0.5)
    assert base_case.hedged.compensation.mean(axis=1).argmax() == 16


def test_sharing_delays_income_and_pays_the_manager(base_case):
    none, full = base_case.by_sharing[0], base_case.by_sharing[1]
    gain = (full.withdrawal - none.withdrawal).mean(axis=1)
    assert gain[0] < 0 < gain[-1]
    income = full.discounted_withdrawals / none.discounted_withdrawals
    compensation = full.discounted_compensation / none.discounted_compensation
    assert (income, compensation) == pytest.approx((0.998, 1.118), abs=1e-3)
    final = full.compensation[-1].mean() / none.compensation[-1].mean()
    assert final == pytest.approx(2.45, abs=0.03)


def test_the_bond_takes_the_longevity_risk_out_of_income():
    result = run(stock_risk_price=0, longevity_risk_price=0, paths=300)
    assert result.hedged.withdrawal[1].std() < 0.6 * result.unhedged.withdrawal[1].std()


def test_the_weights_at_other_prices_are_those_of_a_fresh_run():
    result = run(mortality_model="cir", paths=100)
    for price, weights in result.bond_weights.items():
        now = at(mortality_model="cir", longevity_risk_price=price)
        assert weights[0] == pytest.approx(now.longevity_bond_weight)


def test_the_other_population_is_compared_where_it_has_an_answer():
    compared, chosen = run(paths=100).by_population["sub"], run(paths=100, population="sub")
    assert (compared.unhedged.pot == chosen.unhedged.pot).all()
    broken = run(paths=100, population="single", mortality_model="cir", member_own_volatility=1)
    assert list(broken.by_population) == ["single"]


def test_the_warnings(base_case):
    assert "borrows 23%" in present(base_case, Formatter()).warnings[0]
    wild = " ".join(present(run(member_own_volatility=0.02, paths=100), Formatter()).warnings)
    assert "below zero" in wild
    assert "unrealistic" in wild
    assert (
        "200% of the pot in stock"
        in present(run(stock_risk_price=0.3, paths=100), Formatter()).warnings[1]
    )
    approximate = run(population="sub", mortality_model="cir", paths=100)
    assert "approximate" in present(approximate, Formatter()).warnings[-1]


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"mortality_model": "cir", "reference_volatility": 0.2}, "reference_volatility"),
        ({"mortality_model": "cir", "member_own_volatility": 0.2}, "member_own_volatility"),
        (
            {"mortality_model": "cir", "cross_reversion": -0.2, "member_reversion": 0.01},
            "cross_reversion",
        ),
        ({"reference_volatility": 0.3}, "reference_volatility"),
        ({"cross_reversion": 0.2, "reference_force": 5}, "reference_force"),
    ],
)
def test_a_broken_condition_names_the_input(values, field):
    with pytest.raises(InputError) as refusal:
        at(**values)
    assert refusal.value.field == field


@pytest.mark.parametrize("name", ["retiree", "saver", "fast-career", "steady-career", None])
def test_a_clients_own_annuity_is_recovered(name):
    client = example(name) if name else new_client()
    inputs = Inputs.read(Inputs.for_client(client)[0] | {"paths": 100})
    lifetime = own_lifetime(client).from_age(client.payout_age)
    annuity = lifetime.annuity_in_arrears(inputs.interest_rate) + 0.5
    assert compute(inputs, Progress()).position.annuity_factor == pytest.approx(annuity, rel=0.03)
    assert inputs.initial_pot >= client.savings


@pytest.mark.parametrize("seed", range(4))
def test_any_input_gives_finite_results_or_names_an_input(seed):
    random, answered, refused = np.random.default_rng(seed), 0, set()
    population, model = list(VARIANTS)[seed % 4]
    for _ in range(14):
        values = {
            name: random.choice([low, high, round(random.uniform(low, high), 0 if whole else 9)])
            for name, number in Inputs.sweepable().items()
            for low, high, whole in [(number.minimum, number.maximum, number.whole)]
            if random.random() < 0.3
        }
        try:
            result = run(**values | {"paths": 100}, population=population, mortality_model=model)
        except InputError as error:
            refused.add(error.field)
            continue
        json.dumps(record(result), allow_nan=False)
        assert present(result, Formatter()).headline
        answered += 1
    assert answered >= 5
    assert refused <= set(Inputs.declarations())
