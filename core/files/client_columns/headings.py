"""The input that each heading names."""

import difflib
import re
import string
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache, lru_cache

from core.files.client_columns import vocabulary
from core.files.client_columns.labels import input_labelled
from core.files.client_columns.units import LONGEST_HEADING, Units, units_in
from core.files.client_columns.vocabulary import by_spelling, key_of, spellings
from core.household.client import Client
from core.inputs.declarations import Money, Number
from core.text.letters import words_in

PARTNER = "partner_"
_PARTNER_WORDS, _LINKING_WORDS = spellings(vocabulary.PARTNER), spellings(vocabulary.LINKING)
_LATER_NAMES = (spellings(vocabulary.MIDDLE_NAMES), spellings(vocabulary.SURNAMES))
_DETAILS = spellings(vocabulary.DETAILS) | {""}
_ORDINARY = spellings(vocabulary.ORDINARY)
_ONLY_DANISH = by_spelling(vocabulary.DANISH).keys() | spellings("fornavn, efternavn, CPR nr")
_NUMBERED_POT = re.compile(
    r"(pot|pension|fund|plan|fondo|depot|opsparing|savings)(value)?\d(value)?"
)
_BALANCES = ("savings", "capital")
_ALIKE = 0.87


class _Fit(Enum):
    WHOLE = auto()
    PART = auto()
    VAGUE = auto()


@dataclass(frozen=True)
class Heading:
    text: str
    name: str | None
    """The input that the column holds, if it is known."""
    is_part: bool = False
    """Whether other columns may hold more of that input, as with a first name or one pot."""

    @property
    def units(self) -> Units:
        return _units(self.text)

    @property
    def place_in_name(self) -> int:
        key = _own_words(self.units.words)[0]
        return next((place for place, keys in enumerate(_LATER_NAMES, 1) if key in keys), 0)

    @property
    def is_danish(self) -> bool:
        return "".join(self.units.words) in _ONLY_DANISH


def headings_of(texts: Sequence[str], *, with_translations: bool = True) -> list[Heading]:
    """Where several columns fit one input, only those that fit it best are read."""
    meanings = list(map(_meaning_in_any_language if with_translations else _meaning, texts))
    headings = [
        Heading(text, name, fit is _Fit.PART)
        for text, (name, fit) in zip(texts, meanings, strict=True)
    ]
    with_first_name = {h.name for h in headings if h.is_part and not h.place_in_name}

    def is_outdone(heading: Heading, fit: _Fit) -> bool:
        if heading.place_in_name and heading.name not in with_first_name:
            return False  # Beside "Surname", "Name" is the first name.
        return any((heading.name, each) in meanings for each in _Fit if each.value < fit.value)

    return [
        Heading(heading.text, None) if heading.name and is_outdone(heading, fit) else heading
        for heading, (_, fit) in zip(headings, meanings, strict=True)
    ]


def can_have_parts(name: str) -> bool:
    return name.removeprefix(PARTNER) in (*vocabulary.PARTS, "free_savings")


def is_about_partner(text: str) -> bool:
    return not _PARTNER_WORDS.isdisjoint(words_in(text[:LONGEST_HEADING]))


def heads_partners_columns(text: str) -> bool:
    """As "Spouse" and "Dati del coniuge" do, but not a title such as "Harbour Partners"."""
    words = words_in(text[:LONGEST_HEADING])
    return is_about_partner(text) and _own_words(words)[0] in _DETAILS


def near_miss(text: str) -> str | None:
    """The input that an unknown heading was probably meant to name."""
    units = units_in(text)
    key, of_partner = _own_words(units.words)
    if not key or key.rstrip(string.digits) in _ORDINARY:
        return None
    # A known name with a unit that is not understood, as in "Savings (thousands)".
    bare = _own_words(units_in(re.split(r"[(\[]|[£€]k?0*$", text)[0]).words)[0]
    for known, (name, fit) in _meanings().items():
        if fit is not _Fit.VAGUE and (known == bare or _is_misspelt(key, known)):
            name = PARTNER * of_partner + name
            if name in Client.declarations() and _suits(name, units):
                return name
    return None


def _is_misspelt(typed: str, known: str) -> bool:
    """By a letter or two, or with two letters swapped."""
    if typed[0] != known[0] or abs(len(typed) - len(known)) > 2:
        return False
    if len(known) <= 3 and known not in Client.declarations():
        return False  # One abbreviation is much like another.
    one_letter_off = max(1 - 1 / len(known), 0.8) - 1e-9
    likeness = difflib.SequenceMatcher(None, typed, known).ratio()
    return likeness >= min(_ALIKE, one_letter_off) or sorted(typed) == sorted(known)


def _may_be_heading(text: str) -> bool:
    """With a separator in it, this may be a whole line that was split at the wrong one."""
    return 0 < len(text) <= LONGEST_HEADING and not re.search(r",\S|[;|\t]", text)


def _meaning_in_any_language(text: str) -> tuple[str | None, _Fit]:
    if _meaning(text)[0] or not _may_be_heading(text):
        return _meaning(text)
    name = input_labelled(text)
    if not name:
        words = units_in(text).words
        key, of_partner = _own_words(words)
        own = input_labelled(key)
        name = input_labelled(" ".join(words)) or (own and PARTNER * of_partner + own)
    is_read = name and name in Client.declarations() and _suits(name, _units(text))
    return (name if is_read else None), _Fit.WHOLE


@lru_cache(maxsize=4096)
def _meaning(text: str) -> tuple[str | None, _Fit]:
    """By the inputs' names, their English labels and the vocabulary."""
    if not _may_be_heading(text):
        return None, _Fit.WHOLE
    if declared := _declared().get(key_of(text.replace("%", ""))):
        name, fit = declared, _Fit.WHOLE
    else:
        key, of_partner = _own_words(units_in(text).words)
        found = _meanings().get(key + "%" * units_in(text).is_percent) or _meanings().get(key)
        if not found and _NUMBERED_POT.fullmatch(key):
            found = "savings", _Fit.PART
        if not found:
            return None, _Fit.WHOLE
        name, fit = PARTNER * of_partner + found[0], found[1]
    units = _units_of_label(text) if key_of(text) in _declared() else units_in(text)
    return (name if name in Client.declarations() and _suits(name, units) else None), fit


def _units(text: str) -> Units:
    is_label = key_of(text) in _declared() or (
        "%" not in text and not _meaning(text)[0] and input_labelled(text)
    )
    return _units_of_label(text) if is_label else units_in(text)


def _units_of_label(text: str) -> Units:
    """In an input's own name, such as current_percentage, a word is no unit."""
    return replace(units_in(text), is_percent=False, times_a_year=1)


def _suits(name: str, units: Units) -> bool:
    """A fee in pounds is no share of the savings, and monthly savings are no balance."""
    declaration = Client.declarations()[name]
    if isinstance(declaration, Money):
        is_flow = not name.endswith(_BALANCES)
        return not units.is_percent and (is_flow or units.times_a_year == 1)
    if units.currency:
        return False
    is_share = isinstance(declaration, Number) and declaration.unit.is_percent
    return units.times_a_year == 1 and (is_share or not units.is_percent)


def _own_words(words: Sequence[str]) -> tuple[str, bool]:
    """A heading's key without its mention of the partner, and whether it had one."""
    for place, word in enumerate(words):
        if word in _PARTNER_WORDS:
            before, after = list(words[:place]), list(words[place + 1 :])
            while before and before[-1] in _LINKING_WORDS:
                before.pop()
            return "".join(before + after[after[:1] == ["s"] :]), True
    return "".join(words), False


@cache
def _declared() -> dict[str, str]:
    declarations = Client.declarations()
    labels = {key_of(declaration.label): name for name, declaration in declarations.items()}
    return labels | {key_of(name): name for name in declarations}


@cache
def _meanings() -> dict[str, tuple[str, _Fit]]:
    languages = (vocabulary.ENGLISH, vocabulary.ITALIAN, vocabulary.DANISH)
    groups = [
        (by_spelling(vocabulary.VAGUE), _Fit.VAGUE),
        (by_spelling(vocabulary.PARTS), _Fit.PART),
        *((by_spelling(language), _Fit.WHOLE) for language in languages),
        (_declared(), _Fit.WHOLE),
    ]
    return {key: (name, fit) for names, fit in groups for key, name in names.items()}
