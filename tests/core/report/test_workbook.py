import openpyxl
import pytest

from core.presentation.result import Presentation
from core.presentation.tables import Column, Table
from core.report.workbook import write_result
from core.text.formatting import Formatter
from core.text.units import Unit
from tests.support import SAVER, present


@pytest.mark.parametrize("model", ["lifetime-plan", "pension-gap", "comparison"])
def test_every_table_has_a_sheet_with_its_numbers(tmp_path, model):
    presentation = present(model, SAVER, paths=500)
    write_result(tmp_path / "result.xlsx", presentation, [("Name", "=A1")], Formatter())
    summary, inputs, *sheets = openpyxl.load_workbook(tmp_path / "result.xlsx")
    assert summary["A1"].value == presentation.headline
    assert (inputs["B2"].value, inputs["B2"].data_type) == ("=A1", "s")
    tables = [*(chart.table for chart in presentation.charts), *presentation.tables]
    for sheet, table in zip(sheets, tables, strict=True):
        written = sheet.iter_cols(min_row=3, max_row=len(table) + 2, values_only=True)
        assert [list(cells) for cells in written] == [list(c.values) for c in table.columns]


def test_awkward_titles_and_missing_numbers(tmp_path):
    table = Table("What if: a/b? " * 4, [Column("Gain", Unit.MONEY, [-1.5, float("nan")])])
    presentation = Presentation("Headline", warnings=["-5% a year"], tables=[table, table])
    for name in ("result.xlsx", "result.csv"):
        write_result(tmp_path / name, presentation, [], Formatter("DKK", "da_DK"))
    assert openpyxl.load_workbook(tmp_path / "result.xlsx").sheetnames[1:] == [
        "What if a b What if a b What if",
        "What if a b What if a b Wha (2)",
    ]
    lines = (tmp_path / "result.csv").read_text("utf-8-sig").splitlines()
    assert "'-5% a year" in lines
    assert lines[-3:] == ["Gain (DKK)", "-1,5", '""']
