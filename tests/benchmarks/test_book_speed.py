"""A book of 10,000 clients. The aim is to open and search it in 200 ms."""

import datetime
import itertools
import random
from contextlib import closing

import pytest

from core.book.contents import Book
from tests.core.book.samples import person

pytestmark = pytest.mark.benchmark(min_rounds=5, max_time=0.5)
FIRST_NAMES = ("Anna", "Søren", "Émile", "Giulia", "Łukasz", "Mette", "Paolo", "Zoë")


@pytest.fixture(scope="module", params=[None, "a passphrase"], ids=["plain", "encrypted"])
def place(request, tmp_path_factory):
    folder, chance = tmp_path_factory.mktemp("book"), random.Random(1)
    model = person("", date_of_birth=datetime.date(1980, 1, 1), savings_date=datetime.date.today())
    names = [f"{chance.choice(FIRST_NAMES)} {chance.randbytes(4).hex()}" for _ in range(10_000)]
    with closing(Book.open(folder, request.param)) as book:
        book.store_imported((None, model.model_copy(update={"name": name}), name) for name in names)
    return folder, request.param


@pytest.fixture
def book(place):
    with closing(Book.open(*place)) as book:
        yield book


def test_open_and_search(benchmark, place):
    def start():
        with closing(Book.open(*place)) as book:
            return book.entries("soren")

    assert 1000 < len(benchmark(start)) < 1500


def test_list_all(benchmark, book):
    assert len(benchmark(book.entries)) == 10_000


def test_search(benchmark, book):
    assert benchmark(book.entries, "emile a")


def test_save(benchmark, book):
    editions = itertools.cycle([book.client(5000).changed(savings=amount) for amount in (1, 2)])
    benchmark(lambda: book.save(5000, next(editions)))
    assert book.client(5000).savings in (1, 2)


def test_back_up(benchmark, book):
    assert benchmark.pedantic(book.back_up, rounds=2).path.exists()


def test_erase(benchmark, book):
    benchmark.pedantic(book.erase, ([1],))
    assert len(book.entries()) == 9999
