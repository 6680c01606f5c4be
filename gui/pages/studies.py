"""The Studies page: the questions, and the study that answers the chosen one."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QLabel, QStackedWidget, QVBoxLayout, QWidget

from core.errors import UserError
from core.files.study_file import read_study
from core.studies.catalogue import STUDIES, study_named
from core.studies.study import Study
from core.text.translation import ENGLISH, in_language
from gui.desk.shared import Desk
from gui.pages.study import StudyPage
from gui.toolkit import widgets
from gui.toolkit.widgets import label, push_button, row_of

_AUDIENCES = {"client": "For the open client", "scheme": "For a scheme"}


class StudiesPage(QStackedWidget):
    """English as a whole, whatever the window's language."""

    @in_language(ENGLISH)
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._pages: dict[str, StudyPage] = {}
        self._captions: dict[str, QLabel] = {}
        self.buttons = {study.name: self._button(study) for study in STUDIES}
        self.open_button = push_button("Open a saved study…", self._open)
        self._index = QWidget()
        layout = QVBoxLayout(self._index)
        layout.setContentsMargins(24, 18, 24, 12)
        layout.addWidget(
            row_of(label("What would you like to know?", "headline"), None, self.open_button)
        )
        grid = QGridLayout()
        grid.setSpacing(10)
        for column, (audience, heading) in enumerate(_AUDIENCES.items()):
            grid.addWidget(label(heading.upper(), "section"), 0, column)
            grid.setColumnStretch(column, 1)
            studies = (study for study in STUDIES if study.audience == audience)
            for row, study in enumerate(studies, start=1):
                grid.addWidget(self.buttons[study.name], row, column)
        layout.addSpacing(8)
        layout.addLayout(grid)
        layout.addStretch()
        self.addWidget(self._index)
        desk.draft.rested.connect(self._offer_those_that_apply)
        self._offer_those_that_apply()

    @in_language(ENGLISH)
    def go_to(self, name: str) -> StudyPage:
        if name not in self._pages:
            self._pages[name] = StudyPage(self._desk, study_named(name), self._go_back)
            self.addWidget(self._pages[name])
        self.setCurrentWidget(self._pages[name])
        return self._pages[name]

    def _button(self, study: Study) -> QWidget:
        button = push_button("", partial(self.go_to, study.name))
        button.setObjectName("question")
        button.setAccessibleName(study.question)
        layout = QVBoxLayout(button)
        layout.setContentsMargins(16, 14, 16, 14)
        layout.addWidget(label(study.question, "title"))
        self._captions[study.name] = label(study.title, "muted")
        layout.addWidget(self._captions[study.name])
        button.setMinimumHeight(74)
        return button

    @in_language(ENGLISH)
    def _offer_those_that_apply(self) -> None:
        for study in STUDIES:
            reason = study.inputs.why_not_for(self._desk.draft.inputs)
            self.buttons[study.name].setEnabled(not reason)
            self._captions[study.name].setText(reason or study.title)

    def _go_back(self) -> None:
        self.setCurrentWidget(self._index)

    def _open(self) -> None:
        if path := self._desk.dialogs.to_open("Open a study", "Studies (*.json)"):
            try:
                study, inputs = read_study(path)
            except UserError as error:
                widgets.complain(self, str(error))
            else:
                self.go_to(study.name).draft.edit(**dict(inputs))
