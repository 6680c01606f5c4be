import math

import numpy as np
import pytest

from core import api
from core.assumptions.countries.facts import Bends
from core.assumptions.tax import TaxRules
from tests.support import RETIREE, SAVER, market_of, plan_for

QUICK = SAVER | {"paths": 500, "income_tax_bands": "0: 20%; 30000: 40%", "lump_sum_share": 0.1}
INDEX = 1.02 ** np.arange(75)


def in_both_terms(model, client=QUICK):
    return (api.run(model, client | {"money_terms": terms}) for terms in ("today", "future"))


def test_each_band_taxes_its_own_slice():
    rules = TaxRules(income_tax_bands="28000: 35%; 10000: 23%")
    tax = Bends().in_bands(rules.income_tax_bands, np.array([5000, 28_000, 38_000]))
    assert tax == pytest.approx([0, 4140, 7640])


def test_income_after_tax_follows_the_bands():
    result = api.run("lifetime-plan", RETIREE | {"income_tax_bands": [[0, 0.2], [30_000, 0.4]]})
    gross = result["income"]["p50"][0]
    assert result["income_after_tax"]["mean"][0] == pytest.approx(24_000 + 0.6 * (gross - 30_000))


def test_tax_on_a_sure_return_is_a_lower_return():
    taxed = plan_for(RETIREE, assumptions=market_of((0.03, 0), (0.03, 0)), return_tax=0.25)
    nominal_gain = math.exp(0.03) * 1.02 - 1
    net = math.log((1 + 0.75 * nominal_gain) / 1.02)
    untaxed = plan_for(RETIREE, assumptions=market_of((net, 0), (net, 0)))
    assert taxed.income.p50 == pytest.approx(untaxed.income.p50, rel=1e-4)


def test_tax_shares_the_risk_so_the_plan_holds_more_stocks():
    stocks = [plan_for(RETIREE, return_tax=tax).allocation[0, 2:].sum() for tax in (0, 0.3)]
    assert stocks[1] > 1.2 * stocks[0]


@pytest.mark.parametrize("model", ["lifetime-plan", "closed-form"])
def test_a_plan_in_future_money_is_the_same_plan(model):
    today, future = in_both_terms(model)
    assert future["allocation"] == today["allocation"]
    for series in {"income", "income_after_tax", "death_sum", "savings"} & set(today):
        for part, values in today[series].items():
            assert future[series][part] == pytest.approx(INDEX * values)


def test_the_gap_in_future_money():
    today, future = in_both_terms("pension-gap")
    for key in ("old_pension", "new_pension"):
        assert future[key] == pytest.approx(INDEX[20] * today[key])
    assert future["fund_target"] == pytest.approx(INDEX[:21] * today["fund_target"])
    assert future["fund"]["p5"] == pytest.approx(INDEX[:21] * today["fund"]["p5"])
    assert future["share_closed"] == pytest.approx(today["share_closed"])
    for now, then in zip(today["by_retirement_age"], future["by_retirement_age"], strict=True):
        index = INDEX[now["retirement_age"] - 45]
        assert then["total_pension"]["p50"] == pytest.approx(index * now["total_pension"]["p50"])


def test_future_money_changes_no_advice():
    today, future = in_both_terms("comparison")
    assert future["gain"] == today["gain"]
    current = today["current"]["income"]["p50"]
    assert future["current"]["income"]["p50"] == pytest.approx(INDEX * current)
    today, future = in_both_terms("goal-seek")
    assert future == today | {
        "goal": pytest.approx(INDEX[today["age"] - 45] * today["goal"]),
        "lasting_income": pytest.approx(INDEX[20] * today["lasting_income"]),
        "gap": future["gap"],
        "warnings": future["warnings"],
    }
    today, future = in_both_terms("stress-tests")
    assert future["loss_chance_for_life"] == today["loss_chance_for_life"]
