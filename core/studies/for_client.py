"""A study's answer as the client meets it: beside the advised plan, but no part of it."""

from dataclasses import replace

from core.errors import InputError
from core.household import career
from core.household.client import Client
from core.household.one_life import left_out
from core.inputs.base import Inputs
from core.numerics.progress import Progress
from core.presentation.result import Presentation
from core.studies.study import Study
from core.text.formatting import Formatter
from core.text.translation import tr


def answer_for(
    study: Study, client: Client, inputs: Inputs, formatter: Formatter, progress: Progress
) -> Presentation:
    answer = study.answer(inputs, formatter, progress)
    if study.audience != "client" or study.inputs.why_not_for(client):
        return answer
    label = tr("This is a research paper's simpler world, and not the advised plan.")
    explanation = list(answer.explanation)
    if study.name == "retirement-time":
        on_the_burden = tr(
            "Unless it was changed, the burden of work is set so that the chosen age of {age} is "
            "best. The charts show how that age moves.",
            age=client.retirement_age,
        )
        explanation[:0] = [*_one_more_year(client, formatter), on_the_burden]
    return replace(
        answer, explanation=explanation, left_out=f"{label} {left_out(client, heirs=False)}".strip()
    )


def _one_more_year(client: Client, formatter: Formatter) -> list[str]:
    from core.advice.outlook import first_median_income  # It loads numba.

    try:
        later = career.retiring_at(client, client.retirement_age + 1)
        gain = first_median_income(later, client) - first_median_income(client, client)
    except InputError:
        return []
    sentence = tr(
        "In the advised plan, retiring at {later} instead of {age} adds about {gain} a year to "
        "the income.",
        later=later.retirement_age,
        age=client.retirement_age,
        gain=formatter.money(gain),
    )
    return [sentence]
