"""The risk that serves a with-profits fund's future members best."""

from functools import cache

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import in_threads
from core.numerics.distribution import Distribution
from core.numerics.progress import Progress
from core.presentation.result import Figure
from core.studies.with_profits import kernels
from core.studies.with_profits.chain import Chain
from core.studies.with_profits.draws import Draws, cached_draws
from core.studies.with_profits.exact import Exact
from core.studies.with_profits.fund import Fund, certainty_equivalent
from core.studies.with_profits.inputs import WithProfitsInputs
from core.studies.with_profits.laplace import Laplace
from core.studies.with_profits.optimum import Optimum, maximise
from core.studies.with_profits.result import (
    RISK_AVERSIONS,
    Approach,
    ComplexContract,
    SimpleContract,
    WithProfits,
)
from core.text.units import Unit

_APPROACH_YEARS, _APPROACH_PATHS = 60, 4000
_LARGEST_LOG = 600


def compute(inputs: WithProfitsInputs, progress: Progress) -> WithProfits:
    progress.report(0, "Finding the best risk")
    exact = exact_contract(inputs, progress)
    by_risk_aversion = [
        (_exact_optimum(other, progress), _approximate_optimum(other, progress))
        for other in (inputs.changed(risk_aversion=value) for value in RISK_AVERSIONS)
    ]
    progress.report(0.3, "Simulating yearly payments")
    yearly = complex_contract(inputs, progress)
    progress.report(0.9, "Following the fund")
    simple = inputs.contract == "simple"
    now, best = (
        _exact(inputs, inputs.risk),
        _exact(inputs, (exact if simple else yearly).optimum.risk),
    )
    levels = inputs.floor + now.fund.full_reserve * np.linspace(0, 1.5, 76)[1:]
    depths = now.fund.depth(levels)
    return WithProfits(
        inputs,
        exact,
        approximate_contract(inputs, progress),
        yearly,
        by_risk_aversion,
        levels,
        (now.chain.stationary_below(depths), Laplace(now.fund).stationary_below(depths)),
        approach(inputs),
        simulated_benefits(inputs, now, yearly=not simple),
        _simple_moments(inputs, exact.optimum.scanned_risks) if simple else yearly.scanned_moments,
        float(np.mean(1 - inputs.floor / best.fund.funding(best.stationary_depths(10_000)))),
    )


def key_figures(inputs: WithProfitsInputs, progress: Progress) -> list[Figure]:
    now = _exact(inputs, inputs.risk)
    if inputs.contract == "simple":
        optimum = _exact_optimum(inputs, progress)
        worth = Figure("Worth a sure bonus of", now.ce_bonus(inputs.risk_aversion), Unit.PERCENT)
    else:
        yearly = complex_contract(inputs, progress)
        optimum = yearly.optimum
        worth = Figure("Worth a sure benefit of", yearly.ce_benefit, Unit.PRECISE)
    return [
        Figure("Best risk", optimum.risk, Unit.PERCENT),
        worth,
        Figure("Chance of bonus", now.bonus_probability, Unit.PERCENT),
        Figure("Average bonus", now.mean_bonus, Unit.PERCENT),
    ]


def exact_contract(inputs: WithProfitsInputs, progress: Progress) -> SimpleContract:
    now = _exact(inputs, inputs.risk)
    worth, optimum = now.ce_bonus(inputs.risk_aversion), _exact_optimum(inputs, progress)
    return SimpleContract(now.bonus_probability, now.mean_bonus, worth, optimum)


def approximate_contract(inputs: WithProfitsInputs, progress: Progress) -> SimpleContract:
    now = Laplace(_fund(inputs, inputs.risk))
    worth = now.ce_bonus(inputs.risk_aversion, inputs.horizon_years)
    optimum = _approximate_optimum(inputs, progress)
    return SimpleContract(now.bonus_probability, now.bonus_moments()[0], worth, optimum)


def complex_contract(inputs: WithProfitsInputs, progress: Progress) -> ComplexContract:
    @cache
    def summary(risk: float) -> tuple[float, float, float]:
        """The benefit's certainty equivalent, exact mean, and variance."""
        exact = _exact(inputs, risk)
        mean = exact.mean_benefit(inputs.contribution_growth)
        benefits = simulated_benefits(inputs, exact, yearly=True)
        worth = (
            certainty_equivalent(benefits, inputs.risk_aversion) if inputs.risk_aversion else mean
        )
        return worth, mean, float(benefits.var())

    optimum = maximise(
        lambda risk: summary(risk)[0], inputs.market_price_of_risk, progress, coarse=True
    )
    worth, mean, _ = summary(inputs.risk)
    moments = np.array([summary(risk)[1:] for risk in optimum.scanned_risks.tolist()])
    return ComplexContract(mean, worth, optimum, moments)


def simulated_benefits(inputs: WithProfitsInputs, exact: Exact, *, yearly: bool) -> Floats:
    fund, years = exact.fund, np.arange(inputs.horizon_years + 1)
    payments = np.exp(inputs.contribution_growth * years) if yearly else 1.0 * (years == 0)
    draws = cached_draws(inputs.seed, 0, inputs.horizon_years, inputs.paths)
    starts = exact.stationary_depths(inputs.paths)
    terms = (payments, fund.drift, fund.risk, fund.full_reserve / fund.barrier)
    return np.concatenate(
        in_threads(lambda at: kernels.benefits(starts[at], draws.shocks(at), *terms), draws.blocks)
    )


def approach(inputs: WithProfitsInputs) -> Approach:
    fund, years = _fund(inputs, inputs.risk), max(inputs.horizon_years, _APPROACH_YEARS)
    start = float(fund.depth(inputs.starting_funding))
    draws = Draws(inputs.seed, 0, years, _APPROACH_PATHS)
    depths = np.hstack(
        [kernels.depths_by_year(start, draws.shocks(at), fund.drift) for at in draws.blocks]
    )
    chances = Chain(fund.drift, years).bonus_chances(start, years)
    return Approach(chances, Distribution.of(fund.funding(depths)))


def _fund(inputs: WithProfitsInputs, risk: float) -> Fund:
    return Fund(inputs.market_price_of_risk, risk, inputs.bonus_barrier, inputs.floor)


def _exact(inputs: WithProfitsInputs, risk: float) -> Exact:
    return Exact(_fund(inputs, risk), inputs.horizon_years)


def _exact_optimum(inputs: WithProfitsInputs, progress: Progress) -> Optimum:
    def worth(risk: float) -> float:
        return _exact(inputs, risk).ce_bonus(inputs.risk_aversion)

    return maximise(worth, inputs.market_price_of_risk, progress)


def _approximate_optimum(inputs: WithProfitsInputs, progress: Progress) -> Optimum:
    def worth(risk: float) -> float:
        return Laplace(_fund(inputs, risk)).ce_bonus(inputs.risk_aversion, inputs.horizon_years)

    return maximise(worth, inputs.market_price_of_risk, progress)


def _simple_moments(inputs: WithProfitsInputs, risks: Floats) -> Floats:
    """A single payment's mean benefit and variance at each risk; NaN where a float is too small."""
    funds = (_exact(inputs, risk) for risk in risks.tolist())
    logs = np.array([[exact.log_moments(power)[-1] for power in (1, 2)] for exact in funds])
    mean, square = np.exp(np.where(logs[:, 1:] < _LARGEST_LOG, logs, np.nan)).T
    return np.column_stack([mean, np.maximum(square - mean**2, 0)])
