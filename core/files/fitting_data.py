"""The deaths and exposures that `mortality-fitting` works on."""

from pathlib import Path

from core.errors import InputError
from core.files.experience_file import read_experience
from core.mortality.experience import Experience
from core.mortality.fitting.inputs import FittingInputs
from core.mortality.synthetic import synthetic_experience


def load(inputs: FittingInputs) -> Experience:
    exposures = Path(inputs.exposures) if inputs.exposures else None
    if inputs.data:
        return read_experience(Path(inputs.data), inputs.sex, exposures)
    if exposures:
        raise InputError("data", "Give the file of deaths that goes with these exposures.")
    return synthetic_experience(inputs.sex)
