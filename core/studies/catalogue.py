"""The studies, by the question that each answers."""

from collections.abc import Callable
from typing import Any, TypeVar

from core.errors import InputError
from core.household.client import Client
from core.inputs.base import unknown_name
from core.model import joined
from core.numerics.progress import Progress
from core.presentation.result import Figure
from core.studies.buyout.inputs import BuyoutInputs
from core.studies.generational_fairness.inputs import GenerationalFairnessInputs
from core.studies.inputs import StudyInputs
from core.studies.longevity_hedge.inputs import LongevityHedgeInputs
from core.studies.objectives.inputs import ObjectivesInputs
from core.studies.payg_mix.inputs import PaygMixInputs
from core.studies.retirement_time.inputs import RetirementTimeInputs
from core.studies.shared_drawdown.inputs import SharedDrawdownInputs
from core.studies.study import Audience, ForClient, Study, StudySteps
from core.studies.with_profits.inputs import WithProfitsInputs

_Inputs = TypeVar("_Inputs", bound=StudyInputs)
STUDIES: list[Study] = []


def _study(
    name: str,
    title: str,
    audience: Audience,
    question: str,
    inputs: type[_Inputs],
    for_client: ForClient | None = None,
) -> Callable[[Callable[[], StudySteps[_Inputs]]], None]:
    def add(load: Callable[[], StudySteps[_Inputs]]) -> None:
        def key_figures(given: _Inputs, progress: Progress) -> list[Figure]:
            return load()[1](given, progress)

        facts = for_client or inputs.for_client
        STUDIES.append(
            Study(name, question, inputs, lambda: load()[0], title, audience, key_figures, facts)
        )

    return add


def _with_the_burden_of_work(client: Client) -> tuple[dict[str, Any], list[str]]:
    from core.studies.retirement_time import model

    return model.for_client(client)


@_study(
    "retirement-time",
    "Retirement age",
    "client",
    "When is it best to retire?",
    RetirementTimeInputs,
    _with_the_burden_of_work,
)
def _retirement_time() -> StudySteps[RetirementTimeInputs]:
    from core.studies.retirement_time import model, presenter

    return joined(model.compute, presenter.present, presenter.record), model.key_figures


@_study(
    "payg-mix",
    "Pay-as-you-go or funded",
    "client",
    "Is a state account worth more than saving?",
    PaygMixInputs,
)
def _payg_mix() -> StudySteps[PaygMixInputs]:
    from core.studies.payg_mix import model, presenter

    return joined(model.compute, presenter.present, presenter.record), model.key_figures


@_study(
    "objectives",
    "Other objectives",
    "client",
    "How much stock suits a target, or a shared fund?",
    ObjectivesInputs,
)
def _objectives() -> StudySteps[ObjectivesInputs]:
    from core.studies.objectives import model, presenter

    return joined(model.compute, presenter.present, presenter.record), model.key_figures


@_study(
    "shared-drawdown",
    "Shared drawdown",
    "client",
    "What to draw when longevity risk is shared?",
    SharedDrawdownInputs,
)
def _shared_drawdown() -> StudySteps[SharedDrawdownInputs]:
    from core.studies.shared_drawdown import model, presenter

    return joined(model.compute, presenter.present, presenter.record), model.key_figures


@_study(
    "longevity-hedge",
    "Longevity hedge",
    "scheme",
    "How can a guaranteed annuity be hedged?",
    LongevityHedgeInputs,
)
def _longevity_hedge() -> StudySteps[LongevityHedgeInputs]:
    from core.studies.longevity_hedge import model, presenter

    return joined(model.compute, presenter.present, presenter.record), model.key_figures


@_study("buyout", "Buy-out", "scheme", "When should a closed scheme be bought out?", BuyoutInputs)
def _buyout() -> StudySteps[BuyoutInputs]:
    from core.studies.buyout import model, presenter

    return joined(model.compute, presenter.present, presenter.record), model.key_figures


@_study(
    "with-profits",
    "With-profits design",
    "scheme",
    "How much risk should a with-profits fund take?",
    WithProfitsInputs,
)
def _with_profits() -> StudySteps[WithProfitsInputs]:
    from core.studies.with_profits import model, presenter

    return joined(model.compute, presenter.present, presenter.record), model.key_figures


@_study(
    "generational-fairness",
    "Fairness between generations",
    "scheme",
    "How fair is a fund to those who join in bad times?",
    GenerationalFairnessInputs,
)
def _generational_fairness() -> StudySteps[GenerationalFairnessInputs]:
    from core.studies.generational_fairness import model, presenter

    return joined(model.compute, presenter.present, presenter.record), model.key_figures


def study_named(name: str) -> Study:
    for study in STUDIES:
        if study.name == name:
            return study
    known = [study.name for study in STUDIES]
    raise InputError("study", unknown_name(name, known, "There is no such study."))
