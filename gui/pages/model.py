"""A page with a form on the left and one model's live answer on the right."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QHBoxLayout, QWidget

from core.registry import model_named
from core.text.translation import tr
from gui.forms.form import Form, Sections
from gui.forms.household_form import HouseholdForm
from gui.results.live import LiveResult
from gui.toolkit.draft import Draft
from gui.toolkit.jobs import JobRunner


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
        self.result = LiveResult(draft, runner, self.form, model_named(model).answer, tr(job_title))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.form)
        layout.addWidget(self.result, 1)
