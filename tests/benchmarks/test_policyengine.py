"""UK tax against an independent calculator, after `pip install policyengine-uk`."""

import itertools

import numpy as np
import pytest

from core import api

policyengine = pytest.importorskip("policyengine_uk")
REGIONS = [("england", "LONDON"), ("scotland", "SCOTLAND")]
INCOMES = [*np.linspace(0, 200_000, 81), 12_570, 14_100, 50_270, 125_140, 131_000]


@pytest.mark.parametrize(("region", "theirs"), REGIONS)
def test_income_tax_agrees_to_the_penny(region, theirs):
    # Below pension age, so that neither a State Pension nor a winter fuel payment is added.
    people = {
        f"p{index}": {"age": {2026: 60}, "private_pension_income": {2026: float(income)}}
        for index, income in enumerate(INCOMES)
    }
    situation = {
        "people": people,
        "benunits": {name: {"members": [name]} for name in people},
        "households": {name: {"members": [name], "region": {2026: theirs}} for name in people},
    }
    expected = policyengine.Simulation(situation=situation).calculate("income_tax", 2026)
    given = {"country": "uk", "region": region, "valuation_year": 2026}
    ours = [api.run("net-income", given | {"pension_income": each})["tax"] for each in INCOMES]
    print(f"\n{region}: at most {np.abs(ours - expected).max():.3f} apart at {len(ours)} incomes")
    assert ours == pytest.approx(expected, abs=0.01)


def taxes_of(households, region):
    """Each household is a list of its members' variables. Two are married."""
    people = {
        f"p{index}_{place}": {name: {2026: value} for name, value in person.items()}
        for index, members in enumerate(households)
        for place, person in enumerate(members)
    }
    groups = {
        f"h{index}": {"members": [f"p{index}_{place}" for place in range(len(members))]}
        for index, members in enumerate(households)
    }
    situation = {
        "people": people,
        "benunits": {
            name: group | {"is_married": {2026: len(group["members"]) == 2}}
            for name, group in groups.items()
        },
        "households": {name: group | {"region": {2026: region}} for name, group in groups.items()},
    }
    simulation = policyengine.Simulation(situation=situation)
    taxes = ("income_tax_before_winter_fuel_payment_charge", "national_insurance")
    return sum(np.array(simulation.calculate(name, 2026, map_to="household")) for name in taxes)


def assert_agree(cases, expected, region):
    given = {"country": "uk", "region": region, "valuation_year": 2026}
    ours = np.array([api.run("net-income", given | case)["tax"] for case in cases])
    gaps = np.abs(ours - expected)
    print(f"\n{region}: at most {gaps.max():.3f} apart in {len(ours)}, at {cases[gaps.argmax()]}")
    assert ours == pytest.approx(expected, abs=1)


@pytest.mark.parametrize(("region", "theirs"), REGIONS)
@pytest.mark.parametrize("source", ["employment_income", "self_employment_income"])
@pytest.mark.parametrize("age", [50, 70])
def test_pay_agrees_to_the_pound(region, theirs, source, age):
    households = [[{"age": age, source: float(pay), "state_pension": 0}] for pay in INCOMES]
    person = {"age": age, "self_employed": source == "self_employment_income"}
    assert_agree([person | {"pay": pay} for pay in INCOMES], taxes_of(households, theirs), region)


@pytest.mark.parametrize(("region", "theirs"), REGIONS)
@pytest.mark.parametrize(
    ("name", "source"), [("pension_income", "private_pension_income"), ("pay", "employment_income")]
)
def test_the_marriage_allowance_agrees_to_the_pound(region, theirs, name, source):
    incomes = [0, 6000, 11_310, 11_900, 12_500, 12_600, 13_000, 13_830, 15_000, 16_000, 30_000]
    incomes += [43_662, 43_663, 50_270, 50_271, 60_000, 110_000]
    pairs = list(itertools.product(incomes, repeat=2))
    households = [[{"age": 60, source: float(each)} for each in pair] for pair in pairs]
    couple = {"age": 60, "partner_age": 60, "marital_status": "married"}
    cases = [couple | {name: one, f"partner_{name}": other} for one, other in pairs]
    assert_agree(cases, taxes_of(households, theirs), region)
