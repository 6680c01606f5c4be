"""Files that are named inside another file's inputs."""

from pathlib import Path
from typing import Any

from core.errors import InputError, UserError
from core.mortality.life_table.inputs import LifeTableInputs
from core.numerics.progress import Progress


def located(name: str, folder: Path) -> Path:
    """A relative path is looked for beside the file that names it, then in the working folder."""
    try:
        return folder / name if (folder / name).exists() else Path(name)
    except OSError:
        return Path(name)


def with_life_tables_read(values: dict[str, Any], folder: Path) -> dict[str, Any]:
    """A client's or a set's `mortality` may be a life table's path, or `life-table`'s inputs."""
    if isinstance(assumptions := values.get("assumptions"), dict):
        values = values | {"assumptions": with_life_tables_read(assumptions, folder)}
    table = values.get("mortality")
    if isinstance(table, str) and "." in table:
        table = {"data": table}
    if not isinstance(table, dict) or "data" not in table:
        return values
    # Few files name a table, and the window's start reads an example.
    from core.files.life_tables.loader import load
    from core.mortality.life_table.model import compute

    try:
        inputs = LifeTableInputs.read(table | {"data": str(located(str(table["data"]), folder))})
        return values | {"mortality": compute(inputs, load(inputs), Progress()).basis}
    except UserError as error:
        raise InputError("mortality", str(error)) from None
