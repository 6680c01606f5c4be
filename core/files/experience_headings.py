"""Finding the headings of a table of deaths or exposures, and what each column holds."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from core.errors import FileError
from core.files.grids import Grid
from core.inputs.declarations import simplified

TOTAL = "total"
MEASURES = ("deaths", "exposures")
_MOST_TITLE_ROWS = 50
_LONGEST = 100
_SEX_SPELLINGS = {
    "female": "female females f woman women",
    "male": "male males m man men",
    TOTAL: "total t both bothsexes all persons unisex",
}
_SPELLINGS = {
    "year": "year years calendaryear yr period",
    "age": "age ages x agelastbirthday",
    "sex": "sex gender",
    "deaths": "deaths death dths d dx dxt numberofdeaths deathcount deathcounts actualdeaths",
    "exposures": "exposure exposures e ex ext etr exposuretorisk exposedtorisk centralexposure "
    "centralexposures personyears midyearpopulation",
}
_SEXES = {word: sex for sex, words in _SEX_SPELLINGS.items() for word in words.split()}
_KINDS = {word: kind for kind, words in _SPELLINGS.items() for word in words.split()}
# Not "(thousands)" or "(initial)", which change the meaning.
_PLAIN_UNIT = re.compile(r"[(\[]\s*((person.?)?years?|number|count|central|[nxt])\s*[)\]]")

Meaning = tuple[str, str | None]
"""A kind of column, and the sex that its heading names. A heading of just a sex is a "count"."""


@dataclass(frozen=True)
class Layout:
    grid: Grid
    title: str
    """The first row above the headings."""
    row_number: int
    width: int
    columns: dict[Meaning, int]

    @property
    def counts(self) -> dict[Meaning, int]:
        """The columns of numbers."""
        named = {key: place for key, place in self.columns.items() if key[0] in MEASURES}
        return named or {key: place for key, place in self.columns.items() if key[0] == "count"}


def sex_named(text: object) -> str | None:
    return _SEXES.get(simplified(str(text)))


def layouts(path: Path, grids: Sequence[Grid]) -> list[Layout]:
    """The grids that have headings for the year, the age and a count."""
    found: list[Layout] = []
    for grid in grids:
        if layout := _layout(path, grid):
            found.append(layout)
            if not grid.sheet:
                break
    return found


def _layout(path: Path, grid: Grid) -> Layout | None:
    try:
        rows = list(itertools.islice(grid.rows(), _MOST_TITLE_ROWS))
    except FileError:
        if grid.sheet:
            raise
        return None  # A wrong separator can garble a text.
    candidates = []
    for index, (number, cells) in enumerate(rows):
        if _is_life_table_or_markup(cells):
            return None
        known = [(meaning, at) for at, cell in enumerate(cells) if (meaning := _meaning(cell))]
        title = " ".join(str(cell) for cell in rows[0][1] if cell) if index else ""
        layout = Layout(grid, title, number, len(cells), dict(known))
        if {("year", None), ("age", None)} <= layout.columns.keys() and layout.counts:
            candidates.append((layout, known, cells))
    if not candidates:
        return None
    # Split at its blanks, a title such as "Deaths by year and age" has the words of headings too.
    layout, known, cells = max(candidates, key=lambda each: len(each[1]) / each[0].width)
    for meaning, place in known:
        if layout.columns[meaning] != place:
            first, second = cells[place], cells[layout.columns[meaning]]
            raise FileError(path, f"The columns {first} and {second} mean the same. Keep one.")
    return layout


def _is_life_table_or_markup(cells: Sequence[object]) -> bool:
    """A life table's dx and ex are not deaths and exposure."""
    words = {simplified(cell) for cell in cells if isinstance(cell, str)}
    return bool(words & {"qx", "lx"} and words & {"dx", "ex"}) or str(cells[0]).startswith("<")


def _meaning(heading: object) -> Meaning | None:
    if not isinstance(heading, str) or len(heading) > _LONGEST:
        return None
    words = re.findall(r"[^\W_]+", _PLAIN_UNIT.sub("", heading.casefold()))
    if kind := _KINDS.get("".join(words)):
        return kind, None
    if sex := sex_named("".join(words)):
        return "count", sex
    for word, rest in ((words[:1], words[1:]), (words[-1:], words[:-1])):
        sex, kind = sex_named("".join(word)), _KINDS.get("".join(rest))
        if sex and kind in MEASURES:
            return kind, sex
    return None
