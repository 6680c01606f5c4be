"""The plan's income in three views: its range, its sources, and what a survivor would have."""

import numpy as np

from core.numerics.arrays import Floats
from core.plan.accounts import AccountsPlan
from core.plan.result import LifetimePlan
from core.plan.solver.lives import CLIENT_ALONE, PARTNER_ALONE
from core.plan_view.accounts import charts as account_charts
from core.plan_view.ages import (
    age_axis,
    age_title,
    ages_in,
    first_death_year,
    short_names,
    shown_years,
)
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, DOTTED, SOLID, Area, Axis, Chart, Line, Mark
from core.presentation.tables import Table, column
from core.text.translation import tr
from core.text.units import Unit

_MONEY = Unit.PROJECTED_MONEY
_BELOW_THE_LINE = (colours.GREY, colours.PURPLE, colours.GREEN)


def income_chart(plan: LifetimePlan) -> Chart:
    client = plan.client
    years = shown_years(client, client.payout_year)
    ages, spending = ages_in(client, years), plan.spending[years]
    marks = builders.fan(ages, spending)
    secure = plan.secure_income_after_tax[years]
    sources, set_apart = _sources(plan, years)
    if secure.any():
        only_the_state = not sources.keys() & {tr("Annuity"), tr("Pay"), tr("Other incomes")}
        # Translators: the secure income.
        label = tr("State pension") if only_the_state else tr("Secure")
        if client.rules.has_means_test:
            label = tr("Without the savings")
        marks.append(Line(ages, secure, colour=colours.GREY, dashes=DOTTED, label=label))
    views = []
    if len(sources) > 1 or client.is_taxed:
        views.append(_sources_chart(plan, years, sources, set_apart))
    if client.has_partner:
        views.append(_survivor_chart(plan, years))
    title = tr("Income after tax") if client.is_taxed else tr("Income by age")
    table = [column(age_title(client), Unit.AGE, ages), *builders.spread_columns(spending, _MONEY)]
    return Chart(
        "income",
        title,
        tr(
            "Yearly income in retirement, state pension included. Half of the simulated futures "
            "lie above the median line and half below; the bands show how far they spread."
        ),
        age_axis(client, ages),
        Axis(tr("Income a year"), Unit.MONEY),
        marks,
        Table(title, table),
        view=tr("Range"),
        other_views=views,
    )


def _sources(plan: LifetimePlan, years: slice) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """Those that there are, from the top of the stack; and what is not spent or taxed of them."""
    ledger, flows = plan.ledger, plan.ledger.flows
    sources = {
        tr("Annuity"): ledger.shown(ledger.guarantees.annuity) + plan.annuity_income.p50,
        # Translators: a noun: pay from work.
        tr("Pay"): ledger.shown(flows.pay),
        tr("Other incomes"): ledger.shown(flows.other_incomes),
        tr("State pension"): plan.state_pensions,
    }
    apart = {}
    if isinstance(plan, AccountsPlan):
        drawn, saved = account_charts.sources(plan, np.sum(list(sources.values()), axis=0))
        apart = {tr("Expenses"): ledger.shown(ledger.expenses), tr("Saved"): saved}
    else:
        drawn = {tr("From savings"): plan.draw.p50}

    def shown(series: dict[str, Floats]) -> dict[str, Floats]:
        return {name: amounts[years] for name, amounts in series.items() if amounts[years].any()}

    # An account may have been given the name of another source.
    return shown(
        {name + " " * (name in sources): own for name, own in drawn.items()} | sources
    ), shown(apart)


def _sources_chart(
    plan: LifetimePlan, years: slice, sources: dict[str, Floats], apart: dict[str, Floats]
) -> Chart:
    client, title = plan.client, tr("Income by source")
    ages = ages_in(client, years)
    # A step for each year, since a pension starts on a birthday.
    steps = np.column_stack([ages - 0.5, ages + 0.5]).ravel()
    amounts = np.repeat(np.column_stack(list(sources.values()) or [0 * ages]), 2, axis=0)
    marks = builders.stack(steps, amounts, list(sources) or [""])
    table = [column(name, _MONEY, values) for name, values in sources.items()]
    tax, net = plan.tax.p50[years], plan.spending.p50[years]
    taken, top = ({tr("Tax"): tax} if client.is_taxed else {}) | apart, np.zeros(len(steps))
    for (name, amounts), colour in zip(taken.items(), _BELOW_THE_LINE, strict=False):
        bottom = top - amounts.repeat(2)
        marks.append(Area(steps, bottom, top, colour=colour, opacity=0.5, label=name))
        top = bottom
    table += [column(name, _MONEY, values) for name, values in apart.items()]
    if taken:
        label = tr("To spend") if apart else tr("After tax")
        marks.append(Line(steps, net.repeat(2), colour=colours.ORANGE, label=label))
    if client.is_taxed:
        table += [
            column(tr("Before tax"), _MONEY, plan.income.p50[years]),
            column(tr("Less tax"), _MONEY, tax),
            column(tr("After tax"), _MONEY, net),
        ]
    return Chart(
        "sources",
        title,
        tr(
            "Where the median income comes from. What is not there to spend is drawn below the "
            "line."
        )
        if apart
        else tr("Where the median income comes from. Any tax is drawn below the line."),
        age_axis(client, steps),
        Axis(tr("Income a year"), Unit.MONEY),
        marks,
        Table(title, [column(age_title(client), Unit.AGE, ages), *table]),
        view=tr("Sources"),
    )


def _survivor_chart(plan: LifetimePlan, years: slice) -> Chart:
    client, death = plan.client, first_death_year(plan.client)
    ages, title = ages_in(client, years), tr("If one dies at {age}", age=client.age + death)
    together = Line(
        ages, plan.spending.p50[years], colour=colours.GREY, dashes=DOTTED, label=tr("Together")
    )
    marks: list[Mark] = [together]
    table = [column(age_title(client), Unit.AGE, ages), column(together.label, _MONEY, together.y)]
    own, partners = (tr("{name} alone", name=each) for each in short_names(client))
    for state, label, bad_case, colour, dashes in (
        (CLIENT_ALONE, own, tr("Client, 1 in 20 below"), colours.BLUE, SOLID),
        (PARTNER_ALONE, partners, tr("Partner, 1 in 20 below"), colours.ORANGE, DASHED),
    ):
        later = plan.alone(state, death, years.start + len(ages) - death - 1)
        path = (plan.spending[: death + 1] * np.nan).followed_by(later)[years]
        known = np.isfinite(path.p50)
        line = Line(ages, path.p50, colour=colour, dashes=dashes, label=label)
        marks += [
            Area(ages[known], path.p5[known], path.p50[known], colour=colour, opacity=0.14),
            line,
        ]
        table += [column(label, _MONEY, path.p50), column(bad_case, _MONEY, path.p5)]
    return Chart(
        "survivors",
        title,
        tr(
            "The median income of whoever is left, after any tax, if the other dies when the "
            "client is {age}. The shading reaches down to the bad case.",
            age=client.age + death,
        ),
        age_axis(client, ages),
        Axis(tr("Income a year"), Unit.MONEY),
        marks,
        Table(title, table),
        view=tr("Survivor"),
    )
