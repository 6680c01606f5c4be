"""The calendar years that a table describes."""

import datetime
import re
from functools import lru_cache
from typing import Any, NamedTuple

_PERIOD = re.compile(
    r"(?<!\d)(?<!\d[.,])(1[7-9]\d\d|2[01]\d\d)"
    r"(?:\s*(?:[-–—/:_]|to|bis|à)\s*(1[7-9]\d\d|2[01]\d\d|\d\d))?(?![.,]?\d)"
)
# The day on which a file was made is not the year of its table.
_PUBLICATION = re.compile(
    r"(modified|released?|publi[sc]|updated?|extracted|accessed|retrieved|created|copyright|©"
    r"|\bstand\b|\bsource\b|\bquelle\b|\bfonte\b|\bfuente\b).*"
    r"|\b\d\d?[./-]\d\d?[./-]\d{4}|\d{4}-\d\d-\d\d",
    re.IGNORECASE | re.DOTALL,
)


class Period(NamedTuple):
    first: int
    last: int

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}-{self.last}"

    @property
    def middle(self) -> int:
        return (self.first + self.last) // 2


def period_in(text: str) -> Period | None:
    """The period that a title or heading names, if it names just one."""
    periods = {_period(match) for match in _PERIOD.finditer(_PUBLICATION.sub("", text))}
    return periods.pop() if len(periods) == 1 else None


@lru_cache(maxsize=4096)
def period_of(cell: Any) -> Period | None:
    """The period of a cell that holds nothing else, but for a mark as in "2023 (p)"."""
    if isinstance(cell, datetime.date):
        return Period(cell.year, cell.year)
    text = re.sub(r"([.,]0+|JJ00|-01-01|-12-31|[+*\s-]*(\(\w\)|[pr])?)$", "", str(cell), count=1)
    match = _PERIOD.fullmatch(text.strip())
    return _period(match) if match else None


def _period(match: re.Match[str]) -> Period:
    first, last = int(match[1]), int(match[2] or match[1])
    if last < 100:
        last = first + (last - first) % 100
    return Period(first, max(first, last))
