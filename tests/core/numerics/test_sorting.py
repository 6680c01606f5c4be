import numpy as np
import pytest
from numpy.testing import assert_array_equal

from core.numerics.sorting_kernels import sort_into


@pytest.mark.parametrize("count", [1, 2, 7, 3000])
def test_it_sorts_as_numpy_does_whatever_the_spread_and_keeps_the_tags(count):
    random = np.random.default_rng(count)
    normal = random.normal(size=count)
    for amounts in (
        *(np.exp(scale * normal) for scale in (0, 1e-15, 0.3, 3, 100)),
        normal,
        np.maximum(normal, 0),
        np.minimum(np.exp(normal), 1) + 1e-13 * random.random(count),
        np.where(normal > 2, np.inf, np.abs(normal)),
        5e-324 * (normal > 0),
    ):
        ordered, tags = np.empty(count), np.empty(count, np.int32)
        sort_into(amounts, np.arange(count, dtype=np.int32), ordered, tags)
        assert_array_equal(ordered, np.sort(amounts))
        assert_array_equal(amounts[tags], ordered)
        assert len(set(tags)) == count
