"""What to do with each account: a few lines of words, each with this year's amount."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from core.assumptions.countries.catalogue import products_of
from core.household.client import Client
from core.household.members import YEARS_OF_ADVICE
from core.plan.accounts import AccountsPlan
from core.plan.ledger.account_rows import largest_lump_sum
from core.plan.ledger.contracts import Contract, years_overdue
from core.plan.solver.accounts import layout_kernels as at
from core.plan.statements import Statement
from core.plan_view import annuity_wording
from core.plan_view.accounts.names import titles_of
from core.plan_view.ages import is_for_later
from core.text.dates import in_words
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_count

COMES, STAYS, GOES = 1, 0, -1
_NEARLY_ALL, _ROUNDING = 0.9, 1.01
_WORTH_AN_ACCOUNT = 0.02
"""Of a year's spending."""


@dataclass(frozen=True)
class Line:
    words: str
    amount: int | None = None
    way: int = STAYS
    """Whether the amount adds to what there is to spend, or takes from it."""


@dataclass(frozen=True)
class Actions:
    account: str
    owner: int | None
    value: float | None
    """None for what is still to be opened."""
    lines: list[Line]


def actions(plan: AccountsPlan, formatter: Formatter) -> list[Actions]:
    """By owner, with what belongs to the household last."""
    shown = [
        each
        for each in plan.statements
        if (each.balance[0] or each.kept[0] or each.moved[0] or each.paid_in.any())
        and not each.contract.is_reserve
    ]
    titles = titles_of([each.contract for each in shown])
    rows = [
        Actions(
            title,
            each.contract.person,
            each.contract.account.balance if each.contract.place else None,
            _joined(list(_for(plan, each, formatter))),
        )
        for title, each in zip(titles, shown, strict=True)
        if not _is_small_change(plan, each)
    ]
    left_over = sum(each.kept[0] for each in shown if _is_small_change(plan, each))
    return [
        *sorted(rows, key=lambda each: each.owner or 0),
        *_the_annuity(plan, formatter),
        *_the_reserve(plan, round(left_over), formatter),
    ]


def _joined(lines: list[Line]) -> list[Line]:
    """Words without an amount run on from the line before."""
    joined = lines[:1]
    for line in lines[1:]:
        if line.amount is None:
            joined[-1] = replace(joined[-1], words=f"{joined[-1].words} {line.words}")
        else:
            joined.append(line)
    return joined


def _is_small_change(plan: AccountsPlan, statement: Statement) -> bool:
    """Too little to open an account for."""
    is_new = not (statement.contract.place or statement.contract.product.is_pension)
    return (
        is_new
        and not statement.paid_in.any()
        and statement.kept[0] < _WORTH_AN_ACCOUNT * plan.spending.p50[0]
    )


def _the_annuity(plan: AccountsPlan, formatter: Formatter) -> Iterator[Actions]:
    client, annuity = plan.client, plan.ledger.annuity
    if not annuity or is_for_later(client):
        return
    terms, income = annuity_wording.terms(client, formatter), plan.annuity_income.p50[annuity.year]
    if annuity.year:
        first = tr(
            "It should pay about {amount} a year before tax.", amount=formatter.money(income)
        )
        line = Line(" ".join([first, *terms]))
    else:
        first = tr("Compare quotes. It should pay this much a year, before tax.")
        line = Line(" ".join([first, *terms]), round(income), COMES)
    owner = None if plan.ledger.partners_annuity else annuity.owner
    yield Actions(tr("Life annuity"), owner, None, [line])


def _the_reserve(plan: AccountsPlan, left_over: int, formatter: Formatter) -> Iterator[Actions]:
    client, today = plan.client, round(plan.today(at.IN_RESERVE))
    missing = today - round(sum(kept_as_reserve(plan, each) for each in plan.statements))
    later, lines = plan.paths.typical[at.IN_RESERVE, client.payout_year], []
    if later > _NEARLY_ALL * (wanted := client.cash_reserve or 0):
        later = wanted
    if missing > 0:
        lines.append(Line(tr("Set aside for emergencies, in the bank."), missing, GOES))
    if client.payout_year and later > today + 1:
        words = tr(
            "From {age}, keep {amount} in the bank for emergencies.",
            age=client.age + client.payout_year,
            amount=formatter.money(later * (1 + 1e-9)),
        )
        lines.append(Line(words))
        if not today:
            lines.append(Line(tr("Until then, keep a buffer outside this plan.")))
    if left_over:
        lines.append(Line(tr("Keep what is left over in the bank."), left_over, GOES))
    if lines:
        yield Actions(tr("Cash reserve"), None, None, _joined(lines))


def kept_as_reserve(plan: AccountsPlan, statement: Statement) -> float:
    """Bank accounts fill it first, each in proportion."""
    if statement.contract.kind != "cash" or not statement.balance[0]:
        return 0.0
    in_the_bank = sum(each.balance[0] for each in plan.statements if each.contract.kind == "cash")
    return float(statement.balance[0] * min(plan.today(at.IN_RESERVE) / in_the_bank, 1.0))


def _for(plan: AccountsPlan, statement: Statement, formatter: Formatter) -> Iterator[Line]:
    contract, client = statement.contract, plan.client
    reserve = round(kept_as_reserve(plan, statement))
    if reserve:
        yield Line(tr("Keep as the cash reserve, for emergencies."), reserve)
    if statement.paid_in[0]:
        yearly = statement.paid_in[0] / client.first_year_of(client.people[contract.person])
        words = (
            tr("Contributions go here.") if contract.place else tr("Open one, for contributions.")
        )
        if contract.place and _is_one_of_several(plan, contract):
            words = tr("Contributions are taken to go here; another split was not weighed.")
        yield Line(words, round(yearly))
    elif statement.paid_in.any() and not contract.place:
        age = client.people[contract.person].age + int((statement.paid_in > 0).argmax())
        yield Line(tr("From {age}, contributions above the yearly limit go to a new one.", age=age))
        return
    if lump_sum := round(statement.lump_sum[0]):
        is_taxed = plan.today(at.LUMP_TAX) >= 1
        words = tr("Take a lump sum, before tax.") if is_taxed else tr("Take as tax-free cash.")
        yield Line(words, lump_sum, COMES)
    if price := round(statement.for_annuities[0]):
        yield Line(tr("Buy a life annuity. This cannot be undone."), price)
    if statement.moved[0] > 0:
        yield Line(_the_move(plan, statement, formatter), round(statement.moved[0]))
    if payment := round(statement.payment[0]) - reserve:
        yield Line(_the_payment(plan, statement, payment, formatter), abs(payment), _way(payment))
    elif contract.kind != "cash" and not (lump_sum or price or statement.moved[0]):
        yield from [Line(tr("Take nothing this year."))] * (not statement.paid_in[0])
    if contract.kind == "cash" and (rest := round(statement.kept[0])):
        yield Line(tr("Move to an investment account, in the mix below."), rest)
    if not is_for_later(client):
        yield from map(Line, _later(plan, statement, formatter))
    yield from map(Line, _limits(plan, statement, formatter))


def _is_one_of_several(plan: AccountsPlan, contract: Contract) -> bool:
    """Of its owner's pensions of different kinds, with no split entered."""
    own = [e for e in plan.ledger.contracts if e.place and e.person == contract.person]
    kinds = {each.product.kind for each in own if each.product.is_pension} - {"crystallised"}
    return len(kinds) > 1 and all(each.account.contribution_share is None for each in own)


def _way(payment: int) -> int:
    return COMES if payment > 0 else GOES


def _the_payment(
    plan: AccountsPlan, statement: Statement, payment: int, formatter: Formatter
) -> str:
    contract = statement.contract
    if payment < 0:
        return tr("Put in.") if contract.place else tr("Open one, and put in.")
    if contract.pays_by_rule:
        return _by_its_rule(contract)
    if not contract.product.is_pension:
        is_taxed = contract.kind == "taxable" and plan.client.country
        return tr("Take out. Check the tax on any gain.") if is_taxed else tr("Take out.")
    if free := round(statement.tax_free_today):
        return tr(
            "Draw, before tax. Of this, {free} is tax-free.", free=formatter.exact_money(free)
        )
    return tr("Draw, before tax.")


def _by_its_rule(contract: Contract) -> str:
    payout = contract.payout
    if contract.kind == "lifelong":
        return (
            tr("It goes on paying for life (before tax).")
            if payout.has_begun
            else tr("Start its payments for life (before tax).")
        )
    if payout.has_begun:
        return tr_count(
            "It makes its last payment (before tax).",
            "It goes on paying, for {count} years (before tax).",
            payout.years or 1,
        )
    return tr_count(
        "Have it paid out (before tax).",
        "Start instalments over {count} years (before tax).",
        payout.years or 1,
    )


def _the_move(plan: AccountsPlan, statement: Statement, formatter: Formatter) -> str:
    contracts = plan.ledger.contracts
    target = next(
        e for e in contracts if e.source is not None and contracts[e.source] is statement.contract
    )
    year, cover = target.opens, target.account.cover
    sentences = [
        tr(
            marked("At {age}, move {share} of it, about {amount}, to a new {target}.")
            if year
            else marked("Move {share} of it to a new {target}."),
            age=target.payout.age,
            share=formatter.percent(target.account.moved_share or 0),
            amount=formatter.money(statement.moved[year]),
            target=target.product.shown_title,
        )
    ]
    if year:
        [paid] = (each.payment[year] for each in plan.statements if each.contract is target)
        sentences.append(
            tr(
                marked("That pays about {amount} a year for life, before tax.")
                if target.kind == "lifelong"
                else marked("That pays about {amount} a year until the pension age, before tax."),
                amount=formatter.money(paid),
            )
        )
    if target.kind == "lifelong":
        sentences.append(_the_cover(cover, formatter) if cover else tr("It pays nothing on death."))
        sentences.append(
            tr("Decide on it only then.")
            if year > YEARS_OF_ADVICE
            else tr("This cannot be undone.")
        )
    return " ".join(sentences)


def _the_cover(share: float, formatter: Formatter) -> str:
    return tr("Ask for cover on death worth {share} of it.", share=formatter.percent(share))


def _later(plan: AccountsPlan, statement: Statement, formatter: Formatter) -> Iterator[str]:
    """Ages are the owner's."""
    contract, client, money = statement.contract, plan.client, formatter.money
    age, year = contract.payout.age, contract.opens
    is_to_open = 0 < year < plan.years
    if statement.moved[1:].max(initial=0.0) > 0:
        yield _the_move(plan, statement, formatter)
    if is_to_open and (lump_sum := statement.lump_sum[year]):
        share = plan.typically(at.LUMP_TAX)[year] / plan.typically(at.LUMP_SUM)[year]
        yield tr(
            marked("At {age}, take a lump sum of about {amount}, of which tax leaves {left}.")
            if share > 1e-6
            else marked("At {age}, take about {amount} as tax-free cash."),
            age=age,
            amount=money(lump_sum),
            left=money(lump_sum * (1 - share)),
        )
        if client.lump_sum_use != "spent":
            yield tr("It joins the other savings.")
    if (bought := int(statement.for_annuities.argmax())) > 0:
        yield from _a_later_annuity(plan, statement, bought, formatter)
    if not (is_to_open and statement.pays):
        return
    if year > client.payout_year and contract.product.is_pension and not client.recommend:
        yield from _earlier_products(client, contract)
    if (
        age > client.people[contract.person].payout_age
        and contract.can_buy_annuity
        and not (contract.account.from_age or statement.moved.any())
    ):
        window = list(client.rules.on_an_earlier_window(contract.payout))
        yield from window or [tr("The law lets it pay only from {age}.", age=age)]
    if not contract.pays_by_rule:
        first, second = np.append(statement.payment[year:], 0.0)[:2].clip(0.0)
        if (
            min(first, second) >= _WORTH_AN_ACCOUNT * plan.spending.p50[year] > 0
            and contract.product.has_earliest_age
        ):
            yield tr(
                "From {age}, draw as needed: about {first} in the first year and {second} in the "
                "next, before any tax.",
                age=age,
                first=money(first),
                second=money(second),
            )
    elif statement.payment[year] > 0:
        yield _a_later_start(statement, money(statement.payment[year]))


def _a_later_start(statement: Statement, amount: str) -> str:
    payout = statement.contract.payout
    if statement.contract.kind == "lifelong":
        return tr(
            "From {age} it pays for life: about {amount} a year before tax.",
            age=payout.age,
            amount=amount,
        )
    if statement.moved.any():
        return tr_count(
            "At {age} the rest pays about {amount} before tax.",
            "From {age} the rest pays for {count} years: at first about {amount} before tax.",
            payout.years or 1,
            age=payout.age,
            amount=amount,
        )
    return tr_count(
        "At {age} it pays about {amount} before tax.",
        "From {age} it pays for {count} years: at first about {amount} a year before tax.",
        payout.years or 1,
        age=payout.age,
        amount=amount,
    )


def _a_later_annuity(
    plan: AccountsPlan, statement: Statement, year: int, formatter: Formatter
) -> Iterator[str]:
    age = plan.client.people[statement.contract.person].age + year
    share = statement.for_annuities[year] / sum(e.for_annuities[year] for e in plan.statements)
    price = formatter.money(share * float(plan.purchase_price.p50))
    if year != statement.contract.opens and (cash := statement.lump_sum[year]):
        yield tr(
            "At {age}, take about {cash} as tax-free cash, and buy a life annuity with about "
            "{price}.",
            age=age,
            cash=formatter.money(cash),
            price=price,
        )
    else:
        yield tr("At {age}, buy a life annuity with about {price}.", age=age, price=price)
    yield tr("Decide on it only then.") if year > YEARS_OF_ADVICE else tr("This cannot be undone.")


def _limits(plan: AccountsPlan, statement: Statement, formatter: Formatter) -> Iterator[str]:
    contract, client, rules = statement.contract, plan.client, plan.client.rules
    is_to_cover = contract.kind == "lifelong" and contract.place and not contract.payout.has_begun
    if is_to_cover and client.recommend and contract.account.cover:
        yield _the_cover(contract.account.cover, formatter)
    if client.recommend and contract.place and years_overdue(client, contract):
        yield tr("This takes it that its payments have not begun.")
    first_day, planned = rules.first_day(contract.payout), contract.payout.day
    is_soon = contract.opens <= YEARS_OF_ADVICE and not contract.payout.has_begun
    if first_day and planned and first_day > planned and is_soon:
        yield tr("It may not pay before {date}.", date=in_words(first_day))
    year, limit = min(contract.opens, plan.years - 1), largest_lump_sum(client, contract)[0]
    if (
        not is_for_later(client)
        and statement.lump_sum[year] > _ROUNDING * limit * statement.balance[year] > 0
    ):
        yield tr("The law allows so much only from a small pot: have the fund confirm it.")
    if contract.product.holds_only_stocks and statement.kept[0]:
        yield tr("It may hold no bonds: count it towards the stocks in the mix.")
    if duty := rules.duty_owed(contract.product):
        yield tr("A duty of {rate} comes off its value first.", rate=formatter.percent(duty))
    latest = rules.latest_age(contract.payout) if contract.product.waits_for_retirement else None
    if latest and contract.opens <= YEARS_OF_ADVICE and statement.kept[0]:
        yield tr("It must be paid out by {age} at the latest.", age=latest)


def _earlier_products(client: Client, contract: Contract) -> Iterator[str]:
    """For a pension that the law keeps shut after its owner has stopped work."""
    retires, opens = client.people[contract.person].payout_age, contract.payout.age
    for product in products_of(client.country):
        if product.is_pension and contract.account.from_age is None:
            age = max(client.rules.earliest_age(replace(contract.payout, product=product)), retires)
            if age < opens:
                yield tr(
                    "For those who qualify, a part moved to {product} can pay from {age}. That "
                    "may raise the income until {later}.",
                    product=product.shown_title,
                    age=age,
                    later=opens,
                )
