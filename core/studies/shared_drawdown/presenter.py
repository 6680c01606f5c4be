"""The shared drawdown in words, figures and JSON."""

from typing import Any

import numpy as np

from core.numerics.distribution import Distribution
from core.presentation.result import Figure, Panel, Presentation
from core.presentation.tables import Table
from core.studies.shared_drawdown.charts import SHARING, DrawdownCharts, death_density
from core.studies.shared_drawdown.inputs import POPULATIONS, SUGGESTED_VOLATILITIES
from core.studies.shared_drawdown.model import TERMS, SharedDrawdown
from core.studies.shared_drawdown.simulation import Outcome
from core.text.formatting import Formatter
from core.text.units import Unit

_ANSWERS = (
    "annuity_factor",
    "withdrawal_divisor",
    "withdrawal",
    "compensation",
    "longevity_bond_weight",
    "stock_weight",
    "cash_weight",
    "longevity_premium",
    "survival_20_years",
)
_YEARS_TO_LATER_LIFE = 20


def record(result: SharedDrawdown) -> dict[str, Any]:
    now = result.position
    return {
        **{key: getattr(now, key) for key in _ANSWERS},
        "lifetime": {
            "years": TERMS.tolist(),
            "survival": now.survival.tolist(),
            "death_density": death_density(now.survival).tolist(),
        },
        "simulation": {
            "times": result.times.tolist(),
            "longevity_bond_weight": result.bond_weights[
                result.inputs.longevity_risk_price
            ].tolist(),
            "hedged": _outcome_record(result.hedged),
            "unhedged": _outcome_record(result.unhedged),
            "negative_mortality_share": result.negative_mortality_share,
        },
        "sensitivities": {
            "longevity_risk_price": [
                {"value": price, "longevity_bond_weight": weights.tolist()}
                for price, weights in result.bond_weights.items()
            ],
            "risk_sharing_weight": [
                {"value": weight, **_outcome_record(outcome)}
                for weight, outcome in result.by_sharing.items()
            ],
            "population": [
                {
                    "value": population,
                    "hedged": _outcome_record(effect.hedged),
                    "unhedged": _outcome_record(effect.unhedged),
                }
                for population, effect in result.by_population.items()
            ],
        },
    }


def present(result: SharedDrawdown, formatter: Formatter) -> Presentation:
    inputs, now = result.inputs, result.position
    yearly = [
        Figure("Income", now.withdrawal),
        Figure("Share of the pot", 1 / now.withdrawal_divisor, Unit.PERCENT),
        Figure("To the manager", now.compensation),
    ]
    weights = [
        Figure("Longevity bond", now.longevity_bond_weight, Unit.WHOLE_PERCENT),
        Figure("Stock", now.stock_weight, Unit.WHOLE_PERCENT),
        Figure("Cash", now.cash_weight, Unit.WHOLE_PERCENT),
    ]
    return Presentation(
        _headline(result, formatter),
        _explanation(result, formatter),
        [Panel("First year", yearly), Panel("Invest", weights)],
        _warnings(result, formatter),
        DrawdownCharts(result, formatter).all(),
        [_sharing_table(result), _hedge_table(result, formatter)],
        derived={
            **{name: inputs.volatility(name) for name in SUGGESTED_VOLATILITIES},
            "pot": now.pot,
            "reference_force": float(now.forces[0]),
            "member_force": float(now.forces[1]),
        },
    )


def _headline(result: SharedDrawdown, formatter: Formatter) -> str:
    now = result.position
    sentence = (
        "At {age}, draw {income} a year, and hold {share} of the pot in the longevity bond."
        if now.longevity_bond_weight >= 0
        else "At {age}, draw {income} a year, and sell the longevity bond short, for {share} of "
        "the pot."
    )
    return sentence.format(
        age=_age(result, 0, formatter),
        income=formatter.money(now.withdrawal),
        share=formatter.percent(abs(now.longevity_bond_weight)),
    )


def _explanation(result: SharedDrawdown, formatter: Formatter) -> list[str]:
    year = min(_YEARS_TO_LATER_LIFE, len(result.times) - 1)
    income = Distribution.of(result.hedged.withdrawal[year])
    alive = float(np.interp(result.times[year] - result.times[0], TERMS, result.position.survival))
    return [
        f"At {_age(result, year, formatter)}, reached in {formatter.chance(alive)} of cases, the "
        f"income is about {formatter.money(float(income.p50))}; in 1 case in 20, under "
        f"{formatter.money(float(income.p5))}.",
        "What is left at death goes to the manager, not to heirs or to other members.",
        "A greater weight for the manager delays the income; it does not make the pot worth more.",
    ]


def _warnings(result: SharedDrawdown, formatter: Formatter) -> list[str]:
    inputs, warnings = result.inputs, []
    if (cash := result.position.cash_weight) < -0.005:
        warnings.append(
            f"This strategy borrows {formatter.percent(-cash)} of the pot, which few providers "
            "allow."
        )
    if result.position.stock_weight > 1:
        warnings.append(
            f"It holds {formatter.percent(result.position.stock_weight)} of the pot in stock: this "
            "study assumes a very bold investor, whatever risk aversion the plan has."
        )
    if (negative := result.negative_mortality_share) >= 0.01:
        warnings.append(
            f"The members' mortality falls below zero for a time in {formatter.chance(negative)} "
            "of futures, which real mortality cannot. A lower volatility makes that rarer."
        )
    volatilities = list(SUGGESTED_VOLATILITIES)[: 1 if inputs.population == "single" else None]
    if inputs.mortality_model == "ou" and max(map(inputs.volatility, volatilities)) > 0.01:
        warnings.append(
            "Mortality shocks of a fixed size are unrealistic with a volatility above "
            f"{formatter.number(0.01)}. Lower it, or choose growing shocks."
        )
    if inputs.mortality_model == "cir" and inputs.population == "sub":
        warnings.append("With growing shocks and a wider group, the figures are approximate.")
    return warnings


def _sharing_table(result: SharedDrawdown) -> Table:
    unshared = result.by_sharing[0]
    return Table.of_rows(
        "What sharing changes",
        [
            ("Manager's weight", Unit.WHOLE_PERCENT),
            ("First income", Unit.PROJECTED_MONEY),
            ("Discounted income", Unit.PROJECTED_MONEY),
            ("Change in income", Unit.PERCENT),
            ("Discounted receipts", Unit.PROJECTED_MONEY),
            ("Change in receipts", Unit.PERCENT),
        ],
        [
            (
                weight,
                float(outcome.withdrawal[0, 0]),
                outcome.discounted_withdrawals,
                _change(outcome.discounted_withdrawals, unshared.discounted_withdrawals),
                outcome.discounted_compensation,
                _change(outcome.discounted_compensation, unshared.discounted_compensation),
            )
            for weight, outcome in result.by_sharing.items()
        ],
        "Means over the charted years, discounted at the safe rate, for a member who lives through "
        "them. Any gain in income is only the reward for staying invested for longer.",
        SHARING,
    )


def _hedge_table(result: SharedDrawdown, formatter: Formatter) -> Table:
    year = min(_YEARS_TO_LATER_LIFE, *(len(e.times) - 1 for e in result.by_population.values()))
    money = Unit.PROJECTED_MONEY
    return Table.of_rows(
        "With and without the longevity bond",
        [
            ("The bond tracks", Unit.TEXT),
            ("Bond held", Unit.TEXT),
            (f"Median income at {_age(result, year, formatter)}", money),
            ("1 in 20 below", money),
            ("Discounted income", money),
            ("Discounted receipts", money),
        ],
        [
            (
                POPULATIONS[population],
                held,
                *np.quantile(outcome.withdrawal[year], [0.5, 0.05]).tolist(),
                outcome.discounted_withdrawals,
                outcome.discounted_compensation,
            )
            for population, effect in result.by_population.items()
            for held, outcome in (("Yes", effect.hedged), ("No", effect.unhedged))
        ],
        "The receipts are the manager's. In a wider group, the members have their own mortality.",
        "With and without",
    )


def _outcome_record(outcome: Outcome) -> dict[str, Any]:
    series = ("pot", "withdrawal", "withdrawal_rate", "compensation")
    return {
        **{name: Distribution.of(getattr(outcome, name)).record() for name in series},
        "discounted_withdrawals": outcome.discounted_withdrawals,
        "discounted_compensation": outcome.discounted_compensation,
    }


def _age(result: SharedDrawdown, year: int, formatter: Formatter) -> str:
    return formatter.show(result.inputs.retirement_age + float(result.times[year]), Unit.AGE)


def _change(value: float, base: float) -> float | None:
    return value / base - 1 if base > 0 else None
