"""How a study runs: its own model, and then the sweep that every study shares."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeVar

from core.household.client import Client
from core.inputs.base import Inputs
from core.model import Model, Steps
from core.numerics.progress import Progress
from core.presentation.result import Figure, Presentation
from core.studies import sweep
from core.studies.inputs import StudyInputs
from core.text.formatting import Formatter

_Inputs = TypeVar("_Inputs", bound=StudyInputs)
Audience = Literal["client", "scheme"]
KeyFigures = Callable[[_Inputs, Progress], list[Figure]]
"""The answer alone, quick enough to repeat many times."""
ForClient = Callable[[Client], tuple[dict[str, Any], list[str]]]
"""The inputs that a client settles, and the labels of those that had to be held in range."""
StudySteps = tuple[Steps[_Inputs], KeyFigures[_Inputs]]


@dataclass(frozen=True)
class Studied:
    result: Any
    swept: sweep.Swept | None


@dataclass(frozen=True)
class Study(Model):
    inputs: type[StudyInputs]
    title: str
    audience: Audience
    key_figures: KeyFigures[Any]
    for_client: ForClient

    def compute(self, inputs: Inputs, progress: Progress) -> Studied:
        assert isinstance(inputs, StudyInputs)
        result = super().compute(inputs, progress)
        return Studied(result, sweep.run(inputs, self.key_figures, progress))

    def present(self, result: Studied, formatter: Formatter) -> Presentation:
        shown = super().present(result.result, formatter)
        shown = replace(
            shown,
            headline=_with_single_stops(shown.headline),
            explanation=list(map(_with_single_stops, shown.explanation)),
            warnings=list(map(_with_single_stops, shown.warnings)),
        )
        if not result.swept:
            return shown
        return replace(
            shown,
            charts=[*sweep.charts(result.swept), *shown.charts],
            warnings=[*shown.warnings, *sweep.warnings(result.swept, formatter)],
        )

    def record(self, result: Studied) -> dict[str, Any]:
        swept = {"sweep": sweep.record(result.swept)} if result.swept else {}
        return super().record(result.result) | swept


def _with_single_stops(text: str) -> str:
    """The point of "100 kr." also ends a sentence. Studies do not pass `tr`, which sees to it."""
    return text.replace("..", ".")
