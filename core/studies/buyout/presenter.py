"""The buy-out decision in words, figures and charts."""

from typing import Any

from core.presentation.result import Figure, Panel, Presentation
from core.studies.buyout import decision_charts, sensitivity_charts
from core.studies.buyout.model import Buyout
from core.studies.buyout.strategy import Action
from core.text.formatting import Formatter, round_down
from core.text.units import Unit

_TOUCHY_EXPONENT = 1.5
"""The threshold has α − 1 in a denominator, so it is steep in every input up to about here."""


def record(result: Buyout) -> dict[str, Any]:
    strategy, decision = result.strategy, result.decision
    return {
        "action": decision.action.value,
        "buyout_cost": strategy.buyout_cost,
        "technical_provisions": strategy.technical_provisions,
        "provisions_level": strategy.provisions_level,
        "exponent": strategy.exponent,
        "wind_up_threshold": strategy.threshold,
        "threshold_is_voluntary": strategy.threshold_is_voluntary,
        "stock_amount": decision.stock_amount,
        "stock_weight": decision.stock_weight,
        "relative_loss": decision.relative_loss,
        "wind_up_probability": decision.wind_up_probability,
        "eventual_wind_up_probability": decision.passage.chance_ever,
        "expected_years_to_wind_up": decision.passage.expected_years,
    }


def present(result: Buyout, formatter: Formatter) -> Presentation:
    strategy = result.strategy
    charts = [
        decision_charts.loss_chart(strategy),
        decision_charts.wind_up_chart(result, formatter),
        *(decision_charts.running_charts(strategy, result.running) if result.running else []),
        *sensitivity_charts.starting_funding_charts(strategy),
        *sensitivity_charts.threshold_charts(strategy.scheme, result.sensitivities),
    ]
    return Presentation(
        _headline(result, formatter),
        _explanation(result, formatter),
        _panels(result),
        _warnings(result, formatter),
        charts,
    )


def _owed(amount: float, formatter: Formatter) -> str:
    """Rounded up, since a bill that is rounded down would flatter."""
    return formatter.exact_money(-float(round_down(-amount)))


def _headline(result: Buyout, formatter: Formatter) -> str:
    strategy, decision = result.strategy, result.decision
    stock = formatter.money(abs(decision.stock_amount))
    match decision.action:
        case Action.INVEST:
            threshold = formatter.percent(strategy.threshold, 1)
            return f"Wait with {stock} in stocks, and buy out if funding falls to {threshold}."
        case Action.SHORT:
            return f"Sell {stock} of stocks short, and buy out when funding falls to 100%."
        case Action.HOLD_CASH if decision.passage.expected_years is None:
            return "Stay in cash: it pays the pensions, but never reaches the buy-out cost."
        case Action.HOLD_CASH:
            years = formatter.show(decision.passage.expected_years, Unit.YEARS)
            return f"Wait in cash, and buy out in {years} years, when funding reaches 100%."
        case Action.BUY_OUT:
            surplus = (strategy.scheme.funding_level - 1) * strategy.buyout_cost
            if surplus < 0:
                return f"Buy out now: the sponsor must add {_owed(-surplus, formatter)}."
            if surplus > 0:
                return f"Buy out now: {formatter.money(surplus)} is left over."
            return "Buy out now: the assets just meet the cost."


def _explanation(result: Buyout, formatter: Formatter) -> list[str]:
    strategy, decision = result.strategy, result.decision
    sentences = []
    if decision.action in (Action.INVEST, Action.SHORT):
        chance = formatter.chance(decision.wind_up_probability)
        years = formatter.number(strategy.scheme.horizon_years)
        sentences.append(f"The chance of winding up within {years} years is {chance}.")
        if decision.passage.chance_ever < 1:
            ever = formatter.chance(decision.passage.chance_ever)
            sentences.append(f"It may run for ever: the chance of ever winding up is {ever}.")
    threshold = formatter.percent(strategy.threshold, 1)
    if strategy.threshold_is_voluntary:
        sentences.append(f"At {threshold} funding or less, waiting costs more than it saves.")
    elif strategy.floor:
        sentences.append(f"The funding floor forces a wind-up at {threshold} of the buy-out cost.")
    else:
        sentences.append("The sponsor never gives up by choice, only when the assets run out.")
    level = formatter.percent(strategy.provisions_level, 1)
    return [*sentences, f"At {level} funding, the assets equal the provisions."]


def _panels(result: Buyout) -> list[Panel]:
    strategy, decision = result.strategy, result.decision
    expected_years = decision.passage.expected_years
    today = [
        Figure("Buy-out cost", round(strategy.buyout_cost), Unit.MONEY),
        Figure("Provisions", round(strategy.technical_provisions), Unit.MONEY),
        Figure("Assets", round(strategy.scheme.funding_level * strategy.buyout_cost), Unit.MONEY),
        Figure("Share in stocks", decision.stock_weight, Unit.PERCENT),
    ]
    wind_up = [
        Figure("Stop-loss", strategy.threshold, Unit.PERCENT),
        Figure("Chance", decision.wind_up_probability, Unit.PERCENT),
        Figure("Mean years", "No limit" if expected_years is None else expected_years, Unit.YEARS),
        Figure("Relative loss", decision.relative_loss, Unit.PRECISE),
    ]
    return [Panel("Today", today), Panel("Wind-up", wind_up)]


def _warnings(result: Buyout, formatter: Formatter) -> list[str]:
    strategy, decision, scheme = result.strategy, result.decision, result.strategy.scheme
    warnings = []
    if decision.action is Action.INVEST:
        share = 1 - strategy.threshold
        warnings.append(
            "The threshold is a stop-loss: buying out there leaves the sponsor to pay "
            f"{formatter.percent(share, 1)} of the cost "
            f"({_owed(share * strategy.buyout_cost, formatter)} today). "
            "This strategy never reaches full funding."
        )
    if decision.stock_weight > 1:
        weight = formatter.percent(decision.stock_weight)
        warnings.append(f"The scheme borrows: it holds {weight} of its assets in stocks.")
    if decision.action is Action.SHORT:
        warnings.append(
            "The model minds a surplus as much as a deficit, so it sells short in order to lose "
            "the surplus. No trustee should follow that."
        )
    patience = 2 * (scheme.interest_rate - scheme.deficit_payment_rate)
    if scheme.funding_level > 1 and scheme.discount_rate > patience:
        warnings.append(
            "With a discount rate above twice the interest rate net of deficit payments, the "
            "model would rather keep a surplus for ever. The answer sets that case aside."
        )
    if scheme.deficit_payment_rate:
        warnings.append(
            "Deficit payments are not counted in the loss, and become refunds to the sponsor once "
            "the assets exceed the provisions."
        )
    touchy = strategy.threshold_is_voluntary and strategy.exponent < _TOUCHY_EXPONENT
    if touchy and scheme.funding_level < strategy.provisions_level < 1:
        warnings.append("Small changes in the rates move the threshold far: see the Market charts.")
    return warnings
