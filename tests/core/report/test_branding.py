import base64
import datetime
import json
import struct
import zlib

import pypdf
import pytest
from PySide6.QtGui import QImage

import main
from core.advice.firm import Firm
from core.errors import UserError
from core.household.case_file import REPORT_SECTIONS
from core.household.client import Client
from core.numerics.progress import Progress
from core.report.blocks import paragraph
from core.report.client import write_report
from core.report.pdf import Document, render
from tests.support import SAVER, pdf_pages

CLIENT = Client.read(SAVER | {"paths": 200})


def logo(width, height):
    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0))
    pixels = chunk(b"IDAT", zlib.compress(bytes((width + 1) * height)))
    return base64.b64encode(b"\x89PNG\r\n\x1a\n" + header + pixels + chunk(b"IEND", b"")).decode()


@pytest.fixture
def report(tmp_path):
    def write(client=CLIENT, **firm):
        write_report(tmp_path / "report.pdf", client, "en_GB", Progress(), Firm(**firm))
        return tmp_path / "report.pdf"

    return write


def test_the_firms_and_the_advisers_words_print_as_typed(report):
    words = "#pagebreak() *a* <b>$x$</b> // c"
    client = CLIENT.changed(advice_reasons=f"1 {words}", advice_notes=f"2 {words}", notes="Private")
    text = " ".join(pdf_pages(report(client, name=f"3 {words}", disclaimer=f"4 {words}")))
    assert all(f"{number} {words}" in text for number in range(1, 5))
    assert "Private" not in text


def test_a_logos_resolution_moves_nothing(report):
    def places(width):
        found = []
        page = pypdf.PdfReader(report(logo=logo(width, width // 2))).pages[0]
        page.extract_text(visitor_text=lambda text, matrix, *_: found.append((text, matrix)))
        assert len(page.images) == 1
        return found

    assert places(20) == places(2000)


def test_letter_paper_holds_the_same_first_page_and_ends_alike(report):
    client = CLIENT.changed(report_sections=list(REPORT_SECTIONS), trees=1)
    on_a4 = pdf_pages(report(client))
    path = report(client, paper="letter")
    on_letter = pdf_pages(path)
    assert on_letter[1][:25] == on_a4[1][:25]
    assert abs(len(on_letter) - len(on_a4)) <= 1
    assert pypdf.PdfReader(path).pages[0].mediabox[2:] == [612, 792]


def test_only_chosen_sections_print_in_a_tagged_archival_file(report):
    path = report(CLIENT.changed(report_sections="none"))
    assert "in charts" not in " ".join(pdf_pages(path))
    root = pypdf.PdfReader(path).trailer["/Root"]
    assert root["/MarkInfo"]["/Marked"]
    assert b"<pdfaid:part>2<" in root["/Metadata"].get_data()


@pytest.mark.parametrize("letter", ["\U0010fffd", "\ue000", "\uf061", "\ufdd0"])
def test_a_character_that_cannot_be_printed_is_named_with_its_place(letter):
    notes = paragraph(f'He said "sell".\nThen {letter} shares')
    expected = rf'No font on this computer .* U\+{ord(letter):04X} in ".*. Then {letter} shares"'
    with pytest.raises(UserError, match=expected):
        render(Document("Plan", "Anna", datetime.date(2026, 1, 1), [[notes]], []))


def test_text_pasted_from_word_prints(report):
    notes = "\uf0b7\tSave more\n\uf0a7 Retire later\n\uf0fc Done \uf0e0 next"
    text = " ".join(pdf_pages(report(CLIENT.changed(name="\ufeffAnna", advice_notes=notes))))
    for words in ("Anna", "• Save more", "• Retire later", "✓ Done → next"):
        assert words in text


def test_the_command_line_takes_the_firm_from_a_file(tmp_path, capsys):
    image = QImage(8, 8, QImage.Format.Format_RGB32)
    image.fill(0)
    image.save(str(tmp_path / "logo.png"))
    firm, client, pdf = (tmp_path / name for name in ("firm.json", "client.json", "report.pdf"))
    client.write_text(json.dumps({"paths": 100, "report_sections": []}))
    command = ["report", str(client), "-o", str(pdf), "--firm", str(firm)]
    firm.write_text(json.dumps({"name": "Nord", "paper": "letter", "logo": "logo.png"}))
    assert main.main(command) == 0
    page = pypdf.PdfReader(pdf).pages[0]
    assert ("Prepared by Nord" in pdf_pages(pdf)[0], len(page.images), page.mediabox[2]) == (
        True,
        1,
        612,
    )
    for logo, reason in (("missing.png", "Cannot be read"), ("client.json", "not a PNG")):
        firm.write_text(json.dumps({"logo": logo}))
        assert main.main(command) == 2
        assert reason in capsys.readouterr().err
