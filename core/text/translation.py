"""Sentences in the user's language, through gettext.

Each is whole, with named placeholders, so that a translator can reorder it:

    tr("From {age}, about {amount} a year.", age=67, amount=formatter.money(income))
"""

import gettext
import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import ParamSpec, TypeVar

import resources

ENGLISH = "en"
CATALOGUES = resources.FOLDER / "translations"
"""A `.po` file for each language but English, named by its code."""
SHIPPED = "shipped"
"""The gettext context of the names and sources in the app's own data files."""
_language = ContextVar("language", default=ENGLISH)
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def languages() -> list[str]:
    return [ENGLISH, *_languages_in(CATALOGUES)]


@cache
def _languages_in(folder: Path) -> list[str]:
    return sorted(path.stem for path in folder.glob("*.po"))


def language() -> str:
    return _language.get()


def tr(sentence: str, /, **values: object) -> str:
    """Values are put in after the look-up, so users' text is never translated or expanded."""
    return _filled(translation_of(sentence, language()), values)


def tr_count(one: str, many: str, count: int, /, **values: object) -> str:
    """The form that the language has for `count`, which is also the placeholder `{count}`."""
    sentence = _catalogue(language()).ngettext(one, many, count)
    return _filled(sentence, {"count": count} | values)


def tr_list(items: Sequence[str]) -> str:
    """A, B and C."""
    if len(items) < 2:
        return "".join(items)
    return tr("{several} and {last}", several=", ".join(items[:-1]), last=items[-1])


def tr_either(items: Sequence[str]) -> str:
    """A, B or C."""
    if len(items) < 2:
        return "".join(items)
    return tr("{several} or {last}", several=", ".join(items[:-1]), last=items[-1])


def tr_shipped(text: str) -> str:
    """A name or source that is stored as data: translated if the app ships it, else the user's."""
    return _catalogue(language()).pgettext(SHIPPED, text) if text else ""


def marked(sentence: str) -> str:
    """For a constant, which is made before the language is known: `tr` it where it is shown."""
    return sentence


def translation_of(sentence: str, code: str) -> str:
    return _catalogue(code).gettext(sentence) if sentence else ""  # "" would find the header.


def in_every_language(sentence: str) -> list[str]:
    """For reading what was written in any of them. English comes first."""
    return list(dict.fromkeys(translation_of(sentence, code) for code in languages()))


def set_language(code: str) -> None:
    """For this thread, from now on."""
    _language.set(code)


@contextmanager
def in_language(code: str) -> Iterator[None]:
    """For this thread alone: a client's report may not be in the window's language."""
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


def keeping_language(work: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """`work` in the present language, on whichever thread and however much later it is called."""
    return in_language(language())(work)


def _filled(sentence: str, values: Mapping[str, object]) -> str:
    """The point of an abbreviation, as in "100 kr.", also ends the sentence."""
    for name, value in values.items():
        if isinstance(value, str) and value.endswith("."):
            sentence = sentence.replace(f"{{{name}}}.", f"{{{name}}}")
    return sentence.format_map(values) if values else sentence


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    """Compiled as it is read, so that no stale copy can exist."""
    source = CATALOGUES / f"{code}.po"
    if not source.is_file():
        return gettext.NullTranslations()
    from babel.messages import mofile, pofile  # English starts without them.

    compiled = io.BytesIO()
    mofile.write_mo(compiled, pofile.read_po(io.BytesIO(source.read_bytes()), code))
    return gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))
