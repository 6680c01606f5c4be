"""`pension-desk check`: proof that this installation works. It touches none of the user's data."""

import tempfile
import traceback
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import resources
from core.numerics.progress import compilations

Check = Callable[[Path], Iterator[str]]
"""Works in a temporary folder, and names each thing that it has found to be right."""


class CheckFailed(Exception):
    pass


def require(condition: bool, otherwise: str) -> None:
    if not condition:
        raise CheckFailed(otherwise)


def run(checks: Iterable[tuple[str, Check]]) -> int:
    """The exit status. A failure does not stop the other checks."""
    failures = 0
    with tempfile.TemporaryDirectory(prefix="pension-desk-", ignore_cleanup_errors=True) as folder:
        for name, check in checks:
            try:
                for passed in check(Path(folder)):
                    print(f"ok      {passed}", flush=True)
            except Exception as error:
                failures += 1
                print(f"FAILED  {name}: {error}", flush=True)
                if not isinstance(error, CheckFailed):
                    traceback.print_exc()
    print(f"Failures: {failures}. Kernels compiled: {len(compilations)}.")
    return 1 if failures else 0


def check_files(folder: Path) -> Iterator[str]:
    # Imported here, so that the window's check starts as the window does.
    from core.book.contents import Book
    from core.book.errors import PassphraseNeeded
    from core.cli.licences import notices
    from core.files.client_export import write_clients
    from core.files.client_file import example
    from core.files.client_table import Reading
    from core.files.clients import read_clients
    from core.numerics.progress import Progress
    from core.presentation import frames
    from core.report.client import write_report
    from core.text.dates import read_date
    from core.text.formatting import Formatter

    client = example("saver").changed(name="Søren Ωμέγα Жук", language="it")
    report = write_report(folder / "report.pdf", client, "it_IT", Progress())
    require(report.advice.headline.startswith("Dall"), "The report is not in Italian.")
    require((folder / "report.pdf").read_bytes().startswith(b"%PDF"), "The report is no PDF.")
    yield "a PDF"

    require(Formatter("EUR", "de_AT").money(1234) == "€\xa01.230", "Amounts ignore the locale.")
    require(read_date("24 marzo 1970").month == 3, "Months in other languages are not read.")
    yield "other locales"

    write_clients(folder / "clients.xlsx", [client], "en_GB", Progress())
    [row] = read_clients(folder / "clients.xlsx", Reading()).rows
    require(row.client == client, "A workbook does not read back.")
    yield "a workbook"

    [row] = read_clients(resources.FOLDER / "examples" / "clients.xls", Reading()).rows
    require(bool(row.client and row.client.savings == 95_000), "An .xls workbook is not read.")
    yield "an .xls workbook"

    by_age = frames.by_age({"ages": [65, 66], "income": [1, 2]})
    require(by_age is not None and by_age.loc[66, "income"] == 2, "pandas does not work.")
    yield "a data frame"

    book, passphrase = Book.open(folder / "book"), "the self-check"
    book.set_passphrase(passphrase)
    client_id = book.add(client)
    book.record_advice(client_id, report)
    book.close()
    try:
        Book.open(folder / "book").close()
    except PassphraseNeeded:
        book = Book.open(folder / "book", passphrase)
    else:
        raise CheckFailed("The encrypted book opens without its passphrase.")
    kept = book.client(client_id)
    book.close()
    require(kept == client, "The book does not give back its client.")
    yield "an encrypted book"

    text = notices().casefold()
    require(
        all(name in text for name in ("lesser general", "numpy", "typst")), "Licences are missing."
    )
    yield "the licences"
