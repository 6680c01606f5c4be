"""The aims are 0.3 s for the seven simpler models, 0.5 s for rh, and 1 ms for a stored curve."""

import pytest

from core.files.experience_file import read_experience
from core.mortality.basis import built_in_basis
from core.mortality.fitting.engine import Fitter
from core.mortality.fitting.family import FAMILY
from core.mortality.fitting.inputs import FittingInputs
from core.mortality.fitting.model import compute
from core.mortality.fitting.window import cells_of
from core.numerics.progress import Progress

SEVEN = [name for name, structure in FAMILY.items() if not structure.starts_from]


@pytest.fixture
def england(shared_data):
    return read_experience(shared_data / "ew-male-deaths-exposures.csv")


@pytest.mark.parametrize("names", [SEVEN, ["rh"], ["rh_full"]], ids=["seven", "rh", "rh_full"])
def test_fits(benchmark, england, names):
    cells = cells_of(england.window(55, 89, 1961, 2011), 3)
    fits = benchmark(lambda: list(map(Fitter(cells, "logit").fit, names)))
    assert all(fit.converged for fit in fits)


def test_all_nine_with_their_forecasts(benchmark, england):
    assert len(benchmark(compute, FittingInputs(), england, Progress()).converged) == 9


def test_stored_curve(benchmark):
    curve = built_in_basis("italy").alternatives[-1].female
    assert len(benchmark(curve.yearly_force, 18, 2026, 1.0)) == 102
