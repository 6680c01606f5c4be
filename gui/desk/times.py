"""Moments as the window's language writes them."""

import datetime

from babel.dates import format_date, format_time
from PySide6.QtCore import QLocale

from core.text.formatting import locale_for
from core.text.translation import language


def clock_time(moment: datetime.datetime) -> str:
    return format_time(moment, "short", locale=locale_for(language()))


def date_and_time(moment: datetime.datetime) -> str:
    """In digits, so in the order of the user's own region if it speaks the language."""
    locale = locale_for(language(), QLocale().name())
    return f"{format_date(moment, 'short', locale)} {format_time(moment, 'short', locale=locale)}"
