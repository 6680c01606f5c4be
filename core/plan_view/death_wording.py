"""What a death leaves, and to whom, in sentences."""

from collections.abc import Iterator

from core.plan.accounts import AccountsPlan
from core.plan.one_pot import PotPlan
from core.plan.result import LifetimePlan
from core.plan.solver.lives import CLIENT_ALONE, PARTNER_ALONE
from core.plan_view.accounts import wording as account_wording
from core.plan_view.ages import shown_years
from core.plan_view.estate_wording import on_the_tax, year_of_the_highest_tax
from core.text.formatting import Formatter
from core.text.translation import marked, tr

_NOTABLE_CREDIT, _NOTABLY_MORE, _MOST_OF_IT = 0.002, 0.03, 0.8


def in_brief(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    """What the heirs keep, what is lost to an insurer, and whether the tax rises."""
    client, money = plan.client, formatter.money
    now, kept = money(plan.inheritance.p50[0]), plan.heirs_keep[shown_years(client)]
    if client.has_partner and (client.accounts or client.keeps_the_pot) and not plan.forfeit:
        yield tr("The savings pass to the survivor.")
    yield tr(
        marked("If both die this year, the heirs keep {amount} of the savings, after any tax.")
        if client.has_partner
        else marked("On a death this year, the heirs keep {amount} of the savings, after any tax."),
        amount=now,
    )
    if plan.next_years_inheritance_tax > plan.bequests.inheritance_tax.p50[0] + 1:
        yield from client.rules.coming_death_taxes(client.tax_year)
    if (least := kept[year_of_the_highest_tax(plan)]) < kept[0] - _NOTABLY_MORE:
        yield tr(
            "On a later death, tax takes up to about {rate}.",
            rate=formatter.percent(1 - least),
        )
    lost = plan.left_with_the_insurer[shown_years(client)]
    if lost.max() >= 1 and client.accounts:
        year = 0 if lost[0] >= _MOST_OF_IT * lost.max() else int(lost.argmax())
        yield tr(
            marked(
                "At {age}, about {amount} in pensions for life would go to the other "
                "policyholders, and not to the family."
            )
            if year and not client.has_partner
            else marked(
                "If both die when {client} is {age}, about {amount} in pensions for life goes to "
                "the other policyholders."
            )
            if client.has_partner
            else marked(
                "This year, {amount} in pensions for life would go to the other policyholders, and "
                "not to the family."
            ),
            client=client.names[0],
            age=client.age + year,
            amount=money(lost[year]),
        )
    elif isinstance(plan, PotPlan) and plan.forfeit > 0:
        yield _on_the_forfeit(plan, formatter)
    yield from _on_the_annuity(plan, formatter)


def on_death(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client = plan.client
    if client.has_partner:
        yield tr(
            "The figures for one alone are for a death when {client} is {age}. A survivor is taken "
            "to need {share} of what the two spend.",
            client=client.names[0],
            age=client.age + client.quoted_death_year,
            share=formatter.percent(client.survivor_need),
        )
    if isinstance(plan, AccountsPlan):
        yield from account_wording.on_death(plan, formatter)
    else:
        assert isinstance(plan, PotPlan)
        yield from _of_one_pot(plan, formatter)
    yield from _on_the_annuity(plan, formatter)


def _on_the_annuity(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client = plan.client
    if paid := plan.ledger.guarantees.floor_price + float(plan.purchase_price.p50):
        yield tr(
            marked(
                "Of the {paid} that buys an annuity, the heirs get only what is left of its "
                "guarantee."
            )
            if client.purchase_share and client.purchase_guarantee_years
            else marked("None of the {paid} that buys an annuity comes back to the heirs."),
            paid=formatter.money(paid),
        )


def _of_one_pot(plan: PotPlan, formatter: Formatter) -> Iterator[str]:
    client, money, death_sum = plan.client, formatter.money, plan.death_sum.p50[0]
    if client.has_partner:
        yield from _on_two_deaths(plan, formatter)
    elif client.product == "drawdown" and death_sum > 0:
        yield tr(
            "On a death this year, the heirs get the savings: {amount}.", amount=money(death_sum)
        )
    elif death_sum > 0:
        yield tr(
            "On a death this year, the heirs get {amount}: the death sum.", amount=money(death_sum)
        )
    if client.has_partner and client.keeps_the_pot and death_sum > 0:
        yield tr("If both die this year, the heirs get {amount}.", amount=money(death_sum))
    yield from on_the_tax(plan, formatter)
    if plan.life_cover > 0:
        yield tr(
            "Up to {cover} of what a death leaves is life cover, which the plan pays for.",
            cover=money(plan.life_cover),
        )
    if plan.forfeit > 0:
        yield _on_the_forfeit(plan, formatter)
        if client.free_savings:
            yield tr(
                "This takes the other savings of {amount} to be placed with the insurer too. Kept "
                "outside, they would be inherited, and give less income.",
                amount=formatter.exact_money(client.free_savings),
            )
    elif not client.keeps_the_pot and plan.invested.any():
        yield tr("Later, any savings beyond the death sum go to the insurer on death.")


def _on_the_forfeit(plan: PotPlan, formatter: Formatter) -> str:
    credit = plan.invested[0] - plan.kept_today
    if plan.client.has_partner:
        sentence = marked(
            "If both die this year, {forfeit} of the savings goes to the insurer. In return it "
            "adds to the savings of those who survive."
        )
    elif credit < _NOTABLE_CREDIT * plan.invested[0]:
        sentence = marked(
            "A death this year forfeits {forfeit} of the savings to the insurer. In return it "
            "adds to the savings in each year survived: little now, and more in old age."
        )
    else:
        sentence = marked(
            "A death this year forfeits {forfeit} of the savings to the insurer. In return it "
            "adds to the savings in each year survived: {credit} this year, and more later."
        )
    return tr(sentence, forfeit=formatter.money(plan.forfeit), credit=formatter.money(credit))


def _on_two_deaths(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client, money = plan.client, formatter.money
    if client.keeps_the_pot:
        yield tr("The savings pass to the survivor, and what is left of them to the heirs.")
        return
    for state, (survivor, dead) in (
        (PARTNER_ALONE, client.names[::-1]),
        (CLIENT_ALONE, client.names),
    ):
        yield tr(
            "If {dead} dies this year, {survivor} goes on with savings of {amount}.",
            dead=dead,
            survivor=survivor,
            amount=money(plan.invested_for(state).p50[0]),
        )
    if (death_sum := plan.death_sum.p50[0]) > 0:
        yield tr(
            "If both die this year, the heirs get {amount}: the death sum.", amount=money(death_sum)
        )
