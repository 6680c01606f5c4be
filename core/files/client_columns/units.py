"""What a heading says beside the input's name, as in "Fund value (£) at 31/03/2026"."""

import contextlib
import datetime
import re
from dataclasses import dataclass
from functools import lru_cache

from core.errors import UserError
from core.files.client_columns import vocabulary
from core.text.dates import DateOrder, read_date
from core.text.letters import folded, words_in
from core.text.numbers import SHARED_SIGNS, currency_in

USUAL_CURRENCIES = ("EUR", "GBP", "DKK", "SEK", "NOK", "CHF", "USD")
LONGEST_HEADING = 100


def _any_of(listed: str) -> re.Pattern[str]:
    phrases = (" ".join(words_in(phrase)) for phrase in listed.split(","))
    return re.compile(rf"\b(?:{'|'.join(phrases)})\b")


_YEARLY, _MONTHLY, _WEEKLY = map(
    _any_of, (vocabulary.YEARLY, vocabulary.MONTHLY, vocabulary.WEEKLY)
)
_MONTHLY_IN_A_WORD = re.compile("maa?neds|mensil")
_PERCENT = re.compile(r"\b(?:(?:in|i) )?(?:pct|per ?cent|percentage|procent|percentuale)\b")
_THOUSANDS = re.compile(
    r"thousand|migliaia|tusind|\bt\.? ?(?:kr|dkk)\b|\b1\.000 (?:kr|dkk)|[£€('’]000|[£€(]k\b|\bk[£€]"
)
_DATED = re.compile(
    r"[\s(]+(?:(?:as at|as of|at|on|al|pr|per)\b\.?\s*)?"
    r"(\d\d?[-/. ]\w+[-/. ]\d{4}|\d{4}-\d\d-\d\d)\)?",
    re.IGNORECASE,
)
_DATE_PATTERN = re.compile(
    r"\b(?:(dd|gg) ?mm|mm ?(dd|gg)) ?[ya]{2,4}\b|\b[ya]{2,4} ?mm ?(?:dd|gg)\b"
)
_SEX_LETTERS = re.compile(r"\b(?:m [fk]|[fk] m)$")


@dataclass(frozen=True)
class Units:
    words: tuple[str, ...] = ()
    """The heading's other words."""
    currency: str | None = None
    is_percent: bool = False
    times_a_year: int = 1
    in_thousands: bool = False
    date: datetime.date | None = None
    date_order: DateOrder | None = None


@lru_cache(maxsize=4096)
def units_in(heading: str) -> Units:
    if len(heading) > LONGEST_HEADING:
        return Units()
    date = None
    if dated := _DATED.search(heading):
        heading = heading.replace(dated[0], " ")
        with contextlib.suppress(UserError):
            date = read_date(dated[1])
    currency = stated_currency(heading)
    text = " ".join(word for word in words_in(heading) if not _is_word_for(currency, word))
    pattern = _DATE_PATTERN.search(text)
    order: DateOrder | None = None
    if pattern and any(pattern.groups()):
        order = "day-first" if pattern[1] else "month-first"
    is_monthly = _MONTHLY.search(text) or _MONTHLY_IN_A_WORD.search(text)
    times = 12 if is_monthly else 52 if _WEEKLY.search(text) else 1
    is_percent = "%" in heading or bool(_PERCENT.search(text))
    for unit in (_YEARLY, _MONTHLY, _WEEKLY, _PERCENT, _DATE_PATTERN, _SEX_LETTERS):
        text = unit.sub("", text)
    words = text.split()
    if (currency or is_percent) and words[-1:] in (["in"], ["i"]) and words != ["paid", "in"]:
        words.pop()
    return Units(tuple(words), currency, is_percent, times, says_thousands(heading), date, order)


def stated_currency(text: str) -> str | None:
    """A rare code counts only in brackets: ALL and TOP are currencies too."""
    currency = currency_in(text)
    is_clear = currency in (*USUAL_CURRENCIES, *SHARED_SIGNS) or f"({currency})" in text
    return currency if is_clear else None


def says_thousands(text: str) -> bool:
    return bool(_THOUSANDS.search(folded(text)))


def _is_word_for(currency: str | None, word: str) -> bool:
    return currency is not None and currency_in(word.upper()) in (currency, "kr")
