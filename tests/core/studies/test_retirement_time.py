import json
import math

import numpy as np
import pytest
from scipy.integrate import quad

from core.errors import InputError
from core.files.client_file import example
from core.household import career
from core.household.new_clients import new_client
from core.numerics.progress import Progress
from core.studies.catalogue import STUDIES, study_named
from core.studies.for_client import answer_for
from core.studies.retirement_time.inputs import RetirementTimeInputs as Inputs
from core.studies.retirement_time.model import compute, for_client, key_figures
from core.studies.retirement_time.presenter import present, record
from core.studies.retirement_time.valuation import Prospects
from core.text.formatting import Formatter

SEPARATE = {"payg_treatment": "separate"}
MONEY = [name for name, kind in Inputs.sweepable().items() if kind.unit.is_money]


def solved(**changes):
    return compute(Inputs.read(changes), Progress())


def best_age(**changes):
    return key_figures(Inputs.read(changes), Progress())[0].value


def cost_at(result, age):
    return Prospects.at(result.inputs, age).cost_against(result.best)


@pytest.mark.parametrize(
    ("changes", "age", "figures", "cost_at_60"),
    [
        ({}, 69.2897, (-2.136905e-12, 747282.5, 40173.76), 94629.8),
        ({"funded_wealth": 250_000}, 61.4457, (-1.808340e-12, 734842.3, 39704.74), 4203.4),
        (
            {"time_preference": 0.04, "minimum_bequest": 30_000},
            72.3933,
            (-1.642790e-12, 807309.7, 45336.04),
            118100.4,
        ),
        ({"work_aversion": 0}, 75, (-2.450482e-13, 876454.1, 45043.73), 384571.0),
        (SEPARATE | {"work_aversion": 0}, 75, (-6.402494e-13, 636350.9, 35991.46), 339856.5),
    ],
)
def test_reference_values(changes, age, figures, cost_at_60):
    result = solved(**changes)
    found = record(result)
    assert found["best_age"] == pytest.approx(age, abs=1e-4)
    assert found["limit"] == ("latest" if age == 75 else None)
    keys = ("value", "surplus", "consumption")
    assert [found[key] for key in keys] == pytest.approx(figures, rel=1e-6, abs=0)
    assert cost_at(result, 60) == pytest.approx(cost_at_60, abs=0.1)


def test_the_rest_of_the_default_plan():
    result = solved()
    found = [record(result)[key] for key in ("annuity_factor", "stock_amount", "payg_lump_sum")]
    assert found == pytest.approx([26.52406, 186_820.6, 471_896.9], rel=1e-6)
    assert cost_at(result, [65, 75]) == pytest.approx([23_615, 69_624], abs=1)
    assert result.best.cost_against(result.best) == 0


def test_the_latest_age_is_not_always_best_without_a_burden_of_work():
    changes = {"risk_aversion": 0.5, "salary_growth": -0.06, "subsistence_consumption": 0}
    assert best_age(work_aversion=0, **SEPARATE, **changes) == pytest.approx(69.758, abs=1e-3)


def test_the_plan_spends_exactly_what_the_client_has():
    result = solved(time_preference=0.04, minimum_bequest=30_000)
    years, best = result.best_age - 40, result.best

    def discount(time):
        return math.exp(math.exp(-4.8) * (1 - math.exp(time / 10)) - 0.02 * time)

    def outgo(time):
        # Under the pricing measure, spending above the floor grows at this rate.
        growth = math.exp((0.02 - 0.04 - 0.2**2 / 2 * (1 - 1 / 4)) / 4 * time)
        spending = 12_000 + (best.consumption - 12_000) * growth
        bequest = 30_000 + (best.bequest - 30_000) * growth
        return discount(time) * (spending + bequest * math.exp((time - 48) / 10) / 10)

    pay = quad(lambda time: discount(time) * (40_000 * math.exp(0.01 * time) - 8_000), 0, years)[0]
    means = 50_000 + pay + discount(years) * best.ledger.payg_lump_sum
    assert quad(outgo, 0, 80)[0] == pytest.approx(means, rel=1e-8)


@pytest.mark.parametrize(
    "changes",
    [{}, {"payg_rate": 0.04}, SEPARATE | {"risk_aversion": 0.7, "minimum_payg_lump_sum": 1e5}],
)
def test_the_slope_is_that_of_the_utility_and_the_cost_restores_it(changes):
    result, ages = solved(**changes), np.array([58.0, 65.0, 72.0])
    above, below = (Prospects.at(result.inputs, ages + step).utility for step in (1e-4, -1e-4))
    assert Prospects.at(result.inputs, ages).slope == pytest.approx((above - below) / 2e-4, 1e-5)
    richer = result.inputs.changed(funded_wealth=50_000 + float(cost_at(result, 62)))
    assert Prospects.at(richer, 62).utility == pytest.approx(result.best.utility, rel=1e-10)


def test_invariants():
    result = solved()
    assert (np.diff(result.by_work_aversion.best_ages) <= 0).all()
    assert (np.diff(result.by_wealth.best_ages) <= 0).all()
    assert result.by_wealth.best_ages[result.by_wealth.values == 200_000] == pytest.approx(
        [best_age(funded_wealth=200_000)]
    )
    for scale in (1e-4, 1e6):
        scaled = {name: scale * getattr(result.inputs, name) for name in MONEY}
        assert best_age(**scaled) == pytest.approx(result.best_age, abs=1e-7)
    little, much = (solved(payg_rate=0.02, payg_contribution=paid).best for paid in (0, 20_000))
    assert little.ages == pytest.approx(much.ages)
    assert little.surplus == pytest.approx(much.surplus)
    assert little.ledger.payg_lump_sum < much.ledger.payg_lump_sum


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"risk_aversion": 1}, "risk_aversion"),
        ({"subsistence_consumption": 40_000}, "subsistence_consumption"),
        ({"payg_contribution": 40_001}, "payg_contribution"),
        ({"current_age": 60}, "earliest_retirement_age"),
        ({"latest_retirement_age": 54}, "latest_retirement_age"),
        ({"minimum_bequest": 1e7}, "funded_wealth"),
        (SEPARATE | {"minimum_payg_lump_sum": 1e7}, "minimum_payg_lump_sum"),
        (SEPARATE | {"payg_wealth": 0, "payg_contribution": 0}, "payg_treatment"),
    ],
)
def test_a_broken_condition_names_its_input(changes, field):
    with pytest.raises(InputError) as refusal:
        solved(**changes)
    assert refusal.value.field == field


def test_a_least_lump_sum_leaves_the_account_pooled():
    assert Inputs.read({"minimum_payg_lump_sum": 0}).is_pooled


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "borrows against future pay"),
        (SEPARATE, "Advise from the pooled"),
        ({"work_aversion": 0}, "no reason to value retirement"),
        ({"funded_wealth": 2e6}, "prices a year off at"),
        ({"subsistence_consumption": 30_000}, "Some ages cannot pay"),
    ],
)
def test_warnings(changes, words):
    assert words in " ".join(present(solved(**changes), Formatter()).warnings)


def test_a_sweep_follows_the_best_age():
    study = next(study for study in STUDIES if study.name == "retirement-time")
    inputs = Inputs.read({"sweep": {"input": "funded_wealth", "start": 5e4, "end": 25e4}})
    ages = study.record(study.compute(inputs, Progress()))["sweep"]["figures"]["Best age"]
    assert (ages[0], ages[-1]) == pytest.approx((69.2897, 61.4457), abs=1e-4)


def test_clients_fill_the_study_in():
    for client in (new_client(), *map(example, ("saver", "fast-career", "steady-career"))):
        found = record(solved(**for_client(client)[0]))
        assert client.salary / 2 < found["consumption"] < 3 * client.salary
    assert "still earns a salary" in Inputs.why_not_for(example("retiree"))


def test_a_statements_pension_counts_at_its_worth_and_costs_nothing():
    client = example("saver").changed(notional_capital=50_000, essential_spending=20_000)
    facts, _ = for_client(client)
    deferral = client.average_lifetime.chance_of(65) * np.exp(-0.007 * 20)
    assert facts["payg_wealth"] == pytest.approx(
        4000 * career.annuity_price(client) * deferral, abs=1
    )
    assert (facts["payg_contribution"], facts["subsistence_consumption"]) == (0, 20_000)


@pytest.mark.parametrize("country", [None, "uk", "denmark", "italy"])
@pytest.mark.parametrize(("age", "retirement_age"), [(30, 68), (55, 60), (62, 67)])
def test_the_clients_own_age_is_best_at_the_burden_filled_in(country, age, retirement_age):
    client = new_client(country, age=age, retirement_age=retirement_age)
    found = record(solved(**for_client(client.changed(savings=2 * client.salary))[0]))
    assert found["best_age"] == pytest.approx(retirement_age, abs=0.01)
    assert found["by_salary"]["best_age"][5] == pytest.approx(found["best_age"])


def test_the_advised_plans_gain_stands_beside_the_study():
    study, client = study_named("retirement-time"), example("saver").changed(paths=200)
    inputs = Inputs.read(for_client(client)[0])
    answer = answer_for(study, client, inputs, Formatter(), Progress())
    assert answer.explanation[0].startswith(
        "In the advised plan, retiring at 66 instead of 65 adds"
    )
    assert "simpler world" in answer.left_out


def test_any_inputs_give_the_best_age_or_name_an_input():
    random, refused = np.random.default_rng(7), []
    for _ in range(150):
        values = {
            name: random.choice([low, high, *random.uniform(low, high, 2)])
            for name, kind in Inputs.sweepable().items()
            for low, high in [(kind.minimum, kind.maximum)]
        }
        salary = random.choice([1e-5, 4e4, 1e13])
        values |= {name: salary * random.choice([0, 1e-200, *random.random(3)]) for name in MONEY}
        values |= {"salary": salary, "funded_wealth": random.choice([-salary, 0, salary, 1e13])}
        ages = ("current_age", "earliest_retirement_age", "latest_retirement_age")
        values |= zip(ages, sorted(values[name] for name in ages), strict=True)
        try:
            result = solved(**values, payg_treatment=random.choice(["pooled", "separate"]))
        except InputError as refusal:
            refused.append(refusal.field)
            continue
        json.dumps(record(result), allow_nan=False)
        assert "nan" not in present(result, Formatter()).headline.lower()
        finer = Prospects.at(result.inputs, np.linspace(*result.monthly.ages[[0, -1]], 501))
        assert finer.utility.max() <= result.best.utility + 1e-12 * abs(result.best.utility)
    assert len(refused) < 75
    assert set(refused) <= set(Inputs.model_fields)


def test_a_new_client_fills_the_study_in_after_any_edit():
    assert not Inputs.why_not_for(new_client("uk").changed(age=50))
