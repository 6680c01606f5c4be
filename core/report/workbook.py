"""A result as a workbook or a CSV file, with its numbers unrounded."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from core import __version__
from core.files.spreadsheet import Row, Sheet, Styled, bold, write_sheets
from core.presentation.result import Presentation
from core.presentation.tables import Table
from core.text.formatting import Formatter
from core.text.translation import tr
from core.text.units import Unit

_LABEL_WIDTHS = (44, 24, 8)
_NARROWEST, _WIDEST = 12, 48


def write_result(
    path: Path, presentation: Presentation, inputs: Sequence[tuple[str, str]], formatter: Formatter
) -> None:
    """`inputs` are labels with their values as shown."""
    sheets = [Sheet(tr("Summary"), _summary(presentation, formatter), _LABEL_WIDTHS)]
    if inputs:
        sheets.append(
            Sheet(tr("Inputs"), [bold(tr("Input"), tr("Value")), *inputs], _LABEL_WIDTHS, 1)
        )
    sheets += [_sheet(chart.title, chart.table, formatter) for chart in presentation.charts]
    sheets += [_sheet(table.title, table, formatter) for table in presentation.tables]
    write_sheets(path, sheets, formatter.locale)


def _summary(presentation: Presentation, formatter: Formatter) -> Iterator[Row]:
    yield from (bold(each) for each in (presentation.lead, presentation.headline) if each)
    yield from ([sentence] for sentence in presentation.explanation)
    if presentation.warnings:
        yield from ([], bold(tr("Warnings")))
        yield from ([warning] for warning in presentation.warnings)
    for panel in presentation.panels:
        yield from ([], bold(panel.title))
        for figure in panel.figures:
            currency = formatter.currency if figure.unit.is_money else None
            yield [figure.label, Styled(figure.value, figure.unit), currency]
    yield []
    yield [
        tr(
            "Pension Desk {version}. Amounts are unrounded here; reports round them down.",
            version=__version__,
        )
    ]


def _sheet(title: str, table: Table, formatter: Formatter) -> Sheet:
    headings = [
        f"{column.title} ({formatter.currency})" if column.unit.is_money else column.title
        for column in table.columns
    ]
    rows = [bold(title), bold(*headings)]
    rows += [
        [Styled(column.values[row], column.unit) for column in table.columns]
        for row in range(len(table))
    ]
    if table.note:
        rows += [[], [table.note]]
    widths = []
    for heading, column in zip(headings, table.columns, strict=True):
        texts = [heading, *(column.values if column.unit is Unit.TEXT else ())]
        widths.append(min(max(_NARROWEST, *(len(str(text)) + 2 for text in texts)), _WIDEST))
    return Sheet(title, rows, widths, frozen_rows=2)
