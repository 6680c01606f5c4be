"""The window: navigation, pages and menus around one client."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent, QGuiApplication
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QMainWindow,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from core.text.translation import marked, tr
from gui.desk.shared import Desk
from gui.pages.clients import ClientsPage
from gui.pages.compare import compare_page
from gui.pages.consultation import plan_page
from gui.pages.gap import gap_page
from gui.pages.longevity import longevity_page
from gui.pages.report import ReportPage
from gui.pages.studies import StudiesPage
from gui.shell.menus import Menus
from gui.shell.saving_notice import SavingNotice
from gui.toolkit import theme, widgets
from gui.toolkit.job_status import JobStatus
from gui.toolkit.settings import Settings

_AROUND_PAGE_NAMES = 36


class MainWindow(QMainWindow):
    def __init__(self, settings: Settings, book_folder: Path | None = None) -> None:
        super().__init__()
        self._settings = settings
        self._apply_theme()
        self.desk = desk = Desk(self, settings, book_folder)
        self.draft, self.runner, self.files = desk.draft, desk.runner, desk.files
        self._page_makers: dict[str, Callable[[], QWidget]] = {
            marked("Clients"): partial(ClientsPage, desk),
            marked("Plan"): partial(plan_page, self.draft, self.runner),
            marked("Compare"): partial(compare_page, self.draft, self.runner),
            marked("Gap"): partial(gap_page, self.draft, self.runner),
            marked("Longevity"): partial(longevity_page, desk),
            marked("Studies"): partial(StudiesPage, desk),
            marked("Report"): partial(ReportPage, desk),
        }
        self._pages: dict[str, QWidget] = {}
        self.saving_notice = SavingNotice(desk)
        self.statusBar().addPermanentWidget(self.saving_notice.wrong_input)
        self.job_status = JobStatus(self.runner)
        self.statusBar().addPermanentWidget(self.job_status)
        self.statusBar().setSizeGripEnabled(False)

        self._lay_out()
        self.menus = Menus(desk, self.page_names, self.go_to)
        self.draft.rested.connect(self._show_title)
        desk.saving_changed.connect(self._show_title)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)
        self._show_title()
        self.go_to("Plan")
        if not self.restoreGeometry(settings.geometry):
            self.resize(self.screen().availableSize().boundedTo(QSize(1366, 768)))

    @property
    def page_names(self) -> list[str]:
        return list(self._page_makers)

    def go_to(self, name: str) -> QWidget:
        """Show a page. It is built on its first visit."""
        self.draft.settle.emit()
        if name not in self._pages:
            self._pages[name] = self._page_makers[name]()
            self._stack.addWidget(self._pages[name])
        self._stack.setCurrentWidget(self._pages[name])
        self._navigation.setCurrentRow(self.page_names.index(name))
        return self._pages[name]

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self._may_stop_jobs() and self.files.may_leave()):
            event.ignore()
            return
        self._settings.geometry = self.saveGeometry()
        self.hide()
        self.runner.shut_down()
        self.desk.copies.catch_up()
        self.desk.keeper.close()

    def _may_stop_jobs(self) -> bool:
        titles = [job.title for job in self.runner.jobs.values() if job.writes_files]
        if not titles:
            return True
        question = tr("This has not finished: {job}. Stop it and quit?", job=titles[0])
        return widgets.confirm(self, question)

    def _lay_out(self) -> None:
        self._navigation = QListWidget()
        self._navigation.setObjectName("navigation")
        self._navigation.setAccessibleName(tr("Pages"))
        widest = max(self.fontMetrics().horizontalAdvance(tr(name)) for name in self._page_makers)
        self._navigation.setFixedWidth(widest + _AROUND_PAGE_NAMES)
        self._navigation.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for name in self._page_makers:
            QListWidgetItem(tr(name), self._navigation).setSizeHint(QSize(0, 36))
        self._navigation.currentRowChanged.connect(lambda row: self.go_to(self.page_names[row]))
        self._stack = QStackedWidget()
        centre = QWidget()
        layout = QHBoxLayout(centre)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._navigation)
        pages = QVBoxLayout()
        pages.addWidget(self.saving_notice)
        pages.addWidget(self._stack, 1)
        layout.addLayout(pages, 1)
        self.setCentralWidget(centre)

    def _apply_theme(self) -> None:
        theme.apply(self._settings.text("theme", "system"))

    def _show_title(self) -> None:
        if self.draft.dragging:
            return
        # Qt replaces [*] with the mark of unsaved changes, and [*][*] with the text itself.
        name = (self.draft.inputs.name or tr("New client")).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name} [*]– Pension Desk")
        self.setWindowModified(not self.desk.current.is_saved and bool(self.desk.why_not_saving))
