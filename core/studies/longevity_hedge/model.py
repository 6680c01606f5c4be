"""Can a scheme afford its guaranteed annuity, and how should it invest?"""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.numerics.arrays import Floats
from core.numerics.progress import Progress
from core.presentation.result import Figure
from core.studies.longevity_hedge.inputs import LongevityHedgeInputs
from core.studies.longevity_hedge.scheme import Scheme, State
from core.studies.longevity_hedge.simulation import Futures, simulate
from core.text.formatting import Formatter
from core.text.units import Unit

ASSETS = {"bond": "Bond", "longevity_bond": "Longevity bond", "stock": "Stock", "cash": "Cash"}
SENSITIVITIES = {
    "risk_aversion": (2, 3, 4, 5),
    "longevity_risk_price": (-0.14, -0.12, -0.08, -0.06),
    "longevity_bond_maturity": (5, 10, 15, 20, 25),
    "contribution_rate": (0.1, 0.2, 0.3, 0.4),
    "replacement_ratio": (0.3, 0.5, 0.7, 0.9),
}


@dataclass(frozen=True)
class Position:
    """The scheme at the start, or at the review that the inputs describe."""

    state: State
    fund: float
    contributions_value: float
    guarantee_value: float
    surplus: float
    certainty_equivalent_surplus: float
    weights: dict[str, float]
    premiums: dict[str, float]
    """Expected returns over cash. That of `longevity` is for mortality risk alone."""


@dataclass(frozen=True)
class LongevityHedge:
    inputs: LongevityHedgeInputs
    position: Position
    futures: Futures | None
    """There are none on the day of retirement."""
    sensitivities: dict[str, Floats]
    """For each of `SENSITIVITIES`, weights by value and asset; NaN where there is no strategy."""


def compute(inputs: LongevityHedgeInputs, progress: Progress) -> LongevityHedge:
    now = position(inputs)
    futures = None
    if inputs.time < inputs.years_to_retirement:
        futures = simulate(Scheme(inputs), now.state, now.surplus, progress)
    sensitivities = {name: _weights_by(name, inputs) for name in SENSITIVITIES}
    return LongevityHedge(inputs, now, futures, sensitivities)


def key_figures(inputs: LongevityHedgeInputs, progress: Progress) -> list[Figure]:
    now = position(inputs)
    return [
        Figure("Surplus", now.surplus),
        Figure("In the longevity bond", now.weights["longevity_bond"], Unit.PERCENT),
        Figure("In the bond", now.weights["bond"], Unit.PERCENT),
        Figure("In stock", now.weights["stock"], Unit.PERCENT),
    ]


def position(inputs: LongevityHedgeInputs) -> Position:
    scheme = Scheme(inputs)
    state, fund = _state(scheme), inputs.fund or inputs.initial_fund
    paid, owed = scheme.contributions(state), scheme.guarantee(state)
    surplus = fund + paid.value - owed.value
    if surplus.item() <= 0:
        raise _unaffordable(inputs, -surplus.item(), owed.value.item())
    weights = scheme.holdings(state, surplus, paid, owed)[:, 0] / fund
    return Position(
        state,
        fund,
        paid.value.item(),
        owed.value.item(),
        surplus.item(),
        surplus.item() * scheme.certain_growth(state),
        dict(zip(ASSETS, weights.tolist(), strict=True)),
        _premiums(scheme, state),
    )


def _state(scheme: Scheme) -> State:
    inputs, law = scheme.inputs, scheme.law
    given_or_usual = (
        (inputs.short_rate, inputs.initial_rate),
        (inputs.mortality_force, law.force(inputs.start_age + inputs.time)),
        (inputs.survivor_fraction, law.survival(inputs.start_age, inputs.time)),
    )
    levels = (np.array([usual if given is None else given]) for given, usual in given_or_usual)
    return State(inputs.time, *levels)


def _premiums(scheme: Scheme, state: State) -> dict[str, float]:
    inputs, rate = scheme.inputs, state.rate.item()
    longevity = scheme.mortality.premium(inputs.longevity_bond_maturity, state.force.item())
    return {
        "bond": scheme.rate.premium(inputs.bond_maturity, rate),
        "longevity": longevity,
        "longevity_bond": longevity + scheme.rate.premium(inputs.longevity_bond_maturity, rate),
        "stock": inputs.stock_rate_loading * inputs.rate_risk_price * rate
        + inputs.stock_risk_price * inputs.stock_volatility,
    }


def _weights_by(name: str, inputs: LongevityHedgeInputs) -> Floats:
    weights = np.full((len(SENSITIVITIES[name]), len(ASSETS)), np.nan)
    for row, value in zip(weights, SENSITIVITIES[name], strict=True):
        with suppress(InputError):
            row[:] = list(position(inputs.changed(**{name: value})).weights.values())
    return weights


def _unaffordable(inputs: LongevityHedgeInputs, shortfall: float, guarantee: float) -> InputError:
    formatter = Formatter(inputs.currency)
    affordable = inputs.replacement_ratio * (1 - shortfall / guarantee)
    return InputError(
        "initial_fund" if inputs.fund is None else "fund",
        "The guarantee cannot be afforded: the fund and the contributions leave a shortfall of "
        f"{formatter.exact_money(math.ceil(shortfall * 100) / 100)}. Add that to the fund, raise "
        "the contributions, or cut the promised pension to "
        f"{formatter.percent(math.floor(affordable * 1000) / 1000, 1)} of the wage.",
    )
