"""The lifetime plan in words, figures and charts."""

from typing import Any

import numpy as np

from core.household import career
from core.household.health import mortality_multiple
from core.household.plausibility import input_warnings
from core.plan import charts as plan_charts
from core.plan.model import LifetimePlan
from core.presentation.result import Figure, Panel, Presentation
from core.text.formatting import Formatter, round_down
from core.text.units import Unit

_LONG_LIFE = 95
_NOTABLE_FALL = 0.15


def record(plan: LifetimePlan) -> dict[str, Any]:
    return {
        "ages": plan.client.ages,
        "assets": plan.client.assumptions.asset_names,
        "allocation": plan.allocation.tolist(),
        "income": plan.income.record(),
        "income_after_tax": (plan.income_after_tax or plan.income).record(),
        "death_sum": plan.death_sum.record(),
        "savings": plan.savings.record(),
        "lump_sum": plan.lump_sum.record(),
        "state_pension": plan.state_pension,
        "price_index": plan.problem.price_index.tolist(),
        "guarantee_price": plan.problem.guarantees.price,
        "impatience": plan.policy.impatience,
        "expected_age": plan.problem.own.expected_age,
    }


def present(plan: LifetimePlan, formatter: Formatter) -> Presentation:
    client = plan.client
    return Presentation(
        headline=headline(plan, formatter),
        explanation=_explanation(plan, formatter),
        panels=[_this_year(plan), _holdings(plan)],
        warnings=input_warnings(client, formatter)
        + _plan_warnings(plan)
        + _late_fall(plan, formatter),
        charts=[
            plan_charts.income_chart(plan),
            plan_charts.allocation_chart(plan),
            plan_charts.death_sum_chart(plan),
            plan_charts.target_chart(plan, formatter),
        ],
        tables=[plan_charts.table_by_age(plan)],
        derived={
            **client.assumptions.state_pension_rules.model_dump(exclude={"source"}),
            "state_pension": float(round_down(career.state_pension(client))),
            "expected_age": round(plan.problem.own.expected_age),
            "mortality_multiple": round(mortality_multiple(client), 2),
            "impatience": round(plan.policy.impatience, 3),
        },
    )


def headline(plan: LifetimePlan, formatter: Formatter) -> str:
    client, money = plan.client, formatter.money
    age = plan_charts.outlook_age(client)
    income = plan.income[age - client.age]
    median, bad_case = money(float(income.p50)), money(float(income.p5))
    if client.working_years:
        if median == bad_case:
            return f"From {age}, {median} a year."
        return f"From {age}, about {median} a year. In 1 case in 20, under {bad_case}."
    today = money(plan.income.p50[0])
    if median == bad_case:
        return f"This year, {today}. At {age}, {median}."
    return f"This year, {today}. At {age}, about {median}; in 1 case in 20, under {bad_case}."


def _explanation(plan: LifetimePlan, formatter: Formatter) -> list[str]:
    client, money = plan.client, formatter.money
    guarantees = plan.problem.guarantees
    age = plan_charts.outlook_age(client)
    target = plan.target_at(age)
    sentences = []
    if plan.income_after_tax:
        net = plan.income_after_tax.p50[client.working_years]
        sentences.append(f"After income tax, {money(net)} is left at {client.payout_age}.")
    if target > 0:
        chance = float(np.mean(plan.incomes_at(age) >= target * (1 - 1e-9)))
        sentences.append(
            f"At {age}, the target of {money(target)} is reached in {formatter.chance(chance)} "
            "of cases."
        )
    if plan.state_pension > 0:
        start, amount = career.state_pension_age(client), money(plan.state_pension)
        sentences.append(
            f"From {start}, the income includes a state pension of {amount}."
            if start > client.payout_age
            else f"The income includes a state pension of {amount}."
        )
    if client.lump_sum_share:
        sentences.append(
            f"A lump sum of about {money(float(plan.lump_sum.p50))} is paid at "
            f"{client.payout_age}, on top of the income."
        )
    if guarantees.annuity.any():
        sentences.append(
            f"A fixed life annuity keeps the income at or above "
            f"{formatter.exact_money(client.income_floor)} in today's money."
        )
    if guarantees.price > 0:
        sentences.append(f"The guarantees cost {money(guarantees.price)} in today's money.")
    if client.account_years < len(client.ages):
        last_age = client.age + client.account_years - 1
        sentences.append(f"The savings make their last payment at {last_age}.")
    if (death_sum := plan.death_sum.p50[0]) > 0:
        sentences.append(f"On a death this year, the heirs get {money(death_sum)}: the death sum.")
    if client.heirs_share == 0 and death_sum > max(client.savings, plan.invested[0]):
        sentences.append("The part above the savings is life cover, which the plan pays for.")
    if client.heirs_share < 1:
        sentences.append(
            "On death, any savings beyond the death sum go to the insurer, who in return adds a "
            "credit to the savings for every year survived."
        )
    return sentences


def _this_year(plan: LifetimePlan) -> Panel:
    client, problem = plan.client, plan.problem
    guarantees = problem.guarantees
    if client.working_years:
        figures = [Figure("Pay in", client.total_contribution_rate * client.salary, Unit.MONEY)]
    else:
        figures = [Figure("Draw from savings", plan.income.p50[0] - problem.secure_income[0])]
        if client.lump_sum_share:
            figures.append(Figure("Take as a lump sum", float(plan.lump_sum.p50)))
    figures.append(Figure("Death sum", plan.death_sum.p50[0]))
    if guarantees.price > 0:
        figures.append(
            Figure("Buy guarantees", guarantees.from_savings + guarantees.from_premiums[0])
        )
    return Panel("This year", figures)


def _holdings(plan: LifetimePlan) -> Panel:
    amounts = plan.invested[0] * plan.allocation[0].round(9)
    names = plan.client.assumptions.asset_names
    return Panel("Hold this year", [Figure(*pair) for pair in zip(names, amounts, strict=True)])


def _late_fall(plan: LifetimePlan, formatter: Formatter) -> list[str]:
    """An income is level only over the years that the client expects to live."""
    client = plan.client
    year = _LONG_LIFE - client.age
    chose_no_fall = client.impatience is None and client.payout_shape != "falling"
    if not chose_no_fall or not client.working_years < year < client.account_years:
        return []
    buying_power = plan.income.p50 / plan.problem.price_index
    if buying_power[year] >= (1 - _NOTABLE_FALL) * buying_power[client.working_years]:
        return []
    return [
        f"The income falls late in life, to about {formatter.money(plan.income.p50[year])} at "
        f"{_LONG_LIFE}. The chance of reaching that age is "
        f"{formatter.chance(plan.problem.own.survival[year])}."
    ]


def _plan_warnings(plan: LifetimePlan) -> list[str]:
    client, problem = plan.client, plan.problem
    first = client.working_years
    warnings = []
    nothing_drawn = plan.income.p50[first] <= plan.secure_income[first]
    if nothing_drawn and client.wanted_bequest_years and plan.invested[first] > 0:
        warnings.append(
            f"At {client.payout_age} the savings go to the death sum and add nothing to the "
            "income. Fewer years for the heirs would change that."
        )
    waiting = career.state_pension_age(client) > client.payout_age
    pension = client.shown_at(client.payout_age, career.state_pension(client))
    if waiting and plan.income.p50[first] < pension:
        warnings.append("Until the state pension starts, the savings pay less than it will.")
    if client.account_years < len(client.ages) and problem.secure_income[-1] == 0:
        warnings.append("After the last payment there is no income at all.")
    return warnings
