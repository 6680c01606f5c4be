"""The comparison of a state account with saving, in words and as JSON."""

from typing import Any

import numpy as np

from core.numerics.distribution import Distribution
from core.presentation.result import Figure, Panel, Presentation
from core.studies.payg_mix import charts as mix_charts
from core.studies.payg_mix.model import PaygMix, headline_figures
from core.studies.payg_mix.rates import rates_of
from core.studies.payg_mix.valuation import Plan
from core.studies.two_accounts import borrowing_warnings
from core.text.formatting import Formatter, round_down
from core.text.units import Unit

_CHANCE_WORTH_A_WARNING = 0.01


def record(result: PaygMix) -> dict[str, Any]:
    plan, prices, futures = result.plan, result.plan.prices, result.futures
    return {
        "payg_unit_value": prices.payg_unit.value,
        "payg_gain": plan.payg_gain,
        "floor_reserve": prices.floor_reserve.value,
        "annuity_factor": prices.annuity_factor.value,
        "surplus": plan.surplus,
        "value": plan.value,
        "consumption": plan.consumption,
        "stock_amount": plan.stock_amount,
        "rate_exposure": plan.rate_exposure,
        "payg_exposure": plan.payg_exposure,
        "membership_value": plan.membership_value,
        "best_contribution_rate": result.best_contribution_rate,
        "break_even_payg_rate": result.break_even_payg_rate,
        "payg_lump_sum": plan.payg_lump_sum,
        "median_total_wealth": float(plan.total_wealth.p50),
        "total_wealth_5_percent": float(plan.total_wealth.p5),
        "chance_funded_negative": result.chance_funded_negative,
        "payg_share": Distribution.of(futures.payg_shares).record(),
        "by_contribution_rate": {
            "rates": result.contribution_rates.tolist(),
            "surplus": result.surpluses.tolist(),
        },
        "by_age": {
            "ages": futures.ages.tolist(),
            "payg_unit_value": result.unit_values.tolist(),
            "consumption": futures.consumption.record(),
            "funded_account": futures.funded_account.record(),
            "payg_account": futures.payg_account.record(),
        },
    }


def present(result: PaygMix, formatter: Formatter) -> Presentation:
    plan, inputs = result.plan, result.plan.inputs
    safe, payg = rates_of(inputs)
    at_retirement = [
        Figure("Both accounts, median", float(plan.total_wealth.p50)),
        Figure("1 in 20 below", float(plan.total_wealth.p5)),
        Figure("State account", plan.payg_lump_sum),
        Figure("State's share", float(np.median(result.futures.payg_shares)), Unit.WHOLE_PERCENT),
    ]
    return Presentation(
        headline=_headline(plan, formatter),
        explanation=_explanation(result, formatter),
        panels=[Panel("Today", headline_figures(plan)), Panel("At retirement", at_retirement)],
        warnings=_warnings(result, formatter),
        charts=mix_charts.charts(result),
        tables=mix_charts.tables(result),
        derived={"rate_mean": safe.mean, "payg_mean": payg.mean},
    )


def _headline(plan: Plan, formatter: Formatter) -> str:
    advantage = plan.prices.advantage
    if not advantage:
        return "The state account and saving are worth the same, so the mix does not matter."
    sentence = (
        "The state account beats saving: each {paid} paid in until {age} is worth {worth}."
        if advantage > 0
        else "Saving beats the state account: each {paid} paid to the state until {age} is worth "
        "only {worth}."
    )
    return sentence.format(
        paid=formatter.exact_money(100),
        age=formatter.show(plan.inputs.retirement_age, Unit.AGE),
        worth=formatter.money(100 * (1 + advantage)),
    )


def _explanation(result: PaygMix, formatter: Formatter) -> list[str]:
    plan, sentences = result.plan, []
    rate = formatter.show(plan.inputs.payg_contribution_rate, Unit.PERCENT)
    if gain := plan.membership_value:
        sentence = (
            "Paying in {rate} of salary gains {amount} today; the most allowed would be best."
            if gain > 0
            else "Paying in {rate} of salary costs {amount} today; the least allowed would be best."
        )
        # Rounded as in the panel, so that both show one figure.
        amount = formatter.exact_money(abs(float(round_down(gain))))
        sentences.append(sentence.format(rate=rate, amount=amount))
    if result.break_even_payg_rate is None:
        sentences.append("No plausible change in today's state rate alone would alter the answer.")
    else:
        sentences.append(
            "The two are level when the state account earns "
            f"{formatter.show(result.break_even_payg_rate, Unit.PERCENT)} a year; it earns "
            f"{formatter.show(plan.inputs.payg_rate, Unit.PERCENT)}."
        )
    return [
        *sentences,
        "The fair comparison is with the safe rate: stocks earn more only by taking risk.",
        "Every figure is for someone who is alive at that age, and leaves nothing to heirs.",
    ]


def _warnings(result: PaygMix, formatter: Formatter) -> list[str]:
    plan, inputs = result.plan, result.plan.inputs
    take_home = inputs.salary * (1 - inputs.payg_contribution_rate)
    warnings = borrowing_warnings(inputs, take_home, plan.consumption, plan.stock_amount, formatter)
    if (chance := result.chance_funded_negative) >= _CHANCE_WORTH_A_WARNING:
        warnings.append(
            f"In {formatter.chance(chance)} of cases the savings end in debt, which the state "
            "account must repay at retirement."
        )
    if inputs.payg_volatility:
        warnings.append("This plan hedges the state account's rate, which no real market offers.")
    return warnings
