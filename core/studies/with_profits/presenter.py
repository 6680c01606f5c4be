"""The with-profits study in words, figures and JSON."""

from typing import Any

from core.presentation.result import Figure, Panel, Presentation
from core.presentation.tables import Table
from core.studies.with_profits.charts import charts
from core.studies.with_profits.optimum import CAP
from core.studies.with_profits.result import RISK_AVERSIONS, SimpleContract, WithProfits
from core.text.formatting import Formatter
from core.text.units import Unit

_NOTABLE_DIFFERENCE = 0.1


def record(result: WithProfits) -> dict[str, Any]:
    yearly = result.complex_contract
    return {
        "exact": _simple_record(result.exact),
        "approximation": _simple_record(result.approximation),
        "complex_contract": {
            "mean_benefit": yearly.mean_benefit,
            "ce_benefit": yearly.ce_benefit,
            "optimal_risk": yearly.optimum.risk,
            "optimal_ce_benefit": yearly.optimum.value,
            "cap_binds": yearly.optimum.is_capped,
        },
        "at_optimum": {
            "multiplier": result.multiplier,
            "stock_share_at_barrier": result.stock_share_at_barrier,
            "mean_stock_share": result.mean_stock_share,
        },
        "cost_of_risk": result.cost,
        "by_risk_aversion": [
            {"risk_aversion": aversion, "exact": exact.risk, "approximation": approximate.risk}
            for aversion, (exact, approximate) in zip(
                RISK_AVERSIONS, result.by_risk_aversion, strict=True
            )
        ],
        "stationary_funding": {
            "levels": result.funding_levels.tolist(),
            "exact": result.funding_below[0].tolist(),
            "approximation": result.funding_below[1].tolist(),
        },
        "bonus_probability_by_year": result.approach.bonus_chances.tolist(),
    }


def present(result: WithProfits, formatter: Formatter) -> Presentation:
    inputs, exact = result.inputs, result.exact
    return Presentation(
        f"Future members do best at a risk of {formatter.percent(result.optimum.risk, 1)}, which "
        f"means holding {formatter.number(result.multiplier)} times the bonus reserve in stocks.",
        [
            f"At the present risk of {formatter.percent(inputs.risk, 1)}, the fund pays a bonus in "
            f"{formatter.chance(exact.bonus_probability)} of years, and adds "
            f"{formatter.percent(exact.mean_bonus, 2)} a year on average.",
            "The figures are for members who join once the fund has settled, and come on top of "
            "the guaranteed market interest.",
            "A higher barrier always suits those members, at the expense of the earlier ones who "
            "build up the reserve. It is therefore not optimised.",
        ],
        _panels(result),
        _warnings(result, formatter),
        charts(result, formatter),
        [_methods(result), _contracts(result)],
        derived={"initial_funding": inputs.starting_funding},
    )


def _simple_record(contract: SimpleContract) -> dict[str, Any]:
    return {
        "bonus_probability": contract.bonus_probability,
        "mean_bonus": contract.mean_bonus,
        "ce_bonus": contract.ce_bonus,
        "optimal_risk": contract.optimum.risk,
        "optimal_ce_bonus": contract.optimum.value,
        "cap_binds": contract.optimum.is_capped,
    }


def _panels(result: WithProfits) -> list[Panel]:
    if result.inputs.contract == "simple":
        worth = Figure("Worth, if sure", result.exact.ce_bonus, Unit.PERCENT)
    else:
        worth = Figure("Benefit, if sure", result.complex_contract.ce_benefit, Unit.PRECISE)
    best = [
        Figure("Risk", result.optimum.risk, Unit.PERCENT),
        Figure("Multiplier", result.multiplier, Unit.NUMBER),
        Figure("Stocks at barrier", result.stock_share_at_barrier, Unit.WHOLE_PERCENT),
        Figure("Stocks on average", result.mean_stock_share, Unit.WHOLE_PERCENT),
    ]
    now = [
        Figure("Chance of bonus", result.exact.bonus_probability, Unit.PERCENT),
        Figure("Average bonus", result.exact.mean_bonus, Unit.PERCENT),
        worth,
        Figure("Benefit lost", result.cost, Unit.PERCENT),
    ]
    return [Panel("At the best risk", best), Panel("At the present risk", now)]


def _methods(result: WithProfits) -> Table:
    headings = ("Chance of bonus", "Average bonus", "Worth, if sure", "Best risk", "Worth at best")
    return Table.of_rows(
        "Members who pay once",
        [("Method", Unit.TEXT), *((heading, Unit.PERCENT) for heading in headings)],
        [
            (
                name,
                by.bonus_probability,
                by.mean_bonus,
                by.ce_bonus,
                by.optimum.risk,
                by.optimum.value,
            )
            for name, by in (("Exact", result.exact), ("Approximate", result.approximation))
        ],
        "Bonuses are yearly. The first three figures are at the present risk.",
        "Figures",
    )


def _contracts(result: WithProfits) -> Table:
    yearly = result.complex_contract
    return Table.of_rows(
        "Members who pay every year",
        [
            ("Average benefit", Unit.PRECISE),
            ("Worth, if sure", Unit.PRECISE),
            ("Best risk", Unit.PERCENT),
            ("Worth at best", Unit.PRECISE),
        ],
        [(yearly.mean_benefit, yearly.ce_benefit, yearly.optimum.risk, yearly.optimum.value)],
        "Benefits are in first payments, net of interest. The average is exact; the rest is "
        "simulated.",
        "Figures",
    )


def _warnings(result: WithProfits, formatter: Formatter) -> list[str]:
    inputs, found = result.inputs, []
    cap = CAP * inputs.market_price_of_risk
    if any(
        by.optimum.is_capped for by in (result.exact, result.approximation, result.complex_contract)
    ):
        found.append(
            f"The search for the best risk stops at a cap of {formatter.percent(cap, 1)}, and "
            "the cap binds. A little beyond it the fund has no stationary state."
        )
    if inputs.risk > cap * (1 + 1e-9):
        found.append(
            f"The present risk is above the search's cap of {formatter.percent(cap, 1)}. The fund "
            "barely has a stationary state, and may take centuries to reach it."
        )
    exact, approximate = result.exact.optimum.risk, result.approximation.optimum.risk
    if abs(approximate / exact - 1) > _NOTABLE_DIFFERENCE or result.approximation.ce_bonus < 0:
        found.append(
            "The approximation is poor here. It puts the best risk for a single payment at "
            f"{formatter.percent(approximate, 1)}, against the exact {formatter.percent(exact, 1)}."
        )
    if result.approximation.ce_bonus < 0:
        found.append("The approximate worth of the bonuses is negative, which no bonus can be.")
    if result.stock_share_at_barrier > 1:
        found.append(
            f"At the barrier the best risk puts {formatter.percent(result.stock_share_at_barrier)} "
            "of the assets in stocks, so the fund would have to borrow."
        )
    if inputs.funding_margin < 0:
        found.append("With a negative funding margin, assets can fall short of the guarantees.")
    return found
