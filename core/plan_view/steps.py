"""What to do this year, as instructions: each with its amount, and whose it is."""

from collections.abc import Iterator

import numpy as np

from core.plan.accounts import AccountsPlan
from core.plan.ledger.cash_flows import share_invested
from core.plan.one_pot import PotPlan
from core.plan.result import LifetimePlan
from core.plan.solver.lives import ALL, CLIENT_ALONE, PARTNER_ALONE
from core.plan_view.accounts.steps import for_the_benefit, on_gifts, what_is_left
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_list

_NOTABLE_SHARE, _YEARS_OF_NOTICE = 0.005, 2
_HOLDINGS = {
    "Cash": marked("{amount} in cash ({share})"),
    "Bonds": marked("{amount} in bonds ({share})"),
    "Stocks": marked("{amount} in stocks ({share})"),
    "Domestic stocks": marked("{amount} in domestic stocks ({share})"),
    "International stocks": marked("{amount} in international stocks ({share})"),
}
"""For the asset classes that the app ships. Any other name is the user's own."""


def steps(plan: LifetimePlan, annuity: str, formatter: Formatter) -> list[str]:
    """For a one pot. `annuity` is the instruction for one that is to be bought, if any."""
    client = plan.client

    def whose(step: str, name: str = "") -> str:
        if not client.has_partner:
            return step
        return tr("{name}: {step}", name=name or tr("Together"), step=step)

    own = client.name.strip() or tr("The client")
    partners = client.partner_name.strip() or tr("The partner")
    paying = zip((own, partners), paying_in(plan, formatter), strict=False)
    return [
        *(whose(step, name) for name, step in paying if step),
        *map(whose, _taking_out(plan, formatter)),
        *[whose(annuity, own)] * bool(annuity),
        *map(whose, _securing(plan, formatter)),
        *map(whose, _holding(plan, formatter)),
        *map(whose, _providing_for_death(plan, formatter)),
    ]


def beside_the_accounts(plan: AccountsPlan, formatter: Formatter) -> list[str]:
    parts = (what_is_left, _securing, _holding, for_the_benefit, on_gifts)
    return list(filter(None, (" ".join(part(plan, formatter)) for part in parts)))


def paying_in(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    """For each person. It is empty for one who pays nothing."""
    for person in plan.client.people:
        amount = person.total_contribution_rate * person.salary * bool(person.paying_years)
        lost = 1 - share_invested(plan.client, person)
        step = tr(
            marked("Pay in {amount} a year. Keep it at {share} of earnings until {age}.")
            if person.self_employed
            else marked(
                "Pay in {amount} a year, with the employer's part and the TFR. Keep it at {share} "
                "of salary until {age}."
            )
            if person.total_contribution_rate > person.own_contribution_rate
            else marked(
                "Pay in {amount} a year, with the employer's part. Keep it at {share} of salary "
                "until {age}."
            ),
            amount=formatter.exact_money(round(amount)),
            share=formatter.percent(person.total_contribution_rate, 1),
            age=person.age + person.paying_years,
        )
        if lost:
            step += " " + tr(
                "Social contributions take {share} of it first.", share=formatter.percent(lost)
            )
        yield step if amount else ""


def _taking_out(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client, money = plan.client, formatter.money
    if lump_sum := float(plan.lump_sum.p50):
        step = tr(
            marked("At {age}, take a lump sum of about {amount}.")
            if client.payout_year
            else marked("Take a lump sum of {amount}."),
            age=client.age + client.payout_year,
            amount=money(lump_sum),
        )
        yield " ".join([step, tr("The later figures count it as spent.")])
        if (left := plan.lump_sum_after_tax) < lump_sum * (1 - 1e-9):
            yield tr("Keep {tax} of the lump sum for tax.", tax=money(lump_sum - left))
    if 0 < client.payout_year <= _YEARS_OF_NOTICE and (draw := plan.draw.p50[client.payout_year]):
        yield tr(
            "At {age}, draw about {amount} for the first year, before any tax.",
            age=client.age + client.payout_year,
            amount=money(draw),
        )
    if draw := plan.draw.p50[0]:
        yield tr(
            marked("Draw {amount} from the savings this year, before tax.")
            if client.is_taxed
            else marked("Draw {amount} from the savings this year."),
            amount=money(draw),
        )


def _securing(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client, guarantees, money = plan.client, plan.ledger.guarantees, formatter.money
    if guarantees.reserve > 0:
        yield tr(
            "Keep {amount} in safe investments, for the expenses.", amount=money(guarantees.reserve)
        )
    if guarantees.annuity.any():
        yield tr(
            "Ask for a quote for an indexed life annuity of up to {amount} a year from {age}, to "
            "top the income before tax up to {floor}. The plan allows {price} for it.",
            amount=money(guarantees.annuity.max()),
            age=client.age + int(guarantees.annuity.any(axis=0).argmax()),
            floor=formatter.exact_money(client.income_floor),
            price=money(guarantees.floor_price),
        )
    if guarantees.cover_price > 0:
        yield tr(
            "Ask for a quote for life cover of {amount}. The plan allows one premium of {price}.",
            amount=formatter.exact_money(client.death_sum_amount),
            price=money(guarantees.cover_price),
        )


def _holding(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    shares = zip(plan.client.assumptions.asset_names, plan.allocation[0], strict=True)
    holdings = [
        tr(
            _HOLDINGS.get(name, marked("{amount} in {asset} ({share})")),
            amount=formatter.money(plan.invested[0] * np.round(share, 9)),
            asset=name.lower() if name[1:].islower() else name,
            share=formatter.percent(share),
        )
        for name, share in shares
        if share >= _NOTABLE_SHARE and plan.invested[0] > 0
    ]
    invested = [
        each.contract.product
        for each in (plan.statements if isinstance(plan, AccountsPlan) else ())
        if each.kept[0] and not each.contract.is_reserve
    ]
    several = len(invested) > 1 and not any(each.holds_only_stocks for each in invested)
    if holdings:
        yield tr(
            marked("Hold {holdings}, counting this year's contributions.")
            if plan.ledger.premiums[ALL, 0]
            else marked("Hold {holdings}."),
            holdings=tr_list(holdings),
        ) + several * (" " + tr("Use the same mix in every account."))


def _providing_for_death(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client, money = plan.client, formatter.money
    if client.keeps_the_pot or not (isinstance(plan, PotPlan) and plan.invested[0]):
        return
    if client.has_partner:
        # Translators: a name may be "the client", so make it a subject.
        yield tr(
            "Ask the insurer to leave {partner} savings of {partners} if {client} dies this year, "
            "and {client} {own} if {partner} does.",
            client=client.names[0],
            partner=client.names[1],
            own=money(plan.invested_for(CLIENT_ALONE).p50[0]),
            partners=money(plan.invested_for(PARTNER_ALONE).p50[0]),
        )
    if plan.spreads.to_heirs.p50[0] > 0:
        yield tr(
            marked("Ask the insurer to pay the heirs {amount} if both die this year.")
            if client.has_partner
            else marked("Ask the insurer to pay your heirs {amount} if you die this year."),
            amount=money(plan.spreads.to_heirs.p50[0]),
        )
