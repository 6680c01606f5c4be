"""What each account is called, so that no two share a name."""

from collections import Counter
from collections.abc import Sequence

from core.household.client import Client
from core.plan.accounts import AccountsPlan
from core.plan.ledger.contracts import Contract
from core.plan.statements import Statement
from core.text.translation import tr


def names_of(client: Client, contracts: Sequence[Contract]) -> list[str]:
    """In a couple, with the owner's."""
    owners = (client.name.strip() or tr("Client"), client.partner_name.strip() or tr("Partner"))
    titles = [(each.title, each.person) for each in contracts]
    alike, seen, names = Counter(titles), Counter[tuple[str, int]](), []
    for title, person in titles:
        seen[title, person] += 1
        own = f"{title} {seen[title, person]}" if alike[title, person] > 1 else title
        names.append(f"{own} ({owners[person]})" if client.has_partner else own)
    return names


def in_use(plan: AccountsPlan) -> list[tuple[str, Statement]]:
    """The accounts that ever hold anything in the median case, with their names."""
    used = [each for each in plan.statements if each.balance.any() or each.kept.any()]
    return list(zip(names_of(plan.client, [each.contract for each in used]), used, strict=True))
