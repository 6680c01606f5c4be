"""What a number measures, which decides how it is typed and shown."""

from enum import Enum, auto


class Unit(Enum):
    MONEY = auto()
    """An amount that the user gave: shown in full."""
    PROJECTED_MONEY = auto()
    """An amount that a model worked out: rounded down to three significant figures."""
    PERCENT = auto()
    """Stored as a fraction, shown times 100, with the decimals that it needs."""
    WHOLE_PERCENT = auto()
    AGE = auto()
    YEARS = auto()
    NUMBER = auto()
    PRECISE = auto()
    """A number of any size, shown to five significant figures."""
    TEXT = auto()

    @property
    def is_money(self) -> bool:
        return self in (Unit.MONEY, Unit.PROJECTED_MONEY)

    @property
    def is_percent(self) -> bool:
        return self in (Unit.PERCENT, Unit.WHOLE_PERCENT)
