"""The small quadratic program inside each Newton step on the weights."""

from core.arrays import Floats
from core.kernels import kernel

_MOST_TRADES = 400
_NEGLIGIBLE_GAIN = 1e-13
_LEAST_CURVATURE = 1e-14


@kernel
def improve_weights(
    weights: Floats, slope: Floats, curvature: Floats, lowest: Floats, highest: Floats
) -> None:
    """Move `weights` by the d that maximises slope·d − d·curvature·d/2, within their limits.

    Each round makes the best trade of one asset for another, so the sum never changes and a
    singular curvature does no harm. `slope` is used up.
    """
    assets = len(weights)
    for _ in range(_MOST_TRADES):
        best_gain, best_size, bought, sold = _NEGLIGIBLE_GAIN, 0.0, 0, 0
        for i in range(assets):
            for j in range(i):
                buy, sell = (i, j) if slope[i] > slope[j] else (j, i)
                room = min(highest[buy] - weights[buy], weights[sell] - lowest[sell])
                if room <= 0:
                    continue
                edge = slope[buy] - slope[sell]
                bend = max(
                    curvature[i, i] + curvature[j, j] - 2 * curvature[i, j], _LEAST_CURVATURE
                )
                size = min(edge / bend, room)
                gain = size * (edge - bend * size / 2)
                if gain > best_gain:
                    best_gain, best_size, bought, sold = gain, size, buy, sell
        if best_size == 0:
            return
        weights[bought] = min(weights[bought] + best_size, highest[bought])
        weights[sold] = max(weights[sold] - best_size, lowest[sold])
        for i in range(assets):
            slope[i] -= best_size * (curvature[i, bought] - curvature[i, sold])
