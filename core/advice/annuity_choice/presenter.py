"""The best purchase in words, and the gain of every other as a heat map."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from core.advice import yardstick
from core.advice.annuity_choice.model import SHARE_IF_NONE, SHARES, AnnuityChoice
from core.household.plausibility import input_warnings
from core.plan_view import annuity_wording, cautions
from core.plan_view.ages import age_title
from core.presentation.charts import colours
from core.presentation.charts.chart import Axis, Bars, Chart, Mark, Points
from core.presentation.result import Figure, Panel, Presentation
from core.presentation.tables import Action, Table, column
from core.text.formatting import Formatter
from core.text.translation import marked, tr
from core.text.units import Unit

_SHARES_OF_THE_BEST_GAIN = (0.0, 0.5, 0.75, 0.9)


def record(result: AnnuityChoice) -> dict[str, Any]:
    return {
        "share": result.share,
        "age": result.age,
        "sure_income": result.plan.sure_income,
        "gain": result.gain,
        "rate": result.offer.rate,
        "break_even_rate": result.break_even_rate,
        "grid": {
            "shares": list(SHARES),
            "purchase_ages": result.ages,
            "gains": result.gains.tolist(),
        },
    }


def present(result: AnnuityChoice, formatter: Formatter) -> Presentation:
    client = result.client
    if not result.is_possible:
        headline = tr("None of the accounts can buy an annuity.")
        return Presentation(headline, warnings=input_warnings(client, formatter))
    rates = [
        Figure(
            tr("Quoted") if client.purchase_rate else tr("Assumed"), result.offer.rate, Unit.PERCENT
        ),
        Figure(
            tr("Break-even"),
            result.break_even_rate
            and annuity_wording.rounded_up(result.break_even_rate, formatter),
            Unit.PERCENT,
        ),
    ]
    # Translators: without the annuity.
    sure_incomes = [Figure(tr("Without"), result.sure_income_without or None)]
    if result.share:
        # Translators: with the annuity.
        sure_incomes.append(Figure(tr("With"), result.plan.sure_income))
    is_advised = all(getattr(client, name) == value for name, value in result.changes.items())
    label = tr("Advise this purchase") if result.share else tr("Advise no annuity")
    own = annuity_wording.queries(client, result.offer, formatter)
    return Presentation(
        headline=_headline(result, formatter),
        explanation=list(_explanation(result, formatter)),
        panels=[Panel(tr("Annuity rate"), rates), Panel(tr("Sure income"), sure_incomes)],
        warnings=[*input_warnings(client, formatter), *own.values()],
        queries=own,
        charts=[_heat_map(result, formatter)]
        if result.sure_income_without and result.share
        else [],
        action=None if is_advised else Action(label, result.changes),
    )


def _headline(result: AnnuityChoice, formatter: Formatter) -> str:
    if not result.share:
        return tr(
            marked("At this price, no annuity improves the plan.")
            if result.client.keeps_the_pot
            else marked("At this price, no annuity improves on the pooled contract.")
        )
    return tr(
        marked(
            "Best: an annuity for {share} of the pensions at {age}. It adds {gain} a year to the "
            "sure income."
        )
        if result.client.accounts
        else marked(
            "Best: an annuity for {share} of the savings at {age}. It adds {gain} a year to the "
            "sure income."
        ),
        share=formatter.percent(result.share),
        age=result.age,
        gain=formatter.money(result.gain),
    )


def _explanation(result: AnnuityChoice, formatter: Formatter) -> Iterator[str]:
    if result.client.recommend:
        yield tr(
            "This looks at the annuity alone. The advice ties up less where the gain is small, and "
            "nothing in poor health without a quote."
        )
    client = result.client
    if result.share:
        yield annuity_wording.instruction(result.plan, formatter)
        if result.break_even_rate:
            yield annuity_wording.on_quotes(result.break_even_rate, formatter)
    elif not result.sure_income_without:
        yield yardstick.why_no_worth(client)
    elif result.break_even_rate:
        yield tr(
            marked(
                "An annuity for {share} of the pensions at {age} would need a quote above {rate}."
            )
            if client.accounts
            else marked(
                "An annuity for {share} of the savings at {age} would need a quote above {rate}."
            ),
            share=formatter.percent(SHARE_IF_NONE),
            age=result.age,
            rate=annuity_wording.rounded_up(result.break_even_rate, formatter),
        )
    yield annuity_wording.on_the_price(client, result.offer, formatter)
    if cautions.is_anyone_ill(client) and not client.purchase_rate:
        yield cautions.on_underwriting(client, formatter)
    if not client.keeps_the_pot:
        yield tr("The pooled contract already pays for life, so an annuity adds only certainty.")
    if client.drawing == "amount":
        yield tr("The purchase is judged with the best income, not the chosen one.")


def _heat_map(result: AnnuityChoice, formatter: Formatter) -> Chart:
    ages, shares = (each.ravel() for each in np.meshgrid(np.array(result.ages, float), SHARES))
    gains, best = result.gains.ravel(), max(float(result.gains.max()), 0.0)
    half = (result.ages[1] - result.ages[0] if len(result.ages) > 1 else 1) / 2
    classes = [(gains <= 0, colours.DIVERGING[2], tr("No gain"))]
    edges = [share * best for share in _SHARES_OF_THE_BEST_GAIN]
    for low, high, colour in zip(edges, [*edges[1:], best], colours.ramp(len(edges)), strict=True):
        label = tr("Up to {amount}", amount=formatter.money(high))
        classes.append(((gains > low) & (gains <= high), colour, label))
    marks: list[Mark] = [
        Bars(
            ages[at] - 0.98 * half,
            ages[at] + 0.98 * half,
            shares[at] - 0.047,
            shares[at] + 0.047,
            colour=colour,
            label=label,
        )
        for at, colour, label in classes
        if at.any()
    ]
    if result.share:
        place = np.array([float(result.age)]), np.array([result.share])
        marks.append(Points(*place, colour=colours.ORANGE, radius=6, label=tr("Best")))
    upwards = tr("Share of pensions") if result.client.accounts else tr("Share of savings")
    title, across = tr("Gain in sure income a year"), age_title(result.client)
    table = [
        column(across, Unit.AGE, ages),
        column(upwards, Unit.WHOLE_PERCENT, shares),
        column(tr("Gain a year"), Unit.PROJECTED_MONEY, gains),
    ]
    return Chart(
        "gains",
        title,
        tr(
            "For each share of the savings and each age of buying. The top is flat: anywhere in "
            "the darkest area is nearly as good as the best."
        ),
        Axis(
            across,
            Unit.AGE,
            (result.ages[0] - half, result.ages[-1] + half),
            [(age, str(age)) for age in result.ages],
        ),
        Axis(upwards, Unit.WHOLE_PERCENT, (0.05, 1.05)),
        marks,
        Table(title, table),
        row_places=(ages, shares),
    )
