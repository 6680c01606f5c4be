"""Buy out now or wait, at what funding to act, and how much stock to hold meanwhile."""

from dataclasses import dataclass

from core.numerics.progress import Progress
from core.presentation.result import Figure
from core.studies.buyout.inputs import BuyoutInputs
from core.studies.buyout.passage import Passage
from core.studies.buyout.running import Running, simulate
from core.studies.buyout.sensitivity import Thresholds, thresholds_by_input
from core.studies.buyout.strategy import Action, Strategy
from core.text.units import Unit


@dataclass(frozen=True)
class Decision:
    """What the strategy says at today's funding."""

    action: Action
    stock_amount: float
    stock_weight: float
    relative_loss: float
    passage: Passage
    wind_up_probability: float

    @classmethod
    def of(cls, strategy: Strategy) -> "Decision":
        funding = strategy.scheme.funding_level
        weight, passage = strategy.stock_weight(funding), strategy.passage(funding)
        return cls(
            strategy.action(funding),
            weight * funding * strategy.buyout_cost,
            weight,
            strategy.relative_loss(funding),
            passage,
            float(passage.chance_within(strategy.scheme.horizon_years)),
        )


@dataclass(frozen=True)
class Buyout:
    strategy: Strategy
    decision: Decision
    running: Running | None
    sensitivities: dict[str, Thresholds]


def compute(inputs: BuyoutInputs, progress: Progress) -> Buyout:
    strategy = Strategy(inputs)
    progress.report(0, "Simulating the scheme")
    running = simulate(strategy)
    progress.report(0.7, "Varying the assumptions")
    return Buyout(strategy, Decision.of(strategy), running, thresholds_by_input(inputs))


def key_figures(inputs: BuyoutInputs, progress: Progress) -> list[Figure]:
    strategy = Strategy(inputs)
    decision = Decision.of(strategy)
    return [
        Figure("Wind-up threshold", strategy.threshold, Unit.PERCENT),
        Figure("Share in stocks", decision.stock_weight, Unit.PERCENT),
        Figure("Chance of wind-up", decision.wind_up_probability, Unit.PERCENT),
        Figure("Relative loss", decision.relative_loss, Unit.PRECISE),
    ]
