"""The part of a report that says which of a country's rules were used, and which were not."""

from core.assumptions.countries.catalogue import COUNTRIES
from core.household import career
from core.household.client import Client
from core.report import blocks
from core.report.blocks import Block
from core.text.translation import marked, tr, tr_list, tr_shipped

_SAME_TAX = marked("Other savings bear the same tax on returns.")


def rules_section(client: Client) -> list[Block]:
    if not client.country:
        return []
    rules = client.rules
    sentences = [
        *(
            tr("The state pension of {name} starts at {age}.", name=name, age=age)
            for name, person in zip(client.names, client.people, strict=False)
            if (age := career.state_pension_age(person)) > person.age
        ),
        tr("Amounts in the rules are level in today's money, unless the law freezes them in cash."),
        tr(
            "Pay is taxed like a pension: social contributions, allowances for work and relief "
            "on contributions are left out."
        ),
        *map(tr, rules.left_out),
        *map(
            tr,
            rules.left_out_of_accounts
            if client.accounts
            else (_SAME_TAX, *rules.left_out_of_one_pot),
        ),
    ]
    if client.income_tax_bands is not None:
        sentences.insert(0, tr("The bands that were entered take the place of the income tax."))
    if unconfirmed := [tr_shipped(topic.title) for topic in rules.topics if not topic.confirmed]:
        sentences.append(tr("Unconfirmed: {topics}.", topics=tr_list(unconfirmed)))
    sentences += [
        tr("{topic}. Source: {source}.", topic=tr_shipped(topic.title), source=topic.source.in_full)
        for topic in rules.topics
    ]
    title = tr(
        "{country}: the rules of {year}",
        country=tr(COUNTRIES[client.country].title),
        year=rules.tax_year,
    )
    return [blocks.heading(title), blocks.fine_print(sentences)]
