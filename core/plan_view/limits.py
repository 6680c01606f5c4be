"""Where a plan breaks a rule of the country's products."""

from core.assumptions.countries.facts import Choices
from core.household import career
from core.household.members import PARTNER, PARTNER_INPUTS
from core.plan.ledger.one_pot import Ledger
from core.text.formatting import Formatter
from core.text.translation import tr


def queries(ledger: Ledger, formatter: Formatter) -> dict[str, str]:
    """By input. The term and the product are the household's, so they are judged on the client."""
    client, taxation = ledger.client, ledger.taxation
    found: dict[str, str] = {}
    if not client.country:
        return found
    for index, (person, saver) in enumerate(zip(client.people, taxation.savers, strict=True)):
        choices = Choices(
            is_pooled=not client.keeps_the_pot,
            annuity_share=client.purchase_share,
            annuity_rate=1 / career.annuity_price(person),
            contribution=bool(person.paying_years) * person.own_contribution_rate * person.salary,
            free_share=float(taxation.lump_sums[-1]),
        )
        for name, reason in client.rules.queries(saver, choices, formatter):
            if index and PARTNER + name in PARTNER_INPUTS:
                found[PARTNER + name] = tr("For the partner: {reason}", reason=reason)
            elif not index or name == "lump_sum_share":
                found.setdefault(name, reason)
    return found
