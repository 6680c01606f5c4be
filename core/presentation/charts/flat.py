"""A chart that would show nothing but flat lines, as a sentence."""

from core.presentation.charts.chart import Bars, Chart
from core.presentation.tables import Column
from core.text.formatting import Formatter
from core.text.translation import tr


def in_a_sentence(chart: Chart, formatter: Formatter) -> str:
    """Empty if the chart has something to show."""
    across, *series = chart.table.columns
    if any(isinstance(mark, Bars) for mark in chart.marks) or not series:
        return _one_bar(chart)

    if not len(chart.table):
        return ""

    def first(each: Column) -> str:
        return formatter.show(each.values[0], each.unit)

    if any(formatter.show(v, each.unit) != first(each) for each in series for v in each.values):
        return ""
    values = {each.title: first(each) for each in series if each.values[0]}
    if len(set(values.values())) == 1 < len(values):
        figures = next(iter(values.values()))
    else:
        figures = "; ".join(f"{title} {value}" for title, value in values.items())
    return tr(
        "{title}: the same from {first} to {last} ({figures}).",
        title=chart.title,
        first=formatter.show(across.values[0], across.unit),
        last=formatter.show(across.values[-1], across.unit),
        figures=figures or tr("nothing"),
    )


def _one_bar(chart: Chart) -> str:
    """Of a histogram whose cases all fall in one bin."""
    _, *series = chart.table.columns
    if not (series and series[0].unit.is_percent and set(series[0].values) == {0, 1}):
        return ""
    return tr("{title}: all but the same in every case.", title=chart.title)
