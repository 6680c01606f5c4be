"""The Report page: what goes into the PDF, the firm's look, and a preview."""

import datetime

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent, QImage, QPixmap, QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QScrollArea,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from core.numerics.progress import Progress
from core.text.translation import marked, tr, tr_count
from gui.desk.shared import Desk
from gui.forms.form import WIDTH, Form
from gui.practice.branding import Branding
from gui.toolkit.jobs import Job
from gui.toolkit.widgets import label, push_button, row_of

_CONTENT = {
    marked("Your words"): ("advice_reasons", "advice_notes"),
    marked("Contents"): ("language", "report_sections"),
}
_FIRM = {marked("On every report"): ("name", "adviser", "paper", "colour", "disclaimer")}
_PIXELS_PER_INCH = 96
_PAUSE_MS = 300


class ReportPage(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._previewed: object = None
        self.form, self.firm_form = Form(desk.draft, _CONTENT), Form(desk.firm, _FIRM)
        self.branding = Branding(desk.firm, desk.dialogs)
        self.firm_form.append(self.branding)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.tabBar().setDrawBase(False)
        self.tabs.setFixedWidth(WIDTH)
        self.tabs.addTab(self.form, tr("This report"))
        self.tabs.addTab(self.firm_form, tr("The firm"))
        self.status, self.error = label(style="muted"), label(style="error", wrap=True)
        self.error.hide()
        self.pages: list[QLabel] = []
        self._lay_out()
        self._pause = QTimer(self, interval=_PAUSE_MS, singleShot=True)
        self._pause.timeout.connect(self._refresh)
        desk.draft.changed.connect(self._pause.start)
        desk.firm.changed.connect(self._pause.start)
        desk.draft.replaced.connect(self._forget)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._desk.runner.drop(self)

    def _lay_out(self) -> None:
        sheets = QWidget()
        self._sheets = QVBoxLayout(sheets)
        self._sheets.setSpacing(12)
        self._sheets.addStretch()
        area = QScrollArea(widgetResizable=True)
        area.setAccessibleName(tr("Preview of the report"))
        area.setObjectName("preview")
        area.setWidget(sheets)
        right = QVBoxLayout()
        right.setContentsMargins(4, 8, 10, 0)
        export = push_button(tr("Export the PDF…"), self._desk.exports.report)
        right.addWidget(row_of(self.status, None, export))
        right.addWidget(self.error)
        right.addWidget(area, 1)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.tabs)
        layout.addLayout(right, 1)

    def _refresh(self) -> None:
        draft = self._desk.draft
        client, firm, locale = draft.inputs, self._desk.firm.inputs, draft.formatter.locale
        if not self.isVisible():
            return
        self._desk.runner.drop(self)
        if draft.errors:
            self._show_error(draft.describe(draft.errors))
            return
        if self._previewed == (client, firm):
            self._show_state()
            return
        scale = self.devicePixelRatioF()

        def work(progress: Progress) -> list[QImage]:
            from core.report import client as client_report
            from core.report import pdf  # They load numba and typst.

            document, _ = client_report.compose(
                client, locale, datetime.datetime.now(), progress, firm
            )
            # Left to guess the format, Qt takes a lock that can deadlock with the window's thread.
            pages = pdf.preview(document, scale * _PIXELS_PER_INCH)
            images = [QImage.fromData(page, "PNG") for page in pages]  # type: ignore[arg-type]
            for image in images:
                image.setDevicePixelRatio(scale)
            return images

        def show(images: list[QImage]) -> None:
            self._previewed = (client, firm)
            self._show_pages(images)

        self._show_state(tr("Laying out the report…"))
        job = Job(work, show, lambda error: self._show_error(draft.explain(error)))
        self._desk.runner.submit(self, job)

    def _show_pages(self, images: list[QImage]) -> None:
        while len(self.pages) > len(images):
            self.pages.pop().deleteLater()
        while len(self.pages) < len(images):
            page = label(style="sheet")
            page.setAccessibleName(tr("Page {number}", number=len(self.pages) + 1))
            self._sheets.insertWidget(len(self.pages), page, 0, Qt.AlignmentFlag.AlignHCenter)
            self.pages.append(page)
        for page, image in zip(self.pages, images, strict=True):
            page.setPixmap(QPixmap.fromImage(image))
        self._show_state()

    def _show_state(self, outdated_because: str = "") -> None:
        self.error.hide()
        self.status.setText(
            outdated_because
            or tr_count("Preview: {count} page", "Preview: {count} pages", len(self.pages))
        )
        for page in self.pages:
            page.setEnabled(not outdated_because)

    def _show_error(self, message: str) -> None:
        self._show_state(tr("The report cannot be made yet."))
        self.error.setText(message)
        self.error.show()

    def _forget(self) -> None:
        self._desk.runner.drop(self)
        self._previewed = None
        self._show_pages([])
