"""The studies, by the question that each answers."""

from typing import Literal

from core.errors import InputError
from core.inputs import unknown_name
from core.studies.study import Study


def _study(name: str, title: str, audience: Literal["client", "scheme"], question: str) -> Study:
    """Its package, module and inputs are all named after it."""
    module = name.replace("-", "_")
    package = f"core.studies.{module}"
    inputs = f"{package}.inputs:{name.title().replace('-', '')}Inputs"
    return Study(name, question, f"{package}.{module}", inputs, title=title, audience=audience)


STUDIES = (
    _study("retirement-time", "Retirement age", "client", "When is it best to retire?"),
    _study(
        "payg-mix",
        "Pay-as-you-go or funded",
        "client",
        "Is a state account worth more than saving?",
    ),
    _study(
        "objectives",
        "Other objectives",
        "client",
        "How much stock suits a target, or a shared fund?",
    ),
    _study(
        "shared-drawdown",
        "Shared drawdown",
        "client",
        "What to draw when longevity risk is shared?",
    ),
    _study(
        "longevity-hedge", "Longevity hedge", "scheme", "How can a guaranteed annuity be hedged?"
    ),
    _study("buyout", "Buy-out", "scheme", "When should a closed scheme be bought out?"),
    _study(
        "with-profits",
        "With-profits design",
        "scheme",
        "How much risk should a with-profits fund take?",
    ),
    _study(
        "generational-fairness",
        "Fairness between generations",
        "scheme",
        "How fair is a fund to those who join in bad times?",
    ),
)


def study_named(name: str) -> Study:
    for study in STUDIES:
        if study.name == name:
            return study
    raise InputError("study", unknown_name(name, [study.name for study in STUDIES], "study"))
