"""Milazzo and Vigna's strategy, which minimises the squared distance from the targets F(t).

It holds clip((μ − r)/σ² · (h/x − 1), 0, 1) of the fund x in the risky asset. Their level is
h = −β/(2α) (eqs. 37 and 39). Its lead over the target, d = h − F, solves

    d' = (r + 1/α)·d − (r* − r)·F,   d(T) = 0;      α' = Aα − 1,   α(T) = 1,   A = ρ + λ² − 2r

which we integrate in place of β, since nothing in it divides by r*, g − r* or A.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import exprel

from core.gap.chase_kernels import chase_level
from core.gap.shortfall import Outlook, Shortfall
from core.household import career
from core.numerics.arrays import Floats
from core.numerics.compiler import in_threads, pieces

STEPS_PER_YEAR = 26
_STEP = 1 / STEPS_PER_YEAR
_PATHS_PER_PIECE = 1000
_YEARS_DRAWN_AT_ONCE = 45


@dataclass(frozen=True)
class Strategy:
    """Arrays have a value every two weeks, from today until retirement."""

    targets: Floats
    levels: Floats
    eagerness: float
    """(μ − r)/σ²: the amount at risk for each unit that the fund is below its level."""

    def risky_share(self, funds: Floats) -> Floats:
        """For `funds[year, path]`."""
        wanted = self.eagerness * (self.levels[::STEPS_PER_YEAR, None] - funds)
        share = np.divide(wanted, funds, out=np.sign(wanted), where=funds > 0)
        return np.clip(share, 0, 1)


def strategy_for(shortfall: Shortfall) -> Strategy:
    client, assets = shortfall.client, shortfall.assets
    eagerness = (assets.net_drift - assets.net_safe_rate) / assets.net_volatility**2
    times = np.arange(client.working_years * STEPS_PER_YEAR + 1) * _STEP
    required = shortfall.required_return
    if required is None:
        needed = np.full(len(times), shortfall.fund_needed)
        hopeless = shortfall.outlook is Outlook.OUT_OF_REACH
        return Strategy(needed, needed * float(hopeless), eagerness)

    discounted = _contributions(shortfall, required) * np.exp(-required * times[1:])
    targets = np.exp(required * times) * (
        client.pension_savings + np.append(0.0, np.cumsum(discounted))
    )

    rate = assets.net_safe_rate
    decay = client.loss_discount + eagerness**2 * assets.net_volatility**2 - 2 * rate
    time_left = times[-1] - times[:-1] - _STEP / 2
    alpha = np.exp(-decay * time_left) + time_left * exprel(-decay * time_left)
    pull = (rate + 1 / alpha) * _STEP
    kept = np.exp(-pull)
    added = (required - rate) * (targets[:-1] + targets[1:]) / 2 * _STEP * exprel(-pull)
    leads = [0.0]
    for share, addition in zip(kept[::-1].tolist(), added[::-1].tolist(), strict=True):
        leads.append(leads[-1] * share + addition)
    return Strategy(targets, targets + leads[::-1], eagerness)


def simulate_funds(shortfall: Shortfall, strategy: Strategy) -> Floats:
    """The fund by birthday and path, from today until retirement."""
    client, assets = shortfall.client, shortfall.assets
    years = client.working_years
    funds = np.full((years + 1, client.paths), client.pension_savings)
    contributions = _contributions(shortfall, assets.net_safe_rate)
    years_drawn = _YEARS_DRAWN_AT_ONCE * math.ceil(years / _YEARS_DRAWN_AT_ONCE)

    def run(piece: slice) -> None:
        chase_level(
            _shocks(client.seed, piece.start, years_drawn),
            strategy.levels[:-1],
            contributions,
            strategy.eagerness,
            math.exp(assets.net_safe_rate * _STEP),
            (assets.net_drift - assets.net_safe_rate - assets.net_volatility**2 / 2) * _STEP,
            assets.net_volatility * math.sqrt(_STEP),
            funds[:, piece],
        )

    if years:
        in_threads(run, pieces(client.paths, _PATHS_PER_PIECE))
    return funds


def _contributions(shortfall: Shortfall, rate: float) -> Floats:
    """What is paid in during each step, grown at `rate` to the step's end."""
    client = shortfall.client
    middles = (np.arange(client.working_years * STEPS_PER_YEAR) + 0.5) * _STEP
    yearly = client.total_contribution_rate * career.salary_after(client, middles)
    return yearly * _STEP * exprel(rate * _STEP)


@lru_cache(maxsize=20)
def _shocks(seed: int, first_path: int, years: int) -> Floats:
    """Kept between runs. More years only add rows, so every horizon meets the same markets."""
    shape = (years * STEPS_PER_YEAR, _PATHS_PER_PIECE // 2)
    return np.random.default_rng([seed, first_path]).standard_normal(shape, np.float32)
