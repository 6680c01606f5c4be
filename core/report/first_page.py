"""Page 1, which a client can act on alone."""

from collections.abc import Iterator

from core.advice.advised import wording as advice
from core.advice.advised.model import Advised
from core.advice.advised.openings import openings
from core.advice.stress_tests import wording as bad_news
from core.advice.stress_tests.model import StressTests
from core.household.plausibility import input_warnings
from core.plan.accounts import AccountsPlan
from core.plan.result import LifetimePlan
from core.plan_view import annuity_wording, death_wording, wording
from core.plan_view.accounts.actions import actions
from core.plan_view.accounts.names import owners
from core.plan_view.security import on_security
from core.plan_view.steps import beside_the_accounts, paying_in, steps
from core.presentation.result import Presentation
from core.report import blocks
from core.report.blocks import Block
from core.text.formatting import Formatter
from core.text.translation import marked, tr

_MONEY_TERMS = {
    "today": marked("Amounts are in today's money. They are projections, not promises."),
    "future": marked("Amounts are in future money. They are projections, not promises."),
}


def first_page(
    advised: Advised, shown: Presentation, stressed: StressTests, formatter: Formatter
) -> list[Block]:
    plan, income = advised.plan, shown.charts[0]
    chosen = list(wording.on_a_chosen_income(plan, formatter, with_its_cost=False))
    on_the_income = [
        *chosen[1:],
        *on_security(plan, formatter),
        *wording.on_its_course(plan, formatter),
        *(advice.on_the_target(plan, formatter) if plan.client.recommend else ()),
        *wording.on_later_expenses(plan, formatter),
        *wording.on_the_windfalls(plan, formatter),
    ]
    by_source = next((each for each in income.other_views if each.key == "sources"), income)
    on_the_inputs = input_warnings(plan.client, formatter)
    warnings = [each for each in shown.warnings if each not in on_the_inputs]
    sides = {
        tr("Why"): list(advice.why(advised, formatter)),
        tr("What could go wrong"): [
            *bad_news.on_a_crash(stressed, formatter),
            *bad_news.on_other_risks(stressed, formatter)[:1],
        ],
        tr("On death"): [
            *death_wording.in_brief(plan, formatter),
            *advice.on_the_legacy(advised, formatter),
        ],
    }
    return [
        blocks.lead(advice.we_advise(plan, formatter)),
        blocks.paragraph(" ".join(advice.the_rest_of_the_advice(plan, formatter))),
        blocks.paragraph(" ".join(on_the_income), opening=" ".join([shown.headline, *chosen[:1]])),
        blocks.filling_charts([by_source], formatter),
        blocks.heading(tr("What to do")),
        *_what_to_do(plan, formatter),
        blocks.side_by_side({title: " ".join(said) for title, said in sides.items() if said}),
        blocks.warnings([*openings(plan, formatter), *warnings]),
        blocks.note(" ".join(_how_to_read(plan))),
    ]


def _what_to_do(plan: LifetimePlan, formatter: Formatter) -> Iterator[Block]:
    if not isinstance(plan, AccountsPlan):
        annuity = annuity_wording.instruction(plan, formatter) if plan.ledger.annuity else ""
        yield blocks.numbered(steps(plan, annuity, formatter))
        return
    client, rows = plan.client, actions(plan, formatter)

    def exactly(amount: float | None) -> str:
        return "" if amount is None else formatter.exact_money(round(amount))

    def accounts(*whose: int | None) -> list[blocks.Account]:
        return [
            (row.account, exactly(row.value), [(e.words, exactly(e.amount)) for e in row.lines])
            for row in rows
            if row.owner in whose
        ]

    paying, said = list(paying_in(plan, formatter)), beside_the_accounts(plan, formatter)
    if client.has_partner:
        groups = [(owners(client)[each], paying[each], accounts(each)) for each in range(2)]
        groups.insert(0, ("", "", accounts(None)))
    else:
        groups, said = [("", "", accounts(0, None))], [*filter(None, paying), *said]
    if groups := [each for each in groups if any(each[1:])]:
        yield blocks.actions([tr("Account"), tr("Value"), tr("Action"), tr("This year")], groups)
    yield blocks.bullets(said)


def _how_to_read(plan: LifetimePlan) -> Iterator[str]:
    client = plan.client
    yield tr(_MONEY_TERMS[client.money_terms])
    yield tr("“About” is the middle outcome; 1 case in 20 is below the bad case.")
    if client.has_partner and client.partner_age != client.age:
        yield tr(
            # Translators: a name may be "the client".
            "Ages are those of {client}, except where they are about {partner} or their accounts.",
            client=client.names[0],
            partner=client.names[1],
        )
