"""Target chasing's JSON, with the advised plan's remedies: one target has one answer."""

from typing import Any

from core.advice.goal_seek import model as goal_seek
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
        levers = goal_seek.compute(
            result.shortfall.client.changed(goal_income=None), Progress()
        ).levers
    except InputError:  # The gap can be stated for a client whose plan cannot.
        levers = {}
    names = ("contribution_rate", "retirement_age")
    return {name: levers[name].answer if name in levers else None for name in names}
