"""Blocks to a tagged, archivable PDF."""

import datetime
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import typst

import resources
from core import __version__
from core.errors import UserError
from core.firm import Firm
from core.report.blocks import Block


@dataclass(frozen=True)
class Document:
    title: str
    subject: str
    """Whom or what it is about."""
    date: datetime.date
    summary: Sequence[Block]
    """The first page."""
    blocks: Sequence[Block]
    firm: Firm = field(default_factory=Firm)


def render(document: Document) -> bytes:
    """The same document always gives the same bytes, unless it needs one of the system's fonts."""
    data = {
        "title": document.title,
        "subject": document.subject,
        "date": f"{document.date.day} {document.date:%B %Y}",
        "maker": f"Pension Desk {__version__}",
        "summary": document.summary,
        "blocks": document.blocks,
    }
    for bundled_fonts_only in (True, False):
        try:
            return typst.compile(
                str(resources.FOLDER / "report" / "report.typ"),
                sys_inputs={"data": json.dumps(data)},
                pdf_standards=["a-2a", "ua-1"],
                font_paths=[str(resources.FOLDER / "fonts")],
                ignore_system_fonts=bundled_fonts_only,
                timestamp=datetime.datetime.combine(document.date, datetime.time(), datetime.UTC),
            )
        except typst.TypstError as error:
            if not (unprintable := re.search(r'the text `?"(.*)"`? could not be', str(error))):
                raise
    assert unprintable
    raise UserError(
        f"No font on this computer can print {unprintable[1]}. Install a font for that script, "
        "or spell the text in Latin, Greek or Cyrillic letters."
    )
