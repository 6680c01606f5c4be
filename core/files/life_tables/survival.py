"""A column headed "Survival" may run from birth or for one year. The figures tell which."""

import math

import numpy as np

from core.errors import UserError
from core.files.life_tables import plausibility
from core.files.life_tables.rates import Figures, rates_from
from core.files.life_tables.vocabulary import Measure

_KINDS = (Measure.SURVIVORS, Measure.SURVIVING)
# As logarithms. The two readings give rates about ten times apart.
_BENEFIT_OF_THE_DOUBT, _NEARLY_TYPICAL = 0.3, 0.7


def likeliest_measure(figures: Figures, headed: Measure) -> Measure:
    """The heading is believed, unless the other kind of survival is clearly more human."""
    if headed not in _KINDS:
        return headed
    oddity = {kind: _oddity(figures, kind) for kind in _KINDS}
    is_radix = figures.values[0] in plausibility.UNITS
    if is_radix and math.isfinite(oddity[Measure.SURVIVORS]):
        return Measure.SURVIVORS
    # Survivors with one mistyped figure must be refused for that, not read as something else.
    rises = np.count_nonzero(np.diff(figures.values) > 0)
    if headed is Measure.SURVIVORS and rises == 1 and oddity[Measure.SURVIVING] > _NEARLY_TYPICAL:
        return headed
    oddity[headed] -= _BENEFIT_OF_THE_DOUBT
    return min([headed, *_KINDS], key=oddity.__getitem__)


def _oddity(figures: Figures, measure: Measure) -> float:
    """How far this reading lies from typical mortality; infinitely if it is not human."""
    try:
        rates = rates_from(figures, measure)
    except UserError:
        return math.inf
    level = plausibility.level(np.array(rates.ages, dtype=float), np.array(rates.q))
    return math.inf if rates.doubts or not level else abs(math.log(level))
