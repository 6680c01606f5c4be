"""Where an assumed value comes from."""

from typing import Annotated

from core.declarations import Text
from core.inputs import Inputs


class Source(Inputs):
    citation: Annotated[str, Text("Source", "Who published the value, and where.", 400)] = ""
    date: Annotated[str, Text("Date", "When it was published.", 40)] = ""

    def __str__(self) -> str:
        if not self.citation:
            return "No source given"
        return f"{self.citation} ({self.date})" if self.date else self.citation
