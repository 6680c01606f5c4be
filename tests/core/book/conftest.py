from tests.core.book.fixtures import book, folder, quick_keys  # noqa: F401
