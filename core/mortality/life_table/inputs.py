"""Which life table to read."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, ClassVar

from core.inputs.base import Inputs
from core.inputs.declarations import TABLE_PATTERNS, Choice, DataFile, Share, Text
from core.mortality.experience import SEXES

TABLE_SEXES = SEXES | {"total": "Both together"}
_PATTERNS = f"{TABLE_PATTERNS} *.xml"


class LifeTableInputs(Inputs):
    sections: ClassVar[Mapping[str, Sequence[str]]] = {
        "Source": ("data", "library_table"),
        "Which table": ("sex", "year", "sheet", "figures"),
        "Future": ("improvement",),
    }

    data: Annotated[
        str | None,
        DataFile(
            "File",
            "A life table, or deaths with exposures.",
            patterns=_PATTERNS,
            blank="Synthetic sample",
        ),
    ] = None
    library_table: Annotated[
        str | None,
        Text(
            "Library table",
            "The name or number of a Society of Actuaries table. Needs the package pymort.",
            400,
            overrides=("data", "exposures"),
        ),
    ] = None
    sex: Annotated[
        str | None,
        Choice("Sex", "Whose table to show.", TABLE_SEXES, blank="As in the file"),
    ] = None
    year: Annotated[
        str | None,
        Text("Year", "A year, or a period such as 2017-2019.", 40, blank="As in the file"),
    ] = None
    sheet: Annotated[
        str | None,
        Text(
            "Sheet or part",
            "The sheet, region or column, where sex and year leave several tables.",
            400,
            blank="As in the file",
        ),
    ] = None
    improvement: Annotated[
        float,
        Share(
            "Improvement",
            "The yearly fall of mortality since the table's year.",
            minimum=-0.05,
            maximum=0.1,
        ),
    ] = 0.0
    figures: Annotated[
        str | None,
        Choice(
            "The figures are",
            "What a column holds, where its heading does not say.",
            {
                "dying": "Chances of dying",
                "surviving": "Yearly survival",
                "survivors": "Survivors",
                "central": "Central death rates",
                "force": "Forces of mortality",
            },
            blank="As in the file",
        ),
    ] = None
    exposures: Annotated[
        str | None,
        DataFile("Exposures", "The file of exposures, if the first holds deaths alone."),
    ] = None
    encoding: Annotated[
        str | None,
        Text("Encoding", "The code page of a file that is not Unicode.", 40, blank="Detected"),
    ] = None

    @classmethod
    def consequences(cls, changes: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
        """Choices made in one file mean nothing in the next."""
        if not {"data", "library_table"} & set(changes):
            return {}
        stale = ("library_table", "sex", "year", "sheet", "figures", "exposures")
        return {name: None for name in stale if name not in changes}
