"""The public API. What is named in `__all__` keeps working in every later release."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.errors import FileError, InputError, UserError
from core.files.client_file import client_from
from core.files.firm_file import firm_from
from core.files.model_inputs import inputs_from
from core.household.client import Client
from core.numerics.progress import Progress
from core.registry import MODELS, model_named
from core.text.translation import tr

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = [
    "FileError",
    "InputError",
    "UserError",
    "model_names",
    "run",
    "run_table",
    "table",
    "write_report",
]


def model_names() -> list[str]:
    return [model.name for model in MODELS]


def run(model: str, inputs: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """What `pension-desk run` prints for a file that holds `inputs`."""
    chosen = model_named(model)
    return chosen.run(inputs_from(chosen, dict(inputs or {}), Path()))


def table(model: str, inputs: Mapping[str, Any] | None = None) -> "DataFrame":
    """The series of `run`'s result, indexed by age, with columns such as `income.p50`."""
    from core.presentation import frames

    found = frames.by_age(run(model, inputs))
    if found is None:
        raise InputError("model", tr("{model} has no result by age.", model=model))
    return found


def run_table(model: str, frame: "DataFrame") -> "DataFrame":
    """The key figures for each row of inputs, under the same index. An empty cell is left out.

    They are the single values of `run`'s result and, for a client, each series at the first payout.
    """
    import pandas as pd

    from core.presentation import frames

    chosen, rows = model_named(model), []
    if frame.columns.has_duplicates:
        raise InputError(str(frame.columns[frame.columns.duplicated()][0]), tr("Is given twice."))
    for label, cells in zip(frame.index, frame.to_dict("records"), strict=True):
        values = {
            str(name): cell
            for name, cell in cells.items()
            if not (pd.api.types.is_scalar(cell) and (pd.isna(cell) or cell == ""))
        }
        try:
            inputs = inputs_from(chosen, values, Path())
            record = chosen.run(inputs)
        except InputError as error:
            reason = tr("In row {row}: {reason}", row=label, reason=error.reason)
            raise InputError(error.field, reason) from None
        if isinstance(inputs, Client):
            rows.append({"name": inputs.name} | frames.figures(record, inputs.payout_age))
        else:
            rows.append(frames.figures(record))
    return pd.DataFrame(rows, frame.index)


def write_report(
    inputs: Mapping[str, Any],
    path: str | os.PathLike[str],
    *,
    locale: str = "en_GB",
    firm: Mapping[str, Any] | None = None,
    language: str | None = None,
) -> None:
    """Write the PDF report for the client that `inputs` describe, in theirs or the `language`."""
    from core.report import client as client_report  # It loads numba and typst.

    client = client_from(dict(inputs))
    client = client.changed(language=language) if language else client
    client_report.write_report(
        Path(path), client, locale, Progress(), firm_from(firm or {}, Path())
    )
