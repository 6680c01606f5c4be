"""The best withdrawal and holdings, given the price of an annuity and its longevity risk."""

from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import in_threads, pieces
from core.numerics.gauss_legendre import gauss_legendre
from core.studies import affine
from core.studies.shared_drawdown.inputs import SharedDrawdownInputs
from core.studies.shared_drawdown.mortality import LONGEST_TERM, Mortality
from core.studies.shared_drawdown.path_kernels import price_annuities

# Narrow panels first, because at the oldest ages nearly all of an annuity is paid within weeks.
_PANELS = np.array([0, 0.02, 0.1, 0.5, 2.5, 8, 18, 30, 44, 60, LONGEST_TERM])
_PATHS_A_PIECE = 125


@dataclass(frozen=True)
class Annuities:
    """The price of 1 a year for life, by path and time."""

    price: Floats
    risk: Floats
    """Its move for a unit of the shock that the longevity bond shares, before CIR's root."""

    @classmethod
    def at(
        cls, mortality: Mortality, rate: float, times: Floats, gaps: Floats, nodes: int = 12
    ) -> "Annuities":
        """With `nodes` of quadrature in each panel of terms."""
        terms, weights = (part.ravel() for part in gauss_legendre(_PANELS[:-1], _PANELS[1:], nodes))
        curves = mortality.curves(times, terms)
        levels = curves.levels - rate * terms + np.log(weights)
        loadings = np.ascontiguousarray(curves.loadings)
        risks = -mortality.volatilities[:, 0] @ loadings
        parts = in_threads(
            lambda paths: price_annuities(levels, loadings, risks, gaps[paths]),
            pieces(len(gaps), _PATHS_A_PIECE),
        )
        return cls(*np.concatenate(parts, axis=1))


@dataclass(frozen=True)
class Strategy:
    divisor: Floats
    """G: the pot over the yearly withdrawal."""
    exposure: Floats
    """The pot's volatility from the longevity bond, before CIR's root."""

    @classmethod
    def best(cls, inputs: SharedDrawdownInputs, annuities: Annuities, sharing: float) -> "Strategy":
        kept = 1 - sharing * inputs.interest_rate
        divisor = sharing + kept * annuities.price
        return cls(divisor, inputs.longevity_risk_price + kept * annuities.risk / divisor)

    def without_bond(self) -> "Strategy":
        return Strategy(self.divisor, np.zeros_like(self.exposure))


def stock_weight(inputs: SharedDrawdownInputs) -> float:
    return inputs.stock_risk_price / inputs.stock_volatility


def bond_volatility(inputs: SharedDrawdownInputs, risk_price: float) -> float:
    """−H·σ1, before CIR's root. It is negative: the bond falls when mortality rises."""
    volatility = inputs.volatility("reference_volatility")
    reversion, curvature = inputs.reference_reversion, 0.0
    if inputs.mortality_model == "cir":
        reversion, curvature = reversion + volatility * risk_price, volatility**2
    return -volatility * float(affine.loading(inputs.longevity_bond_maturity, reversion, curvature))
