"""The tick that puts a section into the client's report."""

from PySide6.QtWidgets import QCheckBox

from core.household.case_file import REPORT_SECTIONS
from core.household.client import Client
from core.text.translation import tr
from gui.toolkit.draft import Draft


class ReportTick(QCheckBox):
    def __init__(self, draft: Draft[Client], section: str) -> None:
        super().__init__(tr("In the report"))
        self.setObjectName("tick")
        self._draft = draft
        self.clicked.connect(self._choose)
        draft.rested.connect(self._refresh)
        self.follow(section)

    def follow(self, section: str) -> None:
        self._section = section
        self._refresh()

    def _refresh(self) -> None:
        self.setChecked(self._section in self._draft.values["report_sections"])

    def _choose(self, ticked: bool) -> None:
        chosen = set(self._draft.values["report_sections"]) - {self._section}
        chosen |= {self._section} if ticked else set()
        self._draft.end_gesture()
        self._draft.edit(report_sections=tuple(n for n in REPORT_SECTIONS if n in chosen))
