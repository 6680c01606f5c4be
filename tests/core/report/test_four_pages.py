"""The default report of a recommended client: what each page holds, and what none does."""

import re

import pypdf
import pytest

from core import api
from core.advice.stress_tests import wording
from core.files.client_file import stored_client
from core.household.new_clients import national_example, new_client
from core.text.formatting import Formatter
from tests.support import compute, pdf_pages

_LEAST_FILLED = 0.5


def filled(page):
    """The share of its height above the lowest text, the footer apart."""
    heights = []
    page.extract_text(visitor_text=lambda text, m, *_: text.strip() and heights.append(m[5]))
    footer, top = min(heights), float(page.mediabox.top)
    return 1 - min(each for each in heights if each > footer + 5) / top


@pytest.mark.parametrize(
    ("country", "product"),
    [("uk", "Workplace pension"), ("denmark", "Ratepension"), ("italy", "Fondo pensione")],
)
def test_each_page_has_its_job_and_none_is_mostly_blank(tmp_path, country, product):
    path, client = tmp_path / "report.pdf", national_example(country, "One person")
    api.write_report(stored_client(client.changed(goal_chance=0.01)), path)
    first, second, third, fourth = pages = pdf_pages(path)
    assert product in re.search(r"We advise .*?\. ", first)[0]
    for part in ("secure for life", "Income by source", "Why", "If stocks fall", "On death"):
        assert part in first
    assert second.startswith("The years ahead")
    assert third.startswith("The options that we weighed")
    assert fourth.startswith("What the plan is based on")
    for jargon in ("sure income", "in savings", "seed", "simulated paths", "policyengine"):
        assert jargon not in " ".join(pages).lower()
    assert min(map(filled, pypdf.PdfReader(path).pages)) > _LEAST_FILLED


def test_drawdown_has_its_five_warnings(tmp_path):
    client = new_client("uk", age=68, accounts=[{"kind": "sipp", "balance": 9e4}], health="poor")
    api.write_report(stored_client(client), tmp_path / "report.pdf")
    risks = pdf_pages(tmp_path / "report.pdf")[2].partition("Drawdown: SIPP")[2]
    for words in ("wears down", "Returns may be lower", "Annuity rates", "may not last", "taxed"):
        assert words in risks


@pytest.mark.parametrize("partner_age", [52, 78])
def test_a_survivor_is_quoted_at_their_own_age_with_that_years_figure(partner_age):
    couple = {"name": "Ann", "age": 66, "retirement_age": 66, "savings": 4e5, "paths": 200}
    couple |= {"partner_name": "Bob", "partner_age": partner_age, "partner_retirement_age": 52}
    result = compute("stress-tests", couple | {"state_pension": 12_000, "product": "drawdown"})
    said = " ".join(wording.on_other_risks(result, Formatter()))
    amount, age = re.search(r"If Ann dies this year, Bob has (\S+) .*? (\d+),", said).groups()
    alone = result.stresses["client_dies"].spending.p50
    assert amount == Formatter().money(alone[int(age) - partner_age])
