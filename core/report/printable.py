"""Pasted text that a PDF cannot hold: what stands in for it, and what to say when nothing can."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from core.text.translation import tr

# Word's list bullets are private codes of its Symbol and Wingdings fonts, and a tab follows each.
# PDF/A allows neither those codes nor a byte order mark, and typst gives a tab no width.
_STAND_INS = dict.fromkeys((0xF06C, 0xF06E, 0xF076, 0xF0A7, 0xF0A8, 0xF0B7, 0xF0D8), "•") | {
    0xF02D: "–",
    0xF0E0: "→",
    0xF0FC: "✓",
    0xFEFF: "",
    ord("\t"): " ",
}
_NEEDS_A_STAND_IN = re.compile(f"[{''.join(map(chr, _STAND_INS))}]")
_CONTEXT_LETTERS = 15


def printable(data: Any) -> Any:
    match data:
        case str():
            return data.translate(_STAND_INS) if _NEEDS_A_STAND_IN.search(data) else data
        case dict():
            return {key: printable(value) for key, value in data.items()}
        case list() | tuple():
            return list(map(printable, data))
    return data


def refusal(letters: str, data: Any) -> str:
    """The character may be invisible, so the message gives its code and the words around it."""
    letter, words = next(_places(letters, data), (letters[0], letters))
    named = {"code": f"U+{ord(letter):04X}", "words": " ".join(words.split())}
    if unicodedata.category(letter).startswith("L"):
        return tr(
            'No font on this computer can print the letter {code} in "{words}". Install a font '
            "for that script, or spell the text in Latin, Greek or Cyrillic letters.",
            **named,
        )
    return tr(
        'No font on this computer can print the character {code} in "{words}". Delete it, or '
        "type it again if it was pasted from another program.",
        **named,
    )


def _places(letters: str, data: Any) -> Iterator[tuple[str, str]]:
    if isinstance(data, dict | list):
        for part in data.values() if isinstance(data, dict) else data:
            yield from _places(letters, part)
    elif isinstance(data, str):
        for found in re.finditer(re.escape(letters[0]), data):
            # A plain letter is refused only for a mark that it carries.
            place = found.start() + letters[0].isascii()
            letter = data[place : place + 1]
            if place == found.start() or (letter and unicodedata.category(letter).startswith("M")):
                start = max(place - _CONTEXT_LETTERS, 0)
                yield letter, data[start : place + _CONTEXT_LETTERS]
