"""The fairness study's tables."""

from core.presentation.tables import Table
from core.studies.generational_fairness.inputs import RULES, GenerationalFairnessInputs
from core.studies.generational_fairness.model import GenerationalFairness
from core.studies.generational_fairness.timing import Timing
from core.text.formatting import Formatter
from core.text.units import Unit

RULES_TAB, TIMING_TAB = "Guarantee rules", "Bonus timing"


def designs_table(result: GenerationalFairness) -> Table:
    return Table.of_rows(
        "Every design on the grid",
        [
            ("Risk", Unit.PERCENT),
            ("Barrier", Unit.PERCENT),
            ("Bad times", Unit.PERCENT),
            ("Fairness", Unit.WHOLE_PERCENT),
            ("Joint efficiency", Unit.WHOLE_PERCENT),
            ("Efficiency, unlucky", Unit.WHOLE_PERCENT),
            ("Efficiency, lucky", Unit.WHOLE_PERCENT),
            ("Benefit, unlucky", Unit.PRECISE),
            ("Benefit, lucky", Unit.PRECISE),
            ("Dominated", Unit.TEXT),
        ],
        [
            (
                design.risk,
                design.bonus_barrier,
                1 + design.low_reserve,
                design.fairness,
                design.efficiency_joint,
                design.efficiency_low,
                design.efficiency_full,
                design.mean_low,
                design.mean_full,
                "Yes" if design.dominated else "No",
            )
            for design in result.decision.designs
        ],
        "Efficiency is measured against the best design on this grid, and changes with the grid. "
        "Benefits are averages, in first payments and net of interest.",
        "Designs",
    )


def rules_table(result: GenerationalFairness) -> Table:
    gap = result.inputs.redistribution_limit
    return Table.of_rows(
        "Fairness by rule",
        [
            ("Rule", Unit.TEXT),
            ("Fairness", Unit.WHOLE_PERCENT),
            ("Fair both ways", Unit.WHOLE_PERCENT),
        ],
        [
            (RULES[rule], pair.fairness(gap), pair.two_sided_fairness(gap))
            for rule, pair in result.by_rule.items()
        ],
        "Fair both ways: neither generation trails the other by the tolerated gap.",
        RULES_TAB,
    )


def timing_table(timing: Timing, inputs: GenerationalFairnessInputs, formatter: Formatter) -> Table:
    at, level = inputs.years - 1, formatter.percent(inputs.bonus_level, 2)
    reserve = formatter.percent(inputs.cushion_share, 4)
    by_then = f"by year {inputs.years}"
    return Table.of_rows(
        "Chances of a bonus",
        [("Event", Unit.TEXT), ("Chance", Unit.PERCENT)],
        [
            (f"A first bonus {by_then}", float(timing.first_bonus_yearly[at])),
            ("The same, if watched continuously", float(timing.first_bonus_continuous[at])),
            (f"After a bonus, another {by_then}", float(timing.gap_at_most[at])),
            (f"A bonus next year, if any, is at most {level}", timing.small_bonus_with_flows),
            ("The same, without cash flows", timing.small_bonus),
        ],
        f"In the chosen design, from {reserve} of a full reserve.",
        TIMING_TAB,
    )
