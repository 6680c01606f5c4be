"""UK income tax against an independent calculator, after `pip install policyengine-uk`."""

import numpy as np
import pytest

from core import api

policyengine = pytest.importorskip("policyengine_uk")
INCOMES = [*np.linspace(0, 200_000, 81), 12_570, 14_100, 50_270, 125_140, 131_000]


@pytest.mark.parametrize(("region", "theirs"), [("england", "LONDON"), ("scotland", "SCOTLAND")])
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
