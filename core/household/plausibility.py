"""Inputs that are allowed, but probably not what the adviser meant."""

import datetime
from collections.abc import Iterator

from core.assumptions.countries.catalogue import national_inputs
from core.assumptions.countries.rules import Rules
from core.household import career
from core.household.circumstances import Circumstances
from core.household.client import Client
from core.household.members import PARTNER
from core.household.national import Residence
from core.household.wishes import TARGETS_BY_SALARY
from core.mortality.life_table.plausibility import doubts_about_basis
from core.text.dates import in_words
from core.text.formatting import Formatter
from core.text.translation import tr, tr_list

_TELL_OF_A_PARTNER = ("partner_name", "partner_savings", "partner_salary", "partner_state_pension")
_HIGH_FEE = 0.03
_HIGH_SALARY_GROWTH = 0.04
_LATEST_USUAL_FIRST_JOB = 35


def input_warnings(
    client: Client, formatter: Formatter, today: datetime.date | None = None
) -> list[str]:
    working = client.working_years > 0
    by_formula = client.has_notional_account
    mid_career = client.age > _LATEST_USUAL_FIRST_JOB
    by_salary = client.target in TARGETS_BY_SALARY
    rests_on_salary = by_salary and client.has_target
    checks = (
        (
            working and "salary" not in client.model_fields_set,
            tr(
                "No salary was given, so {amount} is assumed.",
                amount=formatter.exact_money(client.salary),
            ),
        ),
        (
            client.target == "amount" and not client.has_target,
            tr(
                "No target amount was given, so {amount} is assumed.",
                amount=formatter.exact_money(client.target_amount),
            ),
        ),
        (
            lacks_past_contributions(client),
            tr(
                "The state pension counts no past contributions. It needs the figure on the "
                "pension statement, or the notional capital."
            ),
        ),
        (
            client.state_pension == 0,
            tr("No state pension is counted. If one is due, the income will be higher."),
        ),
        (
            not (working or client.chosen_income) and rests_on_salary and client.salary > 0,
            tr(
                "The target rests on a last salary of {amount}. In retirement, an amount may suit "
                "better.",
                amount=formatter.exact_money(sum(each.salary for each in client.people)),
            ),
        ),
        (
            client.target == "old_rule"
            and rests_on_salary
            and mid_career
            and client.years_worked == 0,
            tr("The target counts no years worked so far."),
        ),
        (
            client.money_terms == "future",
            tr(
                "Results are in future money, with prices rising by {rate} a year.",
                rate=formatter.percent(client.assumptions.inflation, 2),
            ),
        ),
        (
            client.sex is None and client.basis.female and client.basis.male,
            tr("No sex is given, so the mortality of women and men is mixed."),
        ),
        (
            not client.basis.covers(client.sex),
            tr("The mortality basis is for women only.")
            if client.basis.female
            else tr("The mortality basis is for men only."),
        ),
    )
    warnings = [text for applies, text in checks if applies]
    warnings += input_queries(client, formatter).values()
    warnings += [*_household_warnings(client), *doubts_about_basis(client.basis)]
    today = today or datetime.date.today()
    if overdue := client.assumptions.overdue(today):
        warnings.append(
            tr("These assumptions are overdue for review: {parts}.", parts=", ".join(overdue))
        )
    warnings += national_warnings(client, client.rules, today)
    warnings += [
        tr(
            "{input}: the balance is from {date}, over a year ago.",
            input=tr(Client.declarations()[name].label),
            date=in_words(date),
        )
        for name, date in client.stale_balances(today).items()
    ]
    if by_formula and client.conversion == "statutory" and client.conversion_coefficient is None:
        warnings += _coefficient_warnings(client, today)
    return warnings


def input_queries(client: Client, formatter: Formatter) -> dict[str, str]:
    """Those of the warnings that belong at one field."""
    queries = {}
    for whose, person in zip(("", PARTNER), client.people, strict=False):
        # A retiree's salary is often left as it was offered.
        is_own = person.working_years or person.salary != Client.model_fields["salary"].default
        if is_own and (person.state_pension or 0) > person.salary > 0:
            queries[whose + "state_pension"] = tr(
                "The state pension is above the salary. Check that both are amounts for a year."
            )
    if client.fee > _HIGH_FEE:
        fee = formatter.percent(client.fee, 2)
        queries["fee"] = tr("A fee of {fee} a year is unusually high.", fee=fee)
    is_compound = client.working_years and client.salary_path == "exponential"
    if is_compound and client.salary_growth > _HIGH_SALARY_GROWTH:
        queries["salary_growth"] = tr(
            "The salary grows to {salary} in today's money. Check that its growth leaves out "
            "inflation.",
            salary=formatter.money(career.final_salary(client)),
        )
    return queries


def lacks_past_contributions(person: Circumstances) -> bool:
    is_mid_career = person.age > _LATEST_USUAL_FIRST_JOB
    return person.has_notional_account and is_mid_career and not person.notional_capital


def national_warnings(inputs: Residence, rules: Rules, today: datetime.date) -> Iterator[str]:
    if overdue := rules.overdue(today):
        yield tr(
            "The rules are those of {year}, and are overdue for review: {topics}.",
            year=rules.tax_year,
            topics=tr_list(overdue),
        )
    for name in sorted(national_inputs() - rules.inputs):
        if getattr(inputs, name, None):
            label = tr(inputs.declarations()[name].label)
            yield tr(
                "“{input}” is not counted: it belongs to another country's rules.", input=label
            )


def _household_warnings(client: Client) -> Iterator[str]:
    if not client.has_partner:
        if any(getattr(client, name) for name in _TELL_OF_A_PARTNER):
            yield tr("The partner's figures are not counted, since the partner has no age.")
    else:
        partner = client.people[1]
        if not career.state_pension(partner):
            yield tr("No state pension is counted for the partner.")
        elif lacks_past_contributions(partner):
            yield tr("The partner's state pension counts no past contributions.")
        if partner.sex is None and client.basis.female and client.basis.male:
            yield tr("The partner's sex is not given, so the mortality of women and men is mixed.")
    for flow in client.flows:
        if flow.last_age < client.owner_of(flow).age:
            yield tr("{flow} lies in the past, and is not counted.", flow=flow.title)


def _coefficient_warnings(client: Client, today: datetime.date) -> list[str]:
    table = client.assumptions.state_pension_coefficients
    last_age = table.first_age + len(table.rates) - 1
    warnings = []
    if today > table.last_day:
        warnings.append(
            tr(
                "The statutory rates lapsed on {date}. The current rate for this age is needed.",
                date=table.last_day.isoformat(),
            )
        )
    if not table.first_age <= career.state_pension_age(client) <= last_age:
        warnings.append(
            tr(
                "The statutory rates cover ages {first} to {last}; the nearest is used.",
                first=table.first_age,
                last=last_age,
            )
        )
    return warnings
