import pytest

from core.files.experience_file import read_experience
from core.mortality.fitting.inputs import FittingInputs
from core.mortality.fitting.model import compute
from core.mortality.synthetic import synthetic_experience
from core.numerics.progress import Progress


@pytest.fixture
def england(shared_data):
    return read_experience(shared_data / "ew-male-deaths-exposures.csv")


@pytest.fixture(scope="session")
def run():
    """Fits the chosen model alone, to the synthetic sample, unless told otherwise."""

    def fitted(experience=None, **values):
        inputs = FittingInputs.read({"compared_models": []} | values)
        return compute(inputs, experience or synthetic_experience("male"), Progress())

    return fitted
