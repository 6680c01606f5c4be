import numpy as np
import pytest
from numpy.testing import assert_array_equal

from core.numerics.sorting_kernels import sort_rows


@pytest.mark.parametrize("count", [1, 2, 7, 3000])
def test_it_sorts_as_numpy_does_whatever_the_spread(count):
    random = np.random.default_rng(count)
    normal = random.normal(size=count)
    rows = [
        *(np.exp(scale * normal) for scale in (0, 1e-15, 0.3, 3, 100)),
        normal,
        np.maximum(normal, 0),
        np.minimum(normal, 0) + 1e-13 * random.random(count),
        np.where(normal > 2, np.inf, normal),
        np.where(normal > 2, np.nan, normal),
        5e-324 * (normal > 0),
    ]
    amounts = np.array(rows)
    sort_rows(amounts)
    assert_array_equal(amounts, np.sort(rows))
