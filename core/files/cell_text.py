"""Apostrophes that keep a cell's text as it is, and their removal when it is read again."""

import re

_FORMULA_SIGNS = ("=", "+", "-", "@")
# Text that already looks guarded is guarded once more, so that every text comes back unchanged.
_START_TO_GUARD = re.compile(r"\s|'+[\s=+\-@]")
_GUARDED_START = re.compile(r"'+[\s=+\-@]")


def looks_like_formula(text: str) -> bool:
    return text.startswith(_FORMULA_SIGNS)


def guarded(text: str, *, against_formulas: bool) -> str:
    """Readers trim blanks, and a CSV file has no other way to say that `=1+1` is text."""
    at_start = _START_TO_GUARD.match(text) or (against_formulas and looks_like_formula(text))
    at_end = text.rstrip("'")[-1:].isspace()
    return "'" * bool(at_start) + text + "'" * at_end


def unguarded(text: str) -> str:
    if text.endswith("'") and text.rstrip("'")[-1:].isspace():
        text = text[:-1]
    return text[1:] if _GUARDED_START.match(text) else text
