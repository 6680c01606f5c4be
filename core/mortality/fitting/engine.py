"""Maximum likelihood for every model of the family, by variable projection.

With the loadings b and b0 held, each model is a generalised linear one, which Newton's method
solves in a few steps. Free loadings are moved by a step in all parameters, after which the linear
part is solved afresh. That follows the curved ridge on which plain Newton steps crawl.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from core.errors import UserError
from core.mortality.fitting.cells import Cells
from core.mortality.fitting.design import Design, Parameters, System
from core.mortality.fitting.family import FAMILY, Structure
from core.mortality.fitting.likelihood import Likelihood, likelihood_of
from core.numerics.arrays import Floats
from core.numerics.progress import Progress

TOLERANCE = 1e-7
MOST_ROUNDS = 200
_MOST_LINEAR_STEPS, _MOST_HALVINGS = 25, 10
_LEAST_DAMPING, _MOST_DAMPING = 1e-6, 1e6


class Undetermined(UserError):
    def __init__(self, structure: Structure) -> None:
        super().__init__(
            f"There are too few cells to determine the {structure.title} model. "
            "Take more ages or years, or clip fewer cohorts."
        )


@dataclass(frozen=True)
class Fit:
    structure: Structure
    link: str
    cells: Cells
    parameters: Parameters
    free_parameters: int
    log_likelihood: float
    fitted_deaths: Floats
    deviances: Floats
    converged: bool

    @property
    def deviance(self) -> float:
        return float(self.deviances.sum())

    @property
    def aic(self) -> float:
        return 2 * self.free_parameters - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        return self.free_parameters * math.log(len(self.cells)) - 2 * self.log_likelihood

    @property
    def dispersion(self) -> float:
        """About 1 if chance alone explains what the model does not."""
        return self.deviance / (len(self.cells) - self.free_parameters)

    @property
    def residuals(self) -> Floats:
        sizes = np.sqrt(self.deviances / (self.dispersion or 1.0))
        return np.sign(self.cells.deaths - self.fitted_deaths) * sizes


class Fitter:
    """Fits models to one set of cells, each only once, since some start from others."""

    def __init__(
        self,
        cells: Cells,
        link: str,
        *,
        zero_cohort_trend: bool = True,
        progress: Progress | None = None,
    ) -> None:
        self._cells, self._link = cells, link
        self._zero_cohort_trend = zero_cohort_trend
        self._likelihood = likelihood_of(cells, link)
        self._progress = progress or Progress()
        self._fits: dict[str, Fit] = {}

    def fit(self, name: str) -> Fit:
        if name not in self._fits:
            structure = FAMILY[name]
            if self._zero_cohort_trend and structure.cohort_degree == 0:
                structure = replace(structure, cohort_degree=1)
            self._fits[name] = self._fit(structure)
        return self._fits[name]

    def _fit(self, structure: Structure) -> Fit:
        cells, likelihood = self._cells, self._likelihood
        design = Design(structure, cells)
        simpler = self.fit(structure.starts_from) if structure.starts_from else None
        start = design.start(simpler.parameters.loadings[:, 0] if simpler else None)
        search = _Search(design, likelihood, cells.deaths, self._progress)
        crude = search.crude_system(start)
        if design.free_parameters >= len(cells) or not (simpler or crude.has_one_solution()):
            raise Undetermined(structure)
        start[: design.linear_size] = crude.step()[0]
        point = search.solve_linear(start)
        # A parameter that sees no death runs off towards −∞, so there is no optimum to look for.
        has_optimum = design.every_parameter_meets(cells.deaths)
        if structure.free_loading and has_optimum:
            point = search.solve_loadings(point)
        predictor = design.predictor(point.vector)
        return Fit(
            structure,
            self._link,
            cells,
            design.parameters(point.vector),
            design.free_parameters,
            likelihood.log_likelihood(predictor),
            likelihood.moments(predictor)[0],
            np.maximum(likelihood.deviances(predictor), 0),
            point.converged and has_optimum,
        )


@dataclass(frozen=True)
class _Point:
    vector: Floats
    deviance: float
    converged: bool = False


@dataclass(frozen=True)
class _Search:
    design: Design
    likelihood: Likelihood
    deaths: Floats
    progress: Progress

    def crude_system(self, vector: Floats) -> System:
        """Weighted least squares on the observed rates, for the loadings in `vector`."""
        crude = self.likelihood.crude_predictor()
        _, weights = self.likelihood.moments(crude)
        return self.design.system(vector, weights, weights * crude, hold_loadings=True)

    def solve_linear(self, vector: Floats) -> _Point:
        point = self._point(vector)
        for _ in range(_MOST_LINEAR_STEPS):
            self.progress.check()
            step, promise = self._system(point.vector, hold_loadings=True).step()
            step = np.pad(step, (0, len(vector) - len(step)))
            if promise < TOLERANCE:
                return replace(self._point(point.vector + step), converged=True)
            trials = (self._point(point.vector + step / 2**n) for n in range(_MOST_HALVINGS))
            if not (better := next((t for t in trials if self._improves(t, point)), None)):
                break
            point = better
        return point

    def solve_loadings(self, point: _Point) -> _Point:
        damping = 0.0
        for _ in range(MOST_ROUNDS):
            system = self._system(point.vector, hold_loadings=False)
            step, promise = system.step()
            if promise < TOLERANCE or not point.converged:
                return point
            trial = self._with_loadings(
                point.vector + (system.step(damping)[0] if damping else step)
            )
            if trial.converged and self._improves(trial, point):
                point, damping = trial, damping / 10 if damping > _LEAST_DAMPING else 0.0
            elif (damping := max(10 * damping, _LEAST_DAMPING)) > _MOST_DAMPING:
                break
        return replace(point, converged=False)

    def _with_loadings(self, vector: Floats) -> _Point:
        """The best point that has the loadings of `vector`."""
        vector[: self.design.linear_size] = self.crude_system(vector).step()[0]
        return self.solve_linear(vector)

    def _improves(self, trial: _Point, point: _Point) -> bool:
        """Up to the rounding error of a deviance, which grows with the number of deaths."""
        return bool(trial.deviance <= point.deviance + 1e-15 * self.deaths.sum())

    def _point(self, vector: Floats) -> _Point:
        return _Point(vector, float(self.likelihood.deviances(self.design.predictor(vector)).sum()))

    def _system(self, vector: Floats, *, hold_loadings: bool) -> System:
        mean, variance = self.likelihood.moments(self.design.predictor(vector))
        return self.design.system(vector, variance, self.deaths - mean, hold_loadings=hold_loadings)
