"""The lifetime plan in sentences."""

from collections.abc import Iterator

import numpy as np

from core.household import career
from core.household.plausibility import lacks_past_contributions
from core.plan import annuity_wording
from core.plan.ages import outlook_age
from core.plan.chosen_income import ChosenIncome
from core.plan.model import LifetimePlan
from core.plan.solver.lives import ALL, CLIENT_ALONE, PARTNER_ALONE
from core.text.formatting import Formatter
from core.text.translation import marked, tr

_LONG_LIFE = 95
_NOTABLE_FALL, _NEARLY_ALL = 0.15, 0.85
# By whether the income is taxed, and whether it is certain.
_FROM_RETIREMENT = {
    (False, False): marked("From {age}, about {median} a year. In 1 case in 20, under {bad}."),
    (False, True): marked("From {age}, {median} a year."),
    (True, False): marked(
        "From {age}, about {median} a year after tax. In 1 case in 20, under {bad}."
    ),
    (True, True): marked("From {age}, {median} a year after tax."),
}
_FROM_TODAY = {
    (False, False): marked(
        "This year, {today}. At {age}, about {median}; in 1 case in 20, under {bad}."
    ),
    (False, True): marked("This year, {today}. At {age}, {median}."),
    (True, False): marked(
        "This year, {today} after tax. At {age}, about {median}; in 1 case in 20, under {bad}."
    ),
    (True, True): marked("This year, {today} after tax. At {age}, {median}."),
}


def headline(plan: LifetimePlan, formatter: Formatter) -> str:
    client, money = plan.client, formatter.money
    age = outlook_age(client)
    spending = plan.spending[age - client.age]
    median, bad = money(float(spending.p50)), money(float(spending.p5))
    forms = _FROM_RETIREMENT if client.payout_year else _FROM_TODAY
    today = money(plan.spending.p50[0])
    together = tr(
        forms[client.is_taxed, median == bad], age=age, median=median, bad=bad, today=today
    )
    if client.country and any(map(lacks_past_contributions, client.people)):
        together += " " + tr("This counts nothing that was paid towards the state pension so far.")
    if not client.has_partner:
        return together
    own, partners = (
        money(plan.alone(state, client.pension_year).p50[0])
        for state in (CLIENT_ALONE, PARTNER_ALONE)
    )
    return f"{together} {_alone(plan, own, partners)}"


def _alone(plan: LifetimePlan, own: str, partners: str) -> str:
    client, partner = plan.client.names
    return tr(
        "Alone, {client} would have {own} and {partner} {partners}.",
        client=client,
        own=own,
        partner=partner,
        partners=partners,
    )


def explanation(plan: LifetimePlan, formatter: Formatter) -> list[str]:
    parts = (
        _on_a_chosen_income,
        _on_the_annuity,
        _on_the_income,
        _on_the_flows,
        _on_the_payments,
        _on_the_stocks,
        _on_death,
    )
    return [sentence for part in parts for sentence in part(plan, formatter)]


def _on_a_chosen_income(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client, money = plan.client, formatter.money
    if not client.chosen_income:
        return
    chosen, wanted = ChosenIncome.of(plan), formatter.exact_money(client.chosen_income)
    if not chosen.incomes_after:
        yield tr(
            "The chosen income of {wanted} lasts for life in every simulated case.", wanted=wanted
        )
    else:
        yield tr(
            "The chosen income of {wanted} runs out while someone lives in {chance} of cases, "
            "typically at {age}; {after} a year is then left.",
            wanted=wanted,
            chance=formatter.chance(plan.running_out.chance),
            age=plan.run_out_age,
            after=money(chosen.incomes_after[ALL]),
        )
        if client.has_partner:
            own, partners = map(money, chosen.incomes_after[1:])
            yield _alone(plan, own, partners)
    yield tr(
        "The most that lasts in {chance} of cases is {amount}.",
        chance=formatter.percent(client.goal_chance),
        amount=money(chosen.highest),
    )
    if 0 < plan.sure_income < chosen.optimal_sure_income:
        yield tr(
            "Beside an income that follows the markets, the rule costs as much as {cost} a year.",
            cost=money(chosen.optimal_sure_income - plan.sure_income),
        )


def _on_the_annuity(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    if plan.ledger.annuity:
        yield annuity_wording.purchase(plan, formatter)


def _on_the_income(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client, money = plan.client, formatter.money
    age, first, year = outlook_age(client), client.payout_year, client.pension_year
    if first < year:
        yield tr(
            "Both have retired when {client} is {age}. From {first} until then, the income is "
            "about {amount} a year, with the pay of the one who still works.",
            client=client.names[0],
            age=age,
            first=client.age + first,
            amount=money(plan.spending.p50[first]),
        )
    elif plan.ledger.flows.pay[ALL, first] > 0:
        yield tr("The income includes the pay of the one who still works.")
    if (target := plan.target_at(age)) > 0 and client.drawing == "optimal":
        chance = formatter.chance(float(np.mean(plan.incomes_at(age) >= target * (1 - 1e-9))))
        yield tr(
            marked("At {age}, the target of {target} after tax is reached in {chance} of cases.")
            if client.target_is_after_tax
            else marked(
                "At {age}, the target of {target} before tax is reached in {chance} of cases."
            )
            if client.is_taxed
            else marked("At {age}, the target of {target} is reached in {chance} of cases."),
            age=age,
            target=money(target),
            chance=chance,
        )
    if client.is_taxed:
        yield tr(
            "At {age}, the income is about {income} before a tax of {tax}.",
            age=client.age + year,
            income=money(plan.income.p50[year]),
            tax=money(plan.tax.p50[year]),
        )
    if client.rules.has_means_test and any(p.state_pension is None for p in client.people):
        yield _on_the_means_test(plan, formatter)
    elif client.has_partner:
        yield from _on_two_state_pensions(plan, formatter)
    elif plan.state_pension > 0:
        start = career.state_pension_age(client)
        yield tr(
            marked("From {age}, the income includes a state pension of {amount}.")
            if start > client.payout_age
            else marked("The income includes a state pension of {amount}."),
            age=start,
            amount=money(plan.state_pension),
        )


def _on_the_means_test(plan: LifetimePlan, formatter: Formatter) -> str:
    client = plan.client
    starts = (career.state_pension_age(person) - person.age for person in client.people)
    year = min(max(client.payout_year, *starts), plan.problem.years - 1)
    amount = formatter.money(plan.state_pensions[year])
    full = formatter.money(plan.ledger.shown(plan.ledger.flows.state_pensions)[year])
    return tr(
        marked("At {age}, the income includes {amount} of state pension, after the means test.")
        if amount == full
        else marked(
            "At {age}, the income includes about {amount} of state pension, after the means test. "
            "With nothing drawn, it would be {full}."
        ),
        age=client.age + year,
        amount=amount,
        full=full,
    )


def _on_two_state_pensions(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client = plan.client
    for name, person in zip(client.names, client.people, strict=True):
        if amount := career.state_pension(person):
            start = career.state_pension_age(person)
            yield tr(
                marked("The state pension of {name} is {amount}, from their own age of {age}.")
                if start > person.age
                else marked("The state pension of {name} is {amount}."),
                name=name,
                amount=formatter.money(person.shown_at(max(start, person.age), amount)),
                age=start,
            )


def _on_the_flows(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    ledger, money = plan.ledger, formatter.money
    if ledger.guarantees.reserve > 0:
        yield tr(
            "For expenses, {amount} is set aside at the safe rate, with any tax on drawing it. "
            "They are paid on top of the income.",
            amount=money(ledger.guarantees.reserve),
        )
        if ledger.guarantees.reserve > ledger.guarantees.from_savings:
            yield tr("That takes all the savings, and the first contributions.")
    if ledger.flows.windfalls.any():
        yield tr(
            "The plan counts on windfalls of {amount} in today's money.",
            amount=money(float(ledger.flows.windfalls.sum())),
        )


def _on_the_payments(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client, money, guarantees = plan.client, formatter.money, plan.ledger.guarantees
    if client.lump_sum_share:
        yield tr(
            marked(
                "A lump sum of about {amount}, from both pensions together, is paid at {age}, on "
                "top of the income."
            )
            if np.count_nonzero(plan.ledger.taxation.lump_sums[:-1]) > 1
            else marked("A lump sum of about {amount} is paid at {age}, on top of the income."),
            amount=money(float(plan.lump_sum.p50)),
            age=client.age + client.payout_year,
        )
        if (left := plan.lump_sum_after_tax) < plan.lump_sum.p50 * (1 - 1e-9):
            yield tr("Tax leaves {amount} of the lump sum.", amount=money(left))
    if guarantees.annuity.any():
        yield tr(
            "A fixed life annuity keeps the income at or above {floor} in today's money.",
            floor=formatter.exact_money(client.income_floor),
        )
    if guarantees.price > 0:
        yield tr("The guarantees cost {price} in today's money.", price=money(guarantees.price))
    if client.account_years < len(client.ages):
        yield tr(
            "The savings make their last payment at {age}.",
            age=client.ages[client.account_years - 1],
        )


def _on_the_stocks(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client, year = plan.client, plan.client.pension_year
    share = float(plan.allocation[year] @ np.array(client.assumptions.is_stock))
    if (
        share > _NEARLY_ALL
        and plan.invested[year] > 0
        and plan.secure_income[year] > plan.draw.p50[year]
    ):
        yield tr(
            "In retirement, {share} of the savings is in stocks, because most of the income is "
            "secure. The savings can then lose a third or more in a year.",
            share=formatter.percent(share),
        )


def _on_death(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client, money, death_sum = plan.client, formatter.money, plan.death_sum.p50[0]
    if client.has_partner:
        yield from _on_two_deaths(plan, formatter)
    elif client.product == "drawdown" and death_sum > 0:
        yield tr(
            "On a death this year, the heirs get the savings: {amount}.", amount=money(death_sum)
        )
    elif death_sum > 0:
        yield tr(
            "On a death this year, the heirs get {amount}: the death sum.", amount=money(death_sum)
        )
    yield from _on_the_heirs_tax(plan, formatter)
    most = max(death_sum, *(plan.invested_for(s).p50[0] for s in plan.problem.own.states[1:]), 0.0)
    if client.heirs_share == 0 and most > max(client.total_savings, plan.invested[0]):
        yield tr(
            "Where a death leaves more than today's savings of {savings}, the rest is life cover, "
            "which the plan pays for.",
            savings=money(client.total_savings),
        )
    if client.heirs_share < 1 and client.has_partner:
        yield tr(
            "Where a death leaves less than today's savings of {savings}, the rest goes to the "
            "insurer, who in return adds a credit to the savings for every year survived.",
            savings=money(client.total_savings),
        )
    elif client.heirs_share < 1:
        yield tr(
            "On death, any savings beyond the death sum go to the insurer, who in return adds a "
            "credit to the savings for every year survived."
        )


def _on_the_heirs_tax(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    rates = (1 - plan.problem.heirs.kept[ALL, : plan.problem.years]) * (plan.death_sum.p50 > 0)
    if rates[0] > 0:
        yield tr(
            "Tax takes {rate} of what the heirs get, which leaves {amount} this year.",
            rate=formatter.percent(rates[0]),
            amount=formatter.money(plan.inheritance.p50[0]),
        )
    elif rates.any():
        yield tr(
            "On a late death, tax takes about {rate} of what the heirs get.",
            rate=formatter.percent(rates.max()),
        )


def _on_two_deaths(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client, money = plan.client, formatter.money
    yield tr(
        "The figures for one alone are for a death when {client} is {age}. A survivor is taken "
        "to need {share} of what the two spend.",
        client=client.names[0],
        age=client.age + client.pension_year,
        share=formatter.percent(client.survivor_need),
    )
    if client.keeps_the_pot:
        yield tr("The savings pass to the survivor, and what is left of them to the heirs.")
        return
    for state, (survivor, dead) in (
        (PARTNER_ALONE, client.names[::-1]),
        (CLIENT_ALONE, client.names),
    ):
        yield tr(
            "If {dead} dies this year, {survivor} goes on with savings of {amount}.",
            dead=dead,
            survivor=survivor,
            amount=money(plan.invested_for(state).p50[0]),
        )
    if (death_sum := plan.death_sum.p50[0]) > 0:
        yield tr(
            "If both die this year, the heirs get {amount}: the death sum.", amount=money(death_sum)
        )


def warnings(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client, ledger = plan.client, plan.ledger
    first, year = client.payout_year, client.pension_year
    held_back = not plan.draw.p50[year:][:10].any() and plan.invested[year] > 0
    if (
        held_back
        and client.wanted_bequest_years
        and client.drawing == "optimal"
        and not ledger.annuity
    ):
        yield tr(
            "At {age} the savings go to the death sum and add nothing to the income. Fewer years "
            "for the heirs would change that.",
            age=client.age + year,
        )
    pensions = ledger.flows.state_pensions[ALL, first:]
    if pensions[0] < pensions.max() > plan.income.p50[first] / plan.price_index[first]:
        yield tr("Until the state pension starts, the savings pay less than it will.")
    if (end := client.account_years) < len(client.ages):
        if plan.secure_income[-1] == 0:
            yield tr("After the last payment there is no income at all.")
        elif plan.spending.p50[end] < plan.spending.p50[end - 1]:
            yield tr(
                "At {age} the savings have ended, and the income falls to {amount}. The chance "
                "that someone lives to see that is {chance}.",
                age=client.ages[end],
                amount=formatter.money(plan.spending.p50[end]),
                chance=formatter.chance(float(plan.problem.own.chances[:, end].sum())),
            )
    if ledger.expenses[:first].any():
        yield tr("Expenses before retirement are taken from the savings, and not from the pay.")
    if client.keeps_the_pot and client.has_partner and not ledger.annuity:
        for name, state in zip(client.names, (CLIENT_ALONE, PARTNER_ALONE), strict=True):
            if not ledger.secure_income[state, -1]:
                yield tr("Alone, {name} would have no income but the savings.", name=name)
    yield from _late_fall(plan, formatter)


def _late_fall(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    """An income is level only over the years that the client expects to live."""
    client, year = plan.client, _LONG_LIFE - plan.client.age
    chose_no_fall = client.impatience is None and client.payout_shape != "falling"
    if not chose_no_fall or not client.pension_year < year < client.account_years:
        return
    buying_power = plan.spending.p50 / plan.price_index
    if buying_power[year] < (1 - _NOTABLE_FALL) * buying_power[client.pension_year]:
        yield tr(
            marked(
                "The income falls late in life, to about {amount} at {age}. The chance that both "
                "live so long is {chance}."
            )
            if client.has_partner
            else marked(
                "The income falls late in life, to about {amount} at {age}. The chance of "
                "reaching that age is {chance}."
            ),
            amount=formatter.money(plan.spending.p50[year]),
            age=_LONG_LIFE,
            chance=formatter.chance(plan.problem.own.chances[ALL, year]),
        )
