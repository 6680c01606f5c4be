"""What each account is called, so that no two share a name."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from core.household.client import Client
from core.plan.accounts import AccountsPlan
from core.plan.ledger.contracts import Contract
from core.plan.statements import Statement
from core.text.translation import tr, tr_list


def titles_of(contracts: Sequence[Contract]) -> list[str]:
    """Each names its product. One person's that are alike are numbered."""
    titles = [(_title(each), each.person) for each in contracts]
    alike, seen, numbered = Counter(titles), Counter[tuple[str, int]](), []
    for key in titles:
        seen[key] += 1
        numbered.append(f"{key[0]} {seen[key]}" if alike[key] > 1 else key[0])
    return numbered


def _title(contract: Contract) -> str:
    product = contract.product.shown_title
    if contract.source is not None:
        return tr("New {product}", product=product)
    if contract.place == "free_savings":
        return tr("Other savings (taken as {product})", product=product)
    is_named = contract.is_reserve or product.casefold() in contract.title.casefold()
    return contract.title if is_named else f"{contract.title} ({product})"


def owners(client: Client) -> tuple[str, str]:
    """For a label, where `Client.names` are for a sentence."""
    return client.name.strip() or tr("Client"), client.partner_name.strip() or tr("Partner")


def names_of(client: Client, contracts: Sequence[Contract], *, briefly: bool = False) -> list[str]:
    """In a couple, with the owner's. `briefly`, it starts with whose it is, and may be cut."""
    if not client.has_partner:
        return titles_of(contracts)
    roles, names = (tr("Client"), tr("Partner")), owners(client)
    return [
        title
        if each.is_reserve
        else f"{roles[each.person]}: {title}"
        if briefly
        else f"{title} ({names[each.person]})"
        for each, title in zip(contracts, titles_of(contracts), strict=True)
    ]


def in_a_sentence(client: Client, titles: dict[Contract, str]) -> str:
    """Such as "the SIPP", or "each one's SIPP and Ben's ISA"."""
    people: dict[str, list[str]] = defaultdict(list)
    for contract, title in titles.items():
        people[title].append(client.names[contract.person])
    if not client.has_partner:
        # Translators: a noun phrase, for {products}. It may do without an article.
        return tr_list([tr("the {product}", product=title) for title in people])
    return tr_list(
        [
            # Translators: a noun phrase, for {products}. A name may be "the client".
            tr("{name}'s {product}", name=names[0], product=title)
            if len(names) == 1
            # Translators: a noun phrase, for {products}. Each of the two has one.
            else tr("each one's {product}", product=title)
            for title, names in people.items()
        ]
    )


def in_use(plan: AccountsPlan, *, briefly: bool = False) -> list[tuple[str, Statement]]:
    """The accounts that ever hold anything in the median case, with their names."""
    used = [
        each
        for each in plan.statements
        if each.balance.any() or each.kept.any() or each.moved.any()
    ]
    names = names_of(plan.client, [each.contract for each in used], briefly=briefly)
    return list(zip(names, used, strict=True))
