import csv
import datetime
import itertools

import openpyxl
import pytest

from core.assumptions.countries.catalogue import COUNTRIES, PRODUCTS
from core.errors import FileError
from core.files.cell_text import guarded, unguarded
from core.files.client_export import write_clients
from core.files.client_table import Reading
from core.files.clients import read_clients
from core.household.accounts import MOST_ACCOUNTS
from core.household.client import Client
from core.household.variants import Variant
from core.numerics.progress import Cancelled, Progress
from tests.support import random_client, random_household, typed_client

FORMULAS = ["=1+1", "+39 06 1234", "-Rossi", "@SUM(A1)"]


def awkward_clients():
    texts = [*FORMULAS, "'=1", " Łukasz ", "#N/A", 'a;"b",c', "[1]", "007"]
    return [
        *(Client(name=text, reference=text, notes=f"{text}\n\tmore\n") for text in texts),
        *(Client.read(random_client(seed)) for seed in range(12)),
        Client(savings=130.125, risk_aversion=2.125, fee=1e-7, salary=0.1 + 0.2),
        Client(report_sections=(), income_tax_bands=(), stage_years=(1, 2), branching=(10, 10)),
        Client(income_tax_bands="0: 23%; 28000: 35%", variants=[Variant.pinning("=A", Client())]),
        Client(date_of_birth="1970-03-04", savings_date="2024-01-02").on(datetime.date.today()),
    ]


@pytest.mark.parametrize("locale", ["en_GB", "de_DE", "de_CH"])
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_export_reads_back_to_equal_clients(tmp_path, suffix, locale):
    path, clients = tmp_path / f"book{suffix}", awkward_clients()
    write_clients(path, iter(clients), locale, Progress())
    source = read_clients(path, Reading())
    assert [row.error or row.client for row in source.rows] == clients
    assert source.notes == []


def test_every_short_text_survives_its_guard():
    for letters in itertools.product(["", "'", " ", "=", "a"], repeat=5):
        text = "".join(letters)
        for against_formulas in (True, False):
            assert unguarded(guarded(text, against_formulas=against_formulas).strip()) == text


def test_no_text_becomes_a_formula(tmp_path):
    clients = [Client(name=text, savings=1234.5) for text in FORMULAS]
    for name in ("book.xlsx", "book.csv"):
        write_clients(tmp_path / name, clients, "it_IT", Progress())
    cells = openpyxl.load_workbook(tmp_path / "book.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in FORMULAS]
    lines = (tmp_path / "book.csv").read_text("utf-8-sig").splitlines()
    rows = [(row["name"], row["savings"]) for row in csv.DictReader(lines, delimiter=";")]
    assert rows == [(f"'{text}", "1234,5") for text in FORMULAS]


@pytest.mark.parametrize("name", ["book.csv", "book.xlsx"])
def test_a_cancelled_export_keeps_the_earlier_file(tmp_path, name):
    (tmp_path / name).write_text("earlier")
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        write_clients(tmp_path / name, [Client()], "en_GB", progress)
    assert (tmp_path / name).read_text() == "earlier"


def test_another_suffix_is_refused(tmp_path):
    with pytest.raises(FileError, match="must end in"):
        write_clients(tmp_path / "book.ods", [], "en_GB", Progress())


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_household_reads_back(tmp_path, suffix):
    clients = [
        Client.read(
            random_household(seed)
            | {"assumptions": "prudent", "max_weights": None, "min_weights": None}
        )
        for seed in range(12)
    ]
    clients.append(
        typed_client().changed(
            partner_name="Bo", partner_date_of_birth="1970-03-04", purchase_share=0.3
        )
    )
    write_clients(tmp_path / f"all.{suffix}", clients, "da_DK", Progress())
    rows = read_clients(tmp_path / f"all.{suffix}", Reading()).rows
    assert [row.error for row in rows if row.error] == []
    for row, client in zip(rows, clients, strict=True):
        assert dict(row.client) == {
            name: pytest.approx(value) if isinstance(value, float) else value
            for name, value in client
        }


@pytest.mark.parametrize("locale", ["en_GB", "da_DK"])
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_accounts_read_back(tmp_path, suffix, locale):
    terms = {"fee": 1e-7, "from_age": 66, "years": 12, "assumed_return": -0.01, "death_share": 0.5}
    names = itertools.cycle([*FORMULAS, ' Åse; "Nord", 2 ', "_x000D_"])
    every_product = [
        {"name": next(names), "kind": kind, "balance": 130.125, "owner": "partner"} | terms
        for kind in PRODUCTS
    ]
    clients = [
        Client(partner_age=50, accounts=every_product[:MOST_ACCOUNTS], lump_sum_use="spent"),
        Client(partner_age=50, accounts=every_product[-MOST_ACCOUNTS:], savings=5),
        *map(typed_client, COUNTRIES),
    ]
    clients.append(clients[0].changed(variants=[Variant.pinning("A", clients[1])]))
    write_clients(tmp_path / f"all.{suffix}", clients, locale, Progress())
    source = read_clients(tmp_path / f"all.{suffix}", Reading())
    assert [row.error or row.client for row in source.rows] == clients
    assert source.notes == []


def test_a_row_with_accounts_is_refused_by_an_earlier_release(tmp_path, monkeypatch):
    clients = [Client(savings=5), Client(accounts=[{"kind": "pension", "balance": 5}])]
    write_clients(tmp_path / "all.csv", clients, "en_GB", Progress())
    monkeypatch.setattr("core.assumptions.sets.FORMAT_VERSION", 2)
    one_pot, with_accounts = read_clients(tmp_path / "all.csv", Reading()).rows
    assert one_pot.client.savings == 5
    assert "saved by a newer version" in with_accounts.error
