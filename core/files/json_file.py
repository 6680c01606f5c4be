"""A file that holds one JSON object."""

import json
from pathlib import Path
from typing import Any

from core.errors import FileError, UserError, quoted
from core.files.atomic import write_atomically
from core.files.decoding import decode, read_bytes
from core.inputs.base import refuse_oversized
from core.text.translation import tr

MOST_MEGABYTES = 2


def read_object(path: Path, encoding: str | None = None) -> tuple[dict[str, Any], list[str]]:
    """The object, and notes on what had to be guessed."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for key, value in pairs:
            if key in values:
                raise FileError(path, tr("{name} is given twice.", name=quoted(key)))
            values[key] = value
        return values

    # A script may pipe its inputs to the command line.
    text, notes = decode(path, read_bytes(path, MOST_MEGABYTES, may_be_pipe=True), encoding)
    try:
        values = json.loads(text, object_pairs_hook=without_repeats, parse_int=_whole_number)
    except json.JSONDecodeError as error:
        reason = tr(
            "Is damaged, or is not JSON: {details} (line {line}, column {column}).",
            details=error.msg,
            line=error.lineno,
            column=error.colno,
        )
        raise FileError(path, reason) from None
    except RecursionError:
        raise FileError(path, tr("Is nested too deeply.")) from None
    if not isinstance(values, dict):
        reason = tr("Must hold one JSON object, such as {example}.", example='{"age": 45}')
        raise FileError(path, reason)
    try:
        refuse_oversized(values)
    except UserError as error:
        raise FileError(path, str(error)) from None
    return values, notes


def write_object(path: Path, values: dict[str, Any]) -> None:
    text = json.dumps(values, indent=2, ensure_ascii=False, allow_nan=False)
    write_atomically(path, f"{text}\n".encode())


def _whole_number(digits: str) -> float:
    # Python refuses to convert thousands of digits; as a float they fail their range instead.
    return int(digits) if len(digits) < 30 else float(digits)
