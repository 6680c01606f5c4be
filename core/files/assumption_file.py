"""Assumption files: one set in full, as a JSON object that carries the format's version."""

from pathlib import Path

from core.assumptions.sets import AssumptionSet
from core.errors import FileError
from core.files.blame import blaming
from core.files.json_file import read_object, write_object
from core.files.named_files import with_life_tables_read
from core.text.translation import tr


def read_assumptions(path: Path, encoding: str | None = None) -> tuple[AssumptionSet, list[str]]:
    """The set, and notes on what had to be guessed."""
    values, notes = read_object(path, encoding)
    if "assumptions" in values:
        raise FileError(path, tr("Holds a client, not an assumption set."))
    with blaming(path):
        values, warnings = with_life_tables_read(values, path.parent)
        return AssumptionSet.read(values), notes + warnings


def write_assumptions(path: Path, chosen: AssumptionSet) -> None:
    write_object(path, chosen.model_dump(mode="json"))
