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
            and not (client.has_full_rules and person.date_of_birth)
        ),
        tr("Amounts in the rules are level in today's money, unless the law freezes them in cash."),
        *map(tr, rules.left_out_in_full if client.has_full_rules else rules.left_out_before),
        *map(tr, rules.left_out),
        *map(
            tr,
            rules.left_out_of_accounts
            if client.accounts
            else (_SAME_TAX, *rules.left_out_of_one_pot),
        ),
    ]
    employees = [each for each in client.people if each.salary and not each.self_employed]
    if client.has_full_rules and any(
        each.paying_years and each.own_contribution_rate for each in employees
    ):
        sentences.append(
            tr(
                "All that is paid in is taken off the salary, the employer's part too. Where that "
                "part comes on top of the salary, the pay here is a little too low."
            )
        )
    if client.income_tax_bands is not None:
        sentences.insert(0, tr("The bands that were entered take the place of the income tax."))
    if earlier := rules.carried_forward(client.tax_year):
        sentences.append(
            tr(
                "The latest known figures are carried forward, in today's money, for: {topics}.",
                topics=tr_list(earlier),
            )
        )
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
