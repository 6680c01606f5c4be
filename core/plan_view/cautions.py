"""What a client must hear about the plan: lean years, risk, and what a death gives up."""

from collections.abc import Iterator

from core.household.client import Client
from core.household.health import mortality_multiple
from core.numerics.progress import Progress
from core.plan.accounts import AccountsPlan
from core.plan.model import compute
from core.plan.one_pot import PotPlan
from core.plan.result import LifetimePlan
from core.plan.solver.lives import ALL
from core.plan_view.accounts import wording as account_wording
from core.text.formatting import Formatter
from core.text.translation import marked, tr

_LONG_LIFE, _NOTABLE_FALL, _WORTH_SAYING = 95, 0.15, 0.01
_CAUTIOUS, _MOSTLY = 7, 0.5
_ILL = 1.5
"""Own mortality, over the basis's."""


def is_anyone_ill(client: Client) -> bool:
    return any(mortality_multiple(each) >= _ILL for each in client.people)


def has_an_ill_buyer(plan: LifetimePlan) -> bool:
    bought = plan.ledger.annuities if isinstance(plan, AccountsPlan) else [plan.ledger.annuity]
    return any(mortality_multiple(plan.client.people[e.owner]) >= _ILL for e in bought if e)


def on_underwriting(client: Client, formatter: Formatter) -> str:
    uplift = client.rules.health_uplift(max(map(mortality_multiple, client.people)))
    return tr(
        marked(
            "The annuity's price is an estimate for this health, about {share} above the usual "
            "rate. Ask for an underwritten quote."
        )
        if uplift and client.purchase_enhanced
        else marked(
            "The annuity is priced for average health. Ask for an underwritten quote: for a life "
            "in this health, it may pay about {share} more."
        )
        if uplift
        else marked(
            "The annuity is priced for average health. Ask for an underwritten quote, which may "
            "pay more."
        ),
        share=formatter.percent(uplift),
    )


def warnings(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    if isinstance(plan, AccountsPlan):
        yield from account_wording.warnings(plan, formatter)
    yield from _on_the_heirs(plan, formatter)
    yield from _on_lean_years(plan, formatter)
    yield from (_running_out if plan.client.chosen_income else _late_fall)(plan, formatter)
    yield from _on_ill_health(plan, formatter)
    client = plan.client
    cap = client.usual_ceiling(client.risk_aversion)
    is_cautious = client.risk_aversion >= _CAUTIOUS and client.stock_ceiling is None
    if is_cautious and plan.stock_shares[0] > max(cap, _MOSTLY):
        yield tr(
            "{share} in stocks is much for someone so cautious. A ceiling of {cap} would suit.",
            share=formatter.percent(plan.stock_shares[0]),
            cap=formatter.percent(cap),
        )


def on_the_risk(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    if (fall := plan.bad_years_fall) <= 0:
        return
    yield tr(
        "In a bad year (1 in 20), the {invested} that is invested falls by {fall} or more.",
        invested=formatter.money(plan.invested[0]),
        fall=formatter.money(fall),
    )
    client = plan.client
    if client.stock_ceiling is not None and client.stock_ceiling < 1:
        yield tr(
            marked("The limit on stocks is {today} today, and {later} from {age}.")
            if client.ceiling_in(0) > client.stock_ceiling
            else marked("The limit on stocks is {later}."),
            today=formatter.percent(client.ceiling_in(0)),
            later=formatter.percent(client.stock_ceiling),
            age=client.age + client.payout_year,
        )
        return
    has_secure_means = client.payout_year or plan.secure_income.any()
    if plan.stock_shares[0] > _MOSTLY and has_secure_means:
        yield tr(
            marked("The plan can hold {share} in stocks because pay and pensions to come are safe.")
            if client.payout_year
            else marked("The plan can hold {share} in stocks because the other pensions are safe."),
            share=formatter.percent(plan.stock_shares[0]),
        )


def heirs_crowd_out_income(plan: LifetimePlan) -> bool:
    """Without a threshold, the wish for heirs is measured on the secure income too."""
    client, year = plan.client, plan.client.pension_year
    if client.bequest_threshold != 0 or client.drawing != "optimal" or plan.ledger.annuity:
        return False
    for_secure_income = client.wanted_bequest_years * plan.secure_income[-1]
    return bool(0 < _MOSTLY * plan.invested[year] < for_secure_income)


def _on_the_heirs(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    if heirs_crowd_out_income(plan):
        yield tr(
            "Much of the savings is kept for the heirs and adds little to the income, whatever its "
            "chosen shape: their years of income count the pensions too. To spend more, choose "
            "fewer years for them, or put the secure income first."
        )


def _on_lean_years(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client, ledger, first = plan.client, plan.ledger, plan.client.payout_year
    pensions = ledger.flows.state_pensions[ALL, first:]
    if pensions[0] < pensions.max() > plan.income.p50[first] / plan.price_index[first]:
        yield tr("Until the state pension starts, the income is less than that pension.")
    if (end := client.account_years) < len(client.ages):
        if plan.secure_income[-1] == 0:
            yield tr("After the last payment there is no income at all.")
        elif plan.spending.p50[end] < plan.spending.p50[end - 1]:
            yield tr(
                "At {age} the savings have ended, and the income falls to {amount}. The chance "
                "that someone lives to see that is {chance}.",
                age=client.ages[end],
                amount=formatter.money(plan.spending.p50[end]),
                chance=formatter.chance(float(plan.ledger.own.chances[:, end].sum())),
            )
    if ledger.expenses[:first].any() and not client.accounts:
        yield tr("Expenses before retirement are taken from the savings, and not from the pay.")
    if client.keeps_the_pot and client.has_partner and not ledger.annuity:
        for name, secure in zip(client.names, ledger.secure_income[1:, -1], strict=True):
            if not secure:
                yield tr("Alone, {name} would have no income but the savings.", name=name)


def _on_ill_health(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    """The insurer's prices are for average health."""
    client, money = plan.client, formatter.money
    if not is_anyone_ill(client):
        return
    if (
        has_an_ill_buyer(plan) and not client.purchase_rate
    ) or plan.ledger.guarantees.annuity.any():
        yield on_underwriting(client, formatter)
    if client.keeps_the_pot or not isinstance(plan, PotPlan):
        return
    if plan.life_cover > 0:
        yield tr(
            "The plan counts on {cover} of life cover at the price for average health. No insurer "
            "sells it at that price to someone in this health.",
            cover=money(plan.life_cover),
        )
    if plan.forfeit > 0 and not client.has_partner:
        year = client.pension_year
        drawdown = compute(
            client.changed(product="drawdown", bequest_years=client.wanted_bequest_years),
            Progress(),
        )
        gain = plan.spending.p50[year] - drawdown.spending.p50[year]
        yield tr(
            marked(
                "In this health, pooling may be poor value. A death this year forfeits {forfeit}, "
                "and that buys {gain} a year more than drawdown."
            )
            if gain > 0
            else marked(
                "In this health, pooling is poor value. A death this year forfeits {forfeit}, and "
                "drawdown would pay as much."
            ),
            forfeit=money(plan.forfeit),
            gain=money(gain),
        )


def _running_out(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    if plan.running_out.chance > 1 - plan.client.goal_chance:
        yield tr(
            "The chosen income may well not last: it falls short in {chance} of cases.",
            chance=formatter.chance(plan.running_out.chance),
        )


def _late_fall(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    """An income is level only over the years that the client expects to live."""
    client, year = plan.client, _LONG_LIFE - plan.client.age
    chose_no_fall = client.impatience is None and client.payout_shape != "falling"
    if (
        client.accounts
        or not chose_no_fall
        or not client.pension_year < year < client.account_years
    ):
        return
    if plan.ledger.own.chances[ALL, year] < _WORTH_SAYING:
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
            chance=formatter.chance(plan.ledger.own.chances[ALL, year]),
        )
