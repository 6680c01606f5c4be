"""The shared drawdown's charts. Every amount is for a member who is still alive."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, DOTTED, Axis, Chart, Line
from core.presentation.tables import column
from core.studies.shared_drawdown.model import TERMS, SharedDrawdown
from core.text.formatting import Formatter
from core.text.units import Unit

INCOME, HEDGE, SHARING, LIFETIME = "Income", "The hedge", "Sharing", "Lifetime"
_A_YEAR = Axis("Amount a year", Unit.MONEY)
_SHARE = Axis("Share of the pot", Unit.WHOLE_PERCENT)
_SAMPLE_PATHS = 2
_LAST_SURVIVORS = 1e-3
_TALLEST_FAN = 2.5
_EMPTY = 1e-6  # Of the opening amount. Ratios to less than this mean nothing.


class DrawdownCharts:
    def __init__(self, result: SharedDrawdown, formatter: Formatter) -> None:
        self._result, self._formatter = result, formatter
        self._ages = result.inputs.retirement_age + result.times

    def all(self) -> list[Chart]:
        return [*self._income(), *self._hedge(), *self._sharing(), *self._lifetime()]

    def _income(self) -> list[Chart]:
        result, outcome = self._result, self._result.hedged
        bond = result.bond_weights[result.inputs.longevity_risk_price]
        stock = np.full_like(bond, result.position.stock_weight)
        return [
            self._fan(
                "withdrawal",
                "Income",
                "What is drawn each year, if alive. It is not guaranteed.",
                _A_YEAR,
                outcome.withdrawal,
                INCOME,
            ),
            self._lines(
                "weights",
                "How the pot is invested",
                "The mean over the simulated futures. Cash below zero is borrowed.",
                _SHARE,
                {"Longevity bond": bond, "Stock": stock, "Cash": 1 - bond - stock},
                INCOME,
            ),
            self._fan(
                "pot",
                "The pot",
                "What is left, if alive.",
                Axis("Pot", Unit.MONEY),
                outcome.pot,
                INCOME,
            ),
            self._fan(
                "compensation",
                "What the manager receives",
                "The pots of those who die in a year, for each member who is alive.",
                _A_YEAR,
                outcome.compensation,
                INCOME,
            ),
        ]

    def _hedge(self) -> list[Chart]:
        hedged, unhedged = self._result.hedged, self._result.unhedged
        by_price = {
            f"Price {self._formatter.precise(price)}": weights
            for price, weights in sorted(self._result.bond_weights.items(), reverse=True)
        }
        return [
            self._lines(
                "weight_by_risk_price",
                "The longevity bond at other prices of risk",
                "At a price of zero the bond earns nothing extra, and is held only as a hedge.",
                _SHARE,
                by_price,
                HEDGE,
            ),
            self._hedge_effect("withdrawal", "income", hedged.withdrawal - unhedged.withdrawal),
            self._hedge_effect(
                "compensation",
                "the manager's receipts",
                hedged.compensation - unhedged.compensation,
            ),
        ]

    def _hedge_effect(self, key: str, what: str, gains: Floats) -> Chart:
        chart = self._fan(
            f"hedge_{key}",
            f"What the bond adds to {what}",
            "With the longevity bond less without it, in the same futures.",
            _A_YEAR,
            gains,
            HEDGE,
        )
        samples = [
            Line(self._ages, path, colour=colours.GREY, dashes=DOTTED, width=1.2)
            for path in gains.T[:_SAMPLE_PATHS]
        ]
        samples[0] = replace(samples[0], label="Single futures")
        return replace(chart, marks=[*chart.marks, *samples])

    def _sharing(self) -> list[Chart]:
        return [
            self._sharing_effect(
                "withdrawal", "Income", "A greater weight moves income to the later years."
            ),
            self._sharing_effect(
                "compensation",
                "The manager's receipts",
                "A greater weight leaves more in the pot at death.",
            ),
        ]

    def _sharing_effect(self, series: str, what: str, text: str) -> Chart:
        means = {w: getattr(o, series).mean(axis=1) for w, o in self._result.by_sharing.items()}
        unshared = means.pop(0)
        unshared[unshared <= _EMPTY * unshared[0]] = np.nan
        return self._lines(
            f"{series}_by_sharing",
            f"{what}, against no sharing",
            text,
            Axis("Change in the mean", Unit.WHOLE_PERCENT),
            {f"Weight {self._formatter.percent(w)}": y / unshared - 1 for w, y in means.items()},
            SHARING,
        )

    def _lifetime(self) -> list[Chart]:
        survival = self._result.position.survival
        shown = slice(np.count_nonzero(survival > _LAST_SURVIVORS) + 1)
        ages = self._ages[0] + TERMS[shown]
        across = builders.age_axis(ages)
        return [
            self._lines(
                "withdrawal_rate",
                "Share of the pot drawn each year",
                "The mean over the simulated futures. It rises as less of life is left.",
                Axis("Share of the pot", Unit.PERCENT),
                {"Drawn": self._result.hedged.withdrawal_rate.mean(axis=1)},
                LIFETIME,
            ),
            builders.line_chart(
                "survival",
                "Chance of being alive",
                "Of reaching each age.",
                across,
                Axis("Chance", Unit.PERCENT, (0, 1)),
                ages,
                {"Alive": survival[shown]},
                LIFETIME,
            ),
            builders.line_chart(
                "deaths",
                "Age at death",
                "The chance of dying within a year around each age.",
                across,
                Axis("Chance", Unit.PERCENT),
                ages,
                {"Dying": death_density(survival)[shown]},
                LIFETIME,
            ),
        ]

    def _lines(
        self, key: str, title: str, text: str, upright: Axis, series: Mapping[str, Floats], tab: str
    ) -> Chart:
        across = builders.age_axis(self._ages)
        return builders.line_chart(key, title, text, across, upright, self._ages, series, tab)

    def _fan(
        self, key: str, title: str, text: str, upright: Axis, paths: Floats, tab: str
    ) -> Chart:
        ages, spread = self._ages, Distribution.of(paths)
        if spread.p5.min() >= 0 and spread.p95.max() > _TALLEST_FAN * spread.p75.max():
            upright = replace(upright, limits=(0, float(1.25 * spread.p75.max())))
            text += " The best cases lie above the top."
        mean = Line(ages, spread.mean, colour=colours.ORANGE, dashes=DASHED, label="Mean")
        chart = builders.fan_chart(
            key, title, text, builders.age_axis(ages), upright, ages, spread, [mean], tab
        )
        columns = [*chart.table.columns, column("Mean", Unit.PROJECTED_MONEY, spread.mean)]
        return replace(chart, table=replace(chart.table, columns=columns))


def death_density(survival: Floats) -> Floats:
    return -np.gradient(survival, TERMS, edge_order=2)
