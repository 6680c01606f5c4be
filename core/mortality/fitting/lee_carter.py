"""The plain Lee-Carter fit, for models that measure themselves against it."""

from core.errors import UserError
from core.mortality.fitting.cells import Cells
from core.mortality.fitting.engine import Fitter
from core.numerics.arrays import Floats


def fit_lee_carter(deaths: Floats, exposures: Floats) -> tuple[Floats, Floats, Floats]:
    """a, b and k of ln m = a + b k, with Σb = 1 and Σk = 0, from tables by age and year.

    Deaths are Poisson, and every cell that has an exposure counts.
    """
    ages, years = map(range, deaths.shape)
    fit = Fitter(Cells.of(ages, years, deaths, exposures), "log").fit("lc")
    if not fit.converged:
        raise UserError("The Lee-Carter fit did not converge: the data holds too few deaths.")
    found = fit.parameters
    return found.age_effect, found.loadings[:, 0], found.period_effects[:, 0]
