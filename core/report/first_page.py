"""The first page of a client's report, which stands alone."""

from core.advice.advised import wording as advice
from core.advice.advised.model import Advised
from core.advice.advised.presenter import why
from core.advice.annuity_choice.model import break_even_rate
from core.advice.stress_tests import presenter as stress_tests
from core.advice.stress_tests.model import StressTests
from core.plan.result import LifetimePlan
from core.plan_view import annuity_wording, cautions, death_wording, wording
from core.plan_view.steps import steps
from core.presentation.result import Presentation
from core.report import blocks
from core.report.blocks import Block
from core.text.formatting import Formatter
from core.text.translation import marked, tr

_CHART_HEIGHT = 140
_MONEY_TERMS = {
    "today": marked("Amounts are in today's money. They are projections, not promises."),
    "future": marked("Amounts are in future money. They are projections, not promises."),
}


def first_page(
    advised: Advised,
    answers: dict[str, Presentation],
    stressed: StressTests,
    formatter: Formatter,
) -> list[Block]:
    """`answers` has the plan's, and those of the printed sections."""
    shown, plan, client = answers["lifetime-plan"], advised.plan, advised.plan.client
    on_the_income = [
        *wording.on_a_chosen_income(plan, formatter),
        *wording.on_the_income(plan, formatter),
        *(advice.on_the_target(plan, formatter) if client.recommend else ()),
        *wording.on_later_expenses(plan, formatter),
        *wording.on_the_windfalls(plan, formatter),
        tr(_MONEY_TERMS[client.money_terms]),
    ]
    things_to_do = steps(plan, _annuity(plan, formatter), formatter)
    if not client.recommend and (options := answers.get("options")):
        things_to_do.append(
            tr("Weigh the alternatives under Options. {verdict}", verdict=options.headline)
        )
    if not client.recommend and (comparison := answers.get("comparison")):
        on_the_income.insert(-1, comparison.headline)
    risks = [
        *stress_tests.on_a_crash(stressed, formatter),
        stress_tests.headline(stressed, formatter),
        *cautions.on_the_risk(plan, formatter),
    ]
    on_death = [*advice.on_the_legacy(advised, formatter), *death_wording.on_death(plan, formatter)]
    reasons = [*advice.the_rest_of_the_advice(plan, formatter), *why(advised, formatter)]
    return [
        *(
            [
                blocks.heading(tr("Our advice")),
                blocks.lead(shown.lead),
                blocks.paragraph(" ".join(reasons)),
            ]
            if shown.lead
            else []
        ),
        blocks.heading(tr("Your income in retirement")),
        blocks.lead(shown.headline),
        blocks.paragraph(" ".join(on_the_income)),
        blocks.charts(shown.charts[:1], formatter, _CHART_HEIGHT),
        *_part(tr("What to do now"), blocks.numbered(things_to_do), bool(things_to_do)),
        *_part(
            tr("What could go wrong"), blocks.paragraph(" ".join(risks)), bool(plan.invested.any())
        ),
        *_part(tr("On death"), blocks.paragraph(" ".join(on_death)), bool(on_death)),
        blocks.warnings(shown.warnings),
    ]


def _part(title: str, body: Block, has_content: bool) -> list[Block]:
    return [blocks.heading(title), body] if has_content else []


def _annuity(plan: LifetimePlan, formatter: Formatter) -> str:
    is_for_later = plan.client.recommend and plan.client.decides_later
    if is_for_later or not (annuity := plan.ledger.annuity):
        return ""
    instruction = annuity_wording.instruction(plan, break_even_rate(plan), formatter)
    return f"{instruction} {annuity_wording.on_the_price(plan.client, annuity, formatter)}"
