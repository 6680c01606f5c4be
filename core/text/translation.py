"""Sentences in the user's language, through gettext.

Each is whole, with named placeholders, so that a translator can reorder it:

    tr("From {age}, about {amount} a year.", age=67, amount=formatter.money(income))
"""

import gettext
import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

import resources

CATALOGUES = resources.FOLDER / "translations"
"""A `.po` file for each language but English, named by its code."""
_language = ContextVar("language", default="en")


def languages() -> list[str]:
    return ["en", *sorted(path.stem for path in CATALOGUES.glob("*.po"))]


def tr(sentence: str, /, **values: object) -> str:
    """Values are put in after the look-up, so users' text is never translated or expanded."""
    return _catalogue(_language.get()).gettext(sentence).format_map(values)


def tr_count(one: str, many: str, count: int, /, **values: object) -> str:
    """The form that the language has for `count`, which is also the placeholder `{count}`."""
    sentence = _catalogue(_language.get()).ngettext(one, many, count)
    return sentence.format_map({"count": count} | values)


def tr_list(items: Sequence[str]) -> str:
    """A, B and C."""
    if len(items) < 2:
        return "".join(items)
    return tr("{several} and {last}", several=", ".join(items[:-1]), last=items[-1])


def marked(sentence: str) -> str:
    """For a constant, which is made before the language is known: `tr` it where it is shown."""
    return sentence


@contextmanager
def in_language(language: str) -> Iterator[None]:
    """For this thread alone: a client's report may not be in the window's language."""
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    """Compiled as it is read, so that no stale copy can exist."""
    source = CATALOGUES / f"{language}.po"
    if not source.is_file():
        return gettext.NullTranslations()
    from babel.messages import mofile, pofile  # English starts without them.

    compiled = io.BytesIO()
    mofile.write_mo(compiled, pofile.read_po(io.BytesIO(source.read_bytes()), language))
    return gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))
