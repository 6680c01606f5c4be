"""The clients in a file of either kind: a client file, or a table of clients."""

from dataclasses import dataclass
from pathlib import Path

from core.files import grids
from core.files.client_file import read_client
from core.files.client_table import ClientRow, Reading, read_client_table


@dataclass(frozen=True)
class ClientSource:
    path: Path
    is_table: bool
    rows: list[ClientRow]
    notes: list[str]

    def place_of(self, row: ClientRow) -> str:
        """Where a message should send the user."""
        return f"{self.path}, row {row.number}" if self.is_table else str(self.path)


def read_clients(path: Path, reading: Reading) -> ClientSource:
    if path.suffix.casefold() not in grids.SUFFIXES:
        client, notes = read_client(path, reading.encoding)
        return ClientSource(path, False, [ClientRow(1, client)], notes)
    table = read_client_table(path, reading)
    table.refuse_unclear_columns()
    return ClientSource(path, True, table.client_rows(), table.notes)
