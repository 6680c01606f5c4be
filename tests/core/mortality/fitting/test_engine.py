from dataclasses import replace

import numpy as np
import pytest

from core.errors import UserError
from core.mortality.fitting.cells import Cells
from core.mortality.fitting.engine import Fitter
from core.mortality.fitting.family import FAMILY, LINKS
from core.mortality.fitting.lee_carter import fit_lee_carter
from core.mortality.synthetic import synthetic_experience
from core.numerics.progress import Cancelled, Progress

WINDOW = synthetic_experience("female").window(60, 84, 1985, 2014)
CELLS = Cells.of(WINDOW.ages, WINDOW.years, WINDOW.deaths, WINDOW.exposures, 3)


@pytest.fixture(scope="module", params=list(LINKS))
def fitter(request):
    return Fitter(CELLS, request.param)


@pytest.mark.parametrize("name", FAMILY)
def test_constraints_and_balances(fitter, name):
    fit = fitter.fit(name)
    structure, found = fit.structure, fit.parameters
    assert fit.converged
    assert np.sum(fit.residuals**2) == pytest.approx(len(CELLS) - fit.free_parameters)
    if structure.has_age_effect:
        assert found.period_effects.sum(axis=0) == pytest.approx(0, abs=1e-8)
        excess = np.bincount(CELLS.age_index, CELLS.deaths - fit.fitted_deaths)
        assert excess == pytest.approx(0, abs=1e-4)
    if structure.free_loading:
        assert found.loadings.sum() == pytest.approx(1, abs=1e-8)
    if structure.free_cohort_loading:
        assert found.cohort_loading.sum() == pytest.approx(1, abs=1e-8)
    if structure.has_cohort_effect:
        powers = np.vander(np.linspace(-1, 1, len(CELLS.cohorts)), structure.cohort_degree + 1)
        assert found.cohort_effect @ powers == pytest.approx(0, abs=1e-8)


@pytest.mark.parametrize(
    "nested", [("cbd", "m6", "m7"), ("lc", "rh", "rh_full"), ("apc", "plat", "plat_full")]
)
def test_a_larger_model_fits_better(fitter, nested):
    assert np.all(np.diff([fitter.fit(name).log_likelihood for name in nested]) > 0)


@pytest.mark.parametrize("name", FAMILY)
def test_deaths_without_noise_are_fitted_exactly(name):
    exact = replace(CELLS, deaths=Fitter(CELLS, "log").fit(name).fitted_deaths)
    assert Fitter(exact, "log").fit(name).deviance == pytest.approx(0, abs=1e-6)


def test_lee_carter_agrees_with_updating_one_term_at_a_time():
    deaths, exposures = WINDOW.deaths, WINDOW.exposures
    a, b, k = np.log(WINDOW.rates).mean(axis=1), np.full(25, 1 / 25), np.zeros(30)

    def mean():
        return exposures * np.exp(a[:, None] + np.outer(b, k))

    for _ in range(200):
        k += b @ (deaths - mean()) / (b**2 @ mean())
        k -= k.mean()
        b += (deaths - mean()) @ k / (mean() @ k**2)
        a += np.log(deaths.sum(axis=1) / mean().sum(axis=1))
    expected = np.concatenate([a, b / b.sum(), k * b.sum()])
    assert np.concatenate(fit_lee_carter(deaths, exposures)) == pytest.approx(expected, abs=1e-5)


def test_an_age_without_deaths_has_no_lee_carter_fit():
    deaths = WINDOW.deaths * (np.arange(25) > 0)[:, None]
    with pytest.raises(UserError, match="did not converge"):
        fit_lee_carter(deaths, WINDOW.exposures)


def test_a_fit_can_be_cancelled():
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        Fitter(CELLS, "log", progress=progress).fit("rh")
