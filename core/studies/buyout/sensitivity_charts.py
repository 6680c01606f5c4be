"""Charts of how the answer moves with today's funding and with each assumption."""

from dataclasses import replace

import numpy as np

from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, Axis, Chart, Rule
from core.studies.buyout.inputs import BuyoutInputs
from core.studies.buyout.sensitivity import Thresholds
from core.studies.buyout.strategy import Strategy
from core.text.units import Unit

_FUNDING, _LONGEVITY, _MARKET = "Funding", "Longevity", "Market"
_ALONE = "Every other input stays as it is."
_UP_TO_ALL = (-0.02, 1.02)
_THRESHOLD_CHARTS = {
    "minimum_funding": ("the funding floor", _FUNDING, _ALONE),
    "deficit_payment_rate": ("deficit payments", _FUNDING, _ALONE),
    "sponsor_life_expectancy": (
        "both life expectancies",
        _LONGEVITY,
        "The insurer's stays as many years above the sponsor's as it is now.",
    ),
    "insurer_life_expectancy": ("the insurer's life expectancy", _LONGEVITY, _ALONE),
    "interest_rate": ("interest rate", _MARKET, _ALONE),
    "discount_rate": ("discount rate", _MARKET, _ALONE),
    "stock_return": ("stock return", _MARKET, _ALONE),
    "stock_volatility": ("stock volatility", _MARKET, _ALONE),
}


def starting_funding_charts(strategy: Strategy) -> list[Chart]:
    """Across the levels at which the scheme invests, if there are any."""
    scheme = strategy.scheme
    if strategy.threshold >= strategy.provisions_level:
        return []
    levels = np.linspace(strategy.threshold, strategy.provisions_level, 61)[1:]
    chances = [strategy.passage(y).chance_within(scheme.horizon_years) for y in levels.tolist()]
    weights = [strategy.stock_weight(y) for y in levels.tolist()]
    charts = [
        builders.line_chart(
            f"buyout_{key}_by_funding",
            f"{label} by funding today",
            caption,
            Axis("Funding level", Unit.PERCENT),
            Axis(label, Unit.PERCENT, limits),
            levels,
            {label: np.array(values)},
            _FUNDING,
        )
        for key, label, caption, values, limits in (
            ("chance", "Chance of wind-up", "Within the years shown.", chances, _UP_TO_ALL),
            ("stock", "Share in stocks", "A better funded scheme takes less risk.", weights, None),
        )
    ]
    return [_marking(chart, scheme.funding_level) for chart in charts]


def threshold_charts(scheme: BuyoutInputs, sensitivities: dict[str, Thresholds]) -> list[Chart]:
    charts = []
    for name, (words, group, caption) in _THRESHOLD_CHARTS.items():
        declaration, varied = scheme.sweepable()[name], sensitivities[name]
        chart = builders.line_chart(
            f"buyout_threshold_by_{name}",
            f"Threshold by {words}",
            caption,
            Axis(declaration.label, declaration.unit),
            Axis("Wind-up threshold", Unit.PERCENT, _UP_TO_ALL),
            varied.values,
            {"Wind-up threshold": varied.thresholds},
            group,
        )
        charts.append(_marking(chart, getattr(scheme, name)))
    return charts


def _marking(chart: Chart, now: float) -> Chart:
    low, high = chart.extent(horizontal=True)
    rule = Rule(now, vertical=True, colour=colours.GREY, dashes=DASHED, label="Now")
    return replace(chart, marks=[*chart.marks, rule]) if low <= now <= high else chart
