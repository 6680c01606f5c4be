"""The two rates, the optimal spending and the state account along market paths."""

import math

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel


@kernel
def advance_rate(
    moves: Floats, shocks: Floats, step: float, target: float, reversion: float, volatility: float
) -> Floats:
    """Step each path's move from today's rate towards `target`. Returns each step's integral."""
    kept = math.exp(-reversion * step)
    spread = volatility * math.sqrt((1 - kept**2) / (2 * reversion))
    integrals = np.empty(shocks.shape)
    for index in range(len(shocks)):
        for path in range(len(moves)):
            gap, shock = moves[path] - target, spread * shocks[index, path]
            integrals[index, path] = (target + shock / 2) * step + gap * (1 - kept) / reversion
            moves[path] = target + gap * kept + shock
    return integrals


@kernel
def credit_account(accounts: Floats, log_growth: Floats, contributions: Floats) -> None:
    """Grow each path's account step by step, with each contribution paid in mid-step."""
    for index in range(len(contributions)):
        for path in range(len(accounts)):
            half = math.exp(log_growth[index, path] / 2)
            accounts[path] = (accounts[path] * half + contributions[index]) * half


@kernel
def claim_values(
    amounts: Floats,
    safe_loadings: Floats,
    payg_loadings: Floats,
    safe_moves: Floats,
    payg_moves: Floats,
) -> Floats:
    values = np.zeros(len(safe_moves))
    for term in range(len(amounts)):
        for path in range(len(values)):
            move = safe_loadings[term] * safe_moves[path] + payg_loadings[term] * payg_moves[path]
            values[path] += amounts[term] * math.exp(move)
    return values
