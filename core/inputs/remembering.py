"""A cache for what follows from frozen inputs, which are slow to hash and compare."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Answer = TypeVar("_Answer")
_MOST_ANSWERS = 300


@dataclass(slots=True, eq=False)
class _TheSame:
    inputs: object

    def __hash__(self) -> int:
        return id(self.inputs)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _TheSame) and other.inputs is self.inputs


def remembered(function: _Function) -> _Function:
    """For the latest few objects that came first among its arguments.

    A `cached_property` would not do: `model_copy` carries it into a changed copy.
    """
    cached = lru_cache(maxsize=16)(lambda key, *rest: function(key.inputs, *rest))
    return cast(_Function, wraps(function)(lambda first, *rest: cached(_TheSame(first), *rest)))


class Memo:
    """Answers by key, for work that several results share."""

    def __init__(self) -> None:
        self._known: dict[Hashable, Any] = {}

    @property
    def has_room(self) -> bool:
        """It forgets nothing, so a long life needs a new one now and then."""
        return len(self._known) < _MOST_ANSWERS

    def of(self, key: Hashable, make: Callable[[], _Answer]) -> _Answer:
        if (known := self._known.get(key, self)) is self:
            known = self._known[key] = make()
        return cast(_Answer, known)
