"""A model as the rest of the app sees it. Its modules are imported on first use."""

import importlib
from dataclasses import dataclass
from typing import Any

from core.formatting import Formatter
from core.inputs import Inputs
from core.presentation import Presentation
from core.progress import Progress


@dataclass(frozen=True)
class Model:
    """`module` has `compute`, and `<module>_presenter` has `present` and `record`.

    A model that works on a file has a `loader`, whose result `compute` takes after the inputs.
    """

    name: str
    question: str
    module: str
    inputs_class: str = "core.client:Client"
    loader: str = ""

    @property
    def inputs(self) -> type[Inputs]:
        return imported(self.inputs_class)

    def compute(self, inputs: Inputs, progress: Progress) -> Any:
        data = [imported(self.loader)(inputs)] if self.loader else []
        return imported(f"{self.module}:compute")(inputs, *data, progress)

    def present(self, result: Any, formatter: Formatter) -> Presentation:
        return self._presenter().present(result, formatter)

    def record(self, result: Any) -> dict[str, Any]:
        """The result as JSON values."""
        return self._presenter().record(result)

    def answer(self, inputs: Inputs, formatter: Formatter, progress: Progress) -> Presentation:
        return self.present(self.compute(inputs, progress), formatter)

    def _presenter(self) -> Any:
        return importlib.import_module(f"{self.module}_presenter")


def imported(place: str) -> Any:
    module, name = place.split(":")
    return getattr(importlib.import_module(module), name)
