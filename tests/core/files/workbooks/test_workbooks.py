import datetime
import random
import re
import tempfile

import pytest

from core.errors import FileError
from core.files.client_export import write_clients
from core.files.client_table import Reading
from core.files.clients import read_clients
from core.files.grids import read_grids
from core.household.client import Client
from core.numerics.progress import Progress
from tests.core.files.workbooks import samples
from tests.core.files.workbooks.samples import PERCENT, POUNDS, SIX_DIGITS, WRITERS, Sample, record

BORN = datetime.date(1970, 3, 24)
ONE_CELL = Sample([["age"], [50]])


@pytest.fixture
def read_bytes(tmp_path):
    def source(content, name="clients.xlsx"):
        (tmp_path / name).write_bytes(content)
        return read_clients(tmp_path / name, Reading())

    return source


@pytest.fixture(params=WRITERS)
def read(request, read_bytes):
    return lambda *rows, **more: read_bytes(
        WRITERS[request.param](Sample(rows, **more)), request.param
    )


def test_cells_mean_what_their_formats_show(read):
    headings = [None, "ID", "Name", "DOB", "Savings", "Fee (%)"]
    cells = [None, (42, SIX_DIGITS), "Åse & Co", BORN, (950.5, POUNDS), (0.0075, PERCENT)]
    [row] = read(["Clients"], [], headings, cells).rows
    expected = Client(
        reference="000042", name="Åse & Co", savings=950.5, fee=0.0075, currency="GBP"
    )
    assert row.number == 4
    assert row.client == expected.changed(date_of_birth=BORN).on(datetime.date.today())


def test_an_error_cell_is_an_error(read):
    rows = read(["ID", "Savings"], ["#N/A", 5], [7, "#N/A"]).rows
    assert [row.error.partition(":")[0] for row in rows] == ["reference", "savings"]
    assert all("error" in row.error for row in rows)


def test_hidden_rows_are_pointed_out_and_merged_cells_filled(read):
    rows = [["Name", "Retires at", "State pension from"], ["A", 68], ["B"], ["C", 60, 61]]
    source = read(*rows, hidden={4}, merges=[(2, 2, 3, 3)])
    ages = [(row.client.retirement_age, row.client.state_pension_age) for row in source.rows]
    assert ages == [(68, 68), (68, 68), (60, 61)]
    assert [row.note for row in source.rows] == ["", "", "Row 4 is hidden in the sheet."]
    assert "hidden" in source.notes[0]


@pytest.mark.parametrize("write", [samples.xlsx, samples.xls])
def test_dates_in_a_1904_workbook(read_bytes, write):
    days = (BORN - datetime.date(1904, 1, 1)).days
    rows = read_bytes(write(Sample([["DOB"], [days], [BORN]], from_1904=True))).rows
    assert [row.client.date_of_birth for row in rows] == [BORN, BORN]


def with_prefix(markup):
    if "<sheetData>" not in markup:
        return markup
    return re.sub("<(/?)(?=[a-z])", r"<\1x:", markup).replace("xmlns=", "xmlns:x=")


@pytest.mark.parametrize(
    ("result", "change", "savings"),
    [
        ("0", str, None),
        ("", with_prefix, None),
        ("200", with_prefix, 200),
        ("0", lambda markup: markup.replace('fullCalcOnLoad="1"', ""), 0),
    ],
)
def test_a_formula_counts_only_once_it_was_calculated(read_bytes, result, change, savings):
    content = samples.xlsx(Sample([["age", "savings"], [52, "=100*2"]]))
    stored = samples.rewritten(content, lambda m: change(re.sub("<v ?/>", f"<v>{result}</v>", m)))
    [row] = read_bytes(stored).rows
    assert (row.client and row.client.savings) == savings
    assert ("Open and save" in row.error) == (savings is None)


def test_an_escaped_line_break_is_one_but_exported_text_stays(read_bytes, tmp_path):
    [row] = read_bytes(samples.xlsx(Sample([["notes"], ["a_x000D_\nb"]]))).rows
    assert row.client.notes == "a\nb"
    client = Client(notes="a_x000D_x005F_b")
    write_clients(tmp_path / "out.xlsx", [client], "en_GB", Progress())
    assert read_clients(tmp_path / "out.xlsx", Reading()).rows[0].client == client


def test_an_export_puts_nothing_in_the_temporary_folder(tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    seen = []

    def clients():
        for name in "ABC":
            yield Client(name=name)
            seen.append(list(scratch.iterdir()))

    write_clients(tmp_path / "book.xlsx", clients(), "en_GB", Progress())
    assert seen == [[], [], []]


def repeated(rows, columns):
    cell = f'table:number-columns-repeated="{columns}" office:value-type="float" office:value="1"'
    row = f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell {cell}/>'
    return samples.ods_of(f"{row}</table:table-row>")


def xls_with(records):
    return samples.xls(ONE_CELL, sheet_records=records)


REFUSED = {
    "ods rows": (lambda: repeated(10**9, 1), "50,000 rows"),
    "ods columns": (lambda: repeated(1, 10**9), "500 columns"),
    "ods entities": (
        lambda: samples.zipped({"content.xml": '<!DOCTYPE x [<!ENTITY e "a">]><x>&e;</x>'}),
        "damaged",
    ),
    "xls rows": (
        lambda: xls_with(b"".join(record(0x27E, "3HI", row, 0, 0, 2) for row in range(50_001))),
        "50,000 rows",
    ),
    "xls columns": (lambda: xls_with(record(0x27E, "3HI", 0, 60_000, 0, 2)), "500 columns"),
    "xls size": (lambda: xls_with(record(0x200, "IIHH2x", 0, 2**31, 0, 200)), "damaged"),
    "xls password": (lambda: samples.xls(ONE_CELL, record(0x2F, "6x")), "password"),
    "xlsx password": (lambda: samples.compound_file(b"1", "EncryptedPackage"), "password"),
    "web page": (lambda: b"<html><table><tr><td>age</td></tr></table></html>", "web page"),
}


@pytest.mark.parametrize(("content", "words"), REFUSED.values(), ids=REFUSED)
def test_what_cannot_be_read_is_refused_with_its_cause(read_bytes, content, words):
    with pytest.raises(FileError, match=words):
        read_bytes(content(), "clients.xls")


def test_a_damaged_xls_workbook_is_read_or_refused(tmp_path):
    sound, refusals = samples.xls(Sample([["DOB", "Savings"], [BORN, (5, POUNDS)]])), 0
    places = [place for place, byte in enumerate(sound) if byte not in (0, 255)]
    for seed in range(300):
        chance, content = random.Random(seed), bytearray(sound)
        content[chance.choice(places) + chance.randrange(2)] = chance.randrange(256)
        (tmp_path / "damaged.xls").write_bytes(content)
        try:
            [list(grid.rows()) for grid in read_grids(tmp_path / "damaged.xls")[0]]
        except FileError:
            refusals += 1
    assert 0 < refusals < 300
