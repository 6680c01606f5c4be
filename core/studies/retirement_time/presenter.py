"""The best retirement age in words, and as JSON."""

from typing import Any

import numpy as np

from core.numerics.nulls import with_nulls
from core.presentation.result import Figure, Panel, Presentation
from core.studies.retirement_time import charts as retirement_charts
from core.studies.retirement_time.model import RetirementTime, headline_figures
from core.studies.retirement_time.valuation import Prospects
from core.studies.two_accounts import borrowing_warnings
from core.text.formatting import Formatter
from core.text.units import Unit

_YEARS_EITHER_SIDE = 3
_MOST_SALARIES_FOR_A_YEAR_OFF = 5
_HEADLINES = {
    None: "It is best to plan on retiring at {age}, and to spend about {spending} this year.",
    "earliest": "It is best to retire at {age}, the earliest age allowed, and to spend about "
    "{spending} this year.",
    "latest": "It is best to work until {age}, the latest age allowed, and to spend about "
    "{spending} this year.",
}


def record(result: RetirementTime) -> dict[str, Any]:
    best, yearly = result.best, result.yearly
    return {
        "best_age": result.best_age,
        "limit": result.limit,
        "annuity_factor": best.ledger.annuity_factor,
        "value": float(best.value),
        "life_cover_premium": float(best.life_cover_premium),
        **_plan(best),
        "by_age": {
            "ages": yearly.ages.tolist(),
            "cost": with_nulls(yearly.cost_against(best)),
            **_plan(yearly),
        },
        **{
            name: {"values": varied.values.tolist(), "best_age": with_nulls(varied.best_ages)}
            for name, varied in (
                ("by_work_aversion", result.by_work_aversion),
                ("by_wealth", result.by_wealth),
                ("by_salary", result.by_salary),
            )
        },
    }


def present(result: RetirementTime, formatter: Formatter) -> Presentation:
    best = result.best
    premium = float(best.life_cover_premium)
    cover = [
        Figure("Heirs get today", float(best.bequest)),
        Figure("Life cover a year" if premium >= 0 else "Annuity income a year", abs(premium)),
        Figure("Wealth above needs", float(best.surplus)),
    ]
    return Presentation(
        headline=_HEADLINES[result.limit].format(
            age=formatter.show(result.best_age, Unit.AGE),
            spending=formatter.money(float(best.consumption)),
        ),
        explanation=[
            *_costs_nearby(result, formatter),
            "A cost weighs the pay of more working years against their burden.",
            "The age is chosen once, today, and is not revised as markets move.",
        ],
        panels=[Panel("The best plan", headline_figures(best)), Panel("Behind it", cover)],
        warnings=_warnings(result, formatter),
        charts=retirement_charts.charts(result),
        tables=[retirement_charts.table(result)],
    )


def _plan(prospects: Prospects) -> dict[str, Any]:
    return {
        "surplus": with_nulls(prospects.surplus),
        "consumption": with_nulls(prospects.consumption),
        "bequest": with_nulls(prospects.bequest),
        "stock_amount": with_nulls(prospects.stock_amount),
        "payg_lump_sum": with_nulls(prospects.ledger.payg_lump_sum),
    }


def _costs_nearby(result: RetirementTime, formatter: Formatter) -> list[str]:
    yearly, sentences = result.yearly, []
    costs = yearly.cost_against(result.best)
    for offset in (-_YEARS_EITHER_SIDE, _YEARS_EITHER_SIDE):
        at = np.abs(yearly.ages - result.best_age - offset).argmin()
        if abs(yearly.ages[at] - result.best_age) < 1:
            continue
        age = formatter.show(yearly.ages[at], Unit.AGE)
        if not yearly.feasible[at]:
            sentences.append(f"Retiring at {age} is unaffordable.")
        elif np.isnan(costs[at]):
            sentences.append(f"No sum would make up for retiring at {age}.")
        else:
            cost = formatter.money(costs[at])
            sentences.append(f"Retiring at {age} instead is like losing {cost} today.")
    return sentences


def _warnings(result: RetirementTime, formatter: Formatter) -> list[str]:
    inputs, best, monthly = result.inputs, result.best, result.monthly
    warnings = []
    if not inputs.is_pooled:
        warnings.append(
            "A separate state account can never be spent, and counts for almost nothing. "
            "Advise from the pooled one."
        )
    if not inputs.work_aversion:
        warnings.append("With no burden of work, the study has no reason to value retirement.")
    if best.worth_of_a_year_off > _MOST_SALARIES_FOR_A_YEAR_OFF * inputs.salary:
        warnings.append(
            "The burden of work is set for someone who spends today's salary. At this plan's "
            f"spending it prices a year off at over {_MOST_SALARIES_FOR_A_YEAR_OFF} of those "
            "salaries. Lower it if that is too much."
        )
    if not monthly.feasible.all():
        affordable = monthly.ages[monthly.feasible]
        first, last = (formatter.show(age, Unit.AGE) for age in affordable[[0, -1]])
        warnings.append(f"Some ages cannot pay for the essentials. Only {first} to {last} can.")
    take_home = inputs.salary - inputs.payg_contribution
    spending, stocks = float(best.consumption), float(best.stock_amount)
    return warnings + borrowing_warnings(inputs, take_home, spending, stocks, formatter)
