import datetime

import pytest

from core.assumptions.sets import AssumptionSet
from core.book.contents import Book
from core.book.importing import Outcome, plan_import
from core.files.client_export import write_clients
from core.files.client_table import Reading, read_client_table
from core.household.client import Client
from core.numerics.progress import Progress
from core.text.translation import in_language, languages
from tests.support import market_of

TODAY = datetime.date.today()


@pytest.fixture
def book(tmp_path):
    book = Book.open(tmp_path / "book")
    yield book
    book.close()


@pytest.fixture
def bring_in(book, tmp_path):
    def run(text=None):
        if text:
            (tmp_path / "clients.csv").write_text(text, "utf-8")
        table = read_client_table(tmp_path / "clients.csv", Reading())
        plan = plan_import(book, table, Progress())
        plan.store(book)
        return [r.remark if r.outcome is Outcome.ERROR else r.outcome.name for r in plan.rows]

    return run


def clients_in(book):
    return [book.client(entry.id) for entry in book.entries()]


def test_importing_twice_adds_nobody_and_undoes_no_edit(book, bring_in):
    assert bring_in("name,age,fee\nRossi,50,1%\nRossi,50,1%\nRossi,60,\n") == ["NEW"] * 3
    first = book.entries()[0].id
    book.save(first, book.client(first).changed(fee=0.02))
    respelt = "Fee;AGE;Name\n" + "0,01;50;Rossi\n" * 3 + ";60;Rossi\n"
    assert bring_in(respelt) == ["KNOWN", "KNOWN", "NEW", "KNOWN"]
    assert [client.fee for client in clients_in(book)] == [0.02, 0.01, 0, 0.01]


def test_an_update_changes_only_what_is_given(book, bring_in):
    by_number = Client(name="Anna", reference="A7", salary=55_000, notes="Keep")
    by_birth = Client(name="Søren Berg", date_of_birth="1970-03-24", fee=0.01).on(TODAY)
    book.add(by_number)
    book.add(by_birth)
    text = "ID,name,DOB,savings,salary\na7,,,1000,\n9,Søren Berg,1970-03-24,,70000\n"
    assert bring_in(text) == ["UPDATE", "UPDATE"]
    assert clients_in(book) == [
        by_number.changed(reference="a7", savings=1000, savings_date=TODAY),
        by_birth.changed(reference="9", salary=70_000),
    ]


def test_namesakes_both_import_and_each_wrong_row_has_its_reason(bring_in):
    rows = ["1,Rossi,1970-03-24,", "2,Rossi,1970-03-24,", ",Rossi,1980-03-24,", "1,Verdi,,"]
    text = "\n".join(["ID,name,DOB,savings", *rows, "3,Neri,,-5", ",Total,,900"])
    errors = [
        "Is the same client as row 2.",
        "Savings: Cannot be negative.",
        "SKIPPED",
    ]
    assert bring_in(text) == ["NEW"] * 3 + errors
    assert bring_in(text) == ["KNOWN"] * 3 + errors
    assert "Fits 2 clients" in bring_in("name,DOB\nRossi,1970-03-24")[0]


def test_house_sets_by_name_and_by_default(book, bring_in):
    for name in ("Bold", "Usual"):
        book.save_assumption_set(
            AssumptionSet.read(market_of((0.01, 0), (0.05, 0.2)) | {"name": name})
        )
    book.set_setting("default_assumptions", "Usual")
    bring_in("name,assumptions\nA,bold\nB,\nC,prudent")
    assert [client.assumptions.name for client in clients_in(book)] == ["Bold", "Usual", "prudent"]


def test_an_export_imports_to_equal_clients_and_not_again(book, bring_in, tmp_path):
    clients = [Client(name="=A", savings=5), Client(name="B", reference="1"), Client(name="C")]
    book.add(clients[0])
    book.add(clients[1])
    write_clients(tmp_path / "clients.csv", clients, "de_DE", Progress())
    assert bring_in() == ["KNOWN", "KNOWN", "NEW"]
    assert clients_in(book) == clients


def test_no_pot_is_stored_alone(book, bring_in):
    headings = "ID,name,savings,salary\n1,Ann,100,9\n"
    assert bring_in(headings + "1,Ann,lots,9")[0] == "Row 3 of the same client has an error."
    assert all("differ in" in outcome for outcome in bring_in(headings + "1,Ann,50,8"))
    assert book.entries() == []
    assert bring_in(headings + "1,Ann,50,9") == ["NEW"]
    assert bring_in(headings + "1,Ann,70,9") == ["UPDATE"]
    assert [client.savings for client in clients_in(book)] == [170]


def test_a_client_number_without_its_zeros_needs_the_same_name(bring_in):
    bring_in("ID,name\n000042,Ann\n007,Bob")
    assert bring_in("ID,name,age\n42,Ann,50\n7,Cy,50") == ["UPDATE", "NEW"]


def test_a_placeholder_is_no_client_number(bring_in):
    assert bring_in("ID,name\nTBC,Ann") + bring_in("ID,name\nTBC,Bob") == ["NEW", "NEW"]


def test_an_assumed_currency_changes_no_known_client(book, bring_in):
    book.add(Client(name="Ann", reference="1", currency="SEK"))
    bring_in("Kundenr,Navn,Opsparing\n1,Ann,5\n2,Bob,7")
    assert [client.currency for client in clients_in(book)] == ["SEK", "DKK"]


@pytest.mark.parametrize("language", languages())
@pytest.mark.parametrize("heading", ["Language", "Lingua", "Sprog"])
def test_a_new_client_gets_the_windows_language_unless_given(book, bring_in, language, heading):
    with in_language(language):
        assert bring_in(f"name,age,{heading}\nAnna,50,\nBo,51,en\n") == ["NEW"] * 2
    assert [client.language for client in clients_in(book)] == [language, "en"]
    assert bring_in(f"name,age,{heading}\nCarl,52,{language}\n") == ["NEW"]
    assert clients_in(book)[-1].language == language
