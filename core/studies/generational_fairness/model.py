"""What it costs to be fair to those who join a with-profits fund in bad times."""

from dataclasses import dataclass

from core.numerics.progress import Progress
from core.presentation.result import Figure
from core.studies.generational_fairness.designs import Design, evaluate, fairest, most_efficient
from core.studies.generational_fairness.generations import Generations, simulate
from core.studies.generational_fairness.inputs import GenerationalFairnessInputs
from core.studies.generational_fairness.timing import Timing, bonus_timing
from core.studies.with_profits.fund import Fund
from core.text.units import Unit


@dataclass(frozen=True)
class Decision:
    designs: list[Design]
    most_efficient: Design | None
    """Of those that are fair enough, if any is."""
    fairest: Design | None
    """Of those that are efficient enough, if any is."""

    @property
    def shown(self) -> Design:
        """The design to describe: a solution if there is one, or else the most efficient."""
        return (
            self.most_efficient
            or self.fairest
            or max(self.designs, key=lambda design: design.efficiency_joint)
        )


@dataclass(frozen=True)
class GenerationalFairness:
    inputs: GenerationalFairnessInputs
    decision: Decision
    by_rule: dict[str, Generations]
    """This and the timing are for the design that is shown."""
    timing: Timing | None


def decide(inputs: GenerationalFairnessInputs, progress: Progress) -> Decision:
    designs, required = evaluate(inputs, progress), inputs.acceptance_probability or 0
    return Decision(designs, most_efficient(designs, required), fairest(designs, required))


def compute(inputs: GenerationalFairnessInputs, progress: Progress) -> GenerationalFairness:
    decision = decide(inputs, progress)
    progress.report(1, "Comparing the guarantee rules")
    fund = Fund(inputs.market_price_of_risk, decision.shown.risk, decision.shown.bonus_barrier)
    by_rule = {rule: simulate(inputs, fund, rule) for rule in inputs.possible_rules}
    return GenerationalFairness(inputs, decision, by_rule, bonus_timing(inputs, fund))


def key_figures(inputs: GenerationalFairnessInputs, progress: Progress) -> list[Figure]:
    """Each is empty where no design is acceptable."""
    decision = decide(inputs, progress)
    best, fair = decision.most_efficient, decision.fairest
    return [
        Figure("Most efficient risk", best.risk if best else None, Unit.PERCENT),
        Figure("Its fairness", best.fairness if best else None, Unit.PERCENT),
        Figure("Its efficiency", best.efficiency_joint if best else None, Unit.PERCENT),
        Figure("Highest fairness", fair.fairness if fair else None, Unit.PERCENT),
    ]
