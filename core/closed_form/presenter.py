"""The closed form in words and a table."""

from typing import Any

from core.closed_form.model import ClosedForm
from core.household.one_life import left_out
from core.household.plausibility import input_warnings
from core.presentation.result import Presentation
from core.presentation.tables import Table, column
from core.text.formatting import Formatter
from core.text.translation import tr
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
    warnings += [
        tr("The closed form ignores {input}.", input=name)
        for name in _IGNORED
        if getattr(client, name)
    ]
    if result.allocation[0].min() < 0:
        warnings.append(
            tr("This plan borrows or sells short today, which few pension funds allow.")
        )
    if not result.has_savings.all():
        warnings.append(
            tr("Where the mean savings are not above zero, weights are of total wealth.")
        )
    index = client.price_index(range(len(result.ages)))
    income = formatter.money((index * result.income)[client.working_years])
    money = Unit.PROJECTED_MONEY
    columns = [
        column(tr("Age"), Unit.AGE, result.ages),
        column(tr("Mean income"), money, index * result.income),
        column(tr("Mean savings"), money, index * result.savings),
        column(tr("Mean death sum"), money, index * result.death_sum),
        column(tr("Withdrawal rate"), Unit.PERCENT, 1 / result.annuity_factor),
    ]
    return Presentation(
        headline=tr(
            "With no limits, the mean income at {age} is {amount} a year.",
            age=client.payout_age,
            amount=income,
        ),
        left_out=left_out(result.household),
        warnings=warnings,
        tables=[Table(tr("The closed form by age"), columns)],
    )
