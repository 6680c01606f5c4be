"""Tables of clients as other systems write them."""

import datetime
import json

import pytest

import main
from core.errors import FileError
from core.files.client_columns.headings import headings_of, near_miss
from core.files.client_table import Reading
from core.files.clients import read_clients
from core.household.client import Client
from tests.core.files.office_exports import EXPORTS, assert_are_the_clients_of, written


@pytest.fixture
def read(tmp_path):
    def source(*lines, **options):
        (tmp_path / "clients.csv").write_text("\n".join(lines), "utf-8")
        return read_clients(tmp_path / "clients.csv", Reading(**options))

    return source


def column(source, name):
    return [row.error or getattr(row.client, name) for row in source.rows]


@pytest.mark.parametrize("name", EXPORTS)
def test_a_whole_export_on_the_command_line(tmp_path, capsys, name):
    path = written(tmp_path, name)
    assert_are_the_clients_of(name, [row.client for row in read_clients(path, Reading()).rows])
    assert main.main(["run", "closed-form", str(path)]) == 0
    printed = capsys.readouterr()
    assert len(json.loads(printed.out)) == 2
    assert "Is a row of totals" in printed.err
    assert "columns were ignored" in printed.err


def test_every_input_is_known_by_its_name_and_its_label():
    for name, declaration in Client.declarations().items():
        assert [headings_of([text])[0].name for text in (name, declaration.label)] == [name, name]


@pytest.mark.parametrize(
    ("headings", "names"),
    [
        ("FOEDSELSDATO|Opsparing i kr.|Årsløn, kr.|Sex (M/F)", "date_of_birth savings salary sex"),
        ("ID|Client ref|CPR|Fødselsdato", "None reference None date_of_birth"),
        ("Full name|First name|Surname", "name None None"),
        ("Client|First name|Surname", "None name name"),
        ("Savings|Ratepension|Pot 1", "savings None None"),
        ("Fee (£)|Monthly savings|Savings %|Employer", "None None None None"),
    ],
)
def test_the_column_that_fits_an_input_best_is_read(headings, names):
    assert " ".join(str(each.name) for each in headings_of(headings.split("|"))) == names


@pytest.mark.parametrize(
    ("heading", "own"),
    [
        *(("Spouse DOB", "date_of_birth"), ("Partner's age", "age"), ("Age (partner)", "age")),
        *(("Data di nascita del coniuge", "date_of_birth"), ("Ægtefælles løn", "salary")),
        *(("Wife's fund value (£)", "savings"), ("Partner surname", "name")),
        ("Spouse client ref", "reference"),
    ],
)
def test_a_partners_column_is_never_the_clients_own(heading, own):
    twin = f"partner_{own}"
    assert headings_of([heading])[0].name == (twin if twin in Client.declarations() else None)
    assert near_miss(heading) != own


def test_nor_is_a_column_below_the_word_partner(read):
    source = read("Client,,Spouse,", "Name,Savings,Name,Age", "Ann,5,Bob,70")
    assert (column(source, "name"), column(source, "age")) == (["Ann"], [45])
    assert column(read(",Harbour Partners", "Name,Age", "Ann,70"), "age") == [70]


@pytest.mark.parametrize(
    "heading", ["salery", "Aeg", "retirment_age", "Fund valeu", "Savings (£k)", "Salary (net)"]
)
def test_a_near_miss_stops_the_command_line(read, heading):
    with pytest.raises(FileError, match="Did you mean"):
        read(f"name,{heading}", "Ann,55")


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(("Remarks", "Call"), ("Retirement date", "2031"), ("Stage", "2"), ("Wage band", "2")),
        *(
            ("Product", "SIPP"),
            ("Income", "41000"),
            ("Lump sum", "25000"),
            ("Bidrag", "4500"),
            ("Valuta", "31/12/2025"),
        ),
    ],
)
def test_any_other_column_is_ignored_with_a_note(read, heading, cell):
    source = read(f"name,savings,{heading}", f"Ann,5,{cell}")
    assert source.rows[0].client == Client(name="Ann", savings=5)
    assert source.notes == [f'These columns were ignored: "{heading}".']


@pytest.mark.parametrize(
    ("lines", "names"),
    [
        (("Efternavn;Mellemnavn;Fornavn", "Berg;Holm;Ida"), ["Ida Holm Berg"]),
        (("Name;Surname", "Ann;Lee", "Bob Ray;Ray", "Lee;Lee"), ["Ann Lee", "Bob Ray", "Lee Lee"]),
    ],
)
def test_the_parts_of_a_name(read, lines, names):
    assert column(read(*lines), "name") == names


@pytest.mark.parametrize(
    ("cells", "sexes"),
    [
        ("M f K Kvinde Maschio", ["male", "female", "female", "female", "male"]),
        ("U D", ["male", "female"]),
        ("M U n/a", ["male", None, None]),
    ],
)
def test_sexes(read, cells, sexes):
    assert column(read("sex", *cells.split()), "sex") == sexes


def test_a_letter_that_may_be_either_sex_is_refused(read):
    assert all("not one of" in error for error in column(read("sex", "H", "M"), "sex"))


@pytest.mark.parametrize(
    ("heading", "cells", "fees", "is_noted"),
    [
        ("Fee", "0.75 0.10 0.45", [0.0075, 0.001, 0.0045], True),
        ("Fee", "0.0075 0.5%", [0.0075, 0.005], False),
        ("Fee", "0.10 0.05", [0.1, 0.05], True),
        ("Fee in pct.", "0.10 0.05", [0.001, 0.0005], False),
        ("Fee (%)", "0.0075", [0.000075], True),
    ],
)
def test_a_column_of_shares_is_judged_as_a_whole(read, heading, cells, fees, is_noted):
    source = read(heading, *cells.split())
    assert (column(source, "fee"), bool(source.notes)) == (fees, is_noted)


def test_a_column_that_contradicts_itself_is_a_question_but_one_slip_is_not(read):
    assert all("mixes" in error for error in column(read("fee", "0.01", "1.5"), "fee"))
    assert column(read("fee", "0.01", "1.5", in_points={"fee": True}), "fee") == [0.0001, 0.015]
    *fees, slip = column(read("fee", *["0.01"] * 4, "1.5"), "fee")
    assert (fees, "Must be between" in slip) == ([0.01] * 4, True)
    assert "not a percentage" in read("fee", "£5").rows[0].error


@pytest.mark.parametrize(
    ("lines", "currencies", "is_noted"),
    [
        (("Savings (DKK);Salary DKK", "5;400000"), ["DKK"], False),
        (("Savings £", "5"), ["GBP"], False),
        (("Savings", "£5", "7"), ["GBP", "GBP"], True),
        (("All amounts in GBP", "Age;Savings", "50;5"), ["GBP"], True),
        (("Opsparing", "5 kr."), ["DKK"], True),
        (("Savings", "$5"), ["EUR"], True),
        (("Savings;Currency", "$5;CAD", "5;Euro"), ["CAD", "EUR"], False),
        (("Savings (GBP)", "€5"), ["Mixes the currencies EUR and GBP."], False),
    ],
)
def test_currencies(read, lines, currencies, is_noted):
    source = read(*lines)
    assert (column(source, "currency"), bool(source.notes)) == (currencies, is_noted)


@pytest.mark.parametrize(
    "lines",
    [
        *(("DOB", "20760", "240368"), ("DOB", "02071960", "24031968"), ("DOB", "600702", "680324")),
        *(("DOB", "070260", "032468"), ("CPR", "0207600000", "240368-xxxx")),
    ],
)
def test_dates_in_digits_alone(read, lines):
    expected = [datetime.date(1960, 7, 2), datetime.date(1968, 3, 24)]
    assert column(read(*lines), "date_of_birth") == expected


def test_digits_that_may_be_either_are_pointed_out_until_the_heading_settles_them(read):
    assert "add (ddmmyy)" in read("DOB", "20760").notes[0]
    assert column(read("DOB (ddmmyy)", "20760"), "date_of_birth") == [datetime.date(1960, 7, 2)]
    assert "start or end with the year" in read("savings_date", "240325").rows[0].error


@pytest.mark.parametrize(
    "row",
    [
        *("Total;95;100", "Report total;;100", "Totale complessivo;;100", "Kunder i alt;;100"),
        *(
            ";;100",
            "Yhteensä;;100",
            "* * *",
            "Average;47,5;50",
            "Total (2 clients);;100",
            "Name;Age;Savings",
            "Page 1 of 2",
        ),
    ],
)
def test_a_row_that_is_no_client_is_left_out_with_a_note(read, row):
    source = read("Name;Age;Savings", "Anna Totale;45;95", "Wai Sum;50;5", row)
    assert column(source, "savings") == [95, 5]
    assert source.notes[0].startswith("Row 4 was left out")


@pytest.mark.parametrize(
    "second", ["7;Ann Lee;1970-03-24;50;", ";ANN LEE;1970-03-24;50;0", "7;;;50;9", ";;;50;"]
)
def test_a_clients_pots_are_added(read, second):
    [row] = read("ID;Name;DOB;Savings;Salary", "7;Ann Lee;1970-03-24;100,25;9", second).rows
    assert (row.client.savings, row.client.salary) == (150.25, 9)
    assert row.note == "The pots in rows 2, 3 were added together."


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (["7;50;61"], "differ in “Age”"),
        (["7;100;60"], "repeat"),
        (["7;5;60", "7;105;60"], "add up"),
    ],
)
def test_rows_that_may_not_be_pots_are_not_added(read, more, words):
    rows = read("ID;Savings;Age", "7;100;60", *more).rows
    assert [words in row.note for row in rows] == [True] * (1 + len(more))


def test_a_client_may_be_called_page(read):
    assert column(read("Surname;Age", "Page;50"), "name") == ["Page"]


@pytest.mark.parametrize(
    ("heading", "cell", "is_noted"),
    [("Løn", "45000", True), ("Salary", "45000", False), ("State pension", "230.25", True)],
)
def test_amounts_that_are_small_for_a_year_are_pointed_out(read, heading, cell, is_noted):
    assert any("are small" in note for note in read(heading, cell).notes) == is_noted


def test_namesakes_with_savings_are_pointed_out(read):
    rows = read("Name;Age;Savings", "Ann;50;5", "Ann;50;7", "Ann;60;9").rows
    assert ["Row 2 has the same name" in row.note for row in rows] == [False, True, False]


@pytest.mark.parametrize("cell", ["#N/A", "#RIF!", "#I/T", "1,23457E+11"])
def test_a_client_number_that_a_spreadsheet_spoilt_is_an_error(read, cell):
    assert read("ID;Age", f"{cell};50").rows[0].error.startswith("reference: ")


@pytest.mark.parametrize("heading", ["Accounts", "Account", "Account #", "Account 1", "Account no"])
@pytest.mark.parametrize("cell", ["2", "SIPP and ISA"])
def test_an_offices_column_of_accounts_is_ignored(read, heading, cell):
    source = read(f"Name,Age,Savings,{heading}", f"Ann,50,900,{cell}")
    assert column(source, "total_savings") == [900]
    assert f'These columns were ignored: "{heading}".' in source.notes
