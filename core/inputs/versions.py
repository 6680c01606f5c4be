"""The version that every stored format carries."""

from typing import Any

from core.errors import InputError, UserError
from core.inputs.declarations import Number
from core.text.translation import tr
from core.text.units import Unit

_VERSION = Number("Format version", "", Unit.NUMBER, 1, 1e6, whole=True)


def check_format_version(values: dict[str, Any], newest: int) -> int:
    """The version of a stored object. One written by hand may leave it out."""
    try:
        version = _VERSION.read(values.get("format_version", newest))
    except UserError as error:
        raise InputError("format_version", str(error)) from None
    if version > newest:
        raise InputError(
            "format_version",
            tr(
                "This was saved by a newer version of Pension Desk (format {version}; this version "
                "reads up to {newest}). Update the app to open it.",
                version=version,
                newest=newest,
            ),
        )
    return version
