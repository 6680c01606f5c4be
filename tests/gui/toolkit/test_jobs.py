import threading

import pytest

from core.numerics.progress import compiling
from gui.toolkit import log
from gui.toolkit.job_status import COMPILING, JobStatus
from gui.toolkit.jobs import Job, JobRunner


@pytest.fixture
def runner(qapp):
    runner = JobRunner()
    yield runner
    runner.shut_down()


def test_an_older_result_never_arrives(qtbot, runner):
    heard, started, release = [], threading.Event(), threading.Event()

    def slow(_):
        started.set()
        release.wait()
        return "old"

    runner.submit("plan", Job(slow, heard.append, heard.append))
    started.wait()
    runner.submit("plan", Job(lambda _: "new", heard.append, heard.append))
    qtbot.waitUntil(lambda: heard == ["new"])
    release.set()
    runner.shut_down()
    qtbot.wait(10)
    assert heard == ["new"]


def test_a_long_job_shows_its_progress_and_can_be_cancelled(qtbot, runner):
    status, heard = JobStatus(runner), []
    qtbot.addWidget(status)

    def endless(progress):
        while True:
            progress.report(0.5, "Halfway")
            threading.Event().wait(0.001)

    runner.submit(
        "long", Job(endless, heard.append, heard.append, "Study", lambda: heard.append("stop"))
    )
    qtbot.waitUntil(lambda: status.text.text() == "Study: Halfway")
    compiling.set()
    qtbot.waitUntil(lambda: status.text.text() == COMPILING)
    compiling.clear()
    status.cancel_button.click()
    assert (heard, runner.jobs) == (["stop"], {})


def test_a_failure_ends_in_a_message_and_a_log_without_client_data(qtbot, runner):
    messages, secret = [], "Anna Rossi"

    def failing(_):
        raise RuntimeError(secret)

    runner.submit("plan", Job(failing, messages.append, lambda e: messages.append(log.explain(e))))
    qtbot.waitUntil(lambda: bool(messages))
    assert "Something went wrong" in messages[0]
    assert "in failing" in log.log_path().read_text()
    assert secret not in log.log_path().read_text()
