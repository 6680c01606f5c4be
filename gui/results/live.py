"""A result that follows a draft: every edit recomputes it, while it is in sight."""

from functools import partial
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent, QShowEvent

from core.errors import InputError
from core.numerics.progress import compiling
from core.presentation.result import Presentation
from core.presentation.tables import Action
from core.text.translation import tr
from gui.forms.form import Form
from gui.results.holding import Answer, Holding
from gui.results.view import ResultView
from gui.toolkit.draft import Draft
from gui.toolkit.job_status import COMPILING
from gui.toolkit.jobs import Job, JobRunner
from gui.toolkit.language import in_own_language

_DIM_AFTER_MS = 250


class LiveResult(ResultView):
    shown = Signal()

    def __init__(
        self,
        draft: Draft[Any],
        runner: JobRunner,
        form: Form,
        answer: Answer,
        title: str = "",
        holding: Holding | None = None,
    ) -> None:
        """With a `title`, the job counts as long: it shows its progress and can be cancelled."""
        super().__init__()
        self.draft, self._runner, self._form = draft, runner, form
        self.language = draft.language
        self.answer, self._title = answer, title
        self._holding, self._was_held = holding, False
        self._requested: object = None
        self._answered: object = None
        self._slow = QTimer(self, interval=_DIM_AFTER_MS)
        self._slow.timeout.connect(self._on_slow)
        self.waiting.setText(tr("Working it out…"))
        self.acted.connect(self._act)
        draft.changed.connect(self.refresh)
        draft.replaced.connect(self._forget)

    @property
    def is_current(self) -> bool:
        is_due = self._was_held and not self.draft.dragging
        return self._answered == self.draft.inputs and not self.draft.errors and not is_due

    def described_inputs(self) -> list[tuple[str, str]]:
        names = (name for name in self._form.names if name != "notes")
        return self.draft.inputs.described(names, self.draft.formatter)

    def showEvent(self, event: QShowEvent) -> None:
        if not self.is_current:
            self.dim()
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._stop()

    def refresh(self) -> None:
        if self.isVisible():
            self._follow_draft()

    @in_own_language
    def _follow_draft(self) -> None:
        draft = self.draft
        if draft.errors:
            self._stop()
            self.show_error(draft.describe(draft.errors))
        elif self.is_current and self.presentation:
            self._stop()
            self._show(self.presentation)
        elif not self._runner.is_running(self) or (
            self._requested != draft.inputs and not (draft.dragging and not self._title)
        ):
            self._submit()

    def _submit(self) -> None:
        inputs, formatter = self.draft.inputs, self.draft.formatter
        holding = self._holding if self._holding and self._holding.is_needed_for(inputs) else None
        self._requested, self._was_held = inputs, bool(holding) and self.draft.dragging
        answer = self.answer
        if holding:
            answer = partial(holding.held_answer if self._was_held else holding.answer, answer)
        job = Job(
            lambda progress: answer(inputs, formatter, progress),
            self._on_result,
            self._on_error,
            self._title,
            self._on_cancel,
            on_part=self._on_part,
        )
        self._runner.submit(self, job)
        if not self._slow.isActive():
            self._slow.start()

    def _on_result(self, presentation: Presentation) -> None:
        self._slow.stop()
        self._answered = self._requested
        if not self.is_current:
            self._submit()
        self._show(presentation)

    def _on_part(self, presentation: Presentation) -> None:
        """A whole result stays until it has been dimmed, so that a quick one does not flicker."""
        at_once = self._holding and self._holding.follows_at_once
        if at_once or self._answered is None or self.is_dimmed:
            self._answered = None
            self._slow.stop()
            self.show_presentation(presentation, self.draft.formatter)

    def _act(self, action: Action) -> None:
        self.draft.settle.emit()
        self.draft.edit(**action.changes)
        self.draft.end_gesture()

    def _show(self, presentation: Presentation) -> None:
        self._form.show_errors({})
        self._form.show_queries(presentation.queries)
        self._form.show_derived(presentation.derived)
        self._form.show_options(presentation.options)
        self.show_presentation(presentation, self.draft.formatter, steady=self.draft.dragging)
        self.shown.emit()

    def _on_error(self, error: Exception) -> None:
        self._slow.stop()
        if self._requested != self.draft.inputs:
            self._submit()
            return
        errors = {error.field: error.reason} if isinstance(error, InputError) else {}
        self._form.show_errors(errors)
        if isinstance(error, InputError) and error.options:
            self._form.show_options(error.options)
        self.show_error(self.draft.explain(error))

    @in_own_language
    def _on_cancel(self) -> None:
        self._slow.stop()
        self.show_error(tr("Cancelled. It starts again with the next change."))

    @in_own_language
    def _on_slow(self) -> None:
        self.dim()
        self.waiting.setText(tr(COMPILING) if compiling.is_set() else tr("Working it out…"))

    def _stop(self) -> None:
        self._slow.stop()
        self._runner.drop(self)

    def _forget(self) -> None:
        self._stop()
        self._answered = None
        if self._holding:
            self._holding.forget()
        self._form.show_errors({})
        self._form.show_queries({})
        self._form.show_derived({})
        self.clear()
