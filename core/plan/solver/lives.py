"""Who is alive: the household's states, and the chances of moving between them."""

from dataclasses import dataclass

import numpy as np

from core.mortality.curve import STEPS_PER_YEAR
from core.mortality.lifetime import Lifetime
from core.numerics.arrays import Flags, Floats
from core.numerics.caching import cached_property

ALL, CLIENT_ALONE, PARTNER_ALONE = range(3)
"""One person has the first state only."""
_SPARE_YEARS = 5
_ALIVE = {1: [[True]], 2: [[True, True], [True, False], [False, True]]}


@dataclass(frozen=True)
class Lives:
    """Independent lives. Arrays are by state and by year, until the younger is 119."""

    people: tuple[Lifetime, ...]

    @property
    def years(self) -> int:
        return max(len(life.hazard) for life in self.people)

    @cached_property
    def alive(self) -> Flags:
        """By state and person."""
        return np.array(_ALIVE[len(self.people)])

    @property
    def states(self) -> range:
        return range(len(self.alive))

    def years_in(self, state: int) -> int:
        """For how long the state is possible."""
        lives = zip(self.people, self.alive[state], strict=True)
        return min(len(life.hazard) for life, alive in lives if alive)

    @cached_property
    def chances(self) -> Floats:
        """Of being in the state at that birthday."""
        survival = self._by_person([life.survival for life in self.people], 0.0)
        return np.where(self.alive[:, :, None], survival, 1 - survival).prod(axis=1)

    @cached_property
    def moves(self) -> Floats:
        """Along a last axis: the chance of staying, then of leaving the client or partner alone."""
        lives = self._by_person([np.exp(-life.hazard[:-1]) for life in self.people], 0.0)
        moves = np.zeros((len(self.alive), self.years, 3))
        moves[:, :, 0] = np.where(self.alive[:, :, None], lives, 1.0).prod(axis=1)
        if len(self.people) == 2:
            moves[ALL, :, 1:] = (lives * self._dies[::-1]).T
        return moves

    @cached_property
    def last_death(self) -> Floats:
        """The chance that nobody is left a year later."""
        return np.where(self.alive[:, :, None], self._dies, 1.0).prod(axis=1)

    @property
    def anyone_alive(self) -> Floats:
        return self.chances.sum(axis=0)

    @property
    def likely_draws(self) -> Floats:
        """By year: a share of the savings that spreads them over a long life."""
        alive = self.anyone_alive
        return 1 / (np.cumsum(alive[::-1])[::-1] / np.maximum(alive, 1e-300) + _SPARE_YEARS)

    @property
    def ends(self) -> Floats:
        """By year alone: the chance, seen from today, that the last death falls in it."""
        return (self.chances * self.last_death).sum(axis=0)

    def scaled(self, multiple: float) -> "Lives":
        return Lives(tuple(life.scaled(multiple) for life in self.people))

    def with_first_year(self, length: float) -> "Lives":
        if length == 1:
            return self
        forces = [life.monthly_force.copy() for life in self.people]
        for force in forces:
            force[:STEPS_PER_YEAR] *= length
        return Lives(tuple(map(Lifetime, forces)))

    @cached_property
    def _dies(self) -> Floats:
        return self._by_person([life.death_chance for life in self.people], 1.0)

    def _by_person(self, series: list[Floats], afterwards: float) -> Floats:
        padded = np.full((len(series), self.years), afterwards)
        for row, values in zip(padded, series, strict=True):
            row[: len(values)] = values
        return padded
