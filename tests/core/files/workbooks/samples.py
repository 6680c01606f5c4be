"""The same cells as a workbook of each format."""

import datetime
import io
import struct
import zipfile
from dataclasses import dataclass, field
from xml.sax.saxutils import escape

import openpyxl

NOT_AVAILABLE = "#N/A"
POUNDS, PERCENT, SIX_DIGITS = "[$£-809]#,##0.00", "0.00%", "000000"


@dataclass
class Sample:
    """A cell is a value, or a number with its format. Rows and columns count from 1."""

    rows: list
    hidden: set = field(default_factory=set)
    merges: list = field(default_factory=list)
    """Each as top, left, bottom, right."""
    from_1904: bool = False

    def cells(self):
        for row, cells in enumerate(self.rows, 1):
            for column, cell in enumerate(cells, 1):
                if cell is not None:
                    yield row, column, *(cell if isinstance(cell, tuple) else (cell, None))


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, markup in parts.items():
            archive.writestr(name, markup)
    return content.getvalue()


def rewritten(content, change):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return zipped({name: change(archive.read(name).decode()) for name in archive.namelist()})


def xlsx(sample):
    workbook, content = openpyxl.Workbook(), io.BytesIO()
    sheet = workbook.active
    if sample.from_1904:
        workbook.epoch = datetime.datetime(1904, 1, 1)
    for row, column, value, number_format in sample.cells():
        cell = sheet.cell(row, column, value)
        cell.number_format = number_format or cell.number_format
    for row in sample.hidden:
        sheet.row_dimensions[row].hidden = True
    for corners in sample.merges:
        sheet.merge_cells(None, *corners)
    workbook.save(content)
    return content.getvalue()


def strict(sample):
    def change(markup):
        for name in ("spreadsheetml", "officeDocument", "drawingml"):
            usual = f"http://schemas.openxmlformats.org/{name}/2006/"
            markup = markup.replace(usual, f"http://purl.oclc.org/ooxml/{name}/")
        return markup

    return rewritten(xlsx(sample), change)


def ods_of(rows_markup):
    names = ("office", "table", "text")
    spaces = "".join(f' xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in names)
    spaces += (
        ' xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
    )
    body = f'<office:spreadsheet><table:table table:name="Sheet">{rows_markup}</table:table>'
    content = f"<office:document-content{spaces}><office:body>{body}</office:spreadsheet>"
    return zipped({"content.xml": f"{content}</office:body></office:document-content>"})


def ods(sample):
    rows = [["<table:table-cell/>"] * len(cells) for cells in sample.rows]
    spans = {
        (top, left): (end - top + 1, right - left + 1) for top, left, end, right in sample.merges
    }
    for row, column, value, number_format in sample.cells():
        shown, kind = f"{value:06}" if number_format == SIX_DIGITS else value, '"string"'
        if value == NOT_AVAILABLE:
            kind += ' calcext:value-type="error"'
        elif isinstance(value, datetime.date):
            kind = f'"date" office:date-value="{value}"'
        elif not isinstance(value, str):
            kinds = {POUNDS: '"currency" office:currency="GBP"', PERCENT: '"percentage"'}
            kind = kinds.get(number_format, '"float"') + f' office:value="{value}"'
        down, across = spans.get((row, column), (1, 1))
        rows[row - 1][column - 1] = (
            f'<table:table-cell office:value-type={kind} table:number-rows-spanned="{down}" '
            f'table:number-columns-spanned="{across}"><text:p>{escape(str(shown))}</text:p>'
            "</table:table-cell>"
        )
    to_the_edge = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    markup = "".join(
        f'<table:table-row table:visibility="{"filter" if number in sample.hidden else "visible"}">'
        + "".join(cells)
        + to_the_edge
        for number, cells in enumerate(rows, 1)
    )
    return ods_of(f'{markup}<table:table-row table:number-rows-repeated="1048000">{to_the_edge}')


def record(kind, layout="", *values, tail=b""):
    data = struct.pack(f"<{layout}", *values) + tail
    return struct.pack("<HH", kind, len(data)) + data


def _text(text):
    return struct.pack("<HB", len(text), 1) + text.encode("utf-16-le")


def xls(sample, first_records=b"", sheet_records=b""):
    formats, cells = ["General", "yyyy-mm-dd"], [sheet_records]
    day_zero = datetime.date(1904, 1, 1) if sample.from_1904 else datetime.date(1899, 12, 30)
    cells += [record(0x208, "H10xI", row - 1, 0x120) for row in sample.hidden]
    for row, column, value, number_format in sample.cells():
        if isinstance(value, datetime.date):
            value, number_format = (value - day_zero).days, formats[1]
        formats += [number_format] if number_format and number_format not in formats else []
        place = row - 1, column - 1, formats.index(number_format or "General")
        if value == NOT_AVAILABLE:
            cells.append(record(0x205, "3HBB", *place, 42, 1))
        elif isinstance(value, str):
            cells.append(record(0x204, "3H", *place, tail=_text(value)))
        else:
            cells.append(record(0x203, "3Hd", *place, value))
    for top, left, end, right in sample.merges:
        cells.append(record(0xE5, "5H", 1, top - 1, end - 1, left - 1, right - 1))
    start = record(0x809, "HH12x", 0x600, 5) + first_records + record(0x22, "H", sample.from_1904)
    for key, number_format in enumerate(formats, 164):
        start += record(0x41E, "H", key, tail=_text(number_format)) + record(0xE0, "2xH16x", key)
    start += record(0x85, "I2xBx5s", len(start) + 21, 5, b"Sheet") + record(0x0A)
    return compound_file(start + record(0x809, "HH12x", 0x600, 16) + b"".join(cells) + record(0x0A))


def compound_file(stream, name="Workbook"):
    end, free = 0xFFFFFFFE, 0xFFFFFFFF
    stream = stream.ljust(max(4096, -(-len(stream) // 512) * 512), b"\0")
    count = len(stream) // 512
    tables = count // 120 + 1
    chains = [*range(1, count), end, end, *[0xFFFFFFFD] * tables]

    def entry(title, kind, child, start, size):
        values = title.encode("utf-16-le"), 2 * len(title) + 2, kind, 1, free, free, child
        return struct.pack("<64sHBB3I36xIQ", *values, start, size)

    def numbers(values, size):
        return struct.pack(f"<{len(values)}I", *values).ljust(size, b"\xff")

    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H10xII4x5I", 0x3E, 3, 0xFFFE, 9, 6, tables, count, 4096, end, 0, end, 0
    )
    header += numbers(range(count + 1, count + 1 + tables), 436)
    directory = entry("Root Entry", 5, 1, end, 0) + entry(name, 2, free, 0, len(stream))
    return header + stream + directory.ljust(512, b"\0") + numbers(chains, 512 * tables)


WRITERS = {"usual.xlsx": xlsx, "strict.xlsx": strict, "old.xls": xls, "open.ods": ods}
