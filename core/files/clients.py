"""The clients in a file of either kind: a client file, or a table of clients."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from core.files import grids
from core.files.blame import blaming
from core.files.client_file import client_with_warnings
from core.files.client_table import ClientRow, Reading, read_client_table
from core.files.json_file import read_object


@dataclass(frozen=True)
class ClientSource:
    path: Path
    is_table: bool
    rows: list[ClientRow]
    notes: list[str]

    def place_of(self, row: ClientRow) -> str:
        """Where a message should send the user."""
        return f"{self.path}, row {row.number}" if self.is_table else str(self.path)


def client_in(path: Path, values: dict[str, Any], notes: list[str]) -> ClientSource:
    """The client in the `values` that were read from `path`."""
    with blaming(path):
        client, warnings = client_with_warnings(values, path.parent)
    return ClientSource(path, False, [ClientRow(1, client)], notes + warnings)


def read_clients(path: Path, reading: Reading) -> ClientSource:
    if path.suffix.casefold() not in grids.SUFFIXES:
        return client_in(path, *read_object(path, reading.encoding))
    table = read_client_table(path, reading)
    table.refuse_unclear_columns()
    return ClientSource(path, True, table.client_rows(), table.notes)
