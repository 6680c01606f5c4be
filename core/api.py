"""The public API. What is named in `__all__` keeps working in every later release."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from core.commands import result_record
from core.errors import FileError, InputError, UserError
from core.files.client_file import client_from
from core.files.model_inputs import inputs_from
from core.progress import Progress
from core.registry import MODELS, model_named

__all__ = ["FileError", "InputError", "UserError", "model_names", "run", "write_report"]


def model_names() -> list[str]:
    return [model.name for model in MODELS]


def run(model: str, inputs: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """What `pension-desk run` prints for a file that holds `inputs`."""
    chosen = model_named(model)
    return result_record(chosen, inputs_from(chosen, dict(inputs or {}), Path()))


def write_report(
    inputs: Mapping[str, Any], path: str | os.PathLike[str], *, locale: str = "en_GB"
) -> None:
    """Write the PDF report for the client that `inputs` describe."""
    from core.report import client_report  # It loads numba and typst.

    client_report.write_report(Path(path), client_from(dict(inputs)), locale, Progress())
