"""Every model, by name. Listing them loads none, so the window never waits for numba."""

from core.errors import InputError, quoted
from core.inputs import unknown_name
from core.model import Model
from core.studies.catalogue import STUDIES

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
    *STUDIES,
)


def model_named(name: str) -> Model:
    for model in MODELS:
        if model.name == name:
            return model
    known = [model.name for model in MODELS]
    raise InputError(quoted(name).strip('"'), unknown_name(name, known, "model"))
