"""Denmark's state pension, with its means test."""

from collections.abc import Iterator, Mapping
from typing import Annotated

import numpy as np

from core.assumptions.countries.facts import Bends, Incomes, partners
from core.assumptions.countries.rules import NationalRules
from core.inputs.declarations import Money, Numbers, Share
from core.numerics.arrays import Floats
from core.text.formatting import Formatter
from core.text.translation import tr
from core.text.units import Unit

_STEP_OF_THE_MEANS_TEST = 100


class Folkepension(NationalRules):
    basic_amount: Annotated[float, Money("Grundbeløb", "A year, for each pensioner.")]
    single_supplement: Annotated[float, Money("Pensionstillæg, single", "In full.")]
    single_threshold: Annotated[float, Money("It tapers from", "Other pension income.")]
    single_taper: Annotated[float, Share("Taper", "Of the income above that.", maximum=0.9)]
    couple_supplement: Annotated[float, Money("Pensionstillæg, couple", "In full, for each.")]
    couple_threshold: Annotated[float, Money("It tapers from", "Their other pension income.")]
    couple_taper: Annotated[
        float, Share("Taper, two pensioners", "For each. It doubles for one.", maximum=0.45)
    ]
    partners_income_counted: Annotated[
        float, Share("Partner's income counted", "While the partner is below pension age.")
    ]

    cheque: Annotated[float, Money("Ældrecheck", "In full.")]
    cheque_wealth_limit: Annotated[float, Money("Most liquid wealth", "For the ældrecheck.")]
    cheque_ends_at: Annotated[
        tuple[float, ...],
        Numbers(
            "It ends at",
            "Other pension income, of one and of a couple.",
            Unit.MONEY,
            0,
            1e7,
            longest=2,
            fixed_length=True,
        ),
    ]

    @property
    def full_state_pension(self) -> float:
        return self.basic_amount + self.single_supplement

    def state_pensions(self, incomes: Incomes, bends: Bends) -> Floats:
        is_couple, are_two = partners(incomes.alive), partners(incomes.of_pension_age)
        counted = np.where(are_two, 1.0, self.partners_income_counted)
        means = incomes.pensions + counted * partners(incomes.pensions)
        means = bends.rounded_down(means, _STEP_OF_THE_MEANS_TEST)
        full = np.where(is_couple, self.couple_supplement, self.single_supplement)
        threshold = np.where(is_couple, self.couple_threshold, self.single_threshold)
        taper = np.where(is_couple, self.couple_taper * np.where(are_two, 1, 2), self.single_taper)
        tested = incomes.by_the_rules & incomes.of_pension_age
        supplement = bends.over(full - taper * bends.over(tested * (means - threshold)))
        due = incomes.pension_part * (self.basic_amount + supplement)
        return np.where(tested, due, incomes.state_pension) + incomes.inherited

    def benefits_left_out(
        self, income: float, people: int, liquid: Mapping[int, float], formatter: Formatter
    ) -> Iterator[str]:
        if income < self.cheque_ends_at[people - 1]:
            yield tr(
                "An ældrecheck of up to {amount} a year may be due while the liquid wealth is at "
                "most {wealth}. It is not counted here, and cashing a pension can lose it.",
                amount=formatter.exact_money(self.cheque),
                wealth=formatter.exact_money(self.cheque_wealth_limit),
            )
            above = [age for age, own in liquid.items() if own > self.cheque_wealth_limit]
            if above and liquid[above[0]] < 2 * self.cheque_wealth_limit:  # It is within reach.
                yield tr(
                    "This plan's liquid wealth is above that from {age}, and so loses it. Weigh "
                    "that before you act: staying under the limit may be worth more.",
                    age=above[0],
                )
