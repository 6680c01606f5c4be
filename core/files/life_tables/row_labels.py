"""The label columns of a long table: sex, year, measure, region and the like."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from core.files.life_tables.blocks import Block, Heading
from core.files.life_tables.pages import Cells
from core.files.life_tables.periods import Period, period_of
from core.files.life_tables.vocabulary import measure_in, names_sex, sex_in, sexes_of_letters

_FEWEST_AGES_OF_A_LABEL = 3
_ISO_SEXES = {"1": "male", "2": "female"}


@dataclass(frozen=True)
class RowLabels:
    sex: str | None = None
    period: Period | None = None
    measure: str = ""
    part: str = ""


def labelled_rows(block: Block, age_column: int, places: list[int]) -> dict[RowLabels, Cells]:
    """The rows of a long table, sorted by what their label columns say."""
    ages = [row[age_column] for row in block.rows]
    known: dict[str, list[Any]] = {}
    unknown = []
    for place in places:
        texts = _filled_down([row[place] for row in block.rows])
        kind, meanings = _label_kind(set(texts) - {""}, block.headings[place])
        if kind and kind not in known:
            known[kind] = [meanings.get(text, "") for text in texts]
        else:
            unknown.append(texts)
    parts: list[list[str]] = []
    for texts in unknown:
        # Flags and row codes vary too, but either add no table or give every row its own.
        before = len(set(zip(ages, *known.values(), *parts, strict=True)))
        after = len(set(zip(ages, *known.values(), *parts, texts, strict=True)))
        if after >= 1.2 * before and len(set(texts)) * _FEWEST_AGES_OF_A_LABEL <= len(texts):
            parts.append(texts)
    known["part"] = [", ".join(texts) for _, *texts in zip(ages, *parts, strict=True)]
    grouped: dict[tuple[Any, ...], Cells] = defaultdict(list)
    for row, key in zip(block.rows, zip(*known.values(), strict=True), strict=True):
        grouped[key].append(row)
    return {RowLabels(**dict(zip(known, key, strict=True))): rows for key, rows in grouped.items()}


def _label_kind(texts: set[str], heading: Heading) -> tuple[str, dict[str, Any]]:
    """Which of `RowLabels` a column gives, and what each of its texts means."""
    if texts and all(map(period_of, texts)):
        return "period", {text: period_of(text) for text in texts}
    letters = sexes_of_letters({text.lower() for text in texts})
    sexes = {text: letters.get(text.lower()) or sex_in(text, codes=True) for text in texts}
    if any(map(names_sex, heading.own)):
        codes = _ISO_SEXES if texts >= set(_ISO_SEXES) else {}
        if not codes and all(map(str.isdigit, texts)):
            return "", {}  # 0 and 1 could be either way round, so the user chooses.
        sexes = {text: sex or codes.get(text) for text, sex in sexes.items()}
        if {"male", "female"} <= set(sexes.values()):  # Only then is an unknown word for both.
            sexes = {text: sex or "total" for text, sex in sexes.items()}
    if all(sexes.values()) and set(sexes.values()) - {"total"}:
        return "sex", sexes
    if 2 * sum(bool(measure_in(text)) for text in texts) > len(texts):
        return "measure", {text: text for text in texts}
    return "", {}


def _filled_down(cells: list[Any]) -> list[str]:
    """A label is often printed only on the first of its rows."""
    texts, last = [], ""
    for cell in cells:
        last = last if cell is None else str(cell)
        texts.append(last)
    return texts
