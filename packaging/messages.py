"""Collect the text to translate, and bring the catalogues up to date with it.

Usage:
    python packaging/messages.py             updates every file in resources/translations
    python packaging/messages.py LANGUAGE    also starts one for that language, such as sv
"""

import importlib
import io
import json
import re
import string
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel.messages import Catalog, extract, pofile

import resources
from core.assumptions.sets import BUILT_IN_NAMES
from core.inputs.base import Inputs
from core.inputs.declarations import Declaration
from core.text import guide
from core.text.translation import CATALOGUES, SHIPPED

ROOT = Path(__file__).parent.parent
_ENGLISH_ONLY = re.compile(r"core/(studies|mortality/(expectancy|fitting|saint|law))/")
_KEYWORDS: dict[str, Any] = {"tr": (1,), "marked": (1,), "tr_count": (1, 2)}
_DATA_FOLDERS = ("countries", "assumptions", "mortality", "history", "examples")
_SHOWN_KEYS = ("title", "name", "description", "citation", "date", "partner_name", "notes")
_HEADER = """\
# Pension Desk. Translated by a language model, and not yet read by a native speaker.
# docs/languages.md has the glossary, and says how to correct a translation."""


def template() -> Catalog:
    """Every sentence in the code, the declared inputs' texts, the data files' and the guide."""
    catalogue = Catalog(project="Pension Desk", charset="utf-8")
    for place in _source_files():
        found = extract.extract_from_file("python", ROOT / place, _KEYWORDS, ["Translators:"])
        for _, message, comments, _ in found:
            catalogue.add(message, locations=[(place, 0)], auto_comments=comments)
        for part, text in _declared_in(place):
            if re.search("[A-Za-z]", text):
                catalogue.add(text, locations=[(place, 0)], auto_comments=[part])
    for folder in _DATA_FOLDERS:
        for path in sorted((resources.FOLDER / folder).glob("*.json")):
            for text in _shown_in(json.loads(path.read_bytes())):
                if re.search("[A-Za-z]", text):
                    catalogue.add(text, locations=[(_place_of(path), 0)], context=SHIPPED)
    for name in BUILT_IN_NAMES:
        catalogue.add(name, context=SHIPPED, auto_comments=["The name of a set of assumptions"])
    for paragraph in guide.paragraphs():
        catalogue.add(paragraph, locations=[(_place_of(guide.SOURCE), 0)])
    return catalogue


def read(path: Path) -> Catalog:
    kept = path.read_bytes() if path.exists() else b""
    return pofile.read_po(io.BytesIO(kept), path.stem, charset="utf-8")


def faults(catalogue: Catalog, wanted: Catalog) -> Iterator[str]:
    """What is missing, left over, or does not fit its English."""
    for message in catalogue:
        if message.id and not wanted.get(message.id, message.context):
            yield f"No longer used: {message.id!r}"
    for message in filter(lambda each: each.id, wanted):
        own = catalogue.get(message.id, message.context)
        if not own or own.fuzzy or own.id != message.id or not all(_forms(own.string)):
            yield f"Not translated: {message.id!r}"
            continue
        english = _forms(message.id)[-1]
        for text in _forms(own.string):
            # A form for one may spell its number out.
            spelt_out = {"count"} if message.pluralizable else set()
            if _placeholders(text) | spelt_out != _placeholders(english) | spelt_out:
                yield f"Other placeholders than in {english!r}: {text!r}"


def update(path: Path, wanted: Catalog) -> None:
    """Translations that still apply are kept."""
    catalogue = read(path)
    catalogue.update(wanted, no_fuzzy_matching=True, update_creation_date=False)
    write(path, catalogue)


def write(path: Path, catalogue: Catalog) -> None:
    catalogue.header_comment, catalogue.fuzzy = _HEADER, False
    catalogue.project, catalogue.version = "Pension Desk", ""
    catalogue.last_translator = catalogue.language_team = catalogue.msgid_bugs_address = ""
    for message in catalogue:
        message.flags.discard("python-format")  # Babel takes "5% a year" for one.
    written = io.BytesIO()
    pofile.write_po(written, catalogue, width=100, ignore_obsolete=True, include_lineno=False)
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(written.getvalue())


def _source_files() -> list[str]:
    paths = [*ROOT.glob("core/**/*.py"), *ROOT.glob("gui/**/*.py")]
    return sorted(place for place in map(_place_of, paths) if not _ENGLISH_ONLY.match(place))


def _place_of(path: Path) -> str:
    return path.resolve().relative_to(ROOT.resolve()).as_posix()


def _declared_in(place: str) -> Iterator[tuple[str, str]]:
    """Each text of the module's inputs, after a note on what it is."""
    if not place.startswith("core/") or place.startswith("core/mortality/life_table/"):
        return
    module = importlib.import_module(place.removesuffix(".py").replace("/", "."))
    declared: list[tuple[str, Declaration]] = []
    for name, item in vars(module).items():
        if isinstance(item, Declaration):
            declared.append((name, item))
        elif isinstance(item, type) and issubclass(item, Inputs):
            own = item.__annotations__ if item.__module__ == module.__name__ else ()
            declared += [(key, each) for key, each in item.declarations().items() if key in own]
    for name, each in declared:
        yield f"Label of {name}", each.label
        yield f"Help on {name}", each.help
        yield "An empty field's meaning", each.blank
        yield from ((f"Option of {name}", text) for text in getattr(each, "options", {}).values())


def _shown_in(data: Any) -> Iterator[str]:
    if isinstance(data, list):
        for item in data:
            yield from _shown_in(item)
    elif isinstance(data, dict):
        yield from data.get("examples", ())
        for key, value in data.items():
            yield from (
                [value] if key in _SHOWN_KEYS and isinstance(value, str) else _shown_in(value)
            )


def _forms(text: Any) -> list[str]:
    return list(text) if isinstance(text, list | tuple) else [text or ""]


def _placeholders(text: str) -> set[str]:
    try:
        return {name for _, name, _, _ in string.Formatter().parse(text) if name is not None}
    except ValueError:
        return {"an unmatched brace"}


if __name__ == "__main__":
    everything = template()
    for each_path in {*CATALOGUES.glob("*.po"), *(CATALOGUES / f"{c}.po" for c in sys.argv[1:])}:
        update(each_path, everything)
        print(f"{each_path.name}: {len(list(faults(read(each_path), everything)))} to translate")
