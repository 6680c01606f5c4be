"""What each account is called, so that no two share a name."""

from collections import Counter
from collections.abc import Sequence

from core.household.client import Client
from core.plan.accounts import AccountsPlan
from core.plan.ledger.contracts import Contract
from core.plan.statements import Statement
from core.text.translation import tr


def names_of(client: Client, contracts: Sequence[Contract], *, briefly: bool = False) -> list[str]:
    """In a couple, with the owner's. `briefly`, it starts with whose it is, and may be cut."""
    roles = (tr("Client"), tr("Partner"))
    owners = (client.name.strip() or roles[0], client.partner_name.strip() or roles[1])
    titles = [(each.title, each.person) for each in contracts]
    alike, seen, names = Counter(titles), Counter[tuple[str, int]](), []
    for each, (title, person) in zip(contracts, titles, strict=True):
        seen[title, person] += 1
        own = f"{title} {seen[title, person]}" if alike[title, person] > 1 else title
        if client.has_partner and not each.is_reserve:
            own = f"{roles[person]}: {own}" if briefly else f"{own} ({owners[person]})"
        names.append(own)
    return names


def in_use(plan: AccountsPlan, *, briefly: bool = False) -> list[tuple[str, Statement]]:
    """The accounts that ever hold anything in the median case, with their names."""
    used = [
        each
        for each in plan.statements
        if each.balance.any() or each.kept.any() or each.moved.any()
    ]
    names = names_of(plan.client, [each.contract for each in used], briefly=briefly)
    return list(zip(names, used, strict=True))
