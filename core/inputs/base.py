"""The base of every model's inputs: frozen, strictly named, and wrong only with a reason."""

import difflib
import json
import re
from collections.abc import Container, Iterable, Mapping, Sequence
from functools import cache
from types import NoneType
from typing import Any, ClassVar, Self, get_args

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails

from core.errors import InputError, UserError, quoted
from core.inputs.declarations import Declaration, simplified, unprintable
from core.text.formatting import Formatter, plain_number
from core.text.translation import marked, tr, tr_either

# Far beyond a client with four variants, each on a fitted basis of its own.
MOST_LEVELS, MOST_OBJECTS, MOST_VALUES = 20, 1_000, 100_000
_NESTED = (dict, list, tuple)
_WITH_TEXT = (str, *_NESTED)
_SURROGATE = re.compile("[\ud800-\udfff]")


class Inputs(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)
    sections: ClassVar[Mapping[str, Sequence[str]]] = {}
    """What a generated form asks first, under its headings. The other inputs are folded away."""

    @classmethod
    def read(cls, values: Mapping[str, Any]) -> Self:
        """Checked inputs, or an `InputError` for the first wrong one."""
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            raise _input_error(error.errors()[0]) from None

    @classmethod
    @cache
    def declarations(cls) -> dict[str, Declaration]:
        return {
            name: item
            for name, field in cls.model_fields.items()
            for item in field.metadata
            if isinstance(item, Declaration)
        }

    @classmethod
    def is_optional(cls, name: str) -> bool:
        return NoneType in get_args(cls.model_fields[name].annotation)

    @classmethod
    def form_sections(cls) -> tuple[Mapping[str, Sequence[str]], Mapping[str, Sequence[str]]]:
        """What a generated form shows at once, and what it folds away."""
        first = {name for names in cls.sections.values() for name in names}
        rest = [name for name in cls.declarations() if name not in first]
        return cls.sections, {marked("Further inputs"): rest} if rest else {}

    @classmethod
    def applies(cls, name: str, values: Mapping[str, Any]) -> bool:
        """Whether the choices in `values` give the input `name` any effect."""
        when = cls.declarations()[name].when
        return not when or values[when[0]] in when[1:]

    @classmethod
    def offered(cls, name: str, values: Mapping[str, Any]) -> Sequence[str] | None:
        """The options of the choice `name` that a form should show, if not all."""
        return None

    @classmethod
    def overriders(cls, name: str, values: Mapping[str, Any]) -> list[str]:
        """The given inputs that take the place of `name`."""
        return [other for other in cls._may_override(name) if values[other] is not None]

    @classmethod
    @cache
    def _may_override(cls, name: str) -> list[str]:
        return [other for other, each in cls.declarations().items() if name in each.overrides]

    @classmethod
    def consequences(cls, changes: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
        """What else changes when a user makes `changes` to `values` on a form."""
        return {}

    @classmethod
    def is_locked(cls, name: str, values: Mapping[str, Any]) -> bool:
        """Whether `name` follows from other inputs, so that a form must not edit it."""
        return False

    def changed(self, **changes: Any) -> Self:
        """A checked copy. A change to an overridden input clears what overrode it."""
        values = dict(self)
        cleared = {other: None for name in changes for other in self.overriders(name, values)}
        return self.read(values | cleared | self.implied_choices(changes) | changes)

    def differs_only_in(self, other: "Inputs", names: Container[str]) -> bool:
        theirs = vars(other)
        return all(v is theirs[n] or n in names or v == theirs[n] for n, v in vars(self).items())

    def described(self, names: Iterable[str], formatter: Formatter) -> list[tuple[str, str]]:
        """Label and value of those of `names` that are in effect."""
        values, declarations = dict(self), self.declarations()
        return [
            (tr(declarations[name].label), declarations[name].show(values[name], formatter))
            for name in names
            if values[name] is not None
            and self.applies(name, values)
            and not self.overriders(name, values)
        ]

    def differences(
        self, other: "Inputs", names: Iterable[str], formatter: Formatter
    ) -> list[tuple[str, str, str]]:
        """The label, this value and the other's, for each of `names` in which they differ."""
        declarations, own, others = self.declarations(), dict(self), dict(other)

        def shown(values: Mapping[str, Any], name: str) -> str:
            value, declaration = values[name], declarations[name]
            return tr(declaration.blank) if value is None else declaration.show(value, formatter)

        return [
            (tr(declarations[name].label), shown(own, name), shown(others, name))
            for name in names
            if own[name] != others[name]
        ]

    @model_validator(mode="before")
    @classmethod
    def _tidy_names(cls, values: Any) -> Any:
        if not isinstance(values, Mapping):
            return values
        named: dict[str, Any] = {}
        fields = cls.model_fields
        for key, value in values.items():
            name = key if key in fields else _field_name(str(key), fields)
            if name in named:
                raise InputError(name, tr("Is given twice."))
            named[name] = value
            if isinstance(value, _WITH_TEXT) and value:
                try:
                    if isinstance(value, _NESTED):
                        refuse_oversized(value)
                    _refuse_broken_text(value)
                except UserError as error:
                    raise InputError(name, str(error)) from None
        return cls.completed(named)

    @classmethod
    def completed(cls, values: dict[str, Any]) -> dict[str, Any]:
        """All the values that were given, with what follows for those that were not."""
        return values | cls.implied_choices(values)

    @model_validator(mode="after")
    def _check_can_be_saved(self) -> Self:
        """An object that is kept as it was given, such as a study's inputs, has no declaration."""
        for name, value in vars(self).items():
            if isinstance(value, dict):
                try:
                    json.dumps(value, allow_nan=False, default=str)
                except ValueError:
                    raise InputError(name, tr("Holds a number that is not finite.")) from None
        return self

    @classmethod
    def implied_choices(cls, values: Mapping[str, Any]) -> dict[str, Any]:
        """`target_amount` without a `target` means that kind of target, not an ignored input."""
        implied: dict[str, set[str]] = {}
        for name, choice, option in cls._of_one_option():
            if choice not in values and values.get(name) is not None:
                implied.setdefault(choice, set()).add(option)
        for choice, options in implied.items():
            if len(options) > 1:
                reason = tr("Say which is meant: {choices}.", choices=tr_either(sorted(options)))
                raise InputError(choice, reason)
        return {choice: options.pop() for choice, options in implied.items()}

    @classmethod
    @cache
    def _of_one_option(cls) -> list[tuple[str, ...]]:
        declarations = cls.declarations().items()
        return [(name, *each.when) for name, each in declarations if len(each.when) == 2]


def refuse_oversized(value: Any) -> None:
    """Level by level, before anything that recurses or works on each part gets to see it."""
    level, objects, values = [value], 0, 0
    for _ in range(MOST_LEVELS):
        nested = [item for item in level if isinstance(item, _NESTED)]
        if not nested:
            return
        objects += sum(isinstance(item, dict) for item in nested)
        values += sum(map(len, nested))
        if objects > MOST_OBJECTS or values > MOST_VALUES:
            raise UserError(
                tr(
                    "Holds more than {objects} objects or {values} values.",
                    objects=plain_number(MOST_OBJECTS),
                    values=plain_number(MOST_VALUES),
                )
            )
        level = [
            part for item in nested for part in (item.values() if isinstance(item, dict) else item)
        ]
    raise UserError(tr("Is nested too deeply."))


def _refuse_broken_text(value: Any) -> None:
    """JSON can spell half of a character, which no message can quote and no file can hold."""
    if isinstance(value, str):
        if half := _SURROGATE.search(value):
            raise unprintable(half[0])
    elif isinstance(value, _NESTED):
        for part in value.items() if isinstance(value, dict) else value:
            _refuse_broken_text(part)


def unknown_name(name: str, known: Iterable[str], refusal: str = "") -> str:
    """The reason to refuse `name`, with the nearest known one."""
    nearest = difflib.get_close_matches(name[:100].casefold(), list(known), n=1, cutoff=0.6)
    hints = [tr("Did you mean {name}?", name=each) for each in nearest]
    return " ".join([refusal or tr("There is no such input."), *hints])


def _field_name(key: str, names: Iterable[str]) -> str:
    for name in names:
        if simplified(name) == simplified(key):
            return name
    raise InputError(quoted(_SURROGATE.sub("?", key)).strip('"'), unknown_name(key, names))


def _input_error(details: ErrorDetails) -> InputError:
    path = [str(part) for part in details["loc"]]
    cause = details.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return InputError(".".join([*path, cause.field]), cause.reason)
    if isinstance(cause, UserError):
        reason = str(cause)
    elif details["type"] == "missing" or details["input"] is None:
        reason = tr("Needs a value.")
    else:
        reason = tr("Is not of the right kind ({details}).", details=details["msg"])
    return InputError(".".join(path) or "inputs", reason)
