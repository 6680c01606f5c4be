"""Refit the national mortality bases in resources/mortality.

    python packaging/fit_bases.py FOLDER

FOLDER holds the Human Mortality Database's files, such as ITA.Deaths_1x1.txt and
ITA.Exposures_1x1.txt. Only fitted parameters are written.
"""

import argparse
import json
import sys
from pathlib import Path

from scipy.optimize import brentq

import resources
from core.errors import UserError
from core.files.experience_file import read_experience
from core.mortality.basis import MortalityBasis
from core.mortality.experience import SEXES
from core.mortality.fitting.curve import FittedCurve
from core.mortality.fitting.family import MODEL_TITLES
from core.mortality.fitting.indicators import life_expectancy
from core.mortality.fitting.inputs import FittingInputs
from core.mortality.fitting.model import compute
from core.numerics.progress import Progress

COUNTRIES = {
    "denmark": ("DNK", "Denmark"),
    "italy": ("ITA", "Italy"),
    "spain": ("ESP", "Spain"),
    "germany": ("DEUTW", "Germany (western states)"),
    "usa": ("USA", "USA"),
    "uk": ("GBR_NP", "United Kingdom"),
}
# Over a whole lifetime the other models stray: M6 and M7 can lose years, Renshaw-Haberman adds 20.
MODEL, ALTERNATIVES = "lc", ("apc", "cbd", "plat")
# Lee-Carter suits any age; the others are made for ages at which mortality rises steadily.
FIRST_AGES = {MODEL: 18} | dict.fromkeys(ALTERNATIVES, 50)
# The pandemic years would pass for a trend.
WINDOW = {"last_age": 100, "first_year": 1980, "last_year": 2019}
LAST_YEAR = WINDOW["last_year"]
LARGEST_MISS = 0.3
# British mortality has fallen far more slowly since 2011 than the window's trend, which would give
# men 1.4 years more than the Office for National Statistics expects.
OFFICIAL_COHORTS, COHORT_YEAR = {"GBR_NP": {"male": 19.8, "female": 22.5}}, 2023
CITATION = (
    "{model} fit, ages {first_age} to {last_age} and years {first_year} to {last_year}, to the "
    "Human Mortality Database (Max Planck Institute for Demographic Research; University of "
    "California, Berkeley; French Institute for Demographic Studies), mortality.org, CC BY 4.0"
)


def expectancy_at_65(curve: FittedCurve) -> float:
    return life_expectancy(curve.period_force(LAST_YEAR)[65:])


def started_at(curve: FittedCurve, observed: float) -> FittedCurve:
    """The curve, shifted if it misses the last observed life expectancy at 65 by too much."""

    def miss(correction: float) -> float:
        return expectancy_at_65(curve.changed(start_correction=correction)) - observed

    if abs(miss(0.0)) <= LARGEST_MISS:
        return curve
    return curve.changed(start_correction=round(brentq(miss, -1, 1), 5))


def slowed_to(official: float, curve: FittedCurve) -> FittedCurve:
    """The curve, slowed if those of 65 in `COHORT_YEAR` expect more than the `official` years."""

    def miss(share: float) -> float:
        forces = curve.changed(trend_share=share).yearly_force(65, COHORT_YEAR)
        return life_expectancy(forces) - official

    if miss(1.0) <= LARGEST_MISS:
        return curve
    return curve.changed(trend_share=round(brentq(miss, 0.01, 2), 3))


def fitted_curve(deaths: Path, sex: str, model: str) -> FittedCurve:
    choices = {"model": model, "compared_models": (), "first_age": FIRST_AGES[model]}
    result = compute(FittingInputs.read(WINDOW | choices), read_experience(deaths, sex), Progress())
    if not result.chosen.fit.converged:
        raise UserError(f"{deaths.name}, {sex}: {MODEL_TITLES[model]} did not converge.")
    observed = result.indicators.life_expectancy_at_65[result.indicators.years.index(LAST_YEAR)]
    fitted = result.chosen.curve()
    kept = started_at(fitted, observed)
    print(
        f"{deaths.name:22}{sex:8}{model:6}observed {observed:.2f}, "
        f"fitted {expectancy_at_65(fitted):.2f}, kept {expectancy_at_65(kept):.2f}"
    )
    return kept


def national_basis(folder: Path, code: str, country: str) -> MortalityBasis:
    official = OFFICIAL_COHORTS.get(code, {})

    def curves(model: str) -> dict[str, FittedCurve]:
        fits = {sex: fitted_curve(folder / f"{code}.Deaths_1x1.txt", sex, model) for sex in SEXES}
        return fits | {sex: slowed_to(years, fits[sex]) for sex, years in official.items()}

    citation = CITATION.format(model=MODEL_TITLES[MODEL], first_age=FIRST_AGES[MODEL], **WINDOW)
    if official:
        citation += f"; its trend slowed to the ONS's cohort life expectancy at 65 in {COHORT_YEAR}"
    return MortalityBasis.read(
        {
            "title": f"{country}, cohort forecast (data to {LAST_YEAR})",
            "source": {"citation": citation, "date": f"data to {LAST_YEAR}"},
            **curves(MODEL),
            "alternatives": [{"title": MODEL_TITLES[m], **curves(m)} for m in ALTERNATIVES],
        }
    )


def as_json(basis: MortalityBasis) -> str:
    """Compact, but with a line for each field, so that a refit gives a readable difference."""
    text = json.dumps(basis.model_dump(mode="json", exclude_none=True), separators=(",", ":"))
    return text.replace(',"', ',\n"') + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description="Refit the national mortality bases.")
    parser.add_argument("folder", type=Path, help="with the Human Mortality Database's files")
    folder = parser.parse_args().folder
    try:
        bases = {name: national_basis(folder, *country) for name, country in COUNTRIES.items()}
    except UserError as error:
        sys.exit(str(error))
    for name, basis in bases.items():
        path = resources.FOLDER / "mortality" / f"{name}.json"
        path.write_text(as_json(basis), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
