"""Cells that say more than their bare value: by their number format, or by holding no value."""

import re
from functools import lru_cache
from typing import Self

from core.text.numbers import currency_in

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].')
_DIGIT_MASK = re.compile(r'(?:0|[- /]|\\.|"[^"]*")+')
_KRONER_BY_LOCALE = {"-406]": "DKK", "-414]": "NOK", "-41D]": "SEK", "-DA-DK]": "DKK"}


class Percentage(float):
    """A workbook's number that was shown with a % sign."""


class Amount(float):
    """A workbook's number that was shown with a currency."""

    currency: str

    def __new__(cls, value: float, currency: str) -> Self:
        amount = super().__new__(cls, value)
        amount.currency = currency
        return amount


class Code(int):
    """A workbook's whole number that was shown with fixed digits, as 42 is in 000042."""

    text: str

    def __new__(cls, value: int, text: str) -> Self:
        code = super().__new__(cls, value)
        code.text = text
        return code


class ErrorCell(str):
    """What a formula that failed shows, such as #N/A."""


class UnsavedFormula:
    """A formula whose result the workbook does not hold."""


def as_formatted(number: float, number_format: str) -> float:
    """The number, as the kind of cell that its Excel format makes it."""
    is_percentage, currency, mask = _meaning_of(number_format)
    if is_percentage:
        return Percentage(number)
    if currency:
        return Amount(number, currency)
    if not float(number).is_integer() or abs(number) > 2**53:
        return number
    whole = int(number)
    digits = str(whole).zfill(mask.count(None))
    if whole < 0 or len(digits) != mask.count(None):
        return whole
    each = iter(digits)
    return Code(whole, "".join(next(each) if part is None else part for part in mask))


@lru_cache(maxsize=256)
def _meaning_of(number_format: str) -> tuple[bool, str | None, tuple[str | None, ...]]:
    """Whether it shows percentages; its currency; and its fixed digits, each as None."""
    positive = number_format[:255].partition(";")[0]
    shown = _LITERAL.sub(lambda match: f" {''.join(match.groups(''))} ", positive)
    currency = currency_in(shown)
    if currency == "kr":
        codes = (code for locale, code in _KRONER_BY_LOCALE.items() if locale in positive.upper())
        currency = next(codes, currency)
    mask: tuple[str | None, ...] = ()
    if _DIGIT_MASK.fullmatch(positive) and "00" in positive:
        parts = re.findall(r'\\.|"[^"]*"|.', positive)
        mask = tuple(None if part == "0" else part.strip('\\"') for part in parts)
    return "%" in _LITERAL.sub("", positive), currency, mask
