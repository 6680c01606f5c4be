"""Every model, by name. Listing them loads none, so the window never waits for numba."""

import importlib
from dataclasses import dataclass
from typing import Any

from core.errors import InputError, quoted
from core.formatting import Formatter
from core.inputs import Inputs, unknown_name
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
        return _imported(self.inputs_class)

    def compute(self, inputs: Inputs, progress: Progress) -> Any:
        data = [_imported(self.loader)(inputs)] if self.loader else []
        return _imported(f"{self.module}:compute")(inputs, *data, progress)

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
    Model("longevity", "How long may the client live, and what follows?", "core.plan.longevity"),
    Model(
        "life-table",
        "What does this life table say?",
        "core.mortality.life_table",
        "core.mortality.life_table_inputs:LifeTableInputs",
        "core.files.life_tables.loader:load",
    ),
    Model(
        "mortality-law",
        "What does a Gompertz-Makeham law imply?",
        "core.mortality.law",
        "core.mortality.laws:GompertzMakeham",
    ),
    Model(
        "mortality-fitting",
        "Which model fits these deaths, and what does it forecast?",
        "core.mortality.fitting.mortality_fitting",
        "core.mortality.fitting.inputs:FittingInputs",
        "core.files.fitting_data:load",
    ),
    Model(
        "saint",
        "What basis suits a small population?",
        "core.mortality.saint.saint",
        "core.mortality.saint.inputs:SaintInputs",
        "core.files.saint_data:load",
    ),
    Model(
        "life-expectancy",
        "Which ages explain a gain in life expectancy?",
        "core.mortality.expectancy.life_expectancy",
        "core.mortality.expectancy.inputs:ExpectancyInputs",
        "core.files.expectancy_data:load",
    ),
)


def _imported(place: str) -> Any:
    module, name = place.split(":")
    return getattr(importlib.import_module(module), name)


def model_named(name: str) -> Model:
    for model in MODELS:
        if model.name == name:
            return model
    known = [model.name for model in MODELS]
    raise InputError(quoted(name).strip('"'), unknown_name(name, known, "model"))
