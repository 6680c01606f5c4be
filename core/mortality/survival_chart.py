"""The chance of being alive at each age."""

from collections.abc import Mapping

import numpy as np

from core.mortality.lifetime import Lifetime
from core.presentation.charts import builders
from core.presentation.charts.chart import Axis, Chart
from core.text.translation import tr
from core.text.units import Unit

_LAST_AGE_SHOWN = 110


def survival_chart(lifetimes: Mapping[str, Lifetime], description: str, group: str = "") -> Chart:
    """The lifetimes start at one age."""
    ages = np.arange(next(iter(lifetimes.values())).age, _LAST_AGE_SHOWN + 1.0)
    return builders.line_chart(
        "survival",
        tr("Chance of being alive"),
        description,
        Axis(tr("Age"), Unit.AGE),
        Axis(tr("Chance"), Unit.WHOLE_PERCENT, (0, 1)),
        ages,
        {name: lifetime.survival[: len(ages)] for name, lifetime in lifetimes.items()},
        group,
    )
