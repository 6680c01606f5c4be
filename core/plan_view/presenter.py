"""The lifetime plan as JSON, and as words, figures and charts."""

from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from core.household import career
from core.household.health import mortality_multiple
from core.household.holdings import into_advice
from core.household.members import PARTNER
from core.household.plausibility import input_queries, input_warnings
from core.numerics.distribution import Distribution
from core.plan.accounts import AccountsPlan
from core.plan.chosen_income import ChosenIncome
from core.plan.one_pot import PotPlan
from core.plan.result import LifetimePlan
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.lives import ALL, CLIENT_ALONE, PARTNER_ALONE
from core.plan_view import annuity_wording, cautions, charts, limits, wording
from core.plan_view.accounts import charts as account_charts
from core.plan_view.accounts import queries as account_queries
from core.plan_view.accounts import steps as account_steps
from core.plan_view.ages import first_death_year
from core.plan_view.income_charts import income_chart
from core.presentation.result import Figure, Panel, Presentation
from core.presentation.tables import Action
from core.text.formatting import Formatter, round_down
from core.text.translation import ENGLISH, in_language, tr
from core.text.units import Unit


def record(plan: LifetimePlan) -> dict[str, Any]:
    client, ledger = plan.client, plan.ledger
    survivors = {"client": CLIENT_ALONE, "partner": PARTNER_ALONE}
    return {
        "ages": client.ages,
        "assets": client.assumptions.asset_names,
        "allocation": plan.allocation.tolist(),
        "income": plan.income.record(),
        "income_after_tax": plan.spending.record(),
        "spending": plan.spending.record(),
        "draw": plan.draw.record(),
        "tax": plan.tax.record(),
        "expenses": ledger.shown(ledger.expenses).tolist(),
        "death_sum": plan.death_sum.record(),
        "death_sum_after_tax": plan.inheritance.record(),
        "estate": plan.bequests.estate.record(),
        "inheritance_tax": plan.bequests.inheritance_tax.record(),
        "savings": plan.savings.record(),
        "accounts": _accounts(plan) if isinstance(plan, AccountsPlan) else [],
        "lump_sum": plan.lump_sum.record(),
        "lump_sum_after_tax": plan.lump_sum_after_tax,
        "annuity_income": plan.annuity_income.record(),
        "run_out_chance": plan.running_out.chance,
        "run_out_age": plan.run_out_age,
        "chosen_income": _chosen_income(plan) if client.drawing == "amount" else None,
        "sure_income": plan.sure_income,
        "survivors": {who: _survivor(plan, state) for who, state in survivors.items()}
        if client.has_partner
        else None,
        "state_pension": plan.state_pension,
        "state_pension_age": career.state_pension_age(client),
        "state_pension_date": (day := career.state_pension_day(client)) and day.isoformat(),
        "forfeit": plan.forfeit,
        "next_year": plan.card().record(),
        "price_index": plan.price_index.tolist(),
        "guarantee_price": ledger.guarantees.price,
        "expense_reserve": ledger.guarantees.reserve,
        "impatience": plan.impatience,
        "expected_age": ledger.own.people[0].expected_age,
    }


def _accounts(plan: AccountsPlan) -> list[dict[str, Any]]:
    with in_language(ENGLISH):
        return [
            {
                "name": contract.title,
                "owner": contract.account.owner,
                "kind": contract.kind,
                "balance": balance.record(),
                "payment": payment.record(),
            }
            for contract, balance, payment in plan.by_account()
        ]


def _chosen_income(plan: LifetimePlan) -> dict[str, Any]:
    chosen = ChosenIncome.of(plan)
    return {
        "income_after": chosen.incomes_after[ALL] if chosen.incomes_after else None,
        "optimal_sure_income": chosen.optimal_sure_income,
        "highest": chosen.highest,
    }


def _survivor(plan: LifetimePlan, state: int) -> dict[str, Any]:
    client, death = plan.client, first_death_year(plan.client)
    # Nobody outlives the elder's last year but the younger.
    years_after = (plan.alone(state, year) for year in range(plan.years))
    spending = Distribution.stacked([each.map(np.sum) for each in years_after])
    path, first_age = plan.alone(state, death, plan.ledger.own.years), client.age + death + 1
    return {
        "savings": plan.invested_for(state).record(),
        "spending": spending.record(),
        "path": {
            "ages": list(range(first_age, first_age + len(path.p50))),
            "spending": path.record(),
        },
    }


def glance(plan: LifetimePlan, formatter: Formatter, sentences: int) -> Presentation:
    """What follows a slider: the headline, the first `sentences`, the figures and the charts."""
    derived = _derived(plan)
    if isinstance(plan, AccountsPlan):
        derived |= account_queries.derived(plan)
        panels, savings = account_steps.panels(plan), account_charts.savings_chart(plan)
    else:
        assert isinstance(plan, PotPlan)
        panels, savings = [_this_year(plan)], charts.death_sum_chart(plan)
    return Presentation(
        headline=wording.headline(plan, formatter),
        explanation=list(islice(wording.explanation(plan, formatter), sentences)),
        panels=[*panels, _holdings(plan)],
        charts=[
            income_chart(plan),
            charts.allocation_chart(plan),
            savings,
            charts.target_chart(plan, formatter),
        ],
        derived=derived,
    )


def present(plan: LifetimePlan, formatter: Formatter) -> Presentation:
    client, broken = plan.client, []
    queries = annuity_wording.queries(client, plan.ledger.annuity, formatter)
    if isinstance(plan, AccountsPlan):
        queries |= account_queries.queries(plan, formatter)
    else:
        assert isinstance(plan, PotPlan)
        queries |= limits.queries(plan.ledger, formatter)
        broken = list(limits.broken_by_one_pot(plan))
    action = None
    if broken:
        action = Action(tr("Split into products"), into_advice(client))
    elif cautions.heirs_crowd_out_income(plan):
        action = Action(tr("Put the secure income first"), {"bequest_threshold": None})
    return replace(
        glance(plan, formatter, 0),
        explanation=list(wording.explanation(plan, formatter)),
        warnings=[
            *broken,
            *input_warnings(client, formatter),
            *cautions.warnings(plan, formatter),
            *queries.values(),
        ],
        queries=input_queries(client, formatter) | queries,
        action=action,
        tables=[charts.table_by_age(plan)],
    )


def _derived(plan: LifetimePlan) -> dict[str, Any]:
    client = plan.client
    derived = client.assumptions.state_pension_rules.model_dump(exclude={"source"})
    for whose, person, life in zip(
        ("", PARTNER), client.people, plan.ledger.own.people, strict=False
    ):
        derived[f"{whose}expected_age"] = round(life.expected_age)
        derived[f"{whose}mortality_multiple"] = round(mortality_multiple(person), 2)
        derived[f"{whose}state_pension_age"] = career.state_pension_age(person)
        credited = person.state_pension_rules.state_contribution_rate
        derived[f"{whose}state_contribution_rate"] = credited
        if not client.rules.has_means_test:
            derived[f"{whose}state_pension"] = float(round_down(career.state_pension(person)))
    if annuity := plan.ledger.annuity:
        derived["purchase_rate"] = round(annuity.rate, 4)
    return derived | {
        "state_pension_survivor_share": client.survivors_state_pension,
        "local_tax_rate": getattr(client.rules, "local_tax_rate", None),
        "heirs_tax_rate": getattr(client.rules, "heirs_tax_rate", None),
        "impatience": round(plan.impatience, 3),
        "bequest_threshold": float(round_down(plan.ledger.threshold)),
        "first_death_age": client.age + first_death_year(client),
    }


def _this_year(plan: PotPlan) -> Panel:
    client, guarantees = plan.client, plan.ledger.guarantees
    premium, figures = plan.ledger.premiums[ALL, 0], []
    if premium or client.payout_year:
        figures.append(Figure(tr("Pay in"), round(premium), Unit.MONEY))
    if not client.payout_year:
        figures.append(Figure(tr("Draw from savings"), plan.draw.p50[0]))
        if client.lump_sum_share:
            figures.append(Figure(tr("Take as a lump sum"), float(plan.lump_sum.p50)))
    if plan.ledger.bought_today:
        figures.append(Figure(tr("Buy an annuity for"), float(plan.purchase_price.p50)))
    if client.product != "drawdown":
        figures.append(Figure(tr("Leave to heirs"), plan.death_sum.p50[0]))
    if client.has_partner and not client.keeps_the_pot:
        figures.append(Figure(tr("For the partner alone"), plan.invested_for(PARTNER_ALONE).p50[0]))
    paid_now = guarantees.from_savings + guarantees.pledged[0] * premium
    paid_now = min(paid_now, guarantees.price + guarantees.reserve)
    set_aside = min(paid_now, guarantees.reserve)
    if set_aside > 0:
        figures.append(Figure(tr("Set aside"), set_aside))
    if guarantees.price > 0:
        figures.append(Figure(tr("Pay the insurer"), paid_now - set_aside))
    return Panel(tr("This year"), figures)


def _holdings(plan: LifetimePlan) -> Panel:
    amounts = plan.invested[0] * plan.allocation[0].round(9)
    names = plan.client.assumptions.asset_titles
    figures = [Figure(*pair) for pair in zip(names, amounts, strict=True)]
    if isinstance(plan, AccountsPlan) and (reserve := round(plan.today(at.IN_RESERVE))):
        figures.append(Figure(tr("Cash reserve"), reserve, Unit.MONEY))
    return Panel(tr("Hold this year"), figures)
