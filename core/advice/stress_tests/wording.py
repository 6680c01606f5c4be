"""The stress tests as a client reads them: a crash, then the largest other risk."""

from collections.abc import Iterator

import numpy as np

from core.advice.stress_tests.model import YEARS_OF_INFLATION, Stressed, StressTests
from core.plan_view.accounts.names import owners
from core.plan_view.ages import late_age
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_count

_SURVIVORS = {"client_dies": 1, "partner_dies": 0}
_SENTENCES = {
    "lower_returns": marked(
        "If returns are {returns} a year lower, the income at {age} is {after} instead of {before}."
    ),
    "cautious_returns": marked(
        "If returns are only the cautious ones, the income at {age} is {after} instead of {before}."
    ),
    "lower_mortality": marked(
        "If people live longer, with {mortality} fewer deaths a year, the income at {age} is "
        "{after} instead of {before}."
    ),
    "higher_fee": marked(
        "If fees are {fee} a year higher, the income at {age} is {after} instead of {before}."
    ),
    "pause": marked(
        "If paying in stops for up to {pause} years, the income at {age} is {after} instead of "
        "{before}."
    ),
    "inflation": marked(
        "If prices rise {inflation} a year for {years} years, the income at {age} buys {after} "
        "instead of {before}."
    ),
}


def titles_of(result: StressTests, formatter: Formatter) -> dict[str, str]:
    client, percent = result.client, formatter.percent

    def by_points(one: str, many: str, share: float) -> str:
        return tr(one if share == 0.01 else many, points=formatter.number(100 * share))

    years = min(client.stress_pause_years, max(person.paying_years for person in client.people))
    return {
        "crash": tr(
            "Stocks fall {share} at {age}",
            share=percent(client.stress_crash, 1),
            age=client.age + client.payout_year,
        ),
        "lower_returns": by_points(
            marked("Returns 1 point lower"),
            marked("Returns {points} points lower"),
            client.stress_returns,
        ),
        "cautious_returns": tr("The cautious returns"),
        "lower_mortality": tr("Mortality {share} lower", share=percent(client.stress_mortality, 1)),
        "higher_fee": by_points(
            marked("Fee 1 point higher"), marked("Fee {points} points higher"), client.stress_fee
        ),
        "pause": tr_count(
            "Nothing paid in for {count} year", "Nothing paid in for {count} years", years
        ),
        "inflation": tr(
            "Inflation of {rate} for {years} years",
            rate=percent(client.stress_inflation, 1),
            years=YEARS_OF_INFLATION,
        ),
        "client_dies": tr("{name} dies this year", name=owners(client)[0]),
        "partner_dies": tr("{name} dies this year", name=owners(client)[1]),
    }


def on_a_crash(result: StressTests, formatter: Formatter) -> Iterator[str]:
    client, plan, crash = result.client, result.plan, result.stresses["crash"]
    first, year = client.payout_year, min(client.pension_year + 1, plan.years - 1)
    lost = plan.invested[first] * plan.stock_shares[first] * client.stress_crash
    if lost < 1:
        yield tr("A crash in stocks at {age} costs nothing: none are held.", age=client.ages[first])
        return
    before, after = (formatter.money(each.spending.p50[year]) for each in (result.planned, crash))
    yield tr(
        marked("If stocks fall {fall} at {age}, the savings lose about {lost}.")
        if before == after
        else marked(
            "If stocks fall {fall} at {age}, the savings lose about {lost}, and the income at "
            "{later} is {after} instead of {before}."
        ),
        fall=formatter.percent(client.stress_crash),
        age=client.ages[first],
        lost=formatter.money(lost),
        later=client.ages[year],
        after=after,
        before=before,
    )
    if first and plan.ledger.annuity and plan.ledger.annuity.year == first:
        exposed = plan.savings.p50[first] * plan.stock_shares[first - 1]
        yield tr(
            "Just before the annuity is bought, that fall would cost about {lost}.",
            lost=formatter.money(exposed * client.stress_crash),
        )
    yield from _on_running_out(result, crash, formatter)


def on_other_risks(result: StressTests, formatter: Formatter) -> list[str]:
    """Those that lower the income, the largest over a lifetime first."""
    others = sorted(
        result.stresses.items(), key=lambda item: (-(item[1].run_out_chance or 0), item[1].lifelong)
    )
    said = (" ".join(_on(result, *each, formatter)) for each in others if each[0] != "crash")
    return list(filter(None, said))


def _on(result: StressTests, name: str, test: Stressed, formatter: Formatter) -> Iterator[str]:
    client, percent = result.client, formatter.percent
    planned, stressed = result.planned.spending.p50, test.spending.p50
    years = (min(client.pension_year + 1, len(planned) - 1), late_age(client) - client.age)
    year = min(years, key=(stressed / np.maximum(planned, 1.0)).item)
    before, after = formatter.money(planned[year]), formatter.money(stressed[year])
    running_out = list(_on_running_out(result, test, formatter))
    if before == after or stressed[year] > planned[year]:
        if running_out:
            yield f"{titles_of(result, formatter)[name]}."
            yield from running_out
        return
    if (survivor := _SURVIVORS.get(name)) is not None:
        yield tr(
            # Translators: a name may be "the client", so make it a subject.
            "If {dead} dies this year, {survivor} has {after} a year when aged {age}, where the "
            "two would have had {before}.",
            dead=client.names[1 - survivor],
            survivor=client.names[survivor],
            age=client.people[survivor].age + year,
            after=after,
            before=before,
        )
    else:
        yield tr(
            _SENTENCES[name],
            returns=percent(client.stress_returns, 2),
            mortality=percent(client.stress_mortality, 1),
            fee=percent(client.stress_fee, 2),
            pause=client.stress_pause_years,
            inflation=percent(client.stress_inflation, 1),
            years=YEARS_OF_INFLATION,
            age=client.ages[year],
            after=after,
            before=before,
        )
    yield from running_out


def _on_running_out(result: StressTests, test: Stressed, formatter: Formatter) -> Iterator[str]:
    if (test.run_out_chance or 0) > (planned := result.plan.running_out.chance):
        yield tr(
            "The chosen income then falls short in {after} of cases, against {before} as planned.",
            after=formatter.chance(test.run_out_chance or 0),
            before=formatter.chance(planned),
        )
