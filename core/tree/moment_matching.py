"""One stage's outcomes and their probabilities, by Høyland and Wallace's moment matching.

The moments are those of the log returns, which are normal. Whitening makes the variances and
correlations exact, least squares then seeks no skewness and a kurtosis of 3, and a last rescaling
makes each mean gross return exact.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares, nnls
from scipy.special import softmax

from core.assumptions.market import Market
from core.numerics.arrays import Floats

_MOST_STARTS = 2000
_MOST_FITS = 4
_MOST_EVALUATIONS = 12
_PULL_TO_START = 0.1
_LEAST_STATE_PRICE = 1e-4
_SKEWNESS_WEIGHT = 3
_NUDGE = 1e-6


class Arbitrage(Exception):
    """Every set of outcomes that was tried offers a gain without risk."""


@dataclass(frozen=True)
class Branches:
    returns: Floats
    """Gross, by branch and asset."""
    probabilities: Floats


def match_moments(market: Market, years: int, count: int, random: np.random.Generator) -> Branches:
    """`count` outcomes of `years` in `market` that admit no arbitrage."""
    loadings = np.linalg.cholesky(market.correlations)
    unfitted: list[Branches] = []
    for attempt in range(_MOST_STARTS):
        # Long stages need rare, distant outcomes, in which even the best asset loses.
        start = _random_start(count, len(loadings), min(attempt / 50, 2.0), random)
        if not _is_usable(rough := _branches(start, market, years)):
            continue
        fitted = _branches(_fit(start, loadings), market, years)
        if _is_usable(fitted):
            return fitted
        unfitted.append(rough)
        if len(unfitted) == _MOST_FITS:
            break
    if not unfitted:
        raise Arbitrage
    return min(unfitted, key=lambda rough: moment_errors(rough, market, years)["kurtosis"])


def _is_usable(branches: Branches) -> bool:
    """A very rare branch can be so distant that its return overflows, or vanishes."""
    returns = branches.returns
    return bool(np.all(np.isfinite(returns) & (returns > 0))) and not admits_arbitrage(returns)


def admits_arbitrage(returns: Floats) -> bool:
    """There is none exactly if positive prices of the branches price every asset at 1."""
    least = _LEAST_STATE_PRICE / len(returns) / returns.max(axis=1)
    return nnls(returns.T, 1 - least @ returns, maxiter=1000)[1] > 1e-9


def moment_errors(branches: Branches, market: Market, years: int) -> dict[str, float]:
    """The largest miss over the assets; relative for the mean and the volatility."""
    chances, volatilities = branches.probabilities, np.array(market.volatilities)
    risky = volatilities > 1e-9
    logs = np.log(branches.returns[:, risky])
    centred = logs - chances @ logs
    spread = np.sqrt(chances @ centred**2)
    scores = centred / spread
    misses = {
        "mean": chances @ branches.returns / np.exp(years * np.array(market.drifts)) - 1,
        "volatility": spread / (volatilities[risky] * np.sqrt(years)) - 1,
        "skewness": chances @ scores**3,
        "kurtosis": chances @ scores**4 - 3,
        "correlation": chances * scores.T @ scores - np.array(market.correlations)[risky][:, risky],
    }
    return {name: float(np.abs(miss).max(initial=0)) for name, miss in misses.items()}


def _random_start(
    count: int, assets: int, unevenness: float, random: np.random.Generator
) -> Floats:
    """A row for each branch: its shocks, then its log odds.

    Mirrored pairs have no odd moments at all, and the fit's steps keep them mirrored.
    """
    rows = random.standard_normal((count, assets + 1))
    rows[:, -1] *= unevenness
    rows[:, :-1] *= np.exp(-rows[:, -1:] / 2)
    pairs = count // 2
    if pairs >= assets:
        rows[pairs : 2 * pairs] = rows[:pairs] * np.append(-np.ones(assets), 1)
        rows[2 * pairs :, :-1] = 0
    return rows


def _whitened(rows: Floats) -> tuple[Floats, Floats]:
    """Uncorrelated standard shocks, and a column of probabilities. `rows` may be a stack."""
    chances = softmax(rows[..., -1:], axis=-2)
    centred = rows[..., :-1] - (chances * rows[..., :-1]).sum(axis=-2, keepdims=True)
    # By QR: with a very rare branch, the covariance is too near singular for Cholesky.
    basis, triangle = np.linalg.qr(np.sqrt(chances) * centred)
    signs = np.sign(np.diagonal(triangle, axis1=-2, axis2=-1))[..., None, :]
    return basis * signs / np.sqrt(chances), chances


def _fit(start: Floats, loadings: Floats) -> Floats:
    def misses(flat: Floats) -> Floats:
        rows = flat.reshape(*flat.shape[:-1], *start.shape)
        shocks, chances = _whitened(rows)
        scores = shocks @ loadings.T
        cubes = chances * scores * scores * scores
        skewness, kurtosis = cubes.sum(axis=-2), (cubes * scores).sum(axis=-2)
        # It keeps a branch from becoming very rare and very distant.
        pull = _PULL_TO_START * (rows - start)[..., -1]
        return np.concatenate([_SKEWNESS_WEIGHT * skewness, kurtosis - 3, pull], axis=-1)

    def slopes(flat: Floats) -> Floats:
        # All differences in one stack: SciPy's own would take a call for each.
        values = misses(np.vstack([flat, flat + _NUDGE * np.eye(len(flat))]))
        return (values[1:] - values[0]).T / _NUDGE

    shocks, _ = _whitened(start)
    start = np.column_stack([shocks, start[:, -1]])
    fit = least_squares(misses, start.ravel(), slopes, ftol=1e-3, max_nfev=_MOST_EVALUATIONS)
    return fit.x.reshape(start.shape)


def _branches(rows: Floats, market: Market, years: int) -> Branches:
    shocks, chances = _whitened(rows)
    true_means = np.exp(years * np.array(market.drifts))
    with np.errstate(over="ignore", invalid="ignore"):
        returns = market.gross_returns(shocks, years)
        return Branches(returns * true_means / (chances[:, 0] @ returns), chances[:, 0])
