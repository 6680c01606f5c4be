"""The files that the SAINT model is fitted to."""

from pathlib import Path

from core.errors import FileError, InputError
from core.files.experience_file import read_experience
from core.mortality.experience import Experience
from core.mortality.saint.inputs import SaintInputs


def load(inputs: SaintInputs) -> dict[str, Experience]:
    """Each population that is given, under the name of its input."""
    return {name: _read(inputs, name) for name in ("reference", "data") if getattr(inputs, name)}


def _read(inputs: SaintInputs, name: str) -> Experience:
    deaths, exposures = getattr(inputs, name), getattr(inputs, f"{name}_exposures")
    try:
        return read_experience(Path(deaths), inputs.sex, Path(exposures) if exposures else None)
    except FileError as error:
        raise InputError(name, str(error)) from None
