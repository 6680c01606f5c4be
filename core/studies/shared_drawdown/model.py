"""What to draw from a pot that passes to the manager at death, and how to hedge longevity."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.numerics.arrays import Floats
from core.numerics.progress import Progress
from core.presentation.result import Figure
from core.studies.shared_drawdown.inputs import SharedDrawdownInputs
from core.studies.shared_drawdown.mortality import LONGEST_TERM, Mortality
from core.studies.shared_drawdown.simulation import Futures, Outcome
from core.studies.shared_drawdown.strategy import (
    Annuities,
    Strategy,
    bond_volatility,
    stock_weight,
)
from core.text.units import Unit

SHARING_WEIGHTS = (0.0, 0.5, 1.0)
RISK_PRICES = (0.0, -0.0015, -0.003)
TERMS = np.linspace(0, LONGEST_TERM, 321)
"""The years ahead at which survival is given."""
# A force near zero can truly lift survival a little over 1, since it may turn negative.
_MOST_SURVIVAL = 1.1


@dataclass(frozen=True)
class Position:
    """The answer at retirement, or at the review that the inputs describe."""

    pot: float
    forces: Floats
    gaps: Floats
    survival: Floats
    annuity_factor: float
    withdrawal_divisor: float
    longevity_bond_weight: float
    stock_weight: float
    longevity_premium: float

    @property
    def withdrawal(self) -> float:
        return self.pot / self.withdrawal_divisor

    @property
    def compensation(self) -> float:
        return self.pot * float(self.forces[1])

    @property
    def cash_weight(self) -> float:
        return 1 - self.longevity_bond_weight - self.stock_weight

    @property
    def survival_20_years(self) -> float:
        return float(np.interp(20, TERMS, self.survival))


@dataclass(frozen=True)
class BondEffect:
    """The same futures with the longevity bond and without it."""

    times: Floats
    hedged: Outcome
    unhedged: Outcome

    @classmethod
    def of(cls, futures: Futures, sharing: float) -> "BondEffect":
        best = futures.best_strategy(sharing)
        return cls(futures.times, futures.outcome(best), futures.outcome(best.without_bond()))


@dataclass(frozen=True)
class SharedDrawdown:
    inputs: SharedDrawdownInputs
    position: Position
    by_population: dict[str, BondEffect]
    """The chosen population, and the other if its inputs have an answer."""
    bond_weights: dict[float, Floats]
    """The longevity bond's mean weight by year, at the given price of risk and `RISK_PRICES`."""
    by_sharing: dict[float, Outcome]
    negative_mortality_share: float

    @property
    def times(self) -> Floats:
        return self.by_population[self.inputs.population].times

    @property
    def hedged(self) -> Outcome:
        return self.by_population[self.inputs.population].hedged

    @property
    def unhedged(self) -> Outcome:
        return self.by_population[self.inputs.population].unhedged


def compute(inputs: SharedDrawdownInputs, progress: Progress) -> SharedDrawdown:
    mortality = Mortality(inputs)
    now = position(inputs, mortality)
    progress.report(0.1, "Simulating mortality")
    futures = Futures(inputs, mortality, now.gaps)
    effect = BondEffect.of(futures, inputs.risk_sharing_weight)
    by_population = {inputs.population: effect}
    progress.report(0.5, "Comparing other terms")
    with suppress(InputError):
        other = inputs.changed(population="sub" if mortality.is_single else "single")
        by_population[other.population] = _bond_effect(other)
    progress.check()
    hedging = effect.hedged.exposure.mean(axis=1) - inputs.longevity_risk_price
    prices = (inputs.longevity_risk_price, *RISK_PRICES)
    return SharedDrawdown(
        inputs,
        now,
        by_population,
        {price: (price + hedging) / bond_volatility(inputs, price) for price in prices},
        {weight: futures.outcome(futures.best_strategy(weight)) for weight in SHARING_WEIGHTS},
        float((futures.member_force < 0).any(axis=1).mean()),
    )


def key_figures(inputs: SharedDrawdownInputs, progress: Progress) -> list[Figure]:
    now = position(inputs, Mortality(inputs))
    return [
        Figure("Income a year", now.withdrawal),
        Figure("To the manager a year", now.compensation),
        Figure("In the longevity bond", now.longevity_bond_weight, Unit.PERCENT),
        Figure("Annuity price", now.annuity_factor, Unit.NUMBER),
    ]


def position(inputs: SharedDrawdownInputs, mortality: Mortality) -> Position:
    time, trends = np.array([inputs.time]), mortality.trends(inputs.time)
    members = "reference_force" if mortality.is_single else "member_force"
    given = (inputs.reference_force, getattr(inputs, members))
    forces = np.array([t if f is None else f for f, t in zip(given, trends, strict=True)])
    gaps = forces - trends

    curves = mortality.curves(time, TERMS)
    log_survival = curves.levels[0] - gaps @ curves.loadings
    if log_survival.max() > np.log(_MOST_SURVIVAL):
        raise InputError(
            members if inputs.reference_force is None else "reference_force",
            "Is so far from its trend that survival would pass 100%.",
        )
    annuities = Annuities.at(mortality, inputs.interest_rate, time, gaps[None, None])
    strategy = Strategy.best(inputs, annuities, inputs.risk_sharing_weight)
    volatility = bond_volatility(inputs, inputs.longevity_risk_price)
    variance_scale = float(forces[0]) if mortality.is_cir else 1.0
    return Position(
        inputs.pot or inputs.initial_pot,
        forces,
        gaps,
        np.exp(log_survival),
        annuities.price.item(),
        strategy.divisor.item(),
        strategy.exposure.item() / volatility,
        stock_weight(inputs),
        volatility * inputs.longevity_risk_price * variance_scale,
    )


def _bond_effect(inputs: SharedDrawdownInputs) -> BondEffect:
    mortality = Mortality(inputs)
    futures = Futures(inputs, mortality, position(inputs, mortality).gaps)
    return BondEffect.of(futures, inputs.risk_sharing_weight)
