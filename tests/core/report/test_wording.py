"""What three typical clients are told, on screen and on paper."""

import re

import numpy as np
import pytest

from core import api
from core.files.client_file import stored_client
from core.household.case_file import REPORT_SECTIONS
from core.numerics.progress import Progress
from core.registry import model_named
from core.report.svg import chart_svg
from core.text.formatting import Formatter
from tests.support import pdf_pages, present, typed_client

STARTER = typed_client().changed(age=28, salary=32_000, state_pension=12_000)
EMPLOYEE = typed_client().changed(age=52, savings=6e4, state_pension=None, notional_capital=3e5)
WIDOW = typed_client().changed(
    age=74, health="poor", savings=220_000, state_pension=14_000, bequest_years=5
)


def told(model, client):
    return model_named(model).answer(client, Formatter(), Progress())


def warned(client):
    return " ".join(told("lifetime-plan", client).warnings)


@pytest.mark.parametrize(
    ("client", "name", "applies"),
    [
        (STARTER, "contribution_rate", True),
        (WIDOW, "contribution_rate", False),
        (WIDOW, "salary", True),
        (WIDOW.changed(target="amount"), "salary", False),
        (STARTER, "notional_capital", False),
        (EMPLOYEE, "notional_capital", True),
        (EMPLOYEE, "years_worked", False),
        (EMPLOYEE.changed(target="old_rule"), "years_worked", True),
    ],
)
def test_an_input_is_hidden_exactly_when_it_changes_nothing(client, name, applies):
    def results(each):
        return [api.run(model, stored_client(each)) for model in ("lifetime-plan", "pension-gap")]

    assert client.applies(name, dict(client)) == applies
    changed = client.changed(**{name: getattr(client, name) + 0.5})
    assert (results(changed) != results(client)) == applies


def test_starting_values_that_may_mislead_are_pointed_out():
    assert "No state pension is counted" in warned(typed_client())
    assert "last salary of €40,000" in warned(WIDOW)
    assert "last salary" not in warned(WIDOW.changed(target="amount"))
    assert warned(STARTER) == ""


def test_a_level_income_that_falls_late_in_life_says_so():
    income = api.run("lifetime-plan", stored_client(WIDOW))["income"]["p50"][95 - 74]
    assert f"to about {Formatter().money(income)} at 95" in warned(WIDOW)
    assert "falls late" not in warned(WIDOW.changed(payout_shape="falling"))


def test_a_death_sum_above_the_savings_is_called_life_cover():
    assert "life cover" in " ".join(told("lifetime-plan", STARTER).explanation)
    assert "life cover" not in " ".join(told("lifetime-plan", WIDOW).explanation)


def test_a_goal_that_is_met_asks_for_nothing():
    assert told("goal-seek", EMPLOYEE).headline.startswith("The plan gives")
    assert "it takes" in told("goal-seek", STARTER).headline


def test_a_certain_pension_has_no_bad_case():
    gap = told("pension-gap", WIDOW)
    assert [figure.label for figure in gap.panels[1].figures] == ["Total pension, median"]
    assert "no risk taken" in gap.charts[0].title


def test_a_retirees_report_speaks_to_her_and_of_what_applies(tmp_path):
    sections = tuple(name for name in REPORT_SECTIONS if name != "tree-program")
    api.write_report(stored_client(WIDOW.changed(report_sections=sections)), tmp_path / "her.pdf")
    pages = pdf_pages(tmp_path / "her.pdf")
    text = " ".join(pages)
    for words in ("client", "Pin this plan", "Salary growth", "Years worked"):
        assert words not in text
    assert "Gross salary" in text
    assert text.index("The target") < text.index("Appendix") < text.index("What matters most")


def test_a_narrow_chart_keeps_a_readable_scale():
    drawing = chart_svg(told("longevity", WIDOW).charts[1], Formatter(), 234, 150)
    places = [float(x) for x in re.findall(r'<text x="([\d.]+)"[^>]*>[\d.]+k<', drawing)]
    assert len(places) >= 2
    assert min(np.diff(places)) > 22  # The width of a label such as 24.6k.


def words_for(model, **inputs):
    shown = present(model, inputs)
    return " ".join([shown.headline, *shown.explanation, *shown.warnings])


def test_a_bad_case_is_never_said_to_be_under_the_secure_income():
    small_saver = {
        "country": "uk",
        "age": 58,
        "retirement_age": 67,
        "savings": 35_000,
        "salary": 24_000,
        "valuation_year": 2026,
    }
    assert "In 1 case in 20, only €12,300." in words_for("lifetime-plan", **small_saver)
    assert "In 1 case in 20, under" in words_for("lifetime-plan", **small_saver | {"savings": 5e5})


def test_a_headline_that_holds_for_one_year_says_so():
    dane = {"country": "denmark", "age": 45, "savings": 1.2e6, "salary": 520_000}
    assert "higher than the next: at 70" in words_for("lifetime-plan", **dane, retirement_age=69)
    assert "higher than the next" not in words_for("lifetime-plan", **dane, retirement_age=70)


def test_a_retiree_who_gave_no_salary_hears_of_no_target():
    retiree = {"country": "denmark", "age": 70, "savings": 2.5e6, "retirement_age": 67}
    assert "target" not in words_for("lifetime-plan", **retiree)
    assert "There is no goal yet" in words_for("goal-seek", **retiree)
    assert "The target of" in words_for("lifetime-plan", **retiree, salary=500_000)


@pytest.mark.parametrize("shape", ["falling", "level"])
def test_a_goal_says_when_a_falling_income_makes_it_dearer(shape):
    words = words_for("goal-seek", country="uk", age=62, savings=70_000, payout_shape=shape)
    assert ("planned to fall with age" in words) == (shape == "falling")


@pytest.mark.parametrize(
    ("country", "title"), [("denmark", "Heirs after tax, median"), (None, "Heirs get, median")]
)
def test_the_heirs_column_says_whether_tax_is_taken(country, title):
    [table] = present("lifetime-plan", {"country": country, "age": 50, "savings": 1e6}).tables
    assert title in [column.title for column in table.columns]
