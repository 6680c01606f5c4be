"""Excel's .xlsx workbooks, in both the usual and the Strict form of Open XML."""

import io
import re
import warnings
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from core.errors import FileError
from core.files.cell_kinds import ErrorCell, UnsavedFormula, as_formatted
from core.files.rows import MOST_ROWS, Grid, Merge, Row, filled_rows, too_many_rows
from core.files.workbooks.archive import packed
from core.text.translation import tr

# How a cell spells a control character, or the underscore that would start such a spelling.
_ESCAPE = re.compile("_x(00[01][0-9A-F]|005F)_", re.IGNORECASE)
# Strict differs in its namespaces, and openpyxl knows only the usual ones.
_STRICT_NAMESPACE = re.compile(rb"(?<=[\"'])http://purl\.oclc\.org/ooxml/(\w+)/")
_USUAL_NAMESPACE = rb"http://schemas.openxmlformats.org/\1/2006/"
# Any tag may have a prefix, as in <x:f>.
_VALUE_END = re.compile(rb"[^>]</(?:\w+:)?v>|</(?:\w+:)?is>")
_ROW_END = re.compile(rb"</(?:\w+:)?row>")
_FORMULA_END = re.compile(rb"</(?:\w+:)?f>")
_ROW_START = re.compile(rb"<(?:\w+:)?row\b([^<>]*)>")
_ROW_NUMBER = re.compile(rb"\sr=[\"'](\d+)")
_HIDDEN = re.compile(rb"\shidden=[\"'](?:1|true)")
_MERGE = re.compile(rb"mergeCell\s+ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_RECALCULATE = re.compile(rb"fullCalcOnLoad=[\"'](?:1|true)")


def sheets(path: Path, parts: Mapping[str, bytes]) -> list[Grid]:
    # openpyxl is slow to import, and only workbooks need it.
    import openpyxl

    markups = [markup for name, markup in parts.items() if "worksheets/" in name]
    if any(_rows_with_values(markup) > MOST_ROWS for markup in markups):
        raise too_many_rows(path)
    content = packed({name: _in_usual_namespaces(markup) for name, markup in parts.items()})
    with warnings.catch_warnings(action="ignore"):
        opened = partial(openpyxl.load_workbook, read_only=True, keep_links=False)
        values = opened(io.BytesIO(content), data_only=True)
        formulas = opened(io.BytesIO(content)) if any(map(_FORMULA_END.search, markups)) else None
    # A program that cannot calculate stores 0 for each formula, and asks Excel to do the rest.
    uncalculated = bool(_RECALCULATE.search(parts.get("xl/workbook.xml", b"")))
    return [
        Grid(
            sheet.title,
            None,
            partial(_rows, path, sheet, formulas and formulas[sheet.title], uncalculated),
            _hidden_rows(parts[sheet._worksheet_path]),
            _merges(parts[sheet._worksheet_path]),
            values.epoch.date(),
        )
        for sheet in values.worksheets
        if sheet.sheet_state == "visible"
    ]


def with_escapes_kept(text: str) -> str:
    """For writing: text that looks like an escape must come back as it is."""
    return re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)


def _in_usual_namespaces(markup: bytes) -> bytes:
    return _STRICT_NAMESPACE.sub(_USUAL_NAMESPACE, markup) if b"purl.oclc" in markup else markup


def _rows_with_values(markup: bytes) -> int:
    """Counted in the sheet's XML, since parsing one that is too long would take a minute."""
    count = place = 0
    while (value := _VALUE_END.search(markup, place)) and count <= MOST_ROWS:
        if not (end := _ROW_END.search(markup, value.end())):
            break
        count, place = count + 1, end.end()
    return count


def _hidden_rows(markup: bytes) -> set[int]:
    """As with merged cells, openpyxl tells only if it loads the whole sheet into memory."""
    hidden, number = set(), 0
    for row in _ROW_START.finditer(markup) if b"hidden=" in markup else ():
        stated = _ROW_NUMBER.search(row[1])
        number = int(stated[1]) if stated else number + 1
        if _HIDDEN.search(row[1]):
            hidden.add(number)
    return hidden


def _merges(markup: bytes) -> list[Merge]:
    from openpyxl.utils import range_boundaries

    corners = (range_boundaries(cells.decode()) for cells in _MERGE.findall(markup))
    return [Merge(range(top, end + 1), range(left - 1, right)) for left, top, right, end in corners]


def _rows(path: Path, sheet: Any, formulas: Any, uncalculated: bool) -> Iterator[Row]:
    def rows_of(source: Any) -> Iterator[Any]:
        source.reset_dimensions()  # Some programs state a wrong size.
        return source.iter_rows()

    def result_of(cell: Any, written: Any) -> Any:
        is_missing = cell.value is None or (uncalculated and cell.value == 0)
        if is_missing and written.data_type == "f" and cell.data_type == "n":
            return UnsavedFormula()
        return _value(cell)

    try:
        if formulas:
            pairs = zip(rows_of(sheet), rows_of(formulas), strict=True)
            rows = (map(result_of, cells, written) for cells, written in pairs)
        else:
            rows = (map(_value, cells) for cells in rows_of(sheet))
        yield from filled_rows(path, rows)
    except FileError:
        raise
    except Exception:  # A sheet is parsed only now, and openpyxl passes on what its parser raises.
        raise FileError(path, tr("The sheet {name} is damaged.", name=sheet.title)) from None


def _value(cell: Any) -> Any:
    if cell.value is None:
        return None
    if cell.data_type == "n":
        return as_formatted(cell.value, cell.number_format)
    if cell.data_type == "e":
        return ErrorCell(cell.value)
    if isinstance(cell.value, str):
        return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), cell.value)
    return cell.value
