"""Both steps of a fit: the trend on the reference, then the spread around it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.mortality.saint.curve import SaintCurve
from core.mortality.saint.inputs import SaintInputs, published_curve
from core.mortality.saint.samples import Sample
from core.mortality.saint.spread import Spread, regressors
from core.mortality.saint.spread_fit import fit_spread
from core.mortality.saint.trend_fit import CLEARLY_BETTER, TrendFit, fit_trend, further_starts
from core.numerics.arrays import Floats
from core.numerics.progress import Progress


@dataclass(frozen=True)
class Calibration:
    curve: SaintCurve
    sample: Sample
    """The population that the curve describes: the user's own, or else the reference."""
    trend_fit: TrendFit | None
    history: Floats
    """The spread in each year of the sample."""

    @property
    def fitted_rates(self) -> Floats:
        years, ages = self.sample.years, self.sample.ages
        ratios = np.exp(regressors(ages) @ self.history.T)
        return self.curve.trend.rate(years, ages[:, None]) * ratios


def calibrate(
    inputs: SaintInputs, samples: Mapping[str, Sample], progress: Progress
) -> Calibration:
    trend_fit = None
    if reference := samples.get("reference"):
        starts = [published_curve(inputs.sex).trend, *further_starts(reference)]
        lead = CLEARLY_BETTER if inputs.trend_search == "published" else 0.0
        trend_fit = fit_trend(reference, starts, progress, lead)
    trend = trend_fit.trend if trend_fit else inputs.given_curve.trend
    if "data" in samples:
        sample = samples["data"]
        fit = fit_spread(sample, trend, fades_to_mean=inputs.spread_fades_to == "mean")
        spread, history = fit.spread, fit.history
    else:
        sample = samples["reference"]
        spread, history = Spread(int(sample.years[-1])), np.zeros((len(sample.years), 3))
    return Calibration(SaintCurve.of(trend, spread), sample, trend_fit, history)
