"""What the command line does. Each command returns its exit status."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from core.errors import FileError, InputError, UserError
from core.files.clients import ClientSource, read_clients
from core.files.names import UniqueNames
from core.formatting import Formatter
from core.inputs import Inputs
from core.progress import Progress
from core.registry import MODELS, Model, model_named

BAD_INPUT = 2


@dataclass(frozen=True)
class Reading:
    """What the user says about a file that cannot say it itself."""

    encoding: str | None = None
    decimal_mark: str | None = None


def list_models() -> int:
    width = max(len(model.name) for model in MODELS)
    for model in MODELS:
        print(f"{model.name:{width}}  {model.question}")
    return 0


def paper_tables() -> int:
    from core.plan.tree.paper_cases import beside_the_paper  # It loads numba and Clarabel.

    print("\n\n".join(table.as_text(Formatter()) for table in beside_the_paper(Progress())))
    return 0


def run(model_name: str, path: Path | None, reading: Reading) -> int:
    model = model_named(model_name)
    if path is None:
        print(json.dumps(result_record(model, model.inputs.read({})), allow_nan=False))
        return 0
    source = read_clients(path, reading.encoding, reading.decimal_mark)
    for row in source.rows:
        if row.error:
            raise FileError(source.place_of(row), row.error)
    results = []
    for row in source.rows:
        assert row.client
        try:
            record = {"name": row.client.name} | result_record(model, row.client)
        except InputError as error:
            raise FileError(source.place_of(row), str(error)) from None
        results.append(json.dumps(record, allow_nan=False))
    _tell_notes(source)
    print("[" + ",\n".join(results) + "]" if source.is_table else results[0])
    return 0


def result_record(model: Model, inputs: Inputs) -> dict[str, Any]:
    result = model.compute(inputs, Progress())
    formatter = Formatter(getattr(inputs, "currency", "EUR"))
    return model.record(result) | {"warnings": list(model.present(result, formatter).warnings)}


def report(path: Path, output: Path, reading: Reading, locale: str) -> int:
    """One bad client does not stop the rest."""
    from core.report.client_report import write_report  # It loads numba and typst.

    source = read_clients(path, reading.encoding, reading.decimal_mark)
    if output.resolve() == path.resolve():
        raise FileError(output, "The report would overwrite the client's own file.")
    into_folder = source.is_table or output.is_dir()
    names = UniqueNames(_prepare_folder(output) if into_folder else [])
    status = 0
    for row in source.rows:
        try:
            if not row.client:
                raise UserError(row.error)
            target = output / names.claim(row.client.name, ".pdf") if into_folder else output
            write_report(target, row.client, locale, Progress())
        except FileError:
            raise
        except UserError as error:
            tell(f"{source.place_of(row)}: {error}")
            status = BAD_INPUT
        else:
            print(target)
    if not status:
        _tell_notes(source)
    return status


def tell(message: str) -> None:
    """One line on standard error."""
    print("pension-desk:", *message.splitlines(), file=sys.stderr)


def _tell_notes(source: ClientSource) -> None:
    for note in source.notes:
        tell(f"{source.path}: {note}")


def _prepare_folder(folder: Path) -> list[str]:
    """The names already in it, which no report may overwrite."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return [entry.name for entry in folder.iterdir()]
    except OSError as error:
        raise FileError(folder, f"Cannot be used as a folder: {error.strerror}.") from None
