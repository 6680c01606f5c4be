"""For ordinary households, a quantity is the same wherever it appears."""

import pytest

from core import api
from core.text.formatting import Formatter
from tests.core.report.households import HOUSEHOLDS
from tests.support import pdf_pages


@pytest.mark.parametrize("name", HOUSEHOLDS)
def test_one_story(name, tmp_path):
    client = HOUSEHOLDS[name].changed(paths=400)
    inputs, year = dict(client), client.pension_year
    models = ("lifetime-plan", "goal-seek", "options", "stress-tests")
    plan, goal, options, stresses = (api.run(model, inputs) for model in models)
    [advised] = (option for option in options["options"] if option["is_advised"])
    assert stresses["spending"] == plan["spending"]
    assert advised["first_spending"] == plan["spending"]["p50"][year]
    assert advised["sure_income"] == plan["sure_income"]
    assert advised["heirs_now"] == plan["death_sum_after_tax"]["p50"][0]
    assert advised["forfeit"] >= plan["forfeit"]
    measured = plan["spending" if client.target_is_after_tax else "income"]["p50"]
    gap = goal["gap"]["p50"][goal["ages"].index(goal["age"])]
    assert gap == pytest.approx(goal["goal"] - measured[goal["age"] - client.age], abs=1)
    assert plan["next_year"]["savings"][2] == pytest.approx(1.02 * plan["savings"]["p50"][1])

    api.write_report(inputs, tmp_path / "report.pdf")
    first_page, *others = pages = pdf_pages(tmp_path / "report.pdf")
    assert len(pages) <= 4
    formatter, rest = Formatter(client.currency), " ".join(others)

    def figure(amount):
        return formatter.money(amount).removeprefix(formatter.currency_symbol).strip()

    for text in (first_page, rest):
        assert figure(advised["first_spending"]) in text
        assert figure(goal["goal"]) in text
        assert goal["chance_today"] == 1 or formatter.chance(goal["chance_today"]) in text
    for heading in ("What to do", "What could go wrong", "On death"):
        assert heading in first_page
    if client.payout_years:  # The chance that someone outlives the term.
        assert f"see that is {formatter.chance(advised['run_out_chance'])}" in first_page


def test_the_first_page_says_that_the_plan_counts_on_a_windfall(tmp_path):
    windfall = {"kind": "windfall", "amount": 60_000, "from_age": 72}
    client = {"age": 66, "savings": 100_000, "paths": 400, "flows": [windfall]}
    api.write_report(client, tmp_path / "report.pdf")
    assert "counts on windfalls of €60,000" in pdf_pages(tmp_path / "report.pdf")[0]
