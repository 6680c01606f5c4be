"""What three typical clients are told, on screen and on paper."""

import re

import numpy as np
import pytest

from core import api
from core.files.client_file import stored_client
from core.household.case_file import REPORT_SECTIONS
from core.household.new_clients import new_client
from core.numerics.progress import Progress
from core.registry import model_named
from core.report.svg import chart_svg
from core.text.formatting import Formatter
from tests.support import pdf_pages

STARTER = new_client().changed(age=28, salary=32_000, state_pension=12_000)
EMPLOYEE = new_client().changed(age=52, savings=6e4, state_pension=None, notional_capital=3e5)
WIDOW = new_client().changed(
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
    assert "No state pension is counted" in warned(new_client())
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
    assert text.index("The plan's gap") < text.index("Appendix") < text.index("What matters most")


def test_a_narrow_chart_keeps_a_readable_scale():
    drawing = chart_svg(told("longevity", WIDOW).charts[1], Formatter(), 234, 150)
    places = [float(x) for x in re.findall(r'<text x="([\d.]+)"[^>]*>[\d.]+k<', drawing)]
    assert len(places) >= 2
    assert min(np.diff(places)) > 22  # The width of a label such as 24.6k.
