"""The closed form in words and a table."""

from typing import Any

from core.household.one_life import left_out
from core.household.plausibility import input_warnings
from core.plan.closed_form.model import ClosedForm
from core.presentation.result import Presentation
from core.presentation.tables import Table, column
from core.text.formatting import Formatter
from core.text.units import Unit

_IGNORED = ("min_weights", "max_weights", "income_floor", "lump_sum_share")


def record(result: ClosedForm) -> dict[str, Any]:
    index = result.client.price_index(range(len(result.ages)))
    return {
        "ages": result.ages,
        "assets": result.client.assumptions.asset_names,
        "allocation": result.allocation.tolist(),
        "income": {"mean": (index * result.income).tolist()},
        "death_sum": {"mean": (index * result.death_sum).tolist()},
        "savings": {"mean": (index * result.savings).tolist()},
        "withdrawal_rate": (1 / result.annuity_factor).tolist(),
        "impatience": result.impatience,
    }


def present(result: ClosedForm, formatter: Formatter) -> Presentation:
    client = result.client
    warnings = input_warnings(client, formatter)
    warnings += [f"The closed form ignores {name}." for name in _IGNORED if getattr(client, name)]
    if result.allocation[0].min() < 0:
        warnings.append("This plan borrows or sells short today, which few pension funds allow.")
    if not result.has_savings.all():
        warnings.append("Where the mean savings are not above zero, weights are of total wealth.")
    index = client.price_index(range(len(result.ages)))
    income = formatter.money((index * result.income)[client.working_years])
    money = Unit.PROJECTED_MONEY
    columns = [
        column("Age", Unit.AGE, result.ages),
        column("Mean income", money, index * result.income),
        column("Mean savings", money, index * result.savings),
        column("Mean death sum", money, index * result.death_sum),
        column("Withdrawal rate", Unit.PERCENT, 1 / result.annuity_factor),
    ]
    return Presentation(
        headline=f"With no limits, the mean income at {client.payout_age} is {income} a year.",
        left_out=left_out(result.household),
        warnings=warnings,
        tables=[Table("The closed form by age", columns)],
    )
