"""The adviser's firm, as its reports present it."""

import base64
import binascii
import re
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import field_validator

from core.errors import UserError, quoted
from core.inputs.base import Inputs
from core.inputs.declarations import Choice, Text
from core.text.translation import tr

_PNG_SIGNATURE = b"\x89PNG"


@dataclass(frozen=True, eq=False)
class HexColour(Text):
    def read(self, raw: Any, decimal_mark: str | None = None) -> str:
        if not (match := re.fullmatch(r"#?([0-9a-f]{6})", super().read(raw).strip().lower())):
            raise UserError(tr("{value} is not a colour code, such as #0b4f86.", value=quoted(raw)))
        return f"#{match[1]}"


class Firm(Inputs):
    name: Annotated[str, Text("Firm", "It heads the report.", 80)] = ""
    adviser: Annotated[str, Text("Adviser", "Who gives the advice.", 80)] = ""
    colour: Annotated[str, HexColour("Colour", "Of headings and rules.")] = "#0b4f86"
    paper: Annotated[
        str, Choice("Paper", "The size of the pages.", {"a4": "A4", "letter": "Letter"})
    ] = "a4"
    disclaimer: Annotated[
        str, Text("Disclaimer", "Printed at the end of every report.", 4000, multiline=True)
    ] = ""
    logo: str = ""
    """A PNG image in base 64."""

    @field_validator("logo")
    @classmethod
    def _check_logo(cls, logo: str) -> str:
        try:
            if not logo or base64.b64decode(logo, validate=True).startswith(_PNG_SIGNATURE):
                return logo
        except binascii.Error:
            pass
        raise UserError(tr("Is not a PNG image."))
