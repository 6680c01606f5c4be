"""An .xlsx workbook that is made in memory alone.

openpyxl writes each sheet to the temporary folder first, where a killed export would leave it.
"""

import io
import zipfile
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter


def new_workbook() -> Any:
    return Workbook(write_only=True)


def new_page(workbook: Any, name: str, widths: Sequence[int], frozen_rows: int) -> Any:
    page = workbook.create_sheet(name)
    for number, width in enumerate(widths, start=1):
        page.column_dimensions[get_column_letter(number)].width = width
    if frozen_rows:
        page.freeze_panes = f"A{frozen_rows + 1}"
    page._writer = WorksheetWriter(page, io.BytesIO())
    page._writer.write_top()
    return page


def saved(workbook: Any) -> bytes:
    """Every page must have been closed."""
    content = io.BytesIO()
    _Writer(workbook, zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED)).save()
    return content.getvalue()


class _Writer(ExcelWriter):
    def write_worksheet(self, page: Any) -> None:
        page._drawing, page._rels = SpreadsheetDrawing(), page._writer._rels
        self._archive.writestr(page.path[1:], page._writer.read())
        self.manifest.append(page)
