"""The one job runner. On each channel the newest request wins, and older ones are never heard."""

import gc
import sys
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal, Slot

from core.numerics.progress import Cancelled, Progress
from core.text.translation import keeping_language

_WORKERS = 4
_TURN_SECONDS = 0.0003
_COLLECT_EVERY_MS = 500


@dataclass(eq=False)
class Job:
    work: Callable[[Progress], Any]
    on_result: Callable[[Any], None]
    on_error: Callable[[Exception], None]
    title: str = ""
    """A job with a title shows its progress in the status bar, where it can be cancelled."""
    on_cancel: Callable[[], None] | None = None
    """Called when the user cancels it, not when a newer request replaces it."""
    writes_files: bool = False
    """Quitting would lose its work, so the window asks first."""
    on_part: Callable[[Any], None] | None = None
    """Called with the result so far, whenever the work offers it."""
    share_done: float = 0.0
    activity: str = ""
    progress: Progress = field(default_factory=Progress)


class JobRunner(QObject):
    changed = Signal()
    """A job has started, moved on or ended."""
    _answered = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._pool = ThreadPoolExecutor(_WORKERS, thread_name_prefix="job")
        self._current: dict[Hashable, Job] = {}
        self._closed = False
        self._answered.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        # A worker takes Python's lock back after each kernel, and must not wait out a repaint.
        sys.setswitchinterval(_TURN_SECONDS)
        # Python collects cycles on whichever thread allocates next, and a widget that is
        # destroyed on a worker crashes Qt. So only this thread collects.
        gc.disable()
        self._collector = QTimer(self, interval=_COLLECT_EVERY_MS)
        self._modules_seen = 0
        self._collector.timeout.connect(self._collect_garbage)
        self._collector.start()

    @property
    def jobs(self) -> dict[Hashable, Job]:
        return dict(self._current)

    def is_running(self, channel: Hashable) -> bool:
        return channel in self._current

    def submit(self, channel: Hashable, job: Job) -> None:
        if self._closed:
            return

        def note(share_done: float, activity: str) -> None:
            if activity != job.activity or abs(share_done - job.share_done) >= 0.01:
                job.share_done, job.activity = share_done, activity
                self.changed.emit()

        def show_part(part: Any) -> None:
            if job.on_part and self._current.get(channel) is job:
                job.on_part(part)

        def pass_on(part: Any) -> None:
            self._answered.emit(keeping_language(partial(show_part, part)))

        self.drop(channel)
        job.progress = Progress(note, pass_on if job.on_part else None)
        self._current[channel] = job
        self.changed.emit()
        self._pool.submit(keeping_language(self._run), channel, job)

    def drop(self, channel: Hashable) -> Job | None:
        """Stop the channel's job without a word."""
        if job := self._current.pop(channel, None):
            job.progress.cancel()
            self.changed.emit()
        return job

    def cancel(self, channel: Hashable) -> None:
        """Stop the channel's job at the user's wish."""
        if (job := self.drop(channel)) and job.on_cancel:
            job.on_cancel()

    def shut_down(self) -> None:
        self._closed = True
        for channel in self.jobs:
            self.drop(channel)
        self._pool.shutdown(cancel_futures=True)

    def _run(self, channel: Hashable, job: Job) -> None:
        try:
            job.progress.check()
            answer = partial(job.on_result, job.work(job.progress))
        except Cancelled:
            return
        except Exception as error:
            answer = partial(job.on_error, error)
        self._answered.emit(
            partial(self._answer_if_current, channel, job, keeping_language(answer))
        )

    @Slot(object)
    def _deliver(self, call: Callable[[], None]) -> None:
        call()

    def _answer_if_current(self, channel: Hashable, job: Job, answer: Callable[[], None]) -> None:
        if self._current.get(channel) is job:
            del self._current[channel]
            self.changed.emit()
            answer()

    def _collect_garbage(self) -> None:
        # What imports create stays for good, and searching it would hold the window up.
        if len(sys.modules) != self._modules_seen:
            self._modules_seen = len(sys.modules)
            gc.freeze()
        due = [
            count > limit for count, limit in zip(gc.get_count(), gc.get_threshold(), strict=True)
        ]
        if due[0]:
            gc.collect(2 if due[1] and due[2] else int(due[1]))
