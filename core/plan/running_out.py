"""The chance that the savings end while someone lives, and when."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats
from core.plan.solver.accounts.paths import AccountPaths
from core.plan.solver.lives import ALL, Lives
from core.plan.solver.paths import Paths

_YEARS_BETWEEN_DEATHS, _PATHS_PER_DEATH = 5, 400
AnyPaths = Paths | AccountPaths


@dataclass(frozen=True)
class RunningOut:
    ended: Floats
    """By year, the share of paths on which it has happened, if everyone lives."""
    while_alive: Floats
    """By year, the chance that it happens then, to whoever is left."""

    @classmethod
    def of(cls, paths: AnyPaths, wanted_spending: float | None = None) -> "RunningOut":
        """With `wanted_spending`, the savings count as ended once they no longer give it."""
        lives, years = paths.household, paths.years
        begins = _first_years(paths, wanted_spending)
        while_alive = np.zeros(lives.years)
        while_alive[:years] = begins * lives.chances[ALL, :years]
        for survivor, death, deaths, alone in spans_of_a_first_death(paths):
            later = _first_years(alone, wanted_spending)
            later[0] = max(later[0] - begins[: death + 1].sum(), 0.0)  # Already counted.
            firsts = np.append(begins[: death + 1], later)
            for year, chance in enumerate(deaths, start=death - len(deaths) // 2 + 1):
                lasts = living(lives, survivor, year)
                while_alive[year:][: len(lasts)] += chance * firsts[year:] * lasts
        return cls(np.cumsum(begins), while_alive)

    @classmethod
    def alone(cls, paths: AnyPaths, wanted_spending: float | None) -> "RunningOut":
        """For the paths of a survivor."""
        begins, before = _first_years(paths, wanted_spending), (paths.start, 0)
        lasts = living(paths.household, paths.state, paths.start)
        return cls(np.pad(np.cumsum(begins), before), np.pad(begins * lasts, before))

    @property
    def chance(self) -> float:
        return min(float(self.while_alive.sum()), 1.0)

    @property
    def year(self) -> int | None:
        """The median, among those to whom it happens."""
        so_far = np.cumsum(self.while_alive)
        return int(np.searchsorted(so_far, so_far[-1] / 2)) if so_far[-1] else None


def spans_of_a_first_death(paths: AnyPaths) -> Iterator[tuple[int, int, Floats, AnyPaths]]:
    """A few years of death stand for those around them.

    Each comes as the survivor, that year, the chance of each year in its span, and what follows.
    """
    lives, years = paths.household, paths.years
    for first in range(0, years - 1, _YEARS_BETWEEN_DEATHS):
        span = slice(first, min(first + _YEARS_BETWEEN_DEATHS, years - 1))
        death = (span.start + span.stop) // 2
        for survivor in lives.states[1:]:
            deaths = lives.chances[ALL, span] * lives.moves[ALL, span, survivor]
            left = lives.years_in(survivor) - death - 1
            if deaths.sum() >= 1e-4 and left >= 1:
                yield (
                    survivor,
                    death,
                    deaths,
                    paths.after_death(survivor, death, left, _PATHS_PER_DEATH),
                )


def living(lives: Lives, survivor: int, start: int) -> Floats:
    """From `start` on, the chance that someone who is then alone still lives."""
    stays = lives.moves[survivor, start : lives.years_in(survivor) - 1, 0]
    return np.cumprod(np.append(1.0, stays))


def _first_years(paths: AnyPaths, wanted_spending: float | None) -> Floats:
    """By year, the share of paths that are short for the first time."""
    short = paths.by_life(paths.is_short(wanted_spending))
    firsts = short.argmax(axis=0)[short.any(axis=0)]
    return np.bincount(firsts, minlength=len(short)) / short.shape[1]
