"""What a plan leaves out, and what its figures do not promise."""

from collections.abc import Iterator

from core.assumptions import tax
from core.household.client import Client
from core.text.translation import marked, tr, tr_list, tr_shipped

_SAME_TAX = marked("Other savings bear the same tax on returns.")


def not_promised(client: Client) -> Iterator[str]:
    yield tr(
        "The bad case is not the worst. Near retirement, plans like this one fell below it up to "
        "half as often again in past US markets, and three times as often in Swedish ones."
    )
    if not client.chosen_income:
        yield tr(
            "The plan works only if it is followed: income is adjusted every year, downwards after "
            "poor returns, and the investments are rebalanced."
        )
    yield tr("Real products may charge more than is assumed here, or may not be on offer.")
    yield tr("Review the plan every year, and whenever your circumstances change.")


def left_out(client: Client) -> Iterator[str]:
    yield tr(
        "Salary and state pension are taken as certain, and as at least keeping pace with prices. "
        "Unemployment, illness, changes in the law, and care costs that were not entered are left "
        "out."
    )
    if client.payout_year:
        yield tr("A pension that is paid while everyone is still at work is counted as spent.")
    if client.has_partner:
        yield (
            tr("The two deaths are taken to be independent.")
            if client.accounts
            else tr(
                "The two deaths are taken to be independent, and the savings to be held as one pot."
            )
        )
    if client.accounts and client.rules.allows_free_drawing and not client.rules.has_means_test:
        yield tr(
            "Any unused tax allowance is filled from a pension first. Beyond that, pensions "
            "that can be drawn freely and other savings are drawn in proportion. Timing the "
            "draws by the tax bands may save a little more."
        )
    elif not client.accounts and (client.has_partner or client.free_savings or client.flows):
        yield tr(
            "The pots are drawn in proportion. The order of drawing is not optimised, and a "
            "better one may save tax."
        )
    yield from _by_the_rules(client) if client.country else [tr(tax.LEFT_OUT)]


def _by_the_rules(client: Client) -> Iterator[str]:
    rules = client.rules
    if client.income_tax_bands is not None:
        yield tr("The bands that were entered take the place of the income tax.")
    yield tr(
        "Amounts in the rules are level in today's money, unless the law freezes them in cash."
    )
    yield from map(tr, rules.left_out_in_full if client.has_full_rules else rules.left_out_before)
    yield from map(tr, rules.left_out)
    of_one_pot = (_SAME_TAX, *rules.left_out_of_one_pot)
    yield from map(tr, rules.left_out_of_accounts if client.accounts else of_one_pot)
    employees = [each for each in client.people if each.salary and not each.self_employed]
    if client.has_full_rules and any(
        each.paying_years and each.own_contribution_rate for each in employees
    ):
        yield tr(
            "All that is paid in is taken off the salary, the employer's part too. Where that "
            "part comes on top of the salary, the pay here is a little too low."
        )
    if earlier := rules.carried_forward(client.tax_year):
        yield tr(
            "The latest known figures are carried forward, in today's money, for: {topics}.",
            topics=tr_list(earlier),
        )
    if unconfirmed := [tr_shipped(topic.title) for topic in rules.topics if not topic.confirmed]:
        yield tr("Unconfirmed: {topics}.", topics=tr_list(unconfirmed))
