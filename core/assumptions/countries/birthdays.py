"""The day on which a person reaches an age."""

import calendar
import datetime


def day_at(born: datetime.date, years: int, months: int = 0) -> datetime.date:
    """A month that is too short gives its last day, but a leap day's birthday is 1 March."""
    more_years, month = divmod(born.month - 1 + months, 12)
    year, month = born.year + years + more_years, month + 1
    last = calendar.monthrange(year, month)[1]
    if month == born.month and born.day > last:
        return datetime.date(year, 3, 1)
    return datetime.date(year, month, min(born.day, last))
