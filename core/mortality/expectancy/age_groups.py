"""Runs of ages that together cover a table."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from core.errors import InputError, UserError, quoted
from core.inputs.declarations import Text

DECADES = (0, *range(1, 121, 10))
_GROUP = re.compile(r"(\d{1,3})(?:\s*(?:-|–|to)\s*(\d{1,3})|\s*\+)?")


@dataclass(frozen=True, eq=False)
class AgeGroups(Text):
    """Such as "65-74; 75-84; 85+", or only each group's first age. JSON may give lists."""

    longest: int = 1500

    def read(self, raw: Any, decimal_mark: str | None = None) -> str:
        if isinstance(raw, list | tuple):
            raw = "; ".join(
                "-".join(map(str, item)) if isinstance(item, list | tuple) else str(item)
                for item in raw
            )
        text = super().read(raw)
        _parsed(text)
        return text


def groups_from(starts: Iterable[int], ages: range) -> list[range]:
    """`ages`, cut wherever one of `starts` falls inside."""
    edges = [ages.start, *(age for age in starts if age in ages[1:]), ages.stop]
    return [range(*ends) for ends in pairwise(edges)]


def chosen_groups(text: str | None, ages: range) -> list[range]:
    written = _parsed(text or "")
    if not written:
        return groups_from(DECADES, ages)
    if written[-1] == (ages.stop, None) and len(written) > 1:
        written.pop()  # A list of edges ends at the closing age.
    (first, _), (last, end) = written[0], written[-1]
    if first != ages[0] or last not in ages or end not in (None, ages[-1]):
        raise InputError("age_groups", f"Must cover the ages {ages[0]} to {ages[-1]} exactly.")
    return groups_from((start for start, _ in written), ages)


def group_name(group: range) -> str:
    return f"{group[0]}–{group[-1]}" if len(group) > 1 else str(group[0])


def _parsed(text: str) -> list[tuple[int, int | None]]:
    """Each group's first age, and its last if that is written."""
    groups = []
    for item in filter(None, map(str.strip, re.split("[;,]", text))):
        match = _GROUP.fullmatch(item)
        if not match or int(match[2] or match[1]) < int(match[1]):
            raise UserError(f"{quoted(item)} is not an age or a run of ages, such as 65-74.")
        groups.append((int(match[1]), int(match[2]) if match[2] else None))
    for (start, end), (following, _) in pairwise(groups):
        if following <= start or end not in (None, following - 1):
            raise UserError(f"The group from {following} does not follow on from the one before.")
    return groups
