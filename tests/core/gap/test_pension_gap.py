import json
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from core.errors import InputError
from core.gap import presenter as pension_gap_presenter
from core.gap.shortfall import Outlook
from core.text.formatting import Formatter
from tests.support import compute, plan_for, present, random_client

BASE = {"age": 30, "savings": 1, "salary": 1, "annuity_price": 17.875}
BASE |= {"safe_rate": 0.015, "risky_drift": 0.06, "risky_volatility": 0.12}
EXPONENTIAL = BASE | {"salary_growth": 0.06, "contribution_rate": 0.1}
LINEAR = BASE | {"salary_path": "linear", "salary_growth": 0.08, "contribution_rate": 0.04}


def gap_for(base, **changes):
    return compute("pension-gap", base, **changes)


@pytest.mark.parametrize(
    ("client", "pensions", "required", "points", "levels", "totals"),
    [
        (
            EXPONENTIAL,
            (5.716, 2.657),
            0.0776,
            (0.12037, 0.06451, 0.01049),
            (2.290, 7.452, 18.911, 40.524),
            (3.580, 4.015, 4.481, 5.137, 5.491),
        ),
        (
            LINEAR,
            (2.66, 1.936),
            0.0486,
            (0.07687, 0.03436, 0.01371),
            (1.394, 3.070, 6.001, 10.400),
            (2.298, 2.515, 2.589, 2.617, 2.637),
        ),
    ],
)
def test_check_values(client, pensions, required, points, levels, totals):
    gap = gap_for(client)
    assert_allclose((gap.shortfall.target, gap.shortfall.state_pension), pensions, atol=5e-4)
    assert gap.shortfall.required_return == pytest.approx(required, abs=5e-5)
    assert_allclose([curve.point for curve in gap.break_evens], points, atol=5e-6)
    assert_allclose(gap.strategy.levels[::260], levels, atol=5e-4)
    assert_allclose(gap.total_pension.percentiles, totals, rtol=0.01)


@pytest.mark.parametrize(
    ("age", "price", "pensions"),
    [
        (60, 20.95, (3.63, 1.57, 2.04, 1.26)),
        (63, 19.11, (4.78, 2.15, 2.4, 1.63)),
        (67, 16.64, (6.81, 3.29, 2.93, 2.3)),
        (70, 14.81, (8.82, 4.56, 3.36, 2.98)),
    ],
)
def test_table_2(age, price, pensions):
    found = []
    for client in (EXPONENTIAL, LINEAR):
        shortfall = gap_for(client, retirement_age=age, annuity_price=price).shortfall
        found += [shortfall.target, shortfall.state_pension]
    assert_allclose(found, pensions, atol=0.005)


def test_retiring_at_70_the_safe_asset_is_enough():
    gap = gap_for(LINEAR, retirement_age=70, annuity_price=14.81)
    assert gap.shortfall.outlook is Outlook.SAFE_IS_ENOUGH
    assert_allclose(gap.total_pensions, 3.464, atol=0.002)


@pytest.mark.parametrize("discount", [0.03, 0.0, 0.2])
def test_the_level_solves_the_papers_equations(discount):
    """With no discount, these rates make A = 0, where the printed closed forms divide by zero."""
    r, mu, sigma = 0.02, 0.06, 0.2
    changes = {"safe_rate": r, "risky_volatility": sigma, "loss_discount": discount}
    gap = gap_for(LINEAR | changes)
    a = discount + ((mu - r) / sigma) ** 2 - 2 * r
    required = gap.shortfall.required_return

    def slopes(t, state):
        alpha, beta, target = state
        paid = 0.04 * (1 + 0.08 * t)
        return (
            a * alpha - 1,
            (a + r) * beta + 2 * target - 2 * paid * alpha,
            required * target + paid,
        )

    final = gap.shortfall.fund_needed
    solution = solve_ivp(
        slopes, (35, 0), (1, -2 * final, final), t_eval=range(35, -1, -1), rtol=1e-9
    )
    alpha, beta, _ = solution.y[:, ::-1]
    assert_allclose(gap.strategy.levels[::26], -beta / (2 * alpha), rtol=1e-4)


def test_a_mid_career_client_continues_the_same_career():
    capital = 0.33 * (math.exp(0.06 * 20) - math.exp(0.015 * 20)) / 0.045
    later = {"age": 50, "salary": math.exp(1.2), "years_worked": 20, "notional_capital": capital}
    shortfall = gap_for(EXPONENTIAL | later).shortfall
    assert_allclose((shortfall.target, shortfall.state_pension), (5.716, 2.657), atol=5e-4)


def test_other_targets_and_state_pensions():
    assert gap_for(LINEAR, replacement_ratio=0.5).shortfall.target == pytest.approx(1.9)
    assert gap_for(LINEAR, target_amount=3, state_pension=1).shortfall.gap == 2
    statutory = gap_for(LINEAR, conversion="statutory").shortfall.state_pension
    assert statutory == pytest.approx(1.936 * 17.875 * 0.05166, abs=0.001)


@pytest.mark.parametrize("changes", [{}, {"conversion": "statutory"}, {"state_pension": 1.5}])
def test_the_plan_uses_the_same_state_pension(changes):
    pension = gap_for(LINEAR | changes).shortfall.state_pension
    assert plan_for(LINEAR | changes).secure_income[35] == pension


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"state_pension": 3}, "safe asset is enough"),
        ({"savings": 0, "contribution_rate": 0}, "Nothing is saved"),
        ({"age": 70, "target_amount": 3}, "no years left"),
    ],
)
def test_cases_without_a_required_return_are_explained(changes, words):
    assert gap_for(LINEAR | changes).shortfall.required_return is None
    assert words in present("pension-gap", LINEAR | changes).explanation[0]


def test_an_empty_fund_starts_wholly_at_risk():
    assert gap_for(LINEAR, savings=0).risky_share.p5[0] == 1


@pytest.mark.parametrize("seed", range(80))
def test_any_client_gets_finite_ordered_results(seed):
    try:
        gap = gap_for(random_client(seed))
    except InputError as error:
        assert error.field in ("risky_drift", "risky_volatility")  # noqa: PT017
        return
    json.dumps(pension_gap_presenter.record(gap), allow_nan=False)
    assert pension_gap_presenter.present(gap, Formatter()).charts
    assert (gap.total_pensions >= gap.shortfall.state_pension).all()
    assert (np.diff(gap.fund.percentiles) >= 0).all()
    assert gap.risky_share.p5.min() >= 0
    assert gap.risky_share.p95.max() <= 1
