"""An invented national population, for trying the mortality models without a file."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from core.mortality.experience import SEXES, Experience
from core.numerics.arrays import Floats
from core.text.translation import marked

AGES, YEARS = range(111), range(1933, 2020)
TITLE = marked("Synthetic sample")
NOTE = marked(
    "This is a synthetic sample, not a real population. Choose a data file before advising."
)
_SEED = 1933
_BIRTHS = 150_000
_FAVOURED_COHORT = 1931


@dataclass(frozen=True)
class _Level:
    """The parts of the death rate in the last year."""

    infant: float
    background: float
    accidents: float
    at_80: float
    ageing: float


_LEVELS = {
    "female": _Level(infant=0.0030, background=5e-5, accidents=1.2e-4, at_80=0.039, ageing=0.112),
    "male": _Level(infant=0.0036, background=7e-5, accidents=4.5e-4, at_80=0.058, ageing=0.104),
}


@cache
def synthetic_experience(sex: str | None) -> Experience:
    """Always the same, and read-only. With no sex, women and men together."""
    counts = np.sum([_counts(each) for each in ([sex] if sex in SEXES else SEXES)], axis=0)
    counts.flags.writeable = False
    sex = sex if sex in SEXES else None
    return Experience(TITLE, AGES, YEARS, counts[0], counts[1], sex, (NOTE,), is_synthetic=True)


def _counts(sex: str) -> tuple[Floats, Floats]:
    """Deaths and exposures, from following each cohort through its random deaths."""
    random = np.random.default_rng([_SEED, list(SEXES).index(sex)])
    rates = _rates(_LEVELS[sex])
    deaths, exposures = np.empty_like(rates), np.empty_like(rates)
    alive = np.rint(_BIRTHS * np.exp(rates[:, 0] - np.cumsum(rates[:, 0]))).astype(int)
    for year, rate in enumerate(rates.T):
        dying = -np.expm1(-rate)
        died = random.binomial(alive, dying)
        # The mean share of the year that those who die live, at a constant rate.
        lived = 1 / rate - (1 - dying) / dying
        deaths[:, year], exposures[:, year] = died, np.round(alive - died * (1 - lived), 2)
        births = _BIRTHS * (1 + 0.12 * np.sin(year / 7))
        alive = np.append(int(births), (alive - died)[:-1])
    return deaths, exposures


def _rates(level: _Level) -> Floats:
    """An age curve, a random walk of improvement that both sexes share, and a cohort effect."""
    ages, years = np.array(AGES)[:, None], np.array(YEARS)
    ageing = level.at_80 * np.exp(level.ageing * (ages - 80))
    latest = (
        level.infant / (1 + ages) ** 3.5
        + level.background
        + level.accidents * np.exp(-((np.log((ages + 0.5) / 24) / 0.3) ** 2))
        + ageing / (1 + 0.6 * ageing)
    )
    improvement = np.interp(ages, [0, 10, 25, 50, 75, 90, 110], [38, 34, 24, 16, 13, 7, 1]) / 1000
    years_of_progress = np.cumsum(np.random.default_rng(_SEED).normal(1, 1.1, len(years)))
    cohort = -0.1 * np.exp(-(((years - ages - _FAVOURED_COHORT) / 7) ** 2))
    return latest * np.exp(improvement * (years_of_progress[-1] - years_of_progress) + cohort)
