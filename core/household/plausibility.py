"""Inputs that are allowed, but probably not what the adviser meant."""

import datetime
from collections.abc import Iterator

from core.household import career
from core.household.client import Client
from core.household.members import PARTNER_INPUTS
from core.mortality.life_table.plausibility import doubts_about_basis
from core.text.dates import in_words
from core.text.formatting import Formatter
from core.text.translation import tr

_HIGH_FEE = 0.03
_HIGH_SALARY_GROWTH = 0.04
_LATEST_USUAL_FIRST_JOB = 35


def input_warnings(
    client: Client, formatter: Formatter, today: datetime.date | None = None
) -> list[str]:
    working = client.working_years > 0
    by_formula = client.state_pension is None
    mid_career = client.age > _LATEST_USUAL_FIRST_JOB
    checks = (
        (
            working and "salary" not in client.model_fields_set,
            f"No salary was given, so {formatter.exact_money(client.salary)} is assumed.",
        ),
        (
            working and not by_formula and career.state_pension(client) > client.salary > 0,
            "The state pension is above the salary. Check that both are amounts for a year.",
        ),
        (
            by_formula and mid_career and client.notional_capital == 0,
            "The state pension counts no past contributions. It needs the figure on the pension "
            "statement, or the notional capital.",
        ),
        (
            client.state_pension == 0,
            "No state pension is counted. If one is due, the income will be higher.",
        ),
        (
            not working and client.target != "amount" and client.salary > 0,
            f"The target rests on a last salary of {formatter.exact_money(client.salary)}. In "
            "retirement, an amount may suit better.",
        ),
        (
            client.target == "old_rule" and mid_career and client.years_worked == 0,
            "The target counts no years worked so far.",
        ),
        (
            client.fee > _HIGH_FEE,
            f"A fee of {formatter.percent(client.fee, 2)} a year is unusually high.",
        ),
        (
            working and client.salary_path == "exponential"
            and client.salary_growth > _HIGH_SALARY_GROWTH,
            f"The salary grows to {formatter.money(career.final_salary(client))} in today's "
            "money. Check that its growth leaves out inflation.",
        ),
        (
            client.money_terms == "future",
            "Results are in future money, with prices rising by "
            f"{formatter.percent(client.assumptions.inflation, 2)} a year.",
        ),
        (
            client.sex is None and client.basis.female and client.basis.male,
            "No sex is given, so the mortality of women and men is mixed.",
        ),
        (
            not client.basis.covers(client.sex),
            f"The mortality basis is for {'women' if client.basis.female else 'men'} only.",
        ),
    )  # fmt: skip
    warnings = [text for applies, text in checks if applies]
    warnings += [*_household_warnings(client), *doubts_about_basis(client.basis)]
    today = today or datetime.date.today()
    if overdue := client.assumptions.overdue(today):
        warnings.append(f"These assumptions are overdue for review: {', '.join(overdue)}.")
    warnings += [
        f"{Client.declarations()[name].label}: the balance is from {in_words(date)}, over a "
        "year ago."
        for name, date in client.stale_balances(today).items()
    ]
    if by_formula and client.conversion == "statutory" and client.conversion_coefficient is None:
        warnings += _coefficient_warnings(client, today)
    return warnings


def _household_warnings(client: Client) -> Iterator[str]:
    if not client.has_partner:
        if any(
            getattr(client, name) != Client.model_fields[name].default for name in PARTNER_INPUTS
        ):
            yield tr("The partner's figures are not counted, since the partner has no age.")
    else:
        partner = client.people[1]
        if not partner.state_pension:
            yield tr("No state pension is counted for the partner.")
        if partner.sex is None and client.basis.female and client.basis.male:
            yield tr("The partner's sex is not given, so the mortality of women and men is mixed.")
    for flow in client.flows:
        if flow.last_age < client.owner_of(flow).age:
            yield tr("{flow} lies in the past, and is not counted.", flow=flow.title)


def _coefficient_warnings(client: Client, today: datetime.date) -> list[str]:
    table = client.assumptions.state_pension_coefficients
    last_age = table.first_age + len(table.rates) - 1
    warnings = []
    if today > table.valid_until:
        warnings.append(
            f"The statutory rates lapsed on {table.valid_until.isoformat()}. "
            "The current rate for this age is needed."
        )
    if not table.first_age <= career.state_pension_age(client) <= last_age:
        warnings.append(
            f"The statutory rates cover ages {table.first_age} to {last_age}; the nearest is used."
        )
    return warnings
