"""How much of the income is secure for life, and how low the rest may go late in life."""

from collections.abc import Iterator

from core.household import career
from core.plan.accounts import AccountsPlan
from core.plan.ledger.common import settled_year
from core.plan.result import LifetimePlan
from core.plan.solver.lives import ALL
from core.plan_view.ages import late_age, outlook_age, shown_years
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_list

_YEARS_APART, _NOTABLY_LESS = 5, 0.02
_NONE = marked("None of the income is secure for life.")
# By whether there is a partner, and whether it begins later.
_SECURE = {
    (False, False): marked("{amount} a year after any tax is secure for life."),
    (False, True): marked("From {age}, {amount} a year after any tax is secure for life."),
    (True, False): marked("{amount} a year after any tax is secure while both live."),
    (True, True): marked("From {age}, {amount} a year after any tax is secure while both live."),
}


def secure_for_life(plan: LifetimePlan) -> tuple[int, float]:
    """The year from which it holds, and its least from then on: after tax, in that year's money."""
    client, last = plan.client, min(shown_years(plan.client).stop, plan.years) - 1
    year = min(max(settled_year(client), client.payout_year), last)
    secure = (plan.secure_income_after_tax / plan.price_index)[: last + 1]
    least = float(secure[year:].min())
    pay = plan.ledger.flows.pay[ALL]
    while year > client.payout_year and secure[year - 1] >= least and not pay[year - 1]:
        year -= 1
    return year, least * float(plan.price_index[year])


def on_security(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client, money, (year, secure) = plan.client, formatter.money, secure_for_life(plan)
    sentence = _SECURE[client.has_partner, year > 0] if secure >= 1 else _NONE
    yield tr(sentence, age=client.age + year, amount=money(secure))
    if client.rules.has_means_test and any(each.state_pension is None for each in client.people):
        yield tr("That counts the means-tested supplements.")
    yield from _on_the_state_pensions(plan, formatter)
    if (annuity := plan.ledger.annuity) and annuity.year:
        yield tr("The annuity adds to that once it is bought.")
    if isinstance(plan, AccountsPlan):
        pooled = (e for e in plan.statements if e.contract.kind == "lifelong" and e.payment.any())
        if products := list(dict.fromkeys(each.contract.product.shown_title for each in pooled)):
            yield tr(
                "The {product} pays for life too, but follows the markets.",
                product=tr_list(products),
            )
    age = late_age(client)
    median, bad = (money(each[age - client.age]) for each in (plan.spending.p50, plan.spending.p5))
    if median == bad and not client.chosen_income:
        yield tr(
            "At {age} it is {median}, and the markets hardly affect it.", age=age, median=median
        )
    elif age >= outlook_age(client) + _YEARS_APART:
        yield tr(
            "At {age}, expect about {median}; in the bad case, {bad}.",
            age=age,
            median=median,
            bad=bad,
        )


def _on_the_state_pensions(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client = plan.client
    own = sum(map(career.state_pension, client.people))
    stagnant = sum(
        career.state_pension(each.model_copy(update={"gdp_growth": 0.0})) for each in client.people
    )
    if stagnant < (1 - _NOTABLY_LESS) * own:
        yield tr(
            "The state pension in it is a projection: {amount} before tax if the economy grows "
            "{growth} a year, but {stagnant} if it does not.",
            amount=formatter.money(own),
            growth=formatter.percent(client.state_pension_rules.gdp_growth, 1),
            stagnant=formatter.money(stagnant),
        )
    yield from client.rules.on_a_state_pension(max(map(career.state_pension, client.people)))
