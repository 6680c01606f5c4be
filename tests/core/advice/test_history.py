import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from core import api
from core.assumptions.history import built_in_history
from core.errors import InputError
from core.household.client import Client
from tests.support import BANDS, ONE, TWO, compute, market_of, pdf_pages, present

SCRIPT = runpy.run_path(str(Path(__file__).parents[3] / "packaging" / "compute_history.py"))
US, QUICK = built_in_history("us"), ONE | {"paths": 200}
LEVEL = {"kind": "income", "amount": 9000, "from_age": 65, "indexation": 0}


def steady(years=range(1900, 1990), inflation=0.02):
    rates = {name: [0.05] * len(years) for name in ("stocks", "bonds")}
    return {"years": list(years), "inflation": [inflation] * len(years)} | rates


@pytest.mark.parametrize(
    ("kind", "mean", "deviation", "years"),
    [
        ("stocks", 0.068662, 0.178741, (-0.380279, -0.293908, -0.356486)),
        ("bonds", 0.023156, 0.086068, (0.120502, -0.072143, 0.134230)),
    ],
)
def test_the_us_series(kind, mean, deviation, years):
    growth = US.real_growth(kind)
    assert np.exp(np.log(growth).mean()) - 1 == pytest.approx(mean, abs=1e-6)
    assert growth.std(ddof=1) == pytest.approx(deviation, abs=1e-6)
    assert growth[np.array([1931, 1974, 2008]) - 1871] - 1 == pytest.approx(years, abs=1e-6)


def test_the_swedish_series_and_a_bonds_return():
    growth = [built_in_history("sweden").real_growth(kind) for kind in ("stocks", "bonds")]
    assert np.exp(np.log(growth).mean(axis=1)) - 1 == pytest.approx([0.059147, 0.025923], abs=1e-6)
    assert SCRIPT["bond_returns"](pd.Series([0.05, 0.06]))[0] == pytest.approx(
        -0.01801692, abs=1e-8
    )


def test_the_shipped_series_are_what_the_script_computes(shared_data):
    assert SCRIPT["united_states"](shared_data / "returns") == US
    assert SCRIPT["sweden"](shared_data / "returns") == built_in_history("sweden")


@pytest.mark.parametrize(
    ("history", "stocks", "rate", "worst", "lasts", "starts"),
    [
        ("us", 0.5, 0.036364, 1966, 117, 123),
        ("us", 0.6, 0.036924, 1966, 118, 123),
        ("us", 0.75, 0.037567, 1966, 119, 123),
        ("sweden", 0.6, 0.027569, 1913, 93, 109),
    ],
)
def test_the_fixed_rule(history, stocks, rate, worst, lasts, starts):
    result = api.run(
        "history", QUICK | {"history": history, "current_stock_share": stocks, "fee": 0}
    )
    assert result["rule"] == {
        "safe_withdrawal": pytest.approx(rate, abs=1e-6),
        "worst_start": worst,
        "starts": starts,
        "four_percent_lasts": lasts,
    }
    assert np.shape(result["spending"]) == (starts, len(result["ages"])) == (starts, 30)


def test_the_safe_withdrawal_just_empties_the_savings():
    rule, left = compute("history", QUICK, current_stock_share=1, fee=0.01).rule, 1.0
    for growth in US.real_growth("stocks")[rule.worst_start - 1871 :][:30]:
        left = (left - rule.safe_withdrawal) * growth * 0.99
    assert left == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    "client",
    [
        ONE | {"product": "pooled", "income_floor": 20_000, "lump_sum_share": 0.2},
        ONE | {"age": 55, "purchase_share": 0.5, "purchase_age": 70, "purchase_indexation": 0},
        ONE | {"wanted_spending": 40_000, "money_terms": "future", "return_tax": 0.2},
        TWO | BANDS | {"flows": [LEVEL, {"kind": "expense", "amount": 9000, "from_age": 70}]},
        TWO | {"country": "denmark", "state_pension": None, "savings": 4e6, "payout_years": 20},
    ],
)
def test_a_history_without_risk_gives_the_plans_own_path(client):
    assumptions = market_of((0.01, 0), (0.03, 0))
    result = compute("history", client, assumptions=assumptions, history=steady(), paths=100)
    planned = result.plan.spending.p50[: len(result.spending), None]
    assert_allclose(result.spending, np.broadcast_to(planned, result.spending.shape), 1e-5)


def test_each_start_meets_its_own_years_even_after_a_purchase():
    client = QUICK | {"purchase_share": 0.5, "purchase_age": 70, "history_means": "raw"}
    result = compute("history", client, min_weights=[0, 1], fee=0)
    start = result.starts.years.index(1929)
    savings, draws = result.savings[:, start], result.spending[:, start] - 12_000
    assert_allclose(savings[1:5], (savings - draws)[:4] * US.real_growth("stocks")[58:62], 1e-5)
    annuity = 0.5 * savings[5] * result.plan.ledger.annuity.rate
    kept = 0.5 * savings[5] - (draws[5] - annuity)
    assert savings[6] == pytest.approx(kept * US.real_growth("stocks")[63], rel=1e-4)


def test_a_level_income_loses_that_historys_inflation():
    result = compute("history", QUICK, savings=0, flows=[LEVEL])
    prices = np.prod(1 + np.array(US.inflation[1966 - 1871 :][:15]))
    assert result.spending[15, result.starts.years.index(1966)] == pytest.approx(
        12_000 + 9000 / prices
    )


def test_the_means_are_the_assumed_ones_unless_raw():
    shifted, raw = (
        np.log1p(
            compute("history", QUICK, history_years=1, history_means=each).stock_returns
        ).mean()
        for each in ("assumed", "raw")
    )
    assert (shifted, raw) == pytest.approx((0.055 - 0.18**2 / 2, np.log(1.068662)), abs=1e-6)


def test_a_short_history_wraps_round_and_says_so():
    shown = present("history", QUICK, history=steady(range(1980, 2020)))
    assert "wraps round" in shown.warnings[-1]
    assert len(compute("history", QUICK, history=steady(range(1980, 2020))).starts.years) == 40


def test_a_gap_costs_its_starts_and_names_them():
    years = [year for year in range(1900, 2020) if year != 1950]
    shown = present("history", QUICK, history=steady(years))
    assert shown.warnings[-1] == "Gaps in the data cost the starts of 1921 to 1950."
    with pytest.raises(InputError, match="costs that start"):
        compute("history", QUICK, history=steady(years), history_start=1930)
    with pytest.raises(InputError, match="no stretch of 30 years"):
        compute("history", QUICK, history=steady(range(1900, 1990, 2)))


def test_a_start_can_be_followed():
    shown = present("history", QUICK, history_start=1929)
    assert shown.explanation[0].startswith("The start of 1929 lags most at")
    assert shown.tables[0].columns[0].values[:2] == [1929, 1930]
    with pytest.raises(InputError, match="from 1871 to 1993"):
        compute("history", QUICK, history_start=2010)


def test_it_is_stored_with_the_client_and_printed(tmp_path):
    own = Client.read(QUICK | {"history": steady()})
    assert Client.read(own.model_dump(mode="json")) == own
    assert Client().model_dump(mode="json")["history"] == "us"
    api.write_report(
        QUICK | {"history": "sweden", "report_sections": ["history"]}, tmp_path / "a.pdf"
    )
    text = " ".join(pdf_pages(tmp_path / "a.pdf"))
    for words in ("The worst start, 19", "may be too kind", "Waldenström"):
        assert words in text
