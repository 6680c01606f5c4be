import numpy as np
import pytest

from core.numerics.progress import Progress
from core.studies.catalogue import STUDIES, study_named
from core.text.formatting import Formatter

pytestmark = pytest.mark.benchmark(warmup=True, warmup_iterations=1, min_rounds=5)
every_study = pytest.mark.parametrize("study", STUDIES, ids=lambda study: study.name)


@every_study
def test_key_figures(benchmark, study):
    assert benchmark(study.key_figures, study.inputs(), Progress())


@every_study
def test_with_every_chart(benchmark, study):
    assert benchmark(study.answer, study.inputs(), Formatter(), Progress()).charts


def test_a_fairness_grid_of_20_designs(benchmark):
    study = study_named("generational-fairness")
    inputs = study.inputs(risk_grid=np.linspace(0.05, 0.5, 10).tolist(), barrier_grid=[1.2, 1.3])
    assert len(study.record(benchmark(study.compute, inputs, Progress()))["designs"]) == 20
