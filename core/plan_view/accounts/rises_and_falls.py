"""Where the median income rises or falls notably, and why."""

from collections.abc import Iterator

import numpy as np

from core.numerics.arrays import Floats
from core.plan.accounts import AccountsPlan
from core.plan.solver.lives import ALL
from core.plan_view.accounts.names import in_use
from core.plan_view.ages import shown_years
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_list

NOTABLE_STEP, _NOTABLE_SLIDE, _WORTH_SAYING = 0.1, 0.15, 0.01
_LESS = marked("At {age} the income falls to about {amount}, as less is then drawn.")


def on_steps_in_the_income(plan: AccountsPlan, quoted: int, formatter: Formatter) -> Iterator[str]:
    """After the year that the headline has `quoted`: the largest rise, and every fall."""
    real = (plan.spending.p50 / plan.price_index)[: shown_years(plan.client).stop]
    steps = np.zeros(len(real))
    steps[1:] = np.diff(real) / np.maximum(real[:-1], 1.0)
    steps[: plan.client.payout_year + 1] = 0.0
    rise = quoted + int(np.append(0.0, steps[quoted + 1 :]).argmax())
    is_likely = plan.ledger.own.chances[ALL, : len(real)] >= _WORTH_SAYING
    falls = np.flatnonzero((steps <= -NOTABLE_STEP) & is_likely).tolist()
    likely = real[: max(int(is_likely.sum()), 1)]
    # A fall without a cause that comes late in a slide is part of it.
    start = _start_of_a_slide(plan, likely, falls)
    falls = [
        year for year in falls if start is None or year < start or _fall(plan, year)[0] != _LESS
    ]
    for year in sorted({*falls, *[rise] * bool(rise > quoted and steps[rise] >= NOTABLE_STEP)}):
        if start is not None and start < year:
            yield from _on_a_slide(plan, likely, start, formatter)
            start = None
        sentence, causes = (_fall if year in falls else _rise)(plan, year)
        amount = formatter.money(plan.spending.p50[year])
        yield tr(sentence, age=plan.client.age + year, amount=amount, accounts=tr_list(causes))
    if start is not None:
        yield from _on_a_slide(plan, likely, start, formatter)


def _rise(plan: AccountsPlan, year: int) -> tuple[str, list[str]]:
    causes = [name for name, each in in_use(plan) if each.contract.opens == year]
    if causes:
        return marked(
            "At {age} the income rises to about {amount}, with money from: {accounts}."
        ), causes
    return marked("At {age} the income rises to about {amount}."), []


def _fall(plan: AccountsPlan, year: int) -> tuple[str, list[str]]:
    ledger, flows = plan.ledger, plan.ledger.flows
    notable = NOTABLE_STEP / 2 * plan.spending.p50[year - 1]
    empty = {
        name: each.contract
        for name, each in in_use(plan)
        if each.payment[year - 1] > notable and not (each.kept[year] or each.contract.is_reserve)
    }
    has_ended = any(each.pays_by_rule for each in empty.values())

    def falls(amounts: Floats) -> bool:
        return bool(amounts[year] < amounts[year - 1] * (1 - NOTABLE_STEP))

    if falls(flows.pay[ALL]):
        sentence = marked("At {age} the income falls to about {amount}, as the pay ends.")
    elif falls(flows.other_incomes[ALL]):
        sentence = marked("At {age} the income falls to about {amount}, as another income ends.")
    elif ledger.expenses[year] > ledger.expenses[year - 1]:
        sentence = marked("At {age} the income falls to about {amount}, to meet an expense.")
    elif np.isfinite(ledger.wealth_limits[:year]).sum() == 1 and not has_ended:
        sentence = marked(
            "At {age} the income falls to about {amount}, as the wealth is then down to its limit."
        )
    elif empty:
        sentence = marked(
            "At {age} the income falls to about {amount}, with nothing left in: {accounts}."
        )
    elif plan.client.chosen_income:
        sentence = marked("At {age} the income falls to about {amount}, as the savings run out.")
    else:
        sentence = _LESS
    return sentence, list(empty)


def _start_of_a_slide(plan: AccountsPlan, real: Floats, falls: list[int]) -> int | None:
    """When a fall that comes a little each year is notable, from the peak since the last step."""
    peak = 0.0
    for year in range(plan.client.payout_year, len(real)):
        peak = real[year] if year in falls else max(peak, real[year])
        if real[year] < (1 - _NOTABLE_SLIDE) * peak:
            return year
    return None


def _on_a_slide(plan: AccountsPlan, real: Floats, year: int, formatter: Formatter) -> Iterator[str]:
    client, last, money = plan.client, len(real) - 1, formatter.money
    is_high = real[:year] * (1 - _NOTABLE_SLIDE) > real[year]
    start = int(np.flatnonzero(is_high)[-1])
    yield tr(
        marked(
            "The income falls from about {high} at {start} to {amount} at {age} and {least} at "
            "{last}."
        )
        if real[last] < (1 - NOTABLE_STEP) * real[year]
        else marked("The income falls from about {high} at {start} to {amount} at {age}."),
        high=money(plan.spending.p50[start]),
        start=client.age + start,
        amount=money(plan.spending.p50[year]),
        age=client.age + year,
        least=money(plan.spending.p50[last]),
        last=client.age + last,
    )
    annuity = plan.ledger.annuity
    ended = [
        name
        for name, each in in_use(plan)
        if each.contract.kind == "instalments"
        and each.payment[start:year].any()
        and not each.kept[year]
    ]
    if client.chosen_income:
        yield tr("That is because the savings run out.")
    elif client.payout_shape == "falling":
        yield tr("That is the shape that was asked for.")
    elif ended and plan.ledger.wealth_limits[year] < np.inf:
        yield tr(
            "It cannot be kept level: the instalments end ({accounts}), and the wealth limit lets "
            "too little be saved from them.",
            accounts=tr_list(ended),
        )
    elif ended:
        yield tr(
            "That is because the instalments end ({accounts}), and the savings run down.",
            accounts=tr_list(ended),
        )
    elif annuity and annuity.year < year and client.purchase_indexation < 1:
        yield tr("That is because the annuity does not keep up with prices.")
    else:
        yield tr("That is because the savings run down: less is kept for ages that few reach.")
