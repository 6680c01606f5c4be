"""SAINT: a small population's mortality, as a fading spread around a large population's trend."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from core.errors import InputError
from core.inputs.sources import Source
from core.mortality.basis import MortalityBasis
from core.mortality.experience import Experience
from core.mortality.saint.back_test import BackTest, back_tests
from core.mortality.saint.calibration import Calibration, calibrate
from core.mortality.saint.curve import SaintCurve
from core.mortality.saint.inputs import SaintInputs, published_basis, published_curve
from core.mortality.saint.samples import Sample, samples_of
from core.mortality.saint.spread import Spread
from core.mortality.saint.valuation import Futures, Life
from core.numerics.progress import Progress

PEOPLE = {"female": "women", "male": "men"}
_LONGEST_FILE_TITLE = 120


@dataclass(frozen=True)
class SaintForecast:
    inputs: SaintInputs
    life: Life
    futures: Futures
    files: Mapping[str, Experience]
    samples: Mapping[str, Sample]
    fit: Calibration | None
    back_tests: Sequence[BackTest]

    @property
    def curve(self) -> SaintCurve:
        return self.life.curve

    @property
    def life_on_trend(self) -> Life:
        """The same person in the reference population."""
        no_spread = Spread(self.curve.last_data_year)
        return replace(self.life, curve=SaintCurve.of(self.curve.trend, no_spread))

    @property
    def is_published(self) -> bool:
        return self.curve == published_curve(self.inputs.sex)

    @property
    def basis(self) -> MortalityBasis:
        """The published basis has both sexes; any other has the one that was asked for."""
        if self.is_published:
            return published_basis()
        names = {name: file.title[:_LONGEST_FILE_TITLE] for name, file in self.files.items()}
        population = names.get("data") or names.get("reference") or "Own parameters"
        people, year = PEOPLE[self.inputs.sex], self.curve.last_data_year
        citation = "SAINT with the user's own parameters"
        if self.fit:
            fitted = " around the trend of ".join(reversed(names.values()))
            citation = f"SAINT fitted to {fitted}, {self.fit.sample.years[0]} to {year}"
        title = f"{population}: {people}, SAINT forecast from data to {year}"
        return MortalityBasis.read(
            {"title": title, "source": Source(citation=citation), self.inputs.sex: self.curve}
        )


def compute(
    inputs: SaintInputs, files: Mapping[str, Experience], progress: Progress
) -> SaintForecast:
    samples, fit, tests = samples_of(inputs, files), None, []
    if samples:
        progress.report(0.0, "Fitting the model")
        fit = calibrate(inputs, samples, progress)
    curve = fit.curve if fit else inputs.given_curve
    life = Life(curve, inputs.age, _valuation_year(inputs, curve.last_data_year))
    if fit and inputs.back_test:
        tests = back_tests(inputs, samples, fit, progress)
    progress.report(0.9 if fit else 0.0, "Simulating futures")
    futures = life.futures(inputs.interest_rate, inputs.paths, inputs.seed, progress)
    return SaintForecast(inputs, life, futures, files, samples, fit, tests)


def _valuation_year(inputs: SaintInputs, last_data_year: int) -> int:
    year = inputs.valuation_year or max(datetime.date.today().year, last_data_year)
    if year < last_data_year:
        reason = f"Cannot be before the last year of data, {last_data_year}."
        raise InputError("valuation_year", reason)
    return year
