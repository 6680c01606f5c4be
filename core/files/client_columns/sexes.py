"""Columns of sexes, in words or letters."""

from collections.abc import Sequence
from typing import Any

from core.files.client_columns import vocabulary
from core.files.client_columns.column import EMPTY, Column
from core.files.client_columns.vocabulary import key_of

_WORDS = vocabulary.by_spelling(vocabulary.SEX_WORDS)


class SexColumn(Column):
    def _judge(self, cells: Sequence[Any]) -> None:
        keys = {key_of(str(cell)) for cell in set(cells)}
        letters = dict.fromkeys("fkw", "female")
        if "h" not in keys or "f" in keys:  # Beside the Spanish H for a man, M is a woman.
            letters["m"] = "male"
        if "d" in keys and "m" not in keys:  # Uomo and donna; beside M, U is unknown.
            letters |= {"u": "male", "d": "female"}
        elif keys & letters.keys():
            letters |= dict.fromkeys("ux", EMPTY)
        self._meanings = _WORDS | letters

    def _read(self, cell: Any) -> Any:
        if self._says_not_given(cell):
            return EMPTY
        return self._meanings.get(key_of(str(cell))) or super()._read(cell)
