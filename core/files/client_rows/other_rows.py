"""Rows that are no clients: totals, footnotes, and headings that are repeated on each page."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from core.files.client_columns import vocabulary
from core.files.client_columns.headings import Heading
from core.files.client_rows.record import AGE_INPUTS, Record
from core.text.letters import words_in
from core.text.translation import marked, tr

_TOTALS = vocabulary.spellings(vocabulary.TOTALS)
_SUMS = _TOTALS | vocabulary.spellings(vocabulary.SUMS)
_ALL_OF_TOTALS = _SUMS | vocabulary.spellings(vocabulary.AROUND_TOTALS)
_IS_TOTAL = marked("Is a row of totals, not a client.")
_IDENTITY = ("name", "reference")
_LONGEST_LABEL, _LONGEST_SECTION = 100, 200
_FEWEST_COLUMNS = 3
"""In a narrower table, a lone text may well be all that is known of a client."""


def why_no_client(headings: Sequence[Heading], cells: Sequence[Any]) -> str | None:
    pairs = [pair for pair in zip(headings, cells, strict=False) if pair[1] is not None]
    read = [(heading.name, cell) for heading, cell in pairs if heading.name]
    if len(pairs) > 1 and all(heading.text == cell for heading, cell in pairs):
        return tr("Repeats the headings.")
    if _is_total(read, cells):
        return tr(_IS_TOTAL)
    if not read and len(cells) <= len(headings):
        return tr("Holds nothing in the columns that are read.")
    is_wide = len({heading.name for heading in headings} - {None}) >= _FEWEST_COLUMNS
    if is_wide and len(read) == 1 and _is_sentence(read[0][1]):
        return tr("Holds only a line of text, not a client.")
    return None


def with_sums_marked(records: Iterable[Record]) -> Iterator[Record]:
    """Whatever its label, a total has no age, and the savings of the rows above it."""
    running_sums = [0.0]
    has_ages = has_labels = False
    for record in records:
        savings, has_age = record.values.get("savings", 0), bool(record.values.keys() & AGE_INPUTS)
        stands_out = has_ages or (has_labels and not record.label)
        if savings and stands_out and not (has_age or record.error):
            starts = running_sums[-_LONGEST_SECTION:-2]  # A subtotal adds up two rows or more.
            if len(running_sums) > 2 or not record.label:
                starts.append(0.0)
            if any(math.isclose(running_sums[-1] - savings, at, abs_tol=0.011) for at in starts):
                yield replace(record, is_client=False, note=tr(_IS_TOTAL))
                continue
        if record.is_client:
            has_ages, has_labels = has_ages or has_age, has_labels or bool(record.label)
            running_sums.append(running_sums[-1] + savings)
        yield record


def _is_total(read: list[tuple[str, Any]], cells: Sequence[Any]) -> bool:
    """A client may be called Totale or Sum, but then has an age and another name."""
    if any(name == "date_of_birth" and re.search(r"\d{2}", str(cell)) for name, cell in read):
        return False
    identity = [cell for name, cell in read if name in _IDENTITY]
    labels = [_words(cell) for cell in identity or cells if isinstance(cell, str)]
    has_age = any(name in AGE_INPUTS and not _is_sentence(cell) for name, cell in read)
    if identity:
        labels = [set().union(*labels)]
    return any(
        (words & _SUMS and words <= _ALL_OF_TOTALS) or (words & _TOTALS and not has_age)
        for words in labels
    )


def _words(cell: str) -> set[str]:
    text = " ".join(words_in(cell[:_LONGEST_LABEL]))
    return {word for word in re.sub(r"\bi alt\b", "ialt", text).split() if not word.isdigit()}


def _is_sentence(cell: Any) -> bool:
    """Rather than a number or a date."""
    text = cell[:_LONGEST_LABEL] if isinstance(cell, str) else "0"
    return sum(map(str.isalpha, text)) > 3 or not any(map(str.isdigit, text))
