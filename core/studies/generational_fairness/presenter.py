"""The fairness study in words, figures and JSON."""

import math
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from core.presentation.result import Figure, Panel, Presentation
from core.studies.generational_fairness.charts import charts
from core.studies.generational_fairness.designs import Design
from core.studies.generational_fairness.generations import CAP
from core.studies.generational_fairness.model import GenerationalFairness
from core.studies.generational_fairness.tables import designs_table, rules_table, timing_table
from core.studies.generational_fairness.timing import Timing
from core.text.formatting import Formatter
from core.text.units import Unit

_EMPTY_RESERVE = 1e-6


def record(result: GenerationalFairness) -> dict[str, Any]:
    decision, gap = result.decision, result.inputs.redistribution_limit
    return {
        "designs": [asdict(design) for design in decision.designs],
        "most_efficient": asdict(decision.most_efficient) if decision.most_efficient else None,
        "fairest": asdict(decision.fairest) if decision.fairest else None,
        "shown": {"risk": decision.shown.risk, "bonus_barrier": decision.shown.bonus_barrier},
        "rules": {
            rule: {
                "mean_low": float(pair.low.mean()),
                "mean_full": float(pair.full.mean()),
                "fairness": pair.fairness(gap),
                "fairness_two_sided": pair.two_sided_fairness(gap),
            }
            for rule, pair in result.by_rule.items()
        },
        "bonus_timing": _timing_record(result.timing, result.inputs.years)
        if result.timing
        else None,
    }


def present(result: GenerationalFairness, formatter: Formatter) -> Presentation:
    decision, tables = result.decision, [designs_table(result), rules_table(result)]
    if result.timing:
        tables.append(timing_table(result.timing, result.inputs, formatter))
    return Presentation(
        _headline(result, formatter),
        list(_explanation(result, formatter)),
        [
            _panel(title, design)
            for title, design in (
                ("Most efficient", decision.most_efficient),
                ("Fairest", decision.fairest),
            )
            if design
        ],
        [*_grid_warnings(result, formatter), *_rule_warnings(result, formatter)],
        charts(result, formatter),
        tables,
    )


def _timing_record(timing: Timing, years: int) -> dict[str, Any]:
    return {
        "first_bonus_continuous": float(timing.first_bonus_continuous[years - 1]),
        "first_bonus_yearly": float(timing.first_bonus_yearly[years - 1]),
        "small_bonus": timing.small_bonus,
        "small_bonus_with_flows": timing.small_bonus_with_flows,
        "gap_at_most": timing.gap_at_most.tolist(),
    }


def _headline(result: GenerationalFairness, formatter: Formatter) -> str:
    decision, required = result.decision, result.inputs.acceptance_probability
    design = decision.shown
    risk, barrier = formatter.percent(design.risk, 1), formatter.percent(design.bonus_barrier, 2)
    named = f"a risk of {risk} with a barrier of {barrier}"
    outcome = f"fair to those who join in bad times in {formatter.chance(design.fairness)} of cases"
    if not required:
        return f"The most efficient design, {named}, is {outcome}."
    if decision.most_efficient:
        return f"The most efficient design that is fair enough, {named}, is {outcome}."
    if decision.fairest:
        return f"The fairest design that is efficient enough, {named}, is {outcome}."
    return (
        f"No design is fair enough or efficient enough; the most efficient, {named}, is {outcome}."
    )


def _explanation(result: GenerationalFairness, formatter: Formatter) -> Iterator[str]:
    inputs = result.inputs
    yield (
        f"Fair means a benefit of over {formatter.percent(1 - inputs.redistribution_limit, 1)} of "
        "that of a generation who joined a full fund."
    )
    yield (
        f"Efficient means that the two together get over "
        f"{formatter.percent(1 - inputs.cost_limit, 1)} of the best sure worth on this grid, so "
        "it changes with the grid."
    )
    yield "The two generations live through independent markets, so luck alone parts them too."
    if not result.timing:
        yield "Bonus timing is worked out only for the standard rule with equal cash flows."


def _panel(title: str, design: Design) -> Panel:
    figures = [
        Figure("Risk", design.risk, Unit.PERCENT),
        Figure("Barrier", design.bonus_barrier, Unit.PERCENT),
        Figure("Fairness", design.fairness, Unit.WHOLE_PERCENT),
        Figure("Efficiency", design.efficiency_joint, Unit.WHOLE_PERCENT),
    ]
    return Panel(title, figures)


def _grid_warnings(result: GenerationalFairness, formatter: Formatter) -> Iterator[str]:
    inputs, decision = result.inputs, result.decision
    required = formatter.percent(inputs.acceptance_probability or 0, 1)
    if not decision.most_efficient:
        best = max(design.fairness for design in decision.designs if not design.dominated)
        yield (
            f"No undominated design is fair in {required} of cases; the best reaches "
            f"{formatter.percent(best, 1)}. Lower the required chance, or try other designs."
        )
    if not decision.fairest:
        best = max(design.efficiency_joint for design in decision.designs)
        yield (
            f"No design is efficient in {required} of cases; the best reaches "
            f"{formatter.percent(best, 1)}. Lower the required chance, or tolerate a higher cost."
        )
    if len(decision.designs) == 1:
        yield "The only design on the grid is its own benchmark, so its efficiency says little."
    best_risk = max(decision.designs, key=lambda design: design.efficiency_joint).risk
    if len(inputs.risks) > 1 and best_risk in (inputs.risks[0], inputs.risks[-1]):
        yield (
            f"Efficiency is highest at the edge of the grid, a risk of "
            f"{formatter.percent(best_risk, 1)}. A risk beyond it may do better."
        )
    if inputs.case == "B":
        cap = CAP * inputs.market_price_of_risk
        if inputs.risks[-1] > cap:
            yield (
                f"Above a risk of {formatter.percent(cap, 2)} the fund has all but no stationary "
                "state, so bad times are taken from that risk."
            )
        if empty := [each.risk for each in decision.designs if each.low_reserve < _EMPTY_RESERVE]:
            yield (
                f"From a risk of {formatter.percent(empty[0], 1)}, the reserve in bad times is "
                "practically nil."
            )


def _rule_warnings(result: GenerationalFairness, formatter: Formatter) -> Iterator[str]:
    inputs, rule = result.inputs, result.inputs.guarantee_rule
    chosen, standard = result.by_rule[rule], result.by_rule["standard"]
    gap = inputs.redistribution_limit
    if rule == "solidary":
        if chosen.low.mean() < standard.low.mean() and chosen.full.mean() < standard.full.mean():
            yield "The solidary rule has a cost: it lowers both generations' average benefits."
        if chosen.two_sided_fairness(gap) <= standard.two_sided_fairness(gap):
            yield "Counted both ways, the solidary rule is no fairer than the standard one."
    if rule != "indemnifying":
        return
    if math.isclose(inputs.inflow_rate, inputs.outflow_rate):
        yield "With equal cash flows, the indemnifying rule is the same as the standard one."
        return
    if inputs.outflow_rate > inputs.inflow_rate:
        yield "With more going out than coming in, this rule guarantees more than is paid in."
    if chosen.fairness(gap) < standard.fairness(gap):
        yield (
            f"This rule lowers fairness from {formatter.chance(standard.fairness(gap))} to "
            f"{formatter.chance(chosen.fairness(gap))}."
        )
        if inputs.inflow_rate > inputs.outflow_rate:
            yield "The standard rule looks fairer only because inflow dilutes everyone's bonus."
