"""What the search takes as entered, and an adviser would still raise: fees and paying in."""

from collections.abc import Iterator

from core.advice.outlook import further_rates, take_home
from core.household.members import PARTNER
from core.household.usual import usual_inputs
from core.numerics.progress import Progress
from core.plan.accounts import AccountsPlan
from core.plan.model import compute
from core.plan.result import LifetimePlan
from core.plan_view.accounts.names import names_of
from core.text.formatting import Formatter
from core.text.translation import tr, tr_list

_HIGH_FEE, _NOTABLY_MORE_RELIEF, _A_SUM = 0.01, 0.12, 100
"""Relief is notable that far above the average rate of tax in retirement."""


def openings(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    if isinstance(plan, AccountsPlan) and plan.client.recommend:
        yield from _on_high_fees(plan, formatter)
        if not plan.client.rules.has_means_test:  # That may take back more than the relief.
            yield from _on_relief(plan, formatter)


def _on_high_fees(plan: AccountsPlan, formatter: Formatter) -> Iterator[str]:
    client, usual = plan.client, usual_inputs(plan.client.country)["fee"]
    given = plan.ledger.contracts[: len(client.accounts)]
    dear = [
        each
        for each in given
        if (client.fee if each.account.fee is None else each.account.fee) >= _HIGH_FEE
        and not each.payout.has_begun
    ]
    if not dear:
        return
    accounts = tuple(
        own.model_copy(update={"fee": usual}) if each in dear else own
        for each, own in zip(given, client.accounts, strict=True)
    )
    # Each is tuned to the shape that was asked for, or the first years would be no guide.
    after, before = (
        compute(client.model_copy(update={"accounts": each, "impatience": None}), Progress())
        for each in (accounts, client.accounts)
    )
    if (gain := (after.spending.p50 - before.spending.p50)[client.pension_year]) >= 1:
        yield tr(
            "The fee is high: {accounts}. A transfer to a product that costs {fee} would add about "
            "{gain} a year. We advise looking for one, after checking exit charges and guarantees.",
            accounts=tr_list(names_of(client, dear)),
            fee=formatter.percent(usual, 2),
            gain=formatter.money(gain),
        )


def _on_relief(plan: AccountsPlan, formatter: Formatter) -> Iterator[str]:
    client, year = plan.client, plan.client.pension_year
    later = plan.tax.p50[year] / max(plan.income.p50[year], 1.0)
    for place, (name, person) in enumerate(zip(client.names, client.people, strict=False)):
        if not (rates := further_rates(client, place)):
            continue
        more = client.changed(**{PARTNER * place + "contribution_rate": rates[0]})
        paid = (rates[0] - person.contribution_rate) * person.salary
        cost = (take_home(client) - take_home(more)) / paid
        if 1 - cost >= later + _NOTABLY_MORE_RELIEF:
            sentence = tr(
                "Consider paying in more, within the yearly limit: after tax relief, each {sum} "
                "costs only {cost} of pay.",
                sum=formatter.exact_money(_A_SUM),
                cost=formatter.exact_money(round(_A_SUM * cost)),
            )
            yield tr("{name}: {step}", name=name, step=sentence) if client.has_partner else sentence
