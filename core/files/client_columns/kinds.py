"""The kind of column that suits each input, and whether a column's cells suit it at all."""

import difflib
from collections.abc import Sequence
from typing import Any

from core.files.client_columns.amounts import AmountColumn
from core.files.client_columns.column import (
    Column,
    Conventions,
    CurrencyColumn,
    ReferenceColumn,
    TextColumn,
)
from core.files.client_columns.dates import DateColumn
from core.files.client_columns.headings import PARTNER, Heading
from core.files.client_columns.sexes import SexColumn
from core.files.client_columns.shares import ShareColumn
from core.files.client_columns.vocabulary import key_of
from core.household.client import Client
from core.inputs.declarations import Choice, Date, Number, Numbers, Text

_BY_NAME = {"sex": SexColumn, "reference": ReferenceColumn, "currency": CurrencyColumn}
_EVERYDAY_NAMES = ("product", "target", "country", "region", "history", "language")
"""Inputs whose very names an office uses for something else."""


def column_of(heading: Heading, cells: Sequence[Any], conventions: Conventions) -> Column:
    assert heading.name
    kind = _BY_NAME.get(heading.name.removeprefix(PARTNER)) or _kind_by_declaration(heading.name)
    return kind(heading, cells, conventions)


def _kind_by_declaration(name: str) -> type[Column]:
    match declaration := Client.declarations()[name]:
        case Date():
            return DateColumn
        case Text():
            return TextColumn
        case Number() if declaration.unit.is_percent:
            return ShareColumn
        case Number() if declaration.unit.is_money and not isinstance(declaration, Numbers):
            return AmountColumn
        case _:
            return Column


def holds_something_else(column: Column, cells: Sequence[Any]) -> bool:
    """As when "Product" holds SIPP and ISA, or "Contribution" holds amounts."""
    if column.name == "accounts":  # An office's are a count, or account numbers.
        return bool(cells) and not any(str(cell).startswith(("[", "{")) for cell in cells)
    is_named_outright = key_of(column.heading.text) == key_of(column.name)
    if isinstance(column, SexColumn) or (is_named_outright and column.name not in _EVERYDAY_NAMES):
        return False
    if isinstance(column, ShareColumn) and not column.doubtful:
        says_percent = column.heading.units.is_percent
        return not says_percent and 2 * sum(map(column.can_read, cells)) < len(cells)
    if isinstance(column, CurrencyColumn):  # An Italian bank's "Valuta" is a date.
        return bool(cells) and not any(map(column.can_read, cells))
    if column.name == "history":
        return not any(map(column.can_read, cells))
    if column.name == "country" and column.heading.text == "country":
        return False  # As a script writes it, so an unknown one is an error.
    if isinstance(column.declaration, Choice):
        options = list(column.declaration.options)
        strangers = (str(cell)[:100] for cell in set(cells) if not column.can_read(cell))
        return any(
            not difflib.get_close_matches(key_of(each), options, 1, 0.8) for each in strangers
        )
    return False
