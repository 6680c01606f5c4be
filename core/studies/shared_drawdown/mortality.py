"""The members' survival when mortality is random, in all four variants.

Each force is its Gompertz-Makeham trend plus a gap that reverts to zero. Integrating the
source's C0 by parts leaves

    ln S = ln(survival on the trend) − C1·gap1 − C2·gap2 + half the variance of ∫ gap2

A single population is the case in which the members' force copies the reference's.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import OdeSolution, solve_ivp

from core.errors import InputError
from core.mortality.gompertz import Gompertz
from core.numerics.arrays import Floats
from core.studies import affine
from core.studies.shared_drawdown.inputs import SUGGESTED_VOLATILITIES, SharedDrawdownInputs

LONGEST_TERM = 80.0
_EXPLODED = 1e4
_ROUNDING = 1e-9


@dataclass(frozen=True)
class SurvivalCurves:
    """ln S = levels[time, term] − gaps @ loadings[population, term]."""

    levels: Floats
    loadings: Floats


class Mortality:
    """Pairs are the reference population, then the members. Ages count from retirement."""

    def __init__(self, inputs: SharedDrawdownInputs) -> None:
        self.is_cir, self.is_single = inputs.mortality_model == "cir", inputs.population == "single"
        reference = Gompertz(
            inputs.reference_modal_years, inputs.reference_dispersion, inputs.reference_makeham
        )
        members = Gompertz(
            inputs.member_modal_years, inputs.member_dispersion, inputs.member_makeham
        )
        reversion = inputs.reference_reversion
        volatility, shared, own = map(inputs.volatility, SUGGESTED_VOLATILITIES)
        cross, own_reversion = inputs.cross_reversion, inputs.member_reversion
        if self.is_single:
            members, cross, own_reversion, shared, own = reference, 0, reversion, volatility, 0
        self.laws = (reference, members)
        self.reversions = np.array([[reversion, 0], [cross, own_reversion]])
        self.volatilities = np.array([[volatility, 0], [shared, own]])
        if self.is_cir:
            self._require_feller()
        self._riccati = self._solve_riccati()

    def trends(self, times: ArrayLike) -> Floats:
        """The mean forces, with the populations on a last axis."""
        return np.stack([law.force(times) for law in self.laws], axis=-1)

    def curves(self, times: Floats, terms: Floats) -> SurvivalCurves:
        loadings, variances, aged_variances = self._riccati(terms).reshape(3, 2, -1)
        if self.is_cir:
            makehams = np.array([law.makeham for law in self.laws])
            convexity = makehams @ variances + (self.trends(times) - makehams) @ aged_variances
        else:
            convexity = variances.sum(axis=0)
        members = self.laws[1]
        # Not the log of `survival`, which underflows long before the last term.
        ageing = members.slope(times[:, None]) * members.dispersion**2
        levels = convexity - members.makeham * terms - ageing * np.expm1(terms / members.dispersion)
        if levels.max() > _ROUNDING:
            raise self.too_volatile()
        return SurvivalCurves(levels, loadings)

    def too_volatile(self) -> InputError:
        """The refusal, laid on the input that moves the members' mortality most."""
        (volatility, _), (shared, own) = self.volatilities
        (reversion, _), (cross, _) = self.reversions
        effects = {
            "member_shared_volatility": shared,
            "member_own_volatility": own,
            "cross_reversion": abs(cross) * volatility / reversion,
        }
        return InputError(
            "reference_volatility" if self.is_single else max(effects, key=effects.__getitem__),
            "The members' mortality strays so far that survival would pass 100%. Bring this nearer "
            "to zero, or raise the speeds of reversion.",
        )

    def _solve_riccati(self) -> OdeSolution:
        """C1 and C2; each shock's half variance; and the same, weighted as its force ages."""
        ageing = np.array([1 / law.dispersion for law in self.laws])

        def slopes(_: float, values: Floats) -> Floats:
            loadings, aged = values[:2], values[4:]
            variances = (loadings @ self.volatilities) ** 2 / 2
            change = (0, 1) - loadings @ self.reversions - self.is_cir * variances
            return np.concatenate([change, variances, variances + ageing * aged])

        def headroom(_: float, values: Floats) -> float:
            return _EXPLODED - np.abs(values[:2]).max()

        headroom.terminal = True  # type: ignore[attr-defined]
        solved = solve_ivp(
            slopes,
            (0, LONGEST_TERM),
            np.zeros(6),
            "LSODA",
            dense_output=True,
            events=headroom,
            rtol=1e-9,
            atol=1e-13,
        )
        if solved.status:
            raise self.too_volatile()
        return solved.sol

    def _require_feller(self) -> None:
        drifts = self.reversions @ self.trends(0) + [law.slope(0) for law in self.laws]
        reference, own = self.volatilities.diagonal()
        affine.require_feller("reference_volatility", reference, drifts[0], "mortality")
        if drifts[1] <= 0:
            raise InputError(
                "cross_reversion", "Drives the members' mortality below zero. Raise it."
            )
        affine.require_feller("member_own_volatility", own, drifts[1], "the members' mortality")
