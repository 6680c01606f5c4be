"""Rules of version 2 have no figures for accounts. They keep their own, and gain those."""

import sqlite3
from contextlib import closing

import pytest

from core.assumptions.countries.catalogue import shipped_rules
from core.book.contents import Book
from core.files.assumption_file import read_assumptions, write_assumptions
from core.files.client_file import client_from, read_client, stored_client
from tests.formats.samples import VERSION_2, stored

FIRMS_SETS = {
    "denmark": ("assumptions.json", "local_tax_rate", 0.244),
    "italy": ("assumptions-italy.json", "shortest_term", 6),
    "uk": ("assumptions-uk.json", "heirs_tax_rate", 0.4),
}
NEW_FIGURE = {"denmark": "old_age_limit", "italy": "rita_years", "uk": "isa_limit"}


def assert_is_completed(rules, saved):
    opened = rules.model_dump(mode="json")
    shipped = shipped_rules(saved["country"]).model_dump(mode="json")
    added = shipped.keys() - saved.keys()
    assert NEW_FIGURE[saved["country"]] in added
    later = [topic for topic in shipped["topics"] if added & set(topic["figures"])]
    assert opened == shipped | saved | {"topics": saved["topics"] + later}


@pytest.fixture
def book(tmp_path):
    with closing(sqlite3.connect(tmp_path / "book.db")) as connection:
        connection.executescript((VERSION_2 / "book.sql").read_text("utf-8"))
        # The sample's Dane has the house set's figures, but was stored without the tie.
        connection.executescript(
            "UPDATE client_documents SET assumption_set_id = 1 WHERE client_id = 1"
        )
    with closing(Book.open(tmp_path)) as book:
        yield book


@pytest.mark.parametrize("country", FIRMS_SETS)
def test_a_firms_edited_set(tmp_path, country):
    name, figure, edited = FIRMS_SETS[country]
    opened, _ = read_assumptions(VERSION_2 / name)
    assert getattr(opened.rules, figure) == edited != getattr(shipped_rules(country), figure)
    assert_is_completed(opened.rules, stored(name, VERSION_2)["rules"])

    write_assumptions(tmp_path / name, opened)
    assert stored(name, tmp_path)["format_version"] == 3
    assert read_assumptions(tmp_path / name)[0] == opened


@pytest.mark.parametrize("country", FIRMS_SETS)
def test_a_client_with_a_firms_set_in_full(country):
    house = stored(FIRMS_SETS[country][0], VERSION_2)
    client = client_from(stored(f"client-{country}.json", VERSION_2) | {"assumptions": house})
    assert_is_completed(client.assumptions.rules, house["rules"])
    assert (client.accounts, client.lump_sum_use) == ((), None)
    assert stored_client(client)["format_version"] == 3
    assert client_from(stored_client(client)) == client


def test_a_books_set_client_and_advice(book):
    saved = stored("assumptions.json", VERSION_2)["rules"]
    assert_is_completed(book.usual_assumptions.rules, saved)
    assert_is_completed(book.client(1).assumptions.rules, saved)
    [(_, advice)] = book.advice_of(2)
    assert_is_completed(advice.client.assumptions.rules, advice.inputs["assumptions"]["rules"])


def test_a_client_who_was_open_while_their_set_was_edited_still_follows_it(book):
    client = book.client(1)
    assert client == read_client(VERSION_2 / "client-denmark.json")[0]
    edited = client.assumptions.changed(inflation=0.03)
    book.save_assumption_set(edited, replacing=edited.name)
    book.save(1, client.changed(fee=0.01))
    assert (book.client(1).assumptions, book.client(1).fee) == (edited, 0.01)
