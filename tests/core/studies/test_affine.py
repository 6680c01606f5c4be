import numpy as np
import pytest
from scipy.integrate import solve_ivp

from core.errors import InputError
from core.studies import affine


@pytest.mark.parametrize(
    ("reversion", "curvature", "source"),
    [(0.561, 0, 1), (0.06, 0.003, 1), (-0.2, 0.09, 1), (0.5, -0.02, 2), (1e-6, 0, 1)],
)
def test_the_loading_solves_its_riccati_equation(reversion, curvature, source):
    terms = np.linspace(0, 60, 13)
    solved = solve_ivp(
        lambda _, b: source - reversion * b - curvature * b**2 / 2,
        (0, 60),
        [0.0],
        t_eval=terms,
        rtol=1e-10,
        atol=1e-12,
    )
    assert affine.loading(terms, reversion, curvature, source) == pytest.approx(solved.y[0])


def test_a_loading_that_explodes_is_recognised():
    # B' = 1 + 2.5·B + B² reaches infinity at ln(4)/1.5 = 0.924.
    assert affine.has_loading(0.92, -2.5, -2, 1)
    assert not affine.has_loading(0.93, -2.5, -2, 1)
    assert not affine.has_loading(10, 0.1, -1, 1)


def test_fellers_condition_gives_the_limit():
    affine.require_feller("volatility", 0.199, 0.02, "interest")
    with pytest.raises(InputError, match=r"volatility: Must be below 0\.2,"):
        affine.require_feller("volatility", 0.2, 0.02, "interest")
