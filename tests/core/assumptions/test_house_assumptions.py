"""The insurer's margin and the state-pension rules, through every model that uses them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from core import api
from core.assumptions.sets import built_in
from core.closed_form import model as closed_form
from core.household import career
from core.household.client import Client
from core.household.health import own_lifetime
from core.mortality.lifetime import Lifetime
from core.plan.ledger.annuity import Annuity
from core.plan.ledger.one_pot import PotLedger
from core.tree.stages import Schedule
from tests.support import RETIREE, SAVER, compute, pdf_pages

MARGIN = 0.2
AT_COST = built_in("konicz-mulvey")
LOADED = AT_COST.changed(insurer_margin=MARGIN)
FIXED = {"death_sum": "fixed", "death_sum_amount": 1000}


def both(values):
    return (Client.read(values | {"assumptions": chosen}) for chosen in (AT_COST, LOADED))


@pytest.mark.parametrize("health", [{}, {"health": "poor"}, {"expected_age": 80}])
def test_the_margin_leaves_the_clients_own_life_alone(health):
    plain, loaded = both(RETIREE | health)
    assert_allclose(own_lifetime(loaded).hazard, own_lifetime(plain).hazard)
    assert_allclose(loaded.insured_lifetime.hazard, (1 - MARGIN) * plain.insured_lifetime.hazard)


@pytest.mark.parametrize("given", [{}, {"annuity_price": 18, "state_pension_age": 68}])
@pytest.mark.parametrize("age", [65, 70])
def test_the_state_takes_no_margin(given, age):
    plain, loaded = (career.retiring_at(client, age) for client in both(given))
    assert career.state_pension(loaded) == career.state_pension(plain)


def test_the_gap_and_the_comparison_buy_dearer_annuities():
    plain, loaded = both(SAVER)
    survival = plain.basis_lifetime.from_age(65).survival ** (1 - MARGIN)
    years = np.arange(len(survival))
    gap = compute("pension-gap", SAVER, assumptions=LOADED, paths=100)
    assert gap.shortfall.annuity_price == pytest.approx(survival @ np.exp(-0.007 * years))
    assert 1 / Annuity.offered(loaded, PotLedger.of(loaded).insured).rate == pytest.approx(
        survival @ np.exp(-0.007 * years)
    )


def test_plan_and_closed_form_lose_the_same_share_of_income():
    client = RETIREE | {"death_sum": "none", "paths": 100}
    plans, forms = (
        [compute(model, client, assumptions=chosen) for chosen in (AT_COST, LOADED)]
        for model in ("lifetime-plan", "closed-form")
    )
    loss = 1 - forms[1].income[0] / forms[0].income[0]
    assert loss > 0.01
    assert 1 - plans[1].income.mean[0] / plans[0].income.mean[0] == pytest.approx(loss, abs=0.002)


@pytest.mark.parametrize("safe_rate", [-0.03, 0, 0.04])
@pytest.mark.parametrize("cover_end_age", [None, 75])
def test_a_fixed_death_sum_is_dearer_by_the_margin(safe_rate, cover_end_age):
    values = RETIREE | FIXED | {"safe_rate": safe_rate, "cover_end_age": cover_end_age}
    plain, loaded = (PotLedger.of(client).guarantees.price for client in both(values))
    assert loaded == pytest.approx((1 + MARGIN) * plain)


def test_the_tree_pays_the_plans_price_for_a_fixed_death_sum():
    _, client = both(RETIREE | FIXED)
    problem = PotLedger.of(client)
    schedule = Schedule.of(client, problem, 0.04, (1, 1, 1))
    payments = [*(stage.fixed_cover_price for stage in schedule.stages), schedule.end.reserve]
    prices = problem.insured.chances[0][:4] * np.exp(-0.007 * np.arange(4))
    assert prices @ payments == pytest.approx(problem.guarantees.price)


def test_the_closed_form_spends_the_savings_exactly_when_the_lives_are_not_in_proportion(
    monkeypatch,
):
    _, client = both(RETIREE)
    insured = client.insured_lifetime.monthly_force
    own = insured + 0.02
    monkeypatch.setattr(closed_form, "own_lifetime", lambda _: Lifetime(own))
    result = compute("closed-form", RETIREE, assumptions=LOADED, invest="safe")
    months, years = (np.arange(len(own)) + 0.5) / 12, np.arange(len(result.income))

    def budget(time, savings):
        force, own_force = (np.interp(time, months, each) for each in (insured, own))
        income = np.interp(time, years, result.income)
        death_sum = client.bequest_years * (own_force / force) ** 0.2 * income
        return (0.007 + force) * savings + 4000 - income - force * death_sum

    path = solve_ivp(budget, (0, 20), [client.savings], t_eval=years[:21], max_step=0.1)
    assert_allclose(result.savings[:21], path.y[0], rtol=0.001)
    assert_allclose(result.death_sum / result.income, 5 * (own / insured)[::12] ** 0.2)


def test_rules_come_from_the_set_unless_the_client_has_their_own():
    rules = {"state_contribution_rate": 0.24, "gdp_growth": 0.0, "accrual_rate": 0.015}
    house = AT_COST.changed(state_pension_rules=rules)
    usual = {"state_contribution_rate": 0.33, "gdp_growth": 0.015, "accrual_rate": 0.02}
    for figure in (career.state_pension, career.target_pension):
        assert figure(Client(assumptions=house)) == figure(Client(assumptions=AT_COST, **rules))
        assert figure(Client(assumptions=house, **usual)) == figure(Client(assumptions=AT_COST))
        assert figure(Client(assumptions=house)) < figure(Client(assumptions=AT_COST))


def test_the_report_shows_what_is_in_use_and_whose_it_is(tmp_path):
    house = LOADED.changed(
        insurer_margin_source={"citation": "Quotes", "review_date": "2031-03-01"},
        tax={"return_tax": 0.2, "source": {"citation": "Tax code"}},
    )
    client = {"assumptions": house, "gdp_growth": 0.01, "paths": 100}
    api.write_report(client | {"report_sections": ["sources"]}, tmp_path / "a.pdf")
    text = " ".join(pdf_pages(tmp_path / "a.pdf"))
    for row in (
        "margin: 20% fewer deaths, in its prices. Source: Quotes; review by 1 March 2031",
        "Tax on returns: 20%. Source: Tax code",
        "GDP growth: 1%. Source: Your adviser",
        "State contribution: 33%. Source: Milazzo",
    ):
        assert row in text
