"""The savings by account, and what each adds to the income."""

import numpy as np

from core.numerics.arrays import Floats
from core.plan.accounts import AccountsPlan
from core.plan.solver.accounts import layout_kernels as at
from core.plan.statements import Statement
from core.plan_view.accounts.names import in_use
from core.plan_view.ages import age_axis, age_title, ages_in, shown_years
from core.plan_view.charts import estate_columns
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, Axis, Chart, Line
from core.presentation.tables import Table, column
from core.text.translation import tr
from core.text.units import Unit

_MONEY = Unit.PROJECTED_MONEY
_MOST_BANDS = 5


def savings_chart(plan: AccountsPlan) -> Chart:
    client, years, title = plan.client, shown_years(plan.client), tr("Savings by account")
    ages, savings, accounts = ages_in(client, years), plan.savings[years], in_use(plan)
    balances = np.array([each.balance[years] for _, each in accounts]).reshape(-1, len(ages))
    balances *= savings.p50 / np.maximum(balances.sum(axis=0), 1e-300)
    bands = _merged(plan, accounts, balances) or {"": 0 * ages}
    heirs = Line(
        ages,
        plan.inheritance.p50[years],
        colour=colours.ORANGE,
        dashes=DASHED,
        label=tr("Heirs keep"),
    )
    table = [
        column(age_title(client), Unit.AGE, ages),
        *(column(name, _MONEY, own) for (name, _), own in zip(accounts, balances, strict=True)),
        column(tr("Savings, median"), _MONEY, savings.p50),
        column(tr("Savings, 1 in 20 below"), _MONEY, savings.p5),
        column(heirs.label, _MONEY, heirs.y),
        *estate_columns(plan, years),
    ]
    return Chart(
        "death_sum",
        title,
        tr(
            "The median savings before that year's payments, and how they are held. The line is "
            "what the heirs keep after tax, on a last death in that year."
        ),
        age_axis(client, ages),
        Axis(tr("Amount"), Unit.MONEY),
        [*builders.stack(ages, np.column_stack(list(bands.values())), list(bands)), heirs],
        Table(title, table),
    )


def sources(plan: AccountsPlan, secure: Floats) -> tuple[dict[str, Floats], Floats]:
    """What the accounts add to the `secure` sources to give the median income, and what is saved.

    Lump sums and windfalls are left out, with what is saved of them.
    """
    ledger, accounts = plan.ledger, in_use(plan)
    pensions = [pair for pair in accounts if pair[1].contract.product.is_pension]
    paid = np.array([each.payment for _, each in pensions]).reshape(-1, plan.years)
    needed = (plan.income.p50 + ledger.shown(ledger.expenses) - secure) * ledger.paying[
        : plan.years
    ]
    # The middle paths' own income is a little off the median.
    typical = plan.typically(at.SPENDING) + plan.typically(at.TAX) + ledger.shown(ledger.expenses)
    free = typical - plan.typically(at.SECURE) - plan.typically(at.ANNUITY) - paid.sum(axis=0)
    free *= (np.abs(free) > 1) * (plan.typically(at.SPENDING) > 0)
    drawn, saved = paid.sum(axis=0) + np.maximum(free, 0.0), np.maximum(-free, 0.0)
    scale = np.divide(
        np.maximum(needed + saved, 0.0), drawn, out=np.zeros(plan.years), where=drawn > 1e-9
    )
    free_savings = (pair for pair in accounts if not pair[1].contract.product.is_pension)
    others = [name for name, each in free_savings if not each.contract.is_reserve]
    label = others[0] if len(others) == 1 else tr("Other savings")
    return {label: np.maximum(free, 0.0) * scale} | _merged(plan, pensions, paid * scale), saved


def _merged(
    plan: AccountsPlan, accounts: list[tuple[str, Statement]], amounts: Floats
) -> dict[str, Floats]:
    """By name; where they are many, by product."""
    most = _MOST_BANDS // len(plan.client.people)
    merged: dict[str, Floats] = {}
    for (name, each), own in zip(accounts, amounts, strict=True):
        is_named = len(accounts) <= most or each.contract.is_reserve
        label = name if is_named else each.contract.product.shown_title
        merged[label] = merged.get(label, 0.0) + own
    return merged
