"""A result as plain data. The window and the report show this and compute nothing themselves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from core.presentation.charts.chart import Chart
from core.presentation.tables import Action, Cell, Table
from core.text.units import Unit


@dataclass(frozen=True)
class Figure:
    label: str
    value: Cell
    unit: Unit = Unit.PROJECTED_MONEY


@dataclass(frozen=True)
class Panel:
    """A few figures that belong together."""

    title: str
    figures: Sequence[Figure]


@dataclass(frozen=True)
class Presentation:
    headline: str
    explanation: Sequence[str] = ()
    """Plain sentences that follow the headline, the most useful first."""
    panels: Sequence[Panel] = ()
    warnings: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[Table] = ()
    derived: Mapping[str, Any] = field(default_factory=dict)
    """The values that the model worked out for optional inputs that were left empty."""
    options: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For some inputs, the values that a file allows; a form offers them."""
    keepable: object = None
    """What the user may keep of this result, such as a mortality basis."""
    left_out: str = ""
    """What the method cannot express of this client. It stands right beside the headline."""
    tables_first: bool = False
    action: Action | None = None
    queries: Mapping[str, str] = field(default_factory=dict)
    """What belongs at an input's field: some of the warnings, and what an override costs."""
    lead: str = ""
    """The advice, in a sentence. It stands before the headline."""

    def only_group(self, group: str) -> "Presentation":
        charts = [chart for chart in self.charts if chart.group == group]
        return replace(self, charts=charts, tables=[t for t in self.tables if t.group == group])
