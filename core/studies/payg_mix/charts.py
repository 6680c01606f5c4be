"""The charts and tables of the pay-as-you-go study."""

from dataclasses import replace

import numpy as np

from core.numerics.distribution import PERCENTS
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import DASHED, Axis, Chart, Mark, Points, Rule
from core.presentation.tables import Table, column
from core.studies.payg_mix.model import PaygMix
from core.text.units import Unit

_CHOICE, _FUTURES, _FIGURES = "State or saving", "Until retirement", "Figures"
_EXPOSURE_NOTE = (
    "An exposure is what the savings should gain from a shock of one standard deviation. For a "
    "holding, divide it by the hedging instrument's return on that shock."
)
_AGE = Axis("Age", Unit.AGE)
_WORTH = Axis("Worth of 100", Unit.MONEY, from_zero=False)
_AS_SAVING = Rule(100, colour=colours.GREY, dashes=DASHED, label="The same as saving")


def charts(result: PaygMix) -> list[Chart]:
    return [*_choice_charts(result), *_future_charts(result)]


def tables(result: PaygMix) -> list[Table]:
    plan, futures, money = result.plan, result.futures, Unit.PROJECTED_MONEY
    prices, inputs = plan.prices, plan.inputs
    today = [
        ("Savings", inputs.funded_wealth),
        ("State account, at its worth", prices.payg_unit.value * inputs.payg_wealth),
        (
            "Pay to come, less the essentials and the least at retirement",
            -prices.floor_reserve.value,
        ),
        ("Wealth above needs", plan.surplus),
    ]
    exposures = [
        ("Exposure to the safe rate", plan.rate_exposure),
        ("Exposure to the state rate", plan.payg_exposure),
    ]
    exposures = [row for row in exposures if row[1]]
    at_retirement = [
        column("Share of cases below", Unit.WHOLE_PERCENT, np.array(PERCENTS) / 100),
        column("Both accounts", money, plan.total_wealth.percentiles),
        column("Savings", money, futures.funded_account[-1].percentiles),
        column("State account", money, futures.payg_account[-1].percentiles),
    ]
    return [
        Table.of_rows(
            "The position today",
            [("Item", Unit.TEXT), ("Amount", money)],
            today + exposures,
            _EXPOSURE_NOTE if exposures else "",
            _FIGURES,
        ),
        Table(
            "At retirement",
            at_retirement,
            "Both accounts together are exact; each alone is simulated.",
            _FIGURES,
        ),
    ]


def _choice_charts(result: PaygMix) -> list[Chart]:
    plan, inputs = result.plan, result.plan.inputs
    by_rate = builders.line_chart(
        "by_payg_rate",
        "What the state account must earn",
        "What each 100 paid in from now until retirement is worth. Above 100, it beats saving.",
        Axis("State account earns", Unit.PERCENT),
        _WORTH,
        result.payg_rates,
        {"Worth of 100": 100 * (1 + result.advantages)},
        _CHOICE,
    )
    by_contribution = builders.line_chart(
        "by_contribution_rate",
        "Paying in more or less",
        "All savings and future earnings, less all needs. The line is straight, so no "
        "mix beats both ends.",
        Axis("Share of salary paid to the state", Unit.PERCENT),
        Axis("Wealth above needs", Unit.MONEY, from_zero=False),
        result.contribution_rates,
        {"Wealth above needs": result.surpluses},
        _CHOICE,
    )
    by_age = builders.line_chart(
        "unit_value",
        "By the age of paying in",
        "What 100 paid in at that age is worth then, if both rates stand where they do today.",
        _AGE,
        _WORTH,
        result.futures.ages,
        {"Worth of 100": 100 * result.unit_values},
        _CHOICE,
    )
    worth = 100 * (1 + plan.prices.advantage)
    return [
        _marked(by_rate, _AS_SAVING, _this_client(inputs.payg_rate, worth)),
        _marked(by_contribution, _this_client(inputs.payg_contribution_rate, plan.surplus)),
        _marked(by_age, _AS_SAVING),
    ]


def _future_charts(result: PaygMix) -> list[Chart]:
    futures = result.futures
    fans = [
        builders.fan_chart(
            key,
            title,
            description,
            _AGE,
            Axis(name, Unit.MONEY),
            futures.ages,
            spread,
            (),
            _FUTURES,
        )
        for key, title, name, description, spread in (
            (
                "consumption",
                "Spending",
                "Spending a year",
                "It follows the markets, and never falls below the essentials.",
                futures.consumption,
            ),
            (
                "funded_account",
                "Savings",
                "Savings",
                "Below zero, the plan is borrowing against pay and state rights.",
                futures.funded_account,
            ),
            (
                "payg_account",
                "State account",
                "State account",
                "Contributions, the account's rate and the credits for outliving others.",
                futures.payg_account,
            ),
        )
    ]
    if not futures.payg_shares.any():
        return fans
    in_debt = Rule(1, vertical=True, colour=colours.ORANGE, dashes=DASHED, label="No savings left")
    share = builders.histogram(
        "payg_share",
        "The state's share at retirement",
        "The state account as a share of both accounts. Above 100%, the savings are in debt.",
        Axis("Share of retirement wealth", Unit.PERCENT),
        futures.payg_shares,
        [in_debt] if futures.payg_shares.max() > 1 else [],
        _FUTURES,
    )
    return [*fans, share]


def _this_client(x: float, y: float) -> Points:
    return Points(np.array([x]), np.array([y]), colour=colours.ORANGE, label="As entered")


def _marked(chart: Chart, *marks: Mark) -> Chart:
    return replace(chart, marks=[*chart.marks, *marks])
