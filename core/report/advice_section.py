"""The adviser's own words, and what the client said about risk."""

from core.household.client import Client
from core.household.risk_questions import NOT_A_TEST, Attitude
from core.report import blocks
from core.report.blocks import Block
from core.text.formatting import Formatter


def advice_section(client: Client, formatter: Formatter) -> list[Block]:
    parts = {
        "Why we advise this": client.advice_reasons.strip(),
        "Notes from your adviser": client.advice_notes.strip(),
        "Your attitude to risk": _attitude(client, formatter),
        "What you can afford to lose": _capacity(client, formatter),
    }
    section: list[Block] = []
    for title, text in parts.items():
        if text:
            section += [blocks.heading(title, starts_section=not section), blocks.paragraph(text)]
    return section


def _attitude(client: Client, formatter: Formatter) -> str:
    if not (attitude := Attitude.of(client.risk_answers)):
        return ""
    return (
        f"You chose between sure incomes and gambles. {attitude.in_words(formatter)} The plan "
        f"uses {formatter.number(client.risk_aversion, 1)}, on a scale from 1 (bold) to 20 (very "
        f"cautious). {NOT_A_TEST}"
    )


def _capacity(client: Client, formatter: Formatter) -> str:
    if not client.essential_spending:
        return ""
    need = f"Your essential spending is {formatter.exact_money(client.essential_spending)} a year."
    if client.income_floor >= client.essential_spending:
        return f"{need} The plan's income floor secures it."
    return f"{need} The plan has no income floor that high, so check it against the bad case."
