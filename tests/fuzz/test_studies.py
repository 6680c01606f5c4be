"""Any input to a study gives a finite answer that keeps its invariants, or names an input."""

import math

import numpy as np
import pytest

from core.studies.catalogue import STUDIES
from core.studies.objectives.inputs import ObjectivesInputs
from tests.fuzz.any_input import draw_number, seeds
from tests.fuzz.first_answer import are_chances, first_answer, is_a_fan, never_falls

FEW_PATHS = {"paths": 100}


def weights_sum_to_one(record):
    weights = [value for key, value in record.items() if key.endswith("_weight")]
    return math.fsum(weights) == pytest.approx(1, abs=1e-12 * max(map(abs, weights)))


@pytest.mark.parametrize("seed", seeds(8))
def test_buyout(seed):
    inputs, found = first_answer("buyout", seed, FEW_PATHS)
    funding, provisions = inputs.funding_level, found["provisions_level"]
    assert 0 <= found["relative_loss"] <= (1 - funding) ** 2 * (1 + 1e-12)
    assert inputs.minimum_funding * provisions <= found["wind_up_threshold"] <= provisions <= 1
    if inputs.insurer_life_expectancy > inputs.sponsor_life_expectancy:  # Equal is the limit.
        assert found["wind_up_threshold"] < provisions < 1
    chances = [0, found["wind_up_probability"], found["eventual_wind_up_probability"], 1]
    assert never_falls(chances)
    sharpe_ratio = (inputs.stock_return - inputs.interest_rate) / inputs.stock_volatility
    impatience = inputs.discount_rate + 2 * inputs.deficit_payment_rate + sharpe_ratio**2
    if impatience != pytest.approx(2 * inputs.interest_rate):
        assert (found["exponent"] > 1) == (2 * inputs.interest_rate > impatience)


@pytest.mark.parametrize("seed", seeds(8))
def test_generational_fairness(seed):
    inputs, found = first_answer("generational-fairness", seed, FEW_PATHS)
    for design in found["designs"]:
        assert never_falls([0, design["fairness_two_sided"], design["fairness"], 1])
        assert are_chances(*(design[f"efficiency_{kind}"] for kind in ("low", "full", "joint")))
        assert min(design["mean_low"], design["mean_full"]) > 0
        if inputs.guarantee_rule == "standard":
            paid = np.exp(inputs.contribution_growth * np.arange(inputs.horizon_years + 1)).sum()
            assert never_falls([paid, min(design["mean_low"], design["mean_full"])])
    assert not all(design["dominated"] for design in found["designs"])
    if timing := found["bonus_timing"]:
        assert never_falls([0, *timing.pop("gap_at_most"), 1])
        assert are_chances(*(chance for chance in timing.values() if chance is not None))


@pytest.mark.parametrize("seed", seeds(8))
def test_longevity_hedge(seed):
    inputs, found = first_answer("longevity-hedge", seed, FEW_PATHS)
    assert weights_sum_to_one(found)
    assert min(found["contributions_value"], found["guarantee_value"]) >= 0
    assets = (inputs.fund or inputs.initial_fund) + found["contributions_value"]
    assert 0 < found["surplus"] == pytest.approx(assets - found["guarantee_value"])
    if futures := found.get("simulation"):
        assert futures["final_surplus"]["p5"] >= 0
        assert all(is_a_fan(futures[key]) for key in ("fund", "guarantee", "final_surplus"))
    else:
        assert found["contributions_value"] == 0


def one_fund(values, random):
    """Stakes that add up, and an aversion for each; and every objective as often as the first."""
    declarations = ObjectivesInputs.declarations()
    stakes = np.array(values.get("stakes", [0.5, 0.5]))
    return {
        "objective": str(random.choice(list(declarations["objective"].options))),
        "stakes": np.maximum(stakes / stakes.sum(), 1e-6).tolist(),
    } | {
        name: [draw_number(declarations[name], random) for _ in stakes]
        for name in ("absolute_aversions", "variance_aversions", "relative_aversions")
        if name in values or len(stakes) != 2
    }


@pytest.mark.parametrize("seed", seeds(24))
def test_objectives(seed):
    inputs, found = first_answer("objectives", seed, adjust=one_fund)
    growth = math.exp(inputs.interest_rate * inputs.horizon)
    assert never_falls([inputs.initial_wealth * growth, found["mean"]])
    assert found["sd"] >= 0
    assert is_a_fan(found["final_wealth"])
    assert are_chances(found["negative_wealth_probability"])
    if "target" in found:
        assert never_falls([found["final_wealth"]["p95"], found["target"]])
    if inputs.objective == "habit":
        assert never_falls([*found["glide_path"]["stock_share"][::-1], found["long_run_share"]])
    if inputs.is_collective:
        assert never_falls([found["ce_group"], found["ce_alone"]])
        assert min(found["loss_share"]) >= 0
    if inputs.objective == "power_collective":
        aversions = inputs.relative_aversions
        assert never_falls([min(aversions), found["effective_aversion"], max(aversions)])


@pytest.mark.parametrize("seed", seeds(8))
def test_payg_mix(seed):
    inputs, found = first_answer("payg-mix", seed, FEW_PATHS)
    assert min(found["surplus"], found["payg_unit_value"], found["annuity_factor"]) > 0
    assert found["consumption"] >= inputs.subsistence_consumption
    assert are_chances(found["chance_funded_negative"])
    by_age = found["by_age"]
    assert by_age["payg_unit_value"][-1] == pytest.approx(1)
    assert never_falls([inputs.subsistence_consumption, min(by_age["consumption"]["p5"])])
    assert all(is_a_fan(by_age[key]) for key in ("consumption", "funded_account", "payg_account"))


@pytest.mark.parametrize("seed", seeds(8))
def test_retirement_time(seed):
    inputs, found = first_answer("retirement-time", seed)
    assert inputs.earliest_retirement_age <= found["best_age"] <= inputs.latest_retirement_age
    assert found["surplus"] > 0
    assert all(cost >= 0 for cost in found["by_age"]["cost"] if cost is not None)
    assert found["consumption"] + inputs.minimum_bequest == pytest.approx(
        found["bequest"] + inputs.subsistence_consumption
    )
    ages = [age for age in found["by_work_aversion"]["best_age"] if age is not None]
    assert never_falls(ages[::-1])


@pytest.mark.parametrize("seed", seeds(6))
def test_shared_drawdown(seed):
    inputs, found = first_answer("shared-drawdown", seed, FEW_PATHS)
    assert weights_sum_to_one(found)
    assert found["lifetime"]["survival"][0] == pytest.approx(1)
    assert min(found["annuity_factor"], found["withdrawal"]) > 0
    if inputs.risk_sharing_weight == 0:
        assert found["withdrawal_divisor"] == pytest.approx(found["annuity_factor"])
    for strategy in ("hedged", "unhedged"):
        pot = found["simulation"][strategy]["pot"]
        assert min(pot["p5"]) >= 0
        assert is_a_fan(pot)


@pytest.mark.parametrize("seed", seeds(4))
def test_with_profits(seed):
    inputs, found = first_answer("with-profits", seed, FEW_PATHS)
    exact, yearly = found["exact"], found["complex_contract"]
    assert are_chances(exact["bonus_probability"], found["approximation"]["bonus_probability"])
    assert are_chances(found["bonus_probability_by_year"], found["cost_of_risk"])
    assert 0 < exact["ce_bonus"] <= exact["optimal_ce_bonus"] * (1 + 1e-6)
    assert never_falls([0, *found["stationary_funding"]["exact"], 1])
    paid = np.exp(inputs.contribution_growth * np.arange(inputs.horizon_years + 1)).sum()
    assert never_falls([paid, min(yearly["mean_benefit"], yearly["ce_benefit"])])
    for contract in (exact, found["approximation"], yearly):
        assert 0 < contract["optimal_risk"] < 2 * inputs.market_price_of_risk


@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.parametrize("study", STUDIES, ids=lambda study: study.name)
def test_sweep(study, seed):
    def any_sweep(values, random):
        numbers = study.inputs.sweepable()
        name = str(random.choice([name for name in numbers if name != "paths"]))
        start, end = sorted(draw_number(numbers[name], random) for _ in range(2))
        return {"sweep": {"input": name, "start": start, "end": end}}

    fixed = FEW_PATHS if "paths" in study.inputs.model_fields else {}
    inputs, found = first_answer(study.name, seed, fixed, any_sweep)
    values = found["sweep"]["values"]
    assert (values[0], values[-1]) == (inputs.sweep.start, inputs.sweep.end)
    assert all(len(series) == len(values) for series in found["sweep"]["figures"].values())
