"""Whether the app makes the choices, and which of them were left to it."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import SerializerFunctionWrapHandler, model_serializer

from core.errors import UserError
from core.inputs.base import Inputs
from core.inputs.declarations import Flag, Text

MAY_BE_LEFT_OPEN = (
    *("lump_sum_share", "purchase_share", "purchase_indexation", "purchase_survivor_share"),
    "product",
)
"""Left empty, they are None in files and forms. As attributes they always have a value."""
_EARLIER_DEFAULTS = {
    **{"lump_sum_share": (0,), "purchase_share": (0,)},
    **{"purchase_indexation": (1,), "purchase_survivor_share": (0, 0.5)},
}
_EARLIER_YEARS_FOR_HEIRS = (0, 1, 5)


class Recommending(Inputs):
    recommend: Annotated[
        bool,
        Flag(
            "The app recommends",
            "It makes each choice that is left empty. A choice that is filled in is held.",
        ),
    ] = False
    override_reason: Annotated[
        str,
        Text(
            "Reason for your choice",
            "Printed beside a choice that overrides the app's.",
            1000,
            multiline=True,
        ),
    ] = ""
    settled: Annotated[
        bool,
        Flag(
            "Settled",
            "Nothing is chosen or worked out again, and the years for heirs stand for the legacy.",
        ),
    ] = False

    @property
    def left_open(self) -> tuple[str, ...]:
        if not self.recommend or self.settled:
            return ()
        return tuple(name for name in MAY_BE_LEFT_OPEN if name not in self.model_fields_set)

    @classmethod
    def is_optional(cls, name: str) -> bool:
        return name in MAY_BE_LEFT_OPEN or super().is_optional(name)

    @classmethod
    def completed(cls, values: dict[str, Any]) -> dict[str, Any]:
        empty = [name for name in MAY_BE_LEFT_OPEN if values.get(name, ...) is None]
        if empty:
            values = {name: value for name, value in values.items() if name not in empty}
        return super().completed(values)

    @classmethod
    def recommends(cls, values: Mapping[str, Any]) -> bool:
        """Of values that have not been checked. The flag's own field reports a wrong one."""
        try:
            return bool(cls.declarations()["recommend"].read(values.get("recommend", False)))
        except UserError:
            return False

    def __iter__(self) -> Iterator[tuple[str, Any]]:  # type: ignore[override]
        return iter((vars(self) | dict.fromkeys(self.left_open)).items())

    def __eq__(self, other: object) -> bool:
        return super().__eq__(other) is True and self.left_open == getattr(other, "left_open", ())

    __hash__ = Inputs.__hash__

    @model_serializer(mode="wrap")
    def _with_open_choices_empty(self, handler: SerializerFunctionWrapHandler) -> dict[str, Any]:
        values: dict[str, Any] = handler(self)
        return values | {name: None for name in self.left_open if name in values}


def on_recommending(values: Mapping[str, Any]) -> dict[str, Any]:
    """The changes that hand the app each choice that still stands at an earlier default."""
    changes: dict[str, Any] = {
        name: None for name, defaults in _EARLIER_DEFAULTS.items() if values[name] in defaults
    }
    if values["legacy"] is None and values["bequest_years"] in _EARLIER_YEARS_FOR_HEIRS:
        changes |= {"legacy": 0.0, "bequest_years": 0.0}
    return changes
