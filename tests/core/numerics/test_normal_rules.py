import itertools
import math

import numpy as np
import pytest

from core.numerics.normal_rules import normal_rule

NORMAL_MOMENTS = (1, 0, 1, 0, 3, 0)


@pytest.mark.parametrize("dimensions", range(2, 9))
def test_every_moment_to_the_fifth_is_exact_with_positive_weights(dimensions):
    nodes, weights = normal_rule(dimensions)
    assert (weights > 0).all()
    for degree in range(6):
        for axes in itertools.combinations_with_replacement(range(dimensions), degree):
            exact = math.prod(NORMAL_MOMENTS[axes.count(axis)] for axis in set(axes))
            assert weights @ np.prod(nodes[:, list(axes)], axis=1) == pytest.approx(
                exact, abs=1e-12
            )
