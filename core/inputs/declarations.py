"""The kinds of input. One declaration serves validation, forms, files and the report.

age: Annotated[int, Number("Age", "Age last birthday.", Unit.AGE, 18, 100, whole=True)] = 45
"""

import datetime
import json
import math
import numbers
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from pathlib import PurePath
from typing import Annotated, Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from core.errors import UserError, quoted
from core.text.dates import DateOrder, in_words, read_date
from core.text.formatting import Formatter
from core.text.numbers import read_number
from core.text.units import Unit

LARGEST_AMOUNT = 1e13
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
TABLE_PATTERNS = " ".join(f"*{suffix}" for suffix in TABLE_SUFFIXES)


def simplified(name: str) -> str:
    """A name without the differences of case, spacing and punctuation that typing brings."""
    return re.sub(r"[\W_]+", "", name.casefold())


def json_value(raw: Any) -> Any:
    """A nested input as it is, or from the JSON text that stands for it in a table's cell."""
    if not isinstance(raw, str):
        return raw
    try:
        return json.loads(raw)
    except (ValueError, RecursionError):
        raise UserError(f"{quoted(raw)} is not JSON.") from None


@dataclass(frozen=True, eq=False)
class Declaration:
    label: str
    help: str
    _: KW_ONLY
    when: tuple[str, ...] = ()
    """A choice's name, then the values of it under which this input applies."""
    overrides: tuple[str, ...] = ()
    """Inputs that are ignored once this optional one is given."""
    blank: str = "None"
    """What leaving an optional input empty means."""
    short_label: str = ""
    """Enough under a heading that says whose the input is."""

    def read(self, raw: Any, decimal_mark: str | None = None) -> Any:
        """The checked value of what a file or a program gave, or `UserError`."""
        return raw

    def show(self, value: Any, formatter: Formatter) -> str:
        return str(value)

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        return core_schema.no_info_before_validator_function(
            lambda raw: None if raw is None else self.read(raw), handler(source)
        )


@dataclass(frozen=True, eq=False)
class Number(Declaration):
    unit: Unit
    minimum: float
    maximum: float
    _: KW_ONLY
    whole: bool = False
    slider: tuple[float, float, float] | None = None
    """Start, end and step of the range that is worth dragging through."""

    @property
    def step(self) -> float:
        """What an arrow key adds."""
        if self.slider:
            return self.slider[2]
        return 1000 if self.unit.is_money else 0.001 if self.unit.is_percent else 1

    def read(self, raw: Any, decimal_mark: str | None = None) -> Any:
        return self._read_one(raw, decimal_mark, on_form=False)

    def read_typed(self, text: str, decimal_mark: str) -> Any:
        """Read a form's field, where a percentage is typed without its sign."""
        return self._read_one(text, decimal_mark, on_form=True)

    def as_typed(self, value: Any, formatter: Formatter) -> str:
        """The text of a form's field, which `read_typed` reads back."""
        if self.unit.is_money:
            text = formatter.number(value, 6)
            # Three decimals would be queried as a group of thousands.
            return text + "0" if text[-4:-3] == formatter.decimal_mark else text
        return formatter.number(value * 100 if self.unit.is_percent else value, 12, grouped=False)

    def show(self, value: Any, formatter: Formatter) -> str:
        return formatter.show(value, self.unit)

    def _read_one(self, raw: Any, decimal_mark: str | None, *, on_form: bool) -> float:
        if type(raw) is float:
            value = raw
        elif isinstance(raw, str):
            typed = read_number(raw, decimal_mark, money=self.unit.is_money)
            if typed.has_percent_sign and not self.unit.is_percent:
                raise UserError(f"{quoted(raw)} is a percentage; this input is not.")
            in_hundredths = self.unit.is_percent and (on_form or typed.has_percent_sign)
            value = float(typed.value / 100 if in_hundredths else typed.value)
        elif isinstance(raw, numbers.Real | Decimal) and not isinstance(raw, bool):
            value = float(Decimal(raw) if isinstance(raw, int) else raw)
        else:
            raise UserError(f"{quoted(raw)} is not a number.")
        if math.isnan(value):
            raise UserError(f"{quoted(raw)} is not a number.")
        if not self.minimum <= value <= self.maximum:
            raise UserError(self._out_of_range(value, on_form))
        if self.whole and not value.is_integer():
            raise UserError("Must be a whole number.")
        return int(value) if self.whole else value

    def _out_of_range(self, value: float, on_form: bool) -> str:
        if self.minimum == 0 and value < 0:
            return "Cannot be negative."
        if not self.unit.is_percent:
            low, high = (f"{limit:.15g}" for limit in (self.minimum, self.maximum))
            return f"Must be between {low} and {high}."
        reason = f"Must be between {self.minimum * 100:g}% and {self.maximum * 100:g}%."
        far_out = not 2 * self.minimum <= value <= 2 * self.maximum
        if far_out and not on_form and self.minimum <= value / 100 <= self.maximum:
            reason += f" For {value:g}%, write {value / 100:g} or add the % sign."
        return reason


@dataclass(frozen=True, eq=False)
class Money(Number):
    unit: Unit = Unit.MONEY
    minimum: float = 0
    maximum: float = LARGEST_AMOUNT


@dataclass(frozen=True, eq=False)
class Share(Number):
    unit: Unit = Unit.PERCENT
    minimum: float = 0
    maximum: float = 1


@dataclass(frozen=True, eq=False)
class Age(Number):
    unit: Unit = Unit.AGE
    minimum: float = 18
    maximum: float = 100
    _: KW_ONLY
    whole: bool = True


@dataclass(frozen=True, eq=False)
class Year(Number):
    unit: Unit = Unit.YEARS
    minimum: float = 1600
    maximum: float = 2200
    _: KW_ONLY
    whole: bool = True


Seed = Annotated[
    int, Number("Seed", "The same seed gives the same futures.", Unit.NUMBER, 0, 2**32, whole=True)
]


@dataclass(frozen=True, eq=False)
class Numbers(Number):
    """A short list. As text, its items are separated by semicolons."""

    _: KW_ONLY
    per_asset: bool = False
    longest: int = 8
    fixed_length: bool = False

    def read(self, raw: Any, decimal_mark: str | None = None) -> tuple[float, ...]:
        return self._read_all(raw, decimal_mark, on_form=False)

    def read_typed(self, text: str | list[str], decimal_mark: str) -> tuple[float, ...]:
        return self._read_all(text, decimal_mark, on_form=True)

    def as_typed(self, value: Any, formatter: Formatter) -> str:
        return "; ".join(Number.as_typed(self, item, formatter) for item in value)

    def show(self, value: Any, formatter: Formatter) -> str:
        return "; ".join(formatter.show(item, self.unit) for item in value)

    def split(self, raw: Any) -> list[Any]:
        """The items, still unread."""
        if isinstance(raw, str):
            return re.split(r";|,\s", raw.strip("[]; "))
        return list(raw) if isinstance(raw, list | tuple) else [raw]

    def check(self, values: tuple[float, ...]) -> None:
        """Raise `UserError` if the numbers, each in range, do not go together."""

    def _read_all(self, raw: Any, decimal_mark: str | None, *, on_form: bool) -> tuple[float, ...]:
        items = self.split(raw)
        if self.fixed_length and len(items) != self.longest:
            raise UserError(f"Give {self.longest} numbers, not {len(items)}.")
        if not 1 <= len(items) <= self.longest:
            raise UserError(f"Give between 1 and {self.longest} values.")
        values = tuple(self._read_one(item, decimal_mark, on_form=on_form) for item in items)
        self.check(values)
        return values


@dataclass(frozen=True, eq=False)
class Date(Declaration):
    def read(
        self, raw: Any, decimal_mark: str | None = None, order: DateOrder | None = None
    ) -> datetime.date:
        if isinstance(raw, datetime.datetime):
            raw = raw.date()
        date = raw if isinstance(raw, datetime.date) else read_date(str(raw), order)
        if not 1900 <= date.year <= 2200:
            raise UserError("The year must be between 1900 and 2200.")
        return date

    def show(self, value: Any, formatter: Formatter) -> str:
        return in_words(value)


@dataclass(frozen=True, eq=False)
class Choice(Declaration):
    options: Mapping[str, str]
    """Each stored value with its label."""

    def read(self, raw: Any, decimal_mark: str | None = None) -> str:
        if isinstance(raw, str) and raw in self.options:
            return raw
        for value, label in self.options.items():
            if simplified(str(raw)) in (simplified(value), simplified(label)):
                return value
        raise UserError(f"{quoted(raw)} is not one of: {', '.join(self.options)}.")

    def show(self, value: Any, formatter: Formatter) -> str:
        return self.options[value]


@dataclass(frozen=True, eq=False)
class Flag(Declaration):
    def read(self, raw: Any, decimal_mark: str | None = None) -> bool:
        word = str(raw).strip().casefold()
        if word not in ("true", "yes", "1", "false", "no", "0"):
            raise UserError(f"{quoted(raw)} is neither true nor false.")
        return word in ("true", "yes", "1")

    def show(self, value: Any, formatter: Formatter) -> str:
        return "Yes" if value else "No"


@dataclass(frozen=True, eq=False)
class Selection(Declaration):
    """Any number of the options, kept in their order. As text, separated by semicolons."""

    options: Mapping[str, str]

    def read(self, raw: Any, decimal_mark: str | None = None) -> tuple[str, ...]:
        items = raw if isinstance(raw, list | tuple) else re.split("[;,]", str(raw))
        one = Choice(self.label, self.help, self.options)
        chosen = {one.read(item) for item in items if simplified(str(item)) not in ("", "none")}
        return tuple(option for option in self.options if option in chosen)

    def show(self, value: Any, formatter: Formatter) -> str:
        return "; ".join(self.options[option] for option in value) or "None"


@dataclass(frozen=True, eq=False)
class Text(Declaration):
    longest: int = 200
    _: KW_ONLY
    multiline: bool = False

    def read(self, raw: Any, decimal_mark: str | None = None) -> str:
        if isinstance(raw, bool) or not isinstance(raw, str | int | float):
            raise UserError("Must be text.")
        text = str(raw)
        if len(text) > self.longest:
            raise UserError(f"Must be at most {self.longest} characters long.")
        text = re.sub(r"\r\n?|[\v\f\x85\u2028\u2029]", "\n", text)
        if not self.multiline:
            text = re.sub(r"[\n\t]", " ", text)
        for letter in set(text) - set("\n\t"):
            if unicodedata.category(letter) in ("Cc", "Cs") or letter in "\ufffe\uffff":
                raise UserError(f"Holds an unprintable character (U+{ord(letter):04X}).")
        return unicodedata.normalize("NFC", text)


@dataclass(frozen=True, eq=False)
class DataFile(Text):
    """The path of a file that a model's loader reads."""

    longest: int = 4000
    _: KW_ONLY
    patterns: str = TABLE_PATTERNS

    def read(self, raw: Any, decimal_mark: str | None = None) -> str:
        path = str(raw) if isinstance(raw, PurePath) else raw
        super().read(path)
        return str(path)  # Not normalised: a disk may tell two spellings of an accent apart.

    def show(self, value: Any, formatter: Formatter) -> str:
        return PurePath(value).name
