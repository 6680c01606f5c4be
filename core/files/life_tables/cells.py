"""Ages and numbers as they are printed in life tables."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from core.errors import UserError
from core.files.life_tables.vocabulary import plain
from core.text.numbers import could_be_read_two_ways, evident_decimal_mark, read_number

OLDEST_AGE = 130
_LARGEST = 1e15

_YEARS = r"(?:years?|yrs?|y|ans?|anni|anno|anos?|jahren?|jahr|jahrige|jaar|ar|aar|lat)"
_UPWARDS = (
    r"\+|(?:(?:and|or|et|ou|e|y|o|und|oder|of|en|og|och|eller|u) )?"
    r"(?:over|older|above|more|plus|oltre|piu|mas|mais|alter|mehr|ouder|meer|derover|mer|aldre)"
)
_AGE = re.compile(
    rf"(?:ages? ?|alter |y ?|de )?(?P<from>ge ?|> ?|≥ ?)?(?P<age>\d{{1,3}})(?: ?{_YEARS})?"
    rf"(?: (?:(?:to|a|bis|tot|til|till) )?(?:(?:under|unter) )?\d{{1,3}})?"
    rf"(?: ?{_YEARS})?(?: old)? ?(?P<up>{_UPWARDS})?(?: ?{_YEARS})? ?\**"
)
_INFANCY = re.compile(
    rf"(?:age ?|y )?(?:<|lt|under|less than|unter|moins d[e]?|menos de|meno di|menores de) ?"
    rf"(?:1|one|un)(?: ?{_YEARS})?"
)
# A figure, and perhaps a footnote's mark or Eurostat's flag. The look-ahead bounds the search.
_FIGURE = re.compile(
    r"(?![\s\S]{61})"
    r"([-+−]?[.,]?\d[\d.,\s'’]*(?:[eE][-+]?\d+)?)\s*([%‰]?)(?:\s*\*+|\s*\(\w\)|\s[a-z]{1,2})?"
)
_WHOLE = re.compile(r"(?!1000$)[1-9]\d*")
_SIGNS = {"": 1, "%": 100, "‰": 1000}


class AgeLabel(NamedTuple):
    start: int
    is_open: bool = False
    """As in "110+"."""


@lru_cache(maxsize=4096, typed=True)
def age_of(cell: Any) -> AgeLabel | None:
    """From 65, "65 ans", "65–66", "Under 1", "110+", "Y_GE85" and the like."""
    text = re.sub(r"(?<=\d)[.,]0+$|\s*[(\[]\w[)\]]$", "", str(cell))
    if re.fullmatch(r"\d(\.\d+)?[eE]\+?0?\d", text):
        text = f"{float(text):g}"
    if len(text) > 40 or re.search(r"\d[.,]\d|^[-−.,]|^0\d\d\d", text):
        return None
    words = plain(text)
    if _INFANCY.fullmatch(words):
        return AgeLabel(0)
    match = _AGE.fullmatch(words)
    if not match or int(match["age"]) > OLDEST_AGE or re.fullmatch(r"\d+\s+\d+", text):
        return None
    return AgeLabel(int(match["age"]), bool(match["from"] or match["up"] or text.endswith("-")))


def is_figure(cell: Any) -> bool:
    if isinstance(cell, str):
        return bool(_FIGURE.fullmatch(cell))
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def proven_decimal_mark(cells: Iterable[Any]) -> str | None:
    """The mark that the spelling of these numbers proves, if they agree."""
    marks = {evident_decimal_mark(cell) for cell in cells if isinstance(cell, str)} - {None}
    return marks.pop() if len(marks) == 1 else None


def implied_decimal_mark(cells: Sequence[Any]) -> str | None:
    """Beside a plain 812, the point in 1.234 groups thousands: decimals would be on every row."""
    grouping = _doubtful_mark(cells)
    if grouping and any(isinstance(cell, str) and _WHOLE.fullmatch(cell) for cell in cells):
        return "," if grouping == "." else "."
    return None


def numbers_of(cells: Sequence[Any], decimal_mark: str | None) -> list[float]:
    """One column's numbers, with NaN where a cell holds none. `decimal_mark` is the table's."""
    own = proven_decimal_mark(cells) or implied_decimal_mark(cells)
    mark = own or decimal_mark or _doubtful_mark(cells) or "."
    numbers = (_number(cell, mark) for cell in cells)
    return [number if abs(number) <= _LARGEST else math.nan for number in numbers]


def _doubtful_mark(cells: Sequence[Any]) -> str | None:
    texts = (cell for cell in cells if isinstance(cell, str))
    doubtful = next(filter(could_be_read_two_ways, texts), None)
    return doubtful and ("," if "," in doubtful else ".")


def _number(cell: Any, decimal_mark: str) -> float:
    if not isinstance(cell, str):
        return float(cell) if is_figure(cell) else math.nan
    if not (match := _FIGURE.fullmatch(cell)):
        return math.nan
    try:
        return float(read_number(match[1], decimal_mark).value / _SIGNS[match[2]])
    except UserError:
        return math.nan
