"""Pay, what is paid in, and exact dates in the plan, against `net-income` and sums by hand."""

import numpy as np
import pytest

from core import api
from core.advice.outlook import take_home
from core.files.client_file import client_from
from core.household import career
from core.household.client import Client
from core.plan.ledger.contracts import earliest_age
from core.plan.model import ledger_of
from core.plan.solver.lives import ALL
from tests.core.plan.account_households import account
from tests.core.plan.either_way import either_way, saved
from tests.support import pdf_pages, plan_for, typed_client

TODAY = {"country": "uk", "plan_date": "2026-12-21", "paths": 100}
WORKER = TODAY | {"age": 50, "retirement_age": 65, "salary": 40_000, "salary_growth": 0}
RETIRED_WITH_A_WORKER = TODAY | {
    **{"age": 70, "state_pension": 0, "marital_status": "unmarried"},
    **{"partner_age": 50, "partner_retirement_age": 65},
}


@either_way
def test_the_state_pension_starts_on_its_day(in_accounts):
    values = TODAY | saved(3e5, in_accounts) | {"date_of_birth": "1960-11-20", "retirement_age": 66}
    result = api.run("lifetime-plan", values)
    paid = np.subtract(result["income"]["mean"], result["draw"]["mean"])
    full = 241.30 * 52
    assert result["state_pension_date"] == "2027-07-20"
    assert paid[0] == pytest.approx(full * 154 / 365, abs=full / 365)  # To 21 December 2027.
    assert paid[1] == pytest.approx(full)


@either_way
def test_a_first_year_that_ends_on_a_birthday_pays_its_part(in_accounts):
    values = TODAY | saved(3e5, in_accounts) | {"date_of_birth": "1960-11-20", "retirement_age": 67}
    parts = ledger_of(client_from(values)).flows.state_pensions[ALL, :2] / (241.30 * 52)
    assert parts == pytest.approx([123 / 334, 1], abs=1 / 334)


@pytest.mark.parametrize(
    ("country", "born", "retires", "earliest"),
    [
        ("uk", "1971-04-05", 56, 55),
        ("uk", "1972-06-01", 55, 55),
        ("uk", "1972-06-01", 56, 57),
        ("uk", "1973-02-01", 55, 55),
        ("uk", "1973-04-06", 55, 57),
        ("denmark", "1958-12-31", 60, 60),
        ("denmark", "1970-01-01", 60, 66),
    ],
)
def test_the_earliest_age_goes_by_the_date_of_birth(country, born, retires, earliest):
    values = TODAY | {"country": country, "date_of_birth": born, "retirement_age": retires}
    pot, accounts = (client_from(values | saved(3e5, each)) for each in (False, True))
    assert earliest_age(pot, 0) == earliest_age(accounts, 0) == earliest
    opens = accounts.age + ledger_of(accounts).contracts[0].opens
    assert max(opens, retires) == max(earliest, retires, accounts.age)


@either_way
@pytest.mark.parametrize(("country", "pay"), [("uk", 4e4), ("denmark", 5e5), ("italy", 4e4)])
@pytest.mark.parametrize("is_self_employed", [False, True])
def test_a_working_partners_pay_is_taxed_as_pay(in_accounts, country, pay, is_self_employed):
    own = {"country": country, "partner_salary": pay, "partner_self_employed": is_self_employed}
    plan = plan_for(RETIRED_WITH_A_WORKER | saved(0.01, in_accounts) | own)
    alone = {"country": country, "valuation_year": 2026, "age": 50, "pay": pay}
    model = api.run("net-income", alone | {"self_employed": is_self_employed})
    assert take_home(plan.client) == pytest.approx(model["net"], abs=1)
    assert not plan.ledger.flows.premiums.any()  # Nobody entered a contribution.
    if not in_accounts:  # Accounts save a part of it.
        assert plan.spending.p50[0] == pytest.approx(model["net"], abs=1)


@either_way
@pytest.mark.parametrize(
    ("salary", "rate", "cost"),
    [(40_000, 0.1, 4000 * 0.8), (80_000, 0.1, 8000 * 0.6), (400_000, 0.2, 80_000 - 60_000 * 0.45)],
    ids=["basic rate", "higher rate", "above the annual allowance"],
)
def test_what_is_paid_in_is_relieved_of_income_tax_only(in_accounts, salary, rate, cost):
    idle = Client.read(
        WORKER | saved(1e5, in_accounts) | {"salary": salary, "contribution_rate": 0}
    )
    assert take_home(idle) - take_home(idle.changed(contribution_rate=rate)) == pytest.approx(cost)


@either_way
def test_danish_contributions_bear_the_labour_market_levy(in_accounts):
    values = WORKER | {"country": "denmark", "salary": 5e5, "contribution_rate": 0.1}
    flows = ledger_of(Client.read(values | saved(1e5, in_accounts))).flows
    assert flows.premiums[0, 0] == pytest.approx(50_000 * 0.92)


@either_way
def test_the_annual_allowance_is_queried(in_accounts):
    values = WORKER | saved(1e5, in_accounts) | {"salary": 2e5, "contribution_rate": 0.31}
    assert "annual allowance of £60,000" in str(api.run("lifetime-plan", values)["warnings"])


@pytest.mark.parametrize(("from_age", "is_queried"), [(58, True), (None, False)])
def test_a_flexible_draw_lowers_the_allowance(from_age, is_queried):
    values = WORKER | {"age": 60, "contribution_rate": 0.3}
    values["accounts"] = [account("crystallised", 3e5, from_age=from_age)]
    assert ("at most £10,000" in str(api.run("lifetime-plan", values)["warnings"])) == is_queried


@either_way
def test_a_remedy_says_what_it_costs_after_tax(in_accounts):
    values = WORKER | saved(1e5, in_accounts) | {"contribution_rate": 0.05, "goal_income": 21_000}
    result = api.run("goal-seek", values)
    more = (result["contribution_rate"] - 0.05) * 40_000
    assert more > 0
    assert result["contribution_cost"] == pytest.approx(0.8 * more)


@either_way
@pytest.mark.parametrize(("status", "net"), [("married", 32_766), ("unmarried", 32_514)])
def test_the_marriage_allowance(in_accounts, status, net):
    couple = {"age": 70, "partner_age": 70, "state_pension": 30_000, "partner_state_pension": 6000}
    plan = plan_for(TODAY | saved(0.01, in_accounts) | couple, marital_status=status)
    assert plan.tax.p50[0] == pytest.approx(36_000 - net, abs=1)


def test_each_partner_has_their_own_state_contribution():
    values = WORKER | {"country": "italy", "partner_age": 50, "partner_salary": 40_000}
    values |= {"partner_retirement_age": 65, "partner_salary_growth": 0}

    def pensions(**rates):
        return np.array([career.state_pension(each) for each in client_from(values | rates).people])

    assert pensions(state_contribution_rate=0.24) / pensions() == pytest.approx([24 / 33, 1])
    assert pensions(partner_state_contribution_rate=0.24) / pensions() == pytest.approx(
        [1, 24 / 33]
    )
    stored = pensions(state_contribution_rate=0.24, format_version=2)  # It held for both.
    assert stored / pensions() == pytest.approx([24 / 33, 24 / 33])


def on_a_form(values, **changes):
    return values | changes | Client.consequences(changes, values)


def test_a_new_partner_is_a_spouse_who_pays_in_nothing():
    values = on_a_form(dict(typed_client("uk", partner_contribution_rate=0.1)), partner_age=50)
    assert (values["marital_status"], values["partner_contribution_rate"]) == ("married", 0)
    assert on_a_form(values, partner_age=None)["marital_status"] is None


@pytest.mark.parametrize("rate", [0.07, 0.1])
def test_retyping_the_partners_age_loses_nothing(rate):
    entered = {"partner_salary": 3e4, "partner_contribution_rate": rate}
    values = dict(typed_client("uk", partner_age=50, marital_status="unmarried", **entered))
    assert on_a_form(on_a_form(values, partner_age=None), partner_age=50) == values


def test_a_move_keeps_what_the_partner_pays_in():
    client = typed_client("uk", partner_age=50, partner_contribution_rate=0.07)
    assert client.changed(country="italy", home_value=1e5).partner_contribution_rate == 0.07


@pytest.mark.parametrize(("country", "in_accounts"), [("uk", False), ("italy", True)])
def test_the_self_employed_hear_nothing_of_an_employer(tmp_path, country, in_accounts):
    values = WORKER | saved(1e5, in_accounts) | {"country": country, "self_employed": True}
    api.write_report(values | {"severance_paid_in": country == "italy"}, tmp_path / "report.pdf")
    text = " ".join(pdf_pages(tmp_path / "report.pdf"))
    assert "Pay in" in text
    assert "employer" not in text.lower()
    assert "TFR" not in text
