"""The risks of each kind of product that a plan uses."""

from collections.abc import Iterator

from core.plan.accounts import AccountsPlan
from core.plan.ledger.contracts import Contract
from core.plan.result import LifetimePlan
from core.plan_view.choices import takes_a_lump_sum
from core.text.translation import marked, tr, tr_list

Risks = tuple[str, list[str]]
"""The product's name, and sentences."""
# The five that the FCA's COBS 9.4.10G lists.
_OF_DRAWDOWN = (
    marked("Drawing wears down the fund, which can run out."),
    marked("Returns may be lower than those shown here."),
    marked("Annuity rates may be worse if you buy one later."),
    marked("The income may not last at this level, above all if you draw more."),
    marked("Draws can be taxed, and a large one may take you into a higher band."),
)
_OF_AN_ANNUITY = (
    marked("It cannot be undone or cashed in."),
    marked("An early death may give back far less than was paid."),
    marked("Rates change, and so does the fund until the day that you buy."),
    marked("It depends on the insurer staying solvent, and counts against means-tested benefits."),
)
_OF_A_LEVEL_ANNUITY = marked("It does not keep up with prices, so it buys less each year.")
_OF_A_LIFELONG_PENSION = (
    marked("It pays for life, but the amount is not guaranteed: it follows the markets."),
    marked("It also falls if people come to live longer than the insurer expects."),
    marked("It cannot be cashed in or moved back."),
    marked("On death, what is not covered goes to the other policyholders."),
)
_OF_ITS_COVER = (
    marked(
        "Once it pays, cover is sold as a guarantee period or a spouse's pension. The plan takes "
        "that to be worth the share of the balance that it names, at cost: compare the quote. "
        "New cover may need evidence of health."
    ),
)
_OF_INSTALMENTS = (
    marked("Each instalment is the balance over the years left, so it follows the markets."),
    marked("They end with the term, however long you live."),
    marked("Once begun, they cannot be stopped, and no more can be drawn in an emergency."),
)
_OF_A_BRIDGE = (
    marked("It needs the end of work, 20 years of state contributions and 5 in a fund."),
    marked("What it pays is no longer there for the later years."),
    marked("The pension age may come some months after that birthday: keep cash for them."),
)
_OF_A_LUMP_SUM = (
    marked("It cannot be put back."),
    marked("Outside the pension its returns may be taxed, and it can count against benefits."),
)
_OF_OTHER_SAVINGS = (marked("What is invested can fall in value, and pays only while it lasts."),)
_OF_THE_RESERVE = (
    marked("It is spent last. The plan takes it to keep up with prices, which it may not."),
)


def product_risks(plan: LifetimePlan) -> Iterator[Risks]:
    client, ledger = plan.client, plan.ledger
    if isinstance(plan, AccountsPlan):
        yield from _of_the_accounts(plan)
    elif plan.invested.any() and client.product == "drawdown":
        yield _named(tr("Drawdown"), (*_OF_DRAWDOWN, *client.rules.on_drawdown))
    elif plan.invested.any():
        yield _named(tr("Lifelong pension"), _OF_A_LIFELONG_PENSION)
    if ledger.annuity or ledger.guarantees.annuity.any():
        is_level = ledger.annuity and client.purchase_indexation < 1
        on_prices = (_OF_A_LEVEL_ANNUITY,) if is_level else client.rules.on_indexed_annuities
        yield _named(tr("Life annuity"), (*_OF_AN_ANNUITY, *on_prices))
    if isinstance(plan, AccountsPlan) and client.rules.on_older_contracts and _has_last_ages(plan):
        yield _named(tr("Older contracts"), client.rules.on_older_contracts)
    if plan.lump_sum.p50:
        yield _named(tr("Lump sum"), _OF_A_LUMP_SUM)
    if client.cash_reserve:
        yield _named(tr("Cash reserve"), _OF_THE_RESERVE)


def _of_the_accounts(plan: AccountsPlan) -> Iterator[Risks]:
    titles: dict[tuple[str, ...], dict[str, None]] = {}
    for each in plan.statements:
        if each.pays and not each.contract.is_reserve:
            titles.setdefault(_risks_of(each.contract), {})[each.contract.product.shown_title] = (
                None
            )
    for risks, products in titles.items():
        names, more = tr_list(list(products)), tuple[str, ...]()
        if risks is _OF_DRAWDOWN:
            names, more = tr("Drawdown: {products}", products=names), plan.client.rules.on_drawdown
        elif risks is _OF_A_LIFELONG_PENSION and any(
            e.account.cover for e in plan.ledger.contracts
        ):
            more = _OF_ITS_COVER
        yield _named(names, (*risks, *more))


def _has_last_ages(plan: AccountsPlan) -> bool:
    waiting = (each for each in plan.ledger.contracts if each.place and not each.payout.has_begun)
    return any(
        e.product.has_earliest_age and plan.client.rules.latest_age(e.payout) for e in waiting
    )


def _risks_of(contract: Contract) -> tuple[str, ...]:
    if contract.product.bridges_to_pension_age:
        return _OF_A_BRIDGE
    by_kind = {"lifelong": _OF_A_LIFELONG_PENSION, "instalments": _OF_INSTALMENTS}
    usual = _OF_DRAWDOWN if contract.product.is_pension else _OF_OTHER_SAVINGS
    return by_kind.get(contract.kind, usual)


def _named(name: str, risks: tuple[str, ...]) -> Risks:
    return name, list(map(tr, risks))


def can_be_undone(plan: LifetimePlan) -> str:
    """In a few words, by the weightiest step that cannot."""
    client = plan.client
    if plan.ledger.annuity:
        return tr("No: annuity")
    if not isinstance(plan, AccountsPlan):
        return tr("Yes") if client.keeps_the_pot else tr("No")
    paying = [each.contract for each in plan.statements if each.pays]
    if any(each.source is not None and each.kind == "lifelong" for each in paying):
        return tr("No: move")
    if by_rule := [each for each in paying if each.pays_by_rule]:
        return tr("No") if all(each.payout.has_begun for each in by_rule) else tr("No, once begun")
    if not plan.lump_sum.p50:
        return tr("Yes")
    return tr("No: lump sum") if takes_a_lump_sum(client) else tr("Mostly")
