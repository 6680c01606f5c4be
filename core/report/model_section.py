"""Any model's answer as a section of a report."""

from collections.abc import Sequence

from core.presentation.charts.chart import Chart
from core.presentation.result import Presentation
from core.report import blocks
from core.report.blocks import Block
from core.text.formatting import Formatter

_WIDE_HEIGHT, _PAIRED_HEIGHT = 170, 150


def model_section(
    title: str, answer: Presentation, inputs: Sequence[tuple[str, str]], formatter: Formatter
) -> list[Block]:
    said = [*filter(None, [answer.left_out]), *answer.explanation]
    section = [
        blocks.heading(title),
        blocks.lead(answer.headline),
        blocks.bullets(said) if len(said) > 1 else blocks.paragraph("".join(said)),
        blocks.warnings(answer.warnings),
        blocks.panels(answer.panels, formatter, inputs),
    ]
    groups = dict.fromkeys(chart.group for chart in answer.charts)
    charts = [
        row for group in groups for row in _chart_rows(answer.only_group(group).charts, formatter)
    ]
    tables = [blocks.table(table, formatter) for table in answer.tables]
    return section + (tables + charts if answer.tables_first else charts + tables)


def _chart_rows(charts: Sequence[Chart], formatter: Formatter) -> list[Block]:
    """Two abreast, the first alone if their number is odd, as on the screen."""
    odd = len(charts) % 2
    rows = [blocks.charts(charts[:1], formatter, _WIDE_HEIGHT)] if odd else []
    starts = range(odd, len(charts), 2)
    return rows + [blocks.charts(charts[at : at + 2], formatter, _PAIRED_HEIGHT) for at in starts]
