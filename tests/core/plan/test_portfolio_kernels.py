import numpy as np
import pytest

from core.plan.solver.portfolio_kernels import power


@pytest.mark.parametrize("exponent", [-1.0, -5.0, -20.0])
def test_power_agrees_with_the_library_over_its_whole_range(exponent):
    for base in np.geomspace(1 / 30, 30, 101):
        assert power(base, exponent) == pytest.approx(base**exponent, rel=1e-8)
