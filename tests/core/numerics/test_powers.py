import numpy as np
import pytest

from core.numerics.power_kernels import raise_to


@pytest.mark.parametrize("exponent", [-0.05, -1.0, -5.0, -20.0, 2.5])
def test_powers_agree_with_the_library(exponent):
    bases = np.geomspace(1e-8, 1e8, 1001)
    found = bases.copy()
    raise_to(found, exponent)
    np.testing.assert_allclose(found, bases**exponent, rtol=1e-9)


def test_extreme_powers_keep_their_order_and_what_has_none_is_nan():
    found = np.array([0.0, 1e-300, 1.0, 1e300, np.inf, -1.0, np.nan])
    raise_to(found, -20.0)
    np.testing.assert_array_equal(found, [2.0**600] * 2 + [1] + [2.0**-600] * 2 + [np.nan] * 2)
