"""The fund's depth as a Markov chain: u' = max(u − N, 0), with N ~ Normal(drift, 1)."""

import math
from functools import cached_property

import numpy as np
from scipy.special import log_ndtr, ndtr

from core.numerics.arrays import Floats
from core.numerics.gauss_legendre import gauss_legendre

_PANEL_WIDTH, _PANEL_NODES, _FEWEST_PANELS = 4, 10, 4


def normal_density(x: Floats) -> Floats:
    # Held above the denormal numbers, on which arithmetic is very slow.
    return np.exp(-np.minimum(x * x / 2, 300)) / math.sqrt(2 * math.pi)


class Chain:
    """The states are the barrier, Gauss-Legendre nodes down to an edge, and *the deep* beyond it.

    Within `years`, no fund climbs from the edge to the barrier, or else none that starts at most
    `deepest_start` deep sinks to the edge. In the stationary state the depth beyond the edge is
    exponential with rate 2·drift, so one state holds all of it, and the grid stays small however
    near to zero the drift is.
    """

    def __init__(self, drift: float, years: int, deepest_start: float = math.inf) -> None:
        self.drift = drift
        self.tail_rate = 2 * max(drift, 0)
        reach = min(max(drift, 0) * years, deepest_start) + 6 * math.sqrt(years) + 4
        starts = _PANEL_WIDTH * np.arange(max(math.ceil(reach / _PANEL_WIDTH), _FEWEST_PANELS))
        nodes, weights = gauss_legendre(starts, starts + _PANEL_WIDTH, _PANEL_NODES)
        self.edge = float(starts[-1] + _PANEL_WIDTH)
        self._nodes, self._weights = nodes.ravel(), weights.ravel()
        self.depths = np.append(0.0, self._nodes)
        """Of every state but the deep."""

    def step_from(self, depths: Floats) -> Floats:
        """For each depth, the chance of each state a year later."""
        centres = depths[:, None] - self.drift
        inside = normal_density(self._nodes - centres) * self._weights
        rows = np.hstack([ndtr(-centres), inside, ndtr(centres - self.edge)])
        return rows / rows.sum(axis=1, keepdims=True)

    @cached_property
    def transitions(self) -> Floats:
        back = self.tail_rate * self._weights * self._tail(self._nodes)
        return np.vstack([self.step_from(self.depths), [0, *back, 1 - back.sum()]])

    @cached_property
    def stationary(self) -> Floats:
        """The long-run chance of each state. It exists only for a positive drift."""
        # Each diagonal is the sum of what leaves, since 1 − T[i, i] would cancel in the deep.
        flows = -self.transitions
        np.fill_diagonal(flows, 0)
        np.fill_diagonal(flows, -flows.sum(axis=1))
        masses = np.append(1, np.linalg.solve(flows[1:, 1:].T, -flows[0, 1:])).clip(0)
        return masses / masses.sum()

    def stationary_below(self, depths: Floats) -> Floats:
        """The long-run chance of lying at least so deep before bonus."""
        inside = ndtr(self.depths - self.drift - depths[:, None]) @ self.stationary[:-1]
        deep = ndtr(self.edge - self.drift - depths) + self._tail(depths)
        return inside + self.stationary[-1] * deep

    def bonus_chances(self, depth: float, years: int, *, first_only: bool = False) -> Floats:
        """From `depth`, the chance of a bonus, or of the first one, in each coming year."""
        state, chances = self.step_from(np.array([depth]))[0], np.empty(years)
        for year in range(years):
            chances[year] = state[0]
            if first_only:
                state[0] = 0
            state = state @ self.transitions
        return chances

    def _tail(self, depths: Floats) -> Floats:
        """Next year's density at `depths` of a fund in the deep, over the tail's rate."""
        beyond = depths - self.edge
        return np.exp(np.maximum(log_ndtr(beyond - self.drift) - self.tail_rate * beyond, -300))
