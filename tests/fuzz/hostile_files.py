"""Files that would exhaust a careless reader. Each function writes one at the path it is given."""

import io
import json
import os
import struct
import zipfile

import openpyxl

from tests.core.files.life_tables.test_soa import xtbml

SECRET = "what the entity would have read"
SHEET = "xl/worksheets/sheet1.xml"
_LAW = {"law": "konicz-mulvey"}
_LAUGHS = '<!ENTITY e0 "ha">' + "".join(
    f'<!ENTITY e{level} "{f"&e{level - 1};" * 10}">' for level in range(1, 10)
)


def text(content):
    return lambda path: path.write_text(content, "utf-8")


def huge(path):
    with path.open("wb") as file:
        file.truncate(2**33)  # Sparse: it takes no room.


def endless(path):
    path.symlink_to("/dev/zero")


def folder(path):
    path.mkdir()


def pipe(path):
    os.mkfifo(path)


def nested(key, depth, inside="{}"):
    return f'{{"{key}": ' * depth + inside + "}" * depth


def _entity_of_a_file(path):
    secret = path.with_name("secret.txt")
    secret.write_text(SECRET)
    return f'<!ENTITY e9 SYSTEM "{secret.as_uri()}">'


def _xtbml_declaring(entities):
    return lambda path: path.write_text(f"<!DOCTYPE x [{entities(path)}]>{xtbml('&e9;')}")


def workbook_parts(rows=(("name", "age"), ("Anna", 50))):
    book, packed = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(packed)
    with zipfile.ZipFile(packed) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def pack(path, parts, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, markup in parts.items():
            archive.writestr(name, markup)


def _with_rows(rows, entities=lambda path: "", method=zipfile.ZIP_DEFLATED):
    def write(path):
        parts = workbook_parts()
        doctype = entities(path) and f"<!DOCTYPE x [{entities(path)}]>"
        parts[SHEET] = doctype + parts[SHEET].replace("</sheetData>", f"{rows()}</sheetData>")
        pack(path, parts, method)

    return write


def _stating_size(size):
    def write(path):
        pack(path, {SHEET: " " * 2**22})
        content = bytearray(path.read_bytes())
        struct.pack_into("<I", content, content.rindex(b"PK\x01\x02") + 24, size)
        path.write_bytes(content)

    return write


def _cell_with_entity():
    return '<row><c t="inlineStr"><is><t>&e9;</t></is></c></row>'


def _far_cells():
    return "".join(f'<row r="{row}"><c r="XFD{row}" s="0"/></row>' for row in range(3, 40_000))


# Each with words that its refusal must hold.
ANY_KIND = {
    "huge": (huge, "larger than the limit"),
    "endless": (endless, "not a file"),
    "folder": (folder, "not a file"),
}
JSON = {
    "brackets": (text("[" * 10**6), "nested too deeply"),
    "sets within sets": (text(nested("assumptions", 600)), "nested too deeply"),
    "deep choice": (text(f'{{"sex": {nested("a", 900)}}}'), "nested too deeply"),
    "alternatives within alternatives": (
        text('{"mortality": ' + '{"alternatives": [' * 200 + "]}" * 200 + "}"),
        "nested too deeply",
    ),
    "many alternatives": (
        text(json.dumps({"mortality": _LAW | {"alternatives": [_LAW] * 50_000}})),
        "more than 1,000 objects",
    ),
    "many values": (text(json.dumps({"assets": [0] * 500_000})), "100,000 values"),
}
TABLES = {
    "pipe": (pipe, "not a file"),
    "empty lines": (text("age\n" + "\n" * 2**22), "50,000 rows"),
    "one long line": (text("age" + "," * 2**22), "a million characters"),
    "zip bomb": (_with_rows(lambda: "<row/>" * 2**20), "100 times its size"),
    "unpacks hugely": (_stating_size(2**30), "more than 300 MB"),
    "understates its size": (_stating_size(10), "damaged"),
    "packed with bzip2": (_with_rows(str, method=zipfile.ZIP_BZIP2), "not packed as"),
    "many parts": (lambda path: pack(path, dict.fromkeys(map(str, range(3000)), "")), "2,000"),
    "distant row": (_with_rows(lambda: '<row r="99999999999"/>'), "50,000 rows"),
    "distant cells": (_with_rows(_far_cells), "500 columns"),
    "multiplying entities": (_with_rows(_cell_with_entity, lambda path: _LAUGHS), "damaged"),
    "entity of a file": (_with_rows(_cell_with_entity, _entity_of_a_file), "damaged"),
}
LIFE_TABLES = {
    "XTbML, multiplying entities": (_xtbml_declaring(lambda path: _LAUGHS), "entities"),
    "XTbML, entity of a file": (_xtbml_declaring(_entity_of_a_file), "entities"),
    "XTbML, tables within tables": (
        text("<x><ContentClassification/>" + "<Table>" * 50_000 + "</Table>" * 50_000 + "</x>"),
        "nested too deeply",
    ),
    "a long figure": (text(f"age,q\n60,0.01\n61,1{' ' * 100_000}!\n62,0.02"), "61"),
}
