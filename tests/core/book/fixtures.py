import pytest

from core.book.contents import Book
from tests.core.book.samples import FULL_STRENGTH, set_key_iterations


@pytest.fixture
def quick_keys():
    set_key_iterations(10)
    yield
    set_key_iterations(FULL_STRENGTH)


@pytest.fixture
def folder(tmp_path, quick_keys):
    return tmp_path / "Søren's 年金 #1 %20"


@pytest.fixture
def book(folder):
    book = Book.open(folder)
    yield book
    book.close()
