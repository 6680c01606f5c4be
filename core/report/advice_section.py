"""The adviser's own words, and what the client said about risk."""

from core.household.client import Client
from core.household.risk_questions import NOT_A_TEST, Attitude
from core.plan.result import LifetimePlan
from core.report import blocks
from core.report.blocks import Block
from core.text.formatting import Formatter
from core.text.translation import marked, tr


def advice_section(plan: LifetimePlan, formatter: Formatter) -> list[Block]:
    client = plan.client
    parts = {
        tr("Why we advise this"): client.advice_reasons.strip(),
        tr("Notes from your adviser"): client.advice_notes.strip(),
        tr("Your attitude to risk"): _attitude(client, formatter),
        tr("What you can afford to lose"): _capacity(plan, formatter),
    }
    section: list[Block] = []
    for title, text in parts.items():
        if text:
            section += [blocks.heading(title), blocks.paragraph(text)]
    return section


def _attitude(client: Client, formatter: Formatter) -> str:
    if not (attitude := Attitude.of(client.risk_answers)):
        return ""
    used = tr(
        "The plan uses {aversion}, on a scale from 1 (bold) to 20 (very cautious).",
        aversion=formatter.number(client.risk_aversion, 1),
    )
    chosen = tr("You chose between sure incomes and gambles.")
    return " ".join([chosen, attitude.in_words(formatter), used, tr(NOT_A_TEST)])


def _capacity(plan: LifetimePlan, formatter: Formatter) -> str:
    client = plan.client
    if not client.essential_spending:
        return ""
    need = tr(
        "Your essential spending is {amount} a year.",
        amount=formatter.exact_money(client.essential_spending),
    )
    if client.income_floor >= client.essential_spending:
        return " ".join([need, tr("The plan's income floor secures it.")])
    reach = plan.reach_of(client.essential_spending, after_tax=False)
    verdict = tr(
        marked(
            "Until {last}, the income covers it in every simulated case, though no floor secures "
            "it."
        )
        if reach.chance == 1
        else marked(
            "In its leanest year until {last}, at {age}, the income falls short of it in {chance} "
            "of cases."
        ),
        last=reach.ages[-1],
        age=reach.binding_age,
        chance=formatter.chance(1 - reach.chance),
    )
    return f"{need} {verdict}"
