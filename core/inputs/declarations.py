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
from core.text.formatting import Formatter, plain_number, plain_percent
from core.text.letters import folded
from core.text.numbers import read_number
from core.text.translation import in_every_language, marked, tr
from core.text.units import Unit

LARGEST_AMOUNT = 1e13
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
TABLE_PATTERNS = " ".join(f"*{suffix}" for suffix in TABLE_SUFFIXES)
# Translators: TRUE and FALSE as a spreadsheet writes them.
_FLAG_WORDS = {True: ("Yes", marked("TRUE")), False: ("No", marked("FALSE"))}


def simplified(name: str) -> str:
    """A name without the differences of case, spacing and punctuation that typing brings."""
    return re.sub(r"[\W_]+", "", name.casefold())


def _translates(typed: str, label: str) -> bool:
    return any(
        simplified(folded(typed)) == simplified(folded(each)) for each in in_every_language(label)
    )


def unprintable(letter: str) -> UserError:
    code = f"U+{ord(letter):04X}"
    return UserError(tr("Holds an unprintable character ({code}).", code=code))


def json_value(raw: Any) -> Any:
    """A nested input as it is, or from the JSON text that stands for it in a table's cell."""
    if not isinstance(raw, str):
        return raw
    try:
        return json.loads(raw)
    except (ValueError, RecursionError):
        raise UserError(tr("{value} is not JSON.", value=quoted(raw))) from None


@dataclass(frozen=True, eq=False)
class Declaration:
    """Its texts are English, and are collected for translation: `tr` them where they are shown."""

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
                raise UserError(
                    tr("{value} is a percentage; this input is not.", value=quoted(raw))
                )
            in_hundredths = self.unit.is_percent and (on_form or typed.has_percent_sign)
            value = float(typed.value / 100 if in_hundredths else typed.value)
        elif isinstance(raw, numbers.Real | Decimal) and not isinstance(raw, bool):
            value = float(Decimal(raw) if isinstance(raw, int) else raw)
        else:
            raise UserError(tr("{value} is not a number.", value=quoted(raw)))
        if math.isnan(value):
            raise UserError(tr("{value} is not a number.", value=quoted(raw)))
        if not self.minimum <= value <= self.maximum:
            raise UserError(self._out_of_range(value, on_form))
        if self.whole and not value.is_integer():
            raise UserError(tr("Must be a whole number."))
        return int(value) if self.whole else value

    def _out_of_range(self, value: float, on_form: bool) -> str:
        if self.minimum == 0 and value < 0:
            return tr("Cannot be negative.")
        low, high = (
            plain_percent(limit, 10)
            if self.unit.is_percent
            else plain_number(limit, 12, grouped=False)
            for limit in (self.minimum, self.maximum)
        )
        reason = tr("Must be between {low} and {high}.", low=low, high=high)
        far_out = not 2 * self.minimum <= value <= 2 * self.maximum
        would_do = self.unit.is_percent and self.minimum <= value / 100 <= self.maximum
        if far_out and would_do and not on_form:
            reason += " " + tr(
                "For {percentage}, write {fraction} or add the % sign.",
                percentage=plain_percent(value / 100, 6),
                fraction=plain_number(value / 100, 8),
            )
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
            raise UserError(
                tr("Give {wanted} numbers, not {given}.", wanted=self.longest, given=len(items))
            )
        if not 1 <= len(items) <= self.longest:
            raise UserError(tr("Give between 1 and {most} values.", most=self.longest))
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
            raise UserError(tr("The year must be between 1900 and 2200."))
        return date

    def show(self, value: Any, formatter: Formatter) -> str:
        return in_words(value)


_FORMER_LABELS = {
    simplified(label): value
    for value, labels in {
        "assumed": ("Come da ipotesi", "Som forudsat"),
        "savings": ("Il montante",),
        "share": ("Una quota del montante",),
        "today": ("Nutidsværdi",),
        "future": ("Fremtidsværdi",),
    }.items()
    for label in labels
}
"""Translations of options in released versions, which tables may still hold."""


@dataclass(frozen=True, eq=False)
class Choice(Declaration):
    options: Mapping[str, str]
    """Each stored value with its label."""

    def read(self, raw: Any, decimal_mark: str | None = None) -> str:
        if isinstance(raw, str) and raw in self.options:
            return raw
        typed = simplified(str(raw))
        for value, label in self.options.items():
            if typed in (simplified(value), simplified(label)):
                return value
        meant = [value for value, label in self.options.items() if _translates(typed, label)]
        meant += [_FORMER_LABELS[typed]] if _FORMER_LABELS.get(typed) in self.options else []
        if len(set(meant)) == 1:
            return meant[0]
        choices = ", ".join(self.options)
        raise UserError(tr("{value} is not one of: {choices}.", value=quoted(raw), choices=choices))

    def show(self, value: Any, formatter: Formatter) -> str:
        return tr(self.options[value])


@dataclass(frozen=True, eq=False)
class Flag(Declaration):
    def read(self, raw: Any, decimal_mark: str | None = None) -> bool:
        word = str(raw).strip().casefold()
        if word in ("true", "yes", "1", "false", "no", "0"):
            return word in ("true", "yes", "1")
        for value, labels in _FLAG_WORDS.items():
            if any(_translates(word, label) for label in labels):
                return value
        raise UserError(tr("{value} is neither true nor false.", value=quoted(raw)))

    def show(self, value: Any, formatter: Formatter) -> str:
        return tr("Yes") if value else tr("No")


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
        return "; ".join(tr(self.options[option]) for option in value) or tr("None")


@dataclass(frozen=True, eq=False)
class Text(Declaration):
    longest: int = 200
    _: KW_ONLY
    multiline: bool = False

    def read(self, raw: Any, decimal_mark: str | None = None) -> str:
        if isinstance(raw, bool) or not isinstance(raw, str | int | float):
            raise UserError(tr("Must be text."))
        text = str(raw)
        if len(text) > self.longest:
            raise UserError(tr("Must be at most {most} characters long.", most=self.longest))
        text = re.sub(r"\r\n?|[\v\f\x85\u2028\u2029]", "\n", text)
        if not self.multiline:
            text = re.sub(r"[\n\t]", " ", text)
        for letter in set(text) - set("\n\t"):
            if unicodedata.category(letter) in ("Cc", "Cs") or letter in "\ufffe\uffff":
                raise unprintable(letter)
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
