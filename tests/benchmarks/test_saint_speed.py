"""The aims are 1 ms for a client's curve, and 5 s to fit and back-test one sex."""

import pytest

from core.mortality.saint.inputs import SaintInputs, published_basis
from core.numerics.progress import Progress
from core.registry import model_named


def test_curve(benchmark):
    assert len(benchmark(published_basis().female.yearly_force, 18, 2026, 1.0)) == 102


def test_published_basis(benchmark):
    arguments = (SaintInputs(), Progress())
    result = benchmark.pedantic(model_named("saint").compute, arguments, rounds=3, warmup_rounds=1)
    assert len(result.futures.annuity_due) == 100_000


@pytest.mark.parametrize("sex", ["female", "male"])
def test_fit_with_back_tests(benchmark, shared_data, sex):
    inputs = SaintInputs(
        sex=sex,
        reference=shared_data / "pool19-1933-2005.csv",
        data=shared_data / "hmd" / "DNK.Deaths_1x1.txt",
    )
    result = benchmark.pedantic(model_named("saint").compute, (inputs, Progress()), rounds=2)
    assert len(result.back_tests) == 4
