import datetime
import zipfile

import openpyxl
import pytest

from core.errors import FileError
from core.files import grids
from core.files.client_table import Reading
from core.files.clients import read_clients
from core.household.client import Client

EXPECTED = Client(name="Niccolò Rossi", age=52, savings=130_000, fee=0.015)


def read_text(tmp_path, text, encoding="utf-8", **options):
    path = tmp_path / "clients.csv"
    path.write_bytes(text.encode(encoding))
    return read_clients(path, Reading(**options))


def read_workbook(tmp_path, workbook):
    workbook.save(tmp_path / "clients.xlsx")
    return read_clients(tmp_path / "clients.xlsx", Reading())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "name,age,savings,fee\nNiccolò Rossi,52,130000,0.015",
        'Name,AGE,Savings,Fee\r\n"Niccolò Rossi",52,"€130,000",1.5%\r\n',
        "sep=;\nAll, by age\n;;\nname;age;savings;fee;\n\nNiccolò Rossi;52;130.000;0,015;\n;\n",
        "name\tage\tSavings (EUR)\tFee (%)\rNiccolò Rossi\t52\t130 000,00 €\t1,5\r",
        " fee | savings | age | name \n 1,5 % | 130'000 | 52 | Niccolò Rossi ",
    ],
)
def test_a_table_as_people_save_it_reads_like_a_clean_one(tmp_path, text, encoding):
    assert [row.client for row in read_text(tmp_path, text, encoding).rows] == [EXPECTED]


def test_a_doubtful_number_is_queried_or_its_reading_stated(tmp_path):
    assert "two ways" in read_text(tmp_path, "age\tsavings\n52\t130.000").rows[0].error
    told = read_text(tmp_path, "age\tsavings\n52\t130.000", decimal_mark=",")
    assert told.rows[0].client.savings == 130_000
    usual = read_text(tmp_path, "age;savings\n52;130.000")
    assert usual.rows[0].client.savings == 130_000
    assert "decimal mark" in usual.notes[0]


def test_each_wrong_row_has_its_own_error(tmp_path):
    rows = read_text(tmp_path, "age,savings\n52,1\n\n7,1\n52,130,000\n").rows
    assert [row.number for row in rows] == [2, 4, 5]
    assert rows[1].error == "age: Must be between 18 and 100."
    assert "without a heading" in rows[2].error


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("age,savngs\n52,1", "Did you mean savings"),
        ("age,Savings (thousands)\n52,1", "no such input"),
        ("age,Age\n52,53", "two columns"),
        ("1,2\n3,4", "no row of headings"),
        ("age,name\n", "no clients"),
        ('age,name\n52,"Rossi\n53,Bianchi\n', "Row 2 opens a quotation"),
        ("age\n" + "52\n" * (grids.MOST_ROWS + 1), "limit of 50,000 rows"),
    ],
    ids=range(7),
)
def test_a_table_that_cannot_be_understood_is_refused(tmp_path, text, words):
    with pytest.raises(FileError, match=words):
        read_text(tmp_path, text)


def test_a_workbook_with_a_cover_sheet_and_a_title(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Read me"])
    sheet = workbook.create_sheet("Clients")
    for row in (["Clients"], [], [None, "Name", "Age", "Savings", "Fee (%)"]):
        sheet.append(row)
    sheet.append([None, "Niccolò Rossi", 52.0, 130_000, 0.015])
    sheet["E4"].number_format = "0.0%"
    sheet.append([None, "Niccolò Rossi", "52", "130000", 1.5])
    assert [row.client for row in read_workbook(tmp_path, workbook).rows] == [EXPECTED] * 2


def test_a_formula_without_its_result_is_not_taken_as_empty(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["age", "savings"])
    workbook.active.append([52, "=100*2"])
    assert "formula" in read_workbook(tmp_path, workbook).rows[0].error


def test_a_workbook_with_too_many_rows_is_refused_before_it_is_parsed(tmp_path):
    with zipfile.ZipFile(tmp_path / "long.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        rows = "<row><c><v>52</v></c></row>" * (grids.MOST_ROWS + 1)
        archive.writestr("xl/worksheets/sheet1.xml", rows)
    with pytest.raises(FileError, match="limit of 50,000 rows"):
        read_clients(tmp_path / "long.xlsx", Reading())


def births(tmp_path, *texts, **options):
    rows = read_text(tmp_path, "ID;DOB\n" + "".join(f"1;{t}\n" for t in texts), **options).rows
    return [row.error or row.client.date_of_birth.isoformat() for row in rows]


@pytest.mark.parametrize(
    "text",
    [
        *("1970-03-24", "19700324", "24.03.1970", "3/24/1970 12:00:00 AM", "24/3/70", "25651"),
        *("24-Mar-70", "March 24th, 1970", "24. März 1970", "24 de marzo de 1970", "24 MARCA 1970"),
    ],
)
def test_dates_as_offices_save_them(tmp_path, text):
    assert births(tmp_path, text) == ["1970-03-24"]


def test_the_order_of_dates_is_proven_or_given_but_never_guessed(tmp_path):
    assert "two ways" in births(tmp_path, "03/04/1970")[0]
    assert births(tmp_path, "03/04/1970", date_order="month-first") == ["1970-03-04"]
    assert births(tmp_path, "03/04/1970", "24/04/1970")[0] == "1970-04-03"
    assert births(tmp_path, "03/04/1970", "04/24/1970")[0] == "1970-03-04"
    assert "two ways" in births(tmp_path, "03/04/1970", "24/04/1970", "04/24/1970")[0]


def test_a_year_alone_is_not_a_serial_number(tmp_path):
    assert "only a year" in births(tmp_path, "1970")[0]


def test_a_date_of_birth_overrules_the_age_and_says_so(tmp_path):
    year = datetime.date.today().year - 50
    (row,) = read_text(tmp_path, f"Born,Age\n{year}-01-01,48").rows
    assert (row.client.age, row.note) == (50, "The age is 50 by the date of birth, not 48.")


def test_a_row_without_an_age_is_pointed_out(tmp_path):
    rows = read_text(tmp_path, "name,age\nRossi,52\nPrinted on Monday").rows
    assert [row.note for row in rows] == ["", "No age is given, so 45 is assumed."]


def test_an_amounts_own_currency_is_kept_and_a_mix_refused(tmp_path):
    path = tmp_path / "clients.csv"
    path.write_text("savings;salary\n£130000;40000\n5 DKK;€7\n", encoding="utf-8")
    pounds, mixed = read_clients(path, Reading()).rows
    assert (pounds.client.currency, mixed.error) == ("GBP", "Mixes the currencies DKK and EUR.")


def test_a_row_takes_the_currency_of_its_country(tmp_path):
    text = "name,age,savings,country\nA,50,9000,uk\nB,50,9000 kr,Denmark\nC,50,€9000,uk\n"
    rows = read_text(tmp_path, text + "D,50,9000,\n")
    assert [row.client.currency for row in rows.rows] == ["GBP", "DKK", "EUR", "EUR"]
    assert not read_text(tmp_path, text).notes


@pytest.mark.parametrize(
    ("title", "savings", "words"),
    [
        ("Amounts in EUR\n", "9000", "which the file names"),
        ("", "$9000", "leaves the currency open"),
    ],
)
def test_a_country_does_not_overrule_what_the_file_says(tmp_path, title, savings, words):
    read = read_text(tmp_path, f"{title}name,age,savings,country\nA,50,{savings},uk\n")
    assert read.rows[0].client.currency == "EUR"
    assert words in read.notes[-1]
