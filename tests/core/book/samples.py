"""What the book's tests, and the processes that they start, have in common."""

import datetime

import sqlcipher3

from core.advice.record import Advice, Report, inputs_in_full
from tests.support import typed_client

CLIENT = typed_client()
FULL_STRENGTH = 256_000


def person(name, **changes):
    return CLIENT.changed(name=name, **changes)


def report_for(client, given=datetime.datetime(2026, 3, 1, 9, 30), pdf=b"%PDF-1.7"):
    advice = Advice(given, "1.0", "en_GB", inputs_in_full(client), "About €9", {"median": 9.25})
    return Report(pdf, advice)


def names(book, *arguments, **options):
    return [entry.name for entry in book.entries(*arguments, **options)]


def files_holding(folder, text):
    files = [path for path in folder.rglob("*") if path.is_file() and path.stat().st_size]
    return [path.name for path in files if text.encode() in path.read_bytes()]


def set_key_iterations(count):
    """For this whole process. Deriving a key at full strength takes a tenth of a second."""
    connection = sqlcipher3.connect(":memory:")
    connection.execute(f"PRAGMA cipher_default_kdf_iter = {count}")
    connection.close()
