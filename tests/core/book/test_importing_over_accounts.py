import datetime
from contextlib import closing

import pytest

from core.book.contents import Book
from core.book.importing import Outcome, plan_import
from core.files.client_export import write_clients
from core.files.client_file import read_client
from core.files.client_table import Reading, read_client_table
from core.household.client import Client
from core.household.variants import Variant
from core.numerics.progress import Progress
from tests.formats.samples import VERSION_2

ACCOUNTS = [
    {"kind": "livrente", "balance": 300},
    {"kind": "ratepension", "balance": 100, "years": 15},
    {"kind": "ratepension", "balance": 60, "owner": "partner"},
    {"kind": "livrente", "balance": 20, "owner": "partner"},
    {"kind": "aldersopsparing", "balance": 30},
    {"kind": "cash", "balance": 10, "owner": "partner"},
]
DANE = Client(name="Søren", reference="7", country="denmark", partner_age=50, accounts=ACCOUNTS)
ONE_ACCOUNT = '"[{""kind"": ""pension"", ""balance"": 500}]"'


@pytest.fixture
def book(tmp_path):
    with closing(Book.open(tmp_path / "book")) as book:
        yield book


@pytest.fixture
def bring_in(book, tmp_path):
    """The one row's outcome, and the client afterwards."""

    def run(before, text=None):
        client_id = book.add(before)
        if text:
            (tmp_path / "clients.csv").write_text(text, "utf-8")
        plan = plan_import(book, read_client_table(tmp_path / "clients.csv", Reading()), Progress())
        plan.store(book)
        [row] = plan.rows
        return row, book.client(client_id)

    return run


def balances(client):
    return [account.balance for account in client.accounts]


def test_the_list_shows_the_total_of_accounts_and_pots(book):
    client_id = book.add(DANE)
    assert [entry.savings for entry in book.entries()] == [520]
    book.save(client_id, DANE.changed(free_savings=5, accounts=ACCOUNTS[1:]))
    assert [entry.savings for entry in book.entries("soren")] == [225]


@pytest.mark.parametrize(
    ("pot", "total", "expected", "named"),
    [
        ("savings", 800, [600, 200, 60, 20, 30, 10], "Livrente and Ratepension"),
        ("savings", 0, [0, 0, 60, 20, 30, 10], "Livrente and Ratepension"),
        ("partner_savings", 40, [300, 100, 30, 10, 30, 10], "Ratepension and Livrente"),
        ("free_savings", 80, [300, 100, 60, 20, 60, 20], "Aldersopsparing and Bank account"),
    ],
)
def test_a_pot_sets_the_total_of_its_accounts(book, bring_in, pot, total, expected, named):
    row, client = bring_in(DANE, f"reference,{pot}\n7,{total}")
    assert (balances(client), client.accounts[1].years) == (expected, 15)
    assert [entry.savings for entry in book.entries()] == [sum(expected)]
    assert f"is taken as the total of {named}." in row.remark
    assert client.savings_date == (datetime.date.today() if pot == "savings" else None)


def test_the_same_totals_change_nothing(bring_in):
    text = "reference,savings,partner_savings,free_savings,savings_date\n7,400,80,40,Not known"
    row, client = bring_in(DANE, text)
    assert (row.outcome, client) == (Outcome.KNOWN, DANE)


def test_a_pot_beside_the_accounts_is_part_of_the_total(bring_in):
    before = DANE.changed(savings=100, free_savings=10)
    _, client = bring_in(before, "reference,savings,free_savings\n7,1000,100")
    assert balances(client) == [600, 200, 60, 20, 60, 20]
    assert (client.savings, client.free_savings) == (200, 20)


def test_the_first_of_empty_accounts_takes_all(bring_in):
    before = DANE.changed(accounts=[each | {"balance": 0} for each in ACCOUNTS])
    _, client = bring_in(before, "reference,savings,partner_savings,free_savings\n7,5,6,7")
    assert (balances(client), client.total_savings) == ([5, 0, 6, 0, 7, 0], 18)


def test_a_pot_without_such_accounts_stands_beside_the_others(bring_in):
    row, client = bring_in(DANE.changed(accounts=ACCOUNTS[:2]), "reference,free_savings\n7,50")
    assert (balances(client), client.free_savings) == ([300, 100], 50)
    assert "“Other savings” is counted on top of the accounts." in row.remark


def test_an_aldersopsparing_is_not_added_to_the_pensions_as_well(bring_in):
    row, client = bring_in(DANE, "Kundenr,Livrente,Ratepension,Aldersopsparing\n7,300,100,30")
    assert (row.outcome, client) == (Outcome.ERROR, DANE)
    assert "adds Aldersopsparing to the pensions" in row.remark


def test_accounts_are_not_added_to_a_stored_pot(bring_in):
    before = Client(reference="7", savings=500)
    row, client = bring_in(before, f"reference,accounts\n7,{ONE_ACCOUNT}")
    assert (row.outcome, client) == (Outcome.ERROR, before)
    assert row.remark.startswith("Savings: The book holds an amount here")


def test_accounts_replace_a_pot_that_the_row_empties_but_not_a_pinned_one(bring_in):
    before = Client(reference="7", savings=400, variants=[Variant(name="A", inputs={"savings": 9})])
    _, client = bring_in(before, f"reference,savings,accounts\n7,0,{ONE_ACCOUNT}")
    assert (client.total_savings, client.savings_date) == (500, datetime.date.today())
    assert client.variants[0].applied_to(client).total_savings == 9


def test_savings_and_accounts_in_one_row_both_count_with_a_note(bring_in):
    row, client = bring_in(DANE, f"reference,savings,accounts\n7,25,{ONE_ACCOUNT}")
    assert client.total_savings == 525
    assert "“Savings” is counted on top of the accounts." in row.remark


@pytest.mark.parametrize("accounts", [ACCOUNTS, ACCOUNTS[:1], []], ids=["same", "fewer", "none"])
def test_an_export_replaces_the_accounts(bring_in, tmp_path, accounts):
    exported = DANE.changed(accounts=accounts)
    write_clients(tmp_path / "clients.csv", [exported], "da_DK", Progress())
    client = bring_in(DANE, None)[1]
    assert client.accounts == exported.accounts
    assert client.total_savings == exported.total_savings


def test_an_export_with_accounts_is_added_as_it_was(book, tmp_path):
    write_clients(tmp_path / "clients.xlsx", [DANE], "da_DK", Progress())
    table = read_client_table(tmp_path / "clients.xlsx", Reading())
    plan_import(book, table, Progress()).store(book)
    assert [book.client(entry.id) for entry in book.entries()] == [DANE]


def test_an_export_of_version_2_over_accounts_keeps_every_total(bring_in):
    heading, *_, row = (VERSION_2 / "clients.csv").read_text("utf-8-sig").splitlines()
    separator = heading[len("name")]
    row = row.replace(f"Ada Byrne{separator}", f"Ada Byrne{separator}7", 1)
    one_pot = read_client(VERSION_2 / "client-uk.json")[0]
    accounts = [{"kind": "sipp", "balance": 1}, {"kind": "isa", "balance": 1}]
    before = one_pot.changed(reference="7", savings=0, free_savings=0, accounts=accounts)
    _, client = bring_in(before, f"{heading}\n{row}")
    assert (balances(client), client.total_savings) == ([360_000, 40_000], 470_000)
    assert client.variants[0].applied_to(client).total_savings == 470_000
