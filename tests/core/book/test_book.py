import datetime
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import platformdirs
import pytest

from core.advice.firm import Firm
from core.assumptions.sets import built_in
from core.book.contents import Book
from core.book.errors import BookError
from tests.core.book.samples import files_holding, names, person, report_for

TODAY = datetime.date.today()
HOUSE = built_in("prudent").changed(name="House")


def test_the_first_start_creates_a_book_that_keeps_everything():
    anna, firm = person("Anna", notes="Two\nlines"), Firm(name="Nord & Søn")
    book = Book.open()
    assert (book.entries(), book.setting("columns"), book.firm) == ([], None, Firm())
    anna_id = book.add(anna)
    book.firm = firm
    book.set_setting("columns", {"name": [1, 2.5]})
    book.close()
    book = Book.open(platformdirs.user_data_path("pension-desk", False))
    assert (book.client(anna_id), book.firm) == (anna, firm)
    assert book.setting("columns") == {"name": [1, 2.5]}
    book.close()
    with pytest.raises(BookError, match="closed"):
        book.entries()


@pytest.mark.parametrize(
    ("search", "found"),
    [
        ("", ["100% Ltd", "Émile Straße", "Łukasz O’Neil", "søren Ås"]),
        ("EMILE strasse", ["Émile Straße"]),
        ("e\u0301mile", ["Émile Straße"]),
        ("as soren", ["søren Ås"]),
        ("lukasz o'n", ["Łukasz O’Neil"]),
        ("søren k_7", ["søren Ås"]),
        ("%", ["100% Ltd"]),
        ("_", ["søren Ås"]),
        ("soren emile", []),
        ("ask", []),
        ("' OR 1=1 --", []),
    ],
)
def test_search_and_order_ignore_case_and_accents(book, search, found):
    book.add(person("søren Ås", reference="K_7"))
    for name in ("Łukasz O’Neil", "Émile Straße", "100% Ltd"):
        book.add(person(name))
    assert names(book, search) == found


def test_ages_follow_the_date_of_birth(book):
    client_id = book.add(person("Anna", age=40, date_of_birth=datetime.date(TODAY.year - 52, 1, 1)))
    assert book.entries()[0].age == book.client(client_id).age == 52


def test_the_balance_date_is_the_oldest_in_use(book):
    older = datetime.date(2020, 5, 1)
    client = person("Anna", savings_date=TODAY, notional_capital_date=older)
    client_id = book.add(client)
    assert book.entries()[0].balance_date == TODAY
    book.save(client_id, client.changed(state_pension=None))
    assert book.entries()[0].balance_date == older


def test_a_duplicate_has_no_number_and_no_advice(book):
    anna = person("Anna", reference="7", savings=123)
    original = book.add(anna)
    book.record_advice(original, report_for(anna))
    copy = book.duplicate(original)
    assert book.client(copy) == anna.changed(name="Anna (copy)", reference="")
    assert book.advice_of(copy) == []


def test_an_archived_client_stays_so_when_saved(book):
    anna, _ = book.add(person("Anna")), book.add(person("Bo"))
    book.set_archived([anna], True)
    book.save(anna, person("Anne"))
    assert [names(book, archived=which) for which in (False, True, None)] == [
        ["Bo"],
        ["Anne"],
        ["Anne", "Bo"],
    ]


def test_an_erased_client_leaves_no_trace_in_the_book(book, folder):
    chance = random.Random(1)
    ids = [book.add(person("New")) for _ in range(60)]
    for client_id in chance.choices(ids, k=200) + ids:
        mark = f"secret{client_id % 2}x"
        client = person(mark * chance.randint(1, 9), notes=mark * chance.randint(1, 900))
        book.store_imported([(client_id, client, mark)])
    book.record_advice(ids[0], report_for(book.client(ids[0]), pdf=b"secret1x" * 5000))
    backup = book.back_up()
    book.erase(ids[::2])
    assert files_holding(folder, "secret1x") == [backup.path.name]
    assert book.import_keys() == {"secret0x"}
    book.replace_backups()
    assert files_holding(folder, "secret1x") == []
    assert len(files_holding(folder, "secret0x")) == 2


def test_an_erased_id_is_neither_reused_nor_saved_again(book):
    erased = book.add(person("Anna"))
    book.erase([erased])
    assert book.add(person("Bo")) > erased
    with pytest.raises(BookError, match="no longer"):
        book.save(erased, person("Anna"))


def test_advice_is_kept_as_it_was_given(book):
    anna = person("Anna", seed=77)
    anna_id = book.add(anna)
    later, earlier = (report_for(anna, datetime.datetime(2026, month, 1)) for month in (6, 2))
    ids = [book.record_advice(anna_id, report) for report in (later, earlier)]
    book.save(anna_id, anna.changed(savings=1, seed=1))
    assert book.advice_of(anna_id) == [(ids[0], later.advice), (ids[1], earlier.advice)]
    assert book.advice_of(anna_id)[0][1].client == anna.changed(
        valuation_year=anna.this_year, plan_date=datetime.date.today()
    )
    assert book.advice_pdf(ids[0]) == later.pdf
    assert book.entries()[0].last_advice == datetime.date(2026, 6, 1)


def test_an_import_is_all_or_nothing(book):
    anna = book.add(person("Anna"))
    items = [(anna, person("Anne"), "a"), (None, person("Bo"), "b")]
    with pytest.raises(BookError):
        book.store_imported([*items, (99, person("Gone"), "c")])
    assert (names(book), book.import_keys()) == (["Anna"], set())
    book.store_imported(items)
    assert (names(book), book.import_keys()) == (["Anne", "Bo"], {"a", "b"})


def test_clients_follow_their_house_set_until_it_is_deleted(book):
    book.save_assumption_set(HOUSE)
    anna = person("Anna", assumptions=HOUSE)
    own = person("Bo", assumptions=HOUSE.changed(inflation=0.05))
    anna_id, own_id = book.add(anna), book.add(own)
    edited = HOUSE.changed(name="House 2027", inflation=0.03)
    book.save_assumption_set(edited, replacing="HOUSE")
    book.save(anna_id, anna.changed(savings=5))  # She was open during the edit.
    assert book.assumption_sets() == [edited]
    assert (book.client(anna_id).assumptions, book.client(own_id)) == (edited, own)
    book.delete_assumption_set("house 2027")
    assert book.client(anna_id).assumptions == HOUSE


def test_choosing_another_set_ends_the_tie(book):
    book.save_assumption_set(HOUSE)
    anna_id = book.add(person("Anna", assumptions=HOUSE))
    book.save(anna_id, person("Anna"))
    assert book.client(anna_id) == person("Anna")


@pytest.mark.parametrize("weights", ["max_weights", "current_weights"])
def test_a_set_that_no_longer_fits_gives_way_to_the_clients_copy(book, weights):
    count = len(HOUSE.assets)
    limits = {weights: (1.0,) + (0.0,) * (count - 1)}
    anna = person("Anna", assumptions=HOUSE, **limits)
    book.save_assumption_set(HOUSE)
    anna_id, unconstrained = book.add(anna), book.add(person("Bo", assumptions=HOUSE))
    smaller = HOUSE.changed(assets=HOUSE.assets[:2], correlations=((1, 0), (0, 1)))
    book.save_assumption_set(smaller, "House")
    assert (book.client(anna_id), book.client(unconstrained).assumptions) == (anna, smaller)


def test_names_of_sets_are_unique_ignoring_case(book):
    book.save_assumption_set(HOUSE.changed(name="Ærø"))
    book.save_assumption_set(HOUSE)
    for replacing in (None, "House"):
        with pytest.raises(BookError, match="already"):
            book.save_assumption_set(HOUSE.changed(name="æRØ"), replacing)
    assert len(book.assumption_sets()) == 2


def test_threads_take_turns(book):
    def work(number):
        client_id = book.add(person("New"))
        book.save(client_id, person(f"Client {number:02}"))
        book.back_up() if number % 10 == 0 else book.entries()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(40)))
    assert names(book) == [f"Client {number:02}" for number in range(40)]


def test_the_book_imports_nothing_heavy():
    code = "import sys, core.book.contents; print({'numba', 'scipy', 'PySide6'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
