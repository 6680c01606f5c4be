"""The client as the papers' own methods see them, and what that leaves out."""

from core.household.client import Client
from core.household.members import PARTNER_INPUTS
from core.text.translation import tr, tr_list

_MOST_OF_A_YEAR = 11 / 12
_BEYOND_ONE_LIFE = (
    *PARTNER_INPUTS,
    "accounts",
    "flows",
    "free_savings",
    "contribution_end_age",
    "bequest_threshold",
    "purchase_share",
    "drawing",
    "date_of_birth",
    *("recommend", "legacy", "cash_reserve", "stock_ceiling", "stock_ceiling_rise"),
)


def one_life(client: Client) -> Client:
    """One person with one pot and no income tax, in the pooled contract or plain drawdown."""
    changes = {name: Client.model_fields[name].default for name in _BEYOND_ONE_LIFE}
    changes["savings"] = client.pension_savings
    if client.accounts:
        changes |= {"product": "pooled", "death_sum": "optimal", "payout_years": None}
    if client.legacy is not None:
        changes["bequest_years"] = 0.0
    if _draws_down(client):
        changes |= {"product": "pooled", "death_sum": "savings"}
    if client.is_taxed:
        changes["income_tax_bands"] = ()
    return client.model_copy(update=changes)


def _draws_down(client: Client) -> bool:
    """With accounts, unless most of the client's pensions are for life."""
    if not client.accounts:
        return client.product == "drawdown"
    own = [each for each in client.accounts if client.is_own_pension(each)]
    pooled = sum(each.balance for each in own if each.product(client.country).kind == "lifelong")
    return 2 * pooled <= client.pension_savings


def left_out(client: Client, *, heirs: bool = True) -> str:
    """A sentence to stand beside the method's figure, if one is needed.

    Without `heirs`, the method does not claim to follow the wishes for them.
    """
    wish = heirs and client.wanted_bequest_years > 0 and client.legacy is None
    parts = {
        tr("the partner"): client.has_partner,
        tr("other incomes and costs"): client.flows,
        tr("savings outside the pension"): client.free_savings
        or any(
            each.balance and not each.product(client.country).is_pension for each in client.accounts
        ),
        tr("each product's own rules and fee"): client.accounts,
        tr("the early end of contributions"): client.paying_years < client.working_years,
        tr("the months since the last birthday"): client.first_year < _MOST_OF_A_YEAR,
        tr("the annuity"): client.purchase_share,
        tr("the advised choices"): client.recommend,
        tr("the ceiling on stocks"): client.recommend or client.stock_ceiling is not None,
        tr("the cash reserve"): client.recommend or client.cash_reserve,
        tr("the legacy"): heirs and client.legacy,
        tr("the chosen income"): client.drawing == "amount",
        tr("income tax"): client.is_taxed,
        tr("the means test"): client.rules.has_means_test and client.state_pension is None,
        tr("the wish for heirs"): wish and _draws_down(client),
        tr("the income that comes before heirs"): wish
        and not _draws_down(client)
        and client.bequest_threshold != 0,
    }
    missing = [part for part, entered in parts.items() if entered]
    sentence = tr(
        "This method is for one person with one pot. It leaves out {parts}.", parts=tr_list(missing)
    )
    return sentence if missing else ""
