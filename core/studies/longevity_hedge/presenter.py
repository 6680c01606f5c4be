"""The longevity hedge in words, figures and JSON."""

from typing import Any

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.numerics.nulls import with_nulls
from core.presentation.result import Figure, Panel, Presentation
from core.presentation.tables import Table
from core.studies.longevity_hedge import charts as hedge_charts
from core.studies.longevity_hedge.model import ASSETS, SENSITIVITIES, LongevityHedge, Position
from core.studies.longevity_hedge.simulation import Futures
from core.text.formatting import Formatter
from core.text.units import Unit


def record(result: LongevityHedge) -> dict[str, Any]:
    now = result.position
    return {
        "contributions_value": now.contributions_value,
        "guarantee_value": now.guarantee_value,
        "surplus": now.surplus,
        **{f"{asset}_weight": weight for asset, weight in now.weights.items()},
        **{f"{risk}_premium": premium for risk, premium in now.premiums.items()},
        "certainty_equivalent_surplus": now.certainty_equivalent_surplus,
        "simulation": _futures_record(result.futures) if result.futures else None,
        "sensitivities": {
            name: {"values": list(SENSITIVITIES[name]), **_weights_record(weights.T)}
            for name, weights in result.sensitivities.items()
        },
    }


def present(result: LongevityHedge, formatter: Formatter) -> Presentation:
    now, futures = result.position, result.futures
    charts = hedge_charts.futures_charts(futures, result.inputs.start_age) if futures else []
    charts += [
        hedge_charts.sensitivity_chart(name, weights)
        for name, weights in result.sensitivities.items()
        if np.isfinite(weights).any()
    ]
    balance = [
        Figure("Fund", now.fund, Unit.MONEY),
        Figure("Contributions", now.contributions_value),
        Figure("Guarantee", now.guarantee_value),
        Figure("Surplus", now.surplus),
    ]
    weights = [Figure(ASSETS[asset], w, Unit.WHOLE_PERCENT) for asset, w in now.weights.items()]
    return Presentation(
        _headline(now, formatter),
        _explanation(result, formatter),
        [Panel("Value now", balance), Panel("Invest now", weights)],
        _warnings(result, formatter),
        charts,
        [_holdings_table(now)],
        derived={
            "fund": now.fund,
            "short_rate": now.state.rate.item(),
            "mortality_force": now.state.force.item(),
            "survivor_fraction": now.state.survivors.item(),
        },
    )


def _headline(now: Position, formatter: Formatter) -> str:
    weight = now.weights["longevity_bond"]
    sentence = (
        "The scheme can afford its guarantee with {surplus} to spare, and should hold {share} of "
        "the fund in the longevity bond."
        if weight >= 0
        else "The scheme can afford its guarantee with {surplus} to spare, and should sell the "
        "longevity bond short, for {share} of the fund."
    )
    return sentence.format(
        surplus=formatter.money(now.surplus), share=formatter.percent(abs(weight))
    )


def _explanation(result: LongevityHedge, formatter: Formatter) -> list[str]:
    if not result.futures:
        return ["The members retire now, so there is nothing left to simulate."]
    final = Distribution.of(result.futures.surplus[-1])
    certain = formatter.money(result.position.certainty_equivalent_surplus)
    return [
        f"At retirement the surplus is about {formatter.money(float(final.p50))}; in 1 case in 20, "
        f"under {formatter.money(float(final.p5))}.",
        f"To this manager, that prospect is worth a sure {certain}.",
        "The guarantee is certain only if the fund can trade at all times, without costs or "
        "limits on borrowing.",
    ]


def _warnings(result: LongevityHedge, formatter: Formatter) -> list[str]:
    weights, warnings = result.position.weights, []
    if weights["cash"] < -0.005:
        warnings.append(
            f"This strategy borrows {formatter.percent(-weights['cash'])} of the fund, which many "
            "schemes may not do."
        )
    if weights["bond"] < -0.005:
        warnings.append(
            f"This strategy sells the bond short, for {formatter.percent(-weights['bond'])} of the "
            "fund."
        )
    if result.futures and (overdrawn := result.futures.overdrawn_share):
        warnings.append(
            f"In {formatter.chance(overdrawn)} of futures the fund is overdrawn for a time, "
            "against contributions to come. The mean shares leave those dates out, and are "
            "unsteady where a fund is near zero."
        )
    return warnings


def _holdings_table(now: Position) -> Table:
    return Table.of_rows(
        "Holdings now",
        [
            ("Asset", Unit.TEXT),
            ("Share of the fund", Unit.PERCENT),
            ("Amount", Unit.PROJECTED_MONEY),
            ("Return over cash", Unit.PERCENT),
        ],
        [
            (ASSETS[asset], weight, weight * now.fund, now.premiums.get(asset))
            for asset, weight in now.weights.items()
        ],
        "The longevity bond earns the premiums for both interest and longevity risk.",
        "Holdings",
    )


def _futures_record(futures: Futures) -> dict[str, Any]:
    return {
        "times": futures.times.tolist(),
        **_weights_record(futures.mean_share_of_fund(futures.holdings)),
        "surplus_share": with_nulls(futures.mean_share_of_fund(futures.surplus)),
        "contributions_share": with_nulls(futures.mean_share_of_fund(futures.contributions)),
        "guarantee_share": with_nulls(futures.mean_share_of_fund(futures.guarantee)),
        "fund": Distribution.of(futures.fund).record(),
        "guarantee": Distribution.of(futures.guarantee).record(),
        "final_surplus": Distribution.of(futures.surplus[-1]).record(),
        "overdrawn_share": futures.overdrawn_share,
    }


def _weights_record(weights: Floats) -> dict[str, Any]:
    return {f"{asset}_weight": with_nulls(row) for asset, row in zip(ASSETS, weights, strict=True)}
