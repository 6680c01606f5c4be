"""From a slider to the screen, with every page built. Run with `-s` to read the figures."""

import itertools
import resource
import statistics
import time
from pathlib import Path

import pytest
from PySide6.QtCore import QEventLoop, Qt, QTimer

from core.files.client_file import example
from core.numerics.progress import Progress
from core.plan import model as lifetime_plan
from tests.benchmarks.clients import CLIENTS, RECOMMENDED
from tests.gui.conftest import adviser  # noqa: F401

_CLIENTS = CLIENTS | {f"{name}, recommended": each for name, each in RECOMMENDED.items()}


@pytest.fixture
def move(adviser, qapp):  # noqa: F811
    """Moves the slider one step, and returns when the charts are repainted."""
    for name in (*adviser.window.page_names, "Plan"):
        adviser.go_to(name)
    positions, loop = itertools.cycle([*range(40, 70), *range(70, 40, -1)]), QEventLoop()
    slider = adviser.field("risk_aversion").slider
    slider.setSliderDown(True)
    adviser.page.result.shown.connect(loop.quit)

    def one_step():
        slider.setSliderPosition(next(positions))
        loop.exec()
        for _ in range(3):  # The charts' scenes ask for their repaint through the event queue.
            qapp.processEvents()

    return one_step


@pytest.mark.parametrize(
    "client", [name for name in _CLIENTS if name not in ("in drawdown", "later purchase")]
)
def test_edit_to_repainted_charts(adviser, move, client):  # noqa: F811
    adviser.window.draft.set_dragging(False)
    adviser.window.draft.edit(**dict(_CLIENTS[client]))
    adviser.wait()
    adviser.window.draft.set_dragging(True)
    beats, frames = [], []
    pulse = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    pulse.timeout.connect(lambda: beats.append(time.perf_counter()))
    pulse.start()
    for _ in range(300):
        start = time.perf_counter()
        move()
        frames.append(1000 * (time.perf_counter() - start))
    held = 1000 * max(later - earlier for earlier, later in itertools.pairwise(beats))
    median, slow = statistics.median(frames), statistics.quantiles(frames, n=20)[-1]
    print(
        f"\nFrame {median:.1f} ms, 1 in 20 over {slow:.1f}; event loop held {held:.0f} ms at most"
    )
    assert adviser.page.result.is_current


def test_frames_a_second_in_an_unbroken_drag(adviser, move):  # noqa: F811
    """The next plan is worked out while the last is painted."""
    adviser.window.draft.edit(impatience=None)
    slider, positions = adviser.field("risk_aversion").slider, itertools.cycle(range(20, 120))
    frames, loop, hand = [], QEventLoop(), QTimer(interval=16)
    adviser.page.result.shown.connect(lambda: frames.append(time.perf_counter()))
    hand.timeout.connect(lambda: slider.setSliderPosition(next(positions)))
    hand.start()
    QTimer.singleShot(8000, loop.quit)
    loop.exec()
    hand.stop()
    print(f"\n{(len(frames) - 1) / (frames[-1] - frames[0]):.0f} frames a second")
    assert len(frames) > 1


def test_memory_over_5000_edits(adviser, move):  # noqa: F811
    def megabytes():
        return (
            int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() // 10**6
        )

    sizes = []
    for edit in range(1, 5001):
        move()
        adviser.window.draft.end_gesture()  # Each is a step to undo, as typed edits are.
        if edit % 500 == 0:
            sizes.append(megabytes())
    print(f"\nMegabytes after every 500 edits: {sizes}")
    assert adviser.page.result.is_current


@pytest.mark.parametrize("paths", [10_000, 100_000])
def test_the_plan_by_number_of_paths(benchmark, paths):
    client = example("saver").changed(paths=paths)
    lifetime_plan.compute(client, Progress())
    assert benchmark(lifetime_plan.compute, client, Progress()).problem.paths == paths
