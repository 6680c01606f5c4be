"""Numbers as text, in the user's locale and the client's currency."""

import ctypes
import os
import plistlib
import re
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from pathlib import Path

from babel import Locale, UnknownLocaleError, numbers
from babel.core import get_global

from core.errors import InputError, quoted
from core.text.translation import ENGLISH, language, marked, tr, translation_of
from core.text.units import Unit

NO_VALUE = "–"
_FALLBACK_LOCALE = "en_GB"
_LONGEST_WINDOWS_LOCALE = 85
_TOO_LONG = 1e16
_SHORT_AMOUNTS = (
    (1e9, marked("{number}bn")),
    (1e6, marked("{number}m")),
    (1e3, marked("{number}k")),
)


def round_down(amount: float) -> Decimal:
    """Three significant figures, never above the amount: a projection must not flatter."""
    # Ten figures first, so that 3999.9999999999995 counts as the 4,000 that it is.
    return Context(prec=3, rounding=ROUND_FLOOR).create_decimal(f"{amount:.10g}")


def system_locale() -> str:
    """That of the environment's variables or, where they name none, of the user's settings."""
    variables = ("LC_ALL", "LC_NUMERIC", "LANG", "LANGUAGE")  # Not LC_CTYPE: Python sets it itself.
    for setting in (*(os.environ.get(each, "") for each in variables), _region_setting()):
        name = re.split(r"[.@:]", setting)[0].replace("-", "_")
        if name in ("C", "POSIX"):
            break
        # A Mac pairs any language with any region.
        for known in (name, name.partition("_")[0]):
            with suppress(InputError):
                return known_locale(known)
    return _FALLBACK_LOCALE


def _region_setting() -> str:
    if sys.platform == "win32":
        name = ctypes.create_unicode_buffer(_LONGEST_WINDOWS_LOCALE)
        ctypes.windll.kernel32.GetUserDefaultLocaleName(name, len(name))
        return name.value
    if sys.platform == "darwin":
        with suppress(OSError, ValueError):
            preferences = Path.home() / "Library" / "Preferences" / ".GlobalPreferences.plist"
            return str(plistlib.loads(preferences.read_bytes()).get("AppleLocale", ""))
    return ""


def known_locale(name: str) -> str:
    try:
        return str(Locale.parse(name.replace("-", "_")))
    except (ValueError, UnknownLocaleError):
        reason = tr("{value} is not a locale, such as it_IT.", value=quoted(name))
        raise InputError("locale", reason) from None


def locale_for(code: str, preferred: str = "") -> str:
    """A locale of that language: `preferred` if it is one, else that of the language's home."""
    if preferred.partition("_")[0] == code:
        return preferred
    if code == ENGLISH:
        return _FALLBACK_LOCALE
    return f"{code}_{get_global('likely_subtags').get(code, '').rpartition('_')[2]}"


def plain_number(value: float, decimals: int = 2, *, grouped: bool = True) -> str:
    """For a message that has no formatter at hand."""
    return Formatter(locale=locale_for(language())).number(value, decimals, grouped=grouped)


def plain_percent(share: float, decimals: int = 0) -> str:
    return Formatter(locale=locale_for(language())).percent(share, decimals)


@dataclass(frozen=True)
class Formatter:
    currency: str = "EUR"
    locale: str = _FALLBACK_LOCALE
    language: str = field(default_factory=language)
    """Kept, because a chart or table formats its figures when it is painted."""

    @property
    def decimal_mark(self) -> str:
        return numbers.get_decimal_symbol(_locale(self.locale))

    @property
    def currency_symbol(self) -> str:
        return numbers.get_currency_symbol(self.currency, _locale(self.locale))

    def money(self, amount: float) -> str:
        """A projected amount."""
        return self._with_currency(round_down(amount).quantize(Decimal("0.01"), ROUND_FLOOR, _WIDE))

    def exact_money(self, amount: float) -> str:
        return self._with_currency(_rounded(amount, 2))

    def percent(self, share: float, decimals: int = 0) -> str:
        return self._worded(marked("{number}%"), self.number(share * 100, decimals))

    def chance(self, share: float) -> str:
        """Never rounded to a certainty that it is not."""
        if 0 < share < 0.01:
            return tr("under 1%")
        return tr("over 99%") if 0.99 < share < 1 else self.percent(share)

    def number(self, value: float, decimals: int = 2, *, grouped: bool = True) -> str:
        """At most `decimals` decimals, without trailing zeros."""
        if abs(value) >= _TOO_LONG:
            return self.precise(value)
        return _decimal_text(float(value), decimals, grouped, self.locale)

    def precise(self, value: float) -> str:
        if value and not 1e-6 <= abs(value) < 1e12:
            return f"{value:.4e}".replace(".", self.decimal_mark)
        return self.number(value, max(4 - Decimal(value).adjusted(), 0))

    def show(self, value: float | str | None, unit: Unit) -> str:
        if value is None or isinstance(value, str):
            return NO_VALUE if value is None else value
        match unit:
            case Unit.MONEY:
                return self.exact_money(value)
            case Unit.PROJECTED_MONEY:
                return self.money(value)
            case Unit.PERCENT:
                return self.percent(value, 2)
            case Unit.WHOLE_PERCENT:
                return self.percent(value)
            case Unit.AGE | Unit.YEARS:
                return self.number(value, 1, grouped=False)
            case Unit.PRECISE:
                return self.precise(value)
            case _:
                return self.number(value, 3)

    def tick(self, value: float, unit: Unit) -> str:
        """A short label for an axis, whose title names the currency."""
        if unit.is_percent:
            return self.percent(value, 5)
        if unit.is_money:
            for size, short in _SHORT_AMOUNTS:
                if abs(value) >= size:
                    return self._worded(short, self.number(value / size, 3))
        return self.number(value, 8, grouped=False)

    def _worded(self, pattern: str, number: str) -> str:
        return translation_of(pattern, self.language).format(number=number)

    def _with_currency(self, amount: Decimal) -> str:
        if abs(amount) >= _TOO_LONG:
            return f"{self.precise(float(amount))} {self.currency}"
        return _money_text(amount, self.currency, self.locale)


_WIDE = Context(prec=400)


@lru_cache(maxsize=1024)
def _decimal_text(value: float, decimals: int, grouped: bool, locale: str) -> str:
    """Kept, since a form shows all its numbers again at every move of a slider."""
    return numbers.format_decimal(
        _rounded(value, decimals),
        locale=_locale(locale),
        decimal_quantization=False,
        group_separator=grouped,
    )


@lru_cache(maxsize=1024)
def _money_text(amount: Decimal, currency: str, locale: str) -> str:
    pattern = _currency_pattern(locale, amount == amount.to_integral_value())
    text = numbers.format_currency(
        _WIDE.plus(amount), currency, pattern, _locale(locale), currency_digits=False
    )
    return re.sub(r"(?<=[A-Za-z])(?=\d)", "\N{NO-BREAK SPACE}", text)


@lru_cache
def _currency_pattern(locale: str, whole: bool) -> numbers.NumberPattern:
    pattern = _locale(locale).currency_formats["standard"].pattern
    return numbers.parse_pattern(pattern.replace(".00", "") if whole else pattern)


def _rounded(value: float, decimals: int) -> Decimal:
    rounded = Decimal(f"{value:.15g}").quantize(Decimal(10) ** -decimals, ROUND_HALF_UP, _WIDE)
    return _WIDE.plus(rounded)  # Turns -0 into 0.


@lru_cache
def _locale(name: str) -> Locale:
    try:
        locale = Locale.parse(name)
    except (ValueError, UnknownLocaleError):
        return Locale.parse(_FALLBACK_LOCALE)
    # The "C" locale has no grouping, which makes amounts hard to read.
    return Locale.parse(_FALLBACK_LOCALE) if locale.variant == "POSIX" else locale
