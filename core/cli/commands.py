"""What the command line does. Each command returns its exit status."""

import json
import sys
from functools import partial
from pathlib import Path
from typing import Any

from core.advice.firm import Firm
from core.errors import FileError, UserError
from core.files.blame import blaming
from core.files.client_table import ClientRow, Reading
from core.files.clients import ClientSource, client_in, is_table, read_clients
from core.files.firm_file import read_firm
from core.files.json_file import read_object
from core.files.model_inputs import read_inputs
from core.files.names import UniqueNames
from core.files.study_file import study_in
from core.files.system_errors import unusable_folder
from core.household.client import Client
from core.model import Model
from core.numerics.progress import Progress
from core.registry import MODELS, model_named
from core.text.formatting import Formatter

BAD_INPUT = 2


def list_models() -> int:
    width = max(len(model.name) for model in MODELS)
    for model in MODELS:
        print(f"{model.name:{width}}  {model.question}")
    return 0


def paper_tables() -> int:
    from core.tree.paper_cases import beside_the_paper  # It loads numba and Clarabel.

    print("\n\n".join(table.as_text(Formatter()) for table in beside_the_paper(Progress())))
    return 0


def run(model_name: str, path: Path | None, reading: Reading) -> int:
    model = model_named(model_name)
    if path is None:
        print(json.dumps(model.run(model.inputs.read({})), allow_nan=False))
        return 0
    if model.inputs is not Client:
        return _run_on_object(model, path, reading)
    source = read_clients(path, reading)
    for row in source.rows:
        if row.error:
            raise FileError(source.place_of(row), row.error)
    results = []
    for row in source.rows:
        assert row.client
        with blaming(source.place_of(row)):
            record = {"name": row.client.name} | model.run(row.client)
        results.append(json.dumps(record, allow_nan=False))
    _tell_notes(source)
    print("[" + ",\n".join(results) + "]" if source.is_table else results[0])
    return 0


def _run_on_object(model: Model, path: Path, reading: Reading) -> int:
    inputs, notes = read_inputs(model, path, reading.encoding)
    with blaming(path):
        record = model.run(inputs)
    for note in notes:
        tell(f"{path}: {note}")
    print(json.dumps(record, allow_nan=False))
    return 0


def report(
    path: Path,
    output: Path,
    reading: Reading,
    locale: str,
    paper: str | None,
    firm_file: Path | None,
    language: str | None = None,
) -> int:
    """One bad client does not stop the rest. A `language` takes the place of each client's."""
    # They load numba and typst.
    from core.report.batch import write_reports
    from core.report.client import write_report

    firm = read_firm(firm_file, reading.encoding) if firm_file else Firm()
    firm = firm.changed(paper=paper) if paper else firm
    if output.resolve() == path.resolve():
        raise FileError(output, "The report would overwrite its own inputs.")
    if is_table(path):
        source = read_clients(path, reading)
    else:
        values, notes = read_object(path, reading.encoding)  # Only once: it may be a pipe.
        if "study" in values:
            return _report_study(path, values, output, locale, firm)
        source = client_in(path, values, notes)
    client_of = partial(_client_of, language=language)
    if source.is_table or output.is_dir():
        _make_folder(output)
        failures = write_reports(
            source.rows,
            client_of,
            output,
            locale,
            Progress(),
            firm,
            on_written=lambda _row, written, _report: print(written),
        )
    else:
        failures = []
        try:
            write_report(output, client_of(source.rows[0]), locale, Progress(), firm)
        except FileError:
            raise
        except UserError as error:
            raise FileError(path, str(error)) from None
        print(output)
    for row, reason in failures:
        tell(f"{source.place_of(row)}: {reason}")
    if len(failures) < len(source.rows):
        _tell_notes(source)
    return BAD_INPUT if failures else 0


def _report_study(path: Path, values: dict[str, Any], output: Path, locale: str, firm: Firm) -> int:
    from core.report.study import write_study_report  # It loads typst.

    study, inputs = study_in(path, values)
    if output.is_dir():
        output /= UniqueNames([entry.name for entry in output.iterdir()]).claim(study.title, ".pdf")
    with blaming(path):
        write_study_report(output, study, inputs, locale, Progress(), firm)
    print(output)
    return 0


def tell(message: str) -> None:
    """One line on standard error."""
    print("pension-desk:", *message.splitlines(), file=sys.stderr)


def _client_of(row: ClientRow, language: str | None) -> Client:
    if not row.client:
        raise UserError(row.error)
    return row.client.changed(language=language) if language else row.client


def _tell_notes(source: ClientSource) -> None:
    for note in source.notes:
        tell(f"{source.path}: {note}")
    for row in source.rows:
        if row.note:
            tell(f"{source.place_of(row)}: {row.note}")


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise unusable_folder(folder, error) from None
