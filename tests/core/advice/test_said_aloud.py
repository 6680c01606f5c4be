"""What an adviser must be able to say to ordinary clients."""

import pytest

from core import api
from core.plan_view.steps import steps
from core.text.formatting import Formatter
from tests.support import plan_for, present, typed_client

BRIDGING = dict(
    typed_client(
        "uk", age=64, retirement_age=64, savings=135_000, health="poor", lump_sum_share=0.25
    )
)
SPENDER = dict(
    typed_client("uk", age=65, retirement_age=65, savings=300_000, wanted_spending=34_000)
)


def said(model, client):
    shown = present(model, client)
    return " ".join([shown.headline, *shown.explanation, *shown.warnings])


def test_the_gains_of_buying_today_are_those_of_the_plans_before_a_state_pension_starts():
    grid = api.run("annuity-choice", BRIDGING)["grid"]
    without = plan_for(BRIDGING).sure_income
    for share, gains in list(zip(grid["shares"], grid["gains"], strict=True))[:7]:
        exact = plan_for(BRIDGING, purchase_share=share).sure_income - without
        assert gains[0] == pytest.approx(exact, abs=0.001 * without)


def test_a_quote_that_does_not_help_is_below_the_break_even_rate():
    result = api.run("annuity-choice", BRIDGING | {"purchase_rate": 0.046})
    assert result["share"] == 0
    assert result["break_even_rate"] > result["rate"]


def test_someone_ill_hears_of_underwriting_and_that_the_lump_sum_is_spent():
    assert "Ask for an underwritten quote" in said("options", BRIDGING)
    assert steps(plan_for(BRIDGING), "", Formatter())[0].endswith("count it as spent.")


def test_a_chosen_income_that_runs_out_is_the_warning_and_a_better_option_names_its_cut():
    warnings = " ".join(present("lifetime-plan", SPENDER).warnings)
    assert "may well not last" in warnings
    assert "late in life" not in warnings
    assert "a year, not €34,000" in present("options", SPENDER).headline.replace("£", "€")


def test_other_savings_in_a_pooled_contract_are_named():
    client = typed_client(
        "denmark", age=72, retirement_age=66, savings=850_000, free_savings=150_000
    )
    assert "150,000 to be placed with the insurer too" in said("lifetime-plan", dict(client))


def test_an_italian_sees_the_tfr_and_the_bad_case_after_the_term():
    client = dict(typed_client("italy", age=61, savings=110_000, state_pension=24_000))
    plan = plan_for(client)
    assert "and the TFR" in steps(plan, "", Formatter())[0]
    assert api.run("options", client)["late_age"] >= plan.client.age + plan.client.account_years
