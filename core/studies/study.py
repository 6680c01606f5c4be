"""How a study runs: its own model, and then the sweep that every study shares."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal

from core.formatting import Formatter
from core.inputs import Inputs
from core.model import Model, imported
from core.presentation import Figure, Presentation
from core.progress import Progress
from core.studies import sweep
from core.studies.inputs import StudyInputs


@dataclass(frozen=True)
class Studied:
    result: Any
    swept: sweep.Swept | None


@dataclass(frozen=True)
class Study(Model):
    """Its module also has `key_figures`: the answer alone, quick enough to repeat many times."""

    _: KW_ONLY
    title: str
    audience: Literal["client", "scheme"]

    @property
    def inputs(self) -> type[StudyInputs]:
        return imported(self.inputs_class)

    def key_figures(self, inputs: StudyInputs, progress: Progress) -> list[Figure]:
        return imported(f"{self.module}:key_figures")(inputs, progress)

    def compute(self, inputs: Inputs, progress: Progress) -> Studied:
        assert isinstance(inputs, StudyInputs)
        result = super().compute(inputs, progress)
        return Studied(result, sweep.run(inputs, self.key_figures, progress))

    def present(self, result: Studied, formatter: Formatter) -> Presentation:
        shown = super().present(result.result, formatter)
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
