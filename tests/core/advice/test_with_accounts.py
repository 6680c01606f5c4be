"""What builds on the plan, with accounts. One pension without a country is the one pot."""

import openpyxl
import pytest
from numpy.testing import assert_allclose

from core import api
from core.report.workbook import write_result
from core.text.formatting import Formatter
from tests.core.plan.account_households import account, as_one_account
from tests.core.plan.simulated_utility import simulated_sure_income
from tests.support import BANDS, ONE, compute, pdf_pages, plan_for, present

POT = ONE | BANDS | {"paths": 2000}
SAVER = POT | {"age": 60, "retirement_age": 65, "savings": 300_000}
DANES = {
    **{"country": "denmark", "age": 68, "retirement_age": 67, "valuation_year": 2026},
    **{"partner_age": 66, "partner_retirement_age": 66, "bequest_threshold": None, "paths": 100},
    "accounts": [
        account("ratepension", 1_500_000, years=15, name="=Provider <one>"),
        account("livrente", 900_000, owner="partner"),
        account("frie_midler", 400_000),
    ],
}


def both(model, values, **changes):
    return (api.run(model, each | changes) for each in (values, as_one_account(values)))


def test_the_options_and_the_annuity_are_the_one_pots():
    values = POT | {"wanted_spending": 26_000, "drawing": "optimal"}
    pot, own = compute("options", values), compute("options", as_one_account(values))
    pots, owns = ({each.name: each for each in result.options} for result in (pot, own))
    assert owns.keys() == pots.keys()
    for name in ("drawdown", "best_annuity", "indexed_annuity"):
        assert owns[name].sure_income == pytest.approx(pots[name].sure_income, rel=0.005)
    simulated = simulated_sure_income(plan_for(as_one_account(values), drawing="amount"))
    assert owns["chosen_income"].sure_income == pytest.approx(simulated, rel=0.005)
    # Accounts may save what a level annuity pays early, which the one pot cannot.
    assert owns["level_annuity"].sure_income > pots["level_annuity"].sure_income
    assert own.purchase.share == pytest.approx(pot.purchase.share, abs=0.1)
    assert own.purchase.gain == pytest.approx(pot.purchase.gain, rel=0.05)
    best = own.purchase
    terms = {"purchase_share": best.share, "purchase_age": best.age}
    even = plan_for(as_one_account(values), **terms, purchase_rate=best.break_even_rate)
    assert even.sure_income == pytest.approx(best.sure_income_without, rel=0.001)


@pytest.mark.parametrize("drawing", ["amount", "four_percent"])
def test_a_fixed_draw_is_worth_its_simulated_utility(drawing):
    values = as_one_account(SAVER) | {"current_drawing": drawing, "current_fee": 0.012}
    current = compute("comparison", values).current
    assert current.sure_income_today == pytest.approx(simulated_sure_income(current), rel=0.005)


@pytest.mark.parametrize("drawing", ["percentage", "annuity"])
def test_the_comparison_is_the_one_pots(drawing):
    pot, own = both("comparison", SAVER, current_drawing=drawing, current_fee=0.012)
    for name in ("current", "optimal"):
        assert own[name]["sure_income"] == pytest.approx(pot[name]["sure_income"], rel=0.005)
    slack = 0.005 * pot["optimal"]["sure_income"]
    assert own["yearly_gains"] == pytest.approx(pot["yearly_gains"], abs=slack)


def test_the_four_percent_rule_keeps_its_first_draw_and_is_valued_as_simulated():
    current = compute("comparison", as_one_account(POT), current_drawing="four_percent").current
    assert_allclose(current.draw.p50[:15], 16_000)
    assert current.sure_income == pytest.approx(simulated_sure_income(current), rel=0.005)


def test_the_stress_tests_are_the_one_pots():
    pot, own = both("stress-tests", SAVER)
    assert own["stresses"].keys() == pot["stresses"].keys()
    for name, stress in pot["stresses"].items():
        assert own["stresses"][name]["loss"] == pytest.approx(stress["loss"], abs=0.005)


def test_history_is_the_one_pots():
    pot, own = both("history", POT)
    assert own["worst_start"] == pot["worst_start"]
    assert_allclose(own["spending"], pot["spending"], 0.04)


def test_the_goal_is_the_one_pots():
    pot, own = both("goal-seek", SAVER, goal_income=24_000)
    assert own["retirement_age"] == pot["retirement_age"]
    assert own["savings"] == pytest.approx(pot["savings"], rel=0.04)


def test_the_what_ifs_are_the_one_pots():
    pot, own = both(
        "what-ifs", SAVER, variants=[{"name": "Later", "inputs": {"retirement_age": 67}}]
    )
    assert own["variants"][0]["sure_income"] > own["plan"]["sure_income"]
    assert own["variants"][0]["sure_income"] == pytest.approx(
        pot["variants"][0]["sure_income"], rel=0.005
    )


def test_the_sensitivity_and_longevity_are_the_one_pots():
    pot, own = both("sensitivity", POT)
    pots, owns = ({each["name"]: each["higher"] for each in it["effects"]} for it in (pot, own))
    assert owns == pytest.approx(pots, abs=0.005 * pot["income"])
    pot, own = both("longevity", POT)
    for name in ("longer_lives", "shorter_lives"):
        assert own[name]["income"] == pytest.approx(pot[name]["income"], rel=0.005)


def test_the_card_is_the_one_pots():
    pot, own = plan_for(POT).card(), plan_for(as_one_account(POT)).card()
    for name in ("savings", "draw", "spending"):
        assert_allclose(getattr(own, name), getattr(pot, name), 0.02)
    assert_allclose(own.stock_share, pot.stock_share, atol=0.02)


@pytest.mark.parametrize("model", ["closed-form", "tree-program", "pension-gap"])
def test_a_papers_method_says_that_it_left_the_products_out(model):
    values = SAVER | {"product": "pooled", "trees": 1, "stage_years": [2], "paths": 100}
    values |= {"savings": 0, "accounts": [account("lifelong", 3e5), account("tax_free", 5e4)]}
    left_out = present(model, values).left_out
    assert "savings outside the pension" in left_out
    assert "each product's own rules and fee" in left_out


def test_the_report_names_each_account_and_its_payment(tmp_path):
    api.write_report(DANES | {"report_sections": ["plan-by-age"]}, tmp_path / "report.pdf")
    text = " ".join(pdf_pages(tmp_path / "report.pdf"))
    for words in ("=Provider <one>", "100,000", "Livrente", "Frie midler"):
        assert words in text


def test_the_workbook_has_each_accounts_balance(tmp_path):
    write_result(tmp_path / "plan.xlsx", present("lifetime-plan", DANES), [], Formatter("DKK"))
    sheets = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    cells = [cell for sheet in sheets for row in sheet.iter_rows() for cell in row]
    assert {1_500_000, 900_000, 400_000} <= {cell.value for cell in cells}
    named = [cell for cell in cells if str(cell.value).startswith("=Provider <one>")]
    assert {cell.data_type for cell in named} == {"s"}
