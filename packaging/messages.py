"""Collect the text to translate, and bring a language's catalogue up to date with it.

Usage:
    python packaging/messages.py LANGUAGE    writes resources/translations/LANGUAGE.po
"""

import io
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, extract, pofile

from core.inputs.declarations import Declaration
from core.registry import MODELS  # noqa: F401  It brings in every kind of declaration.
from core.text.translation import CATALOGUES

ROOT = Path(__file__).parent.parent


def template() -> Catalog:
    """What goes through `tr`, and each declared input's label and help."""
    kinds = {kind.__name__ for kind in _kinds_of(Declaration)}
    sentences = {"tr": (1,), "marked": (1,), "tr_count": (1, 2)}
    catalogue = Catalog(project="Pension Desk", charset="utf-8")
    for path in sorted([*ROOT.glob("core/**/*.py"), *ROOT.glob("gui/**/*.py")]):
        for keywords in (sentences | dict.fromkeys(kinds, (1,)), dict.fromkeys(kinds, (2,))):
            for _, message, _, _ in extract.extract_from_file("python", path, keywords):
                catalogue.add(message, locations=[(path.relative_to(ROOT).as_posix(), 0)])
    return catalogue


def update(path: Path) -> None:
    """Translations that still apply are kept."""
    kept = path.read_bytes() if path.exists() else b""
    catalogue = pofile.read_po(io.BytesIO(kept), path.stem, charset="utf-8")
    catalogue.update(template(), no_fuzzy_matching=True)
    written = io.BytesIO()
    pofile.write_po(written, catalogue, width=100, ignore_obsolete=True, include_lineno=False)
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(written.getvalue())


def _kinds_of(kind: type[Declaration]) -> Iterator[type[Declaration]]:
    for narrower in kind.__subclasses__():
        yield narrower
        yield from _kinds_of(narrower)


if __name__ == "__main__":
    update(CATALOGUES / f"{sys.argv[1]}.po")
