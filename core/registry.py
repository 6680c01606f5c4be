"""Every model, by name. Listing them loads only their inputs: the window never waits for numba."""

from collections.abc import Callable
from typing import TypeVar

from core.advice.estate.inputs import EstateInputs
from core.advice.net_income.inputs import NetIncomeInputs
from core.errors import InputError, quoted
from core.household.client import Client
from core.inputs.base import Inputs, unknown_name
from core.model import Model, Steps, after_reading, joined
from core.mortality.expectancy.inputs import ExpectancyInputs
from core.mortality.fitting.inputs import FittingInputs
from core.mortality.laws import GompertzMakeham
from core.mortality.life_table.inputs import LifeTableInputs
from core.mortality.saint.inputs import SaintInputs
from core.studies.catalogue import STUDIES

_Inputs = TypeVar("_Inputs", bound=Inputs)
MODELS: list[Model] = []


def _model(
    name: str, question: str, inputs: type[_Inputs]
) -> Callable[[Callable[[], Steps[_Inputs]]], None]:
    return lambda steps: MODELS.append(Model(name, question, inputs, steps))


@_model("lifetime-plan", "How to invest, what to draw and what to leave?", Client)
def _lifetime_plan() -> Steps[Client]:
    from core.advice.advised import model, presenter

    return joined(model.compute, presenter.present, presenter.record)


@_model("closed-form", "What would the plan be with no limits?", Client)
def _closed_form() -> Steps[Client]:
    from core.closed_form import model, presenter

    return joined(model.compute, presenter.present, presenter.record)


@_model("tree-program", "What does a second method advise?", Client)
def _tree_program() -> Steps[Client]:
    from core.tree import model, presenter

    return joined(model.compute, presenter.present, presenter.record)


@_model("options", "Drawdown, an annuity, or some of each?", Client)
def _options() -> Steps[Client]:
    from core.advice.options import model, presenter

    return joined(model.compute, presenter.present, presenter.record)


@_model("annuity-choice", "How large an annuity is best, and at what age?", Client)
def _annuity_choice() -> Steps[Client]:
    from core.advice.annuity_choice import model, presenter

    return joined(model.compute, presenter.present, presenter.record)


@_model("comparison", "What is changing to the plan worth?", Client)
def _comparison() -> Steps[Client]:
    from core.advice.comparison import model, presenter

    return joined(model.compute, presenter.present, presenter.record)


@_model("what-ifs", "How do the pinned variants compare?", Client)
def _what_ifs() -> Steps[Client]:
    from core.advice.what_ifs import model, presenter

    return joined(model.compute, presenter.present, presenter.record)


@_model("sensitivity", "Which inputs move the income most?", Client)
def _sensitivity() -> Steps[Client]:
    from core.advice.sensitivity import model, presenter

    return joined(model.compute, presenter.present, presenter.record)


@_model("stress-tests", "What if things go wrong?", Client)
def _stress_tests() -> Steps[Client]:
    from core.advice.stress_tests import model, presenter

    return joined(model.compute, presenter.present, presenter.record)


@_model("history", "How would the plan have fared in the markets of the past?", Client)
def _history() -> Steps[Client]:
    from core.advice.history import model, presenter

    return joined(model.compute, presenter.present, presenter.record)


@_model("goal-seek", "How far short is the plan, and what would close the gap?", Client)
def _goal_seek() -> Steps[Client]:
    from core.advice import closing_the_gap as gap

    return joined(gap.compute, gap.present, gap.record)


@_model("pension-gap", "How far short is the state pension?", Client)
def _pension_gap() -> Steps[Client]:
    from core.advice import chasing
    from core.gap import model, presenter

    return joined(model.compute, presenter.present, chasing.record)


@_model("longevity", "How long may the client live, and what follows?", Client)
def _longevity() -> Steps[Client]:
    from core.advice.longevity import model, presenter

    return joined(model.compute, presenter.present, presenter.record)


@_model("net-income", "What does tax leave of a year's pay and pensions?", NetIncomeInputs)
def _net_income() -> Steps[NetIncomeInputs]:
    from core.advice.net_income import model, presenter

    return joined(model.compute, presenter.present, presenter.record)


@_model("estate", "What does tax leave the heirs?", EstateInputs)
def _estate() -> Steps[EstateInputs]:
    from core.advice.estate import model, presenter

    return joined(model.compute, presenter.present, presenter.record)


@_model("life-table", "What does this life table say?", LifeTableInputs)
def _life_table() -> Steps[LifeTableInputs]:
    from core.files.life_tables.loader import load
    from core.mortality.life_table import model, presenter

    return joined(after_reading(load, model.compute), presenter.present, presenter.record)


@_model("mortality-law", "What does a Gompertz-Makeham law imply?", GompertzMakeham)
def _mortality_law() -> Steps[GompertzMakeham]:
    from core.mortality.law import model, presenter

    return joined(model.compute, presenter.present, presenter.record)


@_model(
    "mortality-fitting", "Which model fits these deaths, and what does it forecast?", FittingInputs
)
def _mortality_fitting() -> Steps[FittingInputs]:
    from core.files.fitting_data import load
    from core.mortality.fitting import model, presenter

    return joined(after_reading(load, model.compute), presenter.present, presenter.record)


@_model("saint", "What basis suits a small population?", SaintInputs)
def _saint() -> Steps[SaintInputs]:
    from core.files.saint_data import load
    from core.mortality.saint import model, presenter

    return joined(after_reading(load, model.compute), presenter.present, presenter.record)


@_model("life-expectancy", "Which ages explain a gain in life expectancy?", ExpectancyInputs)
def _life_expectancy() -> Steps[ExpectancyInputs]:
    from core.files.expectancy_data import load
    from core.mortality.expectancy import model, presenter

    return joined(after_reading(load, model.compute), presenter.present, presenter.record)


MODELS.extend(STUDIES)


def model_named(name: str) -> Model:
    for model in MODELS:
        if model.name == name:
            return model
    known = [model.name for model in MODELS]
    raise InputError(quoted(name).strip('"'), unknown_name(name, known, "There is no such model."))
