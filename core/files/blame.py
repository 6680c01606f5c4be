"""Telling the user which file a wrong input came from."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from core.errors import FileError, InputError


@contextmanager
def blaming(place: Path | str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise FileError(place, str(error)) from None
