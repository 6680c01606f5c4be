"""Two mean-reverting rates, and prices that are exponential-affine in them."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from core.numerics.arrays import Floats
from core.studies.payg_mix.inputs import PaygMixInputs


@dataclass(frozen=True)
class Rate:
    """dy = reversion · (mean − y) dt + volatility · dW."""

    now: float
    mean: float
    reversion: float
    volatility: float
    risk_price: float

    def priced(self, share: float = 1.0) -> "Rate":
        """With the drift that `share` of the price of its risk gives it."""
        shift = share * self.volatility * self.risk_price / self.reversion
        return replace(self, mean=self.mean - shift)

    def loading(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """What a unit more of today's rate adds to its integral from `start` to `end`."""
        pull = self.reversion
        return np.exp(np.multiply(-pull, start)) * -np.expm1(pull * np.subtract(start, end)) / pull

    def integral_mean(self, start: ArrayLike, end: ArrayLike) -> Floats:
        span = np.subtract(end, start)
        return self.mean * span + (self.now - self.mean) * self.loading(start, end)

    def integral_variance(self, start: ArrayLike, end: ArrayLike) -> Floats:
        pull, span = self.reversion, np.subtract(end, start)
        loading = self.loading(0, span)
        from_shocks = (span - loading) / pull**2 - loading**2 / (2 * pull)
        from_unknown_start = loading**2 * -np.expm1(np.multiply(-2 * pull, start)) / (2 * pull)
        return self.volatility**2 * (from_shocks + from_unknown_start)

    def growth(self, power: float, start: ArrayLike, end: ArrayLike) -> Floats:
        """E exp(power · ∫ y), from `start` to `end`."""
        variance = self.integral_variance(start, end)
        return np.exp(power * self.integral_mean(start, end) + power**2 * variance / 2)


def rates_of(inputs: PaygMixInputs) -> tuple[Rate, Rate]:
    """The safe rate and the state account's."""
    return (
        Rate(
            inputs.riskless_rate,
            inputs.riskless_rate if inputs.rate_mean is None else inputs.rate_mean,
            inputs.rate_reversion,
            inputs.rate_volatility,
            inputs.rate_risk_price,
        ),
        Rate(
            inputs.payg_rate,
            inputs.payg_rate if inputs.payg_mean is None else inputs.payg_mean,
            inputs.payg_reversion,
            inputs.payg_volatility,
            inputs.payg_risk_price,
        ),
    )


@dataclass(frozen=True)
class Claim:
    """Worth Σ amount · exp(safe loading · Δr + payg loading · Δd) when the rates move.

    One form thus gives a price, its exact derivatives, and its worth on any simulated path.
    """

    amounts: Floats
    safe_loadings: Floats
    payg_loadings: Floats

    @classmethod
    def of(cls, amounts: ArrayLike, safe_loadings: ArrayLike, payg_loadings: ArrayLike) -> "Claim":
        parts = np.broadcast_arrays(np.atleast_1d(amounts), safe_loadings, payg_loadings)
        return cls(*(part.astype(float) for part in parts))

    @property
    def value(self) -> float:
        return float(self.amounts.sum())

    @property
    def safe_slope(self) -> float:
        return float(self.amounts @ self.safe_loadings)

    @property
    def payg_slope(self) -> float:
        return float(self.amounts @ self.payg_loadings)

    def __add__(self, other: "Claim") -> "Claim":
        return Claim(*map(np.append, vars(self).values(), vars(other).values()))

    def __mul__(self, factor: Floats | float) -> "Claim":
        return replace(self, amounts=self.amounts * factor)
