"""Failures whose message is written for the user."""

from collections.abc import Mapping, Sequence


class UserError(ValueError):
    """Something that the user can put right. The message names the cause."""


class InputError(UserError):
    """One input is wrong. `field` is its name, with dots for the parts of a nested input."""

    def __init__(
        self, field: str, reason: str, options: Mapping[str, Sequence[str]] | None = None
    ) -> None:
        super().__init__(f"{field}: {reason}")
        self.options = options or {}
        """For some inputs, the values that would do; a form offers them."""
        self.field = field
        self.reason = reason


class FileError(UserError):
    """A file cannot be read or written, or holds a wrong input."""

    def __init__(self, file: object, reason: str) -> None:
        super().__init__(f"{file}: {reason}")
        self.reason = reason


def quoted(value: object) -> str:
    """A user's value, on one line and short enough for a message."""
    text = " ".join(str(value).split())
    return f'"{text}"' if len(text) <= 40 else f'"{text[:39]}…"'
