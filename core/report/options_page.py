"""Page 3: the options that were weighed, and the risks of the advised products."""

from collections.abc import Iterator
from dataclasses import replace

from core.advice.advised.wording import instead
from core.advice.annuity_choice.model import break_even_rate
from core.advice.options import presenter
from core.advice.options.model import Option, Options
from core.advice.outlook import further_rates
from core.advice.stress_tests.model import StressTests
from core.advice.stress_tests.wording import on_other_risks
from core.plan.result import LifetimePlan
from core.plan_view import annuity_wording, cautions
from core.plan_view.choices import ways
from core.plan_view.product_risks import can_be_undone, product_risks
from core.presentation.tables import Column, Table, column
from core.report import blocks
from core.report.blocks import Block
from core.report.caveats import not_promised
from core.text.formatting import Formatter
from core.text.translation import tr, tr_list
from core.text.units import Unit

_FREER, _A_TRIFLE = ("drawdown", "term"), 0.25


def options_section(
    result: Options, runner_up: LifetimePlan | None, formatter: Formatter
) -> list[Block]:
    result = presenter.on_offer(result)
    result = replace(result, options=_distinct(result, formatter))
    if len(result.options) < 2:
        return []
    said = [*presenter.on_the_terms(result, formatter)]
    if any(each.paying_years for each in result.client.people):
        said.append(tr("They all take the contributions and the fees as entered."))
    people = range(len(result.client.people))
    if result.client.country and any(further_rates(result.client, each) for each in people):
        said.append(tr("Paying in more, within the yearly limit, brings tax relief."))
    if result.tie:
        equal = tr(
            "Of options that are about as good, we prefer the one that ties up least money for "
            "life, and then the one that changes least."
        )
        said.insert(0, equal)
    return [
        blocks.heading(tr("The options that we weighed")),
        blocks.paragraph(" ".join(said), opening=presenter.verdict(result, formatter)),
        blocks.captioned_table(_table(result, runner_up, formatter), formatter),
    ]


def _distinct(result: Options, formatter: Formatter) -> list[Option]:
    """Two ways of entering one plan have the same words, or the same worth."""
    options, seen = [], set[object]()
    for each in result.options:
        marks = {_named(each, result, formatter), round(each.sure_income, 2) or each.name}
        options += [each] * (each.is_advised or not marks & seen)
        seen |= marks
    return options


def _table(result: Options, runner_up: LifetimePlan | None, formatter: Formatter) -> Table:
    options, client = result.options, result.client

    def named(option: Option) -> str:
        words = _named(option, result, formatter)
        is_next = (
            runner_up
            and not option.is_advised
            and ways(runner_up, formatter) == ways(option.plan, formatter)
        )
        return tr("{name}: {step}", name=tr("The alternative"), step=words) if is_next else words

    def of(title: str, name: str) -> Column:
        return column(title, Unit.PROJECTED_MONEY, (getattr(option, name) for option in options))

    late = (each.plan.spending.p50[result.late_age - client.age] for each in options)
    chances = (formatter.chance(each.run_out_chance) for each in options)
    differs_now = len({formatter.money(each.heirs_now) for each in options}) > 1
    notes = [
        tr("Amounts are after tax."),
        *[tr("“One alone” is the income of whichever survivor has less.")] * client.has_partner,
        tr("“All in all” weighs every year and every case by your wishes, not only those shown."),
    ]
    return Table(
        tr("The options side by side"),
        [
            column(tr("Option"), Unit.TEXT, map(named, options)),
            of(tr("Income at {age}", age=client.ages[client.pension_year]), "first_spending"),
            column(tr("Income at {age}", age=result.late_age), Unit.PROJECTED_MONEY, late),
            of(tr("Bad case at {age}", age=result.late_age), "late_bad_case"),
            *[of(tr("One alone"), "survivor_spending")] * client.has_partner,
            *[column(tr("Savings end"), Unit.NUMBER, chances)] * bool(client.wanted_spending),
            *[of(tr("Heirs now"), "heirs_now")] * differs_now,
            of(tr("Heirs at {age}", age=result.expected_age), "heirs_later"),
            column(tr("Can it be undone?"), Unit.TEXT, (can_be_undone(e.plan) for e in options)),
            column(tr("All in all"), Unit.TEXT, (_all_in_all(each, result) for each in options)),
        ],
        " ".join(notes),
    )


def _all_in_all(option: Option, result: Options) -> str:
    if option.is_advised:
        return tr("Advised")
    if option.name == "estimate":
        return tr("Needs a quote")
    if option.name == "best_income":
        return tr("Not as wished")
    advised = next(each for each in result.options if each.is_advised)
    is_ahead = option.sure_income >= advised.sure_income
    advised_ties = advised.forfeit > option.forfeit
    # One that would win a tie must not be called equal, and the others may be.
    is_level = (
        option.name not in _FREER
        and not advised_ties
        and (option.worth or 0) > -_A_TRIFLE * (result.tie or 0)
    )
    if presenter.is_as_good(option, result):
        return tr("About as good") if is_ahead or is_level else tr("A little worse")
    return tr("Better") if is_ahead else tr("Worse")


def _named(option: Option, result: Options, formatter: Formatter) -> str:
    advised = next(each for each in result.options if each.is_advised)
    if option is advised:
        return _capitalised(tr_list(ways(option.plan, formatter)))
    if option.name == "estimate":
        return tr("Buying a life annuity with all that can buy one, at an estimated price")
    if not result.tie or option.name in ("current", "chosen_income", "best_income"):
        return presenter.title_of(option, formatter)
    chosen = ways(option.plan, formatter)
    is_alike = chosen == ways(advised.plan, formatter)
    return _capitalised(
        instead(advised.plan, option.plan, formatter) if is_alike else tr_list(chosen)
    )


def _capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]


def risks_section(plan: LifetimePlan, stressed: StressTests, formatter: Formatter) -> list[Block]:
    risks = dict(product_risks(plan))
    if annuity := risks.get(tr("Life annuity")):
        annuity += _on_the_price(plan, formatter)
    tested = [
        " ".join(cautions.on_the_risk(plan, formatter)),
        *on_other_risks(stressed, formatter)[1:],
    ]
    return [
        blocks.heading(tr("The risks of the advised products")),
        blocks.glossary({name: " ".join(each) for name, each in risks.items()}),
        blocks.heading(tr("What else could go wrong")),
        blocks.bullets([*filter(None, tested), *not_promised(plan.client)]),
    ]


def _on_the_price(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    if annuity := plan.ledger.annuity:
        yield annuity_wording.on_the_price(plan.client, annuity, formatter)
        if not plan.client.decides_later and (rate := break_even_rate(plan)):
            yield annuity_wording.on_quotes(rate, formatter)
