"""The with-profits study's charts."""

from dataclasses import replace

import numpy as np

from core.presentation.charts import builders, colours
from core.presentation.charts.chart import (
    DASHED,
    DOTTED,
    Axis,
    Chart,
    Labels,
    Line,
    Mark,
    Points,
    Rule,
)
from core.presentation.tables import Table, column
from core.studies.with_profits.magnitude import scaled_axis
from core.studies.with_profits.result import RISK_AVERSIONS, WithProfits
from core.text.formatting import Formatter
from core.text.units import Unit

_BEST, _FUNDING, _BENEFITS = "Best risk", "Funding", "Benefits"
_RISK = Axis("Risk taken", Unit.PERCENT)
_YEARS = Axis("Years from now", Unit.YEARS)


def charts(result: WithProfits, formatter: Formatter) -> list[Chart]:
    return [
        _worth(result),
        _cost(result),
        _by_risk_aversion(result),
        _stationary_funding(result),
        _funding_by_year(result),
        _bonus_by_year(result),
        _benefits(result),
        _mean_and_variance(result, formatter),
    ]


def _with(chart: Chart, *marks: Mark) -> Chart:
    return replace(chart, marks=[*chart.marks, *marks])


def _guide(at: float, label: str, *, vertical: bool = True) -> Rule:
    return Rule(at, vertical=vertical, colour=colours.GREY, dashes=DOTTED, label=label)


def _best(risk: float, value: float) -> Points:
    return Points(np.array([risk]), np.array([value]), colour=colours.INK, label="Best")


def _worth(result: WithProfits) -> Chart:
    exact, approximate = result.exact.optimum, result.approximation.optimum
    # The approximation can plunge far below zero, which would flatten the exact curve.
    plausible = np.where(
        approximate.scanned_values > -exact.value, approximate.scanned_values, np.nan
    )
    chart = builders.line_chart(
        "worth",
        "What the bonuses are worth",
        "The sure yearly bonus that a member who pays once would take in place of the fund's.",
        replace(_RISK, limits=(0, 2 * result.inputs.market_price_of_risk)),
        Axis("Sure bonus a year", Unit.PERCENT),
        exact.scanned_risks,
        {"Exact": exact.scanned_values, "Approximate": plausible},
        _BEST,
    )
    return _with(chart, _guide(result.inputs.risk, "Now"), _best(exact.risk, exact.value))


def _cost(result: WithProfits) -> Chart:
    optimum = result.optimum
    risks, order = np.unique(np.append(optimum.scanned_risks, optimum.risk), return_index=True)
    chart = builders.line_chart(
        "cost",
        "The cost of another risk",
        "The share of the benefit's sure worth that members lose, against the best risk.",
        replace(_RISK, limits=(0, 2 * result.inputs.market_price_of_risk)),
        Axis("Benefit lost", Unit.PERCENT),
        risks,
        {"Benefit lost": np.append(result.scanned_costs, 0)[order]},
        _BEST,
    )
    return _with(chart, _guide(result.inputs.risk, "Now"), _best(optimum.risk, 0))


def _by_risk_aversion(result: WithProfits) -> Chart:
    exact, approximate = np.array(
        [[one.risk for one in pair] for pair in result.by_risk_aversion]
    ).T
    return builders.line_chart(
        "by_risk_aversion",
        "Best risk by members' caution",
        "For members who pay once. The approximation is too timid for very cautious members.",
        Axis("Risk aversion", Unit.NUMBER),
        Axis("Best risk", Unit.PERCENT),
        np.array(RISK_AVERSIONS),
        {"Exact": exact, "Approximate": approximate},
        _BEST,
    )


def _stationary_funding(result: WithProfits) -> Chart:
    exact, approximate = result.funding_below
    chart = builders.line_chart(
        "stationary_funding",
        "Funding in the long run",
        "The share of years in which the funding ratio, before bonus, is at most this level.",
        Axis("Funding ratio", Unit.PERCENT),
        Axis("Years at or below", Unit.PERCENT, (0, 1)),
        result.funding_levels,
        {"Exact": exact, "Approximate": approximate},
        _FUNDING,
    )
    return _with(chart, _guide(result.inputs.bonus_barrier, "Bonus barrier"))


def _funding_by_year(result: WithProfits) -> Chart:
    funding = result.approach.funding
    return builders.fan_chart(
        "funding_by_year",
        "Funding from today",
        "The simulated funding ratio after bonus, between its floor and the barrier.",
        _YEARS,
        Axis("Funding ratio", Unit.PERCENT, from_zero=False),
        np.arange(len(funding.mean), dtype=float),
        funding,
        group=_FUNDING,
    )


def _bonus_by_year(result: WithProfits) -> Chart:
    chances = result.approach.bonus_chances
    chart = builders.line_chart(
        "bonus_by_year",
        "Chance of bonus from today",
        "Until the two lines meet, members' prospects depend on today's funding.",
        _YEARS,
        Axis("Chance of bonus", Unit.PERCENT),
        np.arange(1.0, len(chances) + 1),
        {"Chance of bonus": chances},
        _FUNDING,
    )
    return _with(chart, _guide(result.exact.bonus_probability, "Long run", vertical=False))


def _benefit_unit(result: WithProfits) -> str:
    return "times the payment" if result.inputs.contract == "simple" else "in first payments"


def _benefits(result: WithProfits) -> Chart:
    axis, benefits = scaled_axis(f"Benefit, {_benefit_unit(result)}", result.benefits)
    mean = float(benefits.mean())
    return builders.histogram(
        "benefits",
        "The benefit at the present risk",
        "Simulated benefits, net of interest, of members who join in the long run.",
        axis,
        benefits,
        [Rule(mean, vertical=True, colour=colours.ORANGE, dashes=DASHED, label="Average")],
        _BENEFITS,
    )


def _mean_and_variance(result: WithProfits, formatter: Formatter) -> Chart:
    known = np.isfinite(result.scanned_moments[:, 0])
    risks = result.optimum.scanned_risks[known]
    means, variances = result.scanned_moments[known].T
    named = slice(None, 0, -3 if len(risks) > 12 else -2)
    names = [formatter.percent(risk, 1) for risk in risks[named]]
    title = "Average against variance"
    columns = [
        column("Risk taken", Unit.PERCENT, risks),
        column("Average benefit", Unit.PRECISE, means),
        column("Variance", Unit.PRECISE, variances),
    ]
    across, variances = scaled_axis("Variance of the benefit", variances)
    upright, means = scaled_axis(f"Average, {_benefit_unit(result)}", means, from_zero=False)
    return Chart(
        "mean_and_variance",
        title,
        "Points are labelled with the risk taken. Past the top, more risk lowers the average.",
        across,
        upright,
        [
            Line(variances, means, colour=colours.BLUE),
            Points(variances[named], means[named], colour=colours.BLUE, radius=3),
            Labels(variances[named], means[named], names, colour=colours.GREY),
        ],
        Table(title, columns),
        _BENEFITS,
        row_places=(variances, means),
    )
