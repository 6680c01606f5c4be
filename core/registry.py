"""Every model, by name. Listing them loads none, so the window never waits for numba."""

import importlib
from dataclasses import dataclass
from typing import Any

from core.client import Client
from core.errors import InputError, quoted
from core.formatting import Formatter
from core.inputs import Inputs, unknown_name
from core.presentation import Presentation
from core.progress import Progress


@dataclass(frozen=True)
class Model:
    """`module` has `compute`, and `<module>_presenter` has `present` and `record`."""

    name: str
    question: str
    module: str
    inputs: type[Inputs] = Client

    def compute(self, inputs: Inputs, progress: Progress) -> Any:
        return importlib.import_module(self.module).compute(inputs, progress)

    def present(self, result: Any, formatter: Formatter) -> Presentation:
        return self._presenter().present(result, formatter)

    def record(self, result: Any) -> dict[str, Any]:
        """The result as JSON values."""
        return self._presenter().record(result)

    def answer(self, inputs: Inputs, formatter: Formatter, progress: Progress) -> Presentation:
        return self.present(self.compute(inputs, progress), formatter)

    def _presenter(self) -> Any:
        return importlib.import_module(f"{self.module}_presenter")


MODELS = (
    Model(
        "lifetime-plan", "How to invest, what to draw and what to leave?", "core.plan.lifetime_plan"
    ),
    Model("closed-form", "What would the plan be with no limits?", "core.plan.closed_form"),
    Model("tree-program", "What does a second method advise?", "core.plan.tree.tree_program"),
    Model("comparison", "What is changing to the plan worth?", "core.plan.compare.comparison"),
    Model("what-ifs", "How do the pinned variants compare?", "core.plan.compare.what_ifs"),
    Model("sensitivity", "Which inputs move the income most?", "core.plan.compare.sensitivity"),
    Model("stress-tests", "What if things go wrong?", "core.plan.compare.stress_tests"),
    Model("goal-seek", "What would it take to reach an income?", "core.plan.compare.goal_seek"),
    Model("pension-gap", "How far short is the state pension?", "core.gap.pension_gap"),
)


def model_named(name: str) -> Model:
    for model in MODELS:
        if model.name == name:
            return model
    known = [model.name for model in MODELS]
    raise InputError(quoted(name).strip('"'), unknown_name(name, known, "model"))
