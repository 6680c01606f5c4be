"""Any study: a generated form, filled in from the client, and its live answer."""

from collections.abc import Callable
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QVBoxLayout, QWidget

from core.errors import UserError
from core.files.study_file import write_study
from core.household.attached_studies import AttachedStudy
from core.studies.for_client import answer_for
from core.studies.study import Study
from core.text.translation import ENGLISH, in_language
from gui.desk.shared import Desk
from gui.pages.model import ModelPage
from gui.toolkit import widgets
from gui.toolkit.draft import Draft
from gui.toolkit.widgets import label, link_button, push_button, row_of


class StudyPage(QWidget):
    """Its inputs are the defaults, then the client's facts, then what the adviser has set."""

    def __init__(self, desk: Desk, study: Study, go_back: Callable[[], None]) -> None:
        super().__init__()
        self._desk, self._study = desk, study
        self.draft = Draft(study.inputs(), self)
        self._filled = dict(self.draft.values)
        self._filled_for: object = None
        self._is_other_client = True
        first, more = study.inputs.form_sections()
        more = {title: [name for name in names if name != "sweep"] for title, names in more.items()}
        sections = {**first, "Sweep": ("sweep",)}
        page = ModelPage(self.draft, desk.runner, study.name, sections, more, study.title)
        self.form, self.result = page.form, page.result
        self.result.answer = lambda inputs, formatter, progress: answer_for(
            study, desk.draft.inputs, inputs, formatter, progress
        )
        self.note = label(style="muted", wrap=True)
        self.form.insert(self.note)
        self.back_button = link_button("‹ All studies")
        self.back_button.clicked.connect(go_back)
        self.report_tick = QCheckBox("In the client's report")
        self.report_tick.clicked.connect(self._attach)
        self.buttons = {
            "reset": push_button("Reset", self._reset),
            "save": push_button("Save…", self._save),
            "export": push_button("Export…", desk.exports.result),
            "print": push_button("PDF…", self._print),
        }
        title = label(study.question, "title")
        bar = row_of(self.back_button, title, None, self.report_tick, *self.buttons.values())
        bar.setContentsMargins(8, 6, 10, 0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(bar)
        layout.addWidget(page, 1)
        desk.draft.settle.connect(self.draft.settle)
        desk.draft.replaced.connect(self._meet_other_client)
        desk.draft.rested.connect(self._follow_client)
        self.draft.changed.connect(self._keep_attached)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_client()

    @property
    def _attached(self) -> AttachedStudy | None:
        studies = self._desk.draft.inputs.studies
        return next((each for each in studies if each.study == self._study.name), None)

    @property
    def _own_inputs(self) -> dict[str, Any]:
        values = self.draft.values
        return {name: value for name, value in values.items() if value != self._filled[name]}

    def _meet_other_client(self) -> None:
        self._is_other_client = True

    @in_language(ENGLISH)
    def _follow_client(self) -> None:
        self.report_tick.setChecked(self._attached is not None)
        if not self.isVisible():
            return
        client = self._desk.draft.inputs.model_copy(update={"studies": ()})
        self.report_tick.setEnabled(
            bool(self._attached) or not self._study.inputs.why_not_for(client)
        )
        if client == self._filled_for and not self._is_other_client:
            return
        own = self._own_inputs
        if self._is_other_client and (self._attached or self._study.audience == "client"):
            own = self._attached.inputs if self._attached else {}
        try:
            facts, held = self._study.for_client(client)
            note = "Filled in from the open client." * (self._study.audience == "client")
            note += f" Brought within this study's range: {', '.join(held)}." * bool(held)
        except UserError as error:
            facts, note = {}, f"Not filled in from the client. {self._desk.draft.explain(error)}"
        self.note.setText(note)
        self._filled = dict(self._study.inputs()) | facts
        self._filled_for, self._is_other_client = client, False
        self.draft.fill(self._filled | own)

    def _reset(self) -> None:
        self.draft.settle.emit()
        self.draft.edit(**self._filled)

    def _keep_attached(self) -> None:
        if self._attached and not (
            self.draft.errors or self.draft.dragging or self._is_other_client
        ):
            self._attach(True)

    def _attach(self, wanted: bool) -> None:
        studies = {each.study: each for each in self._desk.draft.inputs.studies}
        if not wanted:
            studies.pop(self._study.name, None)
        elif self._is_complete():
            own = self.draft.inputs.model_dump(mode="json", include=set(self._own_inputs))
            studies[self._study.name] = AttachedStudy(study=self._study.name, inputs=own)
        self._desk.draft.edit(studies=tuple(studies.values()))
        self.report_tick.setChecked(self._attached is not None)

    @in_language(ENGLISH)
    def _is_complete(self) -> bool:
        if self.draft.errors:
            widgets.complain(
                self, f"The study is not complete.\n\n{self.draft.describe(self.draft.errors)}"
            )
        return not self.draft.errors

    def _save(self) -> None:
        self.draft.settle.emit()
        dialogs, study = self._desk.dialogs, self._study
        if self._is_complete() and (
            path := dialogs.to_save("Save the study", study.title, ".json", "Study")
        ):
            try:
                write_study(path, study, self.draft.inputs)
            except UserError as error:
                widgets.complain(self, str(error))
            else:
                widgets.tell(self._desk.window, f"Saved in {path}")

    def _print(self) -> None:
        self.draft.settle.emit()
        if self._is_complete():
            self._desk.exports.study(self._study, self.draft.inputs)
