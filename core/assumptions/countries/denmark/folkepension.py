"""Denmark's state pension, with its means test and the ældrecheck."""

from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from core.assumptions.countries.facts import Bends, Benefit, Incomes, partners
from core.assumptions.countries.rules import NationalRules
from core.errors import InputError
from core.inputs.declarations import Money, Numbers, Share
from core.numerics.arrays import Floats
from core.text.translation import tr
from core.text.units import Unit

_STEP_OF_THE_MEANS_TEST = 100


def _of_one_and_two(label: str) -> Numbers:
    meaning = "Other pension income, of one and of a couple."
    return Numbers(label, meaning, Unit.MONEY, 0, 1e7, longest=2, fixed_length=True)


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
    cheque_tapers_from: Annotated[tuple[float, ...], _of_one_and_two("It tapers from")]
    cheque_ends_at: Annotated[tuple[float, ...], _of_one_and_two("It ends at")]

    @property
    def benefit(self) -> Benefit:
        return Benefit("ældrecheck", self.cheque, self.cheque_wealth_limit)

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
        if incomes.claims_benefit is not None:
            start, end = (
                np.where(is_couple, amounts[1], amounts[0])
                for amounts in (self.cheque_tapers_from, self.cheque_ends_at)
            )
            lost = bends.over(tested * (means - start)) / (end - start)
            supplement = supplement + incomes.claims_benefit * bends.over(self.cheque * (1 - lost))
        due = incomes.pension_part * (self.basic_amount + supplement)
        return np.where(tested, due, incomes.state_pension) + incomes.inherited

    @model_validator(mode="after")
    def _check_the_cheque(self) -> Self:
        if np.any(np.less_equal(self.cheque_ends_at, self.cheque_tapers_from)):
            raise InputError("cheque_ends_at", tr("It must end above where it begins to taper."))
        return self
