"""Numbers as people type them: either decimal mark, grouped thousands, currency and % signs."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

from babel.numbers import is_currency

from core.errors import UserError, quoted
from core.text.translation import tr, tr_either

CURRENCY_SIGNS = {"€": "EUR", "£": "GBP"}
SHARED_SIGNS = ("$", "kr")
_CURRENCY_WORDS = CURRENCY_SIGNS | {
    **{"euro": "EUR", "euros": "EUR", "eur": "EUR", "gbp": "GBP", "dkk": "DKK", "dkr": "DKK"},
    **{"us$": "USD", "zł": "PLN", "kr": "kr", "kroner": "kr"},
}
_CURRENCY_MENTION = re.compile(
    r"[€£]|US\$|(?<![^\W\d_])(?:[A-Z]{3}|(?i:euros?|eur|gbp|dkk|dkr|zł|kr|kroner))(?![^\W\d_])"
)
_LONGEST = 60
_GROUPING_BLANKS = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_CURRENCY_WORD = re.compile(r"^([A-Za-z]{1,4})\.?(?=[\s\d$-])|(?<=[\s\d])([A-Za-zł]{1,4})\.?$")
_CURRENCY_NAMES = {"kr", "dkr", "zł", "fr", "euro", "us"}
_SHAPE = re.compile(r"([+-]?)([\d.,]*\d[\d.,]*)([eE][+-]?\d{1,3})?", re.ASCII)
_WHOLE_PART = re.compile(r"\d*|[1-9]\d{0,2}(_\d{2,3})*_\d{3}")
_COULD_BE_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


@dataclass(frozen=True)
class TypedNumber:
    value: Decimal
    has_percent_sign: bool


def read_number(text: str, decimal_mark: str | None = None, *, money: bool = False) -> TypedNumber:
    """Read `text` whole, or raise `UserError`.

    Most spellings explain themselves (0,75 and 1.234,5). The rest, such as 100.000, follow
    `decimal_mark`, and are queried when that is unknown or would give `money` three decimals.
    """
    shape = _SHAPE.fullmatch(_without_ornaments(text)) if len(text) <= _LONGEST else None
    if not shape:
        raise UserError(tr("{value} is not a number.", value=quoted(text)))
    sign, digits, exponent = shape.groups("")
    mark = evident_decimal_mark(digits + exponent) or decimal_mark
    if could_be_read_two_ways(text) and (mark is None or (money and mark == digits[-4])):
        whole, decimals = digits[:-4], digits[-4:]
        smaller = whole + (decimals + "0" if decimals[-1] != "0" else decimals.rstrip("0"))
        choices = tr_either([whole + digits[-3:], smaller.rstrip(".,")])
        raise UserError(
            tr(
                "{value} can be read in two ways. Write {choices}.",
                value=quoted(text),
                choices=choices,
            )
        )
    whole, _, decimals = digits.partition(mark or ".")
    whole = re.sub("[.,]", "_", whole)
    if not _WHOLE_PART.fullmatch(whole) or re.search("[.,]", decimals):
        raise UserError(
            tr("{value} is not a number: check its points and commas.", value=quoted(text))
        )
    return TypedNumber(Decimal(f"{sign}0{whole}.{decimals}0{exponent}"), "%" in text)


def evident_decimal_mark(text: str) -> str | None:
    """The decimal mark that the spelling of this one number proves, if it proves one."""
    shape = _SHAPE.fullmatch(_without_ornaments(text))
    marks = re.findall("[.,]", shape[2]) if shape else []
    if not shape or not marks or (_COULD_BE_EITHER.fullmatch(shape[2]) and not shape[3]):
        return None
    if marks.count(marks[-1]) > 1:
        return "," if marks[-1] == "." else "."
    return marks[-1]


def could_be_read_two_ways(text: str) -> bool:
    return bool(_COULD_BE_EITHER.fullmatch(_without_ornaments(text).lstrip("+-")))


def currency_in(text: str) -> str | None:
    """The code of the currency that a text names, or `$` or `kr`, which many share."""
    for word in _CURRENCY_MENTION.findall(text):
        code = _CURRENCY_WORDS.get(word.casefold(), word)
        if code in SHARED_SIGNS or is_currency(code):
            return code
    return "$" if "$" in text else None


def _without_ornaments(text: str) -> str:
    # A footnote's mark must not become a digit.
    text = "".join("?" if unicodedata.category(letter) == "No" else letter for letter in text)
    text = unicodedata.normalize("NFKC", text).strip().replace("−", "-").replace("–", "-")
    text = re.sub(r"(?<=\d),-(?=$|\s)", ",00", text)  # Whole kroner, as in 1.250,-
    text = _CURRENCY_WORD.sub(_drop_if_currency, text)
    signs = "".join({letter for letter in text if unicodedata.category(letter) == "Sc"}) + "% "
    text = text.strip(signs)
    if text.startswith(("-", "+")):
        text = text[0] + text[1:].lstrip(signs)
    return _GROUPING_BLANKS.sub("", text)


def _drop_if_currency(match: re.Match[str]) -> str:
    word = match[1] or match[2]
    return "" if word.casefold() in _CURRENCY_NAMES or is_currency(word.upper()) else match[0]
