"""The status bar's view of the running jobs."""

from PySide6.QtCore import QTimer, Slot
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from core.numerics.progress import compiling
from core.text.translation import marked, tr
from gui.toolkit.jobs import JobRunner
from gui.toolkit.widgets import label, link_button

COMPILING = marked(
    "Preparing the calculations for this computer. This takes some seconds, and only once."
)
_LOOK_EVERY_MS = 200


class JobStatus(QWidget):
    def __init__(self, runner: JobRunner) -> None:
        super().__init__()
        self._runner = runner
        self.text = label(style="muted")
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedSize(140, 8)
        self.cancel_button = link_button(tr("Cancel"))
        self.cancel_button.clicked.connect(self._cancel)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 6, 0)
        for widget in (self.text, self._bar, self.cancel_button):
            layout.addWidget(widget)
        self.setFixedHeight(self.sizeHint().height())
        # Compiling is not announced, so look for it while any job runs.
        self._timer = QTimer(self, interval=_LOOK_EVERY_MS)
        self._timer.timeout.connect(self._refresh)
        runner.changed.connect(self._refresh)
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        jobs = list(self._runner.jobs.values())
        titled = [job for job in jobs if job.title]
        self._bar.setVisible(bool(titled))
        self.cancel_button.setVisible(bool(titled))
        text = ""
        if titled:
            text = ": ".join(filter(None, (titled[-1].title, titled[-1].activity)))
            self._bar.setValue(round(100 * titled[-1].share_done))
        self.text.setText(tr(COMPILING) if jobs and compiling.is_set() else text)
        if not jobs:
            self._timer.stop()
        elif not self._timer.isActive():
            self._timer.start()

    def _cancel(self) -> None:
        titled = [channel for channel, job in self._runner.jobs.items() if job.title]
        if titled:
            self._runner.cancel(titled[-1])
