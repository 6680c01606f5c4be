"""Run with `pytest tests/benchmarks`. Nothing here asserts a time; the figures are for reading."""

import subprocess
import sys
import time
from pathlib import Path

import pytest

from core.files.client_file import example
from core.gap import chase
from core.gap import model as pension_gap
from core.gap.shortfall import Shortfall
from core.numerics.progress import Progress
from core.plan import model as lifetime_plan
from core.recommendation import model as recommendation
from core.registry import model_named
from core.text.formatting import Formatter
from tests.benchmarks.clients import CLIENTS, RECOMMENDED

pytestmark = pytest.mark.benchmark(warmup=True, warmup_iterations=2, min_rounds=20)


def plan_in_full(client):
    """With every series that the Plan page shows."""
    plan = lifetime_plan.compute(client, Progress())
    return plan.spending, plan.savings, plan.death_sum, plan.allocation


@pytest.mark.parametrize("client", CLIENTS)
def test_the_plan(benchmark, client):
    assert len(benchmark(plan_in_full, CLIENTS[client])[0].p50) > 50


@pytest.mark.benchmark(min_rounds=3)
@pytest.mark.parametrize("client", ["in drawdown", "couple"])
@pytest.mark.parametrize("model", ["annuity-choice", "options"])
def test_options(benchmark, model, client):
    assert benchmark(model_named(model).answer, CLIENTS[client], Formatter(), Progress()).charts


def test_gap_paths(benchmark):
    shortfall = Shortfall.of(example("fast-career"))
    funds = benchmark(lambda: chase.simulate_funds(shortfall, chase.strategy_for(shortfall)))
    assert funds.shape == (36, 10_000)


def test_gap_with_five_retirement_ages(benchmark):
    gap = benchmark(pension_gap.compute, example("fast-career"), Progress())
    assert len(gap.by_retirement_age) == 5


def test_start_up(capsys):
    probe = Path(__file__).with_name("start_up_probe.py")
    runs = [
        subprocess.check_output([sys.executable, probe, str(time.time())], text=True)
        for _ in range(4)
    ]
    with capsys.disabled():
        print("", *runs[1:], sep="\n")
    assert "first plan" in runs[-1]


@pytest.mark.parametrize("model", ["comparison", "stress-tests", "sensitivity", "goal-seek"])
def test_compare_page(benchmark, model):
    client = example("saver").changed(impatience=None, current_fee=0.015, bequest_threshold=None)
    assert benchmark(model_named(model).answer, client, Formatter(), Progress()).charts


@pytest.mark.benchmark(min_rounds=5, warmup_iterations=1)
@pytest.mark.parametrize("client", RECOMMENDED)
def test_new_advice(benchmark, client):
    """The search, the plan and all its words."""

    def advise():
        recommendation._remembered.clear()
        return model_named("lifetime-plan").answer(RECOMMENDED[client], Formatter(), Progress())

    assert benchmark(advise).lead
