"""Studies that belong in a client's report."""

from dataclasses import dataclass
from typing import Annotated, Any

from core.errors import UserError
from core.inputs.base import Inputs
from core.inputs.declarations import Declaration, Text, json_value
from core.text.formatting import Formatter
from core.text.translation import tr

_MOST_STUDIES = 16


class AttachedStudy(Inputs):
    study: Annotated[str, Text("Study", "The model's name.", 40)]
    inputs: dict[str, Any]
    """What the adviser set, as JSON values. The rest follows the client, year after year."""


@dataclass(frozen=True, eq=False)
class AttachedStudies(Declaration):
    def read(self, raw: Any, decimal_mark: str | None = None) -> Any:
        items = json_value(raw)
        if not isinstance(items, list | tuple) or len(items) > _MOST_STUDIES:
            raise UserError(tr("Give a list of up to {most} studies.", most=_MOST_STUDIES))
        return items

    def show(self, value: Any, formatter: Formatter) -> str:
        return "; ".join(each.study for each in value) or tr("None")
