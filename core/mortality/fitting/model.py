"""Which model fits a population's deaths, and what does an annuity cost under each?"""

from collections.abc import Mapping
from dataclasses import dataclass

from core.errors import InputError
from core.mortality.experience import Experience
from core.mortality.fitting.arima import Arima
from core.mortality.fitting.curve import PROJECTED_COHORTS, FittedCurve
from core.mortality.fitting.engine import Fit, Fitter, Undetermined
from core.mortality.fitting.family import FAMILY
from core.mortality.fitting.forecast import Annuity, cohort_process, price_annuity, project
from core.mortality.fitting.indicators import Indicators
from core.mortality.fitting.inputs import FittingInputs
from core.mortality.fitting.projection import Projection
from core.mortality.fitting.window import annuity_ages, cells_of, window_of
from core.numerics.progress import Progress


@dataclass(frozen=True)
class Forecast:
    """One model's fit and what follows from it."""

    fit: Fit
    cohort_process: Arima | None
    projection: Projection
    annuity: Annuity

    def curve(self) -> FittedCurve:
        fitted_cohorts = len(self.cohort_process.series) if self.cohort_process else 0
        return FittedCurve.of(self.fit.structure.name, self.projection, fitted_cohorts)


@dataclass(frozen=True)
class MortalityFitting:
    inputs: FittingInputs
    experience: Experience
    window: Experience
    annuity_ages: range
    forecasts: Mapping[str, Forecast]
    undetermined: tuple[str, ...]
    """The compared models for which there are too few cells."""
    indicators: Indicators

    @property
    def chosen(self) -> Forecast:
        return self.forecasts[self.inputs.model]

    @property
    def converged(self) -> dict[str, Forecast]:
        return {name: each for name, each in self.forecasts.items() if each.fit.converged}

    @property
    def total_fertility(self) -> float | None:
        return sum(self.inputs.birth_rates) if self.inputs.birth_rates else None

    def ranking(self, criterion: str) -> list[str]:
        """The models that converged, the best first by "aic" or "bic"."""
        return sorted(self.converged, key=lambda name: getattr(self.forecasts[name].fit, criterion))


def compute(inputs: FittingInputs, experience: Experience, progress: Progress) -> MortalityFitting:
    window = window_of(experience, inputs)
    ages = annuity_ages(window.ages, inputs)
    cells = cells_of(window, inputs.clipped_cohorts)
    fitter = Fitter(
        cells, inputs.link, zero_cohort_trend=inputs.zero_cohort_trend, progress=progress
    )
    names = [name for name in FAMILY if name in (inputs.model, *inputs.compared_models)]
    forecasts, undetermined = {}, []
    for done, name in enumerate(names):
        progress.report(done / len(names), f"Fitting {FAMILY[name].title}")
        try:
            forecasts[name] = _forecast(fitter.fit(name), inputs, ages)
        except Undetermined as error:
            if name == inputs.model:
                raise InputError("model", str(error)) from None
            undetermined.append(name)
    return MortalityFitting(
        inputs, experience, window, ages, forecasts, tuple(undetermined), Indicators.of(experience)
    )


def _forecast(fit: Fit, inputs: FittingInputs, ages: range) -> Forecast:
    process = cohort_process(fit, inputs.cohort_arima, choose_orders=inputs.choose_arima)
    youngest = fit.cells.years[-1] - fit.cells.ages[0]
    projection = project(fit, process, youngest + max(inputs.forecast_years, PROJECTED_COHORTS))
    annuity = price_annuity(projection, ages, inputs.interest_rate, inputs.paths, inputs.seed)
    return Forecast(fit, process, projection, annuity)
