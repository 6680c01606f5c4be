"""A law of mortality in words and charts."""

from typing import Any

import numpy as np

from core.mortality.curve import FINAL_AGE
from core.mortality.law.model import LawBasis
from core.mortality.survival_chart import survival_chart
from core.presentation.charts import builders
from core.presentation.charts.chart import Axis
from core.presentation.result import Presentation
from core.text.formatting import Formatter
from core.text.units import Unit

_AGES_SHOWN = slice(18, 111)


def record(result: LawBasis) -> dict[str, Any]:
    return {
        "ages": list(range(FINAL_AGE)),
        "q": result.from_birth.death_chance.tolist(),
        "expected_age": result.in_retirement.expected_age,
    }


def present(result: LawBasis, formatter: Formatter) -> Presentation:
    lifetime = result.in_retirement
    rates = builders.line_chart(
        "rates",
        "Chance of dying within a year",
        "On this scale Gompertz's part of the law is a straight line.",
        Axis("Age", Unit.AGE),
        Axis("Chance", Unit.PERCENT, logarithmic=True),
        np.arange(float(FINAL_AGE))[_AGES_SHOWN],
        {"Chance of dying": result.from_birth.death_chance[_AGES_SHOWN]},
    )
    expected = formatter.number(lifetime.expected_age, 1)
    return Presentation(
        headline=f"On this law, someone of {lifetime.age} can expect to live to {expected}.",
        explanation=["A law is the same in every calendar year and for both sexes."],
        charts=[rates, survival_chart({"Alive": lifetime}, f"For someone of {lifetime.age}.")],
        keepable=result.basis,
    )
