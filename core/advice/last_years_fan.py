"""Where the savings have landed, among the futures of the plan that was advised."""

import datetime
from dataclasses import dataclass

import numpy as np

from core.household.client import Client
from core.numerics.distribution import PERCENTS, Distribution
from core.plan.result import LifetimePlan
from core.plan_view.ages import age_title
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import Axis, Chart, Points
from core.text.formatting import Formatter
from core.text.translation import marked, tr
from core.text.units import Unit

_DAYS_A_YEAR, _LEAST_YEARS, _YEARS_BEYOND = 365.25, 0.5, 4


@dataclass(frozen=True)
class Landing:
    """In the money of the day of the balance."""

    plan: LifetimePlan
    years: float
    """Since the advice, in the plan's own years."""
    fan: Distribution
    savings: float

    @classmethod
    def of(cls, plan: LifetimePlan, given: datetime.date, now: Client) -> "Landing | None":
        """None until there is a balance from well after the advice."""
        then, ledger = plan.client, plan.ledger
        passed = ((now.savings_date or given) - given).days / _DAYS_A_YEAR
        first = then.first_year
        years = passed / first if passed < first else 1 + passed - first
        if passed < _LEAST_YEARS or years >= plan.years - 1 or now.currency != then.currency:
            return None
        discount = np.exp(-then.riskless_rate * np.arange(ledger.own.years))
        to_pay = np.cumsum((ledger.guarantees.set_aside * discount)[::-1])[::-1] / discount
        to_pay[0] = 0.0  # Today's savings still hold it.
        fan = plan.savings * (1 / plan.price_index) + to_pay[: plan.years]
        return cls(plan, years, fan * (1 + then.assumptions.inflation) ** passed, now.total_savings)

    def in_words(self, formatter: Formatter) -> str:
        grid = np.arange(len(self.fan.p50))
        expected = [float(np.interp(self.years, grid, each)) for each in self.fan.percentiles.T]
        if self.savings < expected[0]:
            sentence = marked(
                "The savings of {savings} are below the bad case of {bad}; the median was {median}."
            )
        elif self.savings > expected[-1]:
            sentence = marked(
                "The savings of {savings} are above 19 in 20 of the advice's futures; the median "
                "was {median}."
            )
        else:
            sentence = marked(
                "The savings of {savings} are above {share} of the advice's futures; the median "
                "was {median}."
            )
        return tr(
            sentence,
            savings=formatter.exact_money(self.savings),
            share=formatter.percent(float(np.interp(self.savings, expected, PERCENTS)) / 100),
            bad=formatter.money(expected[0]),
            median=formatter.money(expected[2]),
        )

    def chart(self) -> Chart:
        client = self.plan.client
        ages = np.array(client.ages[: int(self.years) + _YEARS_BEYOND + 1], float)
        place = np.array([client.age + self.years]), np.array([self.savings])
        return builders.fan_chart(
            "landing",
            tr("The savings against the advice"),
            tr("The futures of the earlier plan, in the money of the latest balance."),
            Axis(age_title(client), Unit.AGE),
            Axis(tr("Savings"), Unit.MONEY, from_zero=False),
            ages,
            self.fan[: len(ages)],
            [Points(*place, colour=colours.ORANGE, radius=5, label=tr("Now"))],
            tr("Review"),
        )
