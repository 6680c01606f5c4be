"""Columns of dates. Each proves its own order, since a file's columns can come from two systems."""

import datetime
import re
from collections.abc import Sequence
from typing import Any

from core.errors import UserError, quoted
from core.files.client_columns.column import EMPTY, Column, as_text
from core.text.dates import DateOrder, depends_on_order, in_words, proven_orders, read_date
from core.text.translation import tr

# Five digits reach from 1927 to 2173. A shorter number is more likely a year or an age.
_SERIAL_NUMBER = re.compile(r"(\d{5})([.,]\d+)?", re.ASCII)
_DIGITS = re.compile(r"\d{5,8}", re.ASCII)
# A Danish personal number starts with the date of birth. As a number it loses a leading zero.
_CPR_NUMBER = re.compile(r"(\d?\d)(\d\d)(\d\d)[- ]?(\d{4}|[xX*]{4})", re.ASCII)
_AGES_OF_CLIENTS = (18, 110)
_OLDEST_BALANCE_YEARS = 50


class DateColumn(Column):
    doubtful: str | None = None
    """A date such as 03/04/1970, if the others do not settle it."""

    def _judge(self, cells: Sequence[Any]) -> None:
        this_year, is_birth = datetime.date.today().year, self.name.endswith("date_of_birth")
        youngest, oldest = _AGES_OF_CLIENTS if is_birth else (0, _OLDEST_BALANCE_YEARS)
        self._years = range(this_year - oldest, this_year - youngest + 1)
        self._is_cpr = "cpr" in self.heading.units.words
        texts = {as_text(cell) for cell in cells if not isinstance(cell, datetime.date)}
        stated = "day-first" if self._is_cpr else self.heading.units.date_order
        self._judge_digits({text for text in texts if _DIGITS.fullmatch(text)}, stated)
        texts = {self._spelt_out(text) for text in texts}
        proven = proven_orders(texts) or ({stated} if stated else set())
        self._order: DateOrder | None = self.conventions.date_order
        if len(proven) == 1:
            self._order = proven.pop()
        else:
            self.doubtful = min(filter(depends_on_order, texts), default=None)

    def _judge_digits(self, texts: set[str], stated: DateOrder | None) -> None:
        """240368 is no serial number, so beside it 20760 is 020760 without its zero."""
        short = {text.zfill(6) for text in texts if len(text) <= 6}
        year_last = sum(self._can_be_date(_year_last(text)) for text in short)
        year_first = sum(self._can_be_date(self._year_first(text)) for text in short)
        fits = year_last == len(short) > 0
        has_six = any(len(text) == 6 for text in texts)
        self._has_serial_numbers = not (has_six or (fits and stated))
        self._is_year_first = year_first > year_last
        self._year_is_open = year_first == year_last > 0 and not stated
        if self._has_serial_numbers and fits:
            example = min(text for text in texts if len(text) == 5)
            # Translators: the import also knows (ggmmaa) and (ddmmåå).
            note = tr(
                "Under {heading}, {example} was read as a spreadsheet's date, {date}. If its "
                "digits are the day, month and year, add (ddmmyy) to the heading.",
                heading=quoted(self.heading.text),
                example=example,
                date=in_words(self._from_serial_number(example)),
            )
            self.notes.append(note)

    def _read(self, cell: Any) -> Any:
        if self._says_not_given(cell):
            return EMPTY
        return self.declaration.read(cell if isinstance(cell, datetime.date) else self._date(cell))

    def _date(self, cell: Any) -> datetime.date:
        text = as_text(cell)
        if serial := _SERIAL_NUMBER.fullmatch(text):
            if self._has_serial_numbers:
                return self._from_serial_number(serial[1])
        elif re.fullmatch(r"\d{4}", text):
            raise UserError(
                tr("{cell} is only a year. Write the date, as in 1970-03-24.", cell=quoted(cell))
            )
        if self._year_is_open and _DIGITS.fullmatch(text) and len(text) <= 6:
            # Translators: the import also knows (ggmmaa) and (ddmmåå).
            reason = tr(
                "{cell} may start or end with the year. Add (ddmmyy) to the heading, or write "
                "the date in full.",
                cell=quoted(text),
            )
            raise UserError(reason)
        text = self._spelt_out(text)
        try:
            return read_date(text, self._order, self._years)
        except UserError as error:
            if self._order is None and depends_on_order(text):
                remedy = tr("Or give the file's date order.")
                raise UserError(f"{error} {remedy}") from None
            raise

    def _spelt_out(self, text: str) -> str:
        """With the separators that a date in digits alone lacks."""
        if (number := _CPR_NUMBER.fullmatch(text)) and self._is_cpr:
            return "/".join(number.groups()[:3])
        if not _DIGITS.fullmatch(text) or (len(text) == 5 and self._has_serial_numbers):
            return text
        if len(text) > 6:
            return text if self._can_be_date(text) else _year_last(text.zfill(8))
        return (self._year_first if self._is_year_first else _year_last)(text.zfill(6))

    def _year_first(self, digits: str) -> str:
        year = next((year for year in self._years if year % 100 == int(digits[:2])), None)
        return f"{year}{digits[2:]}" if year else digits

    def _can_be_date(self, text: str) -> bool:
        try:
            read_date(text, None, self._years)
        except UserError:
            return depends_on_order(text)
        return True

    def _from_serial_number(self, digits: str) -> datetime.date:
        return self.conventions.day_zero + datetime.timedelta(days=int(digits))


def _year_last(digits: str) -> str:
    return f"{digits[:2]}/{digits[2:4]}/{digits[4:]}"
