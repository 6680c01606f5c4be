"""An objective's answer in words, figures and charts."""

from typing import Any

from core.presentation.result import Figure, Panel, Presentation
from core.studies.objectives import glide_paths, limits, member_charts, strategy_charts
from core.studies.objectives.collectives import Members
from core.studies.objectives.model import Solution, constant_share_value
from core.studies.objectives.strategies import Committed, MeanVariance
from core.text.formatting import Formatter
from core.text.units import Unit

_PLAUSIBLE_AVERSION_TIMES_WEALTH = (0.01, 1000)
_NEGLIGIBLE_LOSS = 1e-6


def record(solution: Solution) -> dict[str, Any]:
    inputs, strategy, members = solution.inputs, solution.strategy, solution.members
    setting = strategy.setting
    found: dict[str, Any] = {
        "objective": inputs.objective,
        "stock_amount": strategy.stock_amount,
        "stock_share": strategy.stock_share,
        "mean": strategy.mean,
        "sd": strategy.sd,
        "value": solution.value,
        "final_wealth": strategy.spread[-1].record(),
        "negative_wealth_probability": strategy.chance_of_debt,
        "glide_path": {
            "years_left": setting.years[::-1].tolist(),
            "stock_share": strategy.glide_path.tolist(),
        },
    }
    if isinstance(strategy, MeanVariance):
        found["effective_aversion"] = strategy.aversion
    if isinstance(strategy, Committed):
        found["target"] = strategy.target
    if inputs.objective == "habit":
        excess = inputs.excess_target_return
        found["long_run_share"] = glide_paths.long_run_habit_share(setting, excess)
        found["committed_share"] = glide_paths.committed_habit_share(setting, excess)
    if members:
        unit: Any = 1
        if inputs.objective == "power_collective":
            unit = members.savings
            risk = setting.volatility * strategy.stock_share
            found["effective_aversion"] = setting.price_of_risk / risk
        found["ce_group"] = (members.in_group / unit).tolist()
        found["ce_alone"] = (members.alone / unit).tolist()
        found["loss_share"] = members.loss_share.tolist()
        found["preferred_share"] = members.preferred_share.tolist()
    return found


def present(solution: Solution, formatter: Formatter) -> Presentation:
    inputs, strategy, members = solution.inputs, solution.strategy, solution.members
    charts, tables = [], []
    if members:
        charts += member_charts.member_charts(members, strategy.stock_share)
        tables.append(member_charts.member_table(members, strategy.stock_share))
    charts += strategy_charts.strategy_charts(strategy, formatter)
    if inputs.objective == "mean_standard_deviation":
        charts.append(strategy_charts.constant_share_chart(inputs))
    if (
        isinstance(strategy, MeanVariance)
        and inputs.applies("precommit", dict(inputs))
        and limits.is_reasonable(Committed(strategy.setting, strategy.aversion))
    ):
        charts += strategy_charts.commitment_charts(strategy, formatter)
        tables.append(strategy_charts.commitment_table(strategy))
    return Presentation(
        _headline(solution, formatter),
        _explanation(solution, formatter),
        _panels(solution),
        _warnings(solution, formatter),
        charts,
        tables,
        derived={"horizon_years": inputs.horizon},
    )


def _headline(solution: Solution, formatter: Formatter) -> str:
    strategy = solution.strategy
    if not strategy.stock_amount:
        return f"Hold no stocks: the savings end at {formatter.money(strategy.mean)} for certain."
    amount, share = formatter.money(strategy.stock_amount), formatter.percent(strategy.stock_share)
    if solution.members:
        return f"The shared fund should hold {amount} in stocks today, {share} of its assets."
    return f"Hold {amount} in stocks today, {share} of the savings."


def _explanation(solution: Solution, formatter: Formatter) -> list[str]:
    inputs, strategy = solution.inputs, solution.strategy
    if inputs.objective == "mean_standard_deviation":
        return _why_no_stocks(solution, formatter)
    final = strategy.spread[-1]
    sentences = [
        f"After {formatter.number(inputs.horizon)} years the savings are about "
        f"{formatter.money(float(final.p50))}; in 1 case in 20, under "
        f"{formatter.money(float(final.p5))}."
    ]
    if solution.members:
        sentences.insert(0, _cost_of_sharing(solution.members, formatter))
    elif inputs.objective == "habit":
        sentences += _habit_shares(solution, formatter)
    elif isinstance(strategy, MeanVariance):
        sentences.append(f"The saver values that like a sure {formatter.money(strategy.value)}.")
    return sentences


def _why_no_stocks(solution: Solution, formatter: Formatter) -> list[str]:
    sentences = [
        "Over a short step the expected gain grows with time, but the penalty with its square "
        "root. So a saver who keeps reconsidering never finds stocks worth their risk."
    ]
    if limits.within_reason(committed := constant_share_value(solution.inputs, 0.5)):
        sentences.append(
            f"Committing to 50% in stocks would score {formatter.money(committed)} on the same "
            f"objective, against {formatter.money(solution.value)}."
        )
    return sentences


def _habit_shares(solution: Solution, formatter: Formatter) -> list[str]:
    setting, excess = solution.strategy.setting, solution.inputs.excess_target_return
    long_run = formatter.percent(glide_paths.long_run_habit_share(setting, excess))
    sentences = [f"The share falls to zero by the end, and never passes {long_run}."]
    if limits.within_reason(committed := glide_paths.committed_habit_share(setting, excess)):
        share = formatter.percent(committed)
        sentences.append(f"A saver who kept to today's target would start at {share}.")
    return sentences


def _cost_of_sharing(members: Members, formatter: Formatter) -> str:
    worst = int(members.loss_share.argmax())
    if members.loss_share[worst] < _NEGLIGIBLE_LOSS:
        return "The members want the same, so nobody loses by sharing."
    lost = formatter.percent(members.loss_share[worst], 1)
    return f"Sharing costs a member up to {lost} of what they would gain by investing alone."


def _panels(solution: Solution) -> list[Panel]:
    strategy = solution.strategy
    final = strategy.spread[-1]
    outcome = [
        Figure("Median", float(final.p50)),
        Figure("1 in 20 below", float(final.p5)),
        Figure("1 in 20 above", float(final.p95)),
    ]
    moments = [
        Figure("Mean", strategy.mean),
        Figure("Standard deviation", strategy.sd),
        Figure("Ends in debt", strategy.chance_of_debt, Unit.PERCENT),
    ]
    return [Panel("Final savings", outcome), Panel("Mean and risk", moments)]


def _warnings(solution: Solution, formatter: Formatter) -> list[str]:
    inputs, strategy = solution.inputs, solution.strategy
    warnings = []
    if inputs.objective == "mean_standard_deviation":
        warnings.append("The share is zero by construction, whatever the penalty or the market.")
    elif not strategy.stock_amount:
        warnings.append("The share is zero by construction: the safe rate meets the target.")
    if (highest := float(strategy.glide_path.max())) > 1 + 1e-9:
        warnings.append(
            f"The plan borrows: at median savings it holds up to {formatter.percent(highest)} of "
            "them in stocks."
        )
    if isinstance(strategy, MeanVariance):
        warnings += _mean_variance_warnings(strategy, formatter)
    if solution.members:
        warnings += _member_warnings(solution.members)
    return warnings


def _mean_variance_warnings(strategy: MeanVariance, formatter: Formatter) -> list[str]:
    warnings = []
    if isinstance(strategy, Committed):
        warnings.append(
            f"The savings can never pass {formatter.money(strategy.target)}, and the plan buys "
            "more stocks after losses."
        )
        if strategy.stock_share > 1:
            warnings.append(
                "At the same aversion, commitment multiplies today's stocks by "
                f"{formatter.precise(strategy.reward + 1)}. Raise the aversion to borrow less."
            )
    # The chance is never nil, though it may be too small for a float.
    chance = formatter.chance(max(strategy.chance_of_debt, 1e-300))
    warnings.append(
        f"After heavy losses the plan borrows, and may end in debt: the chance of that is {chance}."
    )
    lowest, highest = _PLAUSIBLE_AVERSION_TIMES_WEALTH
    if not lowest <= (scaled := strategy.aversion * strategy.setting.wealth) <= highest:
        warnings.append(
            f"Aversion times savings is {formatter.precise(scaled)}, where 1 to 10 is usual. "
            "Check whether the aversion is given per unit of money or times savings."
        )
    return warnings


def _member_warnings(members: Members) -> list[str]:
    losers = [str(index + 1) for index, lost in enumerate(members.loss_share) if lost > 1]
    if len(losers) > 1:
        return [f"Members {', '.join(losers)} would each rather hold no stocks than join."]
    return [f"Member {loser} would rather hold no stocks than join." for loser in losers]
