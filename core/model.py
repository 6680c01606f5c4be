"""A model as the rest of the app sees it: inputs, and steps that are imported on first use."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from core.inputs.base import Inputs
from core.numerics.progress import Progress
from core.presentation.result import Presentation
from core.text.formatting import Formatter

Record = dict[str, Any]
"""A result as JSON values."""
_Inputs = TypeVar("_Inputs", bound=Inputs)
_Result = TypeVar("_Result")
_Data = TypeVar("_Data")


@dataclass(frozen=True)
class Steps(Generic[_Inputs]):
    """Made by `joined`, which is the last place that needs the result's type."""

    compute: Callable[[_Inputs, Progress], Any]
    present: Callable[[Any, Formatter], Presentation]
    record: Callable[[Any], Record]


def joined(
    compute: Callable[[_Inputs, Progress], _Result],
    present: Callable[[_Result, Formatter], Presentation],
    record: Callable[[_Result], Record],
) -> Steps[_Inputs]:
    """The type checker refuses a presenter that does not fit the result."""
    return Steps(compute, present, record)


def after_reading(
    load: Callable[[_Inputs], _Data], compute: Callable[[_Inputs, _Data, Progress], _Result]
) -> Callable[[_Inputs, Progress], _Result]:
    """For a model that works on a file, of which it knows nothing itself."""
    return lambda inputs, progress: compute(inputs, load(inputs), progress)


@dataclass(frozen=True)
class Model:
    name: str
    question: str
    inputs: type[Inputs]
    steps: Callable[[], Steps[Any]]

    def compute(self, inputs: Inputs, progress: Progress) -> Any:
        return self.steps().compute(inputs, progress)

    def present(self, result: Any, formatter: Formatter) -> Presentation:
        return self.steps().present(result, formatter)

    def record(self, result: Any) -> Record:
        return self.steps().record(result)

    def answer(self, inputs: Inputs, formatter: Formatter, progress: Progress) -> Presentation:
        present = partial(self.present, formatter=formatter)
        return present(self.compute(inputs, progress.converting(present)))

    def run(self, inputs: Inputs) -> Record:
        """What the command line prints."""
        result = self.compute(inputs, Progress())
        formatter = Formatter(getattr(inputs, "currency", "EUR"))
        shown = self.present(result, formatter)
        return self.record(result) | {
            "warnings": [*filter(None, [shown.left_out]), *shown.warnings]
        }
