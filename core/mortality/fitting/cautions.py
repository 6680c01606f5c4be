"""What an adviser must know before relying on a fit."""

from collections.abc import Iterator

import numpy as np

from core.mortality.fitting.family import MODEL_TITLES
from core.mortality.fitting.model import MortalityFitting
from core.mortality.lifetime import Lifetime
from core.text.formatting import Formatter

_PANDEMIC_YEARS = range(2020, 2023)
_ODD_PRICE = 0.05
_LOWEST_LAST_AGE, _OPEN_AGE = 80, 95
_GENERATION, _PLAUSIBLE_GAIN = 50, (-1.0, 10.0)


def cautions(result: MortalityFitting, formatter: Formatter) -> list[str]:
    return [*_about_data(result), *_about_fits(result), *_about_forecast(result, formatter)]


def _about_data(result: MortalityFitting) -> Iterator[str]:
    window, experience = result.window, result.experience
    yield from experience.notes
    yield from (f"{flaw} The fit leaves such cells out." for flaw in window.flaws())
    last_year, latest = window.years[-1], experience.years[-1]
    if result.inputs.last_year is None and last_year < latest and not experience.is_synthetic:
        yield f"The fit ends in {last_year}, but the data runs to {latest}. Set the last year."
    if last_year in _PANDEMIC_YEARS:
        yield f"The forecast starts from {last_year}, and so treats the pandemic as lasting."
    if 65 <= experience.ages[-1] < _OPEN_AGE:
        yield (
            f"The data ends at age {experience.ages[-1]}. The population's indicators are right "
            "only if that age includes everyone older."
        )


def _about_fits(result: MortalityFitting) -> Iterator[str]:
    if failed := [name for name in result.forecasts if name not in result.converged]:
        yield f"Did not converge, so the figures cannot be relied on: {_titles(failed)}."
        cells = result.chosen.fit.cells
        for what, places in (("at age", cells.age), ("in", cells.year), ("born in", cells.cohort)):
            if len(empty := np.setdiff1d(places, places[cells.deaths > 0])):
                yield f"The cells hold no deaths {what} {empty[0]}, which a model cannot estimate."
    if result.undetermined:
        yield f"There are too few cells to determine: {_titles(list(result.undetermined))}."


def _about_forecast(result: MortalityFitting, formatter: Formatter) -> Iterator[str]:
    chosen, window = result.chosen, result.window
    if not chosen.fit.converged:
        return
    others = [each.annuity.central for each in result.converged.values() if each is not chosen]
    if others and abs(chosen.annuity.central - np.median(others)) > _ODD_PRICE * np.median(others):
        typical = formatter.number(float(np.median(others)))
        yield f"This model's price is far from the other models' median of {typical}."
    elif not others and chosen.fit.structure.starts_from:
        yield "Renshaw-Haberman forecasts can be erratic. Compare them with other models."
    if window.ages[-1] < _LOWEST_LAST_AGE:
        yield f"As a basis, this fit only guesses at the ages above {window.ages[-1]}."
        return
    curve = chosen.curve()
    now, later = (
        Lifetime(curve.monthly_force(65, window.years.stop + wait)).expected_age
        for wait in (0, _GENERATION)
    )
    if not _PLAUSIBLE_GAIN[0] <= later - now <= _PLAUSIBLE_GAIN[1]:
        yield (
            f"As a basis for young clients, this model is implausible: people of 65 live to "
            f"{formatter.number(now, 0)} at first, and to {formatter.number(later, 0)} after "
            f"{_GENERATION} years."
        )


def _titles(names: list[str]) -> str:
    return ", ".join(MODEL_TITLES[name] for name in names)
