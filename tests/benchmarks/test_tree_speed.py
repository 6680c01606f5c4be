"""The aims are 1.5 s for the default answer, and 5 s on two cores for the paper's 30 trees."""

import pytest

from core.household.client import Client
from core.numerics.progress import Progress
from core.tree import model as tree_program
from tests.support import RETIREE, SAVER

SHAPES = {
    "default": ({}, 6 * 4096),
    "paper": ({"branching": [10, 5, 5, 5], "trees": 30}, 30 * 1250),
    "floor": ({"savings_floor": 200_000}, 15 * 1250),
}


@pytest.mark.parametrize("client", [RETIREE, SAVER], ids=["retiree", "saver"])
@pytest.mark.parametrize("shape", SHAPES)
def test_tree_program(benchmark, client, shape):
    changes, scenarios = SHAPES[shape]
    arguments = (Client.read(client | changes), Progress())
    result = benchmark.pedantic(tree_program.compute, arguments, rounds=3, warmup_rounds=1)
    assert result.shape.trees * result.shape.scenarios == scenarios
