"""The scheme over time, on the simulated paths that have not yet wound up."""

import math
from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.studies.buyout.passage_kernels import stopped_paths
from core.studies.buyout.strategy import Action, Strategy

_STEPS = 60
_FEWEST_PATHS = 30
"""Percentiles of fewer paths than this are noise."""


@dataclass(frozen=True)
class Running:
    years: Floats
    share_of_paths: Floats
    funding: Distribution
    stock_weight: Distribution
    lasting_stock_weight: Floats
    """The mean over the paths that are still running at the last date."""


def simulate(strategy: Strategy) -> Running | None:
    """None if the scheme winds up too soon for there to be anything to show."""
    scheme, level = strategy.scheme, strategy.provisions_level
    action, passage = strategy.action(scheme.funding_level), strategy.passage(scheme.funding_level)
    if action is Action.BUY_OUT:
        return None
    step = scheme.horizon_years / _STEPS
    random, shape = np.random.default_rng(scheme.seed), (_STEPS, scheme.paths)
    positions = stopped_paths(
        random.standard_normal(shape),
        random.random(shape),
        passage.distance,
        passage.drift * step,
        passage.volatility * math.sqrt(step),
    )
    # A short position narrows the gap on the way to wind-up; otherwise it widens.
    direction = -1 if action is Action.SHORT else 1
    gaps = (level - scheme.funding_level) * np.exp(direction * positions)
    is_running = ~np.isnan(gaps)
    counts = is_running.sum(axis=1)
    dates = np.count_nonzero(counts >= _FEWEST_PATHS)
    if dates < 2:
        return None
    funding = level - gaps[:dates]
    weights = strategy.stock_per_gap(action) * gaps[:dates] / funding
    return Running(
        step * np.arange(dates),
        counts[:dates] / scheme.paths,
        _spread_by_date(funding),
        _spread_by_date(weights),
        weights[:, is_running[dates - 1]].mean(axis=1),
    )


def _spread_by_date(paths: Floats) -> Distribution:
    return Distribution.stacked([Distribution.of(row[~np.isnan(row)]) for row in paths])
