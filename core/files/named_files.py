"""Files that are named inside another file's inputs."""

from pathlib import Path
from typing import Any

from core.errors import FileError, InputError, UserError
from core.mortality.basis import MortalityBasis
from core.mortality.life_table.inputs import LifeTableInputs
from core.numerics.progress import Progress
from core.text.translation import tr


def located(name: str, folder: Path) -> Path:
    """A relative path is looked for beside the file that names it, then in the working folder."""
    try:
        return folder / name if (folder / name).exists() else Path(name)
    except OSError:
        return Path(name)


def with_life_tables_read(values: dict[str, Any], folder: Path) -> tuple[dict[str, Any], list[str]]:
    """A client's or a set's `mortality` may be a life table's path, or `life-table`'s inputs.

    The values come back with a basis in its place, and with the table's warnings.
    """
    warnings: list[str] = []
    if isinstance(assumptions := values.get("assumptions"), dict):
        assumptions, warnings = with_life_tables_read(assumptions, folder)
        values = values | {"assumptions": assumptions}
    table = values.get("mortality")
    if isinstance(table, str) and "." in table:
        table = {"data": table}
    if not isinstance(table, dict) or "data" not in table:
        return values, warnings
    try:
        basis, own = _basis(table, located(str(table["data"]), folder))
    except UserError as error:
        raise InputError("mortality", str(error)) from None
    return values | {"mortality": basis}, warnings + own


def with_history_read(values: dict[str, Any], folder: Path) -> tuple[dict[str, Any], list[str]]:
    """A client's `history` may be a table's path, which is replaced by the series."""
    name = values.get("history")
    if not isinstance(name, str | Path) or "." not in str(name) or str(name).lstrip()[:1] == "{":
        return values, []
    from core.files.returns.reading import read_history  # It loads the readers of workbooks.

    path = located(str(name), folder)
    try:
        history, notes = read_history(path)
    except UserError as error:
        raise InputError("history", str(error)) from None
    return values | {"history": history}, [f"{path.name}: {note}" for note in notes]


def _basis(table: dict[str, Any], path: Path) -> tuple[MortalityBasis, list[str]]:
    """Nobody looks at the table on this way to a plan, so an implausible one is refused."""
    # Few files name a table, and the window's start reads an example.
    from core.files.life_tables.loader import load
    from core.mortality.life_table.model import compute
    from core.mortality.life_table.presenter import warnings_about

    inputs = LifeTableInputs.read(table | {"data": str(path)})
    result = compute(inputs, load(inputs), Progress())
    if doubts := [doubt for rates in result.table.by_sex.values() for doubt in rates.doubts]:
        remedy = tr("To plan on it all the same, give the basis that life-table makes of it.")
        raise FileError(path, f"{doubts[0]} {remedy}")
    return result.basis, [f"{path.name}: {warning}" for warning in warnings_about(result)]
