"""Every release opens what earlier ones stored, and loses nothing of it."""

import sqlite3
from contextlib import closing

import pytest

from core.assumptions.countries.products import KINDS
from core.book.contents import Book
from core.files.assumption_file import read_assumptions
from core.files.client_file import read_client
from core.files.client_table import Reading
from core.files.clients import read_clients
from core.files.study_file import read_study
from core.mortality.basis import MortalityBasis
from tests.formats.samples import STUDY_FILES, VERSION_1, VERSION_2, VERSION_3, stored


def assert_holds(opened, saved):
    """Every saved value is there. Inputs that were added since may stand beside them."""
    if hasattr(opened, "model_dump"):
        opened = opened.model_dump(mode="json")
    if isinstance(saved, dict):
        for name in saved.keys() - {"format_version", "topics"}:
            assert_holds(opened[name], saved[name])
        if topics := saved.get("topics"):  # Those that were added since come last.
            assert_holds(opened["topics"][: len(topics)], topics)
    elif isinstance(saved, list):
        for pair in zip(opened, saved, strict=True):
            assert_holds(*pair)
    else:
        assert opened == saved


def assert_is_the_sample(client):
    saved = stored("client.json")
    assert client.age >= saved.pop("age")  # The date of birth keeps it up to date.
    assert_holds(client, saved)


def test_a_client_file():
    client, notes = read_client(VERSION_1 / "client.json")
    assert_is_the_sample(client)
    assert (client.name, client.savings, notes) == ("Søren Ås", 180_000.5, [])


@pytest.mark.parametrize("name", ["clients.csv", "clients.xlsx"])
def test_an_exported_table(name):
    [row] = read_clients(VERSION_1 / name, Reading()).rows
    assert_is_the_sample(row.client)


def test_an_assumption_set():
    assert_holds(read_assumptions(VERSION_1 / "assumptions.json")[0], stored("assumptions.json"))


@pytest.mark.parametrize("name", STUDY_FILES)
def test_a_study(name):
    (study, inputs), saved = read_study(VERSION_1 / name), stored(name)
    assert study.name == saved.pop("study")
    assert_holds(inputs, saved)


def test_each_kind_of_curve_keeps_its_meaning():
    basis = MortalityBasis.read(stored("assumptions.json")["mortality"])
    curves = [basis.unisex, basis.female, basis.male, *(each.unisex for each in basis.alternatives)]
    # The force at 65 and at 75, as version 1 gave it for someone who was 65 in 2026.
    assert {curve.law: curve.yearly_force(65, 2026)[[0, 10]].tolist() for curve in curves} == {
        "gompertz-makeham": pytest.approx([0.01079300, 0.03017783], abs=1e-8),
        "period-table": pytest.approx([0.00913891, 0.02157413], abs=1e-8),
        "fitted": pytest.approx([0.00869245, 0.02279950], abs=1e-8),
        "saint": pytest.approx([0.00596484, 0.01493949], abs=1e-8),
        "konicz-mulvey": pytest.approx([0.00363915, 0.01388822], abs=1e-8),
    }


def test_a_book(tmp_path):
    with closing(sqlite3.connect(tmp_path / "book.db")) as connection:
        connection.executescript((VERSION_1 / "book.sql").read_text("utf-8"))
    house = stored("assumptions.json")
    with closing(Book.open(tmp_path)) as book:
        assert_is_the_sample(book.client(1))
        assert [entry.name for entry in book.entries(archived=True)] == ["Anna"]
        assert book.import_keys() == {"row 1"}
        assert_holds(book.assumption_sets(), [house])

        [(advice_id, advice)] = book.advice_of(1)
        assert_is_the_sample(advice.client)
        assert (advice.headline, advice.figures) == ("About €9", {"median": 9.25})
        assert book.advice_pdf(advice_id) == b"%PDF-1.7"

        assert_holds(book.firm, book.setting("firm"))
        assert (book.firm.name, book.firm.paper) == ("Nord", "letter")
        assert book.setting("default_assumptions") == house["name"]
        bases = map(MortalityBasis.read, book.setting("mortality_bases"))
        assert_holds(bases, [house["mortality"]])


COUPLES = [f"client-{country}.json" for country in ("denmark", "italy", "uk")]


since_version_2 = pytest.mark.parametrize("version", [VERSION_2, VERSION_3], ids=["2", "3"])


def assert_are_the_couples(clients, version):
    saved = [stored(name, version) for name in COUPLES]
    assert_holds(clients, saved)
    assert [bool(client.accounts) for client in clients] == ["accounts" in each for each in saved]


@since_version_2
def test_client_files_of_couples(version):
    clients = [read_client(version / name)[0] for name in COUPLES]
    assert_are_the_couples(clients, version)
    assert [client.language for client in clients] == ["da", "it", "en"]
    assert clients[0].rules.local_tax_rate == 0.244


def test_the_samples_hold_estates_and_the_self_employed():
    dane, italian, briton = (read_client(VERSION_3 / name)[0] for name in COUPLES)
    assert (dane.home_value, dane.partner_self_employed) == (2_400_000, True)
    assert (italian.heirs, italian.are_married, italian.self_employed) == ("others", False, True)
    assert italian.people[1].state_contribution_rate == 0.24
    assert (briton.other_estate, briton.rules.heirs_tax_rate) == (15_000, 0.4)
    house = dane.assumptions
    assert (house.priced_inflation, house.assets[-1].cautious_return) == (0.025, 0.03)


def test_the_samples_hold_accounts_of_every_kind():
    accounts = [each for name in COUPLES for each in read_client(VERSION_3 / name)[0].accounts]
    assert {account.kind for account in accounts} >= set(KINDS)


@since_version_2
@pytest.mark.parametrize("name", ["clients.csv", "clients.xlsx"])
def test_an_exported_table_of_couples(version, name):
    rows = read_clients(version / name, Reading()).rows
    assert_are_the_couples([row.client for row in rows], version)


@since_version_2
def test_an_assumption_set_with_a_countrys_rules(version):
    opened, _ = read_assumptions(version / "assumptions.json")
    assert_holds(opened, stored("assumptions.json", version))


@since_version_2
@pytest.mark.parametrize("is_moved", [False, True], ids=["in place", "encrypted for a move"])
def test_a_book_of_couples(tmp_path, version, is_moved):
    if not is_moved:
        with closing(sqlite3.connect(tmp_path / "book.db")) as connection:
            connection.executescript((version / "book.sql").read_text("utf-8"))
    with closing(Book.open(tmp_path)) as book:
        if is_moved:
            book.bring_in(version / "book.pensionbook", "a sample's passphrase")
        assert_are_the_couples([book.client(number) for number in (1, 2, 3)], version)
        assert [entry.id for entry in book.entries("Åse")] == [1]
        assert [entry.savings for entry in book.entries("Rossi")] == [245_000]
        assert_holds(book.usual_assumptions, stored("assumptions.json", version))
        [(advice_id, advice)] = book.advice_of(2)
        assert_holds(advice.client.assumptions.rules, advice.inputs["assumptions"]["rules"])
        assert advice.client.accounts == book.client(2).accounts
        assert (advice.client.purchase_rate, advice.headline) == (0.051, "Circa 9 €")
        assert book.advice_pdf(advice_id) == b"%PDF-1.7"
