"""Blocks to a tagged, archivable PDF."""

import datetime
import json
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import typst

import resources
from core import __version__
from core.advice.firm import Firm
from core.errors import UserError
from core.report.blocks import Block
from core.report.printable import printable, refusal
from core.report.svg import logo_svg
from core.text.dates import in_words
from core.text.translation import in_language, language, tr

_REFUSED_TEXT = re.compile(r'(?:the text|codepoint) `?"(.+?)"`?(?: could not be|$)', re.MULTILINE)
_FONT_FOLDER = str(resources.FOLDER / "fonts")


@dataclass(frozen=True)
class Document:
    title: str
    subject: str
    """Whom or what it is about."""
    date: datetime.date
    pages: Sequence[Sequence[Block]]
    """Each starts a new one, unless the last would be left mostly blank."""
    blocks: Sequence[Block]
    """They run on after those."""
    firm: Firm = field(default_factory=Firm)
    language: str = field(default_factory=language)


def render(document: Document) -> bytes:
    """The same document always gives the same bytes, unless it needs one of the system's fonts."""
    for bundled_fonts_only in (True, False):
        try:
            return _compile(
                document,
                bundled_fonts_only,
                pdf_standards=["a-2a", "ua-1"],
                timestamp=datetime.datetime.combine(document.date, datetime.time(), datetime.UTC),
            )
        except typst.TypstError as error:
            if not (unprintable := _REFUSED_TEXT.search(str(error))):
                raise
    assert unprintable
    letters = re.sub(r"\\u\{(\w+)\}", lambda code: chr(int(code[1], 16)), unprintable[1])
    raise UserError(refusal(letters, _data(document)))


def preview(document: Document, pixels_per_inch: float) -> list[bytes]:
    """Each page as a PNG image."""
    pages = _compile(document, False, format="png", ppi=pixels_per_inch)
    return pages if isinstance(pages, list) else [pages]


def _compile(document: Document, bundled_fonts_only: bool, **options: Any) -> Any:
    data = json.dumps(_data(document), ensure_ascii=False)
    has_marks = any(unicodedata.category(letter).startswith("M") for letter in set(data))
    composes = has_marks or not bundled_fonts_only
    return typst.compile(
        str(resources.FOLDER / "report" / "report.typ"),
        sys_inputs={"data": data, "composes": f"{composes:d}"},
        font_paths=_bundled_fonts() if bundled_fonts_only else [_FONT_FOLDER],
        **options,
    )


@cache
def _bundled_fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, font_paths=[_FONT_FOLDER])


def _data(document: Document) -> dict[str, Any]:
    firm = document.firm
    authors = ", ".join(filter(None, [firm.adviser, firm.name]))
    with in_language(document.language):
        words = {
            "date": in_words(document.date),
            "authors": tr("Prepared by {names}", names=authors) if authors else "",
            "page": tr("Page {number} of {total}"),
            "logo": tr("The firm's logo"),
        }
    data = words | {
        "language": document.language,
        "title": document.title,
        "subject": document.subject,
        "maker": f"Pension Desk {__version__}",
        "firm": dict(firm) | {"logo": logo_svg(firm.logo) if firm.logo else ""},
        "pages": document.pages,
        "blocks": document.blocks,
    }
    return printable(data)
