"""A one-pot client who has none of the later inputs keeps the figures that version 0.2.0 gave."""

import pytest

from core import api

SINGLE = {"date_of_birth": "1960-11-20", "retirement_age": 66}


def couple(unit):
    return {
        **{"date_of_birth": "1972-02-10", "partner_date_of_birth": "1975-07-20"},
        **{"partner_salary": 30_000 * unit, "partner_savings": 50_000 * unit},
        **{"free_savings": 40_000 * unit, "lump_sum_share": 0.2},
    }


@pytest.mark.parametrize(
    ("country", "unit", "household", "figures"),
    [
        ("uk", 1, SINGLE, (21_587.91, 21_905.33, 150_542.98)),
        ("uk", 1, couple(1), (39_519.57, 41_904.85, 460_231.15)),
        ("denmark", 9, SINGLE, (185_123.70, 189_695.01, 948_764.88)),
        ("denmark", 9, couple(9), (273_858.25, 289_516.38, 1_024_328.98)),
        ("italy", 1, SINGLE, (8603.33, 9613.61, 138_613.74)),
    ],
)
def test_the_figures_stay(country, unit, household, figures):
    values = {"country": country, "savings": 300_000 * unit, "salary": 45_000 * unit}
    values |= {"plan_date": "2026-12-21", "retirement_age": 67, "paths": 200}
    result = api.run("lifetime-plan", values | household)
    later = (result[name]["p50"][20] for name in ("spending", "death_sum_after_tax"))
    assert (result["sure_income"], *later) == pytest.approx(figures, rel=1e-5)
    assert not any(result["inheritance_tax"]["p95"])
