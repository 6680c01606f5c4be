"""Every axis gets ticks that can be read, however narrow or wide its range."""

import numpy as np
import pytest

from core.presentation.charts import builders
from core.presentation.charts.chart import Axis
from core.presentation.charts.scales import limits, ticks
from core.text.formatting import Formatter
from core.text.units import Unit


def labels(axis, span, most=5):
    return [label for _, label in ticks(axis, span, most, Formatter())]


def test_years_are_whole_unless_that_leaves_no_scale():
    years = Axis("Years left", Unit.YEARS)
    assert labels(years, (2019.9, 2021.1)) == ["2020", "2021"]
    assert labels(years, (2.103, 2.125)) == ["2.11", "2.12"]


def test_a_narrow_logarithmic_axis_has_even_ticks():
    rates = Axis("Deaths", Unit.PERCENT, logarithmic=True)
    assert labels(rates, tuple(np.log10([0.0315, 0.0345]))) == ["3.2%", "3.3%", "3.4%"]


def test_values_that_differ_only_by_rounding_are_drawn_flat():
    upright, values = Axis("", Unit.NUMBER, from_zero=False), {"": np.array([0.3, 0.1 + 0.2])}
    chart = builders.line_chart("", "", "", Axis("", Unit.YEARS), upright, np.arange(2.0), values)
    assert limits(chart, horizontal=False) == pytest.approx((0.27, 0.33))


@pytest.mark.parametrize("logarithmic", [False, True])
def test_any_range_has_two_ticks_within_it(logarithmic):
    random, axis = np.random.default_rng(1), Axis("", Unit.AGE, logarithmic=logarithmic)
    for _ in range(300):
        low, width = random.uniform(-300, 100), 10 ** random.uniform(-5, 2.3)
        found = ticks(axis, (low, low + width), random.integers(1, 12), Formatter())
        assert 2 <= len(found) <= 13
        assert all(low - 1e-6 <= place <= low + width + 1e-6 for place, _ in found)
