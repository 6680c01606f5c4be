import pytest

from core import api
from core.mortality.basis import built_in_basis
from tests.support import RETIREE, pdf_pages

CLIENT = RETIREE | {"paths": 200, "sex": "female", "valuation_year": 2027}


def test_the_assumed_case_is_the_plans():
    result, plan = api.run("longevity", CLIENT), api.run("lifetime-plan", CLIENT)
    assert result["income"] == pytest.approx(plan["income"]["p50"][0])
    assert result["expected_age"] == pytest.approx(89.1, abs=0.05)
    assert result["chance_of_90"] == result["survival"][25] > result["chance_of_100"]


@pytest.mark.parametrize("basis", ["konicz-mulvey", "italy", "saint"])
def test_the_range_brackets_the_lifetime_and_the_income(basis):
    result = api.run("longevity", CLIENT | {"mortality": basis})
    longer, shorter = result["longer_lives"], result["shorter_lives"]
    assert longer["expected_age"] > result["expected_age"] > shorter["expected_age"]
    assert longer["income"] < result["income"] < shorter["income"]


def test_each_other_model_is_the_plan_on_that_model():
    other = api.run("longevity", CLIENT | {"mortality": "italy"})["other_bases"][0]
    plan = api.run("lifetime-plan", CLIENT | {"mortality": built_in_basis("italy").alternatives[0]})
    assert other["income"] == pytest.approx(plan["income"]["p50"][0])


def test_it_is_a_section_of_the_report(tmp_path):
    api.write_report(CLIENT | {"report_sections": ["longevity"]}, tmp_path / "report.pdf")
    assert "The chance of reaching 90 is" in " ".join(pdf_pages(tmp_path / "report.pdf"))
