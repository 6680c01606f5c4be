"""Target chasing's JSON, with the advised plan's remedies: one target has one answer."""

from typing import Any

from core.advice import closing_the_gap
from core.errors import InputError
from core.gap import presenter
from core.gap.model import PensionGap
from core.numerics.progress import Progress


def record(result: PensionGap) -> dict[str, Any]:
    return presenter.record(result) | {
        "remedies": _remedies(result) if result.needs_remedy else None
    }


def _remedies(result: PensionGap) -> dict[str, float | None]:
    try:
        client = result.shortfall.client.changed(goal_income=None)
        return closing_the_gap.least_of(closing_the_gap.compute(client, Progress()))
    except InputError:  # The gap can be stated for a client whose plan cannot.
        return dict.fromkeys(("contribution_rate", "retirement_age"))
