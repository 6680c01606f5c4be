"""A firm's branding in a file: one JSON object, whose `logo` may be the path of a PNG image."""

import base64
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from core.advice.firm import Firm
from core.errors import InputError
from core.files.blame import blaming
from core.files.json_file import read_object
from core.files.system_errors import system_reason
from core.text.translation import tr

_LARGEST_LOGO = 20_000_000


def read_firm(path: Path, encoding: str | None = None) -> Firm:
    values, _ = read_object(path, encoding)
    with blaming(path):
        return firm_from(values, path.parent)


def firm_from(values: Mapping[str, Any], folder: Path) -> Firm:
    logo = values.get("logo")
    if not (isinstance(logo, str | Path) and "." in str(logo)):  # Base 64 has no full stops.
        return Firm.read(values)
    try:
        with (folder / logo).open("rb") as file:
            image = file.read(_LARGEST_LOGO + 1)
    except (OSError, ValueError) as error:
        cause = system_reason(error) if isinstance(error, OSError) else error
        raise InputError("logo", tr("Cannot be read: {reason}.", reason=cause)) from None
    if len(image) > _LARGEST_LOGO:
        raise InputError("logo", tr("Is larger than 20 MB."))
    return Firm.read({**values, "logo": base64.b64encode(image).decode()})
