"""What the with-profits study finds."""

from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.studies.with_profits.inputs import WithProfitsInputs
from core.studies.with_profits.optimum import Optimum

RISK_AVERSIONS = (0, 0.5, 1, 2, 5, 10)


@dataclass(frozen=True)
class SimpleContract:
    """One payment. The bonus figures are at the risk that the fund takes now."""

    bonus_probability: float
    mean_bonus: float
    ce_bonus: float
    optimum: Optimum


@dataclass(frozen=True)
class ComplexContract:
    """A payment every year. Benefits are in first payments."""

    mean_benefit: float
    ce_benefit: float
    optimum: Optimum
    scanned_moments: Floats
    """The benefit's mean and variance, a row for each scanned risk."""


@dataclass(frozen=True)
class Approach:
    """From today's funding towards the stationary state."""

    bonus_chances: Floats
    """From year 1."""
    funding: Distribution
    """After bonus, from year 0."""


@dataclass(frozen=True)
class WithProfits:
    inputs: WithProfitsInputs
    exact: SimpleContract
    approximation: SimpleContract
    complex_contract: ComplexContract
    by_risk_aversion: list[tuple[Optimum, Optimum]]
    """Exact and approximate, for each of `RISK_AVERSIONS`."""
    funding_levels: Floats
    funding_below: tuple[Floats, Floats]
    """The stationary chance of at most each level before bonus: exact and approximate."""
    approach: Approach
    benefits: Floats
    """Simulated. This and what follows are for the chosen contract."""
    scanned_moments: Floats
    mean_reserve_share: float
    """The reserve's long-run share of the assets, at the best risk."""

    @property
    def optimum(self) -> Optimum:
        return (self.exact if self.inputs.contract == "simple" else self.complex_contract).optimum

    @property
    def multiplier(self) -> float:
        """Stocks over the bonus reserve, at the best risk."""
        return self.optimum.risk / self.inputs.volatility

    @property
    def stock_share_at_barrier(self) -> float:
        return self.multiplier * (1 - self.inputs.floor / self.inputs.bonus_barrier)

    @property
    def mean_stock_share(self) -> float:
        return self.multiplier * self.mean_reserve_share

    @property
    def cost(self) -> float:
        """The share of the best sure benefit that the present risk gives up."""
        return float(self._cost_of(self._value_now))

    @property
    def scanned_costs(self) -> Floats:
        return self._cost_of(self.optimum.scanned_values)

    @property
    def _value_now(self) -> float:
        simple = self.inputs.contract == "simple"
        return self.exact.ce_bonus if simple else self.complex_contract.ce_benefit

    def _cost_of(self, values: Floats | float) -> Floats:
        if self.inputs.contract == "simple":
            kept = np.exp(self.inputs.horizon_years * (values - self.optimum.value))
        else:
            kept = np.divide(values, self.optimum.value)
        return np.maximum(1 - kept, 0)
