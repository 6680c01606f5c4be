import pytest

from core import api
from core.household.client import Client
from core.numerics.progress import Progress
from core.registry import model_named
from core.text.formatting import Formatter
from tests.support import ONE, TWO, compute, ordinary_household, pdf_pages, plan_for, present

QUICK = ONE | {"paths": 400}


def rows_of(client):
    return {row["name"]: row for row in api.run("options", client)["options"]}


def test_the_best_purchase_is_at_least_as_good_as_those_of_the_sheet():
    result = api.run("annuity-choice", QUICK)
    assert result["sure_income"] >= 30_333 * 0.9997
    assert result["gain"] == pytest.approx(result["sure_income"] - plan_for(QUICK).sure_income)
    bought = plan_for(QUICK, purchase_share=result["share"], purchase_age=result["age"])
    assert bought.sure_income == pytest.approx(result["sure_income"])


@pytest.mark.parametrize("terms", [{}, {"purchase_indexation": 0, "purchase_guarantee_years": 5}])
def test_the_heat_map_agrees_with_plans_that_are_solved_alone(terms):
    grid, none = api.run("annuity-choice", QUICK | terms)["grid"], plan_for(QUICK).sure_income
    for row, place in ((0, 0), (4, 2), (9, -1)):
        alone = plan_for(
            QUICK | terms,
            purchase_share=grid["shares"][row],
            purchase_age=grid["purchase_ages"][place],
        )
        assert none + grid["gains"][row][place] == pytest.approx(alone.sure_income, rel=0.002)


@pytest.mark.parametrize("seed", range(6))
def test_the_best_purchase_beats_none_and_breaks_even_at_its_rate(seed):
    client = ordinary_household(seed)
    result, none = compute("annuity-choice", client), plan_for(client).sure_income
    assert result.plan.sure_income >= none
    purchase = {"purchase_share": result.share or 0.25, "purchase_age": result.age}
    at_the_rate = plan_for(client | purchase, purchase_rate=result.break_even_rate)
    assert at_the_rate.sure_income == pytest.approx(none, rel=0.001)


def test_a_poor_quote_is_not_taken():
    shown = present("annuity-choice", QUICK, purchase_rate=0.015)
    assert shown.headline == "At this price, no annuity improves the plan."
    assert "purchase_rate" in shown.queries


def test_the_rows_have_the_sheets_sure_incomes():
    rows = rows_of(QUICK)
    assert list(rows) == [
        "drawdown",
        "best_annuity",
        "indexed_annuity",
        "level_annuity",
        "term",
        "pooled",
    ]
    assert (rows["drawdown"]["is_advised"], rows["drawdown"]["worth"]) == (True, 0)
    assert rows["pooled"]["sure_income"] == pytest.approx(32_156, rel=0.005)
    annuity = rows["indexed_annuity"]
    assert (
        annuity["sure_income"]
        == annuity["late_bad_case"]
        == pytest.approx(12_000 + 17_345.8, abs=0.1)
    )
    assert (annuity["heirs_now"], annuity["run_out_chance"]) == (0, 0)
    assert annuity["forfeit"] == pytest.approx(400_000 - 17_345.8, abs=0.1)


@pytest.mark.parametrize("seed", range(6))
def test_a_rows_worth_makes_the_plan_as_good_and_its_changes_make_it_the_plan(seed):
    client = ordinary_household(seed) | {"wanted_spending": 30_000, "drawing": "optimal"}
    client |= {"purchase_share": 0.3} if seed in (2, 3) else {}
    for row in rows_of(client).values():
        if row["worth"] is not None and client["savings"] + row["worth"] > 0:
            richer = plan_for(client, savings=client["savings"] + row["worth"])
            assert richer.sure_income == pytest.approx(row["sure_income"], rel=5e-4)
        if row["changes"]:
            assert plan_for(client | row["changes"]).sure_income == pytest.approx(
                row["sure_income"]
            )


def test_todays_arrangement_is_a_row_only_if_it_was_entered():
    saved = Client.read(QUICK).model_dump(mode="json", exclude={"current_entered"})
    assert not Client.read(saved).current_entered
    assert Client.read(saved | {"current_fee": 0.01}).current_entered
    assert rows_of(QUICK | {"current_drawing": "annuity"})["current"]["changes"] is None


def test_a_row_that_may_leave_wished_for_heirs_nothing_has_no_worth_and_a_remedy():
    client = QUICK | {"bequest_years": 3}
    assert rows_of(client)["indexed_annuity"]["worth"] is None
    shown = present("options", client)
    assert any("cannot be valued" in sentence for sentence in shown.explanation)
    assert rows_of(client | shown.action.changes)["indexed_annuity"]["worth"] is not None


def test_rows_are_offered_as_they_are_ready():
    parts = []
    whole = model_named("options").answer(
        Client.read(QUICK), Formatter(), Progress(on_part=parts.append)
    )
    counts = [len(part.tables[0]) for part in parts]
    assert (counts[0], counts[-1], sorted(counts)) == (1, len(whole.tables[0]), counts)


def test_the_report_says_which_quote_to_ask_for_and_when_to_take_it(tmp_path):
    client = TWO | {
        "purchase_share": 0.5,
        "purchase_survivor_share": 0.5,
        "paths": 400,
        "name": "Al",
    }
    api.write_report(client | {"report_sections": ["options", "comparison"]}, tmp_path / "a.pdf")
    first, *others = pdf_pages(tmp_path / "a.pdf")
    assert (
        "Ask for a quote for a life annuity of €9,660 a year, for €250,000. It rises with prices."
        in first
    )
    assert "One that pays under 3." in " ".join(others)
    assert "oday's arrangement" not in " ".join([first, *others]).replace("’", "'")
