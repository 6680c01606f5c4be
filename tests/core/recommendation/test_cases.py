"""Invented clients, each of whom once got advice that no adviser would sign."""

import datetime

import pytest

from core import api
from core.advice.advised.model import compute as advise
from core.advice.review import review
from core.files.client_export import write_clients
from core.files.client_file import client_from, stored_client
from core.files.client_table import Reading
from core.files.clients import read_clients
from core.household.client import Client
from core.household.new_clients import new_client
from core.numerics.progress import Progress
from core.registry import model_named
from core.report.client import compose
from core.text.formatting import Formatter
from tests.core.plan.test_accounts_signing import CASES as ONE_POTS
from tests.support import compute, plan_for, present, what_to_do

_NEW = {"recommend": True, "valuation_year": 2026, "sex": "female"}
CASES = {
    name: {key: v for key, v in case.items() if not key.startswith(("bequest", "paths"))}
    | {"recommend": True}
    for name, case in ONE_POTS.items()
} | {
    "uk-beaten": _NEW
    | {
        "country": "uk",
        "age": 58,
        "savings": 340_000,
        "free_savings": 30_000,
        "salary": 48_000,
        "contribution_rate": 0.12,
    },
    "uk-small-pot": _NEW | {"country": "uk", "age": 66, "savings": 32_000, "target": "minimum"},
    "uk-gap": _NEW
    | {
        "country": "uk",
        "age": 62,
        "retirement_age": 62,
        "savings": 520_000,
        "target_amount": 29_000,
    },
    "it-small-pot": _NEW
    | {
        "country": "italy",
        "age": 67,
        "savings": 41_000,
        "state_pension": 17_000,
        "membership_years": 18,
    },
}
_BRITON = _NEW | {
    "country": "uk",
    "age": 66,
    "accounts": [{"kind": "sipp", "balance": 300_000}, {"kind": "isa", "balance": 40_000}],
}
_DANE = _NEW | {
    "country": "denmark",
    "age": 66,
    "accounts": [{"kind": "ratepension", "balance": 1.5e6}],
}


def words(base, **changes):
    client = Client.read(base | changes)
    shown = model_named("lifetime-plan").answer(client, Formatter(client.currency), Progress())
    return " ".join([shown.lead, shown.headline, *shown.explanation, *shown.warnings])


def instructions(base, **changes):
    return what_to_do(plan_for(base, **changes))


def test_there_is_no_cliff_between_most_and_all_of_it_in_an_annuity():
    most, whole = (
        plan_for(CASES["uk-beaten"], purchase_share=each, purchase_age=67) for each in (0.9, 1)
    )
    assert whole.sure_income == pytest.approx(most.sure_income, rel=0.015)


def test_far_from_retirement_the_advice_is_what_to_pay_in_and_how_to_invest():
    text = words(CASES["uk-beaten"])
    assert text.startswith("We advise paying £5,760 a year into the Pension, with")
    assert "The projection assumes buying an indexed life annuity at 67" in text


def test_a_small_pot_has_a_reserve_and_a_ceiling():
    result = api.run("lifetime-plan", CASES["uk-small-pot"])
    assert 6000 < result["cash_reserve"] <= 8000
    assert max(each[-1] for each in result["allocation"]) <= 0.6 + 1e-9


def test_the_tax_free_cash_pays_the_mortgage():
    assert "Take as tax-free cash. £80,000" in instructions(CASES["uk-mortgage"])
    with_cash, without = (
        plan_for(CASES["uk-mortgage"], lump_sum_share=each, purchase_share=0, cash_reserve=0)
        for each in (0.25, 0)
    )
    assert with_cash.spending.p50[0] >= without.spending.p50[0]


def test_only_the_pension_buys_an_annuity():
    assert 0 < plan_for(CASES["uk-annuity-from-isa"]).purchase_price.p50 <= 0.8 * 60_000


def test_nothing_comes_from_a_working_partners_pension():
    [pension] = [each for each in plan_for(CASES["uk-young-partner"]).statements if each.balance[0]]
    assert not (pension.payment + pension.lump_sum + pension.for_annuities)[:17].any()


def test_care_is_paid_from_the_income():
    assert "Pay £3,000 this year" in instructions(CASES["uk-care-from-income"])


def test_a_danes_free_savings_stay_free():
    assert plan_for(CASES["dk-free-savings"]).death_sum.p50[0] > 950_000


def test_a_ratepension_pays_the_laws_instalment_and_a_crash_is_always_shown():
    assert "15 years (before tax). DKK 160,000" in instructions(CASES["dk-ratepension"])
    document, _ = compose(
        Client.read(CASES["dk-ratepension"]), "en_GB", datetime.datetime.now(), Progress()
    )
    assert "tocks fall 35% at 67" in str(document)


def test_an_italians_free_savings_go_on_paying():
    spending = plan_for(CASES["it-term"]).spending.p50
    assert spending[20] > 0.9 * spending[17]


def test_a_small_italian_pot_is_named_and_capital_is_weighed():
    assert "Fondo pensione" in present("lifetime-plan", CASES["it-small-pot"]).lead
    rows = compute("options", CASES["it-small-pot"]).options
    assert any(each.client.lump_sum_share == 1 for each in rows)


def test_the_gap_has_one_chance_from_drawing_the_target():
    case = CASES["uk-gap"] | {"purchase_share": 0}
    gap = api.run("goal-seek", case)
    drawn = api.run("lifetime-plan", case | {"wanted_spending": gap["goal"]})
    assert gap["chance_today"] == pytest.approx(1 - drawn["run_out_chance"])
    assert 0.75 < gap["chance_today"] < 0.97
    assert words(case).count("of cases") == 1
    lasting = api.run("lifetime-plan", case | {"wanted_spending": gap["lasting_income"]})
    assert lasting["run_out_chance"] == pytest.approx(0.245, abs=0.005)


@pytest.mark.parametrize(
    ("target", "enough"),
    [(42_000, [True, True]), (50_000, [False, False, True]), (90_000, [False] * 3)],
)
def test_remedies_are_ones_that_a_person_might_take_and_each_has_its_own_best_plan(target, enough):
    case = CASES["uk-beaten"] | {"target_amount": target, "purchase_age": 70}
    remedies = api.run("goal-seek", case)["remedies"]
    assert [each["enough"] for each in remedies] == enough
    for each in remedies:
        assert each["changes"].get("contribution_rate", 0) <= 0.22
        assert each["changes"].get("retirement_age", 0) <= 70
    last = remedies[-1]
    assert (
        compute("goal-seek", case | last["changes"] | {"goal_chance": 0.01}).chance
        == last["chance"]
    )


def test_a_remedy_keeps_within_the_laws_limit_and_may_be_the_partners():
    case = CASES["it-small-pot"] | {
        "partner_age": 60,
        "partner_salary": 60_000,
        "partner_savings": 1e4,
    }
    case |= {
        "partner_state_pension": 20_000,
        "partner_contribution_rate": 0.03,
        "target_amount": 2e5,
    }
    remedies = api.run("goal-seek", case | {"purchase_share": 0, "lump_sum_share": 0})["remedies"]
    assert remedies[0]["changes"] == {"partner_contribution_rate": 0.08}  # 5,300 may be deducted.
    assert remedies[1]["changes"]["partner_retirement_age"] == 70


def test_an_override_is_held_and_its_cost_and_reason_are_given():
    case = _BRITON | {"purchase_share": 0, "override_reason": "She may move <abroad>."}
    advised = advise(Client.read(case), Progress())
    assert not advised.plan.ledger.annuity
    [own] = [each for each in compute("options", case).options if each.name == "apps_own"]
    assert own.worth == pytest.approx(advised.override.cost)
    assert advised.override.cost > advised.recommendation.basis.tie
    assert "The adviser's reason: She may move <abroad>." in words(case)
    assert plan_for(dict(Client.read(case).changed(**own.changes))).ledger.annuity


def test_each_row_of_the_options_can_be_made_the_advice():
    client = Client.read(_DANE)
    for row in compute("options", _DANE).options[1:]:
        held = plan_for(dict(client.changed(**row.changes)))
        assert held.sure_income == pytest.approx(row.sure_income, rel=0.002), row.name


def test_in_poor_health_nothing_is_tied_up_without_a_quote_and_the_estimate_is_an_option():
    ill = _BRITON | {"health": "poor"}
    assert not plan_for(ill).ledger.annuity
    assert plan_for(ill).impatience == plan_for(_BRITON).impatience
    assert "without an underwritten quote" in words(ill)
    rates = {
        each.name: each.annuity_rate
        for case in (ill, _BRITON)
        for each in compute("options", case).options
    }
    assert rates["estimate"] == pytest.approx(1.14 * rates["indexed_annuity"])
    assert plan_for(ill, purchase_rate=0.1).ledger.annuity


def test_only_the_partner_who_is_well_buys():
    accounts = [*_BRITON["accounts"], {"kind": "sipp", "balance": 300_000, "owner": "partner"}]
    plan = plan_for(
        _BRITON,
        health="very_poor",
        partner_age=66,
        partner_sex="male",
        accounts=accounts,
        purchase_age=66,
        lump_sum_share=0,
    )
    assert [each.owner for each in plan.ledger.annuities] == [1]


def test_what_a_death_forfeits_after_a_later_move_is_said():
    assert "to the other policyholders: New Livrente DKK" in words(_DANE)


def test_rita_bridges_the_years_to_the_pension_age_and_a_reserve_is_still_kept():
    accounts = [{"kind": "fondo_pensione", "balance": 200_000}, {"kind": "cash", "balance": 40_000}]
    case = CASES["it-small-pot"] | {
        "savings": 0,
        "age": 63,
        "retirement_age": 63,
        "state_pension_age": 67,
        "accounts": accounts,
    }
    assert "to a new RITA" in instructions(case)
    assert plan_for(case).client.cash_reserve > 7000
    assert "RITA" not in instructions(case, membership_years=2)


def test_a_large_expense_is_met_from_capital_where_instalments_cannot():
    flows = [{"kind": "expense", "amount": 30_000, "from_age": 67}]
    assert plan_for(CASES["it-small-pot"], flows=flows).client.lump_sum_share >= 0.4


def test_the_coming_change_in_inheritance_tax_is_named():
    assert "From 6 April 2027, pensions count" in words(_BRITON, home_value=7e5, purchase_share=0)


def test_a_file_that_leaves_things_out_is_a_new_client_and_empty_choices_stay_empty():
    client = client_from({"Recommend": "yes", "country": "uk", "language": "en"})
    assert client == new_client("uk")
    stored = stored_client(client.changed(lump_sum_share=0))
    assert (stored["purchase_share"], stored["lump_sum_share"]) == (None, 0)
    assert client_from(stored).left_open == (
        "purchase_share",
        "purchase_indexation",
        "purchase_survivor_share",
    )
    assert client != client.changed(purchase_share=0)


@pytest.mark.parametrize(
    "case", ["uk-small-pot", "dk-free-savings", "it-small-pot", "uk-young-partner"]
)
def test_a_file_with_what_was_chosen_gives_the_same_plan_without_recommend(case):
    advised = api.run("lifetime-plan", CASES[case])
    again = api.run("lifetime-plan", CASES[case] | advised["chosen"] | {"recommend": False})
    for key in ("spending", "death_sum_after_tax", "allocation", "sure_income", "cash_reserve"):
        assert again[key] == advised[key], key


def test_a_record_of_advice_keeps_the_choices():
    client = Client.read(_BRITON | {"report_sections": []})
    _, advice = compose(client, "en_GB", datetime.datetime.now(), Progress())
    assert advice.client.left_open == client.left_open
    assert advice.advised_client.purchase_share == plan_for(_BRITON).client.purchase_share > 0
    assert "gives the same figures" in " ".join(
        review(advice, client, Formatter(), Progress()).explanation
    )


def test_the_years_before_the_pensions_open_do_not_tilt_a_level_income():
    kinds = {"ratepension": 1.9e6, "livrente": 7e5, "aldersopsparing": 1.4e5, "frie_midler": 8.7e5}
    accounts = [{"kind": kind, "balance": balance} for kind, balance in kinds.items()]
    no_spending_down = {"benefit_age": 100}
    plan = plan_for(_DANE | no_spending_down, age=61, retirement_age=62, accounts=accounts)
    spending = plan.spending.p50
    assert spending[87 - 61] > 0.9 * spending[68 - 61]


def test_a_lump_sum_that_the_law_caps_is_never_called_by_its_share():
    rich = words(_BRITON, accounts=[{"kind": "sipp", "balance": 1.4e6}], lump_sum_share=0.25)
    assert rich.startswith("We advise taking all the tax-free cash that the law allows")
    couple = CASES["it-small-pot"] | {
        "partner_age": 67,
        "partner_savings": 3e5,
        "partner_state_pension": 2e4,
    }
    titles = [each["title"] for each in api.run("options", couple)["options"]]
    assert "All as capital" not in titles
    assert "all that the law allows" in words(couple, lump_sum_share=1)


def test_someone_who_retires_this_year_could_stay_on():
    remedies = api.run("goal-seek", _DANE | {"age": 67, "salary": 420_000, "purchase_share": 0})[
        "remedies"
    ]
    assert remedies[0]["changes"]["retirement_age"] in (68, 69, 70)


def test_filling_the_reserve_takes_nothing_from_the_income_of_todays_arrangement():
    case = CASES["uk-beaten"] | {"free_savings": 0, "current_entered": True}
    spending = advise(Client.read(case), Progress()).today.spending.p50
    assert spending[67 - 58] == pytest.approx(spending[68 - 58], rel=0.04)


def test_an_annuitys_share_is_said_to_hold_the_tax_free_cash():
    assert "of the SIPP, less its tax-free cash" in present("lifetime-plan", _BRITON).lead


@pytest.mark.parametrize("name", ["clients.csv", "clients.xlsx"])
def test_an_exported_table_keeps_what_was_left_empty(tmp_path, name):
    couple = new_client("uk", partner_age=50, lump_sum_share=0).changed(
        legacy=None, marital_status=None
    )
    clients = [couple, new_client(savings=5e4, state_pension=None)]
    write_clients(tmp_path / name, clients, "en_GB", Progress())
    assert [row.client for row in read_clients(tmp_path / name, Reading()).rows] == clients


def test_a_livrente_long_past_its_usual_start_is_left_alone_and_the_doubt_is_said():
    widow = _DANE | {
        "age": 78,
        "retirement_age": 65,
        "accounts": [{"kind": "livrente", "balance": 9e5}],
    }
    assert "Start its payments" in instructions(widow)
    assert "This takes it that its payments have not begun" in instructions(widow)


def test_pension_credit_is_named_where_the_income_falls_below_it():
    assert "Pension Credit" in words(CASES["uk-small-pot"], state_pension=9000)
    assert "Pension Credit" not in words(CASES["uk-small-pot"])


def test_the_worst_likely_year_is_named_beside_the_gains():
    case = _BRITON | {"age": 57, "retirement_age": 58, "current_drawing": "four_percent"}
    [against] = [each for each in words(case).split(". ") if each.startswith("Against today")]
    assert "for the heirs at" in against.partition("gives up")[2]


def test_an_italian_annuity_is_not_promised_to_follow_prices():
    assert "can fall behind prices" in words(CASES["it-term"], purchase_share=1)


def test_lean_years_before_the_pension_do_not_swell_a_small_legacy():
    case = CASES["it-small-pot"] | {"age": 63, "retirement_age": 63, "state_pension_age": 67}
    plan = plan_for(case, savings=90_000, legacy=10_000)
    assert plan.inheritance.p50[90 - 63] < 30_000


def test_nothing_is_offered_past_its_age_limit():
    late = _BRITON | {"age": 76, "retirement_age": 78, "salary": 30_000, "target_amount": 90_000}
    assert api.run("goal-seek", late | {"purchase_share": 0})["remedies"] == []
    for age, has_a_term in ((70, True), (88, False)):
        rows = api.run("options", {"country": "denmark", "age": age, "savings": 9e5, "paths": 100})
        assert ("term" in [each["name"] for each in rows["options"]]) == has_a_term
