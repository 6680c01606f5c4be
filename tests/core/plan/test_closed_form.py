import numpy as np
import pytest
from numpy.testing import assert_allclose

from core.errors import InputError
from core.household.client import Client
from core.household.health import own_lifetime
from tests.support import RETIREE, SAVER, compute, market_of, plan_for

TABLE_1 = RETIREE | {"state_pension": 0}


@pytest.mark.parametrize(
    ("invest", "aversion", "impatience", "rates", "income"),
    [
        ("safe", 5, 0.007, (3.8, 4.4, 5.3, 6.4, 7.8, 9.6), 24.8),
        ("safe", 5, 0.04, (4.2, 4.8, 5.6, 6.7, 8.1, 9.9), None),
        ("safe", 5, -0.02, (3.5, 4.1, 5.0, 6.1, 7.5, 9.3), None),
        ("optimal", 5, 0.119, (6.2, 6.8, 7.5, 8.5, 9.8, 11.4), 40.5),
        ("optimal", 5, 0.15, (6.7, 7.2, 8.0, 8.9, 10.2, 11.7), None),
        ("optimal", 5, 0.04, (5.1, 5.7, 6.5, 7.6, 8.9, 10.6), None),
        ("optimal", 3, 0.132, (8.1, 8.6, 9.3, 10.2, 11.3, 12.7), 52.9),
    ],
)
def test_table_1(invest, aversion, impatience, rates, income):
    result = compute(
        "closed-form", TABLE_1, invest=invest, risk_aversion=aversion, impatience=impatience
    )
    assert_allclose(100 / result.annuity_factor[:26:5], rates, atol=0.05)
    if income:
        assert result.income[0] / 1000 == pytest.approx(income, abs=0.05)


def test_published_weights_and_lifetimes():
    weights = compute("closed-form", TABLE_1).allocation[0]
    assert_allclose(100 * weights, (10.7, 49.0, 27.9, 12.3), atol=0.05)
    for multiple, age in ((1, 89.1), (5, 78.7)):
        lifetime = own_lifetime(Client(age=65, mortality_multiple=multiple))
        assert lifetime.expected_age == pytest.approx(age, abs=0.05)


@pytest.mark.parametrize(("invest", "published"), [("safe", 0.007), ("optimal", 0.119)])
def test_a_level_income_needs_the_papers_impatience(invest, published):
    result = compute("closed-form", TABLE_1, impatience=None, invest=invest)
    assert result.impatience == pytest.approx(published, abs=0.0005)
    assert_allclose(result.income, result.income[0])


def test_the_lifetime_plan_comes_close_when_no_limit_binds():
    client = SAVER | {"savings": 2e6, "assumptions": market_of((0.007, 0), (0.05, 0.2))}
    exact, plan = compute("closed-form", client), plan_for(client)
    assert_allclose(plan.allocation[0], exact.allocation[0], atol=0.005)
    # Paying yearly in advance, not continuously, adds half a payment to the annuity factor.
    in_advance = exact.income / (1 + 0.5 / exact.annuity_factor[20])
    assert_allclose(plan.income.mean[20:40], in_advance[20:40], rtol=0.005)


def test_no_savings_give_finite_weights():
    assert np.isfinite(compute("closed-form", SAVER, savings=0).allocation).all()


def test_other_death_sum_rules_are_refused():
    with pytest.raises(InputError, match="death_sum"):
        compute("closed-form", RETIREE, death_sum="savings")


def test_a_retirement_that_the_client_cannot_live_to_is_named():
    frail = {"mortality": {"law": "gompertz-makeham", "modal_age": 60}, "mortality_multiple": 50}
    wishes = {"age": 80, "retirement_age": 100, "risk_aversion": 1, "death_sum": "none"}
    with pytest.raises(InputError, match=r"retirement_age: .* cannot live to that age"):
        compute("closed-form", RETIREE, **frail, **wishes)
