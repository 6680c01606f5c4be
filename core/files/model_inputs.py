"""A model's inputs from a JSON object, with the files that they name."""

from pathlib import Path
from typing import Any

from core.files.blame import blaming
from core.files.client_file import client_from
from core.files.json_file import read_object
from core.files.named_files import located
from core.files.study_file import study_inputs_from
from core.household.client import Client
from core.inputs.base import Inputs
from core.inputs.declarations import DataFile
from core.model import Model
from core.studies.study import Study


def inputs_from(model: Model, values: dict[str, Any], folder: Path) -> Inputs:
    if model.inputs is Client:
        return client_from(values, folder)
    if isinstance(model, Study):
        return study_inputs_from(model, values)
    inputs = model.inputs.read(values)
    paths = {
        name: str(located(path, folder))
        for name, declaration in inputs.declarations().items()
        if isinstance(declaration, DataFile) and (path := getattr(inputs, name))
    }
    return inputs.changed(**paths) if paths else inputs


def read_inputs(model: Model, path: Path, encoding: str | None) -> tuple[Inputs, list[str]]:
    """The inputs, and notes on what had to be guessed."""
    values, notes = read_object(path, encoding)
    with blaming(path):
        return inputs_from(model, values, path.parent), notes
