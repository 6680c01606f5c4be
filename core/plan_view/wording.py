"""The lifetime plan in sentences."""

import datetime
from collections.abc import Iterator

import numpy as np

from core.household import career
from core.household.circumstances import Circumstances
from core.household.client import Client
from core.household.plausibility import lacks_past_contributions
from core.plan.accounts import AccountsPlan
from core.plan.chosen_income import ChosenIncome
from core.plan.one_pot import PotPlan
from core.plan.result import LifetimePlan
from core.plan.solver.lives import ALL, CLIENT_ALONE, PARTNER_ALONE
from core.plan_view import annuity_wording, cautions, death_wording
from core.plan_view.accounts import wording as account_wording
from core.plan_view.accounts.rises_and_falls import NOTABLE_STEP, on_steps_in_the_income
from core.plan_view.ages import outlook_age
from core.text.dates import birthday, in_words
from core.text.formatting import Formatter
from core.text.translation import marked, tr

_HARDLY_EVER, _NOTABLE_FALL = 0.01, 0.03
# By whether the income is taxed, and by its range: open, ending at the secure income, or none.
_FROM_RETIREMENT = {
    (False, "open"): marked("From {age}, about {median} a year. In 1 case in 20, under {bad}."),
    (False, "none"): marked("From {age}, {median} a year."),
    (True, "open"): marked(
        "From {age}, about {median} a year after tax. In 1 case in 20, under {bad}."
    ),
    (True, "none"): marked("From {age}, {median} a year after tax."),
    (False, "floored"): marked("From {age}, about {median} a year. In 1 case in 20, only {bad}."),
    (True, "floored"): marked(
        "From {age}, about {median} a year after tax. In 1 case in 20, only {bad}."
    ),
}
_FROM_TODAY = {
    (False, "open"): marked(
        "This year, {today}. At {age}, about {median}; in 1 case in 20, under {bad}."
    ),
    (False, "none"): marked("This year, {today}. At {age}, {median}."),
    (True, "open"): marked(
        "This year, {today} after tax. At {age}, about {median}; in 1 case in 20, under {bad}."
    ),
    (True, "none"): marked("This year, {today} after tax. At {age}, {median}."),
    (False, "floored"): marked(
        "This year, {today}. At {age}, about {median}; in 1 case in 20, only {bad}."
    ),
    (True, "floored"): marked(
        "This year, {today} after tax. At {age}, about {median}; in 1 case in 20, only {bad}."
    ),
}


def headline(plan: LifetimePlan, formatter: Formatter) -> str:
    client, money = plan.client, formatter.money
    age, lead = outlook_age(client), []
    forms = _FROM_RETIREMENT if client.payout_year else _FROM_TODAY
    if isinstance(plan, AccountsPlan) and (lead := list(account_wording.on_unfunded_years(plan))):
        age, forms = client.age + _quoted_year(plan), _FROM_RETIREMENT
    spending = plan.spending[age - client.age]
    median, bad = money(float(spending.p50)), money(float(spending.p5))
    today = money(plan.spending.p50[0])
    secure = money(plan.secure_income_after_tax[age - client.age])
    spread = "none" if median == bad else "floored" if bad == secure else "open"
    together = tr(forms[client.is_taxed, spread], age=age, median=median, bad=bad, today=today)
    together = " ".join([*lead, together])
    for name, person in zip(client.names, client.people, strict=False):
        if client.country and person.salary and lacks_past_contributions(person):
            together += " " + tr(
                "This counts nothing that {name} has paid towards a state pension so far.",
                name=name,
            )
    if not client.has_partner:
        return together
    own, partners = (
        money(plan.alone(state, client.quoted_death_year).p50[0])
        for state in (CLIENT_ALONE, PARTNER_ALONE)
    )
    alone = tr(
        "Alone, {client} would start on {own} and {partner} {partners}.",
        client=client.names[0],
        own=own,
        partner=client.names[1],
        partners=partners,
    )
    return f"{together} {alone}"


def _quoted_year(plan: AccountsPlan) -> int:
    """The first without pay in which there is enough to live on."""
    funded = np.flatnonzero(plan.ledger.unfunded[ALL, : plan.years - 1]).max(initial=-1) + 1
    return max(plan.client.pension_year, int(funded))


def explanation(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    parts = (
        on_a_chosen_income,
        _on_the_annuity,
        on_its_course,
        on_its_parts,
        _on_the_expenses,
        on_the_windfalls,
        _on_the_payments,
        cautions.on_the_risk,
        death_wording.on_death,
    )
    return (sentence for part in parts for sentence in part(plan, formatter))


def on_a_chosen_income(
    plan: LifetimePlan, formatter: Formatter, *, with_its_cost: bool = True
) -> Iterator[str]:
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
            "The chosen income of {wanted} falls short while someone lives in {chance} of cases, "
            "typically at {age}.",
            wanted=wanted,
            chance=formatter.chance(plan.running_out.chance),
            age=plan.run_out_age,
        )
        if (after := chosen.incomes_after[ALL]) < client.chosen_income * plan.price_index[-1]:
            yield tr("In those cases, about {after} is left the year after.", after=money(after))
        if client.has_partner:
            yield tr(
                "Once the savings end, {client} alone would have {own}, and {partner} {partners}.",
                client=client.names[0],
                own=money(chosen.incomes_after[CLIENT_ALONE]),
                partner=client.names[1],
                partners=money(chosen.incomes_after[PARTNER_ALONE]),
            )
    yield tr(
        "The most that lasts in {chance} of cases is {amount}.",
        chance=formatter.percent(client.goal_chance),
        amount=money(chosen.highest),
    )
    if with_its_cost and 0 < plan.sure_income < chosen.optimal_sure_income:
        yield tr(
            "Beside an income that follows the markets, a fixed one costs as much as {cost} a "
            "year.",
            cost=money(chosen.optimal_sure_income - plan.sure_income),
        )


def _on_the_annuity(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    if plan.ledger.annuity:
        yield annuity_wording.purchase(plan, formatter)


def on_its_course(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    """Where the income rises and falls."""
    client, money = plan.client, formatter.money
    age, first, year = outlook_age(client), client.payout_year, client.pension_year
    if first < year:
        yield tr(
            "Both have retired when {client} is {age}. At {first}, the income starts at about "
            "{amount} a year, with the pay of the one who still works.",
            client=client.names[0],
            age=age,
            first=client.age + first,
            amount=money(plan.spending.p50[first]),
        )
    elif plan.ledger.flows.pay[ALL, first] > 0:
        yield tr("The income includes the pay of the one who still works.")
    if _falls_at_once(plan):
        yield tr(
            "The year at {first} is higher than the next: at {age}, the income is about {amount}.",
            first=client.age + year,
            age=client.age + year + 1,
            amount=money(plan.spending.p50[year + 1]),
        )
    if isinstance(plan, AccountsPlan):
        yield from on_steps_in_the_income(plan, _quoted_year(plan), formatter)
    is_aimed_at = client.has_target and career.household_target(client) > 0
    if is_aimed_at and client.drawing == "optimal" and not client.recommend:
        yield _on_the_target(plan, formatter)


def on_its_parts(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    """The tax, and the state pension."""
    client, money, year = plan.client, formatter.money, plan.client.pension_year
    if isinstance(plan, AccountsPlan):
        year = _quoted_year(plan)
        yield from account_wording.on_the_order(plan)
    if client.is_taxed and plan.tax.p50[year] >= 1:
        yield tr(
            marked("At {age}, the income that is spent is about {income} before a tax of {tax}.")
            if client.accounts
            else marked("At {age}, the income is about {income} before a tax of {tax}."),
            age=client.age + year,
            income=money(plan.income.p50[year]),
            tax=money(plan.tax.p50[year]),
        )
    yield from _on_the_first_days(plan)
    if client.rules.has_means_test and any(p.state_pension is None for p in client.people):
        yield _on_the_means_test(plan, formatter)
        if isinstance(plan, AccountsPlan):
            yield from account_wording.on_the_benefit(plan, formatter)
    elif client.has_partner:
        yield from _on_two_state_pensions(plan, formatter)
    elif plan.state_pension > 0:
        start = career.state_pension_age(client)
        yield tr(
            marked("From {age}, the income includes a state pension of {amount}.")
            if start > client.age and not _first_day(client, client)
            else marked("A whole year's state pension is {amount}.")
            if _first_day(client, client)
            else marked("The income includes a state pension of {amount}."),
            age=start,
            amount=money(plan.state_pension),
        )


def _first_day(client: Client, person: Circumstances) -> datetime.date | None:
    """Of a state pension that is still to come, where the plan counts it from its day."""
    day = career.state_pension_day(person) if client.has_full_rules else None
    is_to_come = (
        day
        and person.date_of_birth
        and day > (person.day_at_this_age or birthday(person.date_of_birth, person.age))
    )
    return day if is_to_come and career.state_pension(person) else None


def _on_the_first_days(plan: LifetimePlan) -> Iterator[str]:
    for name, person in zip(plan.client.names, plan.client.people, strict=False):
        if day := _first_day(plan.client, person):
            yield tr("The state pension of {name} starts on {day}.", name=name, day=in_words(day))


def _falls_at_once(plan: LifetimePlan) -> bool:
    """As when a means test begins. The headline's figure then holds for one year only."""
    year = plan.client.pension_year
    if year + 2 >= plan.client.account_years:
        return False
    first, second, third = (plan.spending.p50 / plan.price_index)[year : year + 3]
    is_a_step = bool(plan.client.accounts) and second <= (1 - NOTABLE_STEP) * first  # Said apart.
    return not is_a_step and bool(first - second > max(_NOTABLE_FALL * first, 2 * (second - third)))


def _on_the_target(plan: LifetimePlan, formatter: Formatter) -> str:
    client = plan.client
    reach = plan.reach_of(career.household_target(client), after_tax=client.target_is_after_tax)
    target = formatter.money(plan.target_at(reach.binding_age))
    if client.is_taxed:
        terms = (
            marked("{amount} after tax")
            if client.target_is_after_tax
            else marked("{amount} before tax")
        )
        target = tr(terms, amount=target)
    first, lowest = (formatter.chance(float(each)) for each in (reach.chances[0], reach.chance))
    if reach.chance == 1:
        sentence = marked("The target of {target} is reached in every year up to {last}.")
    elif first == lowest or reach.chances[0] < _HARDLY_EVER:
        sentence = marked("The target of {target} is reached in {lowest} of cases at {age}.")
    else:
        sentence = marked(
            "The target of {target} is reached in {first} of cases at {start} and in {lowest} at "
            "{age}."
        )
    return tr(
        sentence,
        target=target,
        first=first,
        lowest=lowest,
        start=reach.ages[0],
        age=reach.binding_age,
        last=reach.ages[-1],
    )


def _on_the_means_test(plan: LifetimePlan, formatter: Formatter) -> str:
    client = plan.client
    starts = plan.ledger.flows.whole_pension_years.tolist()
    year = min(max(client.payout_year, *starts), plan.years - 1)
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
                # Translators: a name may be "the client", so make it a subject.
                marked("The state pension of {name} is {amount}, from their own age of {age}.")
                if start > person.age and not _first_day(client, person)
                # Translators: a name may be "the client", so make it a subject.
                else marked("The state pension of {name} is {amount}."),
                name=name,
                amount=formatter.money(person.shown_at(max(start, person.age), amount)),
                age=start,
            )


def _on_the_expenses(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    ledger, money = plan.ledger, formatter.money
    yield from on_later_expenses(plan, formatter)
    if ledger.guarantees.reserve > 0:
        yield tr(
            "For expenses, {amount} is set aside at the safe rate, with any tax on drawing it. "
            "They are paid on top of the income.",
            amount=money(ledger.guarantees.reserve),
        )
        if ledger.guarantees.reserve > ledger.guarantees.from_savings:
            yield tr("That takes all the savings, and the first contributions.")


def on_later_expenses(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    """With accounts, nothing is set aside for them."""
    if plan.client.accounts and (total := float(plan.ledger.expenses[1 : plan.years].sum())):
        yield tr(
            "On top of the income, the plan pays later expenses of {amount} in today's money.",
            amount=formatter.money(total),
        )


def on_the_windfalls(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    if total := float(plan.ledger.flows.windfalls.sum()):
        yield tr(
            "The plan counts on windfalls of {amount} in today's money.",
            amount=formatter.money(total),
        )


def _on_the_payments(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client, money, guarantees = plan.client, formatter.money, plan.ledger.guarantees
    if isinstance(plan, AccountsPlan):
        yield from account_wording.on_the_lump_sums(plan, formatter)
    elif isinstance(plan, PotPlan) and client.lump_sum_share:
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
