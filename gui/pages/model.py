"""A page with a form on the left and one model's live answer on the right."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QHBoxLayout, QWidget

from core.registry import model_named
from core.text.translation import tr
from gui.forms.form import Form, Sections
from gui.forms.household_form import HouseholdForm
from gui.results.holding import Holding, HoldingThePlan
from gui.results.live import LiveResult
from gui.toolkit.draft import Draft
from gui.toolkit.jobs import JobRunner

_HOLDINGS: dict[str, type[Holding]] = {
    "lifetime-plan": HoldingThePlan,
    **dict.fromkeys(("goal-seek", "stress-tests", "history", "annuity-choice"), Holding),
}
"""The others compare plans, and need the search's own."""


class ModelPage(QWidget):
    def __init__(
        self,
        draft: Draft[Any],
        runner: JobRunner,
        model: str,
        sections: Sections,
        more: Sections | None = None,
        job_title: str = "",
        household: Sequence[Sections] = (),
    ) -> None:
        super().__init__()
        self.form = (
            HouseholdForm(draft, household, sections, more)
            if household
            else Form(draft, sections, more)
        )
        chosen = model_named(model)
        holding = _HOLDINGS[model]() if model in _HOLDINGS else None
        self.result = LiveResult(draft, runner, self.form, chosen.answer, tr(job_title), holding)
        if isinstance(holding, HoldingThePlan):
            self.result.summary.more_button.toggled.connect(holding.show_every_sentence)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.form)
        layout.addWidget(self.result, 1)
