"""The clients in a file of either kind: a client file, or a table of clients."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from core.errors import FileError, quoted
from core.files.blame import blaming
from core.files.client_file import client_with_warnings
from core.files.client_table import ClientRow, Reading, read_client_table
from core.files.json_file import read_object
from core.inputs.declarations import TABLE_SUFFIXES
from core.numerics.progress import Progress
from core.text.translation import tr


@dataclass(frozen=True)
class ClientSource:
    path: Path
    is_table: bool
    rows: list[ClientRow]
    notes: list[str]

    def place_of(self, row: ClientRow) -> str:
        """Where a message should send the user."""
        if not self.is_table:
            return str(self.path)
        return tr("{file}, row {row}", file=self.path, row=row.number)


def client_in(path: Path, values: dict[str, Any], notes: list[str]) -> ClientSource:
    """The client in the `values` that were read from `path`."""
    with blaming(path):
        client, warnings = client_with_warnings(values, path.parent)
    return ClientSource(path, False, [ClientRow(1, client)], notes + warnings)


def is_table(path: Path) -> bool:
    return path.suffix.casefold() in TABLE_SUFFIXES


def read_clients(path: Path, reading: Reading) -> ClientSource:
    if not is_table(path):
        return client_in(path, *read_object(path, reading.encoding))
    table = read_client_table(path, reading)
    table.refuse_unclear_columns()
    rows, notes = [], table.notes
    if table.ignored:
        listed = ", ".join(map(quoted, table.ignored))
        notes.append(tr("These columns were ignored: {listed}.", listed=listed))
    for record in table.records(Progress()):
        if record.is_client:
            rows.append(table.client_row(record))
        else:
            notes.append(tr("Row {row} was left out: {why}", row=record.number, why=record.note))
    if not rows:
        raise FileError(path, tr("Has headings but no clients."))
    return ClientSource(path, True, rows, notes)
